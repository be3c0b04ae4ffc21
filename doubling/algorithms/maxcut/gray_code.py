"""Max-Cut by enumeration in Gray-code order, a block of cuts at a step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.shortlist import Shortlist, enter, shortlist
from doubling.algebra.vectors import LANES, Lanes, bits, get, load, lowest_bit, minimum, padded
from doubling.algebra.words import Words, add, add_lanes, excess, limbs, top_bits
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.arrays import Array
from doubling.problems import MaxCut
from doubling.problems.graph import tied_graph

_ROW_BITS, _COLUMN_BITS = 5, 6
_ROWS, _COLUMNS = 1 << _ROW_BITS, 1 << _COLUMN_BITS
_BLOCK_BITS = _ROW_BITS + _COLUMN_BITS
_FIELDS = _ROWS + _COLUMNS


@algorithm(
    "maxcut",
    "gray-code",
    "combinatorial",
    cost=Cost("2^n / 8", each_word=False),
    default=True,
    examples=lambda: [MaxCut(tied_graph())],
    memory="n^2",
    source="textbook",
)
def gray_code(problem: MaxCut, context: Context) -> Answer:
    """Try all 2ⁿ⁻¹ cuts, moving one vertex at a step.

    The kernel minimises the cost, which is minus the cut. The first eleven vertices are not moved:
    their 2¹¹ choices form a fixed block, and the other vertices add one term for each of its rows
    and one for each column. A move updates those terms, and a step is a min-plus product.

    Weights beyond a word are first rounded to their top bits, and only the cuts near the best are
    weighed exactly. If too many are near, the search is made again on the whole weights.
    """
    bound, cuts = 2 * sum(map(abs, problem.weights)), None
    if Words(bound).limbs > 1:
        listed = shortlist(16 + (1 << min(12, max(0, problem.n - 21))), 1, len(problem.ends))
        cuts = _best_cuts(problem, top_bits(problem.values, bound).tolist(), listed)
    details = {"top_bits_sufficed": cuts is not None} if Words(bound).limbs > 1 else {}
    cuts = cuts or _best_cuts(problem, problem.values, shortlist(1, 1, 0)) or []
    sides = [problem.named(v for v in range(problem.n) if cut >> v & 1) for (cut,) in cuts]
    side = max(sides, key=problem.score) if len(sides) > 1 else sides[0]
    return Answer(problem.score(side), side, details=details)


def _best_cuts(problem: MaxCut, values: Sequence[int], listed: Shortlist) -> list[list[int]] | None:
    """The shortlist of sides, as bit masks, with these values in place of the problem's."""
    per_edge = problem.spread(values)
    words = Words(2 * sum(map(abs, per_edge)))
    size, free = max(problem.n, _BLOCK_BITS + 1), problem.n - 1
    weights = np.zeros((size, size), np.int64 if words.limbs == 1 else object)
    weights[: problem.n, : problem.n] = problem.matrix(per_edge, missing=0)
    alone, pairs = -weights.sum(axis=1), 2 * weights
    moving = np.arange(_BLOCK_BITS, free)
    rows, columns = np.arange(_ROW_BITS), np.arange(_ROW_BITS, _BLOCK_BITS)
    block = _subset_sums(_subset_sums(pairs[np.ix_(columns, rows)]).T)
    # The state: the terms of rows and of columns, the cost of moving each vertex in, and out.
    state = np.zeros(_FIELDS + padded(2 * len(moving)), weights.dtype)
    moves = np.zeros((len(moving), len(state)), weights.dtype)
    for part, place in ((rows, slice(_ROWS)), (columns, slice(_ROWS, _FIELDS))):
        state[place] = subset_costs(alone[part], pairs[np.ix_(part, part)])
        moves[:, place] = _subset_sums(pairs[np.ix_(part, moving)]).T
    for out, sign in enumerate((1, -1)):
        place = slice(_FIELDS + out, _FIELDS + 2 * len(moving), 2)
        state[place], moves[:, place] = sign * alone[moving], sign * pairs[np.ix_(moving, moving)]
    sums = np.concatenate([words.infinite(1), words.zeros(3)], axis=-1)
    block, state, moves = map(words.pack, (block, state, np.stack([moves, -moves], axis=1)))
    _enumerate(block, state, moves, len(moving), min(free, _BLOCK_BITS), sums, listed)
    return listed.solutions()


def _subset_sums(terms: Array) -> Array:
    """The sum of each subset of the rows."""
    sums = np.zeros((1, *terms.shape[1:]), terms.dtype)
    for term in terms:
        sums = np.concatenate([sums, sums + term])
    return sums


def subset_costs(alone: Array, pairs: Array) -> Array:
    """The cost of each subset of some vertices."""
    costs, added = np.zeros(1, alone.dtype), _subset_sums(pairs) + alone
    for v in range(len(alone)):
        costs = np.concatenate([costs, costs + added[: 1 << v, v]])
    return costs


_BEST, _MOVED, _LEFT, _RIGHT = range(4)


class _Place(NamedTuple):
    """The moving vertices on the side, and how many cells of the block are cuts of this graph."""

    inside: int
    cells: int


@inline
def _improve(
    block: Array,
    state: Array,
    sums: Array,
    least: Lanes,
    start: int,
    place: _Place,
    listed: Shortlist,
) -> None:
    """Search the columns from ``start`` whose ``least`` top limbs might beat the cost to beat."""
    costs = least + load(state, 0, _ROWS + start) + get(sums, 0, _MOVED)
    hopeful = bits(costs < get(sums, 0, _BEST) + (limbs(sums) > 1))
    while hopeful:
        column = start + lowest_bit(hopeful)
        hopeful &= hopeful - 1
        add(sums, _RIGHT, state, _ROWS + column, sums, _MOVED)
        for row in range(min(_ROWS, place.cells - (column << _ROW_BITS))):
            add(sums, _LEFT, state, row, block, row * _COLUMNS + column)
            if excess(sums, _LEFT, sums, _RIGHT, sums, _BEST) < 0:
                add(sums, _BEST, sums, _LEFT, sums, _RIGHT)
                side = place.inside << _BLOCK_BITS | column << _ROW_BITS | row
                listed.entries[enter(listed, sums, _BEST), 0] = side


@kernel
def _enumerate(
    block: Array,
    state: Array,
    moves: Array,
    moving: int,
    fixed: int,
    sums: Array,
    listed: Shortlist,
) -> None:
    """Enter each cut that beats ``sums[_BEST]`` in the shortlist, as the bit mask of a side.

    At each step, ``inside`` is the set of moving vertices on the side, ``sums[_MOVED]`` its cost
    alone, and ``state`` what each row, column or further move would add to that.
    """
    inside = 0
    for step in range(1 << moving):
        if step:
            vertex = lowest_bit(step)
            move = 2 * vertex + (inside >> vertex & 1)
            inside ^= 1 << vertex
            add(sums, _MOVED, sums, _MOVED, state, _FIELDS + move)
            for i in range(0, state.shape[-1], LANES):
                add_lanes(state, i, state, i, moves, move * state.shape[-1] + i)
        term = get(state, 0, 0)
        first, second = load(block, 0, 0) + term, load(block, 0, LANES) + term
        third, fourth = load(block, 0, 2 * LANES) + term, load(block, 0, 3 * LANES) + term
        for row in range(1, _ROWS):
            term, start = get(state, 0, row), row * _COLUMNS
            first = minimum(first, load(block, 0, start) + term)
            second = minimum(second, load(block, 0, start + LANES) + term)
            third = minimum(third, load(block, 0, start + 2 * LANES) + term)
            fourth = minimum(fourth, load(block, 0, start + 3 * LANES) + term)
        place = _Place(inside, 1 << fixed)
        _improve(block, state, sums, first, 0, place, listed)
        _improve(block, state, sums, second, LANES, place, listed)
        _improve(block, state, sums, third, 2 * LANES, place, listed)
        _improve(block, state, sums, fourth, 3 * LANES, place, listed)
