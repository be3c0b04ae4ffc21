"""The spanning tree problem."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from networkx.utils import UnionFind

from doubling.arrays import Array
from doubling.errors import InvalidWitness, shown
from doubling.problems.base import Sums, Witness
from doubling.problems.graph import GraphProblem
from doubling.problems.registry import problem


@problem
class SpanningTree(GraphProblem):
    """Find the lightest tree that contains all vertices, or count such trees by their weight.

    Weights may be negative. A witness lists the tree's edges as pairs. Parallel edges make
    different trees: ``(u, v)`` is the lightest edge from u to v, and ``(u, v, 2)`` the next.

    >>> import doubling, networkx as nx
    >>> doubling.solve(SpanningTree(nx.complete_graph(5)), "gap", question="count").polynomial
    {4: 125}
    """

    name = "spanning-tree"
    witness = Witness("tree", "edges")
    keeps_parallel_edges = True

    def lightest_forest(self, costs: Array) -> Array:
        """The edges that Kruskal's algorithm takes, given a cost for each edge."""
        from scipy.sparse import coo_array, csgraph

        order = np.argsort(costs, kind="stable")
        places = np.unique((self.ends @ [self.n, 1])[order], return_index=True)[1]
        # SciPy sees only each edge's place in the order, which its floats hold exactly.
        tails, heads = self.ends[order[places]].T.astype(np.int32)
        graph = coo_array((places + 1.0, (tails, heads)), shape=(self.n, self.n))
        return order[csgraph.minimum_spanning_tree(graph).data.astype(np.int64) - 1]

    def has_solution(self) -> bool:
        return self.is_complete or len(self.lightest_forest(self.slots)) == self.n - 1

    def obstacle(self) -> str | None:
        return None if self.has_solution() else "the graph is not connected"

    def sums(self) -> Sums:
        def bounds(column: Sequence[int]) -> tuple[int, int]:
            entries = self.spread(column)
            low, high = (sum(entries[self.lightest_forest(sign * entries)]) for sign in (1, -1))
            return low, high

        return Sums(self.n - 1, self.n - 1, bounds, once=True)

    def most_trees(self) -> int:
        """A bound on their number: each vertex but a root chooses the edge to its parent."""
        degrees = np.bincount(self.ends.ravel(), minlength=self.n)
        return math.prod(np.sort(degrees)[:-1].tolist())

    def tree(self, edges: Iterable[int]) -> list[tuple[Hashable, ...]]:
        """The witness that has these edges, given by their numbers."""
        keys, chosen = self.ends @ [self.n, 1], sorted(edges)
        lighter = (chosen - np.searchsorted(keys, keys[chosen])).tolist()
        pairs = (self.named(ends) for ends in self.ends[chosen].tolist())
        return [(*uv, k + 1) if k else (*uv,) for uv, k in zip(pairs, lighter, strict=True)]

    def score(self, witness: Any) -> int:
        if not isinstance(witness, Iterable):
            raise InvalidWitness(f"expected a list of edges, not {shown(witness)}")
        rows = [[*edge] if isinstance(edge, Iterable) else [edge] for edge in witness]
        which = [row.pop() if len(row) == 3 else 1 for row in rows]
        pairs, parts = self.numbered_edges(rows), UnionFind(range(self.n))
        self.weights_of(pairs)
        keys, total = self.ends @ [self.n, 1], 0
        for pair, k in zip(pairs, which, strict=True):
            if parts[pair[0]] == parts[pair[1]]:
                raise InvalidWitness(f"edge {tuple(self.named(pair))!r} closes a cycle")
            parts.union(*pair)
            key = min(pair) * self.n + max(pair)
            first, end = np.searchsorted(keys, [key, key + 1]).tolist()
            if k not in range(1, end - first + 1):
                raise InvalidWitness(f"{tuple(self.named(pair))!r} has no edge number {shown(k)}")
            total += self.values[self.slots[first + int(k) - 1]]
        if len(pairs) != self.n - 1:
            raise InvalidWitness(f"the tree has {len(pairs)} edges, and needs {self.n - 1}")
        return total
