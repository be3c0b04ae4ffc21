"""Counting cuts by their weight, with a list of counts for each state of a frontier.

The distinct partial sums are numbered once a step, so no state needs to store or compare them. A
count is a few words of `_BITS` bits. Their spare bits hold the carries of `_PERIOD` steps.
"""

from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import add_four, get, lowest_bit, put
from doubling.algebra.words import Words, add, copy, less
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.maxcut.frontiers import Moves, Order, Step, state_of, steps
from doubling.arrays import Array
from doubling.problems import MaxCut

_BITS, _PERIOD = 56, 7
_MASK = (1 << _BITS) - 1


class _Table(NamedTuple):
    """For each state, ``sums`` counts of ``limbs`` words each, and then a count of 0."""

    words: Array
    sums: int
    limbs: int


class _Links(NamedTuple):
    """Cutting the subset c of a step's edges leads to sum i from ``origins[gain[c], i]``.

    An origin is the place of a count among the words of an old state.
    """

    gain: Array
    origins: Array


class _Trace(NamedTuple):
    """What a witness needs of a step: a bit for each count of the old table, set unless it is 0."""

    step: Step
    links: _Links
    limbs: int
    present: Array


def count_cuts(problem: MaxCut, order: Order, context: Context) -> Polynomial:
    """The number of cuts of each weight."""
    words = Words(sum(map(abs, problem.weights)))
    old, spare = _Table(np.array([1, 0, 0, 0, 0], np.uint64), 1, 1), np.empty(0, np.uint64)
    sums, live = words.zeros(1), np.arange(1)
    traces: list[_Trace] = []
    kept = done = 0
    states, pruned_at, all_states = 1, 1, order.states
    for number, step in enumerate(steps(problem, order), 1):
        moves, what = step.moves(), f"{len(live):,} sums on a frontier of {len(step.after)}"
        taken = kept + old.words.nbytes + 2 * sums.nbytes
        context.reserve(taken + spare.nbytes + (100 + 4 * words.itemsize) * moves.all_cut, what)
        gains, gain = np.unique(np.array(step.gains(), object), return_inverse=True)
        taken += len(gains) * len(live) * (16 + 2 * words.itemsize)
        context.reserve(taken + spare.nbytes, what)
        sums, places = _next_sums(words, sums, gains)
        length = sums.shape[-1]
        limbs = 1 + max(0, number - number % _PERIOD - 1) // _BITS
        size = moves.states * (length + 1) * limbs + 3
        if context.witness:
            kept += states * (old.sums // 8 + 1) + 8 * len(gains) * length
            taken += states * (old.sums // 8 + 1)
        room = len(spare) if size <= len(spare) else size + size // 2
        context.reserve(taken + 8 * (room + len(gains) * length), what)
        if room > len(spare):
            del spare
            spare = np.empty(room, np.uint64)
        links = _Links(gain, np.full((len(gains), length), old.sums * old.limbs))
        np.put_along_axis(links.origins, places, live * old.limbs, axis=1)
        if context.witness:
            traces.append(_Trace(step, links, old.limbs, _presence(old, states)))
        # Carrying also tells which sums no state reaches, so it is done sooner if they are many.
        carries = number % _PERIOD == 0 or length > 2 * pruned_at or number == problem.n
        new, reached = _Table(spare, length, limbs), np.zeros(length if carries else 0, np.uint64)
        _advance(old, new, moves, links, reached)
        old, spare, states, live = new, old.words, moves.states, np.arange(length)
        del new
        if carries:
            live = np.flatnonzero(reached)
            sums, pruned_at = sums.take(live, axis=-1), len(live)
        done += states
        context.progress(done / all_states)
    context.reserve_terms(problem, len(live), kept + old.words.nbytes + spare.nbytes)
    digits = old.words[: old.sums * old.limbs].reshape(old.sums, old.limbs)[live].astype(object)
    # Each cut has been counted twice, once with its sides swapped.
    counts = sum(digits[:, limb] << _BITS * limb for limb in range(old.limbs)) // 2
    values = words.unpack(sums)

    def side(value: int) -> list[object]:
        return [*problem.named(_walk_back(traces, int(live[(values == value).argmax()])))]

    details = {"width": max(order.widths)}
    return Polynomial(values, counts, side if context.witness else None, details=details)


def _next_sums(words: Words, sums: Array, gains: Array) -> tuple[Array, Array]:
    """The distinct values of a sum plus a gain, ascending, and the place of each among them."""
    places = np.empty((len(gains), sums.shape[-1]), np.int64)
    merged, heads = words.empty(places.size), words.empty(len(gains))
    length = _merge(sums, words.pack(gains), heads, np.zeros(len(gains), np.int64), merged, places)
    return merged[..., :length].copy(), places


@kernel
def _merge(
    sums: Array, gains: Array, heads: Array, taken: Array, merged: Array, places: Array
) -> int:
    """Merge one shifted copy of the sums for each gain, and return the length of the result.

    ``heads[g]`` is the next value of copy g, of which ``taken[g]`` are merged. The gains ascend, so
    the copies run out in order.
    """
    copies, each = places.shape
    for g in range(copies):
        add(heads, g, sums, 0, gains, g)
    length = first = 0
    while first < copies:
        least = first
        for g in range(first + 1, copies):
            if less(heads, g, heads, least):
                least = g
        copy(merged, length, heads, least)
        for g in range(least, copies):
            if not less(merged, length, heads, g):
                put(places, g, taken[g], length)
                taken[g] += 1
                if taken[g] < each:
                    add(heads, g, sums, taken[g], gains, g)
                else:
                    first += 1
        length += 1
    return length


@kernel
def _advance(old: _Table, new: _Table, moves: Moves, links: _Links, reached: Array) -> None:
    """Add up the counts for the vertex's two sides. If there is a ``reached``, carry too.

    Four words are added at a time. Those beyond a count are overwritten by the next one.
    """
    source = cut = 0
    stride, limbs, origins = (old.sums + 1) * old.limbs, new.limbs, links.origins
    for state in range(moves.states):
        start = state * (new.sums + 1) * limbs
        left, right = source * stride, (source ^ moves.flip) * stride
        a, b = get(links.gain, 0, cut), get(links.gain, 0, cut ^ moves.all_cut)
        if limbs <= 4:
            for i in range(new.sums):
                at = start + i * limbs
                add_four(new.words, at, old.words, left + get(origins, a, i), right + get(origins, b, i))
        else:
            for i in range(new.sums):
                at, first, second = start + i * limbs, left + get(origins, a, i), right + get(origins, b, i)
                for limb in range(0, old.limbs, 4):
                    add_four(new.words, at + limb, old.words, first + limb, second + limb)
        for limb in range(limbs):
            put(new.words, 0, start + new.sums * limbs + limb, 0)
        if len(reached):
            _carry(new, start, old.limbs, reached)
        source ^= get(moves.sources, 0, lowest_bit(state + 1))
        cut ^= get(moves.cuts, 0, lowest_bit(state + 1))


@inline
def _carry(table: _Table, start: int, valid: int, reached: Array) -> None:
    """Carry within the counts of a state, which have ``valid`` words so far.

    ``reached[i]`` stays 0 only if the count of sum i is.
    """
    for i in range(table.sums):
        at, seen = start + i * table.limbs, get(reached, 0, i)
        value = get(table.words, 0, at)
        for limb in range(1, table.limbs):
            put(table.words, 0, at + limb - 1, value & np.uint64(_MASK))
            seen |= value
            value >>= np.uint64(_BITS)
            if limb < valid:
                value += get(table.words, 0, at + limb)
        put(table.words, 0, at + table.limbs - 1, value)
        put(reached, 0, i, seen | value)


def _presence(table: _Table, states: int) -> Array:
    present = np.zeros((states, table.sums // 8 + 1), np.uint8)
    _mark(table, present)
    return present


@kernel
def _mark(table: _Table, present: Array) -> None:
    """Set the bit of each count that is not 0."""
    for state in range(len(present)):
        for i in range(table.sums):
            at = (state * (table.sums + 1) + i) * table.limbs
            for limb in range(table.limbs):
                if get(table.words, 0, at + limb):
                    put(present, state, i >> 3, get(present, state, i >> 3) | 1 << (i & 7))
                    break


def _walk_back(traces: list[_Trace], place: int) -> list[int]:
    """One side of a cut that is counted at this place of the last table."""
    sides = [0] * len(traces)
    for step, links, limbs, present in reversed(traces):
        for side in (0, 1):
            sides[step.vertex] = side
            cut = sum((sides[v] ^ side) << i for i, v in enumerate(step.edges))
            origin = int(links.origins[links.gain[cut], place]) // limbs
            if present[state_of(step.before, sides), origin >> 3] >> (origin & 7) & 1:
                break
        place = origin
    return [v for v, side in enumerate(sides) if side]
