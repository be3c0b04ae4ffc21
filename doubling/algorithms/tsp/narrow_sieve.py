"""The narrow sieve: a polynomial whose terms are the Hamiltonian paths that suit a split.

The vertices are split into *sieved* ones, the start among them, and *free* ones. The sum is over
walks of the right length that visit each sieved vertex once, have a set number of edges between two
free vertices, each with a label of its own, and never go from a free vertex to a sieved one and
straight back. A walk that repeats a labelled edge cancels against the one with the two labels
swapped; one that repeats a free vertex, against the one with that loop reversed. In characteristic
2 only Hamiltonian paths remain. Inclusion–exclusion is needed only over sieved vertices and labels.

A lane is an evaluation point, and its 32 bits are the subsets of the first five sieved vertices.
"""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from doubling.algebra.binary_field import (
    DEGREE,
    UNITS,
    multiply_add,
    reduce_into,
    sliced_bit,
    tables,
)
from doubling.algebra.jit import inline, kernel
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, load, padded, popcount, splat, store
from doubling.arrays import Array
from doubling.problems.base import ABSENT

_PATTERNS = (0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000)


@dataclass(frozen=True)
class Split:
    """The vertices, split into sieved and free ones.

    ``sieved[0]`` is the start, and paths have ``labels`` edges between two free vertices.
    """

    sieved: tuple[int, ...]
    free: tuple[int, ...]
    labels: int

    @property
    def vertices(self) -> list[int]:
        return [*self.sieved, *self.free]

    @property
    def inner_edges(self) -> int:
        """The edges between two sieved vertices, on a path that ends at a free one."""
        return self.labels + len(self.sieved) - len(self.free)


class _Shape(NamedTuple):
    """A `Split` in numbers. Vertices below ``sieved`` are the sieved ones."""

    sieved: int
    labels: int
    inner_edges: int


class _Work(NamedTuple):
    """The kernels' memory. A field element is bit-sliced, and so takes `DEGREE` rows."""

    factors: Array
    """An element for each edge."""
    returns: Array
    """For each free vertex, the ways out to a sieved one and straight back."""
    states: Array
    """The sum of the walks, by length modulo 3, inner edges so far, and end."""
    reached: Array
    """Whether a state has any walk; if not, its element is stale."""
    total: Array
    """An unreduced product; all zero between two uses."""
    alive: Array
    """For each vertex, the bits (subsets) in which a walk may enter it."""


def sieve(
    split: Split, exponents: Array, points: int, rng: np.random.Generator, counts: Counter[str]
) -> Array:
    """Evaluate the paths to each of ``split.vertices`` at g⁰, g¹, …, with random edge variables.

    ``exponents`` is the graph's matrix of exponents modulo 2¹⁶ − 1, with −1 for no edge. ``counts``
    gains the ``subsets`` summed over and the bit-sliced ``multiplications``, at one point.
    """
    size, sieved = len(split.vertices), len(split.sieved)
    values = np.zeros((size, padded(points)), np.uint32)
    if split.labels < 0 or split.inner_edges < 0:
        return values[:, :points]
    local = exponents[np.ix_(split.vertices, split.vertices)]
    tails, heads = np.nonzero(np.triu(local != ABSENT, 1))
    edges = np.full((size, size), ABSENT)
    edges[tails, heads] = edges[heads, tails] = np.arange(len(tails))
    logarithms = rng.integers(UNITS, size=(len(tails), max(1, split.labels)))
    states = 3 * (split.inner_edges + 1) * size
    work = _Work(
        factors=aligned_rows(len(tails) * DEGREE),
        returns=aligned_rows(size * DEGREE),
        states=aligned_rows(states * DEGREE),
        reached=np.zeros(states, np.bool_),
        total=aligned_rows(2 * DEGREE),
        alive=np.zeros(size, np.uint32),
    )
    shape = _Shape(sieved, split.labels, split.inner_edges)
    for point in range(0, points, LANES):
        turns = np.outer(local[tails, heads], np.arange(point, point + LANES))[:, None, :]
        turns = (turns + logarithms[:, :, None]) % UNITS
        variables = tables()[0][turns].astype(np.uint32).reshape(-1, LANES)
        squares = tables()[0][2 * turns[:, 0]].astype(np.uint32)
        done = _sum_over_subsets(values, point, edges, shape, variables, squares, work)
        if point == 0:
            counts.update(subsets=done[0], multiplications=done[1])
    return values[:, :points]


@kernel
def _sum_over_subsets(
    values: Array,
    point: int,
    edges: Array,
    shape: _Shape,
    variables: Array,
    squares: Array,
    work: _Work,
) -> tuple[int, int]:
    """Add to ``values``, at sixteen points, the walks within each subset of sieved vertices and
    labels.

    In characteristic 2, inclusion–exclusion needs no signs: only the walks that use them all
    remain. Returns how many subsets it visited, and how many field products it made.
    """
    sieved, labels = shape.sieved, shape.labels
    factors, returns, alive = work.factors, work.returns, work.alive
    in_lane = min(sieved - 1, len(_PATTERNS))
    everywhere, subsets, products = (1 << (1 << in_lane)) - 1, 0, 0
    for chosen_labels in range(1 << labels):
        _slice_edges(factors, edges, variables, shape, chosen_labels)
        for chosen in range(1 << (sieved - 1 - in_lane)):
            alive[0] = 0
            for v in range(1, len(edges)):
                if v <= in_lane:
                    alive[v] = _PATTERNS[v - 1] & everywhere
                else:
                    alive[v] = everywhere if v >= sieved or chosen >> (v - 1 - in_lane) & 1 else 0
            _slice_returns(returns, edges, squares, alive, sieved)
            products += _walk(edges, shape, work, everywhere)
            subsets += popcount(everywhere)
            _collect(values, point, shape, work)
    return subsets, products


@inline
def _slice_edges(
    factors: Array, edges: Array, variables: Array, shape: _Shape, chosen: int
) -> None:
    """An edge between free vertices is the sum of its variables for the chosen labels."""
    sieved, labels = shape.sieved, shape.labels
    for u in range(len(edges)):
        for v in range(u + 1, len(edges)):
            edge = edges[u, v]
            if edge < 0:
                continue
            element = splat(variables, 0)
            for label in range(max(1, labels)):
                if (label == 0) if u < sieved else (chosen >> label & 1 == 1):
                    element ^= load(variables, edge * max(1, labels) + label, 0)
            for bit in range(DEGREE):
                store(factors, edge * DEGREE + bit, 0, sliced_bit(element, bit))


@inline
def _slice_returns(returns: Array, edges: Array, squares: Array, alive: Array, sieved: int) -> None:
    """For each free vertex, the sum of the ways out to a sieved vertex and straight back."""
    for u in range(sieved, len(edges)):
        for bit in range(DEGREE):
            row = splat(returns, 0)
            for v in range(1, sieved):
                if edges[u, v] >= 0:
                    row ^= sliced_bit(load(squares, edges[u, v], 0), bit) & alive[v]
            store(returns, u * DEGREE + bit, 0, row)


@kernel
def _walk(edges: Array, shape: _Shape, work: _Work, everywhere: int) -> int:
    """Fill ``work.states`` with the walks from vertex 0 through the vertices that are alive.

    A step to a free vertex also adds the state two steps back times its ``returns``. That counts
    each walk which has just gone out and straight back a second time, and so cancels it.
    Returns the number of products.
    """
    sieved, labels, most_inner = shape
    factors, returns, states, reached, total, alive = work
    size, products = len(edges), 0
    layer = (most_inner + 1) * size
    for state in range(len(reached)):
        reached[state] = state == 0
    for bit in range(DEGREE):
        store(states, bit, 0, splat(states, 0 if bit else everywhere))
    for length in range(1, size):
        now, last, earlier = length % 3 * layer, (length - 1) % 3 * layer, (length + 1) % 3 * layer
        for state in range(layer):
            v, any_walk = state % size, False
            for u in range(size if alive[v] else 0):
                source = state - v + u - (size if u < sieved and v < sieved else 0)
                usable = edges[u, v] >= 0 and (labels > 0 or u < sieved or v < sieved)
                if usable and source >= 0 and reached[last + source]:
                    multiply_add(
                        total, states, (last + source) * DEGREE, factors, edges[u, v] * DEGREE
                    )
                    any_walk, products = True, products + 1
            if any_walk:
                if v >= sieved and reached[earlier + state]:
                    multiply_add(total, states, (earlier + state) * DEGREE, returns, v * DEGREE)
                    products += 1
                reduce_into(states, (now + state) * DEGREE, total, splat(total, alive[v]))
            reached[now + state] = any_walk
    return products


@inline
def _collect(values: Array, point: int, shape: _Shape, work: _Work) -> None:
    """Add up the full-length walks over the subsets in each lane: the parity of its bits."""
    sieved, most_inner = shape.sieved, shape.inner_edges
    states, reached = work.states, work.reached
    size = len(values)
    for v in range(1, size):
        inner = most_inner - (v < sieved)
        state = ((size - 1) % 3 * (most_inner + 1) + inner) * size + v
        if inner < 0 or not reached[state]:
            continue
        element = splat(values, 0)
        for bit in range(DEGREE - 1, -1, -1):
            row = load(states, state * DEGREE + bit, 0)
            for distance in (16, 8, 4, 2, 1):
                row ^= row >> distance
            element = element + element + (row & 1)
        store(values, v, point, load(values, v, point) ^ element)
