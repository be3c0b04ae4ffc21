"""Held and Karp's dynamic program, at the evaluation points of the solution polynomial."""

import math
from collections.abc import Hashable, Iterator

import numpy as np

from doubling.algebra.fields import Field, move_on
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus, plus, product, reduce_sum, times
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, get, load, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.tsp.half_tours import FITS_A_WORD, HalfTours, Step, products
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import TSP


@algorithm(
    "tsp",
    "held-karp-points",
    "algebraic",
    cost=Cost("2^n n^2 R / 32", count=lambda tsp: products(tsp) // 2),
    limits=(FITS_A_WORD,),
    memory="2^n n^0.5 + R",
    source="Bellman 1962; Held and Karp 1961",
    counts=True,
    sumset=True,
)
def held_karp_points(problem: TSP, encoding: Encoding, context: Context) -> Polynomial:
    """Run Held–Karp with sums in place of minima, and products of x^exponent in place of sums.

    The counts are exact. An undirected tour and its reverse count as one.
    """
    if problem.n == 1:
        return Polynomial([0], [1], lambda _: problem.named([0]))
    whole, support = HalfTours(problem, context), encoding.support
    if not whole.pairs.size:
        return Polynomial([], [])
    slots, details = problem.matrix(problem.slots) % (len(problem.values) + 1), {"points": 0}

    def blocks(halves: HalfTours, field: Field) -> Iterator[tuple[int, Array, Array]]:
        """For each sixteen points, the first of them and the last tables of both halves."""
        context.reserve(
            whole.size + 4 * 64 * halves.widest + field.points * support.bytes_per_point,
            f"tables of {halves.widest:,} states, and {field.points:,} evaluation points",
        )
        monomials, modulus = field.monomials(encoding.codes), field.modulus
        tables = [aligned_rows(halves.widest) for _ in range(2 if halves.is_symmetric else 3)]
        one, against = field.montgomery(np.array(1)), slots.T.copy()

        def follow(steps: list[Step], arcs: Array, old: Array, new: Array) -> tuple[Array, Array]:
            old[0] = one
            for step in steps:
                _extend(new, old, step, arcs, monomials.values, modulus)
                old, new = new, old
            return old, new

        for point in range(0, field.points, LANES):
            back, before = follow(halves.back, against, tables[0], tables[1])
            if halves.is_symmetric:
                yield point, before if problem.n % 2 else back, back
            else:
                yield point, follow(halves.out, slots, before, tables[2])[0], back
            move_on(monomials, modulus)

    def evaluate(field: Field) -> Array:
        values = np.zeros(field.points, np.uint32)
        for point, out, back in blocks(whole, field):
            _join(values[point:], out, back, whole.pairs, field.modulus)
        details["points"] += field.points
        return values

    most = math.factorial(problem.n - 1)
    terms = support.count(evaluate, most, total=most if problem.is_complete else None)

    def witness(position: int) -> list[Hashable]:
        field, factors = terms.isolate(position)
        factors = factors.astype(np.uint32)

        def choose(halves: HalfTours) -> int:
            shares = aligned_rows(halves.pairs.shape[1])
            for point, out, back in blocks(halves, field):
                _add_shares(shares, factors[point:], out, back, halves.pairs, field.modulus)
            return int(np.flatnonzero(shares.sum(axis=1, dtype=np.int64) % field.prime)[0])

        return whole.tour(choose(whole), choose)

    assert terms.counts is not None
    directions = 2 if not problem.directed and problem.n > 2 else 1
    return Polynomial(terms.positions, terms.counts // directions, witness, details=details)


@kernel
def _extend(
    new: Array, old: Array, step: Step, slots: Array, monomials: Array, modulus: Modulus
) -> None:
    """Give each state the sum over its last arcs. A missing arc has the monomial 0.

    A set has at most half the vertices, so all of its products fit one reduction.
    """
    zero = splat(new, 0)
    for j in range(len(step.targets)):
        head, total = get(step.heads, 0, j), product(zero, zero)
        for i in range(get(step.starts, 0, j), get(step.stops, 0, j)):
            arc = load(monomials, get(slots, get(step.tails, 0, i), head), 0)
            total += product(load(old, i, 0), arc)
        store(new, get(step.targets, 0, j), 0, reduce_sum(total, new, modulus))


@kernel
def _join(values: Array, out: Array, back: Array, pairs: Array, modulus: Modulus) -> None:
    """Put the sum of the pairs' products into the first sixteen ``values``, as plain residues."""
    total = splat(values, 0)
    for pair in range(pairs.shape[1]):
        tours = times(load(out, pairs[0, pair], 0), load(back, pairs[1, pair], 0), modulus)
        total = plus(total, tours, modulus)
    store(values, 0, 0, times(total, splat(values, 1), modulus))


@kernel
def _add_shares(
    shares: Array, factors: Array, out: Array, back: Array, pairs: Array, modulus: Modulus
) -> None:
    """Add each pair's product, times the first sixteen ``factors``, to its row of ``shares``."""
    for pair in range(pairs.shape[1]):
        tours = times(load(out, pairs[0, pair], 0), load(back, pairs[1, pair], 0), modulus)
        share = times(tours, load(factors, 0, 0), modulus)
        store(shares, pair, 0, plus(load(shares, pair, 0), share, modulus))
