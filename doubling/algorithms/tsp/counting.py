"""Counting tours by their length, with Held and Karp's states."""

import math
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.paths import Paths
from doubling.problems import TSP
from doubling.problems.base import ABSENT


def _arc_bytes(problem: TSP) -> int:
    """A third is for the arcs that are kept, and the rest for making those of one layer."""
    return 3 * problem.n**2 << problem.n


@algorithm(
    "tsp",
    "held-karp-count",
    "combinatorial",
    cost=Cost("64 2^n n^2", each_word=False, least_bytes=_arc_bytes),
    memory="2^n n, times the distinct lengths of paths",
    source="Bellman 1962; Held and Karp 1961",
    counts=True,
)
def held_karp_count(problem: TSP, context: Context) -> Polynomial:
    """For each set of vertices and each end, list the lengths of the paths from vertex 0.

    The time is that of Held–Karp times the length of these lists. An undirected tour and its
    reverse count as one.
    """
    n, others = problem.n, problem.n - 1
    if n == 1:
        return Polynomial([0], [1], lambda _: problem.named([0]))
    context.reserve(_arc_bytes(problem), f"the arcs between 2^{others} sets")
    edges = problem.matrix(np.arange(len(problem.ends)))
    for_lists = replace(context, memory=context.memory - _arc_bytes(problem) * 2 // 3)
    paths = Paths(problem, math.factorial(others), for_lists)
    sizes, ranks = np.bitwise_count(np.arange(1 << others)), np.zeros(1 << others, np.int64)
    for size in range(1, n):
        sets = np.flatnonzero(sizes == size)
        ranks[sets] = np.arange(len(sets))
        # A state is a set and the place of its end among its members.
        ends = np.nonzero(sets[:, None] >> np.arange(others) & 1)[1].reshape(-1, size)
        before = np.arange(max(1, size - 1))
        sources = ranks[sets[:, None] ^ 1 << ends][:, :, None] * len(before) + before
        places = before + (before >= np.arange(size)[:, None])
        items = edges[ends[:, places] + 1 if size > 1 else 0, ends[:, :, None] + 1].ravel()
        arcs = np.flatnonzero(items != ABSENT)
        paths.step(arcs // len(before), sources.ravel()[arcs], items[arcs], ends.size)
    last = np.flatnonzero(edges[1:, 0] != ABSENT)
    paths.step(np.zeros_like(last), last, edges[last + 1, 0], 1)

    def tour(items: list[int]) -> list[Hashable]:
        vertices = [0]
        for u, v in problem.ends[items[:-1]].tolist():
            vertices.append(u + v - vertices[-1])
        return problem.named(vertices)

    return paths.polynomial(tour, 2 if n > 2 and not problem.directed else 1)
