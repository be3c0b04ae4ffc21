"""Max-Cut by split and list."""

from collections.abc import Hashable

import numpy as np

from doubling.algebra.matrices import PRODUCTS
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.triangles import Sides, triangle_polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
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
    """Split the vertices in three, and list each third's cuts: a whole cut is then a triangle.

    The last vertex stays on one side, so each of the 2ⁿ⁻¹ cuts counts once.
    """
    thirds = np.array_split(np.arange(problem.n - 1), 3)
    rows, inner, columns = (1 << len(third) for third in thirds)

    def sides(exponents: Array, modulus: int) -> Sides:
        weights = problem.matrix(exponents, missing=0)
        a, b, c = (_memberships(third, problem.n) for third in thirds)
        # A set S cuts Σ deg(v) − 2 w(S, S), so two sets' shares meet in one bilinear term.
        alone = [x @ weights.sum(axis=1) - (x @ weights * x).sum(axis=1) for x in (a, b, c)]
        return (
            (alone[0][:, None] - 2 * a @ weights @ b.T) % modulus,
            (alone[1][:, None] - 2 * b @ weights @ c.T) % modulus,
            (alone[2][None, :] - 2 * a @ weights @ c.T) % modulus,
        )

    def cut(*masks: int) -> list[Hashable]:
        pairs = zip(masks, thirds, strict=True)
        return problem.named(
            v for mask, third in pairs for i, v in enumerate(third) if mask >> i & 1
        )

    return triangle_polynomial(
        encoding, context, (rows, inner, columns), 1 << (problem.n - 1), sides, cut
    )


def _memberships(vertices: Array, n: int) -> Array:
    """A row of zeros and ones for each subset of ``vertices``."""
    rows = np.zeros((1 << len(vertices), n), np.int64)
    rows[:, vertices] = np.arange(len(rows))[:, None] >> np.arange(len(vertices)) & 1
    return rows
