"""Which two entries attain each output of a min-plus convolution whose values are known.

Two methods take turns, each for about the time of one polynomial product.

*Sharing* scans for one output's witness, and tries both of its entries on all open outputs, for as
long as that pays. It mostly ends the search within its first turn.

*Isolation* keeps each left entry with probability 2⁻ʲ, and finds by one product the witness of each
output that has just one left. As j runs up to log n, a constant share of the outputs has. So
O(log² n) products are expected to close them all, and the whole search is near-linear.
"""

from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.minplus import meets
from doubling.algebra.vectors import (
    LANES,
    bits,
    get,
    load,
    lowest_bit,
    padded,
    put,
    select,
    splat,
    store,
)
from doubling.arrays import Array

_NEVER = np.iinfo(np.int32).min // 2
_STEPS_A_PRODUCT = 2
"""Vector steps for each entry, point and level of the transform."""


class _Search(NamedTuple):
    """Both operands have a vector of padding on each side, and ``reverse`` is b backwards.

    An output is open while it has a goal in ``goals``. ``vectors`` lists those with an open lane,
    and ``lanes`` is 0 to 15.
    """

    a: Array
    b: Array
    reverse: Array
    goals: Array
    choices: Array
    vectors: Array
    lanes: Array
    wrap: int


def search(
    isolate: Callable[[Array, Array], Array],
    points: int,
    rng: np.random.Generator,
    choices: Array,
    goals: Array,
    a: Array,
    b: Array,
    wrap: int,
) -> None:
    """Set each ``choices[k]`` to an ``i`` for which ``a[i] + b[k - i]`` meets any ``goals[k]``."""
    n, size = len(a), padded(len(a))
    left, right, reverse = np.full((3, size + 2 * LANES), _NEVER, np.int32)
    left[LANES : LANES + n], right[LANES : LANES + min(n, len(b))] = a, b[:n]
    reverse[:n] = right[LANES + n - 1 : LANES - 1 : -1]
    wanted, found = np.full((2, size), -1, np.int32)
    wanted[:n], lanes = goals, np.arange(LANES, dtype=np.int32)
    state = _Search(left, right, reverse, wanted, found, np.arange(0, size, LANES), lanes, wrap)
    for level in cycle(range(n.bit_length())):
        _share(state, n, _STEPS_A_PRODUCT * n * points * n.bit_length())
        if not len(outputs := np.flatnonzero(wanted >= 0)):
            break
        guesses = isolate(rng.integers(1 << level, size=n) == 0, outputs)
        guesses = guesses.clip(0, outputs)
        right_ones = np.isin(
            left[LANES + guesses]
            + right[LANES + outputs - guesses]
            - wanted[outputs].astype(np.int64),
            (0, wrap),
        )
        found[outputs[right_ones]], wanted[outputs[right_ones]] = guesses[right_ones], -1
    choices[:] = found[:n]


@inline
def _scan(state: _Search, n: int, k: int) -> int:
    """The first index that attains an open output."""
    i = 0
    while True:
        sums = load(state.a, 0, LANES + i) + load(state.reverse, 0, n - 1 - k + i)
        hits = bits(meets(sums, get(state.goals, 0, k), state.wrap))
        if hits:
            return i + lowest_bit(hits)
        i += LANES


@inline
def _sweep(state: _Search, count: int, i: int, j: int) -> tuple[int, int]:
    """Try ``a[i]`` and ``b[j]`` on the first ``count`` listed vectors, and drop those that close.

    Returns how many are left, and how many gained a witness.
    """
    a, b, _, goals, choices, vectors, lanes, wrap = state
    left, served, closed = 0, 0, splat(goals, -1)
    for place in range(count):
        k = get(vectors, 0, place)
        goal = load(goals, 0, k)
        # A start before the operand is moved into its padding, where nothing matches.
        by_i = meets(load(b, 0, max(0, LANES + k - i)) + get(a, 0, LANES + i), goal, wrap)
        by_j = meets(load(a, 0, max(0, LANES + k - j)) + get(b, 0, LANES + j), goal, wrap)
        hits = (by_i | by_j) & (closed < goal)
        if bits(hits):
            index = select(by_i, splat(goals, i), load(lanes, 0, 0) + (k - j))
            store(choices, 0, k, select(hits, index, load(choices, 0, k)))
            store(goals, 0, k, select(hits, closed, goal))
            served += 1
        put(vectors, 0, left, k)
        left += bits(closed < load(goals, 0, k)) != 0
    return left, served


@kernel
def _share(state: _Search, n: int, budget: int) -> None:
    """Close outputs until all are, or about ``budget`` vector steps have been made.

    A sweep that serves too few for its cost is followed by twice as many plain scans as the last.
    """
    goals, vectors, count, pause, waiting, turn = state.goals, state.vectors, 0, 1, 0, 0
    for k in range(0, len(goals), LANES):
        vectors[count] = k
        count += bits(splat(goals, -1) < load(goals, 0, k)) != 0
    while count and budget > 0:
        turn = (turn * 1103515245 + 12345) % (1 << 31)
        place = (turn >> 4) % count
        lanes = bits(splat(goals, -1) < load(goals, 0, vectors[place]))
        if not lanes:
            count -= 1
            vectors[place] = vectors[count]
            continue
        k = vectors[place] + lowest_bit(lanes)
        i = state.choices[k] = _scan(state, n, k)
        goals[k], budget, waiting = -1, budget - 1 - i // LANES, waiting - 1
        if waiting < 0:
            budget -= 2 * count
            count, served = _sweep(state, count, i, k - i)
            pause = 0 if served * (1 + i // LANES) >= count else min(2 * pause + 1, n)
            waiting = min(pause, count // (1 + i // LANES))
