"""Counting k-cliques on few distinct weights, by a histogram of weight classes."""

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.vectors import get, put
from doubling.algorithms import algorithm
from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Limit, Polynomial
from doubling.algorithms.scans import VERY_FEW
from doubling.arrays import Array
from doubling.problems import Clique

_MOST_SUMS, _MOST_K = 1 << 11, 12


def _added(first: Array, second: Array) -> tuple[Array, Array]:
    """The distinct sums of two lists, and the place among them of each pair's sum."""
    sums, places = np.unique(np.add.outer(first, second).ravel(), return_inverse=True)
    return sums, places.reshape(len(first), len(second))


def _sums(problem: Clique) -> list[Array] | None:
    """The sums of j weights, up to all the edges of k − 1 vertices, unless they are too many."""
    if problem.k > _MOST_K or not VERY_FEW.holds(problem):
        return None
    lists, values = [np.zeros(1, dtype=object)], np.array(problem.values, dtype=object)
    for _ in range(math.comb(problem.k - 1, 2)):
        lists.append(_added(lists[-1], values)[0])
        if len(lists[-1]) > _MOST_SUMS:
            return None
    return lists


def _increments(problem: Clique) -> int:
    """Those of the cliques, and the work on each cell, much of it on Python integers."""
    lists, sizes = _sums(problem) or [np.zeros(0)], range(1, min(problem.k, _MOST_K) + 1)
    cells = len(lists[-1]) * len(lists[min(len(lists) - 1, problem.k - 2)]) * len(problem.values)
    return 2 * sum(expected_cliques(problem, size) for size in sizes) + 100 * cells


class _Search(NamedTuple):
    """With d vertices chosen, row d has the ``candidates`` from ``places[d]`` to ``ends[d]``.

    ``totals[d]`` is the weight so far, and ``gains[d]`` what each candidate would add, both as
    places in the lists of sums. ``joined[d]`` adds those two, and ``grown[d]`` a weight to a gain.
    """

    candidates: Array
    places: Array
    ends: Array
    totals: Array
    gains: Array
    joined: Array
    grown: Array


@algorithm(
    "clique",
    "histogram",
    "combinatorial",
    cost=Cost("2 n^k", count=_increments, worst_case=True, each_word=False),
    limits=(
        VERY_FEW,
        Limit(
            f"k up to {_MOST_K}, and up to {_MOST_SUMS:,} sums of the edges of k - 1 vertices",
            lambda problem: _sums(problem) is not None,
        ),
    ),
    memory="n^2, and a counter for each triple of sums",
    source="textbook",
    counts=True,
)
def histogram(problem: Clique, context: Context) -> Polynomial:
    """Visit every k-clique, and count it by three classes. Only then are their weights added up.

    The classes are the weight of the first k − 1 vertices, that of the edges from the first k − 2
    to the last vertex, and that of the last edge. For triangles, they are the three weights.
    """
    n, k, lists = problem.n, problem.k, _sums(problem)
    if k == 1:
        return Polynomial([0], [n], lambda _: problem.named([0]))
    if k > n or not (lists and problem.values):
        return Polynomial([], [])
    values, firsts, gains = np.array(problem.values, dtype=object), lists[-1], lists[k - 2]
    pairs, cells = len(firsts) * len(gains), len(firsts) * len(gains) * (len(values) + 1)
    context.reserve_terms(problem, pairs, n * n + 12 * k * n + 40 * cells)
    joined = np.zeros((k - 1, len(firsts), len(gains)), np.int32)
    grown = np.zeros((k - 1, len(gains), len(values)), np.int32)
    for d in range(k - 1):
        table = _added(lists[math.comb(d, 2)], lists[d])[1]
        joined[d, : len(table), : len(lists[d])] = table
        if d < k - 2:
            grown[d, : len(lists[d])] = _added(lists[d], values)[1]
    slots = problem.matrix(problem.slots.astype(np.int8))

    def visit(counts: Array) -> Array:
        places, ends, totals = np.zeros((3, k), np.int64)
        candidates, ends[0] = np.tile(np.arange(n, dtype=np.int32), (k, 1)), n
        search = _Search(candidates, places, ends, totals, np.zeros_like(candidates), joined, grown)
        _visit(counts, search, slots)
        return candidates[np.arange(k), places - 1]

    counts = np.zeros((len(firsts), len(gains), len(values) + 1), np.int64)
    visit(counts)
    first, gain, last = np.nonzero(counts[:, :, 1:])
    partial, places = _added(firsts, gains)
    context.reserve_terms(problem, len(partial) * len(values), 40 * cells)
    sums, at = _added(partial, values)
    at, totals = at[places[first, gain], last], np.zeros(len(sums), np.int64)
    np.add.at(totals, at, counts[first, gain, last + 1])

    def witness(value: int) -> list[Hashable]:
        wanted, marks = at == np.searchsorted(sums, value), np.zeros_like(counts)
        marks[first[wanted], gain[wanted], last[wanted] + 1] = -1
        return problem.named(visit(marks).tolist())

    return Polynomial(sums[totals > 0], totals[totals > 0], witness)


@kernel
def _visit(counts: Array, search: _Search, slots: Array) -> None:
    """Add 1 to the cell of each clique, and stop at one that thereby becomes 0.

    The first cell of each row takes the pairs that lack their last edge.
    """
    candidates, places, ends, totals, gains, joined, grown = search
    depth, k = 0, len(places)
    while depth >= 0:
        place = places[depth]
        if ends[depth] - place < k - depth:
            depth -= 1
            continue
        vertex, kept = candidates[depth, place], 0
        places[depth] += 1
        totals[depth + 1] = joined[depth, totals[depth], gains[depth, place]]
        if depth == k - 2:
            cells = counts[totals[depth + 1]]
            for later in range(place + 1, ends[depth]):
                gain, other = get(gains, depth, later), get(candidates, depth, later)
                last = get(slots, vertex, other) + 1
                count = get(cells, gain, last) + 1
                put(cells, gain, last, count)
                if not count:
                    candidates[k - 1, 0], places[k - 1] = other, 1
                    return
            continue
        for later in range(place + 1, ends[depth]):
            other = candidates[depth, later]
            if slots[vertex, other] >= 0:
                candidates[depth + 1, kept] = other
                gains[depth + 1, kept] = grown[depth, gains[depth, later], slots[vertex, other]]
                kept += 1
        depth += 1
        places[depth], ends[depth] = 0, kept
