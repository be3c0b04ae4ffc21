import itertools
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from doubling.additive import _placing
from doubling.additive.gap import GAP
from doubling.errors import InputError, Refused

axes = st.lists(st.tuples(st.integers(-25, 25), st.integers(0, 3)), max_size=4)


def build(sides, offset=0):
    return GAP(offset, [x for x, _ in sides], [bound for _, bound in sides])


def box(gap, terms=1):
    return itertools.product(*(range(terms * bound + 1) for bound in gap.bounds))


@given(axes, st.integers(-5, 5))
def test_membership_matches_brute_force(sides, offset):
    gap = build(sides, offset)
    points = set(box(gap))
    members = set(map(gap.value, points))
    for number in range(min(members) - 2, max(members) + 3):
        assert (number in gap) == (number in members)
    for member in members:
        assert gap.coordinates(member) in points
        assert gap.value(gap.coordinates(member)) == member


@settings(max_examples=200)
@given(axes, st.integers(1, 2))
def test_properness_matches_brute_force(sides, terms):
    gap = build(sides)
    distinct = len(set(map(gap.value, box(gap, terms))))
    assert gap.is_proper(terms) == (distinct == gap.encoded_range(terms))


@pytest.mark.parametrize("dimension", [1, 2, 3, 6, 12])
def test_members_of_a_huge_progression_are_placed(dimension):
    rng = random.Random(dimension)
    sides = [(rng.randint(-(2**900), 2**900), 10 ** rng.randint(0, 12)) for _ in range(dimension)]
    gap = build(sides, 7**999)
    for point in [gap.bounds, tuple(rng.randint(0, bound) for bound in gap.bounds)]:
        assert gap.coordinates(gap.value(point)) == point
    with pytest.raises(InputError, match="not in the GAP"):
        gap.coordinates(gap.value(point) + 1)


def test_a_corner_of_a_huge_improper_progression():
    gap = GAP(0, (2, 3), (10**30, 10**30))
    assert gap.coordinates(5) == (1, 1)
    assert 1 not in gap


def test_an_unsettled_search_is_not_taken_for_an_answer(monkeypatch):
    monkeypatch.setattr(_placing, "MAX_NODES", 50)
    with pytest.raises(Refused, match="gave up after 50 steps"):
        GAP(0, (2, 3, 5, 7), (1000,) * 4).coordinates(1)


def test_placed_coordinates_come_first():
    assert GAP(0, (1, 2), (2, 2), {2: (0, 1)}).coordinates(2) == (0, 1)
    assert GAP(0, (1, 2), (2, 2), {2: (2, 0)}).coordinates(2) == (2, 0)


@pytest.mark.parametrize(
    "arguments",
    [
        (0, (1, 2), (1,)),
        (0, (1,), (-1,)),
        (0, (0.5,), (1,)),
        (0, (3,), (2,), {4: (1,)}),
        (0, (3,), (2,), {9: (3,)}),
        (0, (3,), (2,), {-3: (-1,)}),
        (0, (3,), (2,), {3: (1, 0)}),
    ],
)
def test_wrong_progressions_are_rejected(arguments):
    with pytest.raises(InputError):
        GAP(*arguments)


def test_machine_integers_do_not_overflow():
    gap = GAP(np.int64(1), np.array([2**62]), np.array([8]))
    assert gap.value(np.array([8])) == 2**65 + 1


def test_any_size_can_be_shown_and_pickled():
    gap = GAP.plain([0, 10**5000])
    assert repr(gap) == f"GAP(offset=0, generators=(1,), bounds=(1{'0' * 5000},))"
    assert pickle.loads(pickle.dumps(gap)).placed == gap.placed
