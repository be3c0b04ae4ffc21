"""Steiner trees by fast subset convolution."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from doubling.algebra.fields import Monomials, advance, binary_field
from doubling.algebra.heap import empty_heap, pop, push
from doubling.algebra.interpolation import least_terms, value_table
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus
from doubling.algebra.subsets import convolve_rank, ranked_zeta
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES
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
        sets * (24 * problem.n + 64 * (len(others) + 2) + 4 * encoding.size) + 200 * encoding.size,
        f"2^{len(others)} polynomials of {encoding.size:,} terms",
    )
    graph = arcs(problem.ends, problem.n)
    exponents = np.array(encoding.exponents, np.int64)[graph.edges]
    order = _Order(encoding.ranks, encoding.representatives - encoding.base)
    table, parents = np.full((2, sets, problem.n), ABSENT)
    table[1 << np.arange(len(others)), others] = -encoding.base
    sizes = np.bitwise_count(np.arange(sets))
    heap, keys = empty_heap(problem.n), np.empty(problem.n, np.int64)
    for size in range(1, len(others) + 1):
        level = np.flatnonzero(sizes == size)
        if size > 1:
            for vertex in range(problem.n):
                table[level, vertex] = _join(table[:, vertex], level, size, encoding)
        _spread(table, parents, level, graph, exponents, order, heap, keys)

    def part(subset: int, vertex: int) -> int:
        column, parts = table[:, vertex], np.arange(1, subset)
        parts = parts[parts & ~subset == 0]
        joined = encoding.ranks[column[parts] + column[subset ^ parts] + encoding.base]
        return int(parts[joined.argmin()])

    return Least(np.array(table[-1, root]), lambda: trace(problem, parents.__getitem__, part))


def _join(column: Array, level: Array, size: int, encoding: Encoding) -> Array:
    """For each set of a level, the position of the best two smaller trees that meet at a vertex."""
    known = column != ABSENT
    if not known.any():
        return np.full(len(level), ABSENT)
    distinct, inverse = np.unique(column[known] + encoding.base, return_inverse=True)
    slots = np.full(len(column), ABSENT)
    slots[known] = inverse
    # Only the exponents between twice the least and twice the greatest can occur.
    start, span = 2 * int(distinct[0]), 2 * int(distinct[-1] - distinct[0]) + 1
    field = binary_field(max(span, LANES), len(column))
    values = value_table(field, len(level))
    ranked, result = aligned_rows((size + 1) * len(column)), aligned_rows(len(column))
    _square(values, slots, level, size, field.monomials(distinct), ranked, result, field.modulus)
    first = start - encoding.base
    least = least_terms(field, values, start, encoding.ranks[first : first + span])[: len(level)]
    return np.where(least < 0, ABSENT, least + first)


@kernel
def _square(
    values: Array,
    slots: Array,
    level: Array,
    size: int,
    monomials: Monomials,
    ranked: Array,
    result: Array,
    modulus: Modulus,
) -> None:
    """Evaluate, as ``values[t, c]``, the polynomial of the splits of ``level[c]`` at ωᵗ.

    Only sets smaller than ``size`` enter the transform, so neither part is empty. ``ranked`` and
    ``result`` are scratch.
    """
    for point in range(0, len(values), LANES):
        ranked_zeta(ranked, monomials.values, slots, size - 1, modulus)
        convolve_rank(result, ranked, ranked, size, modulus)
        for column in range(len(level)):
            for lane in range(LANES):
                values[point + lane, column] = result[level[column], lane]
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
