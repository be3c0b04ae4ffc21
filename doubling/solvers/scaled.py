"""The approximation scheme: the embedding, on rounded weights."""

import math
from fractions import Fraction
from typing import Any

from doubling.algorithms.interface import Algorithm
from doubling.encoding import embedding_encoding
from doubling.errors import Refused
from doubling.exact import exact, format_number
from doubling.parameters import Parameter
from doubling.problems import problem_class
from doubling.solvers.job import Job
from doubling.solvers.registry import solver

EPSILON = Parameter(
    "epsilon",
    float,
    "the value is within a factor of 1 + epsilon of the optimum",
    0.1,
    least=0,
    most=1000,
    strict=True,
)


def _objection(algorithm: Algorithm) -> str | None:
    if problem_class(algorithm.problem).single_valued:
        return None
    return f"{algorithm.problem} has many outputs, and no one rounding suits them all"


@solver(
    "scaled",
    "algebraic",
    settings=[EPSILON],
    weight_exponent=0,
    place=5,
    objection=_objection,
    guarantee=EPSILON.name,
)
def scaled(job: Job) -> None:
    """An algebraic algorithm on rounded weights, for a value within 1 + epsilon of the optimum."""
    problem, solution = job.problem, job.solution
    if problem.values and problem.values[0] < 0:
        least = format_number(problem.in_units(problem.values[0]))[:40]
        raise Refused(f"scaled takes no negative weight, and the least is {least}")
    search = _Search(job)
    search.finish(exact(job.settings["epsilon"]))
    solution.details["runs"] = search.runs
    if search.best is not None:
        solution.value = problem.in_units(search.best)
        solution.witness = search.witness if job.settings["witness"] else None
        solution.message = (
            "the value is proved optimal"
            if search.low >= search.high and not solution.error_bound
            else f"the value is within a factor of 1 + {job.settings['epsilon']} of the optimum"
        )


class _Search:
    """Narrows the bounds ``low ≤ optimum ≤ high``, and keeps the ``best`` solution seen."""

    def __init__(self, job: Job) -> None:
        problem = job.problem
        self._job, self._terms = job, max(1, job.sums().most)
        self._minimises = problem.sense == "min"
        self.low, self.high = problem.sums().bounds(problem.values)
        if self._minimises:
            self.low = max(self.low, problem.obvious_bound())
        self.best: int | None = None
        self.witness: Any = None
        self.runs = 0
        self._error = job.context.error / (self.high.bit_length().bit_length() + 4)

    def finish(self, epsilon: Fraction | int) -> None:
        """With λ terms, a unit u errs by less than λu, so the last run errs by less than ε·low.

        A coarse run at the guess B shows that the optimum is above B, or at most 1.5 B. So the
        ratio r of the bounds falls to 1.5 √r, and below 3 within O(log log W) runs.
        """
        values = self._job.problem.values
        if self.low <= 0:
            positive = self._run(min(filter(None, values), default=1), 1)
            if not positive:  # Nothing is feasible, or the optimum is 0.
                self.high = 0
                return
        while min(max(values, default=0), self.high) > 3 * self.low:
            guess = math.isqrt(self.low * self.high)
            unit = max(1, guess // (2 * self._terms))
            if self._run(unit, guess // unit + 1) is None:
                return
        if self.best is None or self.high > (1 + epsilon) * self.low:
            unit = max(1, epsilon * self.low // self._terms)
            self._run(unit, self.high // unit + 1)

    def _run(self, unit: int, cap: int) -> int | None:
        """The optimum in whole units, if no weight counts for more than ``cap`` of them."""
        job = self._job
        with job.solution.phase("encode"):
            rounded = job.problem.with_values([min(w // unit, cap) for w in job.problem.values])
            encoding = embedding_encoding(rounded, job.algorithm.sums_of(rounded))
        found = job.solve_other(encoding, self._error)
        self.runs += 1
        if found.value is None:
            return None
        if found.witness is None:
            raise Refused(f"scaled needs a witness, and {job.algorithm.name} gives none")
        units, value = int(found.value), job.weighed(found.witness)
        if self.best is None or (value < self.best if self._minimises else value > self.best):
            self.best, self.witness = value, found.witness
        if self._minimises:
            self.low, self.high = max(self.low, unit * units), min(self.high, value)
        else:
            self.low = max(self.low, value)
            if units < cap:
                self.high = min(self.high, unit * units + self._terms * (unit - 1))
        return units
