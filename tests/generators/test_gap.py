import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from doubling import InputError
from generators.weights import boxes


def box_values(offset, generators, bounds):
    points = product(*(range(bound + 1) for bound in bounds))
    return [offset + sum(x * c for x, c in zip(generators, p, strict=True)) for p in points]


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("bits", [1, 2, 4, 8, 64, 20_000])
@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_weights_are_the_whole_box_and_positive(draw, dimension, bits, signed):
    instance = draw("gap", dimension=dimension, bits=bits, signed=signed)
    gap = instance.planted
    assert gap.bounds == (3,) * dimension
    assert {x.bit_length() for x in gap.generators} == {bits}
    assert (min(gap.generators) < 0) == signed
    assert set(instance.problem.values) == set(box_values(gap.offset, gap.generators, gap.bounds))
    assert instance.problem.values[0] == abs(gap.generators[0])


@pytest.mark.parametrize("seed", range(10))
def test_proper_by_default_where_there_is_room(draw, seed):
    assert len(draw("gap", seed, bits=3).problem.values) == 16
    assert len(draw("gap", seed, dimension=3, bits=6, proper=True).problem.values) == 64


@pytest.mark.parametrize("bits", [1, 2, 3, 64])
@pytest.mark.parametrize("bound", [1, 2, 7])
@pytest.mark.parametrize("signed", [False, True])
def test_improper(draw, bits, bound, signed):
    instance = draw("gap", dimension=3, bound=bound, bits=bits, proper=False, signed=signed)
    assert len(instance.problem.values) < (bound + 1) ** 3
    assert max(x.bit_length() for x in instance.planted.generators) == bits


@given(st.lists(st.tuples(st.integers(-60, 60), st.integers(1, 4)), min_size=1, max_size=4))
def test_properness_is_decided_exactly(axes):
    generators, bounds = zip(*axes, strict=True)
    values = box_values(0, generators, bounds)
    assert boxes.is_proper(generators, bounds) == (len(set(values)) == len(values))


def test_a_box_too_large_to_list_is_proved_proper_only_if_it_is():
    rng, bounds = random.Random(0), [10**6, 10**3, 10**6]
    x, y, z = (rng.getrandbits(300) for _ in range(3))
    assert boxes.is_proper([x, y, z], bounds)
    assert not boxes.is_proper([x, y, 10**6 * x - 10**3 * y], bounds)


def test_a_huge_box_is_sampled(draw):
    instance = draw("gap", dimension=6, bound=10**9, bits=400, proper=True, items=50)
    assert len(instance.problem.values) == 50


def test_density_size_and_separate_bounds(draw):
    assert len(draw("gap", bound=9, density=0.3).problem.values) == 30
    assert len(draw("gap", density=1e-9).problem.values) == 1
    instance = draw("gap", bound=[2, 30], size=17)
    assert (len(instance.problem.values), instance.planted.bounds) == (17, (2, 30))


def test_offsets(draw):
    assert draw("gap", offset=-(10**5000)).problem.values[0] == -(10**5000)
    assert draw("gap", offset=0).problem.values[0] == 0
    instance = draw("gap", offset="random", signed=True)
    least = instance.problem.values[0]
    assert least.bit_length() == 64 and least not in map(abs, instance.planted.generators)


def test_lexicographic(draw):
    instance = draw("gap", dimension=3, bits=201, generators="lexicographic", proper=True)
    assert instance.planted.generators == (1, 2**100, 2**200)


@pytest.mark.parametrize("bits", [1, 4, 64])
@pytest.mark.parametrize("signed", [False, True])
def test_outliers_lie_outside_and_have_their_own_dimensions(draw, bits, signed):
    clean = draw("gap", bits=bits, signed=signed).problem.values
    instance = draw("gap", bits=bits, signed=signed, outliers=3)
    assert set(clean) < set(instance.problem.values)
    assert len(instance.problem.values) == len(clean) + 3
    assert instance.planted.bounds == (3, 3, 1, 1, 1)
    assert instance.problem.values[0] > 0


def test_outliers_are_used_however_few_the_items(draw):
    placed = draw("gap", bound=1000, outliers=2, items=5).planted.placed
    assert sorted(point[2:] for point in placed.values()) == [(0, 0)] * 3 + [(0, 1), (1, 0)]


def test_noise_moves_each_member_a_little(draw):
    clean, noisy = draw("gap").problem.weights, draw("gap", noise=9).problem.weights
    moves = {after - before for before, after in zip(clean, noisy, strict=True)}
    assert len(moves) > 3 and moves <= set(range(10))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"bits": 2, "proper": True}, "raise bits"),
        ({"bits": 2, "proper": True, "generators": "lexicographic"}, "raise bits"),
        ({"dimension": 1, "proper": False}, "dimension of 2 or more"),
        ({"bound": [1, 2, 3]}, "3 bounds are given for dimension 2"),
        ({"bound": [1, 0]}, "bound: should be an integer from 1 to .*, or a list of them"),
        ({"offset": "none"}, "offset: should be an integer, auto or random"),
        ({"size": 17}, "16 points"),
        ({"size": 4, "density": 0.5}, "not both"),
    ],
)
def test_impossible_requests(draw, parameters, message):
    with pytest.raises(InputError, match=message):
        draw("gap", **parameters)
