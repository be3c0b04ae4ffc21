"""Counting k-cliques by their weight, by enumeration."""

from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.tally import Table, Tally, has_room, number, wide_words
from doubling.algebra.vectors import get, put
from doubling.algebra.words import add
from doubling.algorithms import algorithm
from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.problems import Clique


def _additions(problem: Clique) -> int:
    sizes = range(1, min(problem.k, 40) + 1)
    return 8 * sum(size * expected_cliques(problem, size) for size in sizes)


class _Stack(NamedTuple):
    """With d vertices chosen, row d has the ``candidates`` from ``places[d]`` to ``ends[d]``.

    Row d of ``gains`` has what each would add to the weight so far, which is ``totals[d]``.
    """

    candidates: Array
    places: Array
    ends: Array
    gains: Array
    totals: Array


@algorithm(
    "clique",
    "enumeration-count",
    "combinatorial",
    cost=Cost("8 n^k", count=_additions, worst_case=True),
    memory="n^2, and the distinct values",
    source="textbook",
    counts=True,
)
def enumeration_count(problem: Clique, context: Context) -> Polynomial:
    """Visit every k-clique depth first, with running sums, and tally the values."""
    n, k = problem.n, problem.k
    if k > n:
        return Polynomial([], [])
    if k == 1:
        return Polynomial([0], [n], lambda _: problem.named([0]))
    words = wide_words(k * k * max(map(abs, problem.values), default=0))
    context.reserve(12 * n * n + k * n * (8 + words.itemsize), f"a matrix of {n:,} × {n:,} edges")
    slots, weights = (
        problem.matrix(problem.slots.astype(np.int32)),
        words.pack([*problem.values, 0]),
    )
    places, ends = np.zeros((2, k), np.int64)
    ends[0] = n
    candidates = np.tile(np.arange(n), (k, 1))
    stack = _Stack(candidates, places, ends, words.zeros(k * n), words.zeros(k + 1))
    tally, depth = Tally(words, 1 + k, context.reserve), 0
    while (depth := _visit(tally.table, stack, slots, weights, depth)) >= 0:
        tally.grow()
    facts = tally.table.facts[: len(tally)]
    return Polynomial(
        tally.sums(slice(len(tally))),
        facts[:, 0],
        lambda value: problem.named(facts[tally.find(value), 1:].tolist()),
    )


@kernel
def _visit(table: Table, stack: _Stack, slots: Array, weights: Array, depth: int) -> int:
    """Go on from ``depth``. Return the depth at which the table has no room, or −1 at the end.

    A sum's facts are its count, and the vertices of the first clique that has it.
    """
    candidates, places, ends, gains, totals = stack
    k, n = candidates.shape
    while depth >= 0:
        place = places[depth]
        if ends[depth] - place < k - depth:
            depth -= 1
            continue
        if not has_room(table, n):
            return depth
        vertex, row, kept = candidates[depth, place], depth * n, 0
        places[depth] += 1
        add(totals, depth + 1, totals, depth, gains, row + place)
        for later in range(place + 1, ends[depth]):
            other = get(candidates, depth, later)
            slot = get(slots, vertex, other)
            if slot < 0:
                continue
            add(gains, row + n + kept, gains, row + later, weights, slot)
            if depth < k - 2:
                put(candidates, depth + 1, kept, other)
                kept += 1
                continue
            add(table.keys, get(table.used, 0, 0), totals, k - 1, gains, row + n)
            at = number(table)
            if not get(table.facts, at, 0):
                for level in range(k - 1):
                    put(table.facts, at, 1 + level, candidates[level, places[level] - 1])
                put(table.facts, at, k, other)
            put(table.facts, at, 0, get(table.facts, at, 0) + 1)
        if kept:
            depth += 1
            places[depth], ends[depth] = 0, kept
    return -1
