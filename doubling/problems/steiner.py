"""The Steiner tree problem."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

import numpy as np
from networkx.utils import UnionFind

from doubling.errors import InputError, InvalidWitness
from doubling.parameters import Parameter
from doubling.problems.base import Sums, Witness
from doubling.problems.graph import Graph, GraphProblem, example_graph
from doubling.problems.registry import problem


@problem
class SteinerTree(GraphProblem):
    """Find the lightest tree that contains all terminals.

    Weights must not be negative. A witness lists the tree's edges as pairs; with fewer than two
    terminals the best tree has none.

    >>> import doubling, networkx as nx
    >>> doubling.solve(SteinerTree(nx.cycle_graph(6), terminals=[0, 4])).value
    2
    """

    name = "steiner"
    parameters = (Parameter("terminals", list, "the vertices to connect", symbol="t"),)
    size_axis = "terminals"
    witness = Witness("tree", "edges")
    format = "stp"

    terminals: tuple[Hashable, ...]

    def __init__(self, graph: Graph, terminals: Iterable[Hashable]) -> None:
        super().__init__(graph, terminals=terminals)
        self.terminal_numbers = [self.index[terminal] for terminal in self.terminals]

    def has_solution(self) -> bool:
        return self.obstacle() is None

    def obstacle(self) -> str | None:
        parts = UnionFind(self.terminal_numbers)
        for ends in self.ends.tolist():
            parts.union(*ends)
        apart = {parts[terminal]: terminal for terminal in self.terminal_numbers}
        if len(apart) < 2:
            return None
        u, v, *_ = self.named(apart.values())
        return f"no path joins the terminals {u!r} and {v!r}"

    def check_negative(self, tail: Hashable, head: Hashable) -> None:
        raise InputError(
            f"edge {(tail, head)!r} has a negative weight; Steiner tree algorithms join shortest "
            "paths, and would count such an edge more than once"
        )

    def sums(self) -> Sums:
        return Sums(0, self.n - 1, self._forest_bounds, once=True)

    def obvious_bound(self) -> int:
        """Seen from any one terminal, each of the others has an edge of its own towards it."""
        lightest = np.full(self.n, len(self.values))
        np.minimum.at(lightest, self.ends, self.slots[:, None])
        slots = sorted(lightest[self.terminal_numbers].tolist())[1:]
        return sum(self.values[slot] for slot in slots if slot < len(self.values))

    def _forest_bounds(self, column: Sequence[int]) -> tuple[int, int]:
        """Kruskal's algorithm gives the lightest and the heaviest forest."""
        entries = self.spread(column).tolist()
        return -self._heaviest_forest([-e for e in entries]), self._heaviest_forest(entries)

    def _heaviest_forest(self, entries: list[int]) -> int:
        parts, total = UnionFind(range(self.n)), 0
        gains = (pair for pair in zip(entries, self.ends.tolist(), strict=True) if pair[0] > 0)
        for entry, (u, v) in sorted(gains, reverse=True):
            if parts[u] != parts[v]:
                parts.union(u, v)
                total += entry
        return total

    def score(self, witness: Any) -> int:
        edges = self.numbered_edges(witness)
        parts = UnionFind(self.terminal_numbers)
        for edge in edges:
            if parts[edge[0]] == parts[edge[1]]:
                raise InvalidWitness(f"edge {tuple(self.named(edge))!r} closes a cycle")
            parts.union(*edge)
        pieces = sorted(min(piece) for piece in parts.to_sets())
        if len(pieces) > 1:
            u, v = self.named(pieces[:2])
            raise InvalidWitness(f"the edges do not connect {u!r} with {v!r}")
        return sum(self.weights_of(edges))

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(example_graph(), range(3))]
