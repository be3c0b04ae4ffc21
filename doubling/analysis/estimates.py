"""The operations that each solver is expected to need, from the algorithms' declared costs.

A solver is rehearsed: it treats the weights as it would in a solve, and is stopped as it first
calls its algorithm. So a solver need not state what it does to the weights a second time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from doubling.additive.gap import GAP
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.auto import operations
from doubling.algorithms.interface import Algorithm, Context
from doubling.algorithms.questions import OPTIMUM
from doubling.encoding import Encoding, sumset_encoding
from doubling.encoding.covers import FINDER, find_covers
from doubling.errors import Refused
from doubling.problems.base import Problem, Sums
from doubling.solvers.job import Job
from doubling.solvers.registry import ERROR, Solver
from doubling.solvers.solution import Solution

_SEARCH, _SEARCH_PER_WEIGHT = 10**7, 10**5
"""What finding a progression counts for."""
_STEPS = 1 << 21
"""Under a second of listing sums."""
_CLEAR_LEAD = 10
"""Counts within this factor of each other do not settle an order."""


@dataclass(frozen=True)
class Estimate:
    """Where ``operations`` is ``None``, ``obstacle`` says why."""

    solver: str
    algorithm: str | None
    operations: int | None = None
    obstacle: str = ""


class _Stop(BaseException):
    """Ends a rehearsal with what the algorithm would be given."""


class _Rehearsal(Job):
    find: Callable[[Sums], list[GAP]]
    searched = False

    def covers(self, sums: Sums) -> list[GAP]:
        self.searched = True
        return self.find(sums)

    def sumset(self, sums: Sums) -> Encoding:
        return sumset_encoding(self.problem, sums, limit=self.algorithm.max_sums, budget=_STEPS)

    def run(self, instance: Problem) -> None:
        raise _Stop(instance)

    def run_encoded(self, encoding: Encoding) -> None:
        raise _Stop(encoding)


class Estimator:
    """Rehearses solvers on one instance. They share their searches for a cover."""

    def __init__(self, problem: Problem, finder: str, question: str = OPTIMUM) -> None:
        self._problem, self._finder, self._question = problem, finder, question
        self._search = cache(lambda *terms: find_covers(problem, Sums.of_any(*terms), finder))
        self._rehearsed: dict[tuple[str, object], tuple[Problem | Encoding, bool]] = {}

    def covers(self, sums: Sums) -> list[GAP]:
        return self._search(sums.fewest, sums.most)

    def rehearse(self, solver: Solver, algorithm: Algorithm) -> tuple[Problem | Encoding, bool]:
        """What the solver would hand to the algorithm, and whether it searches for a cover."""
        key = solver.name, (algorithm.sums, algorithm.ordered)
        if key not in self._rehearsed:
            context = Context(0, ERROR.default, 0, 1, algorithm.default_options)
            settings = solver.defaults | {FINDER.name: self._finder}
            solution = Solution(solver.name, algorithm.name)
            job = _Rehearsal(self._problem, algorithm, settings, context, solution)
            job.find = self.covers
            try:
                solver.run(job)
                raise Refused("the solver would run no algorithm")
            except _Stop as stop:
                self._rehearsed[key] = stop.args[0], job.searched
        return self._rehearsed[key]

    def estimate(self, solver: Solver) -> Estimate:
        """For the default algorithm, unless another has a clear lead."""
        name = self._problem.name
        able = solver.algorithms(name, self._question)
        found = [self._of(solver, get_algorithm(name, a, solver.kind)) for a in able]
        if not found and algorithm_names(name, solver.kind):
            return Estimate(solver.name, None, obstacle=f"takes no algorithm of {name}")
        if not found:
            return Estimate(solver.name, None, obstacle=f"{name} has no {solver.kind} algorithm")

        def handicapped(estimate: Estimate) -> Any:
            if estimate.operations is None:
                return math.inf
            return estimate.operations * (1 if estimate is found[0] else _CLEAR_LEAD)

        return min(found, key=handicapped)

    def _of(self, solver: Solver, algorithm: Algorithm) -> Estimate:
        names, problem, cost = (solver.name, algorithm.name), self._problem, algorithm.cost
        options = algorithm.default_options
        if cost is None:
            return Estimate(*names, obstacle=f"{algorithm.name} states no cost")
        try:
            given, searched = self.rehearse(solver, algorithm)
            algorithm.check_limits(given if isinstance(given, Problem) else problem, options)
        except Refused as refusal:
            return Estimate(*names, obstacle=f"refused: {refusal}")
        if isinstance(given, Problem):
            count = operations(algorithm, given, self._question) or 0
        elif given.size > algorithm.max_range:
            return Estimate(*names, obstacle="refused: the encoded range is too large")
        elif algorithm.ordered and not given.is_ordered:
            return Estimate(*names, obstacle="refused: the exponents are out of order")
        else:
            count = cost.operations(problem, options, given.size, self._question)
        search = _SEARCH + _SEARCH_PER_WEIGHT * len(problem.values)
        return Estimate(*names, count + search * searched)
