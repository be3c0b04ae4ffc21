"""All-pairs shortest paths."""

from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, InvalidWitness, shown
from doubling.problems.base import ABSENT, Sums, Value, Witness
from doubling.problems.graph import GraphProblem
from doubling.problems.pairwise import finite_entries
from doubling.problems.registry import problem


@problem
class APSP(GraphProblem):
    """Find the distance from each vertex to each other.

    The value is a matrix in the order of ``labels``, with ``None`` where there is no path. In a
    witness, entry ``[i][j]`` is the vertex before ``j`` on the path from ``i``, and ``None`` if
    there is none. Arcs of a directed graph may be negative, as long as no cycle is.

    >>> import doubling, networkx as nx
    >>> doubling.solve(APSP(nx.path_graph(3, nx.DiGraph))).value
    [[0, 1, 2], [None, 0, 1], [None, None, 0]]
    """

    name = "apsp"
    witness = Witness("witness", "predecessors")
    allows_directed = True
    single_valued = False

    def validate(self) -> None:
        super().validate()
        if self.values and self.values[0] < 0 and nx.negative_edge_cycle(self.graph):
            raise InputError("the graph has a cycle of negative weight, so no walk is shortest")

    def check_negative(self, tail: Hashable, head: Hashable) -> None:
        if not self.directed or tail == head:
            raise InputError(
                f"edge {(tail, head)!r} has a negative weight and can be walked again and again, "
                "so no walk is shortest"
            )

    def sums(self) -> Sums:
        return Sums(0, self.n, self._path_bounds)

    def trivial_share(self, value: Value) -> float:
        """The share of the distances between two vertices that are just the edge between them."""
        distances = np.array(value, dtype=object)
        edges = self.matrix(np.array(self.in_units(self.weights), dtype=object), missing=None)
        paths = finite_entries(value, distances.shape) & ~np.eye(self.n, dtype=bool)
        return float((distances == edges)[paths].mean()) if paths.any() else 1.0

    def _path_bounds(self, column: Sequence[int]) -> tuple[int, int]:
        """A simple path or cycle leaves each vertex at most once."""
        entries = self.matrix(self.spread(column), missing=0)
        return sum(entries.min(axis=1)), sum(entries.max(axis=1))

    def score(self, witness: Any) -> list[list[int | None]]:
        before = self._predecessors(witness)
        rows, columns = np.nonzero(before != ABSENT)
        lengths = np.zeros((self.n, self.n), dtype=object)
        lengths[rows, columns] = self.weights_of(np.stack([before[rows, columns], columns], 1))
        # Pointer doubling: each round, an entry covers twice as many edges of its path.
        start = np.where(before == ABSENT, np.arange(self.n), before)
        for _ in range(self.n.bit_length()):
            further = np.take_along_axis(start, start, axis=1)
            if np.array_equal(further, start):
                break
            lengths += np.take_along_axis(lengths, start, axis=1)
            start = further
        arrives = start == np.arange(self.n)[:, None]
        if (astray := np.argwhere(~arrives & (before != ABSENT))).size:
            u, v = self.named(astray[0])
            raise InvalidWitness(f"the path to {v!r} does not lead back to {u!r}")
        lengths[~arrives] = None
        distances: list[list[int | None]] = lengths.tolist()
        return distances

    def check_value(self, value: Value) -> None:
        given, exists = finite_entries(value, (self.n, self.n)), self._reachable()
        if (faults := np.argwhere(given != exists)).size:
            u, v = self.named(faults[0])
            if exists[tuple(faults[0])]:
                raise InvalidWitness(f"no path from {u!r} to {v!r} is given, but there is one")
            raise InvalidWitness(f"a distance from {u!r} to {v!r} is given, but there is no path")

    def _reachable(self) -> Array:
        from scipy.sparse import csgraph, csr_array  # Slow to import, and seldom needed.

        arcs = csr_array(self.matrix(np.ones(len(self.ends), np.int8), missing=0))
        count, parts = csgraph.connected_components(arcs, connection="strong")
        if count == 1 or not self.directed:
            return np.equal.outer(parts, parts)
        return np.isfinite(csgraph.shortest_path(arcs, "D", unweighted=True))

    def _predecessors(self, witness: Any) -> Array:
        number = {**self.index, None: ABSENT}
        try:
            before = np.array([[number[label] for label in row] for row in witness], np.int64)
        except KeyError as error:
            raise InvalidWitness(f"{shown(error.args[0])} is not a vertex") from None
        except (TypeError, ValueError):
            before = np.empty(0, np.int64)
        if before.shape != (self.n, self.n):
            raise InvalidWitness(f"expected a {self.n} × {self.n} matrix of predecessors")
        if (before.diagonal() != ABSENT).any():
            raise InvalidWitness("the path from a vertex to itself must have no predecessor")
        return before

    def named_predecessors(self, before: Array) -> list[list[Hashable]]:
        """Turn a matrix of vertex numbers, negative for none, into a witness."""
        names = np.fromiter([*self.labels, None], dtype=object)
        witness: list[list[Hashable]] = names[before].tolist()
        return witness
