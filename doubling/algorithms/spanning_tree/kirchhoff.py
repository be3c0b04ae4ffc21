"""Counting spanning trees by the matrix-tree theorem."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from flint import nmod_mat

from doubling.algebra.fields import Field, Monomials, advance
from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import LAZY_TERMS, Modulus, minus, plus, product, reduce_sum, times
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, Lanes, get, load, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import SpanningTree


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

    All terms have the sign +, and the primes multiply to more than the number of trees, so the
    counts are exact. Sixteen points are eliminated at once, without pivoting. At the few points
    where a pivot vanishes, FLINT takes the determinant again with pivoting.
    """
    n, support = problem.n, encoding.support
    if n == 1:
        return Polynomial([0], [1], lambda _: [])
    if not problem.has_solution():
        return Polynomial([], [])
    details = {"points": 0, "pivoted_points": 0}

    def evaluate(field: Field) -> Array:
        size = field.points * support.bytes_per_point + 8 * LANES * n * n
        context.reserve(size, f"{field.points:,} evaluation points of a {n:,} × {n:,} matrix")
        monomials, ones = field.monomials(encoding.codes), np.ones(field.points)
        values, sound, _ = _determinants(field, problem.ends, problem.slots, monomials, ones, False)
        for point in np.flatnonzero(~sound).tolist():
            powers = [pow(field.root, e * point % field.order, field.prime) for e in encoding.codes]
            values[point] = _with_pivoting(problem, np.array(powers)[problem.slots], field.prime)
        details["points"] += field.points
        details["pivoted_points"] += int((~sound).sum())
        return values

    terms = support.count(evaluate, problem.most_trees())

    def witness(position: int) -> list[tuple[Hashable, ...]]:
        """Contract the last vertex along an edge that some tree of this weight has, and repeat.

        Random factors on the edges make it unlikely that a pivot or a count vanishes.
        """
        (field, factors), rng = terms.isolate(position), np.random.default_rng(context.seed)
        monomials, steps = field.monomials(encoding.codes)
        ends, edges, tree = problem.ends, np.arange(len(problem.ends)), list[int]()
        while len(tree) < n - 1:
            slots, last = problem.slots[edges], n - 1 - len(tree)
            scaled = monomials[slots] * rng.integers(1, field.prime, (len(edges), 1)) % field.prime
            own = Monomials(scaled.astype(np.uint32), steps[slots])
            _, sound, shares = _determinants(field, ends, np.arange(len(edges)), own, factors, True)
            if not (sound.all() and shares.any()):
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


def _determinants(
    field: Field, ends: Array, rows: Array, monomials: Monomials, factors: Array, for_shares: bool
) -> tuple[Array, Array, Array]:
    """The values, whether each had no vanishing pivot, and the shares of the last vertex's edges.

    An edge's share is the coefficient that the ``factors`` isolate, among the trees in which that
    edge leads from the last vertex towards vertex 0. Edge e has the monomial ``rows[e]``.
    """
    n = int(ends.max()) + 1
    first = np.arange(n)
    inner = ends[ends[:, 0] > 0]
    np.minimum.at(first, inner[:, 1], inner[:, 0])
    matrix = _Matrix(aligned_rows(n * (n + 1) // 2), aligned_rows(n), first)
    values, minors = factors.astype(np.uint32), np.zeros(field.points, np.uint32)
    shares = aligned_rows(len(ends) if for_shares else 0)
    _evaluate(values, minors, shares, matrix, ends.copy(), rows, monomials, field.modulus)
    return values, minors != 0, shares.sum(axis=1, dtype=np.int64) % field.prime


@inline
def _at(i: int, j: int) -> int:
    """The place of an entry of the lower triangle, row by row."""
    return (i * (i + 1) >> 1) + j


@inline
def _inverse(value: Lanes, one: Lanes, modulus: Modulus) -> Lanes:
    """By Fermat's little theorem; 0 for 0."""
    result, rest = one, modulus.prime - 2
    while rest:
        if rest & 1:
            result = times(result, value, modulus)
        value, rest = times(value, value, modulus), rest >> 1
    return result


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


@kernel
def _evaluate(
    values: Array,
    minors: Array,
    shares: Array,
    matrix: _Matrix,
    ends: Array,
    rows: Array,
    monomials: Monomials,
    modulus: Modulus,
) -> None:
    """Multiply ``values[t]`` by the determinant at ωᵗ, and put the minor before it in ``minors``.

    If that minor is 0, a pivot has vanished. An edge from the last vertex to u has the share
    weight · minor · (1 − φ(u)), which is added to its row of ``shares`` if there is one.
    """
    last, one = len(matrix.first) - 1, splat(values, (1 << 32) % modulus.prime)
    for point in range(0, len(values), LANES):
        _fill(matrix, ends, rows, monomials.values, modulus)
        minor = pivot = one
        for i in range(1, last + 1):
            pivot = _eliminate(matrix, i, modulus)
            if i < last:
                store(matrix.lower, _at(i, i), 0, _inverse(pivot, one, modulus))
                minor = times(minor, pivot, modulus)
        store(minors, 0, point, minor)
        minor = times(minor, load(values, 0, point), modulus)
        store(values, 0, point, times(minor, pivot, modulus))
        if len(shares):
            _potentials(matrix, one, modulus)
        for edge in range(len(shares)):
            if ends[edge, 1] == last:
                drop = minus(one, load(matrix.row, ends[edge, 0], 0), modulus)
                share = times(
                    times(drop, load(monomials.values, rows[edge], 0), modulus), minor, modulus
                )
                store(shares, edge, 0, plus(load(shares, edge, 0), share, modulus))
        advance(monomials, modulus)
