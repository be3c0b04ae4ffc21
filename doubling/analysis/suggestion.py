"""The solver and algorithm that ``doubling solve`` takes when the user names neither."""

import math

from doubling.algorithms import expected_best
from doubling.algorithms.auto import AUTO, operations
from doubling.algorithms.questions import OPTIMUM
from doubling.analysis.estimates import Estimator
from doubling.encoding.covers import FINDER
from doubling.problems import Problem
from doubling.solvers.advice import LONG, MOST_VALUES, reason_for_auto, reason_for_shrink
from doubling.solvers.registry import get_solver


def suggestion(problem: Problem, question: str) -> tuple[dict[str, str], list[str]]:
    """What replaces ``naive`` or its default algorithm, if anything should, and the reasons."""
    if not (reason := reason_for_auto(problem, question)):
        return {}, []
    notes, best = [f"{reason}, so auto will choose the algorithm"], expected_best(problem, question)
    if question != OPTIMUM and len(problem.values) <= MOST_VALUES:
        plain = operations(best[0], problem, question) or 0 if best else math.inf
        if plain > LONG:
            estimate = Estimator(problem, FINDER.default, question).estimate(get_solver("gap"))
            if estimate.algorithm and estimate.operations and estimate.operations < plain:
                note = f"{reason}, so the solver gap with {estimate.algorithm} is used"
                return {"solver": "gap", "algorithm": estimate.algorithm}, [note]
    if not best or best[0].name == get_solver("naive").algorithms(problem.name, question)[0]:
        return {}, []
    if question == OPTIMUM and (reason := reason_for_shrink(problem)):
        notes.append(f"{reason}, so the solver shrink is used")
        return {"solver": "shrink", "algorithm": AUTO}, notes
    return {"algorithm": AUTO}, notes
