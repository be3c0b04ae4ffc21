"""Shrinking for any linear objective over bounded integer variables."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from doubling.encoding.shrunk import shrink
from doubling.errors import InputError, InvalidWitness, shown
from doubling.exact import Number
from doubling.problems.base import Problem, Sums, weight_of


class _Objective(Problem):
    """Counted from its lower bound, a variable takes its coefficient up to ``range`` times."""

    name = "objective"

    def __init__(self, coefficients: Sequence[int], ranges: Sequence[int]) -> None:
        super().__init__(coefficients)
        self._uses = [0] * len(self.values)
        for slot, times in zip(self.slots.tolist(), ranges, strict=True):
            self._uses[slot] += times

    def sums(self) -> Sums:
        def bounds(column: Sequence[int]) -> tuple[int, int]:
            terms = [entry * times for entry, times in zip(column, self._uses, strict=True)]
            return sum(term for term in terms if term < 0), sum(term for term in terms if term > 0)

        return Sums(0, sum(self._uses), bounds)

    def score(self, witness: Any) -> int:
        raise InvalidWitness("an objective alone has no solutions")


def shrink_objective(coefficients: Iterable[Any], bounds: Any = None) -> list[int]:
    """Replace the coefficients of a linear objective by small integers, for an integer program.

    The new objective orders all integer points within the bounds as the old one does.

    Ties stay ties. Where nothing is gained, the coefficients come back as they are; fractions are
    first brought to whole numbers. The promise does not hold for continuous variables.

    Args:
        coefficients: exact numbers. A float stands for the decimal that it prints as.
        bounds: ``(lower, upper)`` for all variables, a list of such pairs, or a
            ``scipy.optimize.Bounds``. By default each variable is 0 or 1.

    >>> shrink_objective([10**30, 10**30 + 1, 1])
    [2, 3, 1]
    """
    if not np.iterable(coefficients) or isinstance(coefficients, str | bytes | dict):
        raise InputError(f"expected a list of coefficients, not {shown(coefficients)}")
    given = [weight_of(c, f"coefficient {at}") for at, c in enumerate(coefficients)]
    scale = math.lcm(*{number.denominator for number in given})
    whole, ranges = [int(number * scale) for number in given], _ranges(bounds, len(given))
    free = [at for at, times in enumerate(ranges) if times and whole[at]]
    small = [0] * len(whole)
    if free:
        shrunk = shrink(_Objective([whole[at] for at in free], [ranges[at] for at in free]))
        for at, coefficient in zip(free, shrunk.problem.weights, strict=True):
            small[at] = coefficient
    return small if whole and max(map(abs, small)) < max(map(abs, whole)) else whole


def _ranges(bounds: Any, count: int) -> list[int]:
    """How far each variable can move."""
    if bounds is None:
        return [1] * count
    if hasattr(bounds, "lb"):
        bounds = np.stack([np.array(end, dtype=object) for end in (bounds.lb, bounds.ub)], axis=-1)
        bounds = bounds[0] if len(bounds) == 1 else bounds
    pairs = np.array(bounds, dtype=object)
    if pairs.shape == (2,) and not any(isinstance(end, Iterable) for end in pairs):
        return [_range(pairs, "bounds")] * count
    if pairs.shape == (2, 2) and isinstance(bounds, tuple) and not isinstance(bounds[0], tuple):
        raise InputError("bounds: this may be (lowers, uppers); give a list of pairs, or a Bounds")
    if pairs.shape != (count, 2) and (count or pairs.size):
        raise InputError(f"bounds: expected one pair (lower, upper), or a list of {count:,} pairs")
    return [_range(pair, f"bounds of variable {at}") for at, pair in enumerate(pairs.tolist())]


def _range(pair: Any, place: str) -> int:
    ends: list[Number] = []
    for end in pair:
        if end is None or (isinstance(end, float) and math.isinf(end)):
            raise InputError(f"{place}: both must be finite, or no small coefficients can be right")
        ends.append(weight_of(end, place))
    if (span := math.floor(ends[1]) - math.ceil(ends[0])) < 0:
        raise InputError(f"{place}: no integer lies from {shown(pair[0])} to {shown(pair[1])}")
    return span
