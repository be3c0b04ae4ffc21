"""All-pairs shortest paths by repeated min-plus squaring."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.matrices import PRODUCTS
from doubling.algebra.support import Interval
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Least
from doubling.algorithms.ring_products import least_products
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import APSP
from doubling.problems.base import ABSENT


@algorithm(
    "apsp",
    "repeated-squaring",
    "algebraic",
    cost=Cost("n^3 R log n / 4", strassen="n^2.807 R log n"),
    default=True,
    memory="n^2 R",
    source="the embedding technique, as in Zwick 2002",
    sums=lambda problem: replace(problem.sums(), fold=2),
    sumset="it adds up the minima of one product in the next, so its sums are not those of paths",
    options={"product": PRODUCTS},
)
def repeated_squaring(problem: APSP, encoding: Encoding, context: Context) -> Least:
    """Square the matrix of exponents by ring products until it stays the same.

    Each squaring takes minima, so each applies the permutation π.
    The witness is a search along tight edges, in O(n³).
    """
    context.reserve(
        64 * (problem.n**2 + encoding.size), f"a permutation of {encoding.size:,} codes"
    )
    base, ranks = encoding.base, encoding.ranks
    edges = problem.matrix(np.array(encoding.exponents, np.int64) - base)
    positions = edges.copy()
    np.fill_diagonal(positions, -base)
    for _ in range(max(0, problem.n - 2).bit_length()):
        exponents = np.ma.masked_array(positions + base, positions == ABSENT)
        # Only the exponents between twice the least and twice the greatest can occur.
        first, last = 2 * int(exponents.min()) - base, 2 * int(exponents.max()) - base
        support, twice = Interval(first + base, last + 1 - first), partial(_twice, exponents)
        least = least_products(twice, (problem.n,) * 3, support, ranks[first : last + 1], context)
        best = encoding.representatives[ranks[least + first]] - base
        positions, previous = np.where(least < 0, ABSENT, best), positions
        if np.array_equal(positions, previous):
            break

    def witness() -> list[list[Hashable]]:
        before = np.full(edges.shape, ABSENT)
        _follow_tight_edges(before, positions, edges, ranks, base, np.empty(problem.n, np.int64))
        return problem.named_predecessors(before)

    return Least(positions, witness)


def _twice(exponents: Array, modulus: int) -> list[Array]:
    return [np.ma.filled(exponents % modulus, -1).astype(np.int64)] * 2


@kernel
def _follow_tight_edges(
    before: Array, positions: Array, edges: Array, ranks: Array, base: int, queue: Array
) -> None:
    """Fill ``before`` with a shortest-path tree from each source, given the final ``positions``.

    An edge is tight if it adds up to its head's distance. The search is breadth first, so that
    edges of weight 0 make no cycle.
    """
    for source in range(len(edges)):
        queue[0], done, size = source, 0, 1
        while done < size:
            u = queue[done]
            done += 1
            for v in range(len(edges)):
                if edges[u, v] < 0 or v == source or before[source, v] >= 0:
                    continue
                if ranks[positions[source, u] + edges[u, v] + base] == ranks[positions[source, v]]:
                    before[source, v], queue[size] = u, v
                    size += 1
