"""The weighted triangles of a three-part graph, by matrix products: Max-Cut's and the clique's."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.jit import kernel
from doubling.algebra.matrices import Multiplier, evaluations, near_residue
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding

Sides: TypeAlias = tuple[Array, Array, Array]
"""Between parts A and B, B and C, and A and C."""

NO_EDGE = -(1 << 61)
_KEPT_VALUES = 1 << 24
_TILES, _LEAST_TILE = 8, 64


class Tripartite(NamedTuple):
    """A graph with parts of these sizes, whose triangles stand for an instance's solutions.

    ``sides`` adds up a number for each item to one for each edge of this graph, or `NO_EDGE`.
    ``solution`` turns a triangle into a witness. There are at ``most`` so many triangles, and
    ``total`` is their number if it is known.
    """

    shape: tuple[int, int, int]
    sides: Callable[[Array], Sides]
    solution: Callable[[int, int, int], Any]
    most: int
    total: int | None


def blocks(sides: Sides) -> list[tuple[slice, slice, slice]]:
    """Ranges of the three parts that hold each triangle once, and leave out blocks without edges.

    Their number is bounded, so a fast product keeps its exponent.
    """
    ab, bc, ac = (side != NO_EDGE for side in sides)
    if ab.all() and bc.all():
        return [(slice(0, len(ab)), slice(0, len(bc)), slice(0, bc.shape[1]))]

    def tiles(size: int) -> list[slice]:
        count = max(1, min(_TILES, size // _LEAST_TILE))
        return [slice(*ends) for ends in pairwise(size * i // count for i in range(count + 1))]

    from_a = [(rows, ab[rows].any(axis=0)) for rows in tiles(len(ab))]
    from_c = [(columns, bc[:, columns].any(axis=1)) for columns in tiles(bc.shape[1])]
    return [
        (rows, slice(inner[0], inner[-1] + 1), columns)
        for (rows, left), (columns, right) in product(from_a, from_c)
        if len(inner := np.flatnonzero(left & right)) and ac[rows, columns].any()
    ]


def triangle_polynomial(graph: Tripartite, encoding: Encoding, context: Context) -> Polynomial:
    """Count triangles by the sum of their exponents: at each point, the sum of (AB · BC) ∘ AC.

    The sums are kept by groups of rows, so that recovering a triangle takes a search through one
    group and no more products.
    """
    shape, support = graph.shape, encoding.support
    multiplier = Multiplier(shape, context.options["product"])
    kept: dict[Field, Array] = {}
    groups = max(1, min(shape[0], _KEPT_VALUES // encoding.size)) if context.witness else 1
    details = {"points": 0}

    @lru_cache(1)
    def matrices(order: int) -> tuple[list[Array], list[tuple[slice, slice, slice]]]:
        sides = graph.sides(encoding.residues(order))
        return [np.where(side == NO_EDGE, -1, side % order) for side in sides], blocks(sides)

    def evaluate(field: Field) -> Array:
        details["points"] += field.points
        context.reserve(
            multiplier.working_bytes
            + field.points * support.bytes_per_point
            + 4 * groups * details["points"],
            f"products of {shape[0]:,} × {shape[1]:,} by {shape[1]:,} × {shape[2]:,} matrices",
        )
        sums = kept[field] = np.zeros((field.points, groups), np.int32)
        exponents, ranges = matrices(field.order)
        for points, (ab, bc, ac) in evaluations(field, exponents):
            for a, b, c in ranges:
                products = multiplier.multiply(ab[:, a, b], bc[:, b, c], field.prime)
                _close_triangles(sums[points], products, ac, a.start, c.start, field.prime)
        values: Array = sums.sum(axis=1, dtype=np.int64) % field.prime
        return values

    most = min(graph.most, math.prod(shape))
    terms = support.count(evaluate, most, 1, multiplier.preferred_prime, graph.total)

    def witness(position: int) -> Any:
        field, factors = terms.isolate(position)
        prime, order = field.prime, field.order
        fitting = (f for f in kept if (f.prime, f.order) == (prime, order))
        if not (known := next((f for f in fitting if f.points >= field.points), None)):
            evaluate(known := field)
        sums = kept[known][: field.points]
        group = next(g for g in range(groups) if (sums[:, g] * factors % prime).sum() % prime)
        (ab, bc, ac), goal = matrices(order)[0], support.exponent(position) % order
        for a in range(group, shape[0], groups):
            first, third = ab[a][:, None], ac[a][None, :]
            hits = (first >= 0) & (bc >= 0) & (third >= 0) & ((first + bc + third) % order == goal)
            if hits.any():
                return graph.solution(a, *divmod(int(hits.argmax()), shape[2]))
        raise AssertionError("a group with a non-zero count holds a triangle")

    work = {"work": multiplier.multiplications // details["points"]}
    found = witness if context.witness else None
    return Polynomial(terms.positions, terms.counts, found, details=work | details)


@kernel
def _close_triangles(
    sums: Array, products: Array, third: Array, top: int, left: int, prime: int
) -> None:
    """Add each row of ``products ∘ third`` to its group's sum, at each point.

    The products are a block that begins at ``top`` and ``left`` in ``third``. Every term and every
    sum is a residue of magnitude below the prime, so nothing overflows.
    """
    layers, rows, columns = products.shape
    for layer in range(layers):
        for row in range(rows):
            total, closing = np.int64(0), third[layer, top + row, left:]
            for column in range(columns):
                paths = near_residue(products[layer, row, column], prime)
                total += near_residue(paths * np.int64(closing[column]), prime)
            group = (top + row) % sums.shape[1]
            sums[layer, group] = near_residue(sums[layer, group] + total, prime)
