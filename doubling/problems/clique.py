"""The edge-weighted k-clique problem."""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import Any, Self

import numpy as np

from doubling.errors import InvalidWitness
from doubling.exact import brief
from doubling.parameters import Parameter
from doubling.problems.base import Sense, Sums, Witness
from doubling.problems.graph import Graph, GraphProblem, example_graph
from doubling.problems.registry import problem


@problem
class Clique(GraphProblem):
    """Find the clique of exactly ``k`` vertices whose edges weigh the most, or the least.

    Weights may be negative. Of parallel edges the better counts. A witness lists the vertices.

    >>> import doubling, networkx as nx
    >>> doubling.solve(Clique(nx.lollipop_graph(3, 2), k=3)).witness
    [0, 1, 2]
    """

    name = "clique"
    sense: Sense = "max"
    parameters = (
        Parameter("k", int, "the size of the clique", least=1, from_witness=len),
        Parameter("sense", str, "the heaviest or the lightest", sense, choices=("max", "min")),
    )
    witness = Witness("clique", "vertices")
    format = "dimacs"

    k: int

    def __init__(self, graph: Graph, k: int, sense: Sense = sense) -> None:
        super().__init__(graph, k=k, sense=sense)

    def has_solution(self) -> bool | None:
        return self.k <= self.n and (self.k == 1 or self.is_complete or None)

    def obstacle(self) -> str | None:
        if self.k > self.n:
            return f"k is {brief(self.k)}, and the graph has only {self.n} vertices"
        degrees = np.bincount(self.ends.ravel(), minlength=self.n)
        if (able := int((degrees >= self.k - 1).sum())) < self.k:
            return f"it takes {self.k} vertices of degree {self.k - 1} or more; there are {able}"
        if self.k > 2 and self.is_bipartite:
            return "the graph is bipartite, so it has no triangle"
        return None

    def sums(self) -> Sums:
        terms = comb(self.k, 2) if self.k <= self.n else 0

        def bounds(column: Sequence[int]) -> tuple[int, int]:
            copies = np.bincount(self.slots, minlength=len(column)).clip(max=terms)
            entries = sorted(np.array(column, dtype=object).repeat(copies))
            return sum(entries[:terms]), sum(entries[::-1][:terms])

        return Sums(terms, terms, bounds, once=True)

    def score(self, witness: Any) -> int:
        members = self.numbered(witness)
        if len(members) != self.k:
            raise InvalidWitness(f"the clique has {len(members)} vertices, not {self.k}")
        return sum(self.weights_of(list(combinations(members, 2))))

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(example_graph(), 3)]
