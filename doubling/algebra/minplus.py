"""Min-plus steps on sixteen numbers at once, for arrays in any form of `words`.

Multi-word sums are first compared by their top limbs, in the same code that serves words. The top
limbs of ``a + b`` add up to the top limb of the sum or to one less, so only near ties need more.
"""

from typing import NamedTuple

from doubling.algebra.jit import inline
from doubling.algebra.vectors import Lanes, bits, get, load, minimum, select, splat, store
from doubling.algebra.words import LIMB_BITS, LIMB_MASK, excess, limbs
from doubling.arrays import Array

TILE_ROWS = 4


class Run(NamedTuple):
    """The sums ``a[i + s] + b[j + s·step + x]`` for ``s < length``; ``x`` is the lane."""

    a: Array
    i: int
    b: Array
    j: int
    step: int
    length: int


@inline
def _operand(a: Array, limb: int, i: int, each: bool) -> Lanes:
    """One limb of sixteen consecutive numbers, or of one number sixteen times."""
    return load(a, limb, i) if each else splat(a, get(a, limb, i))


@inline
def relax(target: Array, t: int, a: Array, i: int, b: Array, j: int, each: bool) -> Lanes:
    """Lower ``target[t + x]`` to ``a[i] + b[j + x]``, or with ``each`` to ``a[i + x] + b[j + x]``.

    Returns the mask of the lanes ``x`` that became smaller.
    """
    high, old = _operand(a, 0, i, each) + load(b, 0, j), load(target, 0, t)
    if limbs(target) == 1:
        store(target, 0, t, minimum(high, old))
        return high < old
    if not bits(high <= old):
        return high < old
    carry = splat(a, 0)
    for limb in range(limbs(target) - 1, 0, -1):
        carry += _operand(a, limb, i, each) + load(b, limb, j) - load(target, limb, t)
        carry = carry >> LIMB_BITS
    smaller = high + carry < old
    if bits(smaller):
        carry = splat(a, 0)
        for limb in range(limbs(target) - 1, 0, -1):
            carry += _operand(a, limb, i, each) + load(b, limb, j)
            store(target, limb, t, select(smaller, carry & LIMB_MASK, load(target, limb, t)))
            carry = carry >> LIMB_BITS
        store(target, 0, t, select(smaller, high + carry, old))
    return smaller


@inline
def _commit(target: Array, tags: Array, t: int, tag: int, least: Lanes, run: Run) -> None:
    """Enter a run's result, given the least sums of its top limbs."""
    a, i, b, j, step, count = run
    old = load(target, 0, t)
    # Top limbs alone do not show that a multi-word sum is smaller: a carry may be to come.
    smaller = (least if limbs(target) == 1 else old) < old
    if limbs(target) == 1:
        store(target, 0, t, minimum(least, old))
    elif bits(least <= old):
        ceiling = minimum(least + 1, old)
        for s in range(count):
            if bits(load(b, 0, j + s * step) + get(a, 0, i + s) <= ceiling):
                smaller |= relax(target, t, a, i + s, b, j + s * step, False)
    store(tags, 0, t, select(smaller, splat(tags, tag), load(tags, 0, t)))


@inline
def relax_run(target: Array, tags: Array, t: int, tag: int, run: Run) -> None:
    """Lower ``target[t + x]`` to the least sum of a run; where it drops, ``tags`` gets ``tag``."""
    a, i, b, j, step, count = run
    least = load(b, 0, j) + get(a, 0, i)
    for s in range(1, count):
        least = minimum(least, load(b, 0, j + s * step) + get(a, 0, i + s))
    _commit(target, tags, t, tag, least, run)


@inline
def relax_tile(
    target: Array, tags: Array, t: int, tag: int, run: Run, t_stride: int, i_stride: int
) -> None:
    """Four of `relax_run` that share their loads of ``b``.

    From one to the next, ``t`` and ``i`` advance by their strides.
    """
    a, i, b, j, step, count = run
    first = second = third = fourth = splat(a, (1 << (8 * a.itemsize - 2)) - 1)
    for s in range(count):
        lanes = load(b, 0, j + s * step)
        first = minimum(first, lanes + get(a, 0, i + s))
        second = minimum(second, lanes + get(a, 0, i + s + i_stride))
        third = minimum(third, lanes + get(a, 0, i + s + 2 * i_stride))
        fourth = minimum(fourth, lanes + get(a, 0, i + s + 3 * i_stride))
    for row in range(TILE_ROWS):
        least = first if row == 0 else second if row == 1 else third if row == 2 else fourth
        own = Run(a, i + row * i_stride, b, j, step, count)
        _commit(target, tags, t + row * t_stride, tag, least, own)


@inline
def first_match(target: Array, t: int, run: Run) -> int:
    """The first ``s`` at which lane 0 of a run equals ``target[t]``, or −1."""
    a, i, b, j, step, count = run
    for s in range(count):
        if excess(a, i + s, b, j + s * step, target, t) == 0:
            return s
    return -1


@inline
def meets(total: Lanes, goal: Lanes, wrap: int) -> Lanes:
    """Whether a sum of two residues is the goal; for numbers, or vectors of them."""
    return (total == goal) | (total == goal + wrap)
