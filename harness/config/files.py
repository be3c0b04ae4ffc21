"""The entries of ``files``: globs of instance files."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from doubling.algorithms.questions import EXACT
from doubling.errors import InputError
from doubling.formats import OPTIONS, format_named, instance_in, parse_name
from doubling.parameters import Parameter
from doubling.problems import PROBLEMS, problem_class
from doubling.problems.registry import parameter_of, problems_with
from harness.config.asking import SCHEMA, Ask, asking_keys, asks
from harness.config.optima_lists import read_optima
from harness.config.syntax.axes import SEEDS, Grid, argument, axis, range_fields
from harness.config.syntax.document import Node
from harness.config.syntax.sections import (
    Key,
    Schema,
    Section,
    names,
    one_or_many,
    parameter_schemas,
)
from harness.model.values import printable

COLUMN_OPTIONS = ("weight", "ends")
"""The options that name a file's columns. They are taken as written: ``T`` is not ``t``."""

_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\})|^~(?=/)")


@dataclass(frozen=True)
class InstanceFile:
    """One file, to be read as one problem. ``key`` is its path in the config's own terms."""

    problem: str
    path: Path
    key: str
    parameters: dict[str, Any]
    seeds: list[int]
    optional: bool
    line: int
    known: dict[str, str]
    """The columns that say what is known of its optimum."""
    ask: Ask


def short_names(paths: Iterable[Path]) -> dict[Path, str]:
    """Each file's name, with as many of its folders as tell it from the others.

    >>> [*short_names(map(Path, ["easy/g1.txt", "hard/g1.txt", "hard/g2.txt"])).values()]
    ['easy/g1.txt', 'hard/g1.txt', 'g2.txt']
    """
    parts = {path: Path(os.path.abspath(path)).parts[1:] for path in paths}  # noqa: PTH100
    endings = Counter(each[at:] for each in set(parts.values()) for at in range(len(each)))
    names = {}
    for path, each in parts.items():
        at = next((at for at in reversed(range(len(each))) if endings[each[at:]] == 1), 0)
        names[path] = printable("/".join(each[at:]))
    return names


def matched(node: Node) -> dict[str, Path]:
    return dict(match for pattern in node.entries() for match in _matches(pattern))


def _one_file(node: Node) -> Path:
    if not (path := node.path.parent / expanded(node)[0]).is_file():
        raise node.error(f"{node.name}: there is no file {path}")
    return path


class _Keys(Section):
    """Instance files, how they are read, and the parameters of their problem."""

    type: Annotated[Any, Key(axis, lambda: names(PROBLEMS))] = Field(
        description="The problem that the files hold. It is required."
    )
    path: Annotated[dict[str, Path], Key(matched, one_or_many({"type": "string"}))] = Field(
        description="A glob, or a list of globs, relative to the config. It is required."
    )
    seeds: Annotated[list[int], SEEDS] = Field(
        [0], description="The seeds for randomised algorithms. The sweep's `seeds` does not apply."
    )
    skip_unreadable: Annotated[bool, Key(Node.flag, {"type": "boolean"})] = Field(
        False, description="Whether to skip, with a note, a file that cannot be read."
    )
    optima: Annotated[Path | None, Key(_one_file, {"type": "string"})] = Field(
        None, description="A file of known optima. See docs/benchmark-sets.md#known-optima."
    )


def _declared() -> list[Parameter]:
    own = [parameter for cls in PROBLEMS.values() for parameter in cls.parameters]
    return [*own, *OPTIONS.values()]


class FileEntry:
    """An entry whose globs have been matched. A list of vertices is one value, not an axis."""

    def __init__(self, node: Node) -> None:
        self._lists = [parameter.name for parameter in _declared() if parameter.kind is list]
        kinds = node.fields().get("type") if isinstance(node.content, dict) else None
        classes = [PROBLEMS.get(str(entry.content)) for entry in kinds.entries()] if kinds else []
        asking = asking_keys([p.name for cls in classes if cls for p in cls.parameters])
        self.grid = Grid(node, (*(_Keys.model_fields.keys() - {"type"}), *self._lists), asking)
        for name in self.grid.fields.keys() & COLUMN_OPTIONS:
            entries = self.grid.fields[name].entries()
            texts = (axis(entry) if range_fields(entry) else [entry.text()] for entry in entries)
            self.grid.axes[name] = [text for each in texts for text in each]
        self.keys = _Keys.read(self.grid.node, [*(p.name for p in _declared()), *asking])
        self.size = self.grid.size * len(self.keys.path) * len(self.keys.seeds)
        self._known: dict[Path, dict[str, str]] = {}
        self.notes: list[str] = []
        if self.keys.optima:
            senses = [
                *self.grid.axes.get("sense", ()),
                *(cls.sense for cls in classes if cls),
                "min",
            ]
            paths = self.keys.path.values()
            self._known, self.notes = read_optima(self.keys.optima, paths, senses[0])

    @staticmethod
    def schema() -> Schema:
        return _Keys.schema_with(SCHEMA | parameter_schemas(_declared()))

    def files(self) -> Iterator[InstanceFile]:
        keys, fields, line = self.keys, self.grid.fields, self.grid.node.line
        asked = asks(fields, self.grid.asking)
        for cell in self.grid.cells():
            with fields["type"].blamed():
                problem = problem_class(str(cell.pop("type"))).name
            for name in fields.keys() & self._lists:
                cell[name] = [parse_name(entry.text()) for entry in fields[name].entries()]
            for name, value in cell.items():
                with fields[name].blamed():
                    is_option = name in OPTIONS and problem not in problems_with(name)
                    parameter = OPTIONS[name] if is_option else parameter_of(problem, name)
                    cell[name] = argument(parameter, value, fields[name])
                    if name == "format":
                        format_named(cell[name])
            if keys.optima:
                self._check_one_optimum(problem)
            for (key, path), ask in product(keys.path.items(), asked):
                if ask == Ask(EXACT):
                    self._check_target(problem, path, cell)
                facts = keys.seeds, keys.skip_unreadable, line, self._known.get(path, {})
                yield InstanceFile(problem, path, key, cell, *facts, ask)

    def _check_target(self, problem: str, path: Path, parameters: dict[str, Any]) -> None:
        needs = "the question exact needs a `target`, here or in each file"
        try:
            reading = instance_in(path, problem, parameters).reading
        except InputError as error:
            if self.keys.skip_unreadable:
                return
            raise self.grid.fields["question"].error(f"{needs}; {error}") from None
        if not (reading and reading.target):
            raise self.grid.fields["question"].error(f"{needs}; {path} states none")

    def _check_one_optimum(self, problem: str) -> None:
        node = self.grid.fields["optima"]
        if not PROBLEMS[problem].single_valued:
            raise node.error(f"optima: the answer to {problem} is a list, and not one number")
        if varied := [key for key, values in self.grid.axes.items() if len(values) > 1]:
            cure = "give each value an entry of its own"
            raise node.error(f"optima: a file's optimum depends on `{varied[0]}`; {cure}")


def expanded(node: Node) -> tuple[str, dict[str, str]]:
    """Replace ``$NAME``, ``${NAME}`` and ``~``; also return what each of them stood for."""
    values = {}

    def value_of(match: re.Match[str]) -> str:
        name = match[1] or match[2] or "HOME"
        if not os.environ.get(name):
            raise node.error(f"the environment variable {name} is not set")
        # A relative path in a variable starts at the working folder, as it does in a shell.
        path = Path(os.environ[name])
        values[name] = str(path.absolute()) if match.start() == 0 else os.environ[name]
        return values[name]

    return _VARIABLE.sub(value_of, node.text()), values


def _matches(node: Node) -> list[tuple[str, Path]]:
    pattern, variables = expanded(node)
    folder = node.path.parent
    if (folder / pattern).is_file():
        names = [pattern]
    else:
        for value in variables.values():
            pattern = pattern.replace(value, glob.escape(value))
        found = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        names = sorted(name for name in found if (folder / name).is_file())
    if not names and (folder / pattern).is_dir():
        inside = f"{node.text().rstrip('/')}/*"
        raise node.error(f'{folder / pattern} is a folder; for its files, write "{inside}"')
    if not names:
        braces = "; braces are not expanded, so give a list of patterns" if "{" in pattern else ""
        raise node.error(f"no file matches {folder / pattern}{braces}")
    return [(_key(name, variables), folder / name) for name in names]


def _key(name: str, variables: dict[str, str]) -> str:
    for variable, value in variables.items():
        if name.startswith(value) and Path(value).is_absolute():
            return f"${variable}/{Path(os.path.relpath(name, value))}"
    return os.path.normpath(name)
