"""Counting spanning trees by a dynamic program over the partitions of a frontier."""

import networkx as nx
import numpy as np

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Limit, Polynomial
from doubling.algorithms.paths import NO_ITEM, Paths
from doubling.arrays import Array
from doubling.problems import SpanningTree

_WIDEST = 20
"""So many vertices let a partition be numbered in a word."""


def _order(problem: SpanningTree) -> tuple[int, Array]:
    """The width of the frontier, and each vertex's place: as given, or by Cuthill and McKee."""
    graph: nx.Graph[int] = nx.empty_graph(problem.n)
    graph.add_edges_from(problem.ends.tolist())
    orders = range(problem.n), list(nx.utils.reverse_cuthill_mckee_ordering(graph))

    def width(places: Array) -> int:
        ends, met = np.sort(places[problem.ends], axis=1), np.arange(problem.n)
        np.minimum.at(met, ends[:, 1], ends[:, 0])
        return int((np.bincount(met, minlength=problem.n).cumsum() - np.arange(problem.n)).max())

    return min(((width(p), p) for p in map(np.argsort, orders)), key=lambda pair: pair[0])


def _guess(problem: SpanningTree) -> int:
    return len(problem.ends) * problem.n**2 << 2 * min(_order(problem)[0], 2 * _WIDEST)


@algorithm(
    "spanning-tree",
    "frontier-dp",
    "combinatorial",
    cost=Cost("4^n n^2 m", count=_guess, worst_case=True),
    limits=(
        Limit(f"graphs with a frontier of up to {_WIDEST}", lambda g: _order(g)[0] <= _WIDEST),
    ),
    memory="the partitions of the frontier, times the distinct sums, for each edge",
    source="Sekine, Imai and Tani 1995",
    counts=True,
)
def frontier_dp(problem: SpanningTree, context: Context) -> Polynomial:
    """Decide the edges vertex by vertex, and merge the forests that connect the same vertices.

    The frontier has the vertices with both decided and undecided edges. A state is a partition of
    it, in which each vertex is labelled by the last of its part. A vertex can leave only if it is
    not that last one, since its part would else be cut off.
    """
    if not problem.has_solution():
        return Polynomial([], [])
    ends = np.sort(_order(problem)[1][problem.ends], axis=1)
    order = np.lexsort(ends.T[::-1]).tolist()
    paths = Paths(problem, problem.most_trees(), context)
    frontier, labels = np.zeros(0, np.int32), np.zeros((1, 0), np.int32)
    for edge, following in zip(order, [*order[1:], None], strict=False):
        for vertex in set(ends[edge].tolist()).difference(frontier.tolist()):
            at = int(np.searchsorted(frontier, vertex))
            frontier, labels = (
                np.insert(frontier, at, vertex),
                np.insert(labels, at, vertex, axis=1),
            )
        context.reserve(
            paths.size + labels.size * 64, f"{len(labels):,} partitions of the frontier"
        )
        low, high = np.sort(labels[:, np.searchsorted(frontier, ends[edge])], axis=1).T
        apart = np.flatnonzero(low != high)
        joined = np.where(labels[apart] == low[apart, None], high[apart, None], labels[apart])
        sources = np.concatenate([np.arange(len(labels)), apart])
        items = np.repeat([NO_ITEM, edge], [len(labels), len(apart)])
        labels = np.concatenate([labels, joined])
        # The vertices before the next edge's first end have no edges left.
        gone = frontier < (problem.n - 1 if following is None else ends[following, 0])
        kept = np.flatnonzero((labels[:, gone] != frontier[gone]).all(axis=1))
        frontier, labels = frontier[~gone], labels[kept][:, ~gone]
        keys = np.zeros(len(labels), np.int64)
        for at in range(len(frontier)):
            keys = keys * (len(frontier) - at) + np.searchsorted(frontier[at:], labels[:, at])
        arcs = np.argsort(keys, kind="stable")
        is_new = np.diff(keys[arcs], prepend=-1) > 0
        labels = labels[arcs[is_new]]
        paths.step(is_new.cumsum() - 1, sources[kept[arcs]], items[kept[arcs]], len(labels))
    return paths.polynomial(problem.tree)
