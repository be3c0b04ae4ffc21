"""Integers of any size in arrays, so that one kernel serves every size of weight.

Where all sums fit a machine word, an array of numbers is a flat ``int32`` or ``int64`` array.
Otherwise it has the shape (limbs, count): row 0 is the signed top limb, and the other rows hold 62
bits each. Numbers are shifted up until the top limb is full, so that it settles most comparisons.
Numba compiles a kernel once for each of the three forms; for words, the loops over limbs vanish.
"""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from doubling.algebra.jit import inline
from doubling.algebra.vectors import get, load, put, store
from doubling.arrays import Array

LIMB_BITS = 62
LIMB_MASK = (1 << LIMB_BITS) - 1
_TOP_BITS = 60
WORD_BITS = 28
"""Sums of so many bits, and their rounding errors, fit the narrowest form."""


class Words:
    """The narrowest form that holds every integer of magnitude up to ``bound``, and infinity.

    Infinity is a large number. Two may be added, and one stays infinite if a sum is added to it.
    """

    def __init__(self, bound: int) -> None:
        size = bound.bit_length()
        self.dtype: type[np.signedinteger[Any]] = np.int32 if size <= 29 else np.int64
        self.limbs = 1 if size <= 61 else 1 + math.ceil((size - _TOP_BITS) / LIMB_BITS)
        self.shift = 0 if self.limbs == 1 else _TOP_BITS + LIMB_BITS * (self.limbs - 1) - size
        self.infinity = int(np.iinfo(self.dtype).max) // 2
        self.itemsize = self.limbs * np.dtype(self.dtype).itemsize

    def empty(self, count: int, order: Literal["C", "F"] = "C") -> Array:
        """Room for ``count`` numbers. Order ``F`` keeps each number's limbs side by side."""
        return np.empty(count if self.limbs == 1 else (self.limbs, count), self.dtype, order)

    def zeros(self, count: int) -> Array:
        numbers = self.empty(count)
        numbers.fill(0)
        return numbers

    def infinite(self, count: int) -> Array:
        numbers = self.zeros(count)
        top(numbers).fill(self.infinity)
        return numbers

    def pack(self, integers: Sequence[int] | Array) -> Array:
        if self.limbs == 1:
            return np.array(integers, dtype=self.dtype).ravel()
        rest = np.array(integers, dtype=object).ravel() << self.shift
        numbers = self.empty(len(rest))
        for limb in range(self.limbs - 1, 0, -1):
            numbers[limb] = rest & LIMB_MASK
            rest >>= LIMB_BITS
        numbers[0] = rest
        return numbers

    def gather(self, values: Sequence[int] | Array, slots: Array) -> Array:
        """The flat array of ``values[slots]``, infinite where a slot is −1."""
        return self.gather_each(values, slots)[0]

    def gather_each(self, values: Sequence[int] | Array, *slots: Array) -> list[Array]:
        table = np.concatenate([self.pack(values), self.infinite(1)], axis=-1)
        return [table.take(each.ravel(), axis=-1) for each in slots]

    def is_finite(self, numbers: Array) -> Array:
        return top(numbers) <= self.infinity // 2

    def unpack(self, numbers: Array, plus: int = 0) -> Array:
        """Python integers, each raised by ``plus``, and ``None`` for infinity."""
        integers = top(numbers).astype(object)
        if self.limbs > 1:
            for limb in numbers[1:]:
                integers <<= LIMB_BITS
                integers += limb
            integers >>= self.shift
        if plus:
            integers += plus
        integers[~self.is_finite(numbers)] = None
        return integers


def top(numbers: Array) -> Array:
    """A view of the top limbs."""
    return numbers if numbers.ndim == 1 else numbers[0]


def lowered(values: Array, terms: int) -> tuple[Words, Array, int]:
    """For sums of exactly ``terms`` ascending values: a form, values to use, and what a sum lacks.

    Subtracting the least value changes no comparison, and is done where it saves space.
    """
    low, high = (int(values[0]), int(values[-1])) if len(values) else (0, 0)
    as_given, less = Words(terms * max(-low, high)), Words(terms * (high - low))
    if as_given.limbs == 1 and as_given.itemsize <= less.itemsize:
        return as_given, values, 0
    return less, values - low, terms * low


def top_bits(values: Sequence[int] | Array, bound: int, bits: int = WORD_BITS) -> Array:
    """The values rounded down to the top ``bits`` bits of ``bound``, which no sum of them exceeds.

    A sum of k of these, shifted back, is less than k units below the true sum. So a solution can
    be optimal only if its rounded sum is within k of the least.
    """
    shift = max(0, bound.bit_length() - bits)
    return np.array([int(value) >> shift for value in values], np.int64)


@inline
def limbs(numbers: Array) -> int:
    """The limbs of each number. For words this is a constant, which removes the loops over them."""
    return 1 if numbers.ndim == 1 else numbers.shape[0]


@inline
def is_infinite(numbers: Array, i: int) -> bool:
    """Whether the top limb is at least half of infinity, which no finite sum reaches."""
    return get(numbers, 0, i) >> (8 * numbers.itemsize - 3) > 0


@inline
def copy(target: Array, t: int, source: Array, i: int) -> None:
    """Copy a number of several words: ``target[t] = source[i]``."""
    for limb in range(limbs(target)):
        put(target, limb, t, get(source, limb, i))


@inline
def add(target: Array, t: int, a: Array, i: int, b: Array, j: int) -> None:
    """Add two numbers of several words: ``target[t] = a[i] + b[j]``."""
    carry = 0
    for limb in range(limbs(target) - 1, 0, -1):
        carry += get(a, limb, i) + get(b, limb, j)
        put(target, limb, t, carry & LIMB_MASK)
        carry >>= LIMB_BITS
    put(target, 0, t, get(a, 0, i) + get(b, 0, j) + carry)


@inline
def add_lanes(target: Array, t: int, a: Array, i: int, b: Array, j: int) -> None:
    """Add sixteen consecutive pairs of numbers at once."""
    high = load(a, 0, i) + load(b, 0, j)
    carry = high ^ high
    for limb in range(limbs(target) - 1, 0, -1):
        carry += load(a, limb, i) + load(b, limb, j)
        store(target, limb, t, carry & LIMB_MASK)
        carry = carry >> LIMB_BITS
    store(target, 0, t, high + carry)


@inline
def less(a: Array, i: int, b: Array, j: int) -> bool:
    """Compare two numbers of several words: ``a[i] < b[j]``."""
    limb = 0
    while limb < limbs(a) - 1 and get(a, limb, i) == get(b, limb, j):
        limb += 1
    return get(a, limb, i) < get(b, limb, j)


@inline
def excess(a: Array, i: int, b: Array, j: int, c: Array, k: int) -> int:
    """A number with the sign of ``a[i] + b[j] - c[k]``, from as few limbs as settle it."""
    high, goal = get(a, 0, i) + get(b, 0, j), get(c, 0, k)
    if high > goal:
        return 1
    difference: int = high - goal
    for limb in range(1, limbs(a)):
        if difference > 0 or difference < -1:
            break
        difference = (difference << LIMB_BITS) + get(a, limb, i) + get(b, limb, j) - get(c, limb, k)
    return difference


@inline
def has_bit(sets: Array, row: int, member: int) -> bool:
    """Whether a set, which is a row of 64-bit words, has a member."""
    return get(sets, row, member >> 6) >> (member & 63) & 1 == 1
