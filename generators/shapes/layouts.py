"""Which weight goes where. A layout gives each item an index into the weights."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from doubling.arrays import Array
from generators.stream import Stream

_FRACTION_BITS = 24


def at_random(values: Sequence[int], items: int, stream: Stream) -> Array:
    """Each weight once, and then independent uniform draws, all shuffled."""
    extra = stream.integers(max(1, len(values)), items - len(values))
    chosen: Array = np.concatenate([np.arange(len(values)), extra])[stream.permutation(items)]
    return chosen


def small_ones_rare(values: Sequence[int], items: int, stream: Stream) -> Array:
    """The least weight once, and the larger ones geometrically more often, all shuffled.

    Of k weights, the r-th least and those below it take about ``items ** (r / (k - 1))`` places.
    """
    places = np.arange(items)
    logs = _log2(places + 1)
    ranks = np.minimum(places, -(-logs * (len(values) - 1) // max(1, logs[-1])))
    chosen: Array = _ascending(values)[ranks[stream.permutation(items)]]
    return chosen


def by_phase(values: Sequence[int], phases: Array) -> Array:
    """The later an item's phase, the heavier its weight; the heaviest gets a double share.

    A phase is a place on a circle. If those of two entries add up to that of their output, then
    an output with a late phase has no light pair, however many light entries there are.
    """
    count, items = len(values), len(phases)
    places = np.argsort(np.argsort(phases, kind="stable"), kind="stable")
    chosen: Array = _ascending(values)[np.minimum(places * (count + 1) // items, count - 1)]
    return chosen


def favouring(values: Sequence[int], favoured: Array, least: bool, stream: Stream) -> Array:
    """Give just the favoured items the least weight, or else the greatest; the rest are random.

    If there are too few other items for the other weights, the favoured ones share the best few.
    """
    others = int((~favoured).sum())
    if len(values) < 2 or others in (0, len(favoured)):
        return at_random(values, len(favoured), stream)
    order, best = _ascending(values)[:: 1 if least else -1], max(1, len(values) - others)
    chosen = np.empty(len(favoured), np.int64)
    for name, items, own in (
        ("favoured", favoured, order[:best]),
        ("rest", ~favoured, order[best:]),
    ):
        chosen[items] = own[at_random(own.tolist(), int(items.sum()), stream.child(name))]
    return chosen


def by_zones(values: Sequence[int], ends: Array, stream: Stream) -> Array:
    """For a graph on random points in four zones: the longer an edge, the heavier its weight.

    The weights are cut at their widest gap, and the edges between zones get those above it. Not
    every weight need be used.
    """
    order, cities = _ascending(values), int(ends.max(initial=0)) + 1
    points = stream.child("points").integers(100, 2 * cities).reshape(-1, 2)
    zones = stream.child("zones").integers(4, cities)
    squares = ((points[ends[:, 0]] - points[ends[:, 1]]) ** 2).sum(axis=1).tolist()
    distances = np.array([*map(math.isqrt, squares)], np.int64)
    gaps = [high - low for low, high in pairwise(sorted(values))]
    light = 1 + gaps.index(max(gaps)) if gaps else 0
    near, far = (distances * count // 142 for count in (light, len(values) - light))
    chosen: Array = order[np.where(zones[ends[:, 0]] == zones[ends[:, 1]], near, light + far)]
    return chosen


def by_parity(values: Sequence[int], ends: Array, stream: Stream) -> Array:
    """An edge between an odd and an even vertex draws from the lighter half of the weights."""
    half, alike = max(1, len(values) // 2), ends.sum(axis=1) % 2 == 0
    chosen: Array = _ascending(values)[stream.integers(half, len(ends)) - half * alike]
    return chosen


def _ascending(values: Sequence[int]) -> Array:
    return np.argsort(ranked(values)[1], kind="stable")


def ranked(values: Sequence[int]) -> tuple[tuple[int, ...], Array]:
    """The distinct weights in ascending order, and the place of each of ``values`` among them."""
    low, exact = min(values), np.array(values, dtype=object)
    # Sort in machine words by the leading bits, and only if those tie by the weights themselves.
    shift = max(0, (max(values) - low).bit_length() - 64)
    leading = (exact - low >> shift).astype(np.uint64)
    _, first, ranks = np.unique(leading, return_index=True, return_inverse=True)
    if shift and len(first) < len(values):
        _, first, ranks = np.unique(exact, return_index=True, return_inverse=True)
    return tuple(exact[first].tolist()), ranks.astype(np.int64)


def _log2(numbers: Array) -> Array:
    """A fixed-point logarithm, linear between powers of two: the same on every machine."""
    whole = np.frexp(numbers)[1].astype(np.int64) - 1
    logs: Array = ((whole - 1) << _FRACTION_BITS) + (numbers << _FRACTION_BITS >> whole)
    return logs
