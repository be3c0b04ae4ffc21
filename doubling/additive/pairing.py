"""The paper's pairing function κ, its inverse, and the permutation π that restores the order."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from doubling.additive.shrinking import shrink_generators
from doubling.arrays import Array


def kappa(bounds: Sequence[int], point: Sequence[int]) -> int:
    """Pack coordinates into one number, as digits with the first most significant (the paper's κ).

    κ is additive everywhere, and one-to-one on the box ``0 ≤ point[i] ≤ bounds[i]``.

    >>> kappa((4, 9), (3, 7))
    37
    """
    code = 0
    for bound, digit in zip(bounds, point, strict=True):
        code = code * (bound + 1) + digit
    return code


def kappa_inverse(bounds: Sequence[int], code: Any) -> tuple[Any, ...]:
    """Unpack a number into its coordinates, which undoes `kappa`.

    For an array of numbers, the result has an array for each coordinate.

    >>> kappa_inverse((4, 9), 37)
    (3, 7)
    """
    digits = []
    for bound in reversed(bounds):
        code, digit = divmod(code, bound + 1)
        digits.append(digit)
    return tuple(reversed(digits))


def build_permutation(generators: Sequence[int], bounds: Sequence[int]) -> Array:
    """Rank the results of `kappa` by the true values that they stand for (the paper's π).

    A point's true value is ``Σ generators[i] · point[i]``. Ranks run from 0 without gaps, and
    points of equal value share a rank. The sort uses small generators that order the points alike,
    so its cost does not grow with the size of the weights.

    >>> build_permutation((3, 10), (1, 1)).tolist()  # The values are 0, 10, 3 and 13.
    [0, 2, 1, 3]
    """
    small = shrink_generators(generators, bounds)
    fits = sum(abs(x) * max(1, bound) for x, bound in zip(small, bounds, strict=True)) < 2**63
    values = np.zeros(1, np.int64 if fits else object)
    for generator, bound in zip(small, bounds, strict=True):
        values = np.add.outer(values, np.arange(bound + 1, dtype=values.dtype) * generator).ravel()
    return np.unique(values, return_inverse=True)[1]
