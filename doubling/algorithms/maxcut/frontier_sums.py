"""The distinct partial sums of a step, numbered once for all states of the frontier."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import LANES, get, put
from doubling.algebra.words import Words, add, copy, less
from doubling.algorithms.maxcut.frontiers import Step
from doubling.arrays import Array

NO_SUM = -1


class Links(NamedTuple):
    """Cutting the subset c of a step's edges leads to sum i from sum ``origins[gain[c], i]``.

    The gains ascend, so the other edges have the gain that is as far from the other end.
    """

    gain: Array
    origins: Array


def next_sums(
    words: Words, sums: Array, places: Array, step: Step, reserve: Callable[[int], int]
) -> tuple[Array, Links]:
    """The ascending sums after a step, from those before it, which are at these ``places``.

    ``reserve`` checks a number of bytes, and returns how many remain.
    """
    reserve((100 + 4 * words.itemsize) << len(step.edges))
    gains, gain = np.unique(np.array(step.gains(), object), return_inverse=True)
    copies = len(gains)
    left = reserve(copies * len(places) * (8 + 2 * words.itemsize))
    targets = np.empty((copies, len(places)), np.int64)
    too_many = left // (8 * copies) + 1
    merged, heads = words.empty(min(targets.size, too_many)), words.empty(copies)
    length = _merge(sums, words.pack(gains), heads, np.zeros(copies, np.int64), merged, targets)
    reserve(8 * copies * length + targets.size * (8 + 2 * words.itemsize))
    origins = np.full((copies, length), NO_SUM)
    for row, target in zip(origins, targets, strict=True):
        row[target] = places
    return merged[..., :length].copy(), Links(gain, origins)


@kernel
def _merge(
    sums: Array, gains: Array, heads: Array, taken: Array, merged: Array, targets: Array
) -> int:
    """Merge one shifted copy of the sums for each gain, and return the length of the result.

    ``heads[g]`` is the next value of copy g, of which ``taken[g]`` are merged. The gains ascend, so
    the copies run out in order. It stops early if ``merged`` is full.
    """
    copies, each = targets.shape
    for g in range(copies):
        add(heads, g, sums, 0, gains, g)
    length = first = 0
    while first < copies and length < merged.shape[-1]:
        least = first
        for g in range(first + 1, copies):
            if less(heads, g, heads, least):
                least = g
        copy(merged, length, heads, least)
        for g in range(least, copies):
            if not less(merged, length, heads, g):
                put(targets, g, taken[g], length)
                taken[g] += 1
                if taken[g] < each:
                    add(heads, g, sums, taken[g], gains, g)
                else:
                    first += 1
        length += 1
    return length


class Additions(NamedTuple):
    """The vector additions that make a state's new list of counts from two old lists.

    For the gain g they are the rows from ``starts[g]`` to ``starts[g + 1]``. A row has a place in
    each of the three lists. Words that it gets wrong are overwritten by the next row.
    """

    gain: Array
    starts: Array
    places: Array


def additions(links: Links, limbs: int, zeros: int, reserve: Callable[[int], int]) -> Additions:
    """For counts of ``limbs`` words. An old list has a vector of zeros at the place ``zeros``."""
    most = links.origins.size * -(-limbs // LANES)
    reserve(24 * most)
    starts = np.zeros(len(links.origins) + 1, np.int64)
    places = np.empty((most, 3), np.int64)
    _plan(links.origins, limbs, zeros, starts, places)
    return Additions(links.gain, starts, places[: starts[-1]].copy())


@kernel
def _plan(origins: Array, limbs: int, zeros: int, starts: Array, places: Array) -> None:
    """Cover each list by vectors. One serves the consecutive sums whose origins are consecutive."""
    copies, length = origins.shape
    row = 0
    for g in range(copies):
        other, i = copies - 1 - g, 0
        while i < length:
            stop = i + 1
            while stop < length and _follows(origins, g, stop) and _follows(origins, other, stop):
                stop += 1
            left, right = get(origins, g, i), get(origins, other, i)
            for word in range(0, (stop - i) * limbs, LANES):
                put(places, row, 0, i * limbs + word)
                put(places, row, 1, zeros if left == NO_SUM else left * limbs + word)
                put(places, row, 2, zeros if right == NO_SUM else right * limbs + word)
                row += 1
            i = stop
        starts[g + 1] = row


@inline
def _follows(origins: Array, g: int, i: int) -> bool:
    """Whether origin i comes right after the previous one, or neither exists."""
    previous = get(origins, g, i - 1)
    return get(origins, g, i) == previous + (previous != NO_SUM)
