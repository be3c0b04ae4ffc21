"""Subset Sum by the lists of two halves."""

from dataclasses import replace

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.tally import Table, cell_of
from doubling.algebra.words import add
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.subset_sum.bellman import LOOK_UP, by_weight, lists, most_sums
from doubling.arrays import Array
from doubling.problems import SubsetSum


def _guess(problem: SubsetSum) -> int:
    halves = np.array_split(by_weight(problem), 2)
    return LOOK_UP * problem.n * sum(most_sums(problem, half) for half in halves)


@algorithm(
    "subset-sum",
    "meet-in-the-middle",
    "combinatorial",
    cost=Cost("2^(n / 2)", count=lambda problem: problem.n, counting=_guess, worst_case=True),
    default=True,
    memory="2^(n/2)",
    source="Horowitz and Sahni 1974",
    questions=["optimum", "exact"],
)
def meet_in_the_middle(problem: SubsetSum, context: Context) -> Answer:
    """List the distinct sums of each half, and look up what each of the first lacks in the second.

    The optimum needs only each half's greatest sum, which is that of its positive weights.
    """
    target = context.target
    if target is None:
        positive = [i for i, weight in enumerate(problem.weights) if weight > 0]
        return Answer(problem.obvious_bound(), positive)
    assert isinstance(target, int)  # `solve` has answered for a target that no sum can reach.
    first, second = (half.tolist() for half in np.array_split(by_weight(problem), 2))
    negated = lists(problem, first, context, -1)
    right = lists(problem, second, replace(context, memory=context.memory - negated.size))
    details = {"distinct_sums": len(negated.tally) + len(right.tally)}
    at = _match(negated.tally.table, right.tally.table, right.tally.words.pack([target]))
    if at < 0:
        return Answer(None, details=details)
    (less,) = negated.tally.sums(slice(at, at + 1))
    return Answer(
        target, lambda: sorted(negated.items(less) + right.items(target + less)), details=details
    )


@kernel
def _match(negated: Table, right: Table, target: Array) -> int:
    """The number of a negated sum which, added to the target, is a sum on the right; or −1."""
    spare = right.used[0]
    for at in range(negated.used[0]):
        add(right.keys, spare, negated.keys, at, target, 0)
        if right.cells[cell_of(right, spare)] >= 0:
            return at
    return -1
