"""The solvers by name, with their facts."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from doubling.algorithms import algorithm_names, check_kind, get_algorithm
from doubling.algorithms.interface import Algorithm, Kind
from doubling.algorithms.questions import OPTIMUM
from doubling.discovery import check_name, is_built_in
from doubling.errors import InputError, Refused, unknown_name
from doubling.parameters import Parameter
from doubling.solvers.job import Job

Treat = TypeVar("Treat", bound=Callable[[Job], None])

ERROR = Parameter(
    "error",
    float,
    "the probability with which a Monte Carlo algorithm may miss the optimum",
    1e-6,
    least=0,
    most=1,
    strict=True,
)
WITNESS = Parameter("witness", bool, "recover an optimal solution", True)
THREADS = Parameter("threads", int, "the threads of a solve", 1, least=1, most=1024)


@dataclass(frozen=True)
class Solver:
    """One way to treat the weights. ``settings`` includes those that every solver has."""

    name: str
    kind: Kind
    run: Callable[[Job], None]
    settings: Mapping[str, Parameter]
    weight_exponent: float | None
    place: float
    objection: Callable[[Algorithm], str | None]
    guarantee: str | None
    keeps_values: bool = True

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.run) or "").partition("\n")[0]

    def algorithms(self, problem: str, question: str = OPTIMUM) -> list[str]:
        """Those that it can run on a problem to answer a question, its default first."""
        if question != OPTIMUM and not self.keeps_values:
            return []
        names = algorithm_names(problem, self.kind)
        found = (get_algorithm(problem, name, self.kind) for name in names)
        return [each.name for each in found if each.answers(question) and not self.objection(each)]

    def check(self, algorithm: Algorithm) -> None:
        if reason := self.objection(algorithm):
            others = " or ".join(self.algorithms(algorithm.problem))
            raise Refused(
                f"{self.name} cannot run {algorithm.name}: {reason}"
                + (f"; it can run {others}" if others else "")
            )

    @property
    def defaults(self) -> dict[str, Any]:
        return {name: setting.default for name, setting in self.settings.items()}


SOLVERS: dict[str, Solver] = {}
"""In the order of their ``place``."""


def solver(
    name: str,
    kind: Kind,
    *,
    settings: Iterable[Parameter] = (),
    weight_exponent: float | None = None,
    place: float = math.inf,
    objection: Callable[[Algorithm], str | None] = lambda _: None,
    guarantee: str | None = None,
    keeps_values: bool = True,
) -> Callable[[Treat], Treat]:
    """Add a solver, which is a way to treat the weights, by decorating a function ``f(job)``.

    The function is given a `Job`. The first line of its docstring appears in ``doubling list``.

    Args:
        name: the name that configs and ``--solver`` use.
        kind: the kind of algorithm that it runs, ``combinatorial`` or ``algebraic``.
        settings: its own settings. Each must have a default.
        weight_exponent: the power of the largest weight in its running time, in theory.
        place: where a built-in solver stands in lists, tables and legends.
        objection: a function that returns why the solver cannot run an algorithm, or ``None``.
        guarantee: for a solver that only comes within a factor of 1 + ε of the optimum, the name
            of the setting that holds ε.
        keeps_values: ``False`` if it changes the solutions' values, and so finds only the optimum.

    >>> import doubling
    >>> @solver("doubled", "combinatorial")
    ... def doubled(job):
    ...     job.run(job.problem.with_values([2 * value for value in job.problem.values]))
    >>> doubling.solve(doubling.TSP.examples()[0], "doubled").value
    7
    """
    check_name("solver", name)
    check_kind(kind)
    declared = {setting.name: setting for setting in (*settings, ERROR, WITNESS, THREADS)}
    for setting in declared.values():
        if setting.default is None or setting.kind is list:
            raise InputError(f"the setting {setting.name} needs a default, and cannot be a list")
    if guarantee is not None and guarantee not in declared:
        raise InputError(unknown_name("setting for the guarantee", guarantee, declared))

    def register(run: Treat) -> Treat:
        if name in SOLVERS and is_built_in(SOLVERS[name].run):
            raise InputError(f"{name!r} is a built-in solver; choose another name")
        facts = weight_exponent, place, objection, guarantee, keeps_values and not guarantee
        SOLVERS[name] = Solver(name, kind, run, declared, *facts)
        for listed in sorted(SOLVERS.values(), key=lambda listed: listed.place):
            SOLVERS[listed.name] = SOLVERS.pop(listed.name)
        return run

    return register


def get_solver(name: str) -> Solver:
    """Look up a solver."""
    if name not in SOLVERS:
        raise InputError(unknown_name("solver", name, SOLVERS))
    return SOLVERS[name]


def solvers_with(setting: str) -> list[str]:
    """The solvers that have a setting."""
    return [name for name, listed in SOLVERS.items() if setting in listed.settings]
