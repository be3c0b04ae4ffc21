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
from doubling.algebra.montgomery import (
    LAZY_TERMS,
    Modulus,
    invert_rows,
    plus,
    product,
    reduce_sum,
    times,
)
from doubling.algebra.vectors import LANES, bits, get, load, padded, select, splat, store
from doubling.arrays import Array

_LEAF, _DIRECT = 32, 1 << 14
"""Up to so many nodes, a product and an evaluation are faster by the quadratic method."""
_TERMS = LAZY_TERMS // 2
"""So many products may be added where one factor is below 2p."""


class Vandermonde:
    """The system on distinct ``nodes``, which are residues modulo ``prime``."""

    def __init__(self, nodes: Array, prime: int) -> None:
        self.nodes, self.prime = nodes, prime
        self._modulus = Modulus(prime, pow(prime, -1, 1 << 32))

    @cached_property
    def _tree(self) -> list[list[Any]]:
        """The products over `_LEAF` nodes, over twice as many, and so on up to M."""
        leaves = np.zeros((padded(len(self.nodes), _LEAF) // _LEAF, _LEAF + 1), np.int64)
        _multiply_out(leaves, self.nodes, self.prime)
        levels = [[nmod_poly(leaf, self.prime) for leaf in leaves.tolist()]]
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
        return self._inverses(self._at_nodes(self._tree[-1][0].derivative()))

    def _in_rows(self, residues: Array) -> Array:
        """In Montgomery form, and filled up with zeros."""
        rows = np.zeros(padded(len(residues)), np.uint32)
        rows[: len(residues)] = (residues << 32) % self.prime
        return rows.reshape(-1, LANES)

    def _inverses(self, residues: Array) -> Array:
        rows = self._in_rows(residues)
        _invert(rows, np.empty_like(rows), self._modulus)
        inverses = rows.ravel()[: len(residues)].astype(np.int64)
        return inverses * pow(1 << 32, -1, self.prime) % self.prime

    def _at_nodes(self, polynomial: Any) -> Array:
        """Take remainders down the tree, until each is left with `_DIRECT` nodes."""
        rests, rows = [polynomial], self._in_rows(self.nodes)
        for level in self._tree[(_DIRECT // _LEAF).bit_length() - 1 : -1][::-1]:
            rests = [rests[at >> 1] % factor for at, factor in enumerate(level)]
        powers, each = np.empty((LAZY_TERMS, LANES), np.uint32), _DIRECT // LANES
        for at, rest in enumerate(rests):
            part = rows[at * each : (at + 1) * each]
            _horner(part, _coefficients(rest).astype(np.uint32), powers, self._modulus)
        return rows.ravel()[: len(self.nodes)].astype(np.int64)

    @cached_property
    def _whole(self) -> Array:
        return _coefficients(self._tree[-1][0])

    def rows(self, chosen: Array, width: int) -> Array:
        """Some rows of the inverse, filled up with zeros to ``width``."""
        rows, slopes = np.zeros((len(chosen), width), np.int64), np.zeros(len(chosen), np.int64)
        _divide(rows, slopes, self._whole, self.nodes[chosen], self.prime)
        return rows * self._inverses(slopes)[:, None] % self.prime


def _coefficients(polynomial: Any) -> Array:
    return np.fromiter(map(int, polynomial.coeffs()), np.int64)


def _paired(factors: list[Any]) -> list[Any]:
    products = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)]
    return products + factors[2 * len(products) :]


@kernel
def _multiply_out(leaves: Array, nodes: Array, prime: int) -> None:
    """Each row gets the coefficients of Π(z − aᵢ) over the next `_LEAF` nodes."""
    for i in range(len(nodes)):
        leaf, degree, below = leaves[i // _LEAF], i % _LEAF, 0
        leaf[degree] = 1
        for k in range(degree + 1):
            leaf[k], below = (below + leaf[k] * (prime - nodes[i])) % prime, leaf[k]
        leaf[degree + 1] = 1


@kernel
def _invert(rows: Array, scratch: Array, modulus: Modulus) -> None:
    """`invert_rows`, for a caller in Python."""
    invert_rows(rows, scratch, len(rows), modulus)


@kernel
def _horner(rows: Array, coefficients: Array, powers: Array, modulus: Modulus) -> None:
    """Replace each node by the plain value there. A step takes all the terms of one reduction."""
    zero, stride = splat(rows, 0), LAZY_TERMS - 1
    for row in range(len(rows)):
        power, value = splat(rows, (1 << 32) % modulus.prime), zero
        for k in range(LAZY_TERMS):
            store(powers, k, 0, power)
            power = times(power, load(rows, row, 0), modulus)
        for first in range(len(coefficients) // stride * stride, -1, -stride):
            total = product(value, load(powers, stride, 0))
            for k in range(min(stride, len(coefficients) - first)):
                total += product(load(powers, k, 0), splat(rows, get(coefficients, 0, first + k)))
            value = reduce_sum(total, rows, modulus)
        store(rows, row, 0, value)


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
