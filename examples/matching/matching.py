"""Minimum-weight perfect matching in bipartite graphs: a problem, a shape and two algorithms."""

import random
from collections.abc import Hashable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from flint import nmod_mat

import doubling
import generators
from doubling import Answer, Context, Encoding, InputError, InvalidWitness, Polynomial
from doubling.algebra.fields import Field
from doubling.arrays import Array

Rows = list[dict[int, int]]
"""For each left vertex, a number on the edge to each right vertex that it has one to."""


@doubling.problem
class Matching(doubling.GraphProblem):
    """Pair all vertices of a bipartite graph along edges of least total weight."""

    name = "matching"
    witness = doubling.Witness("pairs", "edges")

    def validate(self) -> None:
        if not self.is_bipartite:
            raise InputError("matching needs a bipartite graph; this one has an odd cycle")

    def sums(self) -> doubling.Sums:
        return doubling.Sums.of_any(self.n // 2, self.n // 2)

    def score(self, witness: Any) -> int:
        pairs = self.numbered_edges(witness)
        if sorted(v for pair in pairs for v in pair) != list(range(self.n)):
            raise InvalidWitness("each vertex must be in exactly one pair")
        return sum(self.weights_of(pairs))

    @classmethod
    def examples(cls) -> list["Matching"]:
        return [cls(nx.cycle_graph(4))]


@generators.shape("matching")
def random_graph(rng: random.Random, *, n: int, p: float = 1.0) -> Matching:
    """Two sides of n/2 vertices, with a perfect matching and other edges with probability p."""
    if n < 2 or n % 2:
        raise InputError(f"n must be even and at least 2, not {n}")
    left, right = range(1, n // 2 + 1), range(n // 2 + 1, n + 1)
    partner = dict(zip(left, rng.sample(right, len(right)), strict=True))
    edges = [(u, v, 1) for u in left for v in right if rng.random() < p or v == partner[u]]
    return Matching(doubling.EdgeList(range(1, n + 1), edges))


class Sides:
    """The graph as a matrix, which is square if there is a perfect matching."""

    def __init__(self, problem: Matching, per_edge: list[int]) -> None:
        graph: nx.Graph[int] = nx.empty_graph(problem.n)
        graph.add_edges_from(problem.ends.tolist())
        colours = nx.bipartite.color(graph)
        left, right = ([v for v in graph if colours[v] == side] for side in (0, 1))
        self.square, self._names = (
            len(left) == len(right),
            (problem.named(left), problem.named(right)),
        )
        place = {v: i for side in (left, right) for i, v in enumerate(side)}
        self.rows: Rows = [{} for _ in left]
        for ends, number in zip(problem.ends.tolist(), per_edge, strict=True):
            u, v = sorted(ends, key=colours.__getitem__)
            self.rows[place[u]][place[v]] = number

    def pairs(self, columns: list[int]) -> list[tuple[Hashable, Hashable]]:
        """The witness that gives each row its column."""
        left, right = self._names
        return [(left[i], right[j]) for i, j in enumerate(columns)]


@doubling.algorithm("matching", "hungarian", "combinatorial", cost="n^3 / 8", source="Kuhn 1955")
def hungarian(problem: Matching, context: Context) -> Answer:
    """Add one row at a time, along a shortest augmenting path.

    Each matched row has the column that is cheapest for it, counting the columns' prices. So past
    its first edge a path only gets longer, and Dijkstra's algorithm finds the shortest.
    """
    sides = Sides(problem, problem.weights)
    if not sides.square:
        return Answer(None)
    rows, price = sides.rows, [0] * len(sides.rows)
    owner: dict[int, int] = {}
    columns = [-1] * len(rows)
    for start in range(len(rows)):
        reached: dict[int, tuple[int, int]] = {}  # Column: its distance, and the row before it.
        settled: dict[int, tuple[int, int]] = {}
        row, offset = start, 0
        while True:
            for j in rows[row].keys() - settled.keys():
                step = (offset + rows[row][j] + price[j], row)
                reached[j] = min(reached.get(j, step), step)
            if not reached:
                return Answer(None)
            column = min(reached, key=reached.__getitem__)
            distance, _ = settled[column] = reached.pop(column)
            if column not in owner:
                break
            row = owner[column]
            offset = distance - rows[row][column] - price[column]
        for j, (earlier, _) in settled.items():
            price[j] += distance - earlier
        while column >= 0:
            row = owner[column] = settled[column][1]
            columns[row], column = column, columns[row]
    return Answer(sum(rows[i][j] for i, j in enumerate(columns)), sides.pairs(columns))


@doubling.algorithm(
    "matching",
    "determinant",
    "algebraic",
    cost="n^3 R / 6",
    monte_carlo=True,
    sumset=True,
    source="Edmonds 1967",
)
def determinant(problem: Matching, encoding: Encoding, context: Context) -> Polynomial:
    """With r·x^exponent for each edge, the determinant has a term for each perfect matching.

    The random r keep two matchings from cancelling. The encoding's support says at which points of
    which fields to evaluate, and reads the terms off the values.
    """
    sides = Sides(problem, encoding.exponents)
    if not sides.square:
        return Polynomial([])

    def evaluate(rows: Rows, field: Field) -> Array:
        prime, rng = field.prime, random.Random(f"{context.seed} {field.prime}")
        terms = np.array([[rng.randrange(1, prime) for _ in rows] for _ in rows], np.int64)
        steps = np.zeros_like(terms)
        for i, row in enumerate(rows):
            steps[i, list(row)] = [pow(field.root, e % field.order, prime) for e in row.values()]
        terms[steps == 0] = 0
        values = np.zeros(field.points, np.int64)
        for point in range(field.points):
            values[point] = int(nmod_mat(terms.tolist(), prime).det())
            terms = terms * steps % prime
        return values

    found = encoding.support.detect(partial(evaluate, sides.rows))

    def witness(position: int) -> list[tuple[Hashable, Hashable]]:
        """The determinant is linear in each row, so one half of a row always keeps the term."""
        (field, factors), rows = found.isolate(position), list(sides.rows)
        for i in range(len(rows)):
            while len(entries := list(rows[i].items())) > 1:
                rows[i] = dict(entries[::2])
                if not (evaluate(rows, field) * factors % field.prime).sum() % field.prime:
                    rows[i] = dict(entries[1::2])
        return sides.pairs([j for row in rows for j in row])

    # A coefficient has degree n/2 in the r, so it seldom vanishes by chance (Schwartz and Zippel).
    return Polynomial(found.positions, witness=witness, error_bound=problem.n / found.prime)
