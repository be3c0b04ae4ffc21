"""Sumsets, and the exact measures of additive structure that come from them."""

import math
from collections.abc import Iterable
from fractions import Fraction

from doubling.additive._members import distinct
from doubling.additive._representations import SumCounts, count_sums
from doubling.errors import InputError

__all__ = [
    "SumCounts",
    "additive_energy",
    "doubling_constant",
    "is_sidon",
    "iterated_sumset",
    "sum_counts",
    "sumset",
    "sumset_size",
]


def sumset(a: Iterable[int], b: Iterable[int] | None = None) -> set[int]:
    """Return the set A + B of all sums x + y with x in A and y in B. By default, B is A.

    >>> sorted(sumset([0, 1, 5]))
    [0, 1, 2, 5, 6, 10]
    """
    left = distinct(a)
    right = left if b is None else distinct(b)
    return {x + y for x in left for y in right}


def iterated_sumset(a: Iterable[int], terms: int) -> set[int]:
    """The sums of exactly ``terms`` members, repeats allowed.

    >>> sorted(iterated_sumset([1, 10], 3))
    [3, 12, 21, 30]
    """
    if terms < 0:
        raise InputError(f"a sum cannot have {terms} terms")
    members, sums = distinct(a), {0}
    for _ in range(terms):
        sums = sumset(sums, members)
    return sums


def sum_counts(weights: Iterable[int]) -> SumCounts:
    """|A + A| and the additive energy of the set A of the weights, exactly and in one pass.

    `Refused` for more than 20,000 distinct weights, unless they lie in a GAP with at most 2²⁴
    coordinate tuples for sums of two. The functions below share this limit.

    >>> sum_counts([0, 1, 2]).energy
    19
    """
    return count_sums(distinct(weights))


def sumset_size(weights: Iterable[int]) -> int:
    """|A + A|.

    >>> sumset_size([0, 1, 5])
    6
    """
    return sum_counts(weights).sumset_size


def doubling_constant(weights: Iterable[int]) -> Fraction:
    """Measure how few distinct sums a set A has, as the size of A + A over the size of A.

    For n numbers, the result lies between 2 − 1/n and (n + 1)/2. It is 1 for the empty set.

    >>> doubling_constant(range(10))
    Fraction(19, 10)
    """
    return sum_counts(weights).doubling


def additive_energy(weights: Iterable[int]) -> int:
    """Measure how often sums coincide: count the (a, b, c, d) ∈ A⁴ with a + b = c + d.

    >>> additive_energy([0, 1])
    6
    """
    return sum_counts(weights).energy


def is_sidon(weights: Iterable[int]) -> bool:
    """Tell whether a set is a Sidon set, in which all sums a + b with a ≤ b differ.

    >>> is_sidon([0, 1, 3]), is_sidon([0, 1, 2])
    (True, False)
    """
    counts = sum_counts(weights)
    return counts.sumset_size == math.comb(counts.size + 1, 2)
