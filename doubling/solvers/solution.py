"""The result of a solve, and its check against the problem."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from doubling.errors import InvalidWitness, WrongAnswer
from doubling.exact import Number, format_number
from doubling.problems.base import Problem, Value

PHASES = ("find", "encode", "solve", "decode", "witness")


@dataclass
class Solution:
    """An optimal value in the user's units, or one near it from `scaled`, and how it was reached.

    ``value`` is ``None`` if nothing is feasible. ``error_bound`` bounds the probability that a
    better solution was missed, and is 0 for an exact algorithm. ``polynomial`` maps each true value
    to its number of solutions. ``phases`` holds seconds, and ``details`` small facts that only some
    solvers or algorithms have.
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
    """Add to the message of an infeasible answer its reason, if one is evident."""
    if solution.value is None and (reason := problem.obstacle()):
        solution.message = "; ".join(filter(None, [reason, solution.message]))


def _shown(value: Value) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value[:4]))}{', ...' if len(value) > 4 else ''}]"
    return format_number(value) if isinstance(value, Number) else repr(value)
