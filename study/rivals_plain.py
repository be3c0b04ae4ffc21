"""A plug-in that gives the baselines arrays in place of hash tables, without looking for a GAP.

Each method numbers the weights or the sums that can occur, or takes residues that keep them apart.
"""

import math
from collections import Counter
from functools import partial

import numpy as np

import doubling
from doubling import TSP, Clique, Context, Limit, MaxCut, Polynomial, Problem, Refused, SubsetSum
from doubling.algebra.jit import kernel
from doubling.algebra.tally import Table, Tally, number, wide_words
from doubling.algebra.vectors import LANES, get, load, lowest_bit, minimum, put, store
from doubling.algebra.words import add, copy
from doubling.algorithms.maxcut.gray_code import subset_costs
from doubling.algorithms.tsp.half_tours import HalfTours, Step
from doubling.arrays import Array

_INNER, _BLOCK = 10, 2048
_TRIANGLES = Limit("triangles of complete graphs", lambda graph: graph.k == 3 and graph.is_complete)
_SMALL = Limit("up to 50 vertices", lambda graph: graph.n <= 50)
_EXACT = Limit("3 to 19 cities", lambda tsp: 3 <= tsp.n <= 19)
_rival = partial(doubling.algorithm, questions=["count"], counts=True)


def _subset_sums(problem: Problem, context: Context) -> tuple[Array, list[tuple[int, Array]]]:
    """The sums of all subsets. For each weight but 0, its copies, and where it moves each sum."""
    tally = Tally(wide_words(sum(map(abs, problem.weights))), 0, context.reserve)
    moves: list[tuple[int, Array]] = []
    tally.start_with_zero()
    for weight, copies in Counter(filter(None, problem.weights)).items():
        packed, done, parts = tally.words.pack([weight]), 0, []
        for _ in range(copies):
            parts.append(np.empty(len(tally) - done, np.int32))
            while len(tally) + len(parts[-1]) >= len(tally.table.facts):
                tally.grow(sum(moved.nbytes for _, moved in moves))
            _move(parts[-1], tally.table, packed, done)
            done += len(parts[-1])
        moves.append((copies, np.concatenate(parts)))
    context.reserve_terms(problem, len(tally), tally.size)
    return tally.sums(slice(len(tally))), moves


@kernel
def _move(moved: Array, table: Table, weight: Array, first: int) -> None:
    """Number the sums from ``first`` on, each plus the weight."""
    for i in range(len(moved)):
        add(table.keys, table.used[0], table.keys, first + i, weight, 0)
        moved[i] = number(table)


@_rival("subset-sum", "numbered-table", "combinatorial", examples=lambda: [SubsetSum([1] * 70)])
def numbered_table(problem: SubsetSum, context: Context) -> Polynomial:
    """Keep a count for each numbered sum, and add all copies of a weight in one go."""
    (sums, moves), words = _subset_sums(problem, context), wide_words(2 << problem.n)
    context.reserve_terms(problem, len(sums), len(sums) * (3 * words.itemsize + 16))
    table, chain = words.empty(len(sums), "F"), words.empty(len(sums), "F")
    table.fill(0)
    table[..., :1] = words.pack([1 << list(problem.weights).count(0)])
    for copies, moved in moves:
        starts = np.flatnonzero(np.bincount(moved, minlength=len(moved))[: len(moved)] == 0)
        _along_chains(table, chain, starts, moved, copies)
    return Polynomial(sums, words.unpack(table))


@kernel
def _along_chains(table: Array, chain: Array, starts: Array, moved: Array, copies: int) -> None:
    """The sums s, s + w, s + 2w, … form a chain. Multiply its counts by (1 + x)^copies."""
    for start in starts:
        at, length = start, 0
        while at >= 0:
            copy(chain, length, table, at)
            at, length = moved[at] if at < len(moved) else -1, length + 1
        for top in range(length - copies, length):
            for i in range(top, 0, -1):
                add(chain, i, chain, i, chain, i - 1)
        at = start
        for i in range(length):
            copy(table, at, chain, i)
            at = moved[at] if at < len(moved) else -1


@_rival("clique", "triangle-classes", "combinatorial", limits=(_TRIANGLES,))
def triangle_classes(problem: Clique, context: Context) -> Polynomial:
    """Count the triangles for each triple of distinct weights, and only then add those up."""
    values, totals = np.array(problem.values, object), Counter[int]()
    context.reserve_terms(problem, len(values) ** 3, 16 * problem.n**2)
    counts, slots = np.zeros((len(values),) * 3, np.int64), problem.matrix(problem.slots)
    _visit_triangles(counts, slots.astype(np.int32))
    sums = values[np.argwhere(counts)].sum(axis=1)
    for total, count in zip(sums, counts[counts > 0].tolist(), strict=True):
        totals[total] += count
    return Polynomial.of(totals, None)


@kernel
def _visit_triangles(counts: Array, slots: Array) -> None:
    """Count each triangle u < v < w at its three weights."""
    for u in range(len(slots)):
        for v in range(u + 1, len(slots)):
            cells = counts[slots[u, v]]
            for w in range(v + 1, len(slots)):
                first, second = get(slots, u, w), get(slots, v, w)
                put(cells, first, second, get(cells, first, second) + 1)


@_rival("maxcut", "gray-code-residues", "combinatorial", limits=(_SMALL,))
def gray_code_residues(problem: MaxCut, context: Context) -> Polynomial:
    """Find a modulus under which all sums of edges differ, and count the cuts at each residue."""
    sums = _subset_sums(problem, context)[0]
    modulus = 2 * len(sums) + 1
    while np.bincount(residues := (sums % modulus).astype(np.int64)).max() > 1:
        modulus += modulus // 8 * 2 + 2
        context.reserve_terms(problem, len(sums), 8 * modulus)
        if modulus >= 1 << 30:
            raise Refused(f"no modulus was found below 2^30 that parts {len(sums):,} sums")
    free, counts = problem.n - 1, np.zeros(modulus, np.int64)
    weights = problem.matrix(np.array([w % modulus for w in problem.weights], np.int64), 0)
    degrees, pairs, inner = weights.sum(axis=1), -2 * weights, min(free, _INNER)
    cuts = np.array(subset_costs(degrees[:inner], pairs[:inner, :inner]), np.int64) % modulus
    moves = pairs[inner:free, :inner] @ (np.arange(1 << inner) >> np.arange(inner)[:, None] & 1)
    cuts, moves = cuts.astype("u4"), (np.stack([-moves, moves], axis=1) % modulus).astype("u4")
    _visit_cuts(counts, cuts, moves, degrees[inner:free], pairs[inner:free, inner:free].copy())
    found = np.flatnonzero(counts[residues])
    return Polynomial(sums[found], counts[residues[found]])


@kernel
def _visit_cuts(counts: Array, cuts: Array, moves: Array, gains: Array, pairs: Array) -> None:
    """``cuts`` has a residue for each side of the first vertices. The rest move in a Gray code."""
    modulus = len(counts)
    for step in range(1 << len(gains)):
        if step:
            vertex = lowest_bit(step)
            enters = (step ^ step >> 1) >> vertex & 1
            gain, move = (2 * enters - 1) * gains[vertex] % modulus, moves[vertex, enters]
            for other in range(len(gains)):
                gains[other] += (2 * enters - 1) * pairs[vertex, other]
            for side in range(0, len(cuts), LANES):
                lanes = load(cuts, 0, side) + load(move, 0, side) + gain
                lanes = minimum(lanes, lanes - modulus)
                store(cuts, 0, side, minimum(lanes, lanes - modulus))
        for total in cuts:
            put(counts, 0, total, get(counts, 0, total) + 1)


@_rival("tsp", "half-tour-rows", "combinatorial", limits=(_EXACT,))
def half_tour_rows(problem: TSP, context: Context) -> Polynomial:
    """Give each half tour a row of counts, one for each sum, and join all by a matrix product.

    No partial sum of the product exceeds 18! < 2⁵³, so it is exact in floating point.
    """
    halves, slots = HalfTours(problem, context), problem.matrix(problem.slots)
    values = np.array(problem.values, dtype=object)

    def added(first: Array, second: Array) -> tuple[Array, Array]:
        context.reserve_terms(problem, len(first) * len(second), halves.size)
        numbers: dict[int, int] = {}
        places = [numbers.setdefault(s, len(numbers)) for s in np.add.outer(first, second).flat]
        return np.array([*numbers], object), np.array(places, np.int32)

    def follow(steps: list[Step], arcs: Array) -> list[tuple[Array, Array]]:
        layers = [(np.zeros(1, object), np.ones((1, 1), np.uint16))]
        for length, step in enumerate(steps):
            sums, places = added(values, layers[-1][0])
            context.reserve(halves.size + 12 * halves.widest * len(sums), "rows of counts")
            kind = np.uint16 if math.factorial(length) < 1 << 16 else np.uint32
            rows = np.zeros((len(step.targets), len(sums)), kind)
            _extend(rows, layers[-1][1], step, arcs, places.reshape(len(values), -1))
            layers = [layers[-1], (sums, rows)]
        return layers

    if not halves.pairs.size:
        return Polynomial([], [])
    returning, pairs = follow(halves.back, slots.T.copy()), halves.pairs
    out = returning[1 - problem.n % 2] if halves.is_symmetric else follow(halves.out, slots)[1]
    back, directions = returning[1], 1 if problem.directed else 2
    if out is back:
        pairs, directions = pairs[:, pairs[0] < pairs[1]], 1
    (sums, places), joined = added(out[0], back[0]), np.zeros((len(out[0]), len(back[0])))
    for first in range(0, pairs.shape[1], _BLOCK):
        left, right = pairs[:, first : first + _BLOCK]
        joined += out[1][left].astype(float).T @ back[1][right].astype(float)
    counts = np.bincount(places, joined.ravel()).astype(np.int64) // directions
    return Polynomial(sums[counts > 0], counts[counts > 0])


@kernel
def _extend(new: Array, old: Array, step: Step, slots: Array, places: Array) -> None:
    """Add to each state's row those before it, moved to the ``places`` of the last arc's weight."""
    for j in range(len(step.targets)):
        row = new[step.targets[j]]
        for i in range(step.starts[j], step.stops[j]):
            slot = slots[step.tails[i], step.heads[j]]
            for k in range(old.shape[1] if slot >= 0 else 0):
                at = get(places, slot, k)
                put(row, 0, at, get(row, 0, at) + get(old, i, k))
