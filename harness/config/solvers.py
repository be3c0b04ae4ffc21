"""The entries of ``solvers``, resolved for each problem."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.questions import OPTIMUM
from doubling.errors import InputError, unknown_name
from doubling.formats import FORMATS
from doubling.problems import PROBLEMS
from doubling.solvers.choice import (
    choose,
    choose_algorithm,
    choose_solver,
    why_no_algorithm,
    why_no_answer,
)
from doubling.solvers.registry import SOLVERS, Solver, solvers_with
from harness.config.files import matched
from harness.config.syntax.axes import Grid, argument, as_text, axis
from harness.config.syntax.document import Node
from harness.config.syntax.sections import TEXT, Key, Schema, names, one_or_many, parameter_schemas
from harness.model.methods import Method
from harness.model.watched import Watched
from harness.programs.program import PLACEHOLDER
from harness.programs.program_keys import ProgramKeys, parameter_axes
from harness.programs.program_method import ProgramMethod


class _Remarks:
    """The ``lines`` to show before a sweep, and the error of the last entry that was left out."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.last_left_out: InputError | None = None

    def leave_out(self, grid: Grid, cause: str) -> None:
        self.lines.append(str(grid.node.error(f"left out: {cause}")))
        self.last_left_out = grid.node.error(cause)


def _algorithm_names() -> Schema:
    return names(name for problem in PROBLEMS for name in algorithm_names(problem))


class _Keys(ProgramKeys):
    """A solver, with its settings and its algorithm's options."""

    type: Annotated[Any, Key(axis, lambda: names(SOLVERS))] = Field(
        None, description="The solver's name. It is required, unless the entry has a `command`."
    )
    algorithm: Annotated[Any, Key(axis, _algorithm_names)] = Field(
        None, description="The algorithm, if not the default. `doubling list` names them all."
    )
    label: Annotated[str | None, Key(Node.text, TEXT)] = Field(
        None,
        description="The name in tables and plots. By default, the type and any changed settings.",
    )
    depends: Annotated[dict[str, Path], Key(matched, one_or_many({"type": "string"}))] = Field(
        {}, description="Further files whose change makes the stored runs out of date."
    )
    heuristic: Annotated[bool | None, Key(Node.flag, {"type": "boolean"})] = Field(
        None, description="Whether an answer may be worse than the optimum without being wrong."
    )


class SolverGrid(Grid):
    """An entry of ``solvers``. A program's parameters are among its axes, as ``{NAME}``."""

    def __init__(self, node: Node) -> None:
        given = node.fields() if isinstance(node.content, dict) else {}
        self.is_typed = "command" not in given or "type" in given
        if not self.is_typed:
            node = replace(node, content={"type": replace(node, content="naive"), **given})
        # Without a command, a plug-in's setting or option may have the name of a program's key.
        clashes = [] if "command" in given else given.keys() & ProgramKeys.model_fields.keys()
        own = {key for key in clashes if solvers_with(key) or key in _options()}
        super().__init__(node, tuple(_Keys.model_fields.keys() - {"type", "algorithm", *own}))
        self.keys = replace(
            self.node, content={k: v for k, v in self.fields.items() if k not in own}
        )
        tuned = parameter_axes(given["parameters"]) if "parameters" in given.keys() - own else {}
        self.axes |= {f"{{{name}}}": values for name, values in tuned.items()}


def _options() -> dict[str, list[str]]:
    options: dict[str, list[str]] = {}
    for problem in PROBLEMS:
        for name in algorithm_names(problem):
            for key, values in get_algorithm(problem, name).options.items():
                options.setdefault(key, []).extend(values)
    return options


def solver_schema() -> Schema:
    settings = parameter_schemas(p for solver in SOLVERS.values() for p in solver.settings.values())
    keys = {key: names(values) for key, values in _options().items()} | settings
    needed = {"anyOf": [{"required": ["type"]}, {"required": ["command"]}]}
    return {"anyOf": [{"enum": list(SOLVERS)}, _Keys.schema_with(keys) | needed]}


def methods(
    grids: Sequence[SolverGrid], questions: Mapping[str, Collection[str]]
) -> tuple[dict[str, list[Method]], list[str]]:
    """What runs on each problem, for its ``questions``; and remarks."""
    found: dict[str, dict[str, Method]] = {problem: {} for problem in questions}
    labelled: dict[tuple[str, str], int] = {}
    notes = _Remarks()
    for grid in grids:
        for method in _methods(grid, questions, notes):
            key = repr((method.question, method.solver, method.algorithm, method.parameters))
            if first := found[method.problem].get(key):
                if first != method or ("label" in grid.fields and first.label != method.label):
                    notes.leave_out(grid, f"it is the same solver as on line {first.line}")
                continue
            if line := labelled.get((method.task, method.label)):
                raise grid.node.error(f"the label {method.label!r} is also used on line {line}")
            labelled[method.task, method.label] = grid.node.line
            found[method.problem][key] = method
    if notes.last_left_out and not any(found.values()):
        raise notes.last_left_out
    chosen = {problem: list(distinct.values()) for problem, distinct in found.items()}
    return chosen, list(dict.fromkeys(notes.lines))


def _methods(
    grid: SolverGrid, questions: Mapping[str, Collection[str]], notes: _Remarks
) -> Iterator[Method]:
    """An algorithm, setting or option goes where it applies; each must apply somewhere."""
    used, problems = dict[str, None](), list(questions)
    settings = dict.fromkeys(key for solver in SOLVERS.values() for key in solver.settings)
    keys = _Keys.read(grid.keys, [*settings, *_options()] if grid.mappings else grid.fields)
    notes.lines += keys.check(grid.keys.fields(), [*settings, *_Keys.model_fields])
    for cell in grid.cells():
        with grid.fields["type"].blamed():
            solver = choose_solver(str(cell["type"]), problems, "write {{type: {}, algorithm: {}}}")
        with grid.node.blamed():
            if keys.command:
                suitable = _problems_in(grid, keys.format, problems, notes)
            else:
                suitable = _problems_for(grid, solver, cell.get("algorithm"), problems, notes)
            for problem, question in ((p, q) for p in suitable for q in questions[p]):
                method = _method(grid, keys, cell, solver, problem, question)
                if isinstance(method, str):
                    notes.leave_out(grid, method)
                    used |= dict.fromkeys([*solver.settings, *_options()])
                else:
                    used |= dict.fromkeys(method.keywords)
                    yield method
    grid.node.fields([*_Keys.model_fields, *settings | used])
    if unused := (grid.axes.keys() & settings.keys()) - used.keys():
        key = min(unused)
        raise grid.fields[key].error(f"`{key}` is a setting of {', '.join(solvers_with(key))} only")


def _problems_in(
    grid: Grid, format: str | None, problems: Sequence[str], notes: _Remarks
) -> list[str]:
    """The problems that a program can be given."""
    having = [p for p in problems if not format or issubclass(PROBLEMS[p], FORMATS[format].holds)]
    for problem in (problem for problem in problems if problem not in having):
        cause = f"{problem} cannot be written in the format {format}"
        if not having:
            raise grid.fields["format"].error(cause)
        notes.leave_out(grid, cause)
    return having


def _problems_for(
    grid: Grid, solver: Solver, name: Any, problems: Sequence[str], notes: _Remarks
) -> list[str]:
    if name is None:
        having = [problem for problem in problems if algorithm_names(problem, solver.kind)]
        reasons = [
            why_no_algorithm(problem, solver) for problem in problems if problem not in having
        ]
        if not having:
            raise grid.fields["type"].error(reasons[0])
        for reason in reasons:
            notes.leave_out(grid, reason)
        return having
    having = [problem for problem in problems if name in algorithm_names(problem)]
    if not having:
        known = dict.fromkeys(n for problem in problems for n in algorithm_names(problem))
        kind = f"algorithm for {', '.join(problems)}:"
        raise grid.fields["algorithm"].error(unknown_name(kind, name, known))
    return having


def _method(
    grid: SolverGrid,
    keys: _Keys,
    cell: Mapping[str, Any],
    solver: Solver,
    problem: str,
    question: str,
) -> Method | str:
    """Or why the entry cannot answer the question."""
    program, wanted = None, cell.get("algorithm")
    tuned = {name: cell[f"{{{name}}}"] for name in keys.parameters}
    if keys.command:
        program = keys.program(grid.node, PROBLEMS[problem].format, tuned)
        wanted = program.algorithm(problem)
    algorithm = choose_algorithm(problem, solver, wanted, question)
    if reason := why_no_answer(solver, algorithm, question):
        return reason
    if keys.heuristic and question != OPTIMUM:
        return f"a heuristic cannot answer the question {question}"
    given = {
        key: argument(setting, cell[key], grid.fields[key])
        for key, setting in solver.settings.items()
        if key in cell
    }
    given |= {k: as_text(cell[k], values) for k, values in algorithm.options.items() if k in cell}
    chosen = choose(problem, solver.name, algorithm, given, question)
    defaults, values = solver.defaults | algorithm.default_options, chosen.settings | chosen.options
    departures = {key: value for key, value in values.items() if value != defaults[key]}
    departures |= tuned
    constant = {name: text for name, text in keys.env.items() if not PLACEHOLDER.search(text)}
    written = {**cell, "algorithm": program.title} if program else cell
    label = _label(grid, written, values, departures, tuned | constant)
    places = [*algorithm.depends, *keys.depends.values()]
    heuristic = algorithm.is_heuristic(chosen.options) if keys.heuristic is None else keys.heuristic
    method = Method(
        *(problem, solver.name, algorithm.name, label, chosen.settings, chosen.options, departures),
        line=grid.node.line,
        files=tuple(Watched.of(Path(place).absolute()) for place in places),
        heuristic=heuristic or solver.guarantee is not None,
        question=question,
    )
    return ProgramMethod.of(method, program) if program else method


def _label(
    grid: SolverGrid,
    cell: Mapping[str, Any],
    values: Mapping[str, Any],
    departures: Mapping[str, Any],
    own: Mapping[str, Any],
) -> str:
    """A label depends on its own entry alone, so that it stays when the config is widened.

    ``own`` has a program's parameters and environment, whose letter case is the user's.
    """
    if "label" in grid.fields:
        name = grid.fields["label"].text()
        varied = [key.strip("{}") for key, axis in grid.axes.items() if len(axis) > 1]
        keys = [key for key in varied if key in (*values, *own, "type", "algorithm")]
    else:
        name = cell["type" if grid.is_typed else "algorithm"]
        keys = ["algorithm"] if "algorithm" in cell and grid.is_typed else []
        keys += {**departures, **own}
    shown = {**cell, **values}
    texts = {key: f"{key}={value}".lower() for key, value in values.items()}
    texts |= {key: shown[key] for key in ("type", "algorithm", "finder") if key in shown}
    texts |= {key: f"{key}={as_text(value, ())}" for key, value in own.items()}
    parts = [texts[key] for key in keys]
    return f"{name} ({', '.join(parts)})" if parts else name
