"""The faces of a graph that is drawn in the plane, or on a torus, without crossings.

Edge e has the two *darts* 2e and 2e + 1, one in each direction. A face lists those around it.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import networkx as nx

LONGEST_FACE = 4

Walks = list[list[int]]
"""Closed walks, each by its vertices."""
Neighbours = list[dict[int, int]]
"""For each vertex, its neighbours and the darts that lead to them."""


class Drawing(NamedTuple):
    """A graph's faces, with the edges so oriented that all cuts have one sign in the Pfaffian.

    Dart 2e follows the orientation. Edges beyond the problem's are chords of weight 0, which split
    long faces. ``cycles`` has the edges of two cycles that cut a torus open; the plane needs none.
    ``forest`` spans the graph, as (parent, child, edge), with parents first.
    """

    faces: list[list[int]]
    edges: int
    cycles: list[list[int]]
    forest: list[tuple[int, int, int]]


def draw(n: int, ends: Sequence[int], weights: Sequence[int]) -> Drawing | None:
    """Draw the edges whose weight is not 0 in the plane, or else all edges on a torus.

    Dart d starts at the vertex ``ends[d]``.
    """
    tails, cycles = list(ends), Walks()
    around = _neighbours(n, tails, [e for e, weight in enumerate(weights) if weight])
    walks = _grid_faces(around) or _planar_faces(around)
    if walks is None:
        around = _neighbours(n, tails, range(len(weights)))
        if not (rows := _torus_rows(around)):
            return None
        walks = _squares([[*row, row[0]] for row in (*rows, rows[0])])
        cycles = [rows[0], [row[0] for row in rows]]

    def darts(walk: list[int]) -> list[int]:
        return [around[u][v] for u, v in zip(walk, walk[1:] + walk[:1], strict=True)]

    faces = [part for walk in walks for part in _split(darts(walk), tails)]
    forest = _forest(around)
    turned = _orientation(n, faces, tails, forest)
    return Drawing(
        [[dart ^ turned[dart >> 1] for dart in face] for face in faces],
        len(turned),
        [[dart >> 1 for dart in darts(cycle)] for cycle in cycles],
        forest,
    )


def _neighbours(n: int, tails: list[int], edges: Iterable[int]) -> Neighbours:
    around: Neighbours = [{} for _ in range(n)]
    for edge in edges:
        u, v = tails[2 * edge], tails[2 * edge + 1]
        around[u][v], around[v][u] = 2 * edge, 2 * edge + 1
    return around


def _planar_faces(around: Neighbours) -> Walks | None:
    graph = nx.Graph((u, v) for u, others in enumerate(around) for v in others if u < v)
    embedding: Any
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return None
    seen: set[tuple[int, int]] = set()
    return [embedding.traverse_face(*dart, seen) for dart in embedding.edges if dart not in seen]


def _squares(rows: Walks) -> Walks:
    return [
        [upper[j], upper[j + 1], lower[j + 1], lower[j]]
        for upper, lower in pairwise(rows)
        for j in range(len(upper) - 1)
    ]


def _is_lattice(around: Neighbours, rows: Walks, wraps: bool) -> bool:
    """Whether the graph is exactly the square lattice with these rows."""
    if sorted(v for row in rows for v in row) != list(range(len(around))):
        return False
    lines = [line + line[:wraps] for line in (*rows, *map(list, zip(*rows, strict=True)))]
    pairs = [pair for line in lines for pair in pairwise(line)]
    return 2 * len(pairs) == sum(map(len, around)) and all(v in around[u] for u, v in pairs)


def _grid_faces(around: Neighbours) -> Walks | None:
    """The faces of a square lattice with open borders, far sooner than by the planarity test."""
    corners = [v for v, others in enumerate(around) if len(others) == 2]
    if len(corners) != 4:
        return None
    row = [corners[0], min(around[corners[0]])]
    while len(around[row[-1]]) == 3 and len(row) < len(around):
        row.append(min(around[row[-1]].keys() - {row[-2]}, key=lambda v: len(around[v])))
    rows = _rows_from(around, row, [])
    if not _is_lattice(around, rows, wraps=False):
        return None
    left, right = ([row[side] for row in rows[1:-1]] for side in (0, -1))
    return [*_squares(rows), rows[0][::-1] + left + rows[-1] + right[::-1]]


def _rows_from(around: Neighbours, row: list[int], above: list[int]) -> Walks:
    """The rows of a lattice from one on: each vertex has one neighbour in the next row."""
    rows = [row]
    while len(rows) * len(row) < len(around):
        known = {*above, *row}
        above, row = row, [min(around[v].keys() - known, default=v) for v in row]
        rows.append(row)
    return rows


def _torus_rows(around: Neighbours) -> Walks | None:
    """Guess which neighbours of vertex 0 are up, down and ahead, and follow its row from there."""
    if any(len(others) != 4 for others in around):
        return None
    for up, down, ahead in permutations(around[0], 3):
        row, above = [0], [up]
        while ahead and len(row) < len(around):
            # Two edges at a right angle lie on exactly one 4-cycle, even if a side is 3 or 4.
            beyond = around[ahead].keys() - {row[-1]}
            up, down = (min(beyond & around[v].keys(), default=0) for v in (up, down))
            row.append(ahead)
            above.append(up)
            ahead = min(beyond - {up, down})
        rows = _rows_from(around, row, above)
        if min(len(rows), len(row)) >= 3 and _is_lattice(around, rows, wraps=True):
            return rows
    return None


def _split(face: list[int], tails: list[int]) -> list[list[int]]:
    """Cut a long face into short ones by a fan of chords, whose darts are added to ``tails``."""
    rest, parts = deque(face), []
    while len(rest) > LONGEST_FACE:
        part, chord = [rest.popleft() for _ in range(LONGEST_FACE - 1)], len(tails)
        tails += [tails[rest[0]], tails[part[0]]]
        parts.append([*part, chord])
        rest.appendleft(chord + 1)
    return [*parts, list(rest)]


def _forest(around: Neighbours) -> list[tuple[int, int, int]]:
    """A spanning forest, by breadth-first search."""
    reached, forest = [False] * len(around), []
    for root in range(len(around)):
        queue, reached[root] = [] if reached[root] else [root], True
        for parent in queue:
            for child, dart in around[parent].items():
                if not reached[child]:
                    reached[child] = True
                    forest.append((parent, child, dart >> 1))
                    queue.append(child)
    return forest


def _orientation(
    n: int, faces: list[list[int]], tails: list[int], forest: list[tuple[int, int, int]]
) -> list[int]:
    """1 for each edge to turn, so that an odd number of edges end or faces start at each vertex.

    Turning the edge to its parent mends a vertex. By Euler's formula, the root is then right too.
    """
    odd, turned = [0] * n, [0] * (len(tails) // 2)
    for face in faces:
        odd[tails[face[0]]] ^= 1
        for dart in face:
            odd[tails[dart]] ^= dart & 1
    for parent, child, edge in reversed(forest):
        if not odd[child]:
            turned[edge] = 1
            odd[parent] ^= 1
    return turned
