"""Counting subsets with a counter for each sum in their range."""

from dataclasses import replace

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.tally import wide_words
from doubling.algebra.words import LIMB_BITS, add
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.subset_sum.bit_set import SMALL_RANGE, Steps
from doubling.arrays import Array
from doubling.problems import SubsetSum


def _additions(problem: SubsetSum) -> int:
    return problem.n * Steps(problem).size * (1 + problem.n // LIMB_BITS)


@algorithm(
    "subset-sum",
    "dense-table",
    "combinatorial",
    cost=Cost("2^n", count=_additions, each_word=False),
    limits=(SMALL_RANGE,),
    memory="n, times the range of the sums",
    source="Bellman 1957",
    counts=True,
    examples=lambda: [SubsetSum([1] * 70)],
)
def dense_table(problem: SubsetSum, context: Context) -> Polynomial:
    """For each weight, add to the table a copy that this weight has shifted."""
    steps, words = Steps(problem), wide_words(2 << problem.n)
    size = steps.size * (words.itemsize + 16)
    context.reserve(size, f"a table of {steps.size:,} counts")
    table = words.empty(steps.size, "F")
    table.fill(0)
    table[..., :1] = words.pack([1])
    _shift_and_add(table, np.sort(np.array(steps.gains, np.int64)))
    found = np.flatnonzero(np.atleast_2d(table).any(axis=0))
    context.reserve_terms(problem, len(found), size + 2 * len(found) * words.itemsize)
    return Polynomial(
        found.astype(object) * steps.unit + steps.least,
        words.unpack(table[..., found]),
        lambda value: steps.subset(value, replace(context, witness=True)),
    )


@kernel
def _shift_and_add(table: Array, gains: Array) -> None:
    """After each gain, ``table[s]`` counts the subsets so far with the sum s, up to ``top``."""
    top = 0
    for gain in gains:
        for total in range(top, -1, -1):
            add(table, total + gain, table, total + gain, table, total)
        top += gain
