"""The weighted triangles of a three-part graph, by matrix products: Max-Cut's and the clique's."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.jit import kernel
from doubling.algebra.matrices import Multiplier, evaluations, near_residue
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding

Sides: TypeAlias = tuple[Array, Array, Array]
"""The exponents between parts A and B, B and C, and A and C; −1 where there is no edge."""

_KEPT_VALUES = 1 << 24


def triangle_polynomial(
    encoding: Encoding,
    context: Context,
    shape: tuple[int, int, int],
    most: int,
    sides: Callable[[Array, int], Sides],
    solution: Callable[[int, int, int], Any],
) -> Polynomial:
    """Count triangles by the sum of their exponents: at each point, the sum of (AB · BC) ∘ AC.

    There are at ``most`` so many. ``sides`` builds the matrices from the items' exponents and a
    modulus, and ``solution`` turns a triangle into a witness. The sums are kept by groups of rows,
    so that recovering a triangle takes a search through one group and no more products.
    """
    multiplier = Multiplier(shape, context.options["product"])
    support = encoding.support
    kept: dict[int, Array] = {}
    groups = max(1, min(shape[0], _KEPT_VALUES // encoding.size))
    matrices = lru_cache(1)(lambda order: sides(encoding.residues(order), order))
    details = {"points": 0}

    def evaluate(field: Field) -> Array:
        details["points"] += field.points
        context.reserve(
            multiplier.working_bytes
            + field.points * support.bytes_per_point
            + 4 * groups * details["points"],
            f"products of {shape[0]:,} × {shape[1]:,} by {shape[1]:,} × {shape[2]:,} matrices",
        )
        sums = kept[field.prime] = np.zeros((field.points, groups), np.int32)
        for points, (first, second, third) in evaluations(field, matrices(field.order)):
            products = multiplier.multiply(first, second, field.prime)
            _close_triangles(sums[points], products, third, field.prime)
        values: Array = sums.sum(axis=1, dtype=np.int64) % field.prime
        return values

    terms = support.count(evaluate, min(most, math.prod(shape)), 1, multiplier.preferred_prime)

    def witness(position: int) -> Any:
        field, factors = terms.isolate(position)
        prime, order = field.prime, field.order
        if len(kept.get(prime, ())) < field.points:
            evaluate(field)
        sums = kept[prime][: field.points]
        group = next(g for g in range(groups) if (sums[:, g] * factors % prime).sum() % prime)
        (ab, bc, ac), goal = matrices(order), support.exponent(position) % order
        for a in range(group, shape[0], groups):
            first, third = ab[a][:, None], ac[a][None, :]
            hits = (first >= 0) & (bc >= 0) & (third >= 0) & ((first + bc + third) % order == goal)
            if hits.any():
                return solution(a, *divmod(int(hits.argmax()), shape[2]))
        raise AssertionError("a group with a non-zero count holds a triangle")

    work = {"work": multiplier.multiplications // details["points"]}
    return Polynomial(terms.positions, terms.counts, witness, details=work | details)


@kernel
def _close_triangles(sums: Array, products: Array, third: Array, prime: int) -> None:
    """Add each row of ``products ∘ third`` to its group's sum, at each point.

    Every term and every sum is a residue of magnitude below the prime, so nothing overflows.
    """
    layers, rows, columns = products.shape
    for layer in range(layers):
        for row in range(rows):
            total = np.int64(0)
            for column in range(columns):
                paths = near_residue(products[layer, row, column], prime)
                total += near_residue(paths * np.int64(third[layer, row, column]), prime)
            group = row % sums.shape[1]
            sums[layer, group] = near_residue(sums[layer, group] + total, prime)
