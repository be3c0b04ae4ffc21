"""The order in which a Pfaffian's edges are eliminated: a nested dissection, found bottom up.

Faces are joined into ever larger regions. Each region has a skew-symmetric matrix on the darts of
its boundary. A step joins two regions, and eliminates the edges that then lie inside.
"""

import heapq
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from doubling.algorithms.maxcut._faces import LONGEST_FACE, Drawing
from doubling.arrays import Array


class Plan(NamedTuple):
    """The steps, and the room that they take for each point.

    A row of ``steps`` has: the start and the end of its rows in ``darts``; how many of those are
    eliminated; whether the first edge joins two regions; and the place of the resulting matrix.
    A row of ``darts`` has: the place of its region's matrix; its index there; its edge; and which
    of the two regions it is from. The eliminated darts come first, in pairs.

    The matrices take ``entries`` places, and all faces share the one at place 0. A step takes up
    to ``panel`` more.
    """

    steps: Array
    darts: Array
    entries: int
    panel: int
    products: int


class _Region(NamedTuple):
    boundary: list[int]
    parts: tuple[int, ...] = ()
    inner: tuple[int, ...] = ()


def triangle(size: int) -> int:
    """The number of entries below the diagonal."""
    return size * (size - 1) // 2


def make_plan(drawing: Drawing) -> Plan:
    """The edges of the drawing's cycles are left to the last step, which is repeated."""
    regions = _regions(drawing)
    steps, darts = [], list[int]()
    places, free = [0] * len(regions), defaultdict[int, list[int]](list)
    entries, panel, products = triangle(LONGEST_FACE), 0, 0
    for at in _parts_first(regions):
        boundary, parts, inner = regions[at]
        sources = {
            dart: (places[part], index, dart >> 1, side)
            for side, part in enumerate(parts)
            for index, dart in enumerate(regions[part].boundary)
        }
        start, size, pivots = len(darts) // 4, len(sources), 2 * len(inner)
        for edge in inner:
            darts += sources[2 * edge] + sources[2 * edge + 1]
        for dart in boundary:
            darts += sources[dart]
        if free[len(boundary)]:
            places[at] = free[len(boundary)].pop()
        else:
            places[at], entries = entries, entries + triangle(len(boundary))
        for part in parts:
            if regions[part].parts:
                free[len(regions[part].boundary)].append(places[part])
        steps.append((start, start + size, pivots, len(parts) - 1, places[at]))
        panel = max(panel, size * (pivots + 1))
        repeats = 1 if boundary else 1 << len(drawing.cycles)
        products += repeats * ((size**3 - len(boundary) ** 3) // 6 + 2 * size**2)
    tables = (np.array(steps, np.int64).reshape(-1, 5), np.array(darts, np.int64).reshape(-1, 4))
    return Plan(*tables, entries, panel, products)


def _regions(drawing: Drawing) -> list[_Region]:
    """Work is cubic in a boundary's length, so each join adds least to the sum of these cubes."""
    regions = [_Region(face) for face in drawing.faces]
    late = {edge for cycle in drawing.cycles for edge in cycle}
    owner = {dart: at for at, face in enumerate(drawing.faces) for dart in face}
    bridges = defaultdict[int, list[int]](list)
    for dart, at in owner.items():
        if dart & 1 and owner[dart ^ 1] == at:
            bridges[at].append(dart)
    heap, joined = list[tuple[int, int, int]](), set[int]()

    def offer(at: int) -> None:
        boundary = regions[at].boundary
        beyond = [owner[dart ^ 1] for dart in boundary if dart >> 1 not in late]
        for other in set(beyond):
            if other < at:
                own, theirs = len(boundary), len(regions[other].boundary)
                growth = (own + theirs - 2 * beyond.count(other)) ** 3 - own**3 - theirs**3
                heapq.heappush(heap, (growth, -at, other))

    for at in range(len(regions)):
        offer(at)
    while heap:
        _, newest, first = heapq.heappop(heap)
        if first in joined or (second := -newest) in joined:
            continue
        joined |= {first, second}
        left, right = regions[first].boundary, regions[second].boundary
        inner = [d >> 1 for d in left if owner[d ^ 1] == second and d >> 1 not in late]
        # A bridge has one face on both sides. It goes with the first step that the face is in.
        inner += [d >> 1 for at in (first, second) for d in bridges.pop(at, ())]
        boundary = [dart for dart in left + right if dart >> 1 not in inner]
        owner.update(dict.fromkeys(boundary, len(regions)))
        regions.append(_Region(boundary, (first, second), tuple(inner)))
        offer(len(regions) - 1)
    return regions + [
        _Region([], (at,), tuple(dart >> 1 for dart in region.boundary if dart & 1))
        for at, region in enumerate(regions)
        if at not in joined and region.boundary
    ]


def _parts_first(regions: list[_Region]) -> list[int]:
    """The joined regions depth first, so that few matrices are kept at a time."""
    order, stack = [], [at for at, region in enumerate(regions) if not region.boundary]
    while stack:
        if regions[at := stack.pop()].parts:
            order.append(at)
            stack += regions[at].parts
    return order[::-1]
