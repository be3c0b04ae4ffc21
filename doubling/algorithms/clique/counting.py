"""Counting k-cliques by their weight, by enumeration."""

from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.tally import GOLDEN, Table, Tally, has_room, number, wide_words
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


_CACHE_BITS, _NUMBER_BITS = 16, 21


class _Stack(NamedTuple):
    """With d vertices chosen, row d has the ``candidates`` from ``places[d]`` to ``ends[d]``.

    Row d of ``gains`` has what each would add to the weight so far, which is ``totals[d]``. Both
    hold the numbers of sums. ``cache`` has pairs: three numbers in a word, and that of their sum.
    """

    candidates: Array
    places: Array
    ends: Array
    gains: Array
    totals: Array
    cache: Array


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
    cache = np.full((1 << _CACHE_BITS, 2), -1, np.int64)
    stack = _Stack(
        candidates, places, ends, np.zeros((k, n), np.int64), np.zeros(k, np.int64), cache
    )
    tally, depth = Tally(words, 1 + k, context.reserve), 0
    tally.start_with_zero()
    while (depth := _visit(tally.table, stack, slots, weights, depth)) >= 0:
        tally.grow()
    facts = tally.table.facts[: len(tally)]
    found = np.flatnonzero(facts[:, 0])
    context.reserve_terms(problem, len(found), tally.size)
    return Polynomial(
        tally.sums(found),
        facts[found, 0],
        lambda value: problem.named(facts[tally.find(value), 1:].tolist()),
    )


@inline
def _sum(table: Table, cache: Array, first: int, second: int, weights: Array, slot: int) -> int:
    """The number of two numbered sums plus a weight. With few distinct sums it is mostly cached."""
    key = (first << _NUMBER_BITS | second) << _NUMBER_BITS | slot
    row = key * GOLDEN >> (64 - _CACHE_BITS) & ((1 << _CACHE_BITS) - 1)
    is_small = (first | second | slot) >> _NUMBER_BITS == 0
    if is_small and get(cache, row, 0) == key:
        return get(cache, row, 1)
    used = get(table.used, 0, 0)
    add(table.keys, used, table.keys, first, table.keys, second)
    add(table.keys, used, table.keys, used, weights, slot)
    found = number(table)
    put(cache, row, 0, key if is_small else -1)
    put(cache, row, 1, found)
    return found


@kernel
def _visit(table: Table, stack: _Stack, slots: Array, weights: Array, depth: int) -> int:
    """Go on from ``depth``. Return the depth at which the table has no room, or −1 at the end.

    A sum's facts are its count of k-cliques, and the vertices of the first. The last weight is 0.
    """
    candidates, places, ends, gains, totals, cache = stack
    k, n = candidates.shape
    while depth >= 0:
        place = places[depth]
        if ends[depth] - place < k - depth:
            depth -= 1
            continue
        if not has_room(table, n):
            return depth
        vertex, kept, none = candidates[depth, place], 0, weights.shape[-1] - 1
        places[depth] += 1
        total = totals[depth + 1] = _sum(
            table, cache, totals[depth], gains[depth, place], weights, none
        )
        is_last = depth == k - 2
        for later in range(place + 1, ends[depth]):
            other = get(candidates, depth, later)
            slot = get(slots, vertex, other)
            if slot < 0:
                continue
            at = _sum(
                table, cache, total if is_last else 0, get(gains, depth, later), weights, slot
            )
            if not is_last:
                put(candidates, depth + 1, kept, other)
                put(gains, depth + 1, kept, at)
                kept += 1
                continue
            if not get(table.facts, at, 0):
                for level in range(k - 1):
                    put(table.facts, at, 1 + level, candidates[level, places[level] - 1])
                put(table.facts, at, k, other)
            put(table.facts, at, 0, get(table.facts, at, 0) + 1)
        if kept:
            depth += 1
            places[depth], ends[depth] = 0, kept
    return -1
