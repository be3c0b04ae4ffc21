"""The result of a solve, and its check against the problem."""

import time
from collections.abc import Callable, Iterator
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
    """An optimal value in the user's units, or one near it from `scaled`, and how it was reached.

    ``value`` is ``None`` if nothing is feasible. ``error_bound`` bounds the probability that a
    better solution was missed, and is 0 for an exact algorithm. ``polynomial`` maps each true value
    to its number of solutions. ``phases`` holds seconds, and ``details`` small facts that only some
    solvers or algorithms have. Under ``exact``, the value is the ``target`` or ``None``.
    """

    solver: str
    algorithm: str
    value: Value = None
    witness: Any = None
    error_bound: float = 0.0
    polynomial: dict[Number, int] | None = None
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
        """A solution of any value that was counted.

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
        return "infeasible" if self.value is None else "ok"

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Add the time of a block to a phase."""
        start = time.perf_counter()
        yield
        self.phases[name] += time.perf_counter() - start


def verify(problem: Problem, solution: Solution) -> None:
    """Raise `WrongAnswer` unless the witness is feasible and has the value.

    Without a witness, the value must at least be infinite just where the problem knows it to be.

    >>> from doubling import MinPlusConvolution
    >>> verify(MinPlusConvolution([1, 2]), Solution("naive", "mine", value=[2, 4], witness=[0, 0]))
    Traceback (most recent call last):
    doubling.errors.WrongAnswer: naive with mine claims [2, 4], but its witness gives [2, 3]
    """
    who = f"{solution.solver} with {solution.algorithm}"
    if solution.target is not None and solution.value is None:
        return  # That there are solutions says nothing of the target.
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
