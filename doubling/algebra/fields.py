"""Prime fields with roots of unity, at which solution polynomials are evaluated."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np
from flint import fmpz

from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import PRIME_LIMIT, Modulus, times
from doubling.algebra.vectors import LANES, load, padded, splat, store
from doubling.arrays import Array
from doubling.errors import Refused
from doubling.exact import brief


class Monomials(NamedTuple):
    """Row i has ``x^eᵢ`` at sixteen consecutive powers of ω; its factor is ``ω^(16 eᵢ)``."""

    values: Array
    factors: Array


@dataclass(frozen=True)
class Field:
    """The integers modulo ``prime``, with a root of unity ω of the given ``order``.

    Values at all powers of ω determine a polynomial modulo ``x^order − 1``. One with few terms
    needs only the ``first`` so many. With a random ``shift`` g, the points are g·ωᵗ: unlike at −1
    or i, no given polynomial is likely to vanish there.
    """

    prime: int
    order: int
    first: int | None = None
    shift: int = 1

    @property
    def points(self) -> int:
        """Polynomials are evaluated at ω⁰ to ω^(points − 1)."""
        return self.order if self.first is None else self.first

    @cached_property
    def root(self) -> int:
        factors = [int(q) for q, _ in fmpz(self.order).factor()]
        candidates = (pow(g, (self.prime - 1) // self.order, self.prime) for g in count(1))
        return next(
            w for w in candidates if all(pow(w, self.order // q, self.prime) != 1 for q in factors)
        )

    @property
    def modulus(self) -> Modulus:
        return Modulus(self.prime, pow(self.prime, -1, 1 << 32))

    def montgomery(self, residues: Array) -> Array:
        """Convert plain residues to the form that `montgomery` computes with."""
        return ((residues.astype(np.int64) << 32) % self.prime).astype(np.uint32)

    def powers(self, base: int, size: int) -> Array:
        """The powers ``base⁰ … base^(size − 1)``, as plain residues."""
        powers = np.ones(1, np.int64)
        while len(powers) < size:
            further = powers[: size - len(powers)] * pow(base, len(powers), self.prime)
            powers = np.concatenate([powers, further % self.prime])
        return powers

    def raised(self, exponents: Array, base: int | None = None) -> Array:
        """ω, or another ``base``, to each exponent from 0 to 2⁶³ − 1, as plain residues."""
        table = np.zeros((len(exponents), 2), np.int64)
        _raise(table, exponents.astype(np.int64), base or self.root, self.prime)
        return table[:, 1].copy()

    def monomials(self, exponents: Sequence[int] | Array) -> Monomials:
        """Each ``x^e`` at the first sixteen powers of ω, in Montgomery form.

        A last row of zeros follows, so that the index −1 stands for a missing term.
        """
        reduced = np.array([e % (self.prime - 1) for e in exponents], np.int64)
        table = np.zeros((len(reduced) + 1, LANES + 1), np.int64)
        _raise(table, reduced % self.order, self.root, self.prime)
        if self.shift != 1:
            table[:-1, :LANES] *= self.raised(reduced, self.shift)[:, None]
            table %= self.prime
        return Monomials(self.montgomery(table[:, :LANES]), self.montgomery(table[:, LANES]))


@kernel
def _raise(table: Array, exponents: Array, root: int, prime: int) -> None:
    """Tabulate ``table[i, j] = root^(exponents[i]·j)``. Products stay below 2⁵⁸."""
    for row in range(len(exponents)):
        point, square, rest = 1, root, exponents[row]
        while rest:
            if rest & 1:
                point = point * square % prime
            square = square * square % prime
            rest >>= 1
        table[row, 0] = 1
        for lane in range(table.shape[1] - 1):
            table[row, lane + 1] = table[row, lane] * point % prime


@inline
def advance(monomials: Monomials, modulus: Modulus) -> None:
    """Move the values on to the next sixteen points."""
    values, factors = monomials
    for row in range(len(factors)):
        store(values, row, 0, times(load(values, row, 0), splat(factors, factors[row]), modulus))


@kernel
def move_on(monomials: Monomials, modulus: Modulus) -> None:
    """`advance`, for a caller in Python."""
    advance(monomials, modulus)


def primes(order: int, preferred: int) -> Iterator[int]:
    """The odd primes ≡ 1 modulo ``order``: downwards from ``preferred``, then upwards."""
    start = (min(preferred, PRIME_LIMIT) - 2) // order
    for multiple in chain(range(start, 0, -1), range(start + 1, (PRIME_LIMIT - 2) // order + 1)):
        if multiple * order > 1 and fmpz(multiple * order + 1).is_prime():
            yield multiple * order + 1


def _orders(size: int, granule: int) -> Iterator[int]:
    """From ``size`` on, the multiples of ``granule`` that are 2ᵏ times a number up to sixteen."""
    while size < PRIME_LIMIT // 4:
        size = padded(size, max(granule, 1 << max(0, (size - 1).bit_length() - 4)))
        yield size
        size += 1


@lru_cache(maxsize=256)
def exact_fields(
    size: int, bound: int, granule: int = LANES, preferred: int = PRIME_LIMIT
) -> tuple[Field, ...]:
    """Fields of one order, at least ``size``, that together tell apart all counts to ``bound``."""
    for order in _orders(size, granule):
        chosen: list[int] = []
        for prime in primes(order, preferred):
            chosen.append(prime)
            if math.prod(chosen) > bound:
                return tuple(Field(prime, order) for prime in chosen)
    raise _too_few_primes(size, bound)


@lru_cache(maxsize=256)
def large_field(
    size: int, bound: int, granule: int = 1, preferred: int = PRIME_LIMIT, roots: int = 1
) -> Field:
    """One field of an order of at least ``size``, whose prime exceeds ``bound``.

    It also has the roots of unity of the order ``roots``.
    """
    for order in _orders(size, granule):
        for prime in primes(math.lcm(order, roots), max(preferred, 2 * bound)):
            if prime > bound:
                return Field(prime, order)
    raise _too_few_primes(size, bound)


def binary_field(size: int, bound: int, preferred: int = PRIME_LIMIT) -> Field:
    """A `large_field` whose order is a power of two."""
    order = 1 << (size - 1).bit_length()
    return Field(large_field(1, bound, 1, preferred, order).prime, order)


def _too_few_primes(size: int, bound: int) -> Refused:
    return Refused(
        f"too few primes below 2^29 offer {brief(size)} evaluation points "
        f"for counts up to {brief(bound)}"
    )
