"""From the terms that an algorithm returns to the answer, in true values."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from doubling.algorithms.interface import Context, Least, Polynomial
from doubling.algorithms.questions import OPTIMUM, QUESTIONS
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.errors import Refused, WrongAnswer
from doubling.exact import Number
from doubling.problems import Problem
from doubling.solvers.counts import counts_by_value
from doubling.solvers.solution import Solution, verify


def decode(
    problem: Problem,
    encoding: Encoding | None,
    result: Polynomial | Least,
    solution: Solution,
    context: Context,
) -> Callable[[], Any] | None:
    """Answer the context's question in ``solution``, and return what recovers a witness.

    Without an encoding, the positions are the values. Only the terms that are there get ranked,
    which saves building π.
    """
    name, wants_counts = solution.algorithm, QUESTIONS[context.question].counts
    if isinstance(result, Least) and encoding:
        if context.question != OPTIMUM:
            raise Refused(f"{name} returns only its least term, so it finds only the optimum")
        _decode_least(encoding, result, solution)
        return result.witness
    assert isinstance(result, Polynomial)
    values = positions = np.asarray(result.positions, None if encoding else object)
    if encoding:
        if positions.size and not 0 <= positions.min() <= positions.max() < encoding.size:
            raise WrongAnswer("the algorithm returned an exponent that no solution can have")
        context.reserve_terms(problem, len(positions))
        values = encoding.values(positions.astype(np.int64))
    if wants_counts:
        _set_counts(problem, values, positions, result, solution)
    if context.target is not None:
        found = np.flatnonzero(values == context.target)[:1].tolist()
        if found and result.witness:  # A witness proves it; only "no solution" can be wrong.
            solution.error_bound = 0.0
    else:
        pick = np.argmin if problem.sense == "min" else np.argmax
        found = [pick(values)] if len(values) else []
    if not found:
        return None
    solution.value = problem.in_units(int(values[found[0]]))
    return result.witness and partial(result.witness, int(positions[found[0]]))


def _set_counts(
    problem: Problem, values: Array, positions: Array, result: Polynomial, solution: Solution
) -> None:
    """Several positions may have one value, if the progression is improper."""
    counts = [] if result.counts is None else [*map(int, result.counts)]
    if len(counts) != len(values) or min(counts, default=1) < 1:
        raise WrongAnswer(f"{solution.algorithm} must give a positive count for each term")
    listed = [*map(int, values)]
    distinct: list[int] = []
    totals: list[int] = []
    for at in sorted(range(len(listed)), key=listed.__getitem__):
        if distinct and distinct[-1] == listed[at]:
            totals[-1] += counts[at]
        else:
            distinct.append(listed[at])
            totals.append(counts[at])
    solution.polynomial = counts_by_value(problem.in_units(distinct), totals)

    def recover(value: Number) -> Any:
        assert result.witness
        witness = result.witness(int(positions[(values == value * problem.scale).argmax()]))
        verify(problem, Solution(solution.solver, solution.algorithm, value, witness))
        return witness

    solution.recover = recover if result.witness else None


def _decode_least(encoding: Encoding, result: Least, solution: Solution) -> None:
    values = np.full(encoding.size + 1, None, dtype=object)
    used = np.zeros(encoding.size + 1, dtype=bool)
    used[result.positions] = True
    positions = np.flatnonzero(used[:-1])
    values[positions] = encoding.problem.in_units(encoding.values(positions).tolist())
    value = values[result.positions]
    solution.value = value.tolist() if result.positions.ndim else value
