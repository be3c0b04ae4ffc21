"""Counting cuts by their weight, in Gray-code order."""

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.tally import Table, Tally, has_room, number, wide_words
from doubling.algebra.vectors import get, lowest_bit, put
from doubling.algebra.words import add, copy
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.maxcut.gray_code import subset_costs
from doubling.arrays import Array
from doubling.problems import MaxCut

_INNER = 7
_COUNT, _SIDE = range(2)
_OUTER_SUM, _SUM = range(2)


@algorithm(
    "maxcut",
    "gray-code-count",
    "combinatorial",
    cost="4 2^n",
    memory="n^2, and the distinct values",
    source="textbook",
    counts=True,
)
def gray_code_count(problem: MaxCut, context: Context) -> Polynomial:
    """Visit all 2ⁿ⁻¹ cuts, moving one vertex at a step, and tally their values in a hash table.

    A side S weighs Σ deg(v) − 2 w(S, S). What the first few vertices add on their own is tabulated,
    so only a move of a later one changes what the other moves are worth.
    """
    free, inner = problem.n - 1, min(problem.n - 1, _INNER)
    tally = Tally(wide_words(4 * sum(map(abs, problem.weights))), 2, context.reserve)
    weights = problem.matrix(problem.spread(problem.values), missing=0)[:free]
    degrees, pairs = weights.sum(axis=1), -2 * weights[:, :free]
    alone = tally.words.pack(subset_costs(degrees[:inner], pairs[:inner, :inner]))
    degrees[:inner] = 0
    # For each vertex, what it adds on the way in and on the way out; and how a move changes those.
    gains = tally.words.pack([*np.stack([degrees, -degrees], axis=1).ravel(), 0])
    change = np.stack([pairs, -pairs], axis=2)
    moves = tally.words.pack([*np.stack([change, -change], axis=1).ravel(), 0])
    sums, step = tally.words.zeros(2), 0
    while (step := _visit(tally.table, alone, gains, moves, sums, inner, free, step)) >= 0:
        tally.grow()
    context.reserve_terms(problem, len(tally), tally.size)
    facts = tally.table.facts[: len(tally)]

    def side(value: int) -> list[object]:
        mask = int(facts[tally.find(value), _SIDE])
        return [*problem.named(v for v in range(free) if mask >> v & 1)]

    return Polynomial(tally.sums(slice(len(tally))), facts[:, _COUNT], side)


@kernel
def _visit(
    table: Table,
    alone: Array,
    gains: Array,
    moves: Array,
    sums: Array,
    inner: int,
    free: int,
    first: int,
) -> int:
    """Tally the cuts from outer step ``first`` on. Return the step that has no room, or −1.

    ``sums[_OUTER_SUM]`` is the weight of the later vertices alone, and ``sums[_SUM]`` adds the
    edges between those and the first few.
    """
    for step in range(first, 1 << (free - inner)):
        if not has_room(table, 1 << inner):
            return step
        outer = (step ^ step >> 1) << inner
        if step:
            vertex = inner + lowest_bit(step)
            move = 2 * vertex + 1 - (outer >> vertex & 1)
            add(sums, _OUTER_SUM, sums, _OUTER_SUM, gains, move)
            for other in range(2 * free):
                add(gains, other, gains, other, moves, 2 * free * move + other)
        copy(sums, _SUM, sums, _OUTER_SUM)
        for small in range(1 << inner):
            side = small ^ small >> 1
            if small:
                vertex = lowest_bit(small)
                add(sums, _SUM, sums, _SUM, gains, 2 * vertex + 1 - (side >> vertex & 1))
            add(table.keys, get(table.used, 0, 0), sums, _SUM, alone, side)
            at = number(table)
            put(table.facts, at, _COUNT, get(table.facts, at, _COUNT) + 1)
            put(table.facts, at, _SIDE, outer | side)
    return -1
