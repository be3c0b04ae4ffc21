"""The best k-clique, by branch and bound."""

from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import get, put
from doubling.algebra.words import Words, add, copy, excess, has_bit, less
from doubling.algorithms import algorithm
from doubling.algorithms.clique.bit_graph import WORD, BitGraph, as_costs, bit_graph
from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.arrays import Array
from doubling.problems import Clique
from doubling.problems.base import ABSENT

_BURST = 1 << 16


def _guess(problem: Clique) -> int:
    """The weights tend to settle a branch at about half of the depth."""
    most = max(expected_cliques(problem, size) for size in range(min(problem.k // 2, 20) + 1))
    return 10**7 + 100 * problem.n**2 + 20 * problem.n * most


class _Levels(NamedTuple):
    """With d vertices chosen, which are ``members``, row d of each array describes the search.

    The ``candidates`` from ``places[d, 0]`` up to ``places[d, 1]`` are left, by rising ``scores``.
    A vertex's ``gains`` are the costs of its edges to the members, and ``totals[d]`` their own.
    """

    members: Array
    candidates: Array
    places: Array
    gains: Array
    scores: Array
    totals: Array
    colours: Array


@algorithm(
    "clique",
    "branch-and-bound",
    "combinatorial",
    cost=Cost("n^k", count=_guess, worst_case=True),
    memory="n^2",
    source="bounds from each vertex's best edges, and from a greedy colouring",
)
def branch_and_bound(problem: Clique, context: Context) -> Answer:
    """Choose vertices depth first, the most promising first, in exact integers throughout.

    A candidate's *score* is the least that it can add: its edges to the members, and half of its
    lightest edges to as many others as are still to come. A clique has one vertex of a colour at
    most, so the best scores of enough colours bound it. Costs are doubled, to keep halves whole.
    """
    n, k = problem.n, problem.k
    if k > n:
        return Answer(None)
    if k == 1:
        return Answer(0, problem.named([0]))
    words, costs = as_costs(problem, 2 * k * k)
    costs = costs.astype(object)
    graph = bit_graph(problem, words, 2 * costs, context)
    lightest, degrees = _lightest_edges(problem, costs, words)
    levels = _Levels(
        members=np.zeros((2, k), np.int64),
        candidates=np.zeros((k + 1, n), np.int64),
        places=np.zeros((k + 1, 2), np.int64),
        gains=words.zeros((k + 1) * n),
        scores=words.zeros((k + 1) * n),
        totals=np.concatenate([words.zeros(k + 2), words.infinite(1)], axis=-1),
        colours=np.zeros((k, graph.neighbours.shape[1]), np.int64),
    )
    levels.scores[..., :n] = first = lightest[..., (k - 1) * n :]
    order = np.argsort(words.unpack(first), kind="stable")
    order = order[degrees[order] >= k - 1]
    levels.candidates[0, : len(order)], levels.places[0, 1] = order, len(order)
    depth = nodes = 0
    while depth >= 0:
        depth, count = _search(graph, lightest, levels, depth)
        nodes += count
        context.spend(count * 4 * n * words.limbs)
    if not words.is_finite(levels.totals)[-1]:
        return Answer(None, details={"nodes": nodes})
    members = problem.named(sorted(levels.members[1]))
    return Answer(problem.score(members), members, details={"nodes": nodes})


def _lightest_edges(problem: Clique, costs: Array, words: Words) -> tuple[Array, Array]:
    """At ``r·n + v`` the sum of v's r lightest edges, or of all that it has; and the degrees."""
    slots, count = problem.matrix(problem.slots), len(costs)
    ranks = np.where(slots == ABSENT, count, slots if problem.sense == "min" else count - 1 - slots)
    ascending = np.append(costs if problem.sense == "min" else costs[::-1], 0)
    lightest = ascending[np.sort(ranks, axis=1)[:, : problem.k - 1]]
    sums = np.vstack([np.zeros(problem.n, object), lightest.T.cumsum(axis=0)])
    return words.pack(sums), (slots != ABSENT).sum(axis=1)


@inline
def _promising(graph: BitGraph, levels: _Levels, depth: int) -> bool:
    """Whether the candidates that are left might complete a clique that beats the best.

    They are coloured greedily in their order, so the first of a colour has its best score.
    """
    neighbours, colours, totals = graph.neighbours, levels.colours, levels.totals
    n, wanted, used, best = len(neighbours), len(colours) - depth, 0, totals.shape[-1] - 1
    copy(totals, best - 1, totals, depth)
    for place in range(levels.places[depth, 0], levels.places[depth, 1]):
        v, colour = get(levels.candidates, depth, place), 0
        while colour < used and has_bit(colours, colour, v):
            colour += 1
        if colour == used:
            used += 1
            add(totals, best - 1, totals, best - 1, levels.scores, depth * n + v)
            if used == wanted:
                return less(totals, best - 1, totals, best)
            for word in range(colours.shape[1]):
                put(colours, colour, word, 0)
        for word in range(colours.shape[1]):  # A colour is kept as the neighbours of its members.
            put(colours, colour, word, get(colours, colour, word) | get(neighbours, v, word))
    return False


@inline
def _descend(graph: BitGraph, lightest: Array, levels: _Levels, depth: int, vertex: int) -> None:
    """Fill the next level with the neighbours of ``vertex`` that are left, sorted by insertion.

    One is left out if it would not beat the best even with the least score for all the others.
    """
    candidates, gains, scores, totals = (
        levels.candidates,
        levels.gains,
        levels.scores,
        levels.totals,
    )
    n, k, width = len(graph.neighbours), len(levels.colours), graph.neighbours.shape[1] * WORD
    here, below, others, found, least = depth * n, (depth + 1) * n, k - depth - 2, 0, 0
    add(totals, depth + 1, totals, depth, gains, here + vertex)
    for place in range(levels.places[depth, 0], levels.places[depth, 1]):
        v = get(candidates, depth, place)
        if has_bit(graph.neighbours, vertex, v):
            add(gains, below + v, gains, here + v, graph.weights, vertex * width + v)
            add(scores, below + v, gains, below + v, lightest, others * n + v)
            least = v if found == 0 or less(scores, below + v, scores, below + least) else least
            put(candidates, depth + 1, found, v)
            found += 1
    copy(totals, k + 1, totals, depth + 1)
    for _ in range(others if found else 0):
        add(totals, k + 1, totals, k + 1, scores, below + least)
    count = 0
    for place in range(found):
        v, at = get(candidates, depth + 1, place), count
        if excess(totals, k + 1, scores, below + v, totals, k + 2) < 0:
            while at and less(
                scores, below + v, scores, below + get(candidates, depth + 1, at - 1)
            ):
                put(candidates, depth + 1, at, get(candidates, depth + 1, at - 1))
                at -= 1
            put(candidates, depth + 1, at, v)
            count += 1
    levels.places[depth + 1, 0], levels.places[depth + 1, 1] = 0, count


@kernel
def _search(graph: BitGraph, lightest: Array, levels: _Levels, depth: int) -> tuple[int, int]:
    """Go on for a while. Returns the depth, which is −1 at the end, and the nodes visited.

    The last of ``totals`` is the cost of the best clique so far, which is ``members[1]``.
    """
    k, n, members, totals = (
        len(levels.colours),
        len(graph.neighbours),
        levels.members,
        levels.totals,
    )
    nodes = 0
    while depth >= 0 and nodes < _BURST:
        if not _promising(graph, levels, depth):
            depth -= 1
            continue
        nodes += 1
        vertex = members[0, depth] = levels.candidates[depth, levels.places[depth, 0]]
        levels.places[depth, 0] += 1
        if depth + 1 < k:
            _descend(graph, lightest, levels, depth, vertex)
            depth += 1
        else:
            add(totals, k + 2, totals, depth, levels.gains, depth * n + vertex)
            for place in range(k):
                members[1, place] = members[0, place]
    return depth, nodes
