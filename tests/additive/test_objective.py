"""`shrink_objective`, against all points within the bounds."""

import math
import random
from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds

from doubling import InputError, shrink_objective
from tests.solvers.cases import PALETTES


def ranks(coefficients, bounds):
    points = product(*(range(low, high + 1) for low, high in bounds))
    values = [sum(c * x for c, x in zip(coefficients, point, strict=True)) for point in points]
    places = {value: at for at, value in enumerate(sorted(set(values)))}
    return [places[value] for value in values]


@pytest.mark.parametrize("note", PALETTES)
def test_all_points_keep_their_order_and_their_ties(note):
    for seed in range(12):
        rng = random.Random(f"{note} {seed}")
        coefficients = rng.choices(list(PALETTES[note](rng)), k=rng.randint(1, 5))
        bounds = [(low := rng.randint(-4, 4), low + rng.randrange(6)) for _ in coefficients]
        small = shrink_objective(coefficients, bounds)
        assert ranks(small, bounds) == ranks(coefficients, bounds)
        assert small == coefficients or max(map(abs, small)) < max(map(abs, coefficients))
        assert max(map(abs, small)) < 2**40


@pytest.mark.parametrize(
    "bounds",
    [(0, 9), [(0, 9), (-0.5, 9.5)], Bounds(0, 9), Bounds([0, 1], [9, 10]), np.array([0, 9])],
)
def test_the_forms_of_bounds(bounds):
    assert shrink_objective(np.array([10**15, 1]), bounds) == [10, 1]


def test_no_bound_passes_through_a_float():
    top = 2**53 + 1
    first, second = shrink_objective([top * 10**30 + 1, 10**30], Bounds([0.0, 0.0], [1, top]))
    assert first > top * second


def test_unchanged_where_nothing_is_gained():
    assert shrink_objective([4, -2, 1, 0]) == [4, -2, 1, 0]
    assert shrink_objective([]) == []
    assert shrink_objective([0.5, "1/4"]) == [2, 1]


@pytest.mark.parametrize(
    ("coefficients", "bounds", "message"),
    [
        ([1, 2], (0, None), "bounds: both must be finite"),
        ([1, 2], Bounds(0, [1, math.inf]), "bounds of variable 1: both must be finite"),
        ([1, 2], [(0, 1)], "a list of 2 pairs"),
        ([1, 2], [(0, 1), (0, 1, 2)], "a list of 2 pairs"),
        ([1], [(0.2, 0.8)], "no integer lies"),
        ([1, math.nan], None, "coefficient 1"),
        ([1, 2], ([0, 0], [1, 1]), "may be .lowers, uppers."),
        (np.array(5), None, "a list of coefficients"),
        (5, None, "a list of coefficients"),
    ],
)
def test_bad_input(coefficients, bounds, message):
    with pytest.raises(InputError, match=message):
        shrink_objective(coefficients, bounds)
