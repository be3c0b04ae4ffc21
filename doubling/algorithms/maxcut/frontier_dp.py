"""The transfer matrix: a dynamic program over the sides of the vertices in a frontier."""

import math
from collections import Counter

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.vectors import get, lowest_bit, put
from doubling.algebra.words import Words, add, copy, less
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import MAX_OPERATIONS, Answer, Context, Limit, Polynomial
from doubling.algorithms.maxcut.frontier_counts import count_cuts
from doubling.algorithms.maxcut.frontiers import (
    WIDEST,
    Moves,
    Order,
    narrow_order,
    state_of,
    steps,
)
from doubling.algorithms.questions import OPTIMUM
from doubling.arrays import Array
from doubling.problems import MaxCut

_STEP = 50_000
"""The operations that it takes to prepare a step."""
_SUBSET = 100
"""The operations, and about the bytes, that each subset of a step's edges takes in Python."""


def _optimum_cost(problem: MaxCut) -> int:
    order = narrow_order(problem)
    if order is None:
        return 2 * MAX_OPERATIONS
    return _STEP * problem.n + 6 * order.states + _SUBSET * _subsets(problem, order)


def _subsets(problem: MaxCut, order: Order) -> int:
    """The subsets of the edges that a step decides, over all steps."""
    firsts = np.argsort(order.vertices)[problem.ends].min(axis=1)
    return sum(1 << degree for degree in np.bincount(firsts).tolist())


def _counting_cost(problem: MaxCut) -> int:
    """The distinct sums are bounded by their range, by the repeated weights, and by the sides."""
    order = narrow_order(problem)
    if order is None:
        return 2 * MAX_OPERATIONS
    sizes = Counter(abs(weight) for weight in problem.weights if weight)
    span = sum(size * times for size, times in sizes.items()) // (math.gcd(*sizes) or 1)
    done, widths = np.arange(1, problem.n + 1), np.array(order.widths)
    share, subsets = done / problem.n, _subsets(problem, order)
    choices = sum(k * np.log2(1 + times * share) for times, k in Counter(sizes.values()).items())
    in_range = np.log2(1 + min(span, MAX_OPERATIONS) * share)
    sums = 2 ** np.minimum(np.minimum(choices, in_range), done + widths)
    each = 2.0**widths * (1 + done / 100) + 20 * subsets / problem.n
    return 6 * _STEP * problem.n + _SUBSET * subsets + int(sums @ each)


@algorithm(
    "maxcut",
    "frontier-dp",
    "combinatorial",
    cost=Cost("2^n", count=_optimum_cost, counting=_counting_cost, each_word=False),
    limits=(
        Limit(f"graphs with a frontier of up to {WIDEST}", lambda g: narrow_order(g) is not None),
    ),
    memory="2^w for a frontier of w vertices; to count, times the distinct sums",
    source="the transfer matrix of statistical physics",
    counts=True,
)
def frontier_dp(problem: MaxCut, context: Context) -> Answer | Polynomial:
    """Eliminate the vertices one by one, with a table over the sides of the frontier's vertices.

    For each such state, the table has the best weight of the edges at the eliminated vertices, or
    the number of ways to reach each weight. A step joins the two sides of one vertex.
    """
    order = narrow_order(problem)
    assert order is not None
    context.reserve(1000 * problem.n, f"the steps for {problem.n:,} vertices")
    solve = _best_cut if context.question == OPTIMUM else count_cuts
    return solve(problem, order, context)


def _best_cut(problem: MaxCut, order: Order, context: Context) -> Answer:
    words, width = Words(sum(map(abs, problem.weights))), max(order.widths)
    most, states = 1 << max(0, width - 1), order.states
    size = 2 * most * words.itemsize + (_SUBSET + 4 * words.itemsize) * _subsets(problem, order)
    context.reserve(size + (states // 8 if context.witness else 0), f"a frontier of {width}")
    old, new, pair = words.zeros(most), words.empty(most), words.empty(2)
    history, done = [], 0
    for step in steps(problem, order):
        moves = step.moves()
        choices = np.empty(-(-moves.states // 64) if context.witness else 0, np.int64)
        _maximise(old, new, moves, words.pack(step.gains()), pair, choices)
        old, new, done = new, old, done + moves.states
        if context.witness:
            history.append((step, choices))
        context.progress(done / states)
    sides = [0] * problem.n
    for step, choices in reversed(history):
        state = state_of(step.after, sides)
        fixed = sides[step.after[-1]] if step.after else 0
        sides[step.vertex] = (int(choices[state >> 6]) >> (state & 63) & 1) ^ fixed
    side = problem.named(v for v in range(problem.n) if sides[v]) if context.witness else None
    return Answer(words.unpack(old[..., :1])[0], side, details={"width": width})


@kernel
def _maximise(
    old: Array, new: Array, moves: Moves, gains: Array, pair: Array, choices: Array
) -> None:
    """Give each new state the better of its vertex's two sides.

    If there is room for ``choices``, each state's bit in it says which side that was.
    """
    source = cut = 0
    for first in range(0, moves.states, 64):
        chosen = 0
        for state in range(first, min(first + 64, moves.states)):
            add(pair, 0, old, source, gains, cut)
            add(pair, 1, old, source ^ moves.flip, gains, cut ^ moves.all_cut)
            side = int(less(pair, 0, pair, 1))
            copy(new, state, pair, side)
            chosen |= side << (state & 63)
            source ^= get(moves.sources, 0, lowest_bit(state + 1))
            cut ^= get(moves.cuts, 0, lowest_bit(state + 1))
        if len(choices):
            put(choices, 0, first >> 6, chosen)
