"""The k-clique as a triangle of smaller cliques."""

from collections.abc import Hashable
from itertools import combinations, product
from math import comb, prod

import numpy as np

from doubling.algebra.matrices import PRODUCTS
from doubling.algorithms import algorithm
from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.cost import Cost
from doubling.algorithms.extreme_triangles import MAX_RANGE, best_triangle, working_bytes
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.questions import OPTIMUM
from doubling.algorithms.triangles import NO_EDGE, Sides, Tripartite, triangle_polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.encoding.sumset import TRUE_EXPONENTS
from doubling.problems import Clique
from doubling.problems.base import ABSENT


def _parts(problem: Clique) -> list[int]:
    return [expected_cliques(problem, min((problem.k + i) // 3, 40)) for i in range(3)]


def _products(problem: Clique) -> int:
    """All triples of parts; and no fewer than there are cliques of any size on the way."""
    triples = prod(_parts(problem))
    sizes = range(1, min(problem.k, 40) + 1)
    return 4 * max(triples, *(size * expected_cliques(problem, size) for size in sizes))


@algorithm(
    "clique",
    "nesetril-poljak",
    "algebraic",
    cost=Cost("4 n^k R", strassen="4 n^(k - 0.193 floor(k/3)) R", count=_products, worst_case=True),
    default=True,
    memory="n^(2⌈k/3⌉) + R",
    source="Nešetřil and Poljak 1985; Eisenbrand and Grandoni 2004",
    counts=True,
    sumset=True,
    options={"product": PRODUCTS},
)
def nesetril_poljak(problem: Clique, encoding: Encoding, context: Context) -> Polynomial:
    """Count the k-cliques as the triangles of `_thirds`, by a matrix product at each point."""
    graph = _thirds(problem, context)
    return triangle_polynomial(graph, encoding, context) if graph else Polynomial([], [])


@algorithm(
    "clique",
    "real-point",
    "algebraic",
    cost=Cost(
        "n^k / 8",
        count=lambda problem: _products(problem) // 32,
        worst_case=True,
        least_bytes=lambda problem: working_bytes(*_parts(problem)) * problem.is_complete,
    ),
    memory="n^(2⌈k/3⌉)",
    source="Nešetřil and Poljak 1985, with the product of Yuval 1976",
    questions=[OPTIMUM],
    ordered=True,
    sumset=TRUE_EXPONENTS,
    max_range=MAX_RANGE,
)
def real_point(problem: Clique, encoding: Encoding, context: Context) -> Polynomial:
    """Find the best triangle of `_thirds`, by one matrix product."""
    graph = _thirds(problem, context)
    return best_triangle(graph, encoding, context) if graph else Polynomial([])


def _thirds(problem: Clique, context: Context) -> Tripartite | None:
    """List the cliques of ⌊k/3⌋, ⌈(k − 1)/3⌉ and ⌈k/3⌉ vertices, if there are any.

    The split is Eisenbrand and Grandoni's: if 3 does not divide k, the product is rectangular. The
    three parts must come in ascending order of vertices, so each k-clique counts once, and each
    part's own weight goes on one side of the triangle, so no weight is doubled.
    """
    if problem.k > problem.n:
        return None
    context.reserve(16 * problem.n**2, f"a matrix of {problem.n:,} × {problem.n:,} exponents")
    later = np.triu(problem.matrix(problem.slots) != ABSENT)
    parts = [_cliques(later, (problem.k + extra) // 3, context) for extra in range(3)]
    if not all(len(part) for part in parts):
        return None
    a, b, c = parts

    def sides(exponents: Array) -> Sides:
        weights = problem.matrix(exponents)

        def side(first: Array, second: Array, own: Array) -> Array:
            total = own + np.zeros((len(first), len(second)), np.int64)
            joined = np.ones(total.shape, dtype=bool)
            for u, v in product(first.T, second.T):
                total += weights[u].take(v, axis=1)
                joined &= later[u].take(v, axis=1)
            return np.where(joined, total, NO_EDGE)

        def inside(part: Array) -> Array:
            nothing = np.zeros(len(part), np.int64)
            return sum((weights[u, v] for u, v in combinations(part.T, 2)), nothing)

        return side(a, b, inside(a)[:, None]), side(b, c, inside(b)[:, None]), side(a, c, inside(c))

    def clique(i: int, j: int, k: int) -> list[Hashable]:
        return problem.named([*a[i], *b[j], *c[k]])

    shape, most = (len(a), len(b), len(c)), comb(problem.n, problem.k)
    return Tripartite(shape, sides, clique, most, most if problem.is_complete else None)


def _cliques(later: Array, size: int, context: Context) -> Array:
    """All cliques of ``size`` vertices, a row each, in ascending order."""
    cliques = np.zeros((1, 0), np.int64)
    for reached in range(size):
        count = len(cliques) * len(later)
        context.reserve(count * (32 + 16 * reached), f"extending {len(cliques):,} cliques")
        rows, vertices = np.nonzero(later[cliques].all(axis=1))
        cliques = np.column_stack([cliques[rows], vertices])
    return cliques
