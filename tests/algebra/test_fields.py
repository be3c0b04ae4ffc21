"""Finite fields, transforms and interpolation, against their definitions."""

import math
import random

import numpy as np
import pytest

from doubling import Refused
from doubling.algebra import binary_field as gf
from doubling.algebra import interpolation, montgomery, subsets, transform
from doubling.algebra.fields import Field, advance, binary_field, exact_fields, large_field
from doubling.algebra.jit import kernel
from doubling.algebra.matrices import Multiplier, evaluations
from doubling.algebra.sparse import Sparse
from doubling.algebra.support import Interval
from doubling.algebra.vectors import LANES, load, splat, store


def plain(field, lanes):
    """Out of Montgomery form."""
    return (lanes.astype(object) * pow(2**32, -1, field.prime) % field.prime).tolist()


def values_of(field, terms):
    points = [pow(field.root, t, field.prime) for t in range(field.order)]
    return np.array(
        [sum(c * pow(x, e, field.prime) for e, c in terms.items()) % field.prime for x in points]
    )


@kernel
def operations(a, b, results, modulus):
    x, y = load(a, 0, 0), load(b, 0, 0)
    store(results, 0, 0, montgomery.plus(x, y, modulus))
    store(results, 1, 0, montgomery.minus(x, y, modulus))
    store(results, 2, 0, montgomery.times(x, y, modulus))
    total = montgomery.product(x, y)
    for _ in range(montgomery.LAZY_TERMS - 1):
        total += montgomery.product(x, y)
    store(results, 3, 0, montgomery.reduce_sum(total, x, modulus))


@pytest.mark.parametrize("prime", [3, 65537, 536870909])
def test_montgomery_arithmetic_holds_for_the_largest_residues(prime):
    field, rng = Field(prime, 2), np.random.default_rng(0)
    for _ in range(50):
        a, b = rng.choice([0, 1, prime - 1, prime - 2, *rng.integers(prime, size=4)], (2, LANES))
        a, b, results = a.astype(np.uint32), b.astype(np.uint32), transform.aligned_rows(4)
        operations(a, b, results, field.modulus)
        x, y = (np.array(plain(field, lanes), dtype=object) for lanes in (a, b))
        expected = np.array([x + y, x - y, x * y, montgomery.LAZY_TERMS * x * y]) % prime
        assert results.max() < prime
        assert plain(field, results) == expected.tolist()


@kernel
def step(monomials, modulus):
    advance(monomials, modulus)


def test_monomials_walk_through_the_powers_of_the_root():
    (field,), exponents = exact_fields(40, 1), [0, 5, -3, 10**40]
    monomials = field.monomials(exponents)
    for first in range(0, field.order, LANES):
        points = range(first, first + LANES)
        expected = [[pow(field.root, e * t, field.prime) for t in points] for e in exponents]
        assert plain(field, monomials.values) == [*expected, [0] * LANES]
        step(monomials, field.modulus)


@pytest.mark.parametrize(("size", "bound"), [(1, 1), (100, 10**30), (5000, 2**29)])
def test_the_fields_hold_the_range_and_the_counts(size, bound):
    fields = exact_fields(size, bound)
    assert math.prod({field.prime for field in fields}) > bound
    for field in fields:
        assert len(set(field.powers(field.root, field.order))) == field.order >= size
        assert pow(field.root, field.order, field.prime) == 1


def test_counts_beyond_all_primes_are_refused():
    with pytest.raises(Refused, match="too few primes"):
        exact_fields(2**24, 10**300)


@pytest.mark.parametrize("rows", [2, 4, 8, 512, 1024])
def test_the_transform_evaluates_and_is_undone(rows):
    field, rng = binary_field(rows, 1), np.random.default_rng(rows)
    data = transform.aligned_rows(rows)
    data[:] = start = rng.integers(8 * field.prime, size=data.shape)
    transform.forward(data, transform.twiddles(field, rows, 1), field.prime, 0)
    for t in {0, 1, rows // 2, rows - 1}:
        powers = field.powers(pow(field.root, t, field.prime), rows).astype(object)
        assert (data[transform.bit_reversal(rows)[t]] == powers @ start % field.prime).all()
    transform.backward(data, transform.twiddles(field, rows, -1), field.prime, 0)
    assert (data % field.prime == start * rows % field.prime).all()


@pytest.mark.parametrize("shift", [None, random.Random(0)])
@pytest.mark.parametrize("size", [1, 17, 100, 209])
@pytest.mark.parametrize("sparse", [False, True])
def test_terms_come_back_with_counts_beyond_one_prime(sparse, size, shift):
    rng, support = (
        random.Random(size),
        Sparse(range(-9, size - 9)) if sparse else Interval(-9, size),
    )
    terms = {e: rng.randint(1, 10**25) for e in sorted(rng.sample(range(size), 1 + size // 9))}
    evaluate = lambda field: values_of(field, {e - 9: count for e, count in terms.items()})  # noqa: E731
    terms[first := next(iter(terms))] = support.count(evaluate, 10**25, 1).prime
    found = support.count(evaluate, 10**25, 1, shift=shift)
    assert dict(zip(found.positions.tolist(), found.counts, strict=True)) == terms
    field, factors = found.isolate(first)
    assert (evaluate(field) * factors % field.prime).sum() % field.prime


@pytest.mark.parametrize("support", [Interval(0, 100), Sparse(range(100))], ids=type)
@pytest.mark.parametrize(("largest", "primes"), [(5, 1), (2**40, 2), (2**80, 3)])
@pytest.mark.parametrize("total_is_known", [False, True])
def test_only_the_primes_that_the_counts_need_are_taken(support, largest, primes, total_is_known):
    terms, fields = {0: 1, 7: largest, 99: 3}, []

    def evaluate(field):
        fields.append(field)
        return values_of(field, terms)

    found = support.count(evaluate, 2**200, total=largest + 4 if total_is_known else None)
    assert found.counts.tolist() == [1, largest, 3]
    assert sum(100 <= field.points <= 112 for field in fields) == primes
    assert all(field.points <= 112 for field in fields)


@pytest.mark.parametrize("size", [1, 13, 30, 32, 90, 200])
def test_each_polynomial_gives_its_term_of_least_rank(size):
    rng, field, start = random.Random(0), large_field(size, 9), -1000
    assert size <= field.points <= size * 9 // 8
    ranks = np.array(rng.sample(range(size), size))
    supports = [rng.sample(range(size), min(size, column % 5)) for column in range(20)]
    table = interpolation.value_table(field, len(supports))
    for column, support in enumerate(supports):
        table[:, column] = values_of(field, {start + j: 1 + j % 9 for j in support})
    least = interpolation.LeastTerms(field)(table, start, ranks)[: len(supports)]
    assert least.tolist() == [min(s, key=ranks.__getitem__, default=-1) for s in supports]


def test_subset_convolution_adds_over_all_splits():
    n, field, rng = 4, binary_field(16, 99), np.random.default_rng(0)
    sets, entries = range(1 << n), rng.integers(field.prime, size=(2 << n, LANES))
    f, g, result = (transform.aligned_rows(rows << n) for rows in (n + 1, n + 1, 1))
    order, monomials = subsets.by_size(n), field.montgomery(entries)
    for ranked, first in ((f, 0), (g, 1 << n)):
        slots = first + np.array(sets)
        for rank in range(n + 1):
            subsets.ranked_zeta(ranked, monomials, slots, order, rank, n, field.modulus)
    left, right = np.split(entries.astype(object), 2)
    for whole in sets:
        subsets.convolve_rank(result, f, g, order, whole.bit_count(), 0, field.modulus)
        expected = sum(left[part] * right[whole ^ part] for part in sets if part & ~whole == 0)
        assert plain(field, result[whole]) == (expected % field.prime).tolist()


@pytest.mark.parametrize("product", ["blas", "strassen"])
@pytest.mark.parametrize("prime", [65537, 536870909])
def test_products_of_the_largest_residues_are_exact(product, prime):
    rng = np.random.default_rng(0)
    a, b = (rng.choice([1, 1, 1, -1], (1, 131, 131)) * (prime // 2 - i) for i in range(2))
    result = Multiplier((131, 131, 131), product).multiply(a.astype(float), b.astype(float), prime)
    expected = a[0].astype(object) @ b[0].astype(object)
    assert ((result[0].astype(np.int64) - expected) % prime == 0).all()


def test_a_matrix_of_exponents_is_evaluated_at_every_point():
    field, exponents = binary_field(8, 99, 1000), np.array([[0, 7, -1], [3, 3, 1]])
    ((points, (stack,)),) = evaluations(field, [exponents])
    powers = [
        [[pow(field.root, int(e) * t, field.prime) * (e >= 0) for e in row] for row in exponents]
        for t in range(8)
    ]
    assert points == slice(0, 8) and (stack % field.prime).tolist() == powers


def carryless(x, y):
    """The product in GF(2¹⁶), by long multiplication and division."""
    product = 0
    for bit in range(16):
        product ^= (x << bit) * (y >> bit & 1)
    for bit in range(14, -1, -1):
        product ^= (0x1002D << bit) * (product >> (16 + bit) & 1)
    return product


@kernel
def sliced_product(elements, rows, total):
    for side in range(2):
        for bit in range(gf.DEGREE):
            store(rows, side * gf.DEGREE + bit, 0, gf.sliced_bit(load(elements, side, 0), bit))
    gf.multiply_add(total, rows, 0, rows, gf.DEGREE)
    gf.reduce_into(rows, 0, total, splat(total, 1))


def test_bit_sliced_products_are_those_of_the_field():
    elements = np.random.default_rng(0).integers(2**16, size=(2, LANES), dtype=np.uint32)
    rows, total = transform.aligned_rows(2 * gf.DEGREE), transform.aligned_rows(2 * gf.DEGREE)
    sliced_product(elements, rows, total)
    products = (1 << np.arange(gf.DEGREE)) @ rows[: gf.DEGREE]
    assert products.tolist() == [carryless(x, y) for x, y in elements.T.tolist()]
    assert not total.any()


def test_interpolation_in_the_binary_field():
    powers = gf.tables()[0].tolist()
    assert len(set(powers)) == gf.UNITS
    coefficients = [0, 9, 0, 65535, 1, 0, 0, 40000, 0]
    values = []
    for point in powers[: len(coefficients)]:
        value = 0
        for coefficient in reversed(coefficients):
            value = carryless(value, point) ^ coefficient
        values.append(value)
    assert gf.interpolate(np.array(values)).tolist() == coefficients
    moved = gf.shifted(np.array([values], np.uint16), np.array([1]))[0]
    assert gf.interpolate(moved).tolist() == [0, *coefficients[:-1]]
