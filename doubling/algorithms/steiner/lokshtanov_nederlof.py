"""Steiner trees without a table over sets of terminals."""

import math
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np

from doubling.algebra.fields import Field, Monomials, advance
from doubling.algebra.jit import inline, kernel
from doubling.algebra.montgomery import LAZY_TERMS, Modulus, minus, plus, product, reduce_sum, times
from doubling.algebra.support import Terms
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES, Lanes, get, load, popcount, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.arcs import Arcs, arcs
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.steiner.trees import Tree, spanning_tree
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import SteinerTree
from doubling.problems.base import Sums


@algorithm(
    "steiner",
    "lokshtanov-nederlof",
    "algebraic",
    cost="2^t n^3 R",
    memory="n^2 + R",
    source="Lokshtanov and Nederlof 2010",
    monte_carlo=True,
    sumset=True,
    questions=["optimum"],  # Only the lightest of its walks is sure to be a tree.
    sums=lambda problem: Sums.of_any(0, problem.n - 1),
)
def lokshtanov_nederlof(problem: SteinerTree, encoding: Encoding, context: Context) -> Polynomial:
    """Count the branching walks that meet every terminal, in the domain of two transforms.

    A branching walk is an ordered tree mapped into the graph, here of fewer than n edges; the
    lightest one is a Steiner tree. Inclusion–exclusion over terminals and evaluation at roots of
    unity make the count one sum, whose terms take polynomial space.
    Monte Carlo: edges get random multipliers, so that a count rarely vanishes modulo the prime.
    """
    if len(problem.terminals) < 2:
        return Polynomial(np.array([encoding.support.position(0)]), None, lambda _: [])
    rng, details = np.random.default_rng(context.seed), {"work": 0}

    def evaluate(edges: list[int], field: Field) -> Array:
        context.reserve(
            128 * problem.n**2 + encoding.support.bytes_per_point * field.points,
            f"walks on {problem.n:,} vertices and {field.points:,} evaluation points",
        )
        values, subsets = _evaluate(problem, field, edges, encoding.residues(field.order), rng)
        details.update(work=details["work"] + subsets, points=field.points)
        return values

    def terms(edges: list[int]) -> Terms:
        return encoding.support.detect(partial(evaluate, edges))

    def witness(position: int) -> Tree:
        """Delete edges, in ever smaller groups, as long as a walk of the best value remains."""
        goal, edges = encoding.values(np.array([position]))[0], core
        group = len(edges)
        while not _is_tree(problem, edges):
            group = (group + 1) // 2
            order = sorted(edges, key=lambda edge: -problem.slots[edge])
            for start in range(0, len(order), group):
                rest = _core(problem, sorted(set(edges) - set(order[start : start + group])))
                shorter = 0 < len(rest) < len(edges)
                if shorter and (encoding.values(terms(rest).positions) <= goal).any():
                    edges = rest
        return spanning_tree(problem, problem.ends[edges].tolist())

    core = _core(problem, list(range(len(problem.ends))))
    if not core:
        return Polynomial(np.array([], np.int64))
    first = terms(core)
    miss = (problem.n - 1) / (first.prime - 1)
    trials = max(1, math.ceil(math.log(context.error) / math.log(miss)))
    further = (terms(core).positions for _ in range(1, trials))
    found = np.unique(np.concatenate([first.positions, *further]))
    return Polynomial(found, None, witness, miss**trials, dict(details))


def _core(problem: SteinerTree, edges: list[int]) -> list[int]:
    """The edges of the terminals' component, less dead ends; none if the terminals are apart."""
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(problem.terminal_numbers)
    for edge, (u, v) in zip(edges, problem.ends[edges].tolist(), strict=True):
        graph.add_edge(u, v, edge=edge)
    terminals = set(problem.terminal_numbers)
    component = nx.node_connected_component(graph, problem.terminal_numbers[0])
    if not terminals <= component:
        return []
    graph.remove_nodes_from(set(graph) - component)
    while leaves := [v for v in graph if len(graph[v]) == 1 and v not in terminals]:
        graph.remove_nodes_from(leaves)
    return sorted(data["edge"] for _, _, data in graph.edges(data=True))


def _is_tree(problem: SteinerTree, connected: list[int]) -> bool:
    return len(connected) < len(np.unique(problem.ends[connected]))


class _Walks(NamedTuple):
    """Row ``v·n + s`` of ``walks`` sums the branching walks of s edges from v.

    That of ``branches`` sums those that begin with one more edge, and branch only after it. Each
    terminal but the ``root`` has a bit in ``flags``, which makes so many ``sets``. ``one`` is 1 in
    Montgomery form.
    """

    walks: Array
    branches: Array
    flags: Array
    root: int
    sets: int
    one: int


def _evaluate(
    problem: SteinerTree, field: Field, edges: list[int], exponents: Array, rng: np.random.Generator
) -> tuple[Array, int]:
    """The polynomial's values, and the number of sets summed over at one point."""
    vertices, ends = np.unique(problem.ends[edges], return_inverse=True)
    n = len(vertices)
    *others, root = np.searchsorted(vertices, problem.terminal_numbers).tolist()
    flags = np.zeros(n, np.int64)
    flags[others] = 1 << np.arange(len(others))
    plain, factors = field.monomials(exponents[edges])
    multipliers = rng.integers(1, field.prime, size=(len(plain), 1))
    monomials = Monomials((plain * multipliers % field.prime).astype(np.uint32), factors)
    values, graph = np.empty(field.points, np.uint32), arcs(ends.reshape(-1, 2), n)
    one = int(field.montgomery(np.array(1)))
    walks = _Walks(aligned_rows(n * n), aligned_rows(n * n), flags, root, 1 << len(others), one)
    summed = _sum_over_sets(values, graph, monomials, walks, field.modulus)
    return values, summed * LANES // field.points


@inline
def _branches(
    walks: Array, monomials: Array, graph: Arcs, vertex: int, size: int, modulus: Modulus
) -> Lanes:
    """One edge from ``vertex``, and then a branching walk of ``size`` edges."""
    starts, heads, edges = graph
    result = zero = splat(walks, 0)
    for first in range(starts[vertex], starts[vertex + 1], LAZY_TERMS):
        total = product(zero, zero)
        for arc in range(first, min(first + LAZY_TERMS, starts[vertex + 1])):
            below = load(walks, get(heads, 0, arc) * (len(starts) - 1) + size, 0)
            total += product(load(monomials, get(edges, 0, arc), 0), below)
        result = plus(result, reduce_sum(total, zero, modulus), modulus)
    return result


@inline
def _first_and_rest(walks: Array, branches: Array, row: int, size: int, modulus: Modulus) -> Lanes:
    """A walk of ``size`` edges is its first branch and a walk from the same vertex."""
    result = zero = splat(walks, 0)
    for first in range(0, size, LAZY_TERMS):
        total = product(zero, zero)
        for part in range(first, min(first + LAZY_TERMS, size)):
            total += product(load(branches, row + part, 0), load(walks, row + size - 1 - part, 0))
        result = plus(result, reduce_sum(total, zero, modulus), modulus)
    return result


@kernel
def _sum_over_sets(
    values: Array, graph: Arcs, monomials: Monomials, state: _Walks, modulus: Modulus
) -> int:
    """Evaluate the polynomial of the branching walks that meet every terminal, at each ωᵗ.

    The walks that avoid each set of terminals are added with alternating signs, so a walk that
    misses any terminal cancels. Returns how many sets it has gone through.
    """
    walks, branches, flags, root, sets, one = state
    n, zero, summed = len(flags), splat(values, 0), 0
    for point in range(0, len(values), LANES):
        value = zero
        for avoided in range(sets):
            summed += 1
            for v in range(n):
                store(walks, v * n, 0, zero if flags[v] & avoided else splat(zero, one))
            for size in range(1, n):
                for v in range(n):
                    result = zero
                    if not flags[v] & avoided:
                        branch = _branches(walks, monomials.values, graph, v, size - 1, modulus)
                        store(branches, v * n + size - 1, 0, branch)
                        result = _first_and_rest(walks, branches, v * n, size, modulus)
                    store(walks, v * n + size, 0, result)
                term = load(walks, root * n + size, 0)
                value = plus(
                    value, minus(zero, term, modulus) if popcount(avoided) & 1 else term, modulus
                )
        store(values, 0, point, times(value, splat(zero, 1), modulus))
        advance(monomials, modulus)
    return summed
