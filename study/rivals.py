"""A plug-in with the simple methods that might overturn a win of `gap`. None of them needs a GAP.

`random-search` answers `exact` by trying random solutions. It never ends if no solution has the
target's value, so it cannot replace the built-in algorithms, but it shows whether they are needed.
`sparse-determinant` counts spanning trees by the same theorem as `gap`, with no encoding.
"""

import random
from itertools import combinations_with_replacement
from typing import NamedTuple

import flint
import networkx as nx

import doubling
from doubling import TSP, Answer, Context, Polynomial, SpanningTree


class _Arc(NamedTuple):
    head: int
    edge: int
    weight: int


def _arcs(problem: TSP | SpanningTree) -> list[list[_Arc]]:
    """For each vertex, the arcs that leave it."""
    arcs: list[list[_Arc]] = [[] for _ in range(problem.n)]
    weights = [problem.values[slot] for slot in problem.slots.tolist()]
    for edge, (u, v) in enumerate(problem.ends.tolist()):
        arcs[u].append(_Arc(v, edge, weights[edge]))
        if not problem.directed:
            arcs[v].append(_Arc(u, edge, weights[edge]))
    return arcs


@doubling.algorithm("spanning-tree", "random-search", "combinatorial", questions=["exact"])
def random_trees(problem: SpanningTree, context: Context) -> Answer:
    """Keep a tree rooted at vertex 0, and give one vertex after another a new random parent."""
    if not problem.has_solution():
        return Answer(None)
    arcs, rng = _arcs(problem), random.Random(context.seed)
    start = nx.bfs_predecessors(nx.Graph(problem.ends.tolist()), 0)
    up = {v: next(arc for arc in arcs[v] if arc.head == parent) for v, parent in start}
    value = sum(arc.weight for arc in up.values())
    while value != context.target:
        vertex = rng.randrange(1, problem.n)
        arc = rng.choice(arcs[vertex])
        ancestor = arc.head
        while ancestor not in (0, vertex):
            ancestor = up[ancestor].head
        if ancestor == 0:
            value += arc.weight - up[vertex].weight
            up[vertex] = arc
    return Answer(value, problem.tree(arc.edge for arc in up.values()))


@doubling.algorithm("tsp", "random-search", "combinatorial", questions=["exact"])
def random_tours(problem: TSP, context: Context) -> Answer:
    """Walk from vertex 0 to a random unvisited neighbour until there is none, again and again."""
    arcs, rng = _arcs(problem), random.Random(context.seed)
    back = {v: arc.weight for v in range(problem.n) for arc in arcs[v] if arc.head == 0}
    while True:
        visited, last, value = {0: None}, 0, 0
        while onward := [arc for arc in arcs[last] if arc.head not in visited]:
            last, _, weight = rng.choice(onward)
            visited[last] = None
            value += weight
        if len(visited) == problem.n and last in back and value + back[last] == context.target:
            return Answer(value + back[last], problem.named([*visited]))


@doubling.algorithm("spanning-tree", "sparse-determinant", "combinatorial", counts=True)
def sparse_determinant(problem: SpanningTree, context: Context) -> Polynomial:
    """Kirchhoff's determinant by Bareiss's elimination, on FLINT's sparse polynomials.

    The weights themselves are the exponents. The Laplacian is symmetric, so only its upper half is
    kept. In a connected graph no pivot is zero, since each one counts some forests.
    """
    if not problem.has_solution():
        return Polynomial([], [])
    ring, least = flint.fmpz_mpoly_ctx.get(("z",)), min(problem.values, default=0)
    size, previous = problem.n - 1, ring.constant(1)
    matrix = [[ring.constant(0)] * problem.n for _ in range(problem.n)]
    for u, arcs in enumerate(_arcs(problem)):
        for arc in arcs:
            term = ring.from_dict({(arc.weight - least,): 1})
            matrix[u][u] = matrix[u][u] + term
            matrix[u][arc.head] = matrix[u][arc.head] - term
    for k, row in enumerate(matrix[:size]):
        for i, j in combinations_with_replacement(range(k + 1, size), 2):
            matrix[i][j] = (row[k] * matrix[i][j] - row[i] * row[j]) / previous
        previous = row[k]
    terms = {int(power) + size * least: int(count) for (power,), count in previous.terms()}
    return Polynomial([*terms], [*terms.values()])
