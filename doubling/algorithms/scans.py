"""What the three algorithms called `scan` share: sums are tried from the lightest on.

With few distinct values, each pair of values is tried on all open outputs at once, by bit sets of
where the values stand. With many, each output walks through the left entries from the lightest,
until even the lightest right entry could not improve it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from doubling.algebra.outputs import Outputs, Walk
from doubling.algebra.words import lowered
from doubling.algorithms import Run, algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Limit
from doubling.algorithms.pairwise import direct_answer
from doubling.arrays import Array
from doubling.problems.pairwise import PairwiseProblem, as_witness

OPEN = -1
"""In ``found`` and ``choices``: the output has no sum yet."""
FEW = 256
VERY_FEW = Limit("up to 64 distinct weights", lambda problem: len(problem.values) <= 64)


def scan_algorithm(
    problem: str, worst: str, guess: Callable[[Any], int], many: Callable[[Array], PairwiseProblem]
) -> Callable[[Run], Run]:
    """Declare a problem's `scan`. ``many`` makes an instance of sixteen values, to warm it up."""
    cost = Cost(worst, count=guess, worst_case=True, each_word=False)
    source = "sorted pairs of values, bit sets, and an early exit"
    return algorithm(
        problem,
        "scan",
        "combinatorial",
        cost=cost,
        memory="m",
        source=source,
        examples=lambda: [many(np.arange(16))],
    )


def has_few_values(problem: PairwiseProblem) -> bool:
    """Whether sorting all pairs of values costs less than a look at each entry."""
    return len(problem.values) <= FEW and len(problem.values) ** 2 <= max(64, len(problem.slots))


def by_pairs(
    problem: PairwiseProblem, context: Context, search: Callable[[Array, Outputs], None]
) -> Answer:
    """Solve by pairs of values in rising order: ``search`` closes each output at its first."""
    size, count = int(np.prod(problem.shape)), len(problem.values)
    context.reserve(
        len(problem.slots) * (24 + count // 8) + 64 * size, f"bit sets for {count} values"
    )
    sums = np.add.outer(*[np.array(problem.values, dtype=object)] * 2).ravel()
    order = np.argsort(sums, kind="stable")
    found, choices = np.full((2, size), OPEN, np.int32)
    outputs = Outputs(found, choices, context.budget)
    search(np.column_stack(np.divmod(order, max(1, count))), outputs)
    context.spend()
    values = np.append(sums[order], np.array(None)).take(outputs.found).reshape(problem.shape)
    return Answer(values.tolist(), lambda: as_witness(outputs.choices.reshape(problem.shape)))


def by_walks(problem: PairwiseProblem, context: Context, search: Callable[[Walk], None]) -> Answer:
    """Solve by walking through the operands: ``search`` lowers each sum to its output."""
    size, (words, values, lacking) = int(np.prod(problem.shape)), lowered(problem.value_array, 2)
    context.reserve(
        len(problem.slots) * (24 + 2 * words.itemsize), f"{size:,} sums, and the values"
    )
    walk = Walk(words.pack(values), words.infinite(size), np.zeros(size, np.int64), context.budget)
    search(walk)
    context.spend()
    return direct_answer(problem, words, walk.sums, lacking, lambda: walk.choices)


def lightest_first(slots: Array) -> Array:
    """Along the last axis, the places in the order of their values; infinite entries come last."""
    return np.argsort(slots.view(np.uint64), axis=-1, kind="stable")


def least_slots(slots: Array) -> Array:
    """Along the first axis, the slot of the least value; `ABSENT` only if all entries are."""
    least: Array = slots.view(np.uint64).min(axis=0, keepdims=True).view(np.int64)[0]
    return least
