"""The result of a solve, and its check against the problem."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from doubling.algorithms.questions import OPTIMUM
from doubling.errors import InputError, InvalidWitness, Refused, WrongAnswer
from doubling.exact import Number, format_number
from doubling.problems.base import Problem, Value, weight_of

PHASES = ("find", "encode", "solve", "decode", "witness")


@dataclass
class Solution:
    """The result of `solve`: the value, a solution that attains it, and facts about the run.

    Attributes:
        value: the optimum in the units of your weights, or ``None`` if there is no solution. For
            ``scaled`` it is within 1 + ε of the optimum. For the question ``exact`` it is the
            ``target``, or ``None`` if no solution has that value.
        witness: a solution with this value, such as the vertices of a tour.
        error_bound: a bound on the probability that a better solution was missed. It is 0 unless
            the algorithm is Monte Carlo.
        polynomial: after a count, a dict from each value to its number of solutions. If many
            values agree modulo 2⁶¹ − 1, a dict would be slow, and it is a read-only mapping.
        encoded_range: the number of exponents that the polynomial could have, if there was one.
        gap_dimension: the number of generators of the GAP, if the solver used one.
        gap_volume: the number of points in that GAP.
        message: a remark, such as why there is no solution, or that no useful GAP was found.
        phases: the seconds spent in ``find``, ``encode``, ``solve``, ``decode`` and ``witness``.
        details: figures that only some solvers or algorithms report.
    """

    solver: str
    algorithm: str
    value: Value = None
    witness: Any = None
    error_bound: float = 0.0
    polynomial: Mapping[Number, int] | None = None
    encoded_range: int | None = None
    gap_dimension: int | None = None
    gap_volume: int | None = None
    message: str = ""
    phases: dict[str, float] = field(default_factory=lambda: dict.fromkeys(PHASES, 0.0))
    details: dict[str, Any] = field(default_factory=dict)
    question: str = OPTIMUM
    target: Number | None = None

    def __post_init__(self) -> None:
        self.recover: Callable[[Number], Any] | None = None
        """It holds the algorithm's tables, so it is left out of copies."""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"recover": None}

    def witness_at(self, value: Any) -> Any:
        """Return a solution with this value, after a solve with ``question="count"``.

        >>> import doubling
        >>> counted = doubling.solve(doubling.SubsetSum([2, 3, 9]), question="count")
        >>> [counted.witness_at(value) for value in sorted(counted.polynomial)[-2:]]
        [[1, 2], [0, 1, 2]]
        """
        if self.polynomial is None:
            raise InputError('witness_at needs the counts: solve with question="count"')
        if (wanted := weight_of(value, "value")) not in self.polynomial:
            raise InputError(f"no solution has the value {format_number(wanted)[:80]}")
        if self.recover is None:
            raise Refused(f"this result of {self.algorithm} has counts, but no witnesses")
        return self.recover(wanted)

    @property
    def status(self) -> str:
        """``"ok"``, or ``"infeasible"`` if there is no solution."""
        return "infeasible" if self.value is None else "ok"

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Time a ``with`` block, and add its seconds to ``phases[name]``."""
        start = time.perf_counter()
        yield
        self.phases[name] += time.perf_counter() - start


def verify(problem: Problem, solution: Solution) -> None:
    """Check a solver's answer: the witness must be feasible, and have the value that is claimed.

    If it does not, `WrongAnswer` is raised. An answer without a witness is only checked for being
    finite wherever the problem knows that a solution exists, and infinite wherever none can.

    >>> from doubling import MinPlusConvolution
    >>> verify(MinPlusConvolution([1, 2]), Solution("naive", "mine", value=[2, 4], witness=[0, 0]))
    Traceback (most recent call last):
    doubling.errors.WrongAnswer: naive with mine claims [2, 4], but its witness gives [2, 3]
    """
    who = f"{solution.solver} with {solution.algorithm}"
    if solution.target is not None and solution.value is None:
        return  # The target may be out of reach even if the instance has solutions.
    if solution.target not in (None, solution.value):
        raise WrongAnswer(f"{who} gives {_shown(solution.value)}, which is not the target")
    try:
        if solution.witness is None:
            problem.check_value(solution.value)
            return
        value = problem.evaluate(solution.witness)
    except InvalidWitness as error:
        fault = "an impossible answer" if solution.witness is None else "an infeasible witness"
        raise WrongAnswer(f"{who} gave {fault}: {error}") from None
    if value != solution.value:
        raise WrongAnswer(
            f"{who} claims {_shown(solution.value)}, but its witness gives {_shown(value)}"
        )


def explain(problem: Problem, solution: Solution) -> None:
    """Add to the message of an infeasible answer any evident reason, and a guessed reading."""
    if solution.value is None and (reason := problem.obstacle()):
        solution.message = "; ".join(filter(None, [reason, solution.message]))
    if solution.value is None and problem.reading and problem.reading.guessed:
        how = f"the file was read as {problem.reading.summary}"
        solution.message = "; ".join(filter(None, [solution.message, how]))


def _shown(value: Value) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value[:4]))}{', ...' if len(value) > 4 else ''}]"
    return format_number(value) if isinstance(value, Number) else repr(value)
