"""The dynamic program of Bellman, and of Held and Karp."""

import numpy as np

from doubling.algebra.words import WORD_BITS, Words, lowered, top_bits
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.tsp.path_table import PathTable
from doubling.problems import TSP
from doubling.problems.base import ABSENT
from doubling.problems.graph import EdgeList


@algorithm(
    "tsp",
    "held-karp",
    "combinatorial",
    cost=Cost(
        "2^n n^2 / 8",
        each_word=False,
        least_bytes=lambda tsp: (tsp.n - 1 if tsp.is_complete else 4) << tsp.n,
    ),
    default=True,
    memory="2^n n",
    source="Bellman 1962; Held and Karp 1961",
    examples=lambda: [TSP(EdgeList(range(4), [(v, (v + 1) % 4, 1 + v) for v in range(4)]))],
)
def held_karp(problem: TSP, context: Context) -> Answer:
    """Find the shortest path from the last vertex through each set of others to each end.

    The table has (n − 1)·2ⁿ⁻² sums. If the graph is not complete, each set takes a word, and only
    the paths that exist take more time or room. So weights beyond a word are first rounded to
    their top bits, and the exact table is made for only the arcs of the tours near the best.
    """
    n = problem.n
    if n == 1:
        return Answer(0, problem.named([0]))
    words, values, lacking = lowered(problem.value_array, n)
    slots, details = problem.matrix(problem.slots), {}
    if words.limbs > 1:
        rounded = top_bits(values, n * int(values[-1]))
        table = PathTable(slots, rounded, Words(1 << WORD_BITS), context)
        if (length := table.best_tour()[0]) is None:
            return Answer(None)
        near = table.arcs_near(length, n)
        del table
        used, places = np.unique(slots[near], return_inverse=True)
        slots, values = np.full_like(slots, ABSENT), values[used]
        slots[near], details["exact_arcs"] = places, len(places)
    length, tour = PathTable(slots, values, words, context).best_tour()
    return Answer(
        None if length is None else length + lacking, problem.named(tour), details=details
    )
