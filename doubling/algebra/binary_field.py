"""The field GF(2¹⁶): by logarithm tables for scalars, and bit-sliced for vectors.

A bit-sliced element is sixteen rows, one for each bit. Every bit of every lane belongs to a product
of its own, so 512 are made at once, from AND and XOR alone.
"""

from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from doubling.algebra.jit import data_pointer, inline, kernel, primitive
from doubling.algebra.vectors import LANES, Lanes, load, splat, store
from doubling.arrays import Array

DEGREE = 16
UNITS = (1 << DEGREE) - 1
_POLYNOMIAL = 0x1002D  # x¹⁶ + x⁵ + x³ + x² + 1, which is primitive
_TAPS = (0, 2, 3, 5)


@cache
def tables() -> tuple[Array, Array]:
    """The powers of the generator g = x, twice over, and their logarithms."""
    powers = np.empty(2 * UNITS, np.uint16)
    _fill_powers(powers)
    logarithms = np.zeros(UNITS + 1, np.uint16)
    logarithms[powers[:UNITS]] = np.arange(UNITS)
    return powers, logarithms


@kernel
def _fill_powers(powers: Array) -> None:
    """Tabulate the powers of x. Reducing after each shift keeps the element below 2¹⁶."""
    element = 1
    for i in range(len(powers)):
        powers[i] = element
        element <<= 1
        if element > UNITS:
            element ^= _POLYNOMIAL


def shifted(values: Array, exponents: Array) -> Array:
    """Multiply the value at each point gᵗ in row i by that point's power ``exponents[i]``."""
    powers, logarithms = tables()
    turns = np.outer(exponents, np.arange(values.shape[1])) % UNITS
    return np.where(values == 0, values, powers[logarithms[values] + turns])


def interpolate(values: Array) -> Array:
    """The coefficients of the polynomial with these values at g⁰, g¹, …, in quadratic time."""
    result = values.astype(np.uint16)
    _newton(result, *tables())
    return result


@kernel
def _newton(data: Array, powers: Array, logarithms: Array) -> None:
    """Turn values at g⁰, g¹, … into coefficients, in place.

    After level l of the first loop, ``data[i]`` is the divided difference on the points i − l to i.
    The second loop expands Newton's form from its innermost bracket.
    """
    size = len(data)
    for level in range(1, size):
        for i in range(size - 1, level - 1, -1):
            rise, run = data[i] ^ data[i - 1], powers[i] ^ powers[i - level]
            turn = np.int64(logarithms[rise]) + UNITS - np.int64(logarithms[run])
            data[i] = powers[turn] if rise else 0
    for level in range(size - 2, -1, -1):
        for i in range(level, size - 1):
            if data[i + 1]:
                data[i] ^= powers[np.int64(logarithms[data[i + 1]]) + level]


@inline
def sliced_bit(elements: Lanes, bit: int) -> Lanes:
    """One row of the bit-sliced form of sixteen scalars, each repeated across its lane."""
    return splat(elements, 0) - ((elements >> bit) & 1)


@primitive
def multiply_add(_: Any, total: Any, a: Any, i: Any, b: Any, j: Any) -> Any:
    """Add the unreduced product of the elements at ``a[i]`` and ``b[j]`` to the rows of ``total``.

    The 256 steps are unrolled in two halves, so that the factors stay in registers. Each row of
    ``a`` is loaded just before its first use, which doubles the speed where registers are few.
    """

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(32), LANES).as_pointer()
        sums, left, right = (
            builder.bitcast(data_pointer(context, builder, kind, arguments[k]), vector)
            for k, kind in ((0, total), (1, a), (3, b))
        )
        left, right = builder.gep(left, [arguments[2]]), builder.gep(right, [arguments[4]])

        def row(pointer: Any, k: int) -> Any:
            return builder.gep(pointer, [ir.IntType(32)(k)])

        for half in (range(DEGREE // 2), range(DEGREE // 2, DEGREE)):
            ys = {k: builder.load(row(right, k), align=1) for k in half}
            xs: list[Any] = []
            for k in range(half[0], half[-1] + DEGREE):
                if len(xs) < DEGREE:
                    xs.append(builder.load(row(left, len(xs)), align=1))
                value = builder.load(row(sums, k), align=1)
                for m in half:
                    if 0 <= k - m < DEGREE:
                        value = builder.xor(value, builder.and_(xs[k - m], ys[m]))
                builder.store(value, row(sums, k), align=1)

    return types.void(total, a, types.intp, b, types.intp), code


@inline
def reduce_into(target: Array, t: int, total: Array, keep: Lanes) -> None:
    """Reduce the 31 rows of ``total`` to an element at ``target[t]``, and zero them.

    Only the bits set in ``keep`` are kept.
    """
    zero = splat(total, 0)
    for k in range(2 * DEGREE - 2, DEGREE - 1, -1):
        high = load(total, k, 0)
        store(total, k, 0, zero)
        for tap in _TAPS:
            store(total, k - DEGREE + tap, 0, load(total, k - DEGREE + tap, 0) ^ high)
    for k in range(DEGREE):
        store(target, t + k, 0, load(total, k, 0) & keep)
        store(total, k, 0, zero)
