"""Counting tours by inclusion and exclusion over closed walks."""

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from doubling.algebra.fields import Field, Monomials, advance
from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import LAZY_TERMS, Modulus, minus, plus, product, reduce_sum, times
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, get, load, popcount, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Limit, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import TSP
from doubling.problems.base import ABSENT

_MOST = LAZY_TERMS + 1
"""So many cities let a step add all of a vertex's arcs before one reduction."""


@algorithm(
    "tsp",
    "inclusion-exclusion",
    "algebraic",
    cost="2^n n^3 R / 16",
    default=True,
    limits=(
        Limit(f"up to {_MOST} cities, which make 2^{_MOST - 1} sets", lambda tsp: tsp.n <= _MOST),
    ),
    memory="n^2 + R",
    source="Kohn, Gottlieb and Kohn 1977; Karp 1982",
    counts=True,
    sumset=True,
)
def inclusion_exclusion(problem: TSP, encoding: Encoding, context: Context) -> Polynomial:
    """Count the walks from vertex 0 inside each set of the others, with alternating signs.

    Only walks that visit every vertex remain. The counts are exact. An undirected tour and its
    reverse count as one.
    """
    if problem.n == 1:
        return Polynomial(np.array([0]), np.array([1]), lambda _: problem.named([0]))
    edges = problem.matrix(np.arange(len(problem.ends)))
    support, others = encoding.support, list(range(1, problem.n))
    details = {"work": 0, "points": 0}

    def evaluate(field: Field) -> Array:
        context.reserve(
            field.points * support.bytes_per_point, f"{field.points:,} evaluation points"
        )
        exponents = encoding.residues(field.order)
        values, _, subsets = _paths(field, edges, exponents, others, 0, 0, np.zeros(field.points))
        details["points"] = max(details["points"], field.points)
        details["work"] += subsets * LANES
        return values

    most = _most_tours(problem, edges)
    terms = support.count(evaluate, most, total=most if problem.is_complete else None)

    def witness(position: int) -> list[Hashable]:
        """Peel off the last vertex of a path whose count is not zero; each step costs half."""
        field, factors = terms.isolate(position)
        exponents, rest, tour, shift = encoding.residues(field.order), others.copy(), [0], 0
        while rest:
            counts = _paths(field, edges, exponents, rest, tour[-1], shift, factors)[1]
            end = rest.pop(int(np.flatnonzero(counts)[0]))
            shift += int(exponents[edges[end, tour[-1]]])
            tour.append(end)
        return problem.named([0, *tour[:0:-1]])

    assert terms.counts is not None
    details["work"] //= details["points"]
    directions = 2 if not problem.directed and problem.n > 2 else 1
    return Polynomial(terms.positions, terms.counts // directions, witness, details=details)


def _most_tours(problem: TSP, edges: Array) -> int:
    choices = (edges != ABSENT).sum(axis=1).tolist()
    if not problem.directed:
        choices[1:] = [max(1, degree - 1) for degree in choices[1:]]
    return min(math.factorial(problem.n - 1), int(math.prod(choices)))


def _paths(
    field: Field,
    edges: Array,
    exponents: Array,
    through: list[int],
    after: int,
    shift: int,
    factors: Array,
) -> tuple[Array, Array, int]:
    """Evaluate ``x^shift`` times the polynomial of the paths from 0 through a set to ``after``.

    Returns its values, for each vertex before ``after`` a multiple of the coefficient that the
    ``factors`` isolate, and the number of subsets gone through.
    """
    size = len(through)
    arcs = np.vstack([edges[np.ix_(through, through)].T, edges[0, through], edges[through, after]])
    used = np.where(arcs == ABSENT, 0, np.append(exponents, 0)[arcs])
    used[-1] += shift % field.order
    monomials, steps = field.monomials(used.ravel())
    lanes = aligned_rows(arcs.size)
    lanes[:] = monomials[:-1] * (arcs != ABSENT).reshape(-1, 1)
    values, totals = factors.astype(np.uint32), aligned_rows(size)
    present = (arcs[:size] != ABSENT) @ (1 << np.arange(size))
    lists = _Lists(*np.empty((3, size * size + 1), np.int64))
    terms, walks = Monomials(lanes, steps[:-1]), aligned_rows(3 * size)
    subsets = _evaluate(values, totals, terms, present, walks, lists, field.modulus)
    return values, totals.sum(axis=1, dtype=np.int64) % field.prime, subsets


class _Lists(NamedTuple):
    """A set's ``members``, and the ``tails`` of the arcs into them: those of member i end before
    ``stops[i]``."""

    members: Array
    stops: Array
    tails: Array


@inline
def _list_arcs(lists: _Lists, present: Array, subset: int) -> int:
    """Fill the lists for a set, and return the number of its members."""
    members = arcs = 0
    for head in range(len(present)):
        if subset >> head & 1:
            lists.members[members] = head
            for tail in range(len(present)):
                lists.tails[arcs] = tail
                arcs += (present[head] & subset) >> tail & 1
            lists.stops[members] = arcs
            members += 1
    return members


@inline
def _step(
    walks: Array,
    source: int,
    target: int,
    lanes: Array,
    lists: _Lists,
    members: int,
    size: int,
    modulus: Modulus,
) -> None:
    """Make the walks one arc longer: a matrix-vector product, at sixteen points."""
    arc, zero = 0, splat(walks, 0)
    for member in range(members):
        head, total = get(lists.members, 0, member), product(zero, zero)
        while arc < get(lists.stops, 0, member):
            tail = get(lists.tails, 0, arc)
            total += product(load(walks, source + tail, 0), load(lanes, head * size + tail, 0))
            arc += 1
        store(walks, target + head, 0, reduce_sum(total, walks, modulus))


@kernel
def _evaluate(
    values: Array,
    totals: Array,
    terms: Monomials,
    present: Array,
    walks: Array,
    lists: _Lists,
    modulus: Modulus,
) -> int:
    """Evaluate the polynomial of the paths through a set of vertices.

    ``values[t]`` gets the paths' polynomial at ωᵗ; ``totals[v]`` sums those that end at v, each
    times what ``values[t]`` held before. ``terms`` has the arcs inside the set by head, then those
    into it, then those out of it. The walks within each subset are added with the sign of what it
    leaves out, so a walk that misses a vertex cancels. The thirds of ``walks`` are two lengths in
    turn, and that signed sum. Returns how many subsets it has gone through.
    """
    lanes = terms.values
    size, zero = len(present), splat(values, 0)
    paths, summed = 2 * size, 0
    for point in range(0, len(values), LANES):
        for end in range(size):
            store(walks, paths + end, 0, zero)
        for subset in range(1, 1 << size):
            members, summed = _list_arcs(lists, present, subset), summed + 1
            for end in range(size):
                store(walks, end, 0, load(lanes, size * size + end, 0))
            source = 0
            for _ in range(size - 1):
                _step(walks, source, size - source, lanes, lists, members, size, modulus)
                source = size - source
            for member in range(members):
                end = lists.members[member]
                term = load(walks, source + end, 0)
                if (size - popcount(subset)) & 1:
                    term = minus(zero, term, modulus)
                store(walks, paths + end, 0, plus(load(walks, paths + end, 0), term, modulus))
        value = zero
        for end in range(size):
            last = load(lanes, size * size + size + end, 0)
            closed = times(load(walks, paths + end, 0), last, modulus)
            share = times(closed, load(values, 0, point), modulus)
            store(totals, end, 0, plus(load(totals, end, 0), share, modulus))
            value = plus(value, closed, modulus)
        store(values, 0, point, times(value, splat(values, 1), modulus))
        advance(terms, modulus)
    return summed
