"""Max-Cut by split and list."""

from collections.abc import Hashable

import numpy as np

from doubling.algebra.matrices import PRODUCTS
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.extreme_triangles import MAX_RANGE, best_triangle, working_bytes
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.questions import OPTIMUM
from doubling.algorithms.triangles import Sides, Tripartite, triangle_polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.encoding.sumset import TRUE_EXPONENTS
from doubling.problems import MaxCut


@algorithm(
    "maxcut",
    "williams",
    "algebraic",
    cost=Cost("2^n R / 2", strassen="2^(2.807 n / 3) R"),
    default=True,
    memory="2^(2n/3) + R",
    source="Williams 2005; Koivisto 2006",
    counts=True,
    sumset=True,
    options={"product": PRODUCTS},
)
def williams(problem: MaxCut, encoding: Encoding, context: Context) -> Polynomial:
    """Count the cuts as the triangles of `_thirds`, by a matrix product at each point."""
    return triangle_polynomial(_thirds(problem), encoding, context)


@algorithm(
    "maxcut",
    "real-point",
    "algebraic",
    cost=Cost(
        "2^n / 8",
        least_bytes=lambda cut: working_bytes(*(1 << (cut.n - 1 + i) // 3 for i in range(3))),
    ),
    memory="2^(2n/3)",
    source="Williams 2005, with the product of Yuval 1976",
    questions=[OPTIMUM],
    ordered=True,
    sumset=TRUE_EXPONENTS,
    max_range=MAX_RANGE,
)
def real_point(problem: MaxCut, encoding: Encoding, context: Context) -> Polynomial:
    """Find the best triangle of `_thirds`, by one matrix product."""
    return best_triangle(_thirds(problem), encoding, context)


def _thirds(problem: MaxCut) -> Tripartite:
    """Split the vertices in three, and list each third's cuts: a whole cut is then a triangle.

    The last vertex stays on one side, so each of the 2ⁿ⁻¹ cuts counts once.
    """
    thirds = np.array_split(np.arange(problem.n - 1), 3)
    rows, inner, columns = (1 << len(third) for third in thirds)

    def sides(exponents: Array) -> Sides:
        weights = problem.matrix(exponents, missing=0)
        members = [np.arange(1 << len(t))[:, None] >> np.arange(len(t)) & 1 for t in thirds]

        def side(first: int, second: int, own: int) -> Array:
            """A set S cuts Σ deg(v) − 2 w(S, S), so two sets' shares meet in one bilinear term."""
            x, vertices = members[own], thirds[own]
            inside = (x @ weights[np.ix_(vertices, vertices)] * x).sum(axis=1)
            alone = x @ weights[vertices].sum(axis=1) - inside
            between = -2 * weights[np.ix_(thirds[first], thirds[second])] @ members[second].T
            sums = np.zeros((1, between.shape[1]), np.int64)
            for row in between:
                sums = np.concatenate([sums, sums + row])
            sums += alone[:, None] if own == first else alone
            return sums

        return side(0, 1, 0), side(1, 2, 1), side(0, 2, 2)

    def cut(*masks: int) -> list[Hashable]:
        pairs = zip(masks, thirds, strict=True)
        return problem.named(
            v for mask, third in pairs for i, v in enumerate(third) if mask >> i & 1
        )

    cuts = rows * inner * columns
    return Tripartite((rows, inner, columns), sides, cut, cuts, cuts)
