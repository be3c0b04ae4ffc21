"""From values at roots of unity back to terms: of one polynomial, or the best term of many."""

from typing import NamedTuple

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus, product, reduce_sum
from doubling.algebra.transform import aligned_rows, bit_reversal, forward, twiddles
from doubling.algebra.vectors import LANES, bits, get, load, padded, put, select, splat, store
from doubling.arrays import Array


def coefficients(field: Field, values: Array) -> Array:
    """The coefficients of the polynomial that takes these plain values at ω⁰, ω¹, …

    With ``order = rows · columns``, each column is transformed, and Horner's rule joins them.
    """
    prime, rows = field.prime, field.order & -field.order
    while rows > 1 and 2 * field.order // rows <= LANES:
        rows //= 2
    columns = field.order // rows
    data = aligned_rows(rows)
    data[:, :columns] = values.reshape(rows, columns)
    forward(data, twiddles(field, rows, -1), prime, 0)
    data = data[bit_reversal(rows)]
    steps = field.powers(pow(field.root, -1, prime), field.order).reshape(columns, rows)
    result = np.zeros((columns, rows), np.int64)
    for column in reversed(range(columns)):
        result *= steps
        result += data[:, column]
        result %= prime
    return result.ravel() * pow(field.order, -1, prime) % prime


def lifted(counts: Array, modulus: int, residues: Array, prime: int) -> Array:
    """The least numbers that are ``counts`` modulo ``modulus``, and ``residues`` modulo a prime."""
    steps = (residues.astype(object) - counts) * pow(modulus, -1, prime) % prime
    return np.asarray(counts + steps * modulus)


def value_table(field: Field, polynomials: int) -> Array:
    """Room for the values of many polynomials: a row for each point, a column for each of them."""
    # An odd number of cache lines in a row keeps the rows out of each other's cache sets.
    return np.zeros((field.points, padded(polynomials) | LANES), np.uint32)


@kernel
def add_values(table: Array, point: int, lanes: Array, count: int) -> None:
    """Add the first ``count`` rows of ``lanes``, values from ``point`` on, to a value table."""
    for first in range(0, count, LANES):
        for lane in range(LANES):
            for column in range(first, min(first + LANES, count)):
                total = get(table, point + lane, column) + get(lanes, column, lane)
                put(table, point + lane, column, total)


class _Transform(NamedTuple):
    """With the order m·2ᵏ for an odd m, every m-th value makes up one of m transforms of 2ᵏ rows.

    Their coefficient j lands in row ``reversal[j]``. ``powers`` has those of 1/ω.
    """

    scratch: Array
    factors: Array
    reversal: Array
    powers: Array


class LeastTerms:
    """Reads the best term of many polynomials from their values at all points of a field."""

    def __init__(self, field: Field) -> None:
        self._field, rows = field, field.order & -field.order
        powers = field.powers(pow(field.root, -1, field.prime), field.order).astype(np.uint32)
        factors = twiddles(field, rows, -1)
        self._transform = _Transform(aligned_rows(field.order), factors, bit_reversal(rows), powers)

    def __call__(self, table: Array, start: int, ranks: Array) -> Array:
        """For each column of a value table, the ``j`` of least rank with a term ``x^(start + j)``.

        The result is −1 for the zero polynomial.
        """
        least, best_first = np.full(table.shape[1], -1, np.int32), ranks.argsort(kind="stable")
        start %= self._field.order
        _least_terms(least, table, self._transform, best_first, start, self._field.modulus)
        return least.astype(np.int64)


@kernel
def _least_terms(
    least: Array, table: Array, transform: _Transform, names: Array, start: int, modulus: Modulus
) -> None:
    """Transform sixteen columns at a time, and give each the first of ``names`` that has a term.

    The m transforms are joined for one term after the other, until no column is open.
    """
    scratch, factors, reversal, powers = transform
    order, rows, zero = len(table), len(reversal), splat(scratch, 0)
    parts = order // rows
    for column in range(0, len(least), LANES):
        seen = zero
        for part in range(parts):
            block = scratch[part * rows : (part + 1) * rows]
            for row in range(rows):
                store(block, row, 0, load(table, part + parts * row, column))
            forward(block, factors, modulus.prime, 0)
            for row in range(rows):
                seen |= load(block, row, 0)
        best, still_open = load(least, 0, column), bits(zero < seen)
        for name in names:
            if not still_open:
                break
            exponent, turn, total = (start + name) % order, 0, product(zero, zero)
            for row in range(reversal[exponent & (rows - 1)], order, rows):
                total += product(load(scratch, row, 0), splat(zero, get(powers, 0, turn)))
                turn += exponent - order * (turn + exponent >= order)
            found = zero < reduce_sum(total, zero, modulus)
            best = select(best == -1, select(found, splat(least, name), best), best)
            still_open &= ~bits(found)
        store(least, 0, column, best)
