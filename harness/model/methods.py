"""What runs on an instance."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from doubling.algorithms.questions import OPTIMUM
from doubling.solvers import get_solver
from harness.model.values import identity
from harness.model.watched import Watched
from harness.programs.program import Program


@dataclass(frozen=True)
class Method:
    """A solver with its algorithm or program for one problem, and every setting that applies.

    ``departures`` are the settings and options that differ from their defaults. Its results
    depend on the ``files``, which it needs, and on further ones ``named`` by its command.
    """

    problem: str
    solver: str
    algorithm: str
    label: str = field(compare=False)
    settings: dict[str, Any]
    options: dict[str, str]
    departures: dict[str, Any]
    line: int | None = field(default=None, compare=False)
    program: Program | None = None
    files: tuple[Watched, ...] = ()
    heuristic: bool = False
    named: tuple[Watched, ...] = ()
    question: str = OPTIMUM

    @property
    def task(self) -> str:
        return task_name(self.problem, self.question)

    @property
    def is_bare_program(self) -> bool:
        """Whether the library only hands the instance to a program, and so has no share in it."""
        return self.program is not None and self.solver == "naive"

    @property
    def asked(self) -> dict[str, Any]:
        """For `doubling.solve`. The usual question is not passed, as a plug-in may own the word."""
        return {} if self.question == OPTIMUM else {"question": self.question}

    @property
    def keywords(self) -> dict[str, Any]:
        """For `doubling.solve`."""
        return self.settings | self.options

    @property
    def parameters(self) -> dict[str, Any]:
        """For the record."""
        return self.keywords | self.departures

    @property
    def guarantee(self) -> float | None:
        """The ε of a solver that comes within a factor of 1 + ε."""
        setting = get_solver(self.solver).guarantee
        return None if setting is None else float(self.settings[setting])

    def build(self, outputs: Collection[str] = ()) -> str | None:
        """A digest of its files, without the ``outputs`` that its program writes itself."""
        read = [
            f for f in self.named if self.program and self.program.shown(f.place) not in outputs
        ]
        digests = [file.digest for file in (*self.files, *read)]
        handling = self.program.handling if self.program else []
        return identity([*digests, *handling]) if self.files else None


def task_name(problem: str, question: str | None) -> str:
    """How tables and messages name a problem under a question, such as ``tsp (count)``."""
    return problem if question in (None, "", OPTIMUM) else f"{problem} ({question})"
