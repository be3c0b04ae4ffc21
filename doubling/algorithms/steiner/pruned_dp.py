"""The Dreyfus–Wagner recursion, on only those partial trees that may be part of an optimal one."""

import random
from collections.abc import Iterator

from doubling.algebra.words import Words
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.steiner.label_table import LabelTable
from doubling.algorithms.steiner.trees import spanning_tree
from doubling.arrays import Array
from doubling.problems import Problem, SteinerTree
from doubling.problems.graph import tied_graph

_NOISE = 1 << 16


def _guess(problem: SteinerTree) -> int:
    """A search for each set that is kept. On graphs with small separators, few are."""
    t = len(problem.terminals)
    return 10**7 + 8 * len(problem.ends) * min(2 ** max(0, t - 1), 20 * t**2)


def _examples() -> list[Problem]:
    """Breaking ties lengthens the weights, so it takes one of ten bits to need 64-bit sums."""
    pair, six = (SteinerTree(tied_graph(), range(count)) for count in (2, 6))
    return [pair, six, six.with_values([1000, 2000])]


@algorithm(
    "steiner",
    "pruned-dp",
    "combinatorial",
    cost=Cost("3^t n + 2^t m log n", count=_guess, worst_case=True),
    examples=_examples,
    memory="2^t n at worst",
    source="Iwata and Shigemura 2019",
)
def pruned_dp(problem: SteinerTree, context: Context) -> Answer:
    """Build trees on ever more terminals, up to half of them, and meet in the middle.

    `labels` says which trees are dropped. Some vertex of an optimal tree splits it into three
    parts, none with more than half of the terminals; with two terminals, one part is a path.
    """
    count = len(problem.terminals)
    if count < 2:
        return Answer(0, [])
    if not problem.has_solution():
        return Answer(None)
    # Ties prune nothing, so they are broken, by less than any difference between two trees. That
    # also makes every weight positive.
    rng, unit = random.Random(context.seed), problem.n * _NOISE
    weights = [weight * unit + rng.randrange(1, _NOISE) for weight in problem.weights]
    table = LabelTable(problem, Words(3 * problem.n * max(weights)), weights, context)
    for size in range(2, count // 2 + 1):
        table.add_level(_pairs(table, size, size))
    if count == 2:
        roots = table.path_between_two()
    else:
        for size in range((count + 1) // 2, 2 * count // 3 + 1):
            for pairs in _pairs(table, size, count - size):
                table.complete(pairs)
        roots = table.best_roots()
    tree = spanning_tree(problem, table.edges_below(roots))
    return Answer(problem.score(tree), tree, details=table.counts)


def _pairs(table: LabelTable, size: int, largest: int) -> Iterator[Array]:
    """The disjoint sets that meet at a vertex, and together have ``size`` terminals."""
    for small in range(max(1, size - largest), size // 2 + 1):
        yield from table.pairs(small, size - small)
