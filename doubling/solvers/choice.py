"""Which solver, algorithm, settings and options go together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.interface import Algorithm
from doubling.algorithms.questions import OPTIMUM, QUESTIONS
from doubling.errors import InputError, unknown_name
from doubling.solvers.registry import SOLVERS, Solver, get_solver, solvers_with
from doubling.wording import listed

USAGE = "ask for the solver {} with the algorithm {}"


@dataclass(frozen=True)
class Choice:
    """A solver with all of its settings, and an algorithm with all of its options."""

    solver: Solver
    algorithm: Algorithm
    settings: dict[str, Any]
    options: dict[str, str]


def choose(
    problem: str,
    solver: str,
    algorithm: str | Algorithm | None,
    given: Mapping[str, Any],
    question: str = OPTIMUM,
) -> Choice:
    """Fill in the defaults, or say why the choices do not go together.

    ``given`` holds settings and options. Another solver's setting is checked, and has no effect.
    """
    treatment = choose_solver(solver, [problem])
    chosen = choose_algorithm(problem, treatment, algorithm, question)
    if reason := why_no_answer(treatment, chosen, question):
        raise InputError(reason)
    settings, options = treatment.defaults, chosen.default_options
    for key, value in given.items():
        if key in options:
            if value not in chosen.options[key]:
                raise InputError(unknown_name(key, value, chosen.options[key]))
            options[key] = value
        elif key in settings:
            settings[key] = treatment.settings[key].check(value)
        elif owners := solvers_with(key):
            SOLVERS[owners[0]].settings[key].check(value)
        else:
            raise InputError(unknown_name(f"option of {chosen.name}", key, options))
    return Choice(treatment, chosen, settings, options)


def choose_solver(name: str, problems: Iterable[str], usage: str = USAGE) -> Solver:
    """Look up a solver. If ``name`` is an algorithm instead, say by ``usage`` how to ask for it."""
    if name in SOLVERS:
        return get_solver(name)
    for problem in problems:
        if name in algorithm_names(problem):
            solver = _solvers_of(get_algorithm(problem, name).kind)[0]
            raise InputError(f"{name} is an algorithm, not a solver; {usage.format(solver, name)}")
    return get_solver(name)


def _solvers_of(kind: str) -> list[str]:
    return [name for name, solver in SOLVERS.items() if solver.kind == kind]


def choose_algorithm(
    problem: str, solver: Solver, name: str | Algorithm | None, question: str = OPTIMUM
) -> Algorithm:
    """The algorithm of that name, or the problem's default for the solver and the question."""
    if isinstance(name, Algorithm):
        if (name.problem, name.kind) != (problem, solver.kind):
            raise InputError(
                f"{name.name} is {name.kind} and solves {name.problem}; "
                f"take that problem, and the solver {' or '.join(_solvers_of(name.kind))}"
            )
        return name
    fitting = algorithm_names(problem, solver.kind)
    if not fitting:
        raise InputError(why_no_algorithm(problem, solver))
    if name in SOLVERS and name not in algorithm_names(problem):
        raise InputError(f"{name} is a solver, not an algorithm; give it as the solver")
    chosen = get_algorithm(
        problem,
        [*solver.algorithms(problem, question), *fitting][0] if name is None else name,
        solver.kind,
    )
    if chosen.name not in fitting:
        raise InputError(
            f"{chosen.name} is {chosen.kind}, and {solver.name} runs {solver.kind} algorithms; "
            f"take the solver {' or '.join(_solvers_of(chosen.kind))}, or choose from: "
            f"{', '.join(fitting)}"
        )
    return chosen


def why_no_algorithm(problem: str, solver: Solver) -> str:
    able = [name for name, other in SOLVERS.items() if algorithm_names(problem, other.kind)]
    remedy = f"choose from: {', '.join(able)}" if able else "add one with @doubling.algorithm"
    return f"{problem} has no {solver.kind} algorithm, which {solver.name} needs; {remedy}"


def why_no_answer(solver: Solver, algorithm: Algorithm, question: str) -> str | None:
    """Why this pair cannot answer the question, and which can; ``None`` if it can."""
    if question != OPTIMUM and not solver.keeps_values:
        cause = f"{solver.name} changes the values of solutions, so it finds only the optimum"
    elif not algorithm.answers(question):
        cause = f"{algorithm.name} {QUESTIONS[question].unable}"
    else:
        return None
    able: dict[str, list[str]] = {}
    for name, other in SOLVERS.items():
        if fitting := other.algorithms(algorithm.problem, question):
            able.setdefault(fitting[0], []).append(name)
    pairs = ", or ".join(f"{listed(names, 'or')} with {first}" for first, names in able.items())
    cure = f"run {pairs}" if able else f"{algorithm.problem} has no algorithm"
    return f"{cause}; for the question {question}, {cure}"


def is_own_key(key: str, problem: str, solver: str, algorithm: str | Algorithm | None) -> bool:
    """Whether a plug-in's solver or algorithm has a setting or an option of this name."""
    treatment = choose_solver(solver, [problem])
    return key in (*treatment.settings, *choose_algorithm(problem, treatment, algorithm).options)
