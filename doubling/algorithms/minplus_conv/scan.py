"""Min-plus convolution, from the lightest sums on."""

import math
from typing import NamedTuple

import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.jit import inline, kernel
from doubling.algebra.outputs import STEP, Outputs, Walk, close, is_hopeless, try_pair
from doubling.algebra.vectors import (
    LANES,
    Lanes,
    bits,
    get,
    load,
    lowest_bit,
    put,
    splat,
    store,
)
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.scans import (
    by_pairs,
    by_walks,
    has_few_values,
    least_slots,
    lightest_first,
    scan_algorithm,
)
from doubling.arrays import Array
from doubling.problems import MinPlusConvolution

_WORDS = 8 * LANES
_BLOCK = 32 * _WORDS
"""So many outputs stay in registers while the entries of one value pass by."""


class _Side(NamedTuple):
    """An operand by value. Row p of ``sets`` has a bit for each place with the value p.

    ``places`` lists them too: from ``starts[32p + r]`` on, those that are r modulo 32, ascending.
    A row of ``sets`` begins with a block and a word of zeros, which stand for negative places.
    """

    places: Array
    starts: Array
    sets: Array


class _Open(NamedTuple):
    """A bit for each output that no earlier pair reaches, and how many each block has."""

    pending: Array
    counts: Array
    scratch: Array
    spare: Array


def _guess(problem: MinPlusConvolution) -> int:
    n = problem.n
    return 100 * n + (n * n // 2000 if has_few_values(problem) else 30 * n * math.isqrt(n))


@scan_algorithm("minplus-conv", "n^2", _guess, MinPlusConvolution)
def scan(problem: MinPlusConvolution, context: Context) -> Answer:
    """For a pair of values, OR one's bit set, shifted by each place of the other.

    If both values are rare, their pairs of places are listed instead. A self-convolution tries each
    unordered pair once.
    """
    n, (a, b) = problem.n, problem.halves(problem.slots)
    b = np.concatenate([b[:n], np.full(max(0, n - len(b)), -1)]) if len(b) != n else b
    if not has_few_values(problem):
        order, least = lightest_first(a), int(least_slots(b[:, None])[0])
        return by_walks(problem, context, lambda walk: _walk(walk, a, b, order, least))

    def search(pairs: Array, outputs: Outputs) -> None:
        symmetric, blocks = problem.is_self, -(-n // _BLOCK)
        left = _side(a, len(problem.values), blocks)
        right = left if symmetric else _side(b, len(problem.values), blocks)
        pending = np.packbits(np.arange(blocks * _BLOCK) < n, bitorder="little").view(np.uint32)
        counts = np.diff(np.minimum(np.arange(blocks + 1) * _BLOCK, n))
        state = _Open(pending, counts, *np.empty((2, _WORDS + 1), np.uint32))
        for first in range(0, len(pairs), 16):
            if counts.any() and outputs.budget[0] >= 0:
                _search(
                    left,
                    right,
                    pairs,
                    first,
                    min(first + 16, len(pairs)),
                    symmetric,
                    state,
                    outputs,
                )

    return by_pairs(problem, context, search)


def _side(slots: Array, count: int, blocks: int) -> _Side:
    sets = np.zeros((count, (blocks + 1) * _WORDS + 1), np.uint32)
    side = _Side(np.empty(len(slots), np.int32), np.zeros(32 * count + 2, np.int64), sets)
    _sort(slots, side)
    return side


@kernel
def _sort(slots: Array, side: _Side) -> None:
    """A counting sort. While it fills a bucket, the start of the next is its cursor."""
    places, starts, sets = side
    for i in range(len(slots)):
        if slots[i] >= 0:
            starts[32 * slots[i] + (i & 31) + 2] += 1
            sets[slots[i], _WORDS + 1 + (i >> 5)] |= 1 << (i & 31)
    for bucket in range(2, len(starts)):
        starts[bucket] += starts[bucket - 1]
    for i in range(len(slots)):
        if slots[i] >= 0:
            cursor = 32 * slots[i] + (i & 31) + 1
            places[starts[cursor]] = i
            starts[cursor] += 1


@inline
def _gather(
    places: Array, start: int, stop: int, sets: Array, q: int, word: int, into: Array
) -> None:
    """OR a block of q's bit set, and the word before it, moved by each place's whole words."""
    v0 = v1 = v2 = v3 = v4 = v5 = v6 = v7 = splat(sets, 0)
    carry = 0
    for member in range(start, stop):
        at = _WORDS + 1 + word - (get(places, 0, member) >> 5)
        carry |= get(sets, q, at - 1)
        v0, v1 = v0 | load(sets, q, at), v1 | load(sets, q, at + LANES)
        v2, v3 = v2 | load(sets, q, at + 2 * LANES), v3 | load(sets, q, at + 3 * LANES)
        v4, v5 = v4 | load(sets, q, at + 4 * LANES), v5 | load(sets, q, at + 5 * LANES)
        v6, v7 = v6 | load(sets, q, at + 6 * LANES), v7 | load(sets, q, at + 7 * LANES)
    into[0] = carry
    for part, lanes in enumerate((v0, v1, v2, v3, v4, v5, v6, v7)):
        store(into, 0, 1 + part * LANES, lanes)


@inline
def _moved(words: Array, row: int, at: int, shift: int) -> Lanes:
    """Sixteen words of a bit set, moved up by 0 to 31 bits."""
    return load(words, row, at) * (1 << shift) | load(words, row, at - 1) >> 1 >> (31 - shift)


@inline
def _shifted(
    mover: _Side,
    p: int,
    fixed: _Side,
    q: int,
    half: bool,
    state: _Open,
    outputs: Outputs,
    pair: int,
    flipped: bool,
) -> None:
    """Close what the places of p reach with the bit set of q; with ``half``, up to the middle only.

    Places that are alike modulo 32 share their shift, so they are ORed first and shifted once.
    Only where that hits an open output are they tried one by one.
    """
    (places, starts, _), (pending, counts, scratch, _), zero = mover, state, splat(state.pending, 0)
    for shift in range(32):
        start = stop = starts[32 * p + shift]
        for block in range(len(counts)):
            while stop < starts[32 * p + shift + 1] and places[stop] << half < (block + 1) * _BLOCK:
                stop += 1
            if counts[block] == 0 or start == stop:
                continue
            _gather(places, start, stop, fixed.sets, q, block * _WORDS, scratch)
            for part in range(0, _WORDS, LANES):
                word, member = block * _WORDS + part, start
                wanted = _moved(scratch, 0, 1 + part, shift) & load(pending, 0, word)
                while bits(zero < wanted):
                    i = get(places, 0, member)
                    hits = _moved(fixed.sets, q, _WORDS + 1 + word - (i >> 5), shift) & wanted
                    wanted, lanes, member = wanted ^ hits, bits(zero < hits), member + 1
                    if lanes:
                        counts[block] -= _record(
                            hits, lanes, word, i, pair, flipped, state, outputs
                        )


@inline
def _record(
    hits: Lanes,
    lanes: int,
    word: int,
    i: int,
    pair: int,
    flipped: bool,
    state: _Open,
    outputs: Outputs,
) -> int:
    """Close the outputs that place i has hit, and count them. ``flipped``: i is a right place."""
    store(state.pending, 0, word, load(state.pending, 0, word) ^ hits)
    store(state.spare, 0, 0, hits)
    count = 0
    while lanes:
        lane = lowest_bit(lanes)
        lanes &= lanes - 1
        rest = np.int64(get(state.spare, 0, lane))
        while rest:
            k = 32 * (word + lane) + lowest_bit(rest)
            rest &= rest - 1
            put(outputs.found, 0, k, pair)
            put(outputs.choices, 0, k, k - i if flipped else i)
            count += 1
    return count


@inline
def _listed(
    left: _Side, p: int, right: _Side, q: int, state: _Open, outputs: Outputs, pair: int
) -> None:
    """Close what each place of p reaches with each place of q."""
    for i in left.places[left.starts[32 * p] : left.starts[32 * p + 32]]:
        for j in right.places[right.starts[32 * q] : right.starts[32 * q + 32]]:
            k = np.int64(i) + j
            if k < len(outputs.found) and state.pending[k >> 5] >> (k & 31) & 1:
                state.pending[k >> 5] ^= 1 << (k & 31)
                state.counts[k // _BLOCK] -= close(outputs, k, 1, pair, i)


@kernel
def _search(
    left: _Side,
    right: _Side,
    pairs: Array,
    first: int,
    stop: int,
    symmetric: bool,
    state: _Open,
    outputs: Outputs,
) -> None:
    """Try some pairs in turn, each in the cheapest way: the rarer value's places do the moving."""
    for pair in range(first, stop):
        p, q, blocks = pairs[pair, 0], pairs[pair, 1], 0
        ours = left.starts[32 * p + 32] - left.starts[32 * p]
        theirs = right.starts[32 * q + 32] - right.starts[32 * q]
        for count in state.counts:
            blocks += count > 0
        if (symmetric and p > q) or not blocks:
            continue
        if uses_up(outputs.budget, 5 * min(ours, theirs) * min(max(ours, theirs), 4 * blocks)):
            return
        if max(ours, theirs) <= 16 * blocks:
            _listed(left, p, right, q, state, outputs, pair)
        else:
            flipped = theirs < ours
            mover, fixed, p, q = (right, left, q, p) if flipped else (left, right, p, q)
            _shifted(mover, p, fixed, q, symmetric and p == q, state, outputs, pair, flipped)


@kernel
def _walk(walk: Walk, a: Array, b: Array, order: Array, least: int) -> None:
    """An output that has not been settled in as many steps as it has pairs tries those instead."""
    values, sums, choices, budget = walk
    for k in range(len(a)):
        for place in range(k + 1):
            i = get(order, 0, place)
            if is_hopeless(sums, k, values, get(a, 0, i), least):
                break
            if i <= k:
                try_pair(sums, choices, k, values, get(a, 0, i), get(b, 0, k - i), i)
        else:
            for i in range(k + 1):
                try_pair(sums, choices, k, values, get(a, 0, i), get(b, 0, k - i), i)
            place *= 2
        if uses_up(budget, STEP * place):
            return
