"""What the problems on graphs share."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, ClassVar, Self, TypeAlias

import networkx as nx
import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, InvalidWitness, shown
from doubling.exact import Number
from doubling.problems.base import ABSENT, Problem, Witness
from doubling.problems.edges import Columns, numbers_of, ranked
from doubling.problems.edges import EdgeList as EdgeList

Graph: TypeAlias = "nx.Graph[Any] | EdgeList"


class GraphProblem(Problem):
    """The base class of problems on a graph with weighted edges.

    ``labels`` lists the names of the vertices, and a vertex's number is its place in that list.
    Edge ``i`` joins the two vertices in ``ends[i]``. Edges are sorted by their ends, and loops are
    dropped.

    Of parallel edges, only the best is kept. A subclass can set ``adds_parallel_edges`` to add
    their weights up, or ``keeps_parallel_edges`` to keep them all, the lightest first.
    """

    witness = Witness("vertices", "vertices")
    format = "edges"
    allows_directed: ClassVar[bool] = False
    adds_parallel_edges: ClassVar[bool] = False
    keeps_parallel_edges: ClassVar[bool] = False
    has_parallel_edges = False

    def __init__(self, graph: Graph, **parameters: Any) -> None:
        self._set_parameters(parameters)
        source = EdgeList.of(graph)
        if source.directed and not self.allows_directed:
            raise InputError(f"{self.name} is defined on undirected graphs; this one is directed")
        self.labels = source.vertices
        self.directed = source.directed
        self.n = len(self.labels)
        self.index = numbers_of(self.labels)
        self._set_edges(source.columns())
        for name in (parameter.name for parameter in self.parameters if parameter.kind is list):
            setattr(self, name, self._in_order(name, getattr(self, name)))
        self.validate()

    def _in_order(self, name: str, vertices: list[Any]) -> tuple[Hashable, ...]:
        for vertex in vertices:
            if not self._is_vertex(vertex):
                raise InputError(f"{name.removesuffix('s')} {shown(vertex)} is not a vertex")
        return tuple(self.named(sorted({self.index[vertex] for vertex in vertices})))

    def _set_edges(self, edges: Columns) -> None:
        self._check_signs(edges)
        edges = edges[~edges.loops]
        keys = edges.keys(self.n, self.directed)
        order = np.lexsort((edges.slots, keys) if self.keeps_parallel_edges else (keys,))
        keys, slots, values = keys[order], edges.slots[order], edges.values
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        self.has_parallel_edges = self.keeps_parallel_edges and len(starts) < len(keys)
        if self.has_parallel_edges:
            starts = np.arange(len(keys))
        elif len(starts) < len(keys) and self.adds_parallel_edges:
            values, slots = ranked(np.add.reduceat(values.astype(object)[slots], starts))
        elif len(starts) < len(keys):
            slots = (np.minimum if self.sense == "min" else np.maximum).reduceat(slots, starts)
        self.ends = np.stack(np.divmod(keys[starts], self.n), axis=1)
        used = np.bincount(slots, minlength=len(values)) > 0
        distinct = values[used].tolist()
        common = math.gcd(edges.scale, *distinct)
        self.slots, self.scale = (used.cumsum() - 1)[slots], edges.scale // common
        self.values = tuple(distinct if common == 1 else (value // common for value in distinct))

    def _check_signs(self, edges: Columns) -> None:
        if type(self).check_negative is GraphProblem.check_negative:
            return
        for item in np.flatnonzero(edges.slots < np.searchsorted(edges.values, 0)).tolist():
            try:
                self.check_negative(*self.named(edges.ends[item]))
            except InputError as error:
                error.item = item
                raise

    def check_negative(self, tail: Hashable, head: Hashable) -> None:
        """Raise `InputError` if this edge may not have a negative weight."""

    def validate(self) -> None:
        self._check_signs(Columns(self.ends, self.slots, self.value_array, self.scale))

    def structure(self) -> tuple[Any, ...]:
        return self.labels, self.directed, self.ends.tobytes(), *super().structure()

    @property
    def is_complete(self) -> bool:
        arcs = len(self.ends) * (1 if self.directed else 2)
        return arcs == self.n * (self.n - 1) and not self.has_parallel_edges

    @property
    def is_directed(self) -> bool:
        return self.directed

    @property
    def is_bipartite(self) -> bool:
        """Whether the graph is undirected, and has no odd cycle."""
        if self.directed or 4 * len(self.ends) > self.n**2:
            return False
        from scipy.sparse import csgraph, csr_array

        # Each edge changes between two copies of the vertices. Only an odd cycle joins the copies.
        tails, heads = np.concatenate([self.ends, self.ends[:, ::-1]]).T.astype(np.int32)
        cover = csr_array((np.ones(len(tails)), (tails, heads + self.n)), (2 * self.n, 2 * self.n))
        parts = csgraph.connected_components(cover, directed=False)[1]
        return bool((parts[: self.n] != parts[self.n :]).all())

    def edges(self) -> list[tuple[Hashable, Hashable, Number]]:
        """The edges ``(u, v, weight)``, with the user's names and units."""
        pairs = zip(self.ends.tolist(), self.in_units(self.weights), strict=True)
        return [(self.labels[u], self.labels[v], weight) for (u, v), weight in pairs]

    @property
    def graph(self) -> "nx.Graph[Any]":
        """The instance as a new networkx graph; a multigraph if it has parallel edges."""
        graph: nx.Graph[Any] = nx.DiGraph() if self.directed else nx.Graph()
        if self.has_parallel_edges:
            graph = nx.MultiGraph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from((u, v, {"weight": weight}) for u, v, weight in self.edges())
        return graph

    def matrix(self, per_edge: Array, missing: Any = ABSENT) -> Array:
        """Lay out one entry for each edge as an n × n matrix."""
        matrix = np.full((self.n, self.n), missing, dtype=per_edge.dtype)
        matrix[self.ends[:, 0], self.ends[:, 1]] = per_edge
        if not self.directed:
            matrix[self.ends[:, 1], self.ends[:, 0]] = per_edge
        return matrix

    def named(self, vertices: Iterable[int]) -> list[Hashable]:
        """The user's names of numbered vertices."""
        return [self.labels[v] for v in vertices]

    def _is_vertex(self, label: Any) -> bool:
        try:
            return label in self.index
        except TypeError:
            return False

    def numbered(self, witness: Any) -> list[int]:
        """The numbers of a witness's vertices, which must all differ."""
        if not isinstance(witness, Iterable):
            raise InvalidWitness(f"expected a list of vertices, not {shown(witness)}")
        seen: dict[int, None] = {}
        for label in witness:
            if not self._is_vertex(label):
                raise InvalidWitness(f"{shown(label)} is not a vertex")
            if self.index[label] in seen:
                raise InvalidWitness(f"vertex {label!r} occurs twice")
            seen[self.index[label]] = None
        return list(seen)

    def numbered_edges(self, witness: Any) -> list[list[int]]:
        """The numbers of both ends of each edge of a witness."""
        if not isinstance(witness, Iterable):
            raise InvalidWitness(f"expected a list of edges, not {shown(witness)}")
        edges = [self.numbered(edge) for edge in witness]
        for edge in edges:
            if len(edge) != 2:
                raise InvalidWitness(f"{self.named(edge)!r} is not a pair of vertices")
        return edges

    def weights_of(self, pairs: Sequence[Sequence[int]] | Array) -> list[int]:
        """The weights of a witness's edges, which must all exist."""
        wanted = np.array(pairs, dtype=np.int64).reshape(-1, 2)
        if not self.directed:
            wanted.sort(axis=1)
        keys = np.append(self.ends @ [self.n, 1], self.n**2)
        found = np.searchsorted(keys, wanted @ [self.n, 1])
        missing = wanted[keys[found] != wanted @ [self.n, 1]]
        if len(missing):
            u, v = self.named(missing[0])
            raise InvalidWitness(f"there is no edge from {u!r} to {v!r}")
        return [self.values[slot] for slot in self.slots[found].tolist()]

    @classmethod
    def examples(cls) -> list[Self]:
        try:
            return [cls(example_graph())]
        except InputError:  # A parameter is needed, or another kind of graph.
            return []


def example_graph() -> EdgeList:
    """A complete graph on four vertices with three distinct weights."""
    return EdgeList(range(4), [(u, v, 1 + (u + v) % 3) for v in range(4) for u in range(v)])


def tied_graph() -> EdgeList:
    """Nine vertices, with so many equally good solutions that no rounding tells them apart."""
    return EdgeList(range(9), [(u, v, 2 if u + v < 15 else 1) for v in range(9) for u in range(v)])
