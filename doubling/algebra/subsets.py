"""Fast subset convolution (Björklund, Husfeldt, Kaski and Koivisto), sixteen points at a time.

A ranked table has a row ``rank · 2ⁿ + S`` for each rank up to n and each set S. It is 0 where S has
fewer members than the rank. Such rows are neither written nor read, nor those of sets too large.
"""

from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import Modulus, minus, plus, product, reduce_sum
from doubling.algebra.vectors import get, load, splat, store
from doubling.arrays import Array


class BySize(NamedTuple):
    """The ``sets`` of k members are those from ``starts[k]`` up to ``starts[k + 1]``.

    Each size ascends, so its sets without the last element come first, and end at ``stops[k]``.
    """

    sets: Array
    starts: Array
    stops: Array


def by_size(n: int) -> BySize:
    """The subsets of n elements."""
    sizes = np.bitwise_count(np.arange(1 << n))
    starts = np.append(0, np.bincount(sizes).cumsum())
    halves = np.bincount(sizes[: len(sizes) // 2], minlength=n + 1)
    return BySize(sizes.argsort(kind="stable"), starts, starts[:-1] + halves)


@inline
def _passes(
    rows: Array, order: BySize, least: int, most: int, inverse: bool, modulus: Modulus
) -> None:
    """The zeta transform or its inverse, among the sets of ``least`` to ``most`` members.

    After the pass for a bit, row S has the T ⊆ S that agree with S on all higher bits. Making room
    for that bit turns a set without the last element into any set without the bit.
    """
    bit = 1
    while bit < len(order.sets):
        for size in range(least, most):
            for at in range(order.starts[size], order.stops[size]):
                others = get(order.sets, 0, at)
                low = others + (others & -bit)
                part, whole = load(rows, low, 0), load(rows, low + bit, 0)
                whole = minus(whole, part, modulus) if inverse else plus(whole, part, modulus)
                store(rows, low + bit, 0, whole)
        bit <<= 1


@kernel
def ranked_zeta(
    ranked: Array,
    monomials: Array,
    slots: Array,
    order: BySize,
    rank: int,
    most: int,
    modulus: Modulus,
) -> None:
    """For each S of up to ``most`` members, add ``monomials[slots[T]]`` over the T ⊆ S of a rank.

    The slot −1 stands for the last monomial, which is 0.
    """
    sets, starts, _ = order
    rows = ranked[rank * len(sets) :]
    for at in range(starts[rank], starts[rank + 1]):
        store(rows, sets[at], 0, load(monomials, slots[sets[at]] % len(monomials), 0))
    for at in range(starts[rank + 1], starts[most + 1]):
        store(rows, get(sets, 0, at), 0, splat(rows, 0))
    _passes(rows, order, rank, most, False, modulus)


@kernel
def convolve_rank(
    result: Array, f: Array, g: Array, order: BySize, rank: int, least: int, modulus: Modulus
) -> None:
    """Multiply two ranked tables at one rank, and invert the zeta transform (Möbius).

    The rows of ``result`` for sets of that size then hold the subset convolution, over the splits
    into parts of at least ``least`` members.
    """
    (sets, starts, _), zero = order, splat(result, 0)
    for size in range((rank + 1) // 2, rank + 1):
        first = max(least, rank - size)
        for at in range(starts[size], starts[size + 1]):
            subset, total = get(sets, 0, at), product(zero, zero)
            for part in range(first, rank - first + 1):
                left = load(f, part * len(sets) + subset, 0)
                total += product(left, load(g, (rank - part) * len(sets) + subset, 0))
            store(result, subset, 0, reduce_sum(total, result, modulus))
    _passes(result, order, (rank + 1) // 2, rank, True, modulus)
