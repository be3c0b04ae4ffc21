"""The best triangle of a three-part graph, from one matrix product at a real point (Yuval 1976).

At x > 1, a sum of powers of x is at least its greatest term. So the logarithm of each entry of the
product bounds its greatest exponent, and at a large x the bound is exact. Floating point only
bounds: a triangle is accepted by its sum in integers, and is passed over only by a safe margin.
"""

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.triangles import NO_EDGE, Sides, Tripartite, blocks
from doubling.arrays import Array
from doubling.encoding import Encoding

MAX_RANGE = 1 << 50
"""Doubles hold such exponents exactly."""
_BITS = 1900
"""The terms of the product span so many binary orders at most: none overflows or underflows."""
_MARGIN = 2.0**-20
"""On the binary logarithm of an entry, whose rounding errors add up to less than 2⁻³⁰."""


def working_bytes(rows: int, inner: int, columns: int) -> int:
    return 40 * (rows * inner + inner * columns + rows * columns)


def best_triangle(graph: Tripartite, encoding: Encoding, context: Context) -> Polynomial:
    """The best term of the triangles' polynomial alone."""
    (rows, inner, columns), problem = graph.shape, encoding.problem
    context.reserve(
        working_bytes(rows, inner, columns),
        f"the product of a {rows:,} × {inner:,} and a {inner:,} × {columns:,} matrix",
    )
    # If all solutions have equally many terms, taking the same from each changes no order.
    sign, terms = 1 if problem.sense == "max" else -1, encoding.sums.most
    common = min(encoding.codes, default=0) if encoding.sums.fewest == terms else 0
    # Only if all solutions tie can an exponent be far beyond the encoded range.
    sign *= encoding.size > 1
    exponents = np.array([sign * (code - common) for code in encoding.codes], np.int64)
    ab, bc, ac = sides = graph.sides(exponents[problem.slots])
    bounds, best = _bounds(sides), np.array([NO_EDGE // 2, 0, 0, 0])
    tops = bounds.max(axis=1)
    checked = _search(best, bounds, tops, np.argsort(-tops), ab, bc, ac)
    if best[0] == NO_EDGE // 2:
        return Polynomial([])
    position = encoding.support.position(sign * int(best[0]) + terms * common) if sign else 0
    triangle = graph.solution(*best[1:].tolist())
    return Polynomial([position], witness=lambda _: triangle, details={"checked_pairs": checked})


def _bounds(sides: Sides) -> Array:
    """For each pair from A and C, an upper bound on its triangles' sums, or below `NO_EDGE` / 2."""
    ab, bc, ac = sides
    bounds = np.full(ac.shape, NO_EDGE)
    for a, b, c in blocks(sides):
        left, right = ab[a, b], bc[b, c]
        (row_tops, row_span), (column_tops, column_span) = _extent(left, 1), _extent(right, 0)
        # x is 2^step. Beyond the number of terms, a larger x gains nothing.
        step = min(len(right).bit_length() + 1, _BITS / max(1, row_span + column_span))
        entries = _powers(left - row_tops, step, row_span)
        entries = entries @ _powers(right - column_tops, step, column_span)
        reached = entries > 0
        logs = np.log2(entries, where=reached, out=entries)
        tops = np.floor((logs + _MARGIN) / step - (row_span + column_span) / 2).astype(np.int64)
        bounds[a, c] = np.where(reached, tops + row_tops + column_tops + ac[a, c], NO_EDGE)
    return bounds


def _extent(block: Array, axis: int) -> tuple[Array, int]:
    """The greatest exponent of each row or column, and the most that any other is below that."""
    tops = block.max(axis=axis, keepdims=True)
    tops[tops == NO_EDGE] = 0
    return tops, int((tops - block).max(where=block != NO_EDGE, initial=0))


def _powers(exponents: Array, step: float, span: int) -> Array:
    """For exponents from ``-span`` to 0, powers of x that centre on 1; and 0 for a missing edge."""
    powers = np.zeros(exponents.shape)
    np.exp2((exponents + span / 2) * step, where=exponents >= -span, out=powers)
    return powers


@kernel
def _search(
    best: Array, bounds: Array, tops: Array, order: Array, ab: Array, bc: Array, ac: Array
) -> int:
    """Keep the ``best`` sum and its vertices, and count the pairs that were worth a check.

    Rows go by their greatest bound, and each begins with the pairs that have that bound.
    """
    checked = 0
    for a in order:
        for is_first in (True, False):
            for c in range(bounds.shape[1] if tops[a] > best[0] else 0):
                if bounds[a, c] > best[0] and (bounds[a, c] == tops[a]) == is_first:
                    checked += 1
                    for b in range(len(bc)):
                        if ab[a, b] + bc[b, c] + ac[a, c] > best[0]:
                            best[0] = ab[a, b] + bc[b, c] + ac[a, c]
                            best[1], best[2], best[3] = a, b, c
    return checked
