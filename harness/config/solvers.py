"""The entries of ``solvers``, resolved for each problem."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.errors import unknown_name
from doubling.formats.registry import FORMATS, writable
from doubling.problems import PROBLEMS
from doubling.solvers.choice import choose, choose_algorithm, choose_solver, why_no_algorithm
from doubling.solvers.registry import SOLVERS, Solver, solvers_with
from harness.config.axes import Grid, argument, as_text, axis
from harness.config.document import Node
from harness.config.files import matched
from harness.config.method import Method
from harness.config.named_files import named_files
from harness.config.programs import Program, command_words, shell_remark, with_placeholders
from harness.config.sections import (
    TEXT,
    Key,
    Schema,
    Section,
    names,
    one_or_many,
    parameter_schemas,
)
from harness.config.watched import Watched


def _algorithm_names() -> Schema:
    return names(name for problem in PROBLEMS for name in algorithm_names(problem))


_WRITABLE = {"enum": [name for name, format in FORMATS.items() if format.render]}


def _format(node: Node) -> str:
    with node.blamed():
        writable(node.text())
    return node.text()


class _Keys(Section):
    """A solver, with its settings and its algorithm's options."""

    type: Annotated[Any, Key(axis, lambda: names(SOLVERS))]
    algorithm: Annotated[Any, Key(axis, _algorithm_names)] = Field(
        None, description="The entry then applies only to the problems that have it."
    )
    label: Annotated[str | None, Key(Node.text, TEXT)] = Field(
        None, description="The name in tables and plots."
    )
    command: Annotated[tuple[str, ...] | None, Key(command_words, one_or_many(TEXT))] = Field(
        None, description="A program to run in place of an algorithm, with its arguments."
    )
    format: Annotated[str | None, Key(_format, _WRITABLE)] = Field(
        None, description="The format in which the program gets the instance."
    )
    stdin: Annotated[str | None, Key(with_placeholders, TEXT)] = Field(
        None, description="Text for the program's standard input."
    )
    depends: Annotated[dict[str, Path], Key(matched, one_or_many({"type": "string"}))] = Field(
        {}, description="Files that results depend on; a change to one brings the runs back."
    )
    heuristic: Annotated[bool | None, Key(Node.flag, {"type": "boolean"})] = Field(
        None, description="Any feasible answer is ok, and has an `excess`."
    )


NO_AXES = tuple(key for key in _Keys.model_fields if key not in ("type", "algorithm"))


def solver_schema() -> Schema:
    options: dict[str, list[str]] = {}
    for problem in PROBLEMS:
        for name in algorithm_names(problem):
            for key, values in get_algorithm(problem, name).options.items():
                options.setdefault(key, []).extend(values)
    settings = parameter_schemas(p for solver in SOLVERS.values() for p in solver.settings.values())
    keys = {key: names(values) for key, values in options.items()} | settings
    return {"anyOf": [{"enum": list(SOLVERS)}, _Keys.schema_with(keys)]}


def methods(
    grids: Sequence[Grid], problems: Sequence[str]
) -> tuple[dict[str, list[Method]], list[str]]:
    """What runs on each problem, and remarks. Of equal entries, the first counts."""
    found: dict[str, dict[str, Method]] = {problem: {} for problem in problems}
    labelled: dict[tuple[str, str], int] = {}
    notes: list[str] = []
    for grid in grids:
        for method in _methods(grid, problems, notes):
            key = repr((method.solver, method.algorithm, method.parameters))
            if key in found[method.problem]:
                continue
            if line := labelled.get((method.problem, method.label)):
                raise grid.node.error(f"the label {method.label!r} is also used on line {line}")
            labelled[method.problem, method.label] = grid.node.line
            found[method.problem][key] = method
    chosen = {problem: list(distinct.values()) for problem, distinct in found.items()}
    return chosen, list(dict.fromkeys(notes))


def _methods(grid: Grid, problems: Sequence[str], notes: list[str]) -> Iterator[Method]:
    """An algorithm, setting or option goes where it applies; each must apply somewhere."""
    used: dict[str, None] = {}
    keys = _Keys.read(grid.node, grid.fields)
    _check_program(grid, notes)
    for cell in grid.cells():
        with grid.fields["type"].blamed():
            solver = choose_solver(str(cell["type"]), problems, "write {{type: {}, algorithm: {}}}")
        with grid.node.blamed():
            if keys.command:
                suitable = _problems_in(grid, keys.format, problems, notes)
            else:
                suitable = _problems_for(grid, solver, cell.get("algorithm"), problems, notes)
            for problem in suitable:
                yield (method := _method(grid, keys, cell, solver, problem))
                used |= dict.fromkeys(method.keywords)
    settings = dict.fromkeys(key for solver in SOLVERS.values() for key in solver.settings)
    _Keys.read(grid.node, settings | used)
    for key in sorted(grid.axes.keys() & settings.keys() - used.keys()):
        raise grid.fields[key].error(f"`{key}` is a setting of {', '.join(solvers_with(key))} only")


def _check_program(grid: Grid, notes: list[str]) -> None:
    fields = grid.fields
    if "command" not in fields:
        for key in sorted(fields.keys() & {"format", "stdin"}):
            raise fields[key].error(f"`{key}` belongs to a program; this entry has no `command`")
    elif "algorithm" in fields:
        raise fields["algorithm"].error("give `algorithm` or `command`, not both")
    elif remark := shell_remark(fields["command"]):
        notes.append(remark)


def _problems_in(
    grid: Grid, format: str | None, problems: Sequence[str], notes: list[str]
) -> list[str]:
    """The problems that a program can be given."""
    having = [p for p in problems if not format or issubclass(PROBLEMS[p], FORMATS[format].holds)]
    for problem in (problem for problem in problems if problem not in having):
        cause = f"{problem} cannot be written in the format {format}"
        if not having:
            raise grid.fields["format"].error(cause)
        notes.append(str(grid.node.error(f"left out: {cause}")))
    return having


def _problems_for(
    grid: Grid, solver: Solver, name: Any, problems: Sequence[str], notes: list[str]
) -> list[str]:
    if name is None:
        having = [problem for problem in problems if algorithm_names(problem, solver.kind)]
        lacks = [why_no_algorithm(problem, solver) for problem in problems if problem not in having]
        if not having:
            raise grid.fields["type"].error(lacks[0])
        notes += [str(grid.node.error(f"left out: {lack}")) for lack in lacks]
        return having
    having = [problem for problem in problems if name in algorithm_names(problem)]
    if not having:
        known = dict.fromkeys(n for problem in problems for n in algorithm_names(problem))
        kind = f"algorithm for {', '.join(problems)}:"
        raise grid.fields["algorithm"].error(unknown_name(kind, name, known))
    return having


def _method(
    grid: Grid, keys: _Keys, cell: Mapping[str, Any], solver: Solver, problem: str
) -> Method:
    program, wanted = None, cell.get("algorithm")
    if keys.command:
        folder, format = grid.node.path.absolute().parent, keys.format or PROBLEMS[problem].format
        program = Program(keys.command, keys.stdin, folder, format)
        wanted = program.algorithm(problem)
    algorithm = choose_algorithm(problem, solver, wanted)
    given = {
        key: argument(setting, cell[key], grid.fields[key])
        for key, setting in solver.settings.items()
        if key in cell
    }
    given |= {k: as_text(cell[k], values) for k, values in algorithm.options.items() if k in cell}
    chosen = choose(problem, solver.name, algorithm, given, polynomial=False)
    defaults, values = solver.defaults | algorithm.default_options, chosen.settings | chosen.options
    departures = {key: value for key, value in values.items() if value != defaults[key]}
    label = _label(
        grid, {**cell, "algorithm": program.title} if program else cell, values, departures
    )
    places = [*algorithm.depends, *keys.depends.values()]
    files = [Watched.of(Path(place).absolute()) for place in places]
    named = []
    if program:
        files = [*program.watched(), *files]
        needed = {os.path.normpath(file.place) for file in files}
        named = [Watched.of(place) for place in named_files(program) if place not in needed]
        departures |= program.parameters
    heuristic = algorithm.is_heuristic(chosen.options) if keys.heuristic is None else keys.heuristic
    return Method(
        *(problem, solver.name, algorithm.name, label, chosen.settings, chosen.options, departures),
        line=grid.node.line,
        program=program,
        files=tuple(files),
        heuristic=heuristic or solver.guarantee is not None,
        named=tuple(named),
    )


def _label(
    grid: Grid, cell: Mapping[str, Any], values: Mapping[str, Any], departures: Mapping[str, Any]
) -> str:
    """A label depends on its own entry alone, so that it stays when the config is widened."""
    if "label" in grid.fields:
        name = grid.fields["label"].text()
        varied = [key for key, axis in grid.axes.items() if len(axis) > 1]
        keys = [key for key in varied if key in values or key in ("type", "algorithm")]
    else:
        name = cell["type"]
        keys = ["algorithm"] if "algorithm" in cell else []
        keys += departures
    shown = {**cell, **values}
    parts = [
        shown[key] if key in ("type", "algorithm", "finder") else f"{key}={shown[key]}".lower()
        for key in keys
    ]
    return f"{name} ({', '.join(parts)})" if parts else name
