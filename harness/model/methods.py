"""What runs on an instance."""

import os
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.interface import Algorithm
from doubling.algorithms.questions import OPTIMUM
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS, get_solver
from harness.model.values import identity
from harness.model.watched import Watched


@dataclass(frozen=True)
class Method:
    """A solver with its algorithm for one problem, and every setting that applies.

    ``departures`` are the settings and options that differ from their defaults. Its results depend
    on the ``files``. An outside program is a `ProgramMethod`, which overrides the members from
    `declared` on, so that the rest of the harness can treat both alike.
    """

    problem: str
    solver: str
    algorithm: str
    label: str = field(compare=False)
    settings: dict[str, Any]
    options: dict[str, str]
    departures: dict[str, Any]
    line: int | None = field(default=None, compare=False)
    files: tuple[Watched, ...] = ()
    heuristic: bool = False
    question: str = OPTIMUM

    @property
    def task(self) -> str:
        return task_name(self.problem, self.question)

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

    def missing(self) -> str | None:
        """What keeps it from running in this process, if anything."""
        needed = [("problem", self.problem, self.problem in PROBLEMS)]
        needed += [("solver", self.solver, self.solver in SOLVERS)]
        if self.problem in PROBLEMS:
            known = algorithm_names(self.problem)
            needed += [("algorithm", name, name in known) for name in self.registered]
        for kind, name, is_known in needed:
            if not is_known:
                return (
                    f"unknown {kind} {name!r}. Runs happen in separate processes, which load only "
                    "the config's `plugins`, so move it from the script or notebook into such a "
                    "file"
                )
        return self.missing_file() or self.declared.missing_module()

    @property
    def declared(self) -> Algorithm:
        """Its algorithm, with the cost and the needs that this declares."""
        return get_algorithm(self.problem, self.algorithm, get_solver(self.solver).kind)

    @property
    def registered(self) -> list[str]:
        """The names of the registered algorithms that it runs."""
        return [self.algorithm]

    @property
    def uses_library(self) -> bool:
        """Whether the library has a share in its results and times."""
        return True

    @property
    def format(self) -> str | None:
        """The format of the file in which it gets an instance, if it gets one."""
        return None

    @property
    def metrics(self) -> list[str]:
        """The figures that each of its runs should report, as ``detail.NAME``."""
        return []

    def grace(self, time_limit: float) -> float:
        """The seconds that it has to answer, once its time is up."""
        return 0.0

    def missing_file(self) -> str | None:
        """Which of its files is not on this machine as it was when the sweep began, if any."""
        return next(filter(None, (file.fault() for file in self.files)), None)

    def watched(self) -> list[str]:
        """For people, the names of the files whose change brings its runs back."""
        return [os.path.relpath(file.place) for file in self.files]

    def build(self, outputs: Collection[str] = ()) -> str | None:
        """A digest of those files, without the ``outputs`` that it writes itself."""
        return identity([file.digest for file in self.files]) if self.files else None


def task_name(problem: str, question: str | None) -> str:
    """How tables and messages name a problem under a question, such as ``tsp (count)``."""
    return problem if question in (None, "", OPTIMUM) else f"{problem} ({question})"
