"""Bellman's lists of the sums of the first i weights."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.paths import NO_ITEM, Paths
from doubling.arrays import Array
from doubling.problems import SubsetSum

LOOK_UP = 16
"""The operations that it takes to find a sum in a hash table."""


def most_sums(problem: SubsetSum, items: Array) -> int:
    """A bound on the distinct sums of these items, from their multiplicities and their range."""
    slots = problem.slots[items].tolist()
    span = sum(abs(problem.values[slot]) for slot in slots) // (math.gcd(*problem.values) or 1)
    return min(span + 1, math.prod(count + 1 for count in Counter(slots).values()))


def lists(problem: SubsetSum, items: Sequence[int], context: Context, sign: int = 1) -> Paths:
    """Each list is the one before it, merged with a copy that the next weight has shifted."""
    paths, both = Paths(problem, 1 << len(items), context, sign), np.zeros(2, np.int64)
    for item in items:
        paths.step(both, both, np.array([NO_ITEM, item]), 1)
    return paths


def by_weight(problem: SubsetSum) -> Array:
    """The items with equal weights side by side, which keeps the early lists short."""
    return np.argsort(problem.slots, kind="stable")


@algorithm(
    "subset-sum",
    "bellman",
    "combinatorial",
    cost=Cost(
        "2^n", count=lambda p: 2 * LOOK_UP * p.n * most_sums(p, by_weight(p)), worst_case=True
    ),
    memory="n, times the distinct sums",
    source="Bellman 1957",
    counts=True,
)
def bellman(problem: SubsetSum, context: Context) -> Polynomial:
    """List the distinct sums with their counts, one weight at a time."""
    return lists(problem, by_weight(problem).tolist(), context).polynomial(sorted)
