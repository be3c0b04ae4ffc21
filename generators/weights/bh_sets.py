"""Constructions of B_h sets, in which all sums of h members differ. A Sidon set is a B_2 set.

Each returns positive integers.
"""

import math
from collections.abc import Sequence
from itertools import count

import numpy as np
from flint import fmpz, nmod_poly

from doubling.errors import InputError
from generators.specs import check_limit
from generators.stream import Stream

PRIME = 3_141_592_653_589_793_239
"""Sums are compared modulo this, in machine words: those that differ there do differ.

It is far from any power of two, or those would have short relations modulo it.
"""

_MOST_STEPS = 1 << 21


def is_bh(values: Sequence[int], h: int) -> bool:
    """Whether all sums of ``h`` members differ, even modulo `PRIME`."""
    residues = [value % PRIME for value in values]
    # The sums are kept in order of their last term; ends[i] of them use none after the i-th.
    sums, ends = np.zeros(1, dtype=np.int64), [1] * len(values)
    for _ in range(h):
        sums = np.concatenate([sums[:end] + x for x, end in zip(residues, ends, strict=True)])
        sums %= PRIME
        ends = np.cumsum(ends).tolist()
    sums.sort()
    return bool((sums[1:] != sums[:-1]).all())


def _prime_from(least: int) -> int:
    return next(q for q in count(least) if fmpz(q).is_prime())


def erdos_turan(size: int) -> list[int]:
    """The Sidon set 2pk + (k² mod p) + 1, for the least odd prime p ≥ size."""
    p = _prime_from(max(3, size))
    return [2 * p * k + k * k % p + 1 for k in range(size)]


def mian_chowla(size: int) -> list[int]:
    """The greedy Sidon set 1, 2, 4, 8, 13, 21, …"""
    check_limit(size, 1000, "terms of the Mian–Chowla sequence")
    terms = [1]
    # Bit sets: the distances back from the last term, all differences, and the steps ruled out.
    behind = differences = blocked = 1
    while len(terms) < size:
        step = (blocked ^ blocked + 1).bit_length() - 1
        terms.append(terms[-1] + step)
        behind = behind << step | 1
        differences |= behind
        blocked = blocked >> step | differences
    return terms


def powers(size: int, h: int) -> list[int]:
    """The powers of ``h``."""
    return [h**i for i in range(size)]


def bose_chowla(size: int, h: int, stream: Stream) -> list[int]:
    """The logarithms of θ + a for a in GF(q), to a random primitive base θ of GF(q^h).

    q is the least prime ≥ size. The sums differ modulo q^h − 1, so the set may be turned round that
    circle: this takes the ``size`` neighbours that lie closest together, and starts them at 1.
    """
    q = _prime_from(size)
    order = q**h - 1
    cosets = order // (q - 1)
    check_limit(cosets, _MOST_STEPS, f"steps in the field of {q}^{h} elements")
    modulus, theta = _primitive_polynomial(q, h, stream), nmod_poly([0, 1], q)
    # θ^cosets generates GF(q), so one power from each coset is enough to know all logarithms.
    scalar = int(theta.pow_mod(cosets, modulus)[0])
    scalar_log = {pow(scalar, j, q): j * cosets for j in range(q - 1)}
    logs, power = [], nmod_poly([1], q)
    for i in range(cosets):
        if power.degree() == 1:
            logs.append((i - scalar_log[int(power[1])]) % order)
        power = power * theta % modulus
    circle = sorted(logs + [log + order for log in logs])
    start = min(range(q), key=lambda i: circle[i + size - 1] - circle[i])
    return [log - circle[start] + 1 for log in circle[start : start + size]]


def _primitive_polynomial(q: int, h: int, stream: Stream) -> nmod_poly:
    order, theta = q**h - 1, nmod_poly([0, 1], q)
    maximal_divisors = [order // int(p) for p, _ in fmpz(order).factor()]
    while True:
        modulus = nmod_poly([*stream.integers(q, h).tolist(), 1], q)
        if theta.pow_mod(order, modulus).is_one() and not any(
            theta.pow_mod(divisor, modulus).is_one() for divisor in maximal_divisors
        ):
            return modulus


def random_set(size: int, h: int, bits: int, stream: Stream) -> list[int]:
    """Random numbers below ``2**bits``, without those that would repeat a sum.

    Where the range is too crowded for that, this is a random Bose–Chowla set at a random place.
    """
    values = stream.child("sparse").wide(bits, size)
    if all(values) and is_bh(values, h):
        return values
    top = (1 << bits) - 1
    if math.comb(size + h - 1, h) <= h * (top - 1) + 1:
        if found := _greedy(size, h, top, stream.child("greedy")):
            return found
        for attempt in range(max(1, min(100, 50_000 // _prime_from(size) ** (h - 1)))):
            dense = bose_chowla(size, h, stream.child(attempt))
            if dense[-1] <= top:
                shift = stream.below(top - dense[-1] + 1)
                return [value + shift for value in dense]
    enough = (_prime_from(size) ** h - 1).bit_length()
    raise InputError(
        f"found no {size} numbers of {bits} bits whose sums of {h} all differ; "
        f"use bits: {enough} or more, or a smaller size"
    )


def _greedy(size: int, h: int, top: int, stream: Stream) -> list[int] | None:
    chosen: list[int] = []
    sums: list[set[int]] = [{0}, *(set() for _ in range(h))]  # sums[j]: those of j members
    for _, index in zip(range(20 * size + 200), stream.distinct(top), strict=False):
        x = index + 1
        if any(x + rest in sums[h] for rest in sums[h - 1]):
            continue
        new = [
            [c * x + rest for c in range(1, j + 1) for rest in sums[j - c]] for j in range(h + 1)
        ]
        if len(set(new[h]) - sums[h]) == len(new[h]):
            chosen.append(x)
            if len(chosen) == size:
                return chosen
            for known, more in zip(sums, new, strict=True):
                known.update(more)
    return None
