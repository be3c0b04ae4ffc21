"""The exponents that a polynomial may have, and how its terms are read from its values.

An algorithm only evaluates its polynomial. Where, and the way back, is its support's affair.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np

from doubling.algebra.fields import Field, exact_fields, large_field
from doubling.algebra.interpolation import LeastTerms, coefficients, lifted
from doubling.algebra.montgomery import PRIME_LIMIT
from doubling.algebra.vectors import LANES
from doubling.arrays import Array

Evaluate: TypeAlias = Callable[[Field], Array]
"""Gives a polynomial's values at a field's points, as plain residues."""


class Terms(NamedTuple):
    """A polynomial's non-zero terms: their ``positions``, ascending, and ``counts`` if known.

    ``isolate(position)`` gives a field, and a factor for each of its points. The sum of the values
    times these factors is that term's coefficient, which is not 0. This holds too, but for the "not
    0", for any part of the polynomial. ``prime`` is the least of those that were used.
    """

    positions: Array
    counts: Array | None
    isolate: Callable[[int], tuple[Field, Array]]
    prime: int


class Counting(NamedTuple):
    """The arguments of `Support.count`."""

    most: int
    total: int | None
    granule: int
    preferred: int
    shift: Random | None

    def shifted(self, field: Field) -> Field:
        return replace(field, shift=self.shift.randrange(1, field.prime)) if self.shift else field


class Support(ABC):
    """Ascending exponents, each known by its position from 0.

    The number of a field's points is a multiple of ``granule``. Primes just below ``preferred``
    are tried first.
    """

    size: int
    bytes_per_point: ClassVar[int]
    """The working memory of `count` and `detect`."""

    @abstractmethod
    def exponent(self, position: int) -> int: ...

    @abstractmethod
    def position(self, exponent: int) -> int:
        """One that does not exist, if the exponent is not among these."""

    def count(
        self,
        evaluate: Evaluate,
        most: int,
        granule: int = LANES,
        preferred: int = PRIME_LIMIT,
        total: int | None = None,
        shift: Random | None = None,
    ) -> Terms:
        """The exact terms of a polynomial whose coefficients are from 0 to ``most``.

        No residue is above its coefficient, so all are right once they add up to the ``total`` of
        the coefficients. No further prime is then taken. A total that is not given is computed as
        the value at 1, if that can save work. ``shift`` draws a shift for each field.
        """
        if total is None and 2 * most > min(preferred, PRIME_LIMIT) and self.size > 4 * granule:
            found, modulus = np.zeros(1, dtype=object), 1
            for field in exact_fields(1, most * self.size, granule, preferred):
                found = lifted(found, modulus, np.asarray(evaluate(field))[:1], field.prime)
                modulus *= field.prime
            total = found[0]
        return self._count(evaluate, Counting(most, total, granule, preferred, shift))

    @abstractmethod
    def _count(self, evaluate: Evaluate, counting: Counting) -> Terms: ...

    @abstractmethod
    def detect(self, evaluate: Evaluate) -> Terms:
        """The terms of a polynomial with random coefficients, which may differ between fields.

        Each term is looked for in one field, and is missed if it vanishes there.
        """

    @abstractmethod
    def field(
        self, bound: int, granule: int = 1, preferred: int = PRIME_LIMIT, roots: int = 1
    ) -> Field:
        """One field in which no two terms meet, with a prime above ``bound``.

        It has the roots of unity of the order ``roots``. That and ``granule`` are powers of two.
        """

    @abstractmethod
    def factors(self, field: Field, positions: Array) -> Array:
        """For each position, the factors that turn the values into its coefficient."""

    @abstractmethod
    def least(self, field: Field, table: Array, ranks: Array) -> Array:
        """For each column of a value table, the position of least rank with a term, or −1."""


@dataclass(frozen=True)
class Interval(Support):
    """All exponents from ``base`` on, read by a Fourier transform."""

    base: int
    size: int
    bytes_per_point = 64

    def exponent(self, position: int) -> int:
        return self.base + position

    def position(self, exponent: int) -> int:
        return exponent - self.base

    def _count(self, evaluate: Evaluate, counting: Counting) -> Terms:
        used: list[Field] = []
        positions, counts, modulus = np.zeros(0, np.int64), np.zeros(0, dtype=object), 1
        for plain in exact_fields(self.size, counting.most, counting.granule, counting.preferred):
            used.append(field := counting.shifted(plain))
            residues = self._coefficients(field, evaluate(field))
            present = residues != 0
            present[positions] = True
            before, positions = positions, np.flatnonzero(present)
            known = np.zeros(len(positions), dtype=object)
            known[np.searchsorted(positions, before)] = counts
            counts = lifted(known, modulus, residues[positions], field.prime)
            modulus *= field.prime
            if counts.sum() == counting.total:
                break

        def isolate(position: int) -> tuple[Field, Array]:
            count = counts[np.searchsorted(positions, position)]
            return self._isolated(next(field for field in used if count % field.prime), position)

        return Terms(positions, counts, isolate, min(field.prime for field in used))

    def _coefficients(self, field: Field, values: Array) -> Array:
        """The residue at each position. At the points g·ωᵗ, that of x^e has gained a factor g^e."""
        found, prime = np.roll(coefficients(field, values), -self.base % field.order), field.prime
        if field.shift != 1:
            found = found * field.powers(pow(field.shift, -1, prime), field.order) % prime
            found = found * pow(field.shift, -self.base % (prime - 1), prime) % prime
        return found

    def detect(self, evaluate: Evaluate) -> Terms:
        field = exact_fields(self.size, 1)[0]
        found = np.flatnonzero(self._coefficients(field, evaluate(field)))
        return Terms(found, None, partial(self._isolated, field), field.prime)

    def _isolated(self, field: Field, position: int) -> tuple[Field, Array]:
        return field, self.factors(field, np.array([position]))[0]

    def field(
        self, bound: int, granule: int = 1, preferred: int = PRIME_LIMIT, roots: int = 1
    ) -> Field:
        return large_field(self.size, bound, granule, preferred, roots)

    def factors(self, field: Field, positions: Array) -> Array:
        order, prime = field.order, field.prime
        powers = field.powers(field.root, order) * pow(order, -1, prime) % prime
        exponents = -(positions.astype(np.int64) + self.base % order)
        return np.take(powers, exponents[:, None] * np.arange(order) % order)

    def least(self, field: Field, table: Array, ranks: Array) -> Array:
        return LeastTerms(field)(table, self.base, ranks)
