"""The maximum cut problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from doubling.problems.base import Sums, Witness
from doubling.problems.graph import GraphProblem
from doubling.problems.registry import problem


@problem
class MaxCut(GraphProblem):
    """Split the vertices in two so that the edges between the sides weigh the most.

    Weights may be negative, parallel edges add up, and a side may be empty. A witness lists the
    vertices of one side.

    >>> import doubling, networkx as nx
    >>> doubling.solve(MaxCut(nx.cycle_graph(5))).value
    4
    """

    name = "maxcut"
    sense = "max"
    witness = Witness("side", "side")
    format = "rudy"
    adds_parallel_edges = True

    def has_solution(self) -> bool:
        return True

    def sums(self) -> Sums:
        return Sums(0, len(self.ends), self._cut_bounds, once=True)

    def _cut_bounds(self, column: Sequence[int]) -> tuple[int, int]:
        """A cut has each edge at most once, and at most n²/4 edges."""
        entries = sorted(self.spread(column))
        most = self.n**2 // 4
        low = sum(entry for entry in entries[:most] if entry < 0)
        return low, sum(entry for entry in entries[::-1][:most] if entry > 0)

    def score(self, witness: Any) -> int:
        inside = np.zeros(self.n, dtype=bool)
        inside[self.numbered(witness)] = True
        cut = inside[self.ends[:, 0]] != inside[self.ends[:, 1]]
        return sum(self.values[slot] for slot in self.slots[cut].tolist())
