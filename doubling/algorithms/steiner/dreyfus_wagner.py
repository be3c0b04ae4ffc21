"""The Dreyfus–Wagner recursion for Steiner trees."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from doubling.algebra.heap import empty_heap, pop, push
from doubling.algebra.jit import inline, kernel
from doubling.algebra.minplus import relax
from doubling.algebra.vectors import LANES, get, lowest_bit, padded, put
from doubling.algebra.words import WORD_BITS, Words, add, excess, is_infinite, limbs, top_bits
from doubling.algorithms import algorithm
from doubling.algorithms.arcs import arcs
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.steiner.trees import Tree, trace
from doubling.arrays import Array
from doubling.problems import EdgeList, SteinerTree
from doubling.problems.graph import tied_graph


class _Paths(NamedTuple):
    """The graph's `Arcs` with a weight each, and what Dijkstra's algorithm works in."""

    starts: Array
    heads: Array
    weights: Array
    heap: Array
    parents: Array


@algorithm(
    "steiner",
    "dreyfus-wagner",
    "combinatorial",
    cost=Cost(
        "3^t n / 6 + 2^t m log n / 2",
        each_word=False,
        least_bytes=lambda tree: 2 * tree.n << len(tree.terminals),
    ),
    default=True,
    examples=lambda: [SteinerTree(tied_graph(), range(3))],
    memory="2^t n",
    source="Dreyfus and Wagner 1971",
)
def dreyfus_wagner(problem: SteinerTree, context: Context) -> Answer:
    """For each set X of terminals and each vertex v, find the best tree on X and v.

    It is two trees that meet at some vertex, and a shortest path from there to v. The paths come
    from one run of Dijkstra's algorithm a set, not from a table of distances.

    Weights beyond a word are first rounded to their top bits, and the exact table is made for only
    the edges of the trees near the best; or not at all, if those edges are one tree.
    """
    if len(problem.terminals) < 2:
        return Answer(0, [])
    bound = 2 * min(sum(problem.weights), problem.n * max(problem.values, default=0))
    if Words(bound).limbs == 1:
        return _Table(problem, problem.values, Words(bound), context).answer()
    # Rounding errs by up to n, which must be far less than a weight.
    bits = WORD_BITS if problem.n <= 1 << 10 else 60
    rounded = _Table(problem, top_bits(problem.values, bound, bits), Words(1 << bits), context)
    if rounded.value is None:
        return Answer(None)
    near, labels = rounded.edges_near(problem.n), problem.labels
    details = {"exact_edges": len(near)}
    if len(near) < len(vertices := np.unique(problem.ends[near])):
        tree = rounded.tree()
        return Answer(problem.score(tree), tree, details=details)
    del rounded
    pairs = zip(problem.ends[near].tolist(), problem.slots[near].tolist(), strict=True)
    edges = [(labels[u], labels[v], problem.values[slot]) for (u, v), slot in pairs]
    part = SteinerTree(EdgeList(problem.named(vertices), edges), problem.terminals)
    return replace(_Table(part, part.values, Words(bound), context).answer(), details=details)


class _Table:
    """The filled table, with these values in place of the problem's."""

    def __init__(
        self, problem: SteinerTree, values: Sequence[int] | Array, words: Words, context: Context
    ) -> None:
        *others, root = problem.terminal_numbers
        self._problem, self._width, sets = problem, padded(problem.n), 1 << len(others)
        context.reserve(
            sets * self._width * (words.itemsize + 1),
            f"a table of 2^{len(others)} × {self._width:,} sums of {words.itemsize} bytes",
        )
        graph = arcs(problem.ends, problem.n)
        weights, parents = (
            words.gather(values, problem.slots[graph.edges]),
            np.empty(problem.n, int),
        )
        self._paths = _Paths(graph.starts, graph.heads, weights, empty_heap(problem.n), parents)
        self._edges, self._table = graph.edges, words.empty(sets * self._width)
        self._fill = partial(
            _fill, self._table, self._width, np.array(others), words.infinity, self._paths
        )
        self._fill(1, sets)
        self._last = (sets - 1) * self._width + root
        self.value = words.unpack(self._table[..., self._last : self._last + 1])[0]

    def answer(self) -> Answer:
        return Answer(self.value, self.tree)

    def tree(self) -> Tree:
        return trace(self._problem, self._parents, partial(_part, self._table, self._width))

    def _parents(self, subset: int) -> Array:
        self._fill(subset, subset + 1)
        return self._paths.parents

    def edges_near(self, slack: int) -> Array:
        """Some edges that include those of every tree within ``slack`` of the best."""
        needed, taken = np.zeros(len(self._table), np.bool_), np.zeros(len(self._edges), np.bool_)
        needed[self._last] = True
        _mark(self._table, self._width, self._paths, slack, needed, taken)
        return np.unique(self._edges[taken])


@inline
def _relax_arcs(table: Array, row: int, vertex: int, paths: _Paths, size: int) -> int:
    """Lower a vertex's neighbours in a row, and queue those that drop. Returns the heap's size."""
    starts, heads, weights, heap, parents = paths
    for arc in range(get(starts, 0, vertex), get(starts, 0, vertex + 1)):
        head = get(heads, 0, arc)
        if excess(table, row + vertex, weights, arc, table, row + head) < 0:
            add(table, row + head, table, row + vertex, weights, arc)
            put(parents, 0, head, vertex)
            size = push(heap, size, table, row, head)
    return size


@kernel
def _fill(
    table: Array, width: int, terminals: Array, infinity: int, paths: _Paths, first: int, stop: int
) -> None:
    """Compute the rows of the sets from ``first`` up to ``stop``, given those of their subsets.

    ``table[X·width + v]`` becomes the weight of the best tree on X and v. ``paths.parents`` is left
    with the last set's shortest-path parents.
    """
    heap, parents = paths.heap, paths.parents
    for subset in range(first, stop):
        row, rest = subset * width, subset & (subset - 1)
        for limb in range(limbs(table)):
            for vertex in range(width):
                put(table, limb, row + vertex, 0 if limb else infinity)
        if not rest:
            put(table, 0, row + terminals[lowest_bit(subset)], 0)
        part = rest
        while part:
            one, other = part * width, (subset ^ part) * width
            for v in range(0, width, LANES):
                relax(table, row + v, table, one + v, table, other + v, True)
            part = (part - 1) & rest
        # Only the vertices that improve in a first pass over all arcs need to enter the heap.
        size = 0
        for vertex in range(len(parents)):
            parents[vertex] = -1
        for vertex in range(len(parents)):
            if get(heap, 1, vertex) < 0 and not is_infinite(table, row + vertex):
                size = _relax_arcs(table, row, vertex, paths, size)
        while size:
            size = _relax_arcs(table, row, pop(heap, size, table, row), paths, size - 1)


@kernel
def _part(table: Array, width: int, subset: int, vertex: int) -> int:
    """The terminals on one branch of the best tree on a set, which must branch at ``vertex``."""
    part = rest = subset & (subset - 1)
    whole = subset * width + vertex
    while excess(
        table, part * width + vertex, table, (subset ^ part) * width + vertex, table, whole
    ):
        part = (part - 1) & rest
    return part


@kernel
def _mark(table: Array, width: int, paths: _Paths, slack: int, needed: Array, taken: Array) -> None:
    """Follow a table of words back along each step that is within ``slack`` of the best one.

    Cells so reached become ``needed``, and the arcs on the way ``taken``. Sets go in descending
    order, so a row is complete when its turn comes. If so many splits are tried that nothing is
    gained, all arcs are taken.
    """
    starts, heads, weights, _, stack = paths
    sets, tried = len(table) // width, 0
    for subset in range(sets - 1, 0, -1):
        row, rest, size = subset * width, subset & (subset - 1), 0
        for vertex in range(len(stack)):
            if needed[row + vertex]:
                stack[size] = vertex
                size += 1
        while size:
            size -= 1
            vertex, part = stack[size], rest
            goal = table[row + vertex] + slack
            for arc in range(starts[vertex], starts[vertex + 1]):
                if table[row + heads[arc]] + weights[arc] <= goal:
                    taken[arc] = True
                    if not needed[row + heads[arc]]:
                        needed[row + heads[arc]], stack[size] = True, heads[arc]
                        size += 1
            while part:
                one, other = part * width + vertex, (subset ^ part) * width + vertex
                if table[one] + table[other] <= goal:
                    needed[one] = needed[other] = True
                part, tried = (part - 1) & rest, tried + 1
        if tried > 4 * len(table):
            taken[:] = True
            return
