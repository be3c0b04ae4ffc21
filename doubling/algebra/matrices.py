"""Products of matrices of monomials, evaluated in a prime field by floating-point products.

Residues are doubles between −p/2 and p/2. Every product and sum is kept below 2⁵³, so each is an
integer that a double holds exactly, whatever the order of the additions.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.jit import inline, kernel
from doubling.arrays import Array

PRODUCTS = ("blas", "strassen")
STRASSEN_LEAF = 64
"""Strassen's recursion hands a product to BLAS once its shortest side is at most this."""

_BATCH_ENTRIES = 1 << 15


class Multiplier:
    """Exact products of stacks of ``rows × inner`` and ``inner × columns`` matrices.

    ``multiplications`` counts the scalar ones that have been handed to BLAS.
    """

    def __init__(self, shape: tuple[int, int, int], product: str) -> None:
        self.shape = shape
        self.depth = self.multiplications = 0
        while product == "strassen" and min(shape) > STRASSEN_LEAF << self.depth:
            self.depth += 1
        # Each level doubles both factors and halves the sums; then up to four products are added.
        growth = 4 << self.depth if self.depth else 1
        self._room = (2**53 - 2**30) // (growth * (shape[1] + (1 << self.depth)))

    @property
    def preferred_prime(self) -> int:
        """With a prime below this, one floating-point product is enough."""
        return 2 * math.isqrt(self._room)

    @property
    def working_bytes(self) -> int:
        rows, inner, columns = self.shape
        return 56 * (rows * inner + inner * columns + rows * columns)

    def multiply(self, a: Array, b: Array, prime: int) -> Array:
        """Integers below 2⁵³ that are congruent to the product."""
        half = prime // 2
        if half * half <= self._room:
            return self._strassen(a, b, self.depth)
        base = 1 << min(20, (self._room // (2 * half)).bit_length() - 1)
        digits, bound = [], half
        while bound > base:
            a, digit = np.divmod(a, base)
            digits.append(digit)
            bound = bound // base + 1
        result = self._strassen(a, b, self.depth)
        for digit in reversed(digits):
            result = np.fmod(result, prime) * base + self._strassen(digit, b, self.depth)
        return result

    def _strassen(self, a: Array, b: Array, depth: int) -> Array:
        if depth == 0 or min(*a.shape[1:], b.shape[2]) <= STRASSEN_LEAF:
            product: Array = a @ b
            self.multiplications += product.size * a.shape[2]
            return product
        (a11, a12), (a21, a22) = _quarters(a)
        (b11, b12), (b21, b22) = _quarters(b)
        m1 = self._strassen(a11 + a22, b11 + b22, depth - 1)
        m2 = self._strassen(a21 + a22, b11, depth - 1)
        m3 = self._strassen(a11, b12 - b22, depth - 1)
        m4 = self._strassen(a22, b21 - b11, depth - 1)
        m5 = self._strassen(a11 + a12, b22, depth - 1)
        m6 = self._strassen(a21 - a11, b11 + b12, depth - 1)
        m7 = self._strassen(a12 - a22, b21 + b22, depth - 1)
        whole = np.block([[m1 + m4 - m5 + m7, m3 + m5], [m2 + m4, m1 - m2 + m3 + m6]])
        return np.ascontiguousarray(whole[:, : a.shape[1], : b.shape[2]])


def _quarters(stack: Array) -> list[list[Array]]:
    _, rows, columns = stack.shape
    if rows % 2 or columns % 2:
        stack = np.pad(stack, [(0, 0), (0, rows % 2), (0, columns % 2)])
    return [np.split(half, 2, axis=2) for half in np.split(stack, 2, axis=1)]


def evaluations(field: Field, matrices: Sequence[Array]) -> Iterator[tuple[slice, list[Array]]]:
    """Evaluate matrices of exponents (−1 for no term) at the field's points, a batch at a time.

    Yields the points and a stack for each matrix; the next batch overwrites the stacks.
    """
    batch = min(field.points, max(1, _BATCH_ENTRIES // max(matrix.size for matrix in matrices)))
    stacks = [np.empty((batch, *matrix.shape)) for matrix in matrices]
    monomials = [_distinct_monomials(matrix.ravel(), field) for matrix in matrices]
    for first in range(0, field.points, batch):
        size = min(batch, field.points - first)
        for stack, terms in zip(stacks, monomials, strict=True):
            _evaluate(stack[:size].reshape(size, -1), *terms, field.prime)
        yield slice(first, first + size), [stack[:size] for stack in stacks]


def _distinct_monomials(exponents: Array, field: Field) -> tuple[Array, Array, Array]:
    """The arguments of `_evaluate` for the point ω⁰."""
    if field.order > 8 * len(exponents):
        distinct, slots = np.unique(exponents, return_inverse=True)
    else:  # This takes no sorting.
        used = np.bincount(exponents + 1) > 0
        distinct, slots = np.flatnonzero(used) - 1, (used.cumsum() - 1)[exponents + 1]
    steps = field.raised(distinct.clip(0)).astype(np.float64)
    return steps, (distinct >= 0).astype(np.float64), slots.astype(np.uint32)


@kernel
def _evaluate(stack: Array, steps: Array, values: Array, slots: Array, prime: int) -> None:
    """Fill each layer of ``stack`` with the matrix's values at one point, and go on to the next.

    Monomial j has ``values[j]`` at the current point, and gains the factor ``steps[j]``. Their
    product is taken in 32-bit integers, which may wrap around: only its residue is left.
    """
    half = prime // 2
    for layer in range(len(stack)):
        for i in range(len(slots)):
            stack[layer, i] = values[slots[i]]
        for j in range(len(steps)):
            quotient = np.int32(np.rint(values[j] * steps[j] * (1.0 / prime)))
            rest = np.int32(np.int32(values[j]) * np.int32(steps[j]) - quotient * np.int32(prime))
            values[j] = np.int32(rest - prime * (rest > half) + prime * (rest < -half))


@inline
def near_residue(number: float | np.int64, prime: int) -> np.int64:
    """A residue of magnitude below ``prime``, found without a division, so that it vectorises."""
    return np.int64(number) - np.int64(np.rint(number * (1.0 / prime))) * prime
