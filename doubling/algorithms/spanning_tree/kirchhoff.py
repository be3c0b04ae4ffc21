"""Counting spanning trees by the matrix-tree theorem."""

from collections.abc import Hashable
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np
from flint import nmod_mat

from doubling.algebra.fields import Field, Monomials, advance
from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import (
    LAZY_TERMS,
    Modulus,
    invert_rows,
    minus,
    plus,
    product,
    reduce_sum,
    times,
)
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, Lanes, get, load, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import SpanningTree

_BATCH = 8
"""So many matrices of sixteen points share one modular inversion for each row."""


@algorithm(
    "spanning-tree",
    "kirchhoff",
    "algebraic",
    cost="n^4 R / 100",
    default=True,
    memory="n^2 + R",
    source="Kirchhoff 1847; Barahona and Pulleyblank 1987",
    counts=True,
    sumset=True,
)
def kirchhoff(problem: SpanningTree, encoding: Encoding, context: Context) -> Polynomial:
    """With x^exponent on each edge, a minor of the Laplacian has a term for each spanning tree.

    All terms have the sign +, so they count the trees. Many points are eliminated at once, without
    pivoting. At the few points where a pivot vanishes, FLINT takes the determinant again.
    """
    n, support = problem.n, encoding.support
    if n == 1:
        return Polynomial([0], [1], lambda _: [])
    if not problem.has_solution():
        return Polynomial([], [])
    details, each = {"points": 0, "pivoted_points": 0}, 8 * LANES * n * n
    batch = max(1, min(_BATCH, context.memory // (4 * each)))

    def evaluate(field: Field) -> Array:
        size = field.points * support.bytes_per_point + batch * each
        context.reserve(size, f"{field.points:,} evaluation points of a {n:,} × {n:,} matrix")
        monomials, ones = field.monomials(encoding.codes), np.ones(field.points)
        values, sound, _ = _determinants(field, problem.ends, problem.slots, monomials, ones, batch)
        for point in np.flatnonzero(~sound).tolist():
            powers = [pow(field.root, e * point % field.order, field.prime) for e in encoding.codes]
            values[point] = _with_pivoting(problem, np.array(powers)[problem.slots], field.prime)
        details["points"] += field.points
        details["pivoted_points"] += int((~sound).sum())
        return values

    terms = support.count(evaluate, problem.most_trees())

    def witness(position: int) -> list[tuple[Hashable, ...]]:
        """Contract the last vertex along an edge that some tree of this weight has, and repeat.

        Shifting the points at random makes it unlikely that a pivot vanishes. All this takes longer
        than the count, so the lightest tree is left to Kruskal's algorithm.
        """
        lightest = problem.lightest_forest(problem.slots).tolist()
        value = sum(problem.values[slot] for slot in problem.slots[lightest])
        if value == encoding.values(np.array([position]))[0]:
            return problem.tree(lightest)
        (field, factors), rng = terms.isolate(position), Random(context.seed)
        ends, edges, tree = problem.ends, np.arange(len(problem.ends)), list[int]()
        while len(tree) < n - 1:
            slots, last = problem.slots[edges], n - 1 - len(tree)
            shifted = replace(field, shift=rng.randrange(1, field.prime)).monomials(encoding.codes)
            _, sound, shares = _determinants(field, ends, slots, shifted, factors, batch, True)
            if not sound.all():
                continue
            chosen = int(np.flatnonzero(shares)[0])
            tree.append(int(edges[chosen]))
            step = pow(field.root, encoding.codes[slots[chosen]] % field.order, field.prime)
            factors = factors * field.powers(step, field.points) % field.prime
            ends = np.sort(np.where(ends == last, ends[chosen, 0], ends), axis=1)
            # Of edges with the same ends and weight, one is as good as another.
            keys = ends @ [n, 1] * len(problem.values) + slots
            kept = np.unique(keys, return_index=True)[1]
            kept = kept[ends[kept, 0] != ends[kept, 1]]
            ends, edges = ends[kept], edges[kept]
        return problem.tree(tree)

    return Polynomial(terms.positions, terms.counts, witness, details=details)


def _with_pivoting(problem: SpanningTree, weights: Array, prime: int) -> int:
    matrix = np.zeros((problem.n, problem.n), np.int64)
    np.subtract.at(matrix, (problem.ends[:, 0], problem.ends[:, 1]), weights)
    matrix += matrix.T
    np.fill_diagonal(matrix, -matrix.sum(axis=1))
    return int(nmod_mat((matrix[1:, 1:] % prime).tolist(), prime).det())


class _Matrix(NamedTuple):
    """The Laplacian as L D Lᵀ, in rows of sixteen points. Vertex 0 is left out.

    Entry (i, j) is at ``i (i + 1) / 2 + j``, for j from ``first[i]`` to i; those before are 0.
    ``lower`` has L, and on its diagonal 1/D. ``row`` has L D for the row in work.
    """

    lower: Array
    row: Array
    first: Array


class _Batch(NamedTuple):
    """Several matrices, with the ``powers`` of their points, and their latest ``pivots``."""

    lowers: Array
    powers: Array
    pivots: Array
    scratch: Array
    first: Array


def _determinants(
    field: Field,
    ends: Array,
    rows: Array,
    monomials: Monomials,
    factors: Array,
    count: int,
    for_shares: bool = False,
) -> tuple[Array, Array, Array]:
    """The values, whether each had no vanishing pivot, and the shares of the last vertex's edges.

    An edge's share is the coefficient that the ``factors`` isolate, among the trees in which that
    edge leads from the last vertex towards vertex 0. Edge e has the monomial ``rows[e]``.
    """
    n = int(ends.max()) + 1
    first = np.arange(n)
    inner = ends[ends[:, 0] > 0]
    np.minimum.at(first, inner[:, 1], inner[:, 0])
    sizes = n * (n + 1) // 2, len(monomials.values)
    lowers, powers = (aligned_rows(count * size).reshape(count, size, LANES) for size in sizes)
    batch = _Batch(lowers, powers, aligned_rows(count), aligned_rows(max(n, count)), first)
    values, minors = factors.astype(np.uint32), np.zeros(field.points, np.uint32)
    shares = aligned_rows(len(ends) if for_shares else 0)
    _evaluate(values, minors, shares, batch, ends.copy(), rows, monomials, field.modulus)
    return values, minors != 0, shares.sum(axis=1, dtype=np.int64) % field.prime


@inline
def _at(i: int, j: int) -> int:
    """The place of an entry of the lower triangle, row by row."""
    return (i * (i + 1) >> 1) + j


@inline
def _fill(matrix: _Matrix, ends: Array, rows: Array, powers: Array, modulus: Modulus) -> None:
    """Write the Laplacian, with each edge's power of the point as its weight."""
    lower = matrix.lower
    for i in range(len(matrix.first)):
        for j in range(matrix.first[i], i + 1):
            store(lower, _at(i, j), 0, splat(lower, 0))
    for edge in range(len(ends)):
        u, v, weight = get(ends, edge, 0), get(ends, edge, 1), load(powers, get(rows, 0, edge), 0)
        store(lower, _at(v, v), 0, plus(load(lower, _at(v, v), 0), weight, modulus))
        if u:
            store(lower, _at(u, u), 0, plus(load(lower, _at(u, u), 0), weight, modulus))
            store(lower, _at(v, u), 0, minus(load(lower, _at(v, u), 0), weight, modulus))


@inline
def _eliminate(matrix: _Matrix, i: int, modulus: Modulus) -> Lanes:
    """Turn row i into that of L, given those above it, and return its pivot."""
    lower, row, first = matrix
    entry = zero = splat(lower, 0)
    for j in range(first[i], i + 1):
        entry, start = load(lower, _at(i, j), 0), _at(j, 0)
        for block in range(max(first[i], first[j]), j, LAZY_TERMS):
            total = product(zero, zero)
            for k in range(block, min(block + LAZY_TERMS, j)):
                total += product(load(row, k, 0), load(lower, start + k, 0))
            entry = minus(entry, reduce_sum(total, lower, modulus), modulus)
        if j < i:
            store(row, j, 0, entry)
            store(lower, _at(i, j), 0, times(entry, load(lower, _at(j, j), 0), modulus))
    return entry


@inline
def _potentials(matrix: _Matrix, one: Lanes, modulus: Modulus) -> None:
    """Solve Lᵀφ = e for the last vertex, into ``row``: its voltages if vertex 0 is grounded."""
    lower, row, first = matrix
    for j in range(len(first)):
        store(row, j, 0, one if j == len(first) - 1 else splat(row, 0))
    for i in range(len(first) - 1, 1, -1):
        for j in range(first[i], i):
            term = times(load(lower, _at(i, j), 0), load(row, i, 0), modulus)
            store(row, j, 0, minus(load(row, j, 0), term, modulus))


@inline
def _factorise(batch: _Batch, minors: Array, count: int, one: Lanes, modulus: Modulus) -> None:
    """Eliminate so many matrices row by row, and multiply all pivots but the last as ``minors``."""
    lowers, _, pivots, scratch, first = batch
    for at in range(count):
        store(minors, 0, at * LANES, one)
    for i in range(1, len(first)):
        for at in range(count):
            store(pivots, at, 0, _eliminate(_Matrix(lowers[at], scratch, first), i, modulus))
        if i < len(first) - 1:
            for at in range(count):
                minor = times(load(minors, 0, at * LANES), load(pivots, at, 0), modulus)
                store(minors, 0, at * LANES, minor)
            invert_rows(pivots, scratch, count, modulus)
            for at in range(count):
                store(lowers[at], _at(i, i), 0, load(pivots, at, 0))


@kernel
def _evaluate(
    values: Array,
    minors: Array,
    shares: Array,
    batch: _Batch,
    ends: Array,
    rows: Array,
    monomials: Monomials,
    modulus: Modulus,
) -> None:
    """Multiply ``values[t]`` by the determinant at point t, and put the minor before in ``minors``.

    If that minor is 0, a pivot has vanished. An edge from the last vertex to u has the share
    weight · minor · (1 − φ(u)), which is added to its row of ``shares`` if there is one.
    """
    lowers, powers, pivots, scratch, first = batch
    one = splat(values, (1 << 32) % modulus.prime)
    for start in range(0, len(values), LANES * len(lowers)):
        count = min(len(lowers), (len(values) - start) // LANES)
        for at in range(count):
            for row in range(powers.shape[1]):
                store(powers[at], row, 0, load(monomials.values, row, 0))
            _fill(_Matrix(lowers[at], scratch, first), ends, rows, powers[at], modulus)
            advance(monomials, modulus)
        _factorise(batch, minors[start:], count, one, modulus)
        for at in range(count):
            point = start + at * LANES
            minor = times(load(minors, 0, point), load(values, 0, point), modulus)
            store(values, 0, point, times(minor, load(pivots, at, 0), modulus))
            if len(shares):
                _potentials(_Matrix(lowers[at], scratch, first), one, modulus)
            for edge in range(len(shares)):
                if get(ends, edge, 1) == len(first) - 1:
                    drop = minus(one, load(scratch, ends[edge, 0], 0), modulus)
                    share = times(drop, load(powers[at], rows[edge], 0), modulus)
                    total = plus(load(shares, edge, 0), times(share, minor, modulus), modulus)
                    store(shares, edge, 0, total)
