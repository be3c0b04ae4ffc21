"""Polynomials with few terms, at known exponents of any size.

With a generator ω modulo a prime p, the term x^e has the node ω^e. Two exponents that agree modulo
p − 1 share a node, and that field gives only the sum of their coefficients. This is known before
anything is evaluated, and other primes part them.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from doubling.algebra.fields import Field, primes
from doubling.algebra.montgomery import PRIME_LIMIT
from doubling.algebra.support import Counting, Evaluate, Support, Terms
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vandermonde import Vandermonde, first_terms
from doubling.algebra.vectors import LANES, padded
from doubling.arrays import Array
from doubling.errors import Refused

MAX_APART = 1 << 14
"""Up to so many exponents, most primes give each a node of its own."""
_ROOM = 1024
"""With a prime of so many times the exponents, few of them share a node."""
_TRIED, _MOST_TRIED = 8, 500
_ROWS = 128


class _Nodes:
    """Some exponents in one field: which node each is ``at``, and whether it is ``alone`` there."""

    def __init__(self, exponents: Array, prime: int, granule: int) -> None:
        residues = (exponents % (prime - 1)).astype(np.int64)
        self._distinct, self.at, sizes = np.unique(residues, False, True, True)
        self.alone = sizes[self.at] == 1
        self.field = Field(prime, prime - 1, padded(len(self._distinct), granule))

    @cached_property
    def system(self) -> Vandermonde:
        return Vandermonde(self.field.raised(self._distinct), self.field.prime)

    def coefficients(self, values: Array) -> Array:
        """For each exponent, the sum of the coefficients at its node."""
        return self.system.solve(values)[self.at]

    def factors(self, chosen: Array) -> Array:
        return self.system.rows(self.at[chosen], self.field.points)

    def isolated(self, chosen: int) -> tuple[Field, Array]:
        return self.field, self.factors(np.array([chosen]))[0]


class Sparse(Support):
    """Listed exponents, at about as many points. Primes are sought from ``start`` on."""

    bytes_per_point = 600

    def __init__(self, exponents: Sequence[int], start: int = PRIME_LIMIT) -> None:
        self._listed, self._start, self.size = exponents, start, len(exponents)
        self._exponents = np.array(exponents, dtype=object)
        self._apart: dict[Field, _Nodes] = {}

    def exponent(self, position: int) -> int:
        return self._listed[position]

    def position(self, exponent: int) -> int:
        at = bisect_left(self._listed, exponent)
        return at if at < self.size and self._listed[at] == exponent else -1

    def _primes(self, preferred: int, roots: int = 2) -> Iterator[int]:
        yield from primes(max(2, roots), min(self._start, preferred))
        raise Refused(f"too few primes below 2^29 separate these {self.size:,} sums")

    def _count(self, evaluate: Evaluate, counting: Counting) -> Terms:
        """Each round gives a residue of the counts that are alone at their nodes.

        A count is settled once its primes multiply to more than ``most``. Settled terms are
        subtracted from later values, so the few that shared a node cost only a few more points.
        """
        preferred, granule = max(counting.preferred, _ROOM * self.size), counting.granule
        counts, moduli = np.zeros_like(self._exponents), np.ones_like(self._exponents)
        unsettled, supply = np.arange(len(counts)), self._primes(preferred)
        used: list[int] = []
        while len(unsettled) and not (used and counts.sum() == counting.total):
            nodes = _Nodes(self._exponents[unsettled], prime := next(supply), granule)
            if not nodes.alone.any():
                continue
            used.append(prime)
            settled = np.setdiff1d(np.flatnonzero(counts), unsettled, assume_unique=True)
            field, alone = counting.shifted(nodes.field), unsettled[nodes.alone]
            values = evaluate(field) - self._values(field, settled, counts[settled])
            residues = nodes.coefficients(values % prime)[nodes.alone].astype(object)
            if field.shift != 1:
                residues *= self._raised(field, alone, pow(field.shift, -1, prime))
            inverses = {modulus: pow(modulus, -1, prime) for modulus in set(moduli[alone])}
            lifts = (residues - counts[alone]) * [inverses[m] for m in moduli[alone]] % prime
            counts[alone] += lifts * moduli[alone]
            moduli[alone] *= prime
            unsettled = unsettled[moduli[unsettled] <= counting.most]
        found = np.flatnonzero(counts)

        def isolate(position: int) -> tuple[Field, Array]:
            """No part of the polynomial has other terms than those found."""
            at = int(np.searchsorted(found, position))
            fitting = (p for p in self._primes(preferred) if counts[position] % p)
            tried = (_Nodes(self._exponents[found], prime, granule) for prime in fitting)
            field, factors = next(nodes for nodes in tried if nodes.alone[at]).isolated(at)
            return counting.shifted(field), factors

        return Terms(found, counts[found], isolate, min(used))

    def _raised(self, field: Field, positions: Array, base: int) -> Array:
        return field.raised(self._exponents[positions] % field.order, base)

    def _values(self, field: Field, positions: Array, counts: Array) -> Array:
        """The values of known terms."""
        values = np.zeros(field.points, np.int64)
        if len(positions):
            nodes = self._raised(field, positions, field.root)
            terms = counts * self._raised(field, positions, field.shift) % field.prime
            terms = terms.astype(np.int64)
            for point in range(field.points):
                values[point], terms = terms.sum(), terms * nodes % field.prime
        return values

    @cached_property
    def _rounds(self) -> list[tuple[_Nodes, Array]]:
        """Fields, and the exponents that each decides: those alone in it, and in none before."""
        rounds, undecided = [], np.ones(self.size, dtype=bool)
        tried = (_Nodes(self._exponents, prime, LANES) for prime in self._primes(PRIME_LIMIT))
        while undecided.any():
            best = next(tried)
            for _ in range(_TRIED):
                if not best.alone[undecided].all():
                    best = max(best, next(tried), key=lambda nodes: nodes.alone[undecided].sum())
            if (decided := best.alone & undecided).any():
                rounds.append((best, decided))
            undecided = undecided & ~decided
        return rounds

    def detect(self, evaluate: Evaluate) -> Terms:
        present = np.zeros(self.size, dtype=bool)
        for nodes, decided in self._rounds:
            present |= decided & (nodes.coefficients(evaluate(nodes.field)) != 0)

        def isolate(position: int) -> tuple[Field, Array]:
            return next(n for n, decided in self._rounds if decided[position]).isolated(position)

        least = min(nodes.field.prime for nodes, _ in self._rounds)
        return Terms(np.flatnonzero(present), None, isolate, least)

    def field(
        self, bound: int, granule: int = 1, preferred: int = PRIME_LIMIT, roots: int = 1
    ) -> Field:
        preferred = max(preferred, 2 * bound, self.size**2)
        large = (prime for prime in self._primes(preferred, roots) if prime > bound)
        for prime in islice(large, _MOST_TRIED):
            if (nodes := _Nodes(self._exponents, prime, granule)).alone.all():
                self._apart[nodes.field] = nodes
                return nodes.field
        raise Refused(f"none of {_MOST_TRIED} primes separates these {self.size:,} sums")

    def factors(self, field: Field, positions: Array) -> Array:
        return self._apart[field].factors(positions)

    def least(self, field: Field, table: Array, ranks: Array) -> Array:
        """Multiply by the rows of the inverse, the best first, until each column has a term."""
        least, scratch = np.full(table.shape[1], -1, np.int32), aligned_rows(len(table))
        least[~table.any(axis=0)] = -2  # These would else be tried on every row.
        best_first = np.argsort(ranks, kind="stable")
        for first in range(0, len(best_first), _ROWS):
            if (least == -1).any():
                names = best_first[first : first + _ROWS]
                rows = self.factors(field, names).astype(np.uint32)
                first_terms(least, table, scratch, rows, names, field.modulus)
        return least.clip(-1).astype(np.int64)
