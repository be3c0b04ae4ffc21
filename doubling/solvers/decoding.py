"""From what an algebraic algorithm returns to true values."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from doubling.algorithms.interface import Least, Polynomial
from doubling.encoding import Encoding
from doubling.errors import WrongAnswer
from doubling.solvers.solution import Solution


def decode(
    encoding: Encoding, result: Polynomial | Least, solution: Solution, polynomial: bool
) -> Callable[[], Any] | None:
    """Set the solution's value and, if asked, its polynomial. Returns what recovers a witness."""
    if isinstance(result, Least):
        _decode_least(encoding, result, solution)
        return result.witness
    best = _decode_polynomial(encoding, result, polynomial, solution)
    return partial(result.witness, best) if result.witness else None


def from_mapping(encoding: Encoding, terms: Mapping[int, int]) -> Polynomial:
    position = encoding.support.position
    present = {position(int(exponent)): count for exponent, count in terms.items() if count}
    return Polynomial([*present], [*present.values()])


def _decode_polynomial(
    encoding: Encoding, result: Polynomial, polynomial: bool, solution: Solution
) -> int:
    """Rank only the terms that are there, which saves building π. Returns the best position."""
    positions = np.asarray(result.positions)
    if positions.size and not 0 <= positions.min() <= positions.max() < encoding.size:
        raise WrongAnswer("the algorithm returned an exponent that no solution can have")
    problem, values = encoding.problem, encoding.values(positions.astype(np.int64))
    if polynomial and result.counts is not None:
        totals: Counter[int] = Counter()
        for value, count in zip(values, result.counts, strict=True):
            totals[value] += int(count)
        solution.polynomial = {problem.in_units(value): totals[value] for value in sorted(totals)}
    if not len(values):
        return -1
    best = values.argmin() if problem.sense == "min" else values.argmax()
    solution.value = problem.in_units(values[best])
    return int(positions[best])


def _decode_least(encoding: Encoding, result: Least, solution: Solution) -> None:
    values = np.full(encoding.size + 1, None, dtype=object)
    used = np.zeros(encoding.size + 1, dtype=bool)
    used[result.positions] = True
    positions = np.flatnonzero(used[:-1])
    values[positions] = encoding.problem.in_units(encoding.values(positions).tolist())
    value = values[result.positions]
    solution.value = value.tolist() if result.positions.ndim else value
