"""From values at the first powers of ω back to the terms at known exponents.

If term i has the coefficient cᵢ and the node aᵢ = ω^eᵢ, the value at ωᵗ is Σ cᵢ aᵢᵗ: a transposed
Vandermonde system. With M = Π(z − aᵢ), row i of its inverse holds the coefficients of
M / (z − aᵢ), over M′(aᵢ).
"""

from functools import cached_property
from typing import Any

import numpy as np
from flint import nmod_poly

from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import LAZY_TERMS, Modulus, plus, product, reduce_sum
from doubling.algebra.vectors import LANES, bits, get, load, select, splat, store
from doubling.arrays import Array

_LEAF = 8
_TERMS = LAZY_TERMS // 2
"""So many products may be added where one factor is below 2p."""


class Vandermonde:
    """The system on distinct ``nodes``, which are residues modulo ``prime``."""

    def __init__(self, nodes: Array, prime: int) -> None:
        self.nodes, self.prime = nodes, prime

    @cached_property
    def _tree(self) -> list[list[Any]]:
        """The products over `_LEAF` nodes, over twice as many, and so on up to M."""
        level = [nmod_poly([self.prime - node, 1], self.prime) for node in self.nodes.tolist()]
        for _ in range(_LEAF.bit_length() - 1):
            level = _paired(level)
        levels = [level]
        while len(levels[-1]) > 1:
            levels.append(_paired(levels[-1]))
        return levels

    def solve(self, values: Array) -> Array:
        """All coefficients, in O(T log² T) for T nodes."""
        size, prime, whole = len(self.nodes), self.prime, self._tree[-1][0]
        top = (whole * nmod_poly(values[:size][::-1].tolist(), prime)).right_shift(size)
        coefficients: Array = self._at_nodes(top) * self._scales % prime
        return coefficients

    @cached_property
    def _scales(self) -> Array:
        slopes = self._at_nodes(self._tree[-1][0].derivative()).tolist()
        return np.array([pow(slope, -1, self.prime) for slope in slopes], np.int64)

    def _at_nodes(self, polynomial: Any) -> Array:
        rests = [polynomial]
        for level in self._tree[-2::-1]:
            rests = [rests[at >> 1] % factor for at, factor in enumerate(level)]
        nodes = enumerate(self.nodes.tolist())
        return np.array([int(rests[at // _LEAF](node)) for at, node in nodes], np.int64)

    @cached_property
    def _whole(self) -> Array:
        return np.array([int(coefficient) for coefficient in self._tree[-1][0].coeffs()], np.int64)

    def rows(self, chosen: Array, width: int) -> Array:
        """Some rows of the inverse, filled up with zeros to ``width``."""
        rows, slopes = np.zeros((len(chosen), width), np.int64), np.zeros(len(chosen), np.int64)
        _divide(rows, slopes, self._whole, self.nodes[chosen], self.prime)
        scales = np.array([pow(slope, -1, self.prime) for slope in slopes.tolist()], np.int64)
        return rows * scales[:, None] % self.prime


def _paired(factors: list[Any]) -> list[Any]:
    products = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)]
    return products + factors[2 * len(products) :]


@kernel
def _divide(rows: Array, slopes: Array, whole: Array, nodes: Array, prime: int) -> None:
    """Row i gets M / (z − aᵢ) by Horner's rule, and ``slopes[i]`` its value at aᵢ, M′(aᵢ)."""
    for i in range(len(nodes)):
        carry = 0
        for degree in range(len(whole) - 1, 0, -1):
            carry = (carry * nodes[i] + whole[degree]) % prime
            rows[i, degree - 1] = carry
            slopes[i] = (slopes[i] * nodes[i] + carry) % prime


@kernel
def first_terms(
    least: Array, table: Array, scratch: Array, rows: Array, names: Array, modulus: Modulus
) -> None:
    """Give each column of a value table that has −1 the first of ``names`` that has a term in it.

    ``rows`` are theirs of the inverse. Sixteen columns go at a time, until none of them is open.
    """
    zero, points = splat(scratch, 0), len(table)
    for column in range(0, len(least), LANES):
        best = load(least, 0, column)
        if not bits(best == -1):
            continue
        for point in range(points):
            store(scratch, point, 0, load(table, point, column))
        for k in range(len(rows)):
            coefficient = zero
            for first in range(0, points, _TERMS):
                total = product(zero, zero)
                for point in range(first, min(first + _TERMS, points)):
                    total += product(load(scratch, point, 0), splat(scratch, get(rows, k, point)))
                coefficient = plus(coefficient, reduce_sum(total, zero, modulus), modulus)
            best = select(best == -1, select(coefficient == 0, best, splat(least, names[k])), best)
            if not bits(best == -1):
                break
        store(least, 0, column, best)
