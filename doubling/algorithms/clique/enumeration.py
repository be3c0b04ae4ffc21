"""The best k-clique, by enumeration."""

import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.jit import inline, kernel
from doubling.algebra.shortlist import Shortlist, enter, shortlist
from doubling.algebra.vectors import LANES, bits, get, load, lowest_bit, popcount
from doubling.algebra.words import (
    WORD_BITS,
    Words,
    add,
    add_lanes,
    excess,
    limbs,
    top_bits,
)
from doubling.algorithms import algorithm
from doubling.algorithms.clique.bit_graph import WORD, as_costs, bit_graph
from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.arrays import Array
from doubling.problems import Clique
from doubling.problems.graph import tied_graph

_LANE_MASK = (1 << LANES) - 1


def _additions(problem: Clique) -> int:
    return sum(size * expected_cliques(problem, size) for size in range(1, min(problem.k, 40) + 1))


@algorithm(
    "clique",
    "enumeration",
    "combinatorial",
    cost=Cost("n^k", count=_additions, worst_case=True, each_word=False),
    default=True,
    examples=lambda: [Clique(tied_graph(), 3)],
    memory="n^2",
    source="textbook",
)
def enumeration(problem: Clique, context: Context) -> Answer:
    """Visit every k-clique depth first, with bit sets of candidates and running sums.

    A branch is left only when its candidates, or the colours of a greedy colouring of them, are too
    few to complete a clique; weights prune nothing.

    Weights beyond a word are first rounded to their top bits, and only the cliques near the best
    are weighed exactly. If too many are near, the search is made again on the whole weights.
    """
    n, k = problem.n, problem.k
    if k > n:
        return Answer(None)
    if k == 1:
        return Answer(0, problem.named([0]))
    terms, found, details = k * (k - 1) // 2, None, {}
    words, costs = as_costs(problem, terms)
    if words.limbs > 1:
        rounded = top_bits(costs, terms * int(max(costs[0], costs[-1])))
        listed = shortlist(32, k, terms)
        found = _best_cliques(problem, Words(1 << WORD_BITS), rounded, listed, context)
        details["top_bits_sufficed"] = found is not None
    if found is None:
        found = _best_cliques(problem, words, costs, shortlist(1, k, 0), context)
    if not found:
        return Answer(None)
    best = min if problem.sense == "min" else max
    members = best(map(problem.named, found), key=problem.score)
    return Answer(problem.score(members), members, details=details)


def _best_cliques(
    problem: Clique, words: Words, costs: Array, listed: Shortlist, context: Context
) -> list[list[int]] | None:
    k, graph = problem.k, bit_graph(problem, words, costs, context)
    width = graph.neighbours.shape[1] * WORD
    sets = np.zeros((k + 2, width // WORD), np.int64)
    sets[0] = np.packbits(np.arange(width) < problem.n, bitorder="little").view(np.int64)
    totals = np.concatenate([words.zeros(k + 1), words.infinite(1)], axis=-1)
    gains, members = words.zeros(k * width), np.zeros(k, np.int64)
    _search(graph.neighbours, graph.weights, sets, gains, totals, members, listed, context.budget)
    context.spend()
    return listed.solutions()


@inline
def _take_first(sets: Array, row: int) -> int:
    """Remove and return the least member, or return −1."""
    for word in range(sets.shape[1]):
        members = sets[row, word]
        if members:
            sets[row, word] = members & (members - 1)
            return word * WORD + int(lowest_bit(members))
    return -1


@inline
def _needs_colours(neighbours: Array, sets: Array, row: int, colours: int) -> bool:
    """Whether a greedy colouring takes at least so many colours. The last two rows are scratch."""
    uncoloured, allowed, words = len(sets) - 1, len(sets) - 2, sets.shape[1]
    for word in range(words):
        sets[uncoloured, word] = sets[row, word]
    for _ in range(colours):
        for word in range(words):
            sets[allowed, word] = sets[uncoloured, word]
        vertex = _take_first(sets, allowed)
        if vertex < 0:
            return False
        while vertex >= 0:
            sets[uncoloured, vertex // WORD] &= ~(1 << vertex % WORD)
            for word in range(vertex // WORD, words):
                sets[allowed, word] &= ~neighbours[vertex, word]
            vertex = _take_first(sets, allowed)
    return True


@inline
def _candidates_at(sets: Array, row: int, start: int) -> int:
    """Which of the sixteen vertices from ``start`` are in a set, as bits."""
    return get(sets, row, start >> 6) >> (start & (WORD - 1)) & _LANE_MASK


@inline
def _finish(
    weights: Array, sets: Array, gains: Array, totals: Array, members: Array, listed: Shortlist
) -> None:
    """Try every last vertex, sixteen at a time; only hopeful top limbs get an exact sum."""
    k, width = len(members), sets.shape[1] * WORD
    vertex, gain = members[k - 2], (k - 2) * width
    for start in range(vertex & -LANES, width, LANES):
        hopeful = _candidates_at(sets, k - 1, start)
        if not hopeful:
            continue
        costs = load(gains, 0, gain + start) + load(weights, 0, vertex * width + start)
        hopeful &= bits(costs + get(totals, 0, k - 1) < get(totals, 0, k + 1) + (limbs(totals) > 1))
        while hopeful:
            last = start + lowest_bit(hopeful)
            hopeful &= hopeful - 1
            add(totals, k, gains, gain + last, weights, vertex * width + last)
            if excess(totals, k - 1, totals, k, totals, k + 1) < 0:
                add(totals, k + 1, totals, k - 1, totals, k)
                members[k - 1] = last
                row = enter(listed, totals, k + 1)
                for place in range(k):
                    listed.entries[row, place] = members[place]


@kernel
def _search(
    neighbours: Array,
    weights: Array,
    sets: Array,
    gains: Array,
    totals: Array,
    members: Array,
    listed: Shortlist,
    budget: Array,
) -> None:
    """Visit each k-clique once, in ascending order of its vertices.

    With ``depth`` vertices chosen, their weight is ``totals[depth]``, the candidates are
    ``sets[depth]``, and row ``depth`` of ``gains`` is what each would add. The last of ``totals``
    is the weight to beat.
    """
    k, width, depth = len(members), sets.shape[1] * WORD, 0
    while depth >= 0:
        vertex = _take_first(sets, depth)
        if vertex < 0:
            depth -= 1
            continue
        count, wanted = 0, k - depth - 1
        if uses_up(budget, 16 + width // 8):
            return
        for word in range(sets.shape[1]):
            sets[depth + 1, word] = sets[depth, word] & neighbours[vertex, word]
            count += popcount(sets[depth + 1, word])
        if count < wanted or (
            wanted > 2 and not _needs_colours(neighbours, sets, depth + 1, wanted)
        ):
            continue
        members[depth] = vertex
        add(totals, depth + 1, totals, depth, gains, depth * width + vertex)
        if wanted == 1:
            _finish(weights, sets, gains, totals, members, listed)
            continue
        for start in range(vertex & -LANES, width, LANES):
            if _candidates_at(sets, depth + 1, start):
                here = depth * width + start
                add_lanes(gains, here + width, gains, here, weights, vertex * width + start)
        depth += 1
