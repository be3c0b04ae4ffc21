"""The exponents that a polynomial may have, and how its terms are read from its values.

An algorithm only evaluates its polynomial. Where, and the way back, is its support's affair.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np

from doubling.algebra.fields import Field, binary_field, exact_fields
from doubling.algebra.interpolation import coefficients, exact_terms, least_terms, surviving_field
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


class Support(ABC):
    """Ascending exponents, each known by its position from 0.

    The number of a field's points is a multiple of ``granule``. Primes just below ``preferred``
    are tried first.
    """

    bytes_per_point: ClassVar[int]
    """The working memory of `count` and `detect`."""

    @abstractmethod
    def exponent(self, position: int) -> int: ...

    @abstractmethod
    def position(self, exponent: int) -> int:
        """One that does not exist, if the exponent is not among these."""

    @abstractmethod
    def count(
        self, evaluate: Evaluate, most: int, granule: int = LANES, preferred: int = PRIME_LIMIT
    ) -> Terms:
        """The exact terms of a polynomial whose coefficients are from 0 to ``most``."""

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

    def count(
        self, evaluate: Evaluate, most: int, granule: int = LANES, preferred: int = PRIME_LIMIT
    ) -> Terms:
        fields = exact_fields(self.size, most, granule, preferred)
        order, terms = fields[0].order, exact_terms(fields, evaluate)

        def isolate(position: int) -> tuple[Field, Array]:
            return self._isolated(
                surviving_field(fields, terms, self.exponent(position) % order), position
            )

        positions = (terms[0] - self.base % order) % order
        ascending = positions.argsort()
        least = min(field.prime for field in fields)
        return Terms(positions[ascending], terms[1][ascending], isolate, least)

    def detect(self, evaluate: Evaluate) -> Terms:
        field = exact_fields(self.size, 1)[0]
        found = np.roll(coefficients(field, evaluate(field)), -self.base % field.order)
        return Terms(np.flatnonzero(found), None, partial(self._isolated, field), field.prime)

    def _isolated(self, field: Field, position: int) -> tuple[Field, Array]:
        return field, self.factors(field, np.array([position]))[0]

    def field(
        self, bound: int, granule: int = 1, preferred: int = PRIME_LIMIT, roots: int = 1
    ) -> Field:
        order = max(granule, 1 << (self.size - 1).bit_length())
        return Field(binary_field(max(order, roots), bound, preferred).prime, order)

    def factors(self, field: Field, positions: Array) -> Array:
        order, prime = field.order, field.prime
        powers = field.powers(field.root, order) * pow(order, -1, prime) % prime
        exponents = -(positions.astype(np.int64) + self.base % order)
        return np.take(powers, exponents[:, None] * np.arange(order) % order)

    def least(self, field: Field, table: Array, ranks: Array) -> Array:
        return least_terms(field, table, self.base, ranks)
