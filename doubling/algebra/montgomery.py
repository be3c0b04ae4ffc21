"""Arithmetic modulo a prime below 2²⁹, on sixteen residues at once.

A residue ``x`` is held as ``x·2³² mod p`` in a ``uint32`` lane. Operands and results are below p.
Up to `LAZY_TERMS` products may be added before one reduction: their sum is then below 2⁶³.
"""

from typing import Any, NamedTuple

from llvmlite import ir
from numba import types

from doubling.algebra.jit import inline
from doubling.algebra.vectors import (
    LANES,
    Lanes,
    Vector,
    gives_lanes,
    load,
    minimum,
    select,
    shuffle,
    splat,
    store,
)
from doubling.arrays import Array

PRIME_LIMIT = 1 << 29
LAZY_TERMS = 32


class Modulus(NamedTuple):
    """A prime, and its inverse modulo 2³²."""

    prime: int
    inverse: int


_HALF = LANES // 2
_PAIRS = ir.VectorType(ir.IntType(64), _HALF)
_LANES = ir.VectorType(ir.IntType(32), LANES)
_NARROW, _WIDE = Vector(types.uint32), Vector(types.uint64)


def _low(builder: Any, pairs: Any) -> Any:
    return builder.and_(builder.bitcast(pairs, _PAIRS), ir.Constant(_PAIRS, [2**32 - 1] * _HALF))


def _high(builder: Any, pairs: Any) -> Any:
    return builder.lshr(builder.bitcast(pairs, _PAIRS), ir.Constant(_PAIRS, [32] * _HALF))


def _upper_halves(builder: Any, even: Any, odd: Any) -> Any:
    picks = [lane + LANES if lane % 2 else lane + 1 for lane in range(LANES)]
    return shuffle(builder, builder.bitcast(even, _LANES), builder.bitcast(odd, _LANES), picks)


@gives_lanes
def product(_: Any, first: Any, second: Any) -> Any:
    """The 64-bit products, even lanes first: the order in which processors multiply."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        even, odd = (builder.mul(*(h(builder, x) for x in arguments)) for h in (_low, _high))
        return shuffle(builder, even, odd, list(range(LANES)))

    return _WIDE(_NARROW, _NARROW), code


@gives_lanes
def _divide(_: Any, wide: Any, prime: Any, inverse: Any) -> Any:
    """Montgomery's step: ``(wide - m·p) / 2³²``, for the ``m < 2³²`` that leaves no remainder."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums, p, p_inverse = arguments
        halves = []
        for start in (0, _HALF):
            half = shuffle(builder, sums, sums, list(range(start, start + _HALF)))
            m = builder.mul(_low(builder, half), _low(builder, p_inverse))
            exact = builder.sub(half, builder.mul(_low(builder, m), _low(builder, p)))
            halves.append(exact)
        return _upper_halves(builder, *halves)

    return _NARROW(_WIDE, _NARROW, _NARROW), code


@gives_lanes
def high_product(_: Any, first: Any, same: Any) -> Any:
    """The upper 32 bits of each product; ``same`` has one number in all of its lanes."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factor = _low(builder, arguments[1])
        products = (builder.mul(half(builder, arguments[0]), factor) for half in (_low, _high))
        return _upper_halves(builder, *products)

    return _NARROW(_NARROW, _NARROW), code


@inline
def _reduce(wide: Lanes, like: Lanes | Array, modulus: Modulus) -> Lanes:
    """Divide by 2³² modulo p. One product ends below p, and `LAZY_TERMS` of them below 4p.

    The quotient exceeds −p. If it is negative it has wrapped around, so adding p gives the lesser
    lane.
    """
    quotient = _divide(wide, splat(like, modulus.prime), splat(like, modulus.inverse))
    return minimum(quotient, quotient + modulus.prime)


@inline
def reduce_sum(wide: Lanes, like: Lanes | Array, modulus: Modulus) -> Lanes:
    """The residues of a sum of `product` terms. ``like`` is any ``uint32`` array or vector."""
    residue = _reduce(wide, like, modulus)
    residue = minimum(residue, residue - 2 * modulus.prime)
    return minimum(residue, residue - modulus.prime)


@inline
def times(first: Lanes, second: Lanes, modulus: Modulus) -> Lanes:
    """The product: one reduction removes one of its two factors of 2³²."""
    return _reduce(product(first, second), first, modulus)


@inline
def plus(first: Lanes, second: Lanes, modulus: Modulus) -> Lanes:
    """The sum. Where it is below p, subtracting p wraps around, so the lesser lane is right."""
    total = first + second
    return minimum(total, total - modulus.prime)


@inline
def minus(first: Lanes, second: Lanes, modulus: Modulus) -> Lanes:
    """The difference. Where it has wrapped around, adding p gives the lesser lane."""
    difference = first - second
    return minimum(difference, difference + modulus.prime)


@inline
def invert_rows(rows: Array, scratch: Array, count: int, modulus: Modulus) -> None:
    """Replace the first ``count`` rows by their inverses, and leave zeros as they are.

    Only the product of all rows is inverted, by Fermat's little theorem. ``scratch[i]`` gets the
    product of the rows before i.
    """
    total = inverse = splat(rows, (1 << 32) % modulus.prime)
    for i in range(count):
        store(scratch, i, 0, total)
        total = select(load(rows, i, 0) == 0, total, times(total, load(rows, i, 0), modulus))
    rest = modulus.prime - 2
    while rest:
        if rest & 1:
            inverse = times(inverse, total, modulus)
        total, rest = times(total, total, modulus), rest >> 1
    for i in range(count - 1, -1, -1):
        row = load(rows, i, 0)
        store(rows, i, 0, select(row == 0, row, times(inverse, load(scratch, i, 0), modulus)))
        inverse = select(row == 0, inverse, times(inverse, row, modulus))
