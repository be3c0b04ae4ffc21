"""A graph as plain data."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import tee
from typing import Any

import networkx as nx
import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, shown
from doubling.exact import Number, over_one_scale, simplest
from doubling.problems.base import weight_of


@dataclass(frozen=True)
class Columns:
    """Edge ``i`` joins the positions in ``ends[i]``, and weighs ``values[slots[i]] / scale``.

    ``values`` ascend, so slots compare as weights do.
    """

    ends: Array
    slots: Array
    values: Array
    scale: int

    @classmethod
    def of(cls, ends: Array, weights: Sequence[int] | Array, scale: int = 1) -> "Columns":
        values, slots = ranked(weights)
        return cls(ends.reshape(-1, 2), slots, values, scale)

    def __len__(self) -> int:
        return len(self.slots)

    def __getitem__(self, chosen: Array) -> "Columns":
        return replace(self, ends=self.ends[chosen], slots=self.slots[chosen])

    def weight(self, edge: int) -> Number:
        return simplest(Fraction(int(self.values[self.slots[edge]]), self.scale))

    @property
    def loops(self) -> Array:
        return np.equal(self.ends[:, 0], self.ends[:, 1])

    @property
    def zeros(self) -> Array:
        return np.equal(self.values, 0)[self.slots]

    def keys(self, n: int, directed: bool) -> Array:
        """A number for each edge, which only parallel ones share, in the order of their ends."""
        u, v = self.ends.T
        keys: Array = u * n + v if directed else np.minimum(u, v) * n + np.maximum(u, v)
        return keys


def ranked(weights: Sequence[int] | Array) -> tuple[Array, Array]:
    """The distinct integers in ascending order, and the place of each weight among them."""
    try:
        return np.unique(np.asarray(weights, dtype=np.int64), return_inverse=True)
    except OverflowError:
        pass
    # Rounding keeps the order but for near ties, which leaves little to the exact sort.
    exact = np.array(weights, dtype=object)
    shift = max(0, max(exact.max(), -exact.min()).bit_length() - 62)
    order = np.argsort((exact >> shift).astype(np.int64))
    order = order[np.argsort(exact[order], kind="stable")]
    ascending = exact[order]
    new = np.append(True, ascending[1:] != ascending[:-1])
    slots = np.empty(len(order), np.int64)
    slots[order] = new.cumsum() - 1
    return ascending[new], slots


class EdgeList:
    """A graph given as plain lists. It is much cheaper to build than a networkx graph.

    ``edges`` holds triples ``(u, v, weight)`` whose ends are in ``vertices``. The file readers pass
    arrays instead, as ``Columns``.
    """

    def __init__(
        self,
        vertices: Iterable[Hashable],
        edges: Iterable[tuple[Hashable, Hashable, Any]] | Columns,
        directed: bool = False,
    ) -> None:
        self.vertices = tuple(vertices)
        self._edges = edges
        self.directed = directed

    @property
    def edges(self) -> Iterable[tuple[Hashable, Hashable, Any]]:
        """The triples ``(u, v, weight)``. They can be read again even if an iterator gave them."""
        if isinstance(edges := self._edges, Columns):
            ends = enumerate(edges.ends.tolist())
            return [(self.vertices[u], self.vertices[v], edges.weight(i)) for i, (u, v) in ends]
        if not isinstance(edges, Iterator):
            return edges
        self._edges, copy = tee(edges)
        return copy

    def columns(self) -> Columns:
        """The edges as arrays, in their order."""
        if isinstance(self._edges, Columns):
            return self._edges
        index, ends, weights = numbers_of(self.vertices), [], []
        for item, (tail, head, given) in enumerate(self.edges):
            try:
                ends.append((index[tail], index[head]))
            except (KeyError, TypeError):
                error = InputError(f"edge {(tail, head)!r} has an end that is not a vertex")
                error.item = item
                raise error from None
            weight = given if type(given) is int else weight_of(given, f"edge {(tail, head)!r}")
            weights.append(weight)
        return Columns.of(np.array(ends, dtype=np.int64), *over_one_scale(weights))

    @classmethod
    def of(cls, graph: "nx.Graph[Any] | EdgeList") -> "EdgeList":
        """Take a networkx graph. If no edge has the attribute ``weight``, each weighs 1."""
        if isinstance(graph, EdgeList):
            return graph
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        edges: list[Any] = list(graph.edges(data="weight"))
        bare = [(u, v) for u, v, weight in edges if weight is None]
        if len(bare) == len(edges):
            return cls(graph, [(u, v, 1) for u, v in bare], graph.is_directed())
        if bare:
            raise InputError(f"edge {bare[0]!r} has no 'weight', though other edges have one")
        return cls(graph, edges, graph.is_directed())


def numbers_of(labels: tuple[Hashable, ...]) -> dict[Hashable, int]:
    """The position of each vertex."""
    if not labels:
        raise InputError("the graph has no vertices")
    for label in labels:
        # In a witness, None stands for no vertex; and nothing is ever equal to NaN.
        if label is None or not isinstance(label, Hashable) or label != label:
            raise InputError(f"{shown(label)} cannot be the name of a vertex")
    index = {label: v for v, label in enumerate(labels)}
    if len(index) < len(labels):
        raise InputError("two vertices have the same name")
    return index
