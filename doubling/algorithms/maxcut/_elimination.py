"""The values of the polynomial of a drawn graph's cuts, by eliminating its edges from a Pfaffian.

An edge with the darts h and h′ and the monomial x has the pivot q = 1 + x M[h, h′]. With the
columns a = M[·, h] and b = M[·, h′], it adds (bᵢaⱼ − aᵢbⱼ) x / q to M[i, j]. The value is the
product of the pivots. All points share one plan, so they are the lanes of the vectors.
"""

import math
import random
from collections.abc import Callable, Iterable
from itertools import count, repeat
from typing import NamedTuple

import numpy as np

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
from doubling.algebra.vectors import LANES, Lanes, bits, get, load, splat, store
from doubling.algorithms.maxcut._faces import LONGEST_FACE, Drawing
from doubling.algorithms.maxcut._plan import Plan, triangle
from doubling.arrays import Array

_BLOCKS = 8
"""So many blocks of sixteen points share the inversion of each pivot."""


class _Tables(NamedTuple):
    """Each block of points has ``entries`` rows of ``matrices``, and ``panel`` of the two factors.

    M[i, j] of a region is at ``j (j − 1) / 2 + i`` from its place, for i < j. Within a step, what
    the edges so far add to M[i, j] is the scalar product of row i of ``left`` and j of ``right``.
    """

    matrices: Array
    left: Array
    right: Array
    pivots: Array
    scratch: Array
    entries: int
    panel: int
    one: int
    """In the Montgomery form of the field in use."""


class _Edges(NamedTuple):
    """In a block, the x of edge e is ``factors[e] · powers[rows[e] · _BLOCKS + block]``."""

    powers: Array
    rows: Array
    factors: Array


def table_bytes(plan: Plan, monomials: int) -> int:
    """The memory of an `Eliminator`."""
    return 4 * LANES * _BLOCKS * (plan.entries + 2 * plan.panel + monomials + 4)


class Eliminator:
    """Evaluates one graph's polynomial. ``vanished`` counts the pivots that were 0."""

    def __init__(self, drawing: Drawing, plan: Plan, rng: random.Random) -> None:
        self._plan, self._rng, self.vanished = plan, rng, 0
        sizes = (plan.entries, plan.panel, plan.panel, 1, 1)
        matrices, left, right, pivots, scratch = (aligned_rows(_BLOCKS * size) for size in sizes)
        self._tables = _Tables(
            matrices.ravel(),
            left.ravel(),
            right.ravel(),
            pivots,
            scratch,
            plan.entries,
            plan.panel,
            0,
        )
        self._signs = np.ones((1 << len(drawing.cycles), drawing.edges), np.int64)
        for subset, signs in enumerate(self._signs):
            for bit, cycle in enumerate(drawing.cycles):
                signs[cycle] *= (-1) ** (subset >> bit & 1)

    def values(
        self,
        field: Field,
        points: int,
        monomials: Monomials,
        rows: Array,
        factors: Array,
        done: Callable[[int], None] = lambda _: None,
    ) -> Array:
        """The values at the field's first points, if edge e has ``factors[e]·monomials[rows[e]]``.

        ``done`` is told the number of points in each batch.
        """
        self._tables = self._tables._replace(one=(1 << 32) % field.prime)
        by_block = self._tables.matrices.reshape(_BLOCKS, -1, LANES)
        by_block[:, : triangle(LONGEST_FACE)] = self._tables.one
        values = np.ones(points, np.uint32)
        powers = aligned_rows(_BLOCKS * len(monomials.factors))
        edges = _Edges(powers, rows, field.montgomery(factors))
        for start in range(0, points, _BLOCKS * LANES):
            batch = values[start : start + _BLOCKS * LANES]
            _next_powers(powers, monomials, len(batch) // LANES, field.modulus)
            batch[:] = self._batch(field, edges, len(batch))
            done(len(batch))
        return values

    def _batch(self, field: Field, edges: _Edges, points: int) -> Array:
        """A pivot that is 0 cannot be divided by, and may be 0 in every order of the edges.

        But the value is linear in each x. So multiply that of each of the k edges concerned by
        1 + rt, with a random r of its own, and extrapolate from t = 1, …, k + 1 to t = 0.
        """
        prime, slopes, found = field.prime, dict[int, int](), list[Array]()
        while len(found) <= len(slopes):
            factors = edges.factors.copy()
            for edge, slope in slopes.items():
                factors[edge] = int(factors[edge]) * (1 + slope * (len(found) + 1)) % prime
            values, vanished = self._attempt(field, edges._replace(factors=factors), points)
            found.append(values)
            if vanished >= 0:
                slopes = {edge: self._rng.randrange(prime) for edge in (*slopes, vanished)}
                found, self.vanished = [], self.vanished + 1
        shares = (-((-1) ** t) * math.comb(len(found), t) % prime for t in count(1))
        return _combination(found, shares, prime)

    def _attempt(self, field: Field, edges: _Edges, points: int) -> tuple[Array, int]:
        """The values, or else an edge whose pivot vanished.

        On a torus, a Pfaffian also counts sets of edges that meet a cycle an odd number of times,
        and so are no cuts. They cancel in the mean over both signs of x along each cycle.
        """
        steps, darts, modulus = self._plan.steps, self._plan.darts.ravel(), field.modulus
        shared, variants = np.ones(points, np.uint32), []
        if len(self._signs) == 1:
            return shared, _eliminate(shared, steps, darts, edges, self._tables, modulus)
        edge = _eliminate(shared, steps[:-1], darts, edges, self._tables, modulus)
        for factors in (self._signs * edges.factors % field.prime).astype(np.uint32):
            if edge >= 0:
                return shared, edge
            variants.append(shared.copy())
            signed = edges._replace(factors=factors)
            edge = _eliminate(variants[-1], steps[-1:], darts, signed, self._tables, modulus)
        return _combination(
            variants, repeat(pow(len(variants), -1, field.prime)), field.prime
        ), edge


def _combination(values: list[Array], shares: Iterable[int], prime: int) -> Array:
    terms = [each.astype(np.int64) * s % prime for each, s in zip(values, shares, strict=False)]
    return np.asarray(sum(terms) % prime)


@kernel
def _next_powers(powers: Array, monomials: Monomials, blocks: int, modulus: Modulus) -> None:
    """Copy the monomials' values at the next blocks of points, and move on beyond them."""
    for block in range(blocks):
        for row in range(len(monomials.factors)):
            store(powers, row * _BLOCKS + block, 0, load(monomials.values, row, 0))
        advance(monomials, modulus)


class _Dart(NamedTuple):
    """A dart in one step and block: its region's matrix, its index there, and its factors' row."""

    side: int
    matrix: int
    at: int
    row: int


class _Front(NamedTuple):
    """One step in one block. Rows of the factors are ``stride`` apart, from ``panel`` on."""

    darts: Array
    joins: int
    matrices: int
    panel: int
    stride: int


@inline
def _front(step: Array, darts: Array, tables: _Tables, block: int) -> _Front:
    """A step's darts, and where a block keeps its matrices and factors."""
    own = darts[4 * step[0] : 4 * step[1]]
    return _Front(own, step[3], block * tables.entries, block * tables.panel, step[2] + 1)


@inline
def _dart(front: _Front, i: int) -> _Dart:
    """The step's dart number i."""
    place, at = get(front.darts, 0, 4 * i), get(front.darts, 0, 4 * i + 1)
    side = get(front.darts, 0, 4 * i + 3)
    return _Dart(side, front.matrices + place, at, front.panel + i * front.stride)


@inline
def _entry(tables: _Tables, i: _Dart, j: _Dart, joins: int, done: int, modulus: Modulus) -> Lanes:
    """M[i, j] once the first ``done`` darts are eliminated.

    The edge that joins two regions changes only the entries between them, which were 0.
    """
    entry, one = splat(tables.left, 0), splat(tables.left, tables.one)
    first, sign = 0, one
    if i.side == j.side:
        low, high, first = min(i.at, j.at), max(i.at, j.at), 2 * joins
        entry = load(tables.matrices, 0, (i.matrix + (high * (high - 1) >> 1) + low) * LANES)
        if i.at > j.at:
            sign = splat(one, modulus.prime - tables.one)
    if first >= done:
        return minus(splat(one, 0), entry, modulus) if i.at > j.at else entry
    while first < done:
        total, end = product(entry, sign), min(first + LAZY_TERMS - 2, done)
        while first < end:
            row, column = (i.row + first) * LANES, (j.row + first) * LANES
            for k in (0, LANES):
                total += product(load(tables.left, 0, row + k), load(tables.right, 0, column + k))
            first += 2
        entry, sign = reduce_sum(total, one, modulus), one
    return entry


@inline
def _monomial(edges: _Edges, edge: int, block: int, modulus: Modulus) -> Lanes:
    """An edge's x at the points of a block."""
    power = load(edges.powers, edges.rows[edge] * _BLOCKS + block, 0)
    return times(power, splat(power, edges.factors[edge]), modulus)


@inline
def _columns(tables: _Tables, front: _Front, h: int, ratio: Lanes, modulus: Modulus) -> None:
    """Extend the factors by the edge with the darts h and h + 1, whose x / q is ``ratio``."""
    negated = minus(splat(ratio, 0), ratio, modulus)
    for half in range(2):
        pivot, factor = _dart(front, h + half), negated if half else ratio
        for i in range(h + 2, len(front.darts) // 4):
            dart = _dart(front, i)
            entry = _entry(tables, dart, pivot, front.joins, h, modulus)
            store(tables.left, 0, (dart.row + h + 1 - half) * LANES, entry)
            store(tables.right, 0, (dart.row + h + half) * LANES, times(entry, factor, modulus))


@inline
def _remainder(tables: _Tables, front: _Front, done: int, place: int, modulus: Modulus) -> None:
    """Write the matrix of the darts that are left."""
    at = front.matrices + place
    for j in range(done, len(front.darts) // 4):
        column = _dart(front, j)
        for i in range(done, j):
            entry = _entry(tables, _dart(front, i), column, front.joins, done, modulus)
            store(tables.matrices, 0, at * LANES, entry)
            at += 1


@kernel
def _eliminate(
    values: Array, steps: Array, darts: Array, edges: _Edges, tables: _Tables, modulus: Modulus
) -> int:
    """Multiply the values by the steps' pivots. Returns −1, or the first edge whose pivot is 0.

    An entry is computed only when it is needed, so that its products share their reductions.
    """
    blocks, one = len(values) // LANES, splat(values, tables.one)
    for index in range(len(steps)):
        step = steps[index]
        for h in range(0, step[2], 2):
            edge, divides = darts[4 * (step[0] + h) + 2], h > 0 or not step[3]
            if divides:
                for block in range(blocks):
                    front = _front(step, darts, tables, block)
                    entry = _entry(
                        tables, _dart(front, h), _dart(front, h + 1), step[3], h, modulus
                    )
                    x = _monomial(edges, edge, block, modulus)
                    pivot = plus(one, times(x, entry, modulus), modulus)
                    if bits(pivot == 0):
                        return int(edge)
                    store(tables.pivots, block, 0, pivot)
                    so_far = load(values, 0, block * LANES)
                    store(values, 0, block * LANES, times(so_far, pivot, modulus))
                invert_rows(tables.pivots, tables.scratch, blocks, modulus)
            for block in range(blocks):
                ratio = _monomial(edges, edge, block, modulus)
                if divides:
                    ratio = times(ratio, load(tables.pivots, block, 0), modulus)
                _columns(tables, _front(step, darts, tables, block), h, ratio, modulus)
        for block in range(blocks):
            _remainder(tables, _front(step, darts, tables, block), step[2], step[4], modulus)
    return -1
