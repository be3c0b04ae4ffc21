"""A plug-in with the simple methods that might overturn a loss of `gap`.

The paper's meta-algorithm takes any algorithm for small weights, and not only an algebraic one.
These run a baseline's own recurrence on the exponents, with an array in place of its hash table.
"""

from functools import partial

import numpy as np

import doubling
from doubling import Clique, Context, Limit, MaxCut, Polynomial, SubsetSum
from doubling.algebra.jit import kernel
from doubling.algebra.vectors import get, lowest_bit, put
from doubling.algorithms.maxcut.gray_code import subset_costs
from doubling.algorithms.subset_sum.dense_table import dense_table
from doubling.arrays import Array
from doubling.encoding import Encoding

_INNER, _MAX_RANGE = 10, 1 << 28
_TRIANGLES = Limit("triangles of complete graphs", lambda graph: graph.k == 3 and graph.is_complete)
_SMALL = Limit("up to 50 vertices", lambda graph: graph.n <= 50)
_rival = partial(doubling.algorithm, questions=["count"], counts=True, max_range=_MAX_RANGE)


def _counters(encoding: Encoding, context: Context) -> Array:
    context.reserve(8 * encoding.size, f"{encoding.size:,} counters")
    return np.zeros(encoding.size, np.int64)


def _terms(counts: Array) -> Polynomial:
    found = np.flatnonzero(counts)
    return Polynomial(found, counts[found])


@_rival("maxcut", "gray-code-array", "algebraic", limits=(_SMALL,))
def gray_code_array(problem: MaxCut, encoding: Encoding, context: Context) -> Polynomial:
    """Visit all cuts, and add 1 at each one's exponent. The first few vertices are tabulated."""
    free, counts = problem.n - 1, _counters(encoding, context)
    weights, inner = problem.matrix(np.array(encoding.exponents, np.int64), 0), min(free, _INNER)
    degrees, pairs = weights.sum(axis=1), -2 * weights
    sums = np.array(subset_costs(degrees[:inner], pairs[:inner, :inner]), np.int64) - encoding.base
    moves = pairs[inner:free, :inner] @ (np.arange(1 << inner) >> np.arange(inner)[:, None] & 1)
    _visit_cuts(counts, sums, moves, degrees[inner:free], pairs[inner:free, inner:free].copy())
    return _terms(counts)


@kernel
def _visit_cuts(counts: Array, sums: Array, moves: Array, gains: Array, pairs: Array) -> None:
    """``sums`` has the cut for each side of the first vertices. The others move in a Gray code."""
    for step in range(1 << len(gains)):
        if step:
            vertex = lowest_bit(step)
            sign, gain = 2 * ((step ^ step >> 1) >> vertex & 1) - 1, gains[vertex]
            for other in range(len(gains)):
                gains[other] += sign * pairs[vertex, other]
            for side in range(len(sums)):
                sums[side] += sign * (moves[vertex, side] + gain)
        for total in sums:
            put(counts, 0, total, get(counts, 0, total) + 1)


@_rival("clique", "triangle-array", "algebraic", limits=(_TRIANGLES,))
def triangle_array(problem: Clique, encoding: Encoding, context: Context) -> Polynomial:
    """Visit all triangles, and add 1 at each one's exponent."""
    counts = _counters(encoding, context)
    context.reserve(counts.nbytes + 16 * problem.n**2, "the matrix of exponents")
    exponents = problem.matrix(encoding.residues(_MAX_RANGE))
    _visit_triangles(counts, exponents, encoding.base % _MAX_RANGE)
    return _terms(counts)


@kernel
def _visit_triangles(counts: Array, exponents: Array, base: int) -> None:
    """Count each triangle u < v < w at its position, which is its own residue."""
    for u in range(len(exponents)):
        for v in range(u + 1, len(exponents)):
            first = exponents[u, v] - base
            for w in range(v + 1, len(exponents)):
                total = (first + get(exponents, u, w) + get(exponents, v, w)) & (_MAX_RANGE - 1)
                put(counts, 0, total, get(counts, 0, total) + 1)


@_rival("subset-sum", "shift-and-add", "algebraic", examples=lambda: [SubsetSum([1] * 70)])
def shift_and_add(problem: SubsetSum, encoding: Encoding, context: Context) -> Polynomial:
    """Run the built-in `dense-table` on the exponents."""
    found = dense_table(SubsetSum(encoding.exponents), context)
    return Polynomial(np.array(found.positions, np.int64) - encoding.base, found.counts)
