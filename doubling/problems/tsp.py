"""The travelling salesman problem."""

from collections.abc import Sequence
from typing import Any

import networkx as nx

from doubling.errors import InvalidWitness
from doubling.problems.base import Sums, Witness
from doubling.problems.graph import GraphProblem
from doubling.problems.registry import problem


@problem
class TSP(GraphProblem):
    """Find the lightest cycle through all vertices, using only the graph's own edges.

    The graph may be sparse or directed, and weights may be negative. A witness lists each vertex
    once, in order. One city makes a tour of length 0; two make the trip there and back.

    >>> import doubling, networkx as nx
    >>> doubling.solve(TSP(nx.cycle_graph(5))).value
    5
    """

    name = "tsp"
    witness = Witness("tour", "tour")
    format = "tsplib"
    allows_directed = True

    def has_solution(self) -> bool | None:
        return self.is_complete or None

    def obstacle(self) -> str | None:
        graph: Any = self.graph
        if self.directed:
            for degrees, verb in (graph.out_degree, "leaves"), (graph.in_degree, "enters"):
                for vertex, degree in degrees:
                    if degree == 0 and self.n > 1:
                        return f"no arc {verb} vertex {vertex!r}"
            parts = list(nx.strongly_connected_components(graph))
        else:
            for vertex, degree in graph.degree:
                if degree < min(2, self.n - 1):
                    return f"vertex {vertex!r} has degree {degree}"
            parts = list(nx.connected_components(graph))
        if len(parts) > 1:
            u, v = (min(part, key=self.index.__getitem__) for part in parts[:2])
            return f"no round trip has both {u!r} and {v!r}"
        graph = graph.to_undirected()
        if cut_vertices := list(nx.articulation_points(graph)):
            return f"without vertex {cut_vertices[0]!r} the graph falls apart"
        if self.n > 1 and nx.is_bipartite(graph):
            few, many = sorted(map(len, nx.bipartite.sets(graph)))
            if few < many:
                return f"each edge joins one of {few} vertices to one of the {many} others"
        return None

    def sums(self) -> Sums:
        if self.n <= 2:
            legs = self.n * (self.n - 1)
            return Sums.of_any(legs, legs)
        return Sums(self.n, self.n, self._tour_bounds, once=True)

    def _tour_bounds(self, column: Sequence[int]) -> tuple[int, int]:
        """A tour has two edges at each vertex; if directed, one that leaves and one that enters."""
        leaving: list[list[int]] = [[] for _ in range(self.n)]
        entering: list[list[int]] = [[] for _ in range(self.n)]
        for (u, v), entry in zip(self.ends.tolist(), self.spread(column), strict=True):
            leaving[u].append(entry)
            entering[v].append(entry)
        if self.directed:
            low = max(sum(min(at, default=0) for at in side) for side in (leaving, entering))
            high = min(sum(max(at, default=0) for at in side) for side in (leaving, entering))
        else:
            incident = [sorted(a + b) for a, b in zip(leaving, entering, strict=True)]
            low = -(-sum(sum(at[:2]) for at in incident) // 2)
            high = sum(sum(at[-2:]) for at in incident) // 2
        return low, max(low, high)  # The bounds cross only if there is no tour.

    def score(self, witness: Any) -> int:
        tour = self.numbered(witness)
        if len(tour) != self.n:
            raise InvalidWitness(f"the tour visits {len(tour)} of the {self.n} vertices")
        if self.n == 1:
            return 0
        return sum(self.weights_of(list(zip(tour, tour[1:] + tour[:1], strict=True))))
