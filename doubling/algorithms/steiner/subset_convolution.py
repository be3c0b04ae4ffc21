"""Steiner trees by fast subset convolution."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from doubling.algebra.fields import Monomials, advance, large_field
from doubling.algebra.heap import empty_heap, pop, push
from doubling.algebra.interpolation import LeastTerms, value_table
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus
from doubling.algebra.subsets import BySize, by_size, convolve_rank, ranked_zeta
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, get, put
from doubling.algorithms import algorithm
from doubling.algorithms.arcs import Arcs, arcs
from doubling.algorithms.interface import Context, Least
from doubling.algorithms.steiner.trees import trace
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import SteinerTree
from doubling.problems.base import ABSENT


class _Order(NamedTuple):
    """The rank of each position, and for each rank a position that may be added to another."""

    ranks: Array
    representatives: Array


@algorithm(
    "steiner",
    "subset-convolution",
    "algebraic",
    cost="2^t t^3 n R",
    default=True,
    questions=["optimum"],
    memory="2^t (n + R)",
    source="Björklund, Husfeldt, Kaski and Koivisto 2007",
    sums=lambda problem: replace(problem.sums(), fold=2),
    sumset="it adds up the minima of one level in the next, so its sums are not those of trees",
)
def subset_convolution(problem: SteinerTree, encoding: Encoding, context: Context) -> Least:
    """Run the Dreyfus–Wagner recursion by size of set, joining trees by fast subset convolution.

    Each level takes minima, so each applies the permutation π. The table holds positions.
    """
    if len(problem.terminals) < 2:
        return Least(np.array(-encoding.base), list)
    *others, root = problem.terminal_numbers
    sets = 1 << len(others)
    context.reserve(
        sets * (24 * problem.n + 80 * (len(others) + 2) + 4 * encoding.size) + 400 * encoding.size,
        f"2^{len(others)} polynomials of {encoding.size:,} terms",
    )
    graph = arcs(problem.ends, problem.n)
    exponents = np.array(encoding.exponents, np.int64)[graph.edges]
    order = _Order(encoding.ranks, encoding.representatives - encoding.base)
    table, parents = np.full((2, sets, problem.n), ABSENT)
    table[1 << np.arange(len(others)), others] = -encoding.base
    joiner = _Joiner(len(others), encoding)
    heap, keys = empty_heap(problem.n), np.empty(problem.n, np.int64)
    for size in range(1, len(others) + 1):
        level = joiner.level(size)
        if size > 1:
            joiner.join(table, size)
        _spread(table, parents, level, graph, exponents, order, heap, keys)

    def part(subset: int, vertex: int) -> int:
        column, parts = table[:, vertex], np.arange(1, subset)
        parts = parts[parts & ~subset == 0]
        joined = encoding.ranks[column[parts] + column[subset ^ parts] + encoding.base]
        return int(parts[joined.argmin()])

    return Least(np.array(table[-1, root]), lambda: trace(problem, parents.__getitem__, part))


class _Joiner:
    """Joins the trees of one level after another. Its tables serve all levels and vertices."""

    def __init__(self, terminals: int, encoding: Encoding) -> None:
        self._encoding, self._order, self._sets = encoding, by_size(terminals), 1 << terminals
        self._scratch = aligned_rows(terminals * self._sets), aligned_rows(self._sets)
        self._least_terms = lru_cache(4)(LeastTerms)

    def level(self, size: int) -> Array:
        return self._order.sets[self._order.starts[size] : self._order.starts[size + 1]]

    def join(self, table: Array, size: int) -> None:
        """Give each set of this size the best two smaller trees that meet at each vertex."""
        level, base, starts = self.level(size), self._encoding.base, self._order.starts[1:size]
        smaller = self._order.sets[1 : self._order.starts[size]]
        known, slots = table[smaller], np.full(self._sets, ABSENT)
        # The sizes of two parts add up to this size, which leaves few exponents that can occur.
        lows = np.minimum.reduceat(np.where(known < 0, self._encoding.size, known), starts - 1)
        highs = np.maximum.reduceat(np.where(known < 0, -self._encoding.size, known), starts - 1)
        firsts = ((lows + lows[::-1]).min(axis=0) + base).clip(0)
        spans = (highs + highs[::-1]).max(axis=0) + base - firsts + 1
        for vertex in spans.argsort().tolist():
            first, span = int(firsts[vertex]), int(spans[vertex])
            if span <= 0:
                continue
            field = large_field(span, self._sets, LANES)
            distinct, places = np.unique(known[:, vertex], return_inverse=True)
            slots[smaller] = np.where(known[:, vertex] < 0, ABSENT, places)
            values, monomials = value_table(field, len(level)), field.monomials(distinct + base)
            _square(values, slots, self._order, size, monomials, *self._scratch, field.modulus)
            ranks = self._encoding.ranks[first : first + span]
            least = self._least_terms(field)(values, first + base, ranks)[: len(level)]
            table[level, vertex] = np.where(least < 0, ABSENT, least + first)


@kernel
def _square(
    values: Array,
    slots: Array,
    order: BySize,
    size: int,
    monomials: Monomials,
    ranked: Array,
    result: Array,
    modulus: Modulus,
) -> None:
    """Evaluate, as ``values[t, c]``, the polynomial of the splits of this size's set c at ωᵗ.

    Neither part is empty. ``ranked`` and ``result`` are scratch.
    """
    level = order.sets[order.starts[size] : order.starts[size + 1]]
    for point in range(0, len(values), LANES):
        for rank in range(1, size):
            ranked_zeta(ranked, monomials.values, slots, order, rank, size, modulus)
        convolve_rank(result, ranked, ranked, order, size, 1, modulus)
        for column in range(len(level)):
            for lane in range(LANES):
                put(values, point + lane, column, get(result, level[column], lane))
        advance(monomials, modulus)


@kernel
def _spread(
    table: Array,
    parents: Array,
    level: Array,
    graph: Arcs,
    exponents: Array,
    order: _Order,
    heap: Array,
    keys: Array,
) -> None:
    """Extend each set's trees by shortest paths: Dijkstra's algorithm, with ranks as its keys.

    A settled vertex has a tree's value, so it has a representative, to which an arc's exponent adds
    without a carry.
    """
    (starts, heads, _), (ranks, representatives) = graph, order
    for subset in level:
        size = 0
        for vertex in range(len(keys)):
            position = table[subset, vertex]
            keys[vertex] = len(ranks) if position < 0 else ranks[position]
            if position >= 0:
                size = push(heap, size, keys, 0, vertex)
        while size:
            vertex = pop(heap, size, keys, 0)
            size -= 1
            position = table[subset, vertex] = representatives[keys[vertex]]
            for arc in range(starts[vertex], starts[vertex + 1]):
                head, rank = heads[arc], ranks[position + exponents[arc]]
                if rank < keys[head]:
                    keys[head], parents[subset, head] = rank, vertex
                    size = push(heap, size, keys, 0, head)
