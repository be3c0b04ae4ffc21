"""Write a config's generated instances to files."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import generators
from doubling import formats
from doubling.errors import InputError
from doubling.formats import writable_format
from doubling.problems import GraphProblem, Problem
from harness.config.asking import Ask
from harness.config.reader import read_config
from harness.execution.worker.tasks import Generated
from harness.model.records import Record
from harness.model.values import digest
from harness.sweep.plan import Instance, generated_instances

INDEX = "instances.csv"

_NAME_LENGTH = 120


def export(path: Path, folder: Path, format: str = "json") -> int:
    """Write each instance, and an index of their parameters. Return how many there are."""
    suffix = writable_format(format).suffix
    config = read_config(path, needs_solvers=False)
    rows = []
    unasked = [replace(cell, ask=Ask()) for cell in config.problems]
    for instance in generated_instances(replace(config, problems=unasked)):
        if not any(rule.matches(instance.columns) for rule in config.exclusions):
            target = folder / f"{_name(instance)}.{suffix}"
            _write(_problem(instance, path), target, format)
            rows.append({"file": target.name, "instance_id": instance.instance_id})
            rows[-1] |= {key: value for key, value in instance.columns.items() if key != "question"}
    if not rows:
        raise InputError("the config generates no instance", path)
    _write_index(rows, folder / INDEX)
    return len(rows)


def _problem(instance: Instance, config: Path) -> Problem:
    recipe = instance.recipe
    assert isinstance(recipe, Generated)
    try:
        return generators.generate(recipe.problem, recipe.weights, recipe.seed).problem
    except InputError as error:
        raise InputError(f"cannot make {instance}: {error}", config, instance.line) from None


def _name(instance: Instance) -> str:
    """The parameters, for people; and a digest, so that no two instances share a name."""
    words = str(instance).replace(", weights", "").replace("seed ", "seed=")
    readable = re.sub(r"[^\w.=-]+", "_", words, flags=re.ASCII)[:_NAME_LENGTH]
    return f"{readable}_{digest(instance.key.encode())[:8]}"


def _write(problem: Problem, path: Path, format: str) -> None:
    formats.write(problem, path, format)
    if format == "json":
        return
    # A number or a word can be given beside a file, as --k is; vertices must be in it.
    given = {key: value for key, value in problem.arguments.items() if not isinstance(value, tuple)}
    try:
        same = _numbered(formats.read(problem.name, path, **given)) == _numbered(problem)
    except InputError:
        same = False
    if not same:
        path.unlink()
        raise InputError(f"the format {format} cannot hold this instance exactly; use json", path)


def _numbered(problem: Problem) -> object:
    """An instance apart from the names of its vertices, which most formats number from 1."""
    if not isinstance(problem, GraphProblem):
        return problem
    lists = [v for v in problem.arguments.values() if isinstance(v, tuple)]
    edges = problem.ends.tolist(), problem.weights, problem.scale
    return problem.n, problem.directed, edges, [problem.numbered(vertices) for vertices in lists]


def _write_index(rows: list[Record], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)
