"""The graph families. Vertices are numbered from 0, and an undirected edge has its lesser first.

Planting or connecting never takes a graph out of its family.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import networkx as nx
import numpy as np

from doubling.errors import InputError
from generators.stream import Stream

Edge: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Request:
    """A graph that is asked for. ``tour`` and ``clique``, a size, say what it must contain."""

    n: int
    p: float
    degree: int
    directed: bool
    connected: bool
    tour: bool = False
    clique: int = 0

    def edge(self, u: int, v: int) -> Edge:
        return (u, v) if self.directed or u < v else (v, u)

    def cycle(self, order: list[int]) -> set[Edge]:
        steps = zip(order, order[1:] + order[:1], strict=True)
        return {self.edge(u, v) for u, v in steps if u != v}

    def components(self, edges: Iterable[Edge]) -> list[set[int]]:
        """The connected components; of a directed graph, the strong ones."""
        if self.directed:
            digraph: nx.DiGraph[int] = nx.empty_graph(self.n, nx.DiGraph)
            digraph.add_edges_from(edges)
            return list(nx.strongly_connected_components(digraph))
        graph: nx.Graph[int] = nx.empty_graph(self.n)
        graph.add_edges_from(edges)
        return list(nx.connected_components(graph))


def gnp(request: Request, stream: Stream) -> set[Edge]:
    """Each pair is an edge with probability p."""
    edges = _independent(request, lambda v: range(v), stream)
    order = stream.child("planted").shuffled(range(request.n))
    if request.tour:
        edges |= request.cycle(order)
    edges.update(combinations(sorted(order[: request.clique]), 2))
    return _joined(request, edges, order, 1, stream.child("links"))


def bipartite(request: Request, stream: Stream) -> set[Edge]:
    """Each pair of one of the first ⌈n/2⌉ vertices and one of the rest has probability p."""
    half = -(-request.n // 2)
    _check_two_colourable(request, "bipartite")
    edges = _independent(request, lambda v: range(half if v >= half else 0), stream)
    planted = stream.child("planted")
    order = [0] * request.n
    order[::2] = planted.shuffled(range(half))
    order[1::2] = planted.shuffled(range(half, request.n))
    if request.tour:
        edges |= request.cycle(order)
    edges |= request.cycle(order[: request.clique])
    return _joined(request, edges, order, 2, stream.child("links"))


def grid(request: Request, stream: Stream) -> set[Edge]:
    """The rectangle of n vertices that is nearest to a square. Nothing need be added to it."""
    n = request.n
    _check_two_colourable(request, "grid")
    width = n // _rows(n)
    edges = {(v - 1, v) for v in range(n) if v % width} | {(v - width, v) for v in range(width, n)}
    return edges | {(v, u) for u, v in edges} if request.directed else edges


def torus(request: Request, stream: Stream) -> set[Edge]:
    """The grid, with each row and each column closed to a cycle. It always has a tour."""
    n, rows = request.n, _rows(request.n)
    width = n // rows
    if rows < 3:
        raise InputError(f"a torus needs n to be a product of two numbers of 3 or more, not {n}")
    if request.clique > 2:
        raise InputError(f"cannot plant a clique of {request.clique} vertices in a torus")
    edges = {request.edge(v, v - v % width + (v + 1) % width) for v in range(n)}
    edges |= {request.edge(v, (v + width) % n) for v in range(n)}
    return edges | {(v, u) for u, v in edges} if request.directed else edges


def _rows(n: int) -> int:
    """The shorter side of the rectangle of n vertices that is nearest to a square."""
    return max(rows for rows in range(1, math.isqrt(n) + 1) if n % rows == 0)


def _check_two_colourable(request: Request, kind: str) -> None:
    if request.tour and request.n % 2 and request.n > 1:
        raise InputError(f"a {kind} graph with an odd number of vertices, {request.n}, has no tour")
    if request.clique > 2:
        raise InputError(f"a {kind} graph has no clique of {request.clique} vertices")


def _independent(request: Request, earlier: Callable[[int], range], stream: Stream) -> set[Edge]:
    """Toss for each vertex and each ``earlier`` one. A greater n or p only adds edges."""
    threshold = np.uint64(int(request.p * 2**53))

    def neighbours(v: int, way: str) -> list[int]:
        tosses = stream.child(f"{way} {v}").words(len(earlier(v))) >> np.uint64(11)
        found: list[int] = np.flatnonzero(tosses < threshold).tolist()
        return found

    edges = {(u, v) for v in range(request.n) for u in neighbours(v, "to")}
    if request.directed:
        edges.update((v, u) for v in range(request.n) for u in neighbours(v, "from"))
    return edges


def _joined(
    request: Request, edges: set[Edge], order: list[int], sides: int, stream: Stream
) -> set[Edge]:
    """If asked to, link each component to those before it. ``order`` takes the sides in turn."""
    if not request.connected or request.p == 1:
        return edges
    part_of = {v: i for i, part in enumerate(request.components(edges)) for v in part}
    reached = {part_of[order[0]]}
    for i, v in enumerate(order):
        if part_of[v] not in reached:
            reached.add(part_of[v])
            allowed = range(i - 1, -1, -sides)
            edges.add(request.edge(v, order[stream.choice(allowed)]))
            if request.directed:
                edges.add((order[stream.choice(allowed)], v))
    return edges
