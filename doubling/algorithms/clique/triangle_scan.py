"""The best triangle among few distinct weights. It uses their order, and no additive structure."""

import math
from itertools import combinations_with_replacement

import networkx as nx
import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.jit import kernel
from doubling.algebra.vectors import lowest_bit, padded
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Limit
from doubling.algorithms.scans import VERY_FEW
from doubling.arrays import Array
from doubling.problems import Clique


def _guess(problem: Clique) -> int:
    """The triples are sorted, and one of the first few occurs."""
    return 600 * len(problem.values) ** 3 + 10 * len(problem.ends)


@algorithm(
    "clique",
    "triangle-scan",
    "combinatorial",
    cost=Cost("n^k", count=_guess, worst_case=True, each_word=False),
    limits=(VERY_FEW, Limit("k = 3", lambda problem: problem.k == 3)),
    examples=lambda: [Clique(nx.complete_graph(4), 3)],
    memory="n^2",
    source="sorted triples of values, bit sets, and an early exit",
)
def triangle_scan(problem: Clique, context: Context) -> Answer:
    """Try the triples of values from the best sum on, with a bit set for each value and vertex."""
    values = problem.values
    triples = sorted(
        combinations_with_replacement(range(len(values)), 3),
        key=lambda triple: sum(values[slot] for slot in triple),
        reverse=problem.sense == "max",
    )
    shape = len(values), problem.n, padded(problem.n, 64) // 64
    context.reserve(8 * math.prod(shape), f"bit sets for {len(values)} values")
    sets, found = np.zeros(shape, np.int64), np.full(3, -1)
    in_order = np.array(triples, int).reshape(-1, 3)
    _first_triangle(problem.ends, problem.slots, in_order, sets, found, context.budget)
    context.spend()
    if found[0] < 0:
        return Answer(None)
    members = problem.named(found.tolist())
    return Answer(problem.score(members), members)


@kernel
def _first_triangle(
    ends: Array, slots: Array, triples: Array, sets: Array, found: Array, budget: Array
) -> None:
    """Fill the bit sets, and then put the vertices of the first triple that occurs in ``found``."""
    for edge in range(len(slots)):
        for side in range(2):
            other = ends[edge, 1 - side]
            sets[slots[edge], ends[edge, side], other >> 6] |= 1 << (other & 63)
    for at in range(len(triples)):
        p, q, r = triples[at, 0], triples[at, 1], triples[at, 2]
        if uses_up(budget, len(slots) + 2 * len(slots) * sets.shape[2] // len(sets)):
            return
        for edge in range(len(slots)):
            u, v = ends[edge, 0], ends[edge, 1]
            for word in range(sets.shape[2] if slots[edge] == p else 0):
                hits = sets[q, u, word] & sets[r, v, word] | sets[r, u, word] & sets[q, v, word]
                if hits:
                    found[0], found[1], found[2] = u, v, 64 * word + lowest_bit(hits)
                    return
