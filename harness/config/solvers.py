"""The entries of ``solvers``, resolved for each problem."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

from pydantic import Field

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.errors import unknown_name
from doubling.problems import PROBLEMS
from doubling.solvers.choice import choose, choose_algorithm, choose_solver, lack_of_algorithm
from doubling.solvers.registry import SOLVERS, Solver, solvers_with
from harness.config.axes import Grid, argument, as_text, axis
from harness.config.document import Node
from harness.config.method import Method
from harness.config.sections import TEXT, Key, Schema, Section, names, parameter_schemas


def _algorithm_names() -> Schema:
    return names(name for problem in PROBLEMS for name in algorithm_names(problem))


class _Keys(Section):
    """A solver, with its settings and its algorithm's options."""

    type: Annotated[Any, Key(axis, lambda: names(SOLVERS))]
    algorithm: Annotated[Any, Key(axis, _algorithm_names)] = Field(
        None, description="The entry then applies only to the problems that have it."
    )
    label: Annotated[str | None, Key(Node.text, TEXT)] = Field(
        None, description="The name in tables and plots."
    )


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
            key = repr((method.solver, method.algorithm, method.settings, method.options))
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
    for cell in grid.cells():
        with grid.fields["type"].blamed():
            solver = choose_solver(str(cell["type"]), problems, "write {{type: {}, algorithm: {}}}")
        with grid.node.blamed():
            for problem in _problems_for(grid, solver, cell.get("algorithm"), problems, notes):
                yield (method := _method(grid, cell, solver, problem))
                used |= dict.fromkeys(method.keywords)
    settings = dict.fromkeys(key for solver in SOLVERS.values() for key in solver.settings)
    _Keys.read(grid.node, settings | used)
    for key in sorted(grid.axes.keys() & settings.keys() - used.keys()):
        raise grid.fields[key].error(f"`{key}` is a setting of {', '.join(solvers_with(key))} only")


def _problems_for(
    grid: Grid, solver: Solver, name: Any, problems: Sequence[str], notes: list[str]
) -> list[str]:
    if name is None:
        having = [problem for problem in problems if algorithm_names(problem, solver.kind)]
        lacks = [
            lack_of_algorithm(problem, solver) for problem in problems if problem not in having
        ]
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


def _method(grid: Grid, cell: Mapping[str, Any], solver: Solver, problem: str) -> Method:
    algorithm = choose_algorithm(problem, solver, cell.get("algorithm"))
    given = {
        key: argument(setting, cell[key], grid.fields[key])
        for key, setting in solver.settings.items()
        if key in cell
    }
    given |= {k: as_text(cell[k], values) for k, values in algorithm.options.items() if k in cell}
    chosen = choose(problem, solver.name, algorithm.name, given, polynomial=False)
    defaults, values = solver.defaults | algorithm.default_options, chosen.settings | chosen.options
    departures = {key: value for key, value in values.items() if value != defaults[key]}
    label = _label(grid, cell, values, departures)
    names = problem, solver.name, algorithm.name, label
    return Method(*names, chosen.settings, chosen.options, departures, grid.node.line)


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
