"""From values at roots of unity back to terms: of one polynomial, or the best term of many."""

from collections.abc import Callable, Sequence

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.jit import kernel
from doubling.algebra.transform import aligned_rows, bit_reversal, forward, twiddles
from doubling.algebra.vectors import LANES, get, load, padded, put, select, splat, store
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


def exact_terms(fields: Sequence[Field], evaluate: Callable[[Field], Array]) -> tuple[Array, Array]:
    """The exponents with non-zero coefficients, and those coefficients as Python integers."""
    residues = [coefficients(field, evaluate(field)).astype(np.uint32) for field in fields]
    exponents = np.flatnonzero(np.any(residues, axis=0))
    counts, modulus = np.zeros(len(exponents), dtype=object), 1
    for field, residue in zip(fields, residues, strict=True):
        lift = (residue[exponents].astype(object) - counts) * pow(modulus, -1, field.prime)
        counts += lift % field.prime * modulus
        modulus *= field.prime
    return exponents, counts


def surviving_field(fields: Sequence[Field], terms: tuple[Array, Array], exponent: int) -> Field:
    """A field in which the coefficient of one of the `exact_terms` does not vanish."""
    exponents, counts = terms
    count = counts[np.searchsorted(exponents, exponent)]
    return next(field for field in fields if count % field.prime)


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


def least_terms(field: Field, table: Array, start: int, ranks: Array) -> Array:
    """For each column of a value table, the ``j`` of least rank with a term ``x^(start + j)``.

    The result is −1 for the zero polynomial. The field's order is a power of two.
    """
    worst_first = np.argsort(ranks, kind="stable")[::-1].copy()
    rows = bit_reversal(field.order)[(worst_first + start % field.order) % field.order]
    least = np.full(table.shape[1], -1, np.int32)
    scratch, factors = aligned_rows(field.order), twiddles(field, field.order, -1)
    _least_terms(least, table, scratch, factors, rows, worst_first, field.prime)
    return least.astype(np.int64)


@kernel
def _least_terms(
    least: Array,
    table: Array,
    scratch: Array,
    factors: Array,
    rows: Array,
    names: Array,
    prime: int,
) -> None:
    """Transform sixteen columns at a time, and give each the last of ``names`` that has a term.

    The coefficient of ``names[k]`` lands in row ``rows[k]``. The names go from worst to best, so
    after step k a lane holds the best name so far.
    """
    for column in range(0, len(least), LANES):
        for point in range(len(table)):
            store(scratch, point, 0, load(table, point, column))
        forward(scratch, factors, prime, 0)
        best = load(least, 0, column)
        for k in range(len(rows)):
            best = select(load(scratch, rows[k], 0) == 0, best, splat(least, names[k]))
        store(least, 0, column, best)
