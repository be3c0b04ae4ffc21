"""What the algorithms for the three min-plus problems share."""

from collections.abc import Callable
from typing import Any

import numpy as np

from doubling.algebra.words import Words
from doubling.algorithms.interface import Answer, Least
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems.pairwise import PairwiseProblem, as_witness


def direct_answer(
    problem: PairwiseProblem,
    words: Words,
    sums: Array,
    lacking: int,
    choose: Callable[[], Array],
) -> Answer:
    """The answer of a direct algorithm, from its flat array of least sums."""

    def witness() -> list[Any]:
        return as_witness(np.where(words.is_finite(sums), choose(), -1).reshape(problem.shape))

    return Answer(words.unpack(sums, lacking).reshape(problem.shape).tolist(), witness)


def ring_answer(
    problem: PairwiseProblem, encoding: Encoding, least: Array, search: Callable[..., None]
) -> Least:
    """The answer of a ring algorithm, from each output's position.

    ``search(choices, goals, left, right, wrap)`` finds for each output two entries that meet its
    goal, as `Encoding.as_words` has it.
    """

    def witness() -> list[Any]:
        (goals, *words), wrap = encoding.as_words(least)
        halves = zip(words, problem.halves(problem.slots), strict=True)
        choices = np.full(problem.shape, -1)
        search(choices, goals, *(side[slots] for side, slots in halves), wrap)
        return as_witness(choices)

    return Least(least, witness)
