import random
from collections import Counter
from itertools import combinations_with_replacement, pairwise

import pytest
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

from doubling import InputError
from generators import WEIGHT_FAMILIES, generate, weight_family
from generators.weights import bh_sets


def sums_differ(values, h):
    sums = [sum(terms) for terms in combinations_with_replacement(values, h)]
    return len(set(sums)) == len(sums)


@given(st.lists(st.integers(1, 200), min_size=1, max_size=7), st.integers(2, 4))
def test_the_check_agrees_with_brute_force(values, h):
    assert bh_sets.is_bh(values, h) == sums_differ(values, h)


def test_the_modulus_is_prime():
    assert fmpz(bh_sets.PRIME).is_prime()


@pytest.mark.parametrize("size", [1, 2, 3, 4, 16, 17, 70])
@pytest.mark.parametrize(
    "construction", ["random", "erdos-turan", "bose-chowla", "mian-chowla", "powers"]
)
def test_sidon_sets(draw, construction, size):
    values = draw("sidon", construction=construction, size=size).problem.values
    assert len(values) == size and values[0] > 0 and sums_differ(values, 2)


@pytest.mark.parametrize("size", [1, 2, 5, 9])
@pytest.mark.parametrize("h", [2, 3, 4])
@pytest.mark.parametrize("construction", ["random", "bose-chowla", "powers"])
def test_bh_sets(draw, construction, h, size):
    values = draw("bh", construction=construction, h=h, size=size).problem.values
    assert len(values) == size and values[0] > 0 and sums_differ(values, h)


def test_each_construction_is_what_its_name_says(draw):
    def built(construction, size):
        return list(draw("sidon", construction=construction, size=size).problem.values)

    greedy = []
    for candidate in range(1, 500):
        greedy += [candidate] * sums_differ([*greedy, candidate], 2)
    assert built("mian-chowla", len(greedy)) == greedy
    assert built("erdos-turan", 5) == [1, 12, 25, 35, 42]
    assert built("powers", 5) == [1, 2, 4, 8, 16]
    sums = combinations_with_replacement(built("bose-chowla", 13), 2)
    assert len({sum(pair) % (13**2 - 1) for pair in sums}) == 13 * 14 // 2


@pytest.mark.parametrize(("size", "h", "bits"), [(2, 2, 2), (5, 2, 4), (16, 2, 8), (6, 3, 8)])
def test_random_sets_in_a_crowded_range(draw, size, h, bits):
    for seed in range(5):
        values = draw("bh", seed, size=size, h=h, bits=bits).problem.values
        assert len(values) == size and sums_differ(values, h)
        assert values[0] > 0 and values[-1] < 2**bits


def test_dilation(draw):
    plain = draw("sidon", construction="erdos-turan").problem.weights
    fixed = draw("sidon", construction="erdos-turan", dilation=10**30)
    assert fixed.problem.weights == [w * 10**30 for w in plain]
    drawn = draw("sidon", construction="erdos-turan", bits=100)
    (factor,) = drawn.planted.generators
    assert factor.bit_length() == 100 and drawn.problem.weights == [w * factor for w in plain]


@pytest.mark.parametrize("bits", [1, 2, 3])
def test_uniform_weights_are_uniform(draw, bits):
    counts = Counter(draw("uniform", bits=bits, items=7000).problem.weights)
    assert set(counts) == set(range(1, 2**bits))
    assert max(counts.values()) < 1.2 * min(counts.values())


@pytest.mark.parametrize(("size", "bits"), [(1, 1), (15, 4), (200, 8), (50, 65), (50, 5000)])
def test_uniform_sets(draw, size, bits):
    values = draw("uniform", size=size, bits=bits).problem.values
    assert len(values) == size and values[0] > 0 and values[-1].bit_length() == bits


def test_an_unstructured_set_gets_the_cheaper_of_two_covers(draw):
    assert draw("uniform", size=5, bits=200).planted.bounds == (1, 1, 1, 1)
    assert draw("uniform", size=20, bits=8).planted.generators == (1,)


@pytest.mark.parametrize("bits", [1, 2, 300])
def test_progressions(draw, bits):
    values = draw("ap", size=9, bits=bits).problem.values
    (step,) = {b - a for a, b in pairwise(values)}
    assert (len(values), step.bit_length(), values[0]) == (9, bits, step)
    assert draw("unit").problem.values == (1,)


@pytest.mark.parametrize(
    ("family", "parameters", "message"),
    [
        ("sidon", {"bits": 4}, "use bits: 9 or more"),
        ("sidon", {"construction": "powers", "bits": 4, "dilation": 3}, "not both"),
        ("sidon", {"construction": "mian-chowla", "size": 2000}, "the limit is 1,000"),
        ("bh", {"size": 1000, "h": 6}, "sums to check"),
        ("uniform", {"size": 16, "bits": 4}, "at least 5 bits"),
    ],
)
def test_impossible_requests(draw, family, parameters, message):
    with pytest.raises(InputError, match=message):
        draw(family, **parameters)


@pytest.fixture
def own():
    """The name of a family that a test may register."""
    yield "own"
    WEIGHT_FAMILIES.pop("own", None)


def test_a_plug_in(draw, own):
    @weight_family(own)
    def squares(rng: random.Random, *, size: int = 4, scale: int):
        """Shifted squares."""
        shift = rng.getrandbits(40)
        return (shift + scale * i * i for i in range(size))

    assert WEIGHT_FAMILIES[own].summary == "Shifted squares."
    instance = draw(own, scale=3)
    values = instance.problem.values
    assert [w - values[0] for w in values] == [0, 3, 12, 27]
    assert set(instance.planted.placed) == set(values)
    assert draw(own, scale=3).problem == instance.problem != draw(own, 1, scale=3).problem
    with pytest.raises(InputError, match="needs `scale`"):
        draw(own)
    with pytest.raises(InputError, match="did you mean 'size'"):
        draw(own, scale=3, sise=2)


@pytest.mark.parametrize(
    ("result", "message"), [([], "from 1 to"), ([1.5], "not an integer"), (None, "not NoneType")]
)
def test_a_plug_in_that_returns_the_wrong_thing(draw, own, result, message):
    weight_family(own)(lambda rng: result)
    with pytest.raises(InputError, match=f"own weights: .*{message}"):
        draw(own)


def test_a_plug_in_that_is_declared_wrongly(own):
    with pytest.raises(InputError, match="built-in"):
        weight_family("gap")
    with pytest.raises(InputError, match="first parameter"):
        weight_family(own)(lambda: [1])
    with pytest.raises(InputError, match="cannot be a key"):
        weight_family(own)(lambda rng, **others: [1])


@pytest.mark.parametrize(("size", "bits"), [(1, 1), (2, 60), (3, 60), (5, 3)])
def test_couplings_come_with_both_signs(size, bits):
    shape = {"type": "maxcut", "graph": "torus", "n": 16}
    instance = generate(shape, {"type": "couplings", "size": size, "bits": bits}, seed=0)
    values = instance.problem.values
    assert len(values) == 2 * size
    assert [-value for value in values[::-1]] == list(values)
    assert bits - 4 < values[-1].bit_length() <= bits
    assert instance.planted.bounds == (1, 1, 2, 2, 2)[:size]


def test_the_family_that_the_released_manual_shows(own):
    @weight_family(own)
    def squares(rng: random.Random, *, size: int = 16, bits: int = 64) -> list[int]:
        """Squares, times a random factor."""
        factor = rng.getrandbits(bits) + 1
        return [factor * i * i for i in range(1, size + 1)]

    values = generate({"type": "maxcut", "n": 6}, {"type": own, "size": 5}, seed=0).problem.values
    assert values == tuple(values[0] * i * i for i in range(1, 6))
