"""The keys of a config, each stated once: how it is read, its default, its meaning, its schema."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from doubling.errors import unknown_name
from generators import SHAPES, WEIGHT_FAMILIES
from harness.config.cells import entry_schema, problem_grid
from harness.config.files import FileEntry, expanded
from harness.config.report_keys import Report
from harness.config.solvers import SolverGrid, solver_schema
from harness.config.syntax.axes import SEEDS, Grid, check_size
from harness.config.syntax.document import Node
from harness.config.syntax.sections import (
    AMOUNT,
    NUMBER,
    TEXT,
    Key,
    Schema,
    Section,
    converted,
    names,
    one_or_many,
)
from harness.model import units
from harness.model.limits import MAX_ROUNDS, Limits

INSTRUCTIONS = "instructions"
KEPT = ("solutions", "logs")


def _amount(convert: Callable[[str], float], is_limit: bool = True) -> Key:
    def read(node: Node) -> float:
        value = converted(convert)(node)
        if is_limit and not value:
            raise node.error(f"{node.name}: the limit must be more than 0")
        return value

    return Key(read, AMOUNT)


def _grids(schema: Callable[[], Schema], kind: Callable[[Node], Grid] = Grid) -> Key:
    def read(section: Node) -> list[Grid]:
        grids, size = [], 0
        for node in section.entries():
            grids.append(kind(node))
            size += grids[-1].size
            check_size(node, size)
        return grids

    return Key(read, lambda: one_or_many(schema()))


def _each(read: Callable[[Node], Any], schema: Callable[[], Schema]) -> Key:
    return Key(lambda node: [*map(read, node.entries())], lambda: one_or_many(schema()))


def plugin_path(node: Node) -> Path:
    path = node.path.parent / expanded(node)[0]
    if not path.is_file():
        raise node.error(f"there is no plug-in file {path}")
    return path


class _Limits(Section):
    time: Annotated[float, _amount(units.seconds)] = Field(
        Limits.time,
        description="The wall time that one solve may take. The default is at least twice `cpu`.",
    )
    cpu: Annotated[float | None, _amount(units.seconds)] = Field(
        None, description="The CPU time that one solve may use, in all its processes and threads."
    )
    memory: Annotated[int, _amount(units.size)] = Field(
        Limits.memory, description="The memory that one solve may use."
    )
    setup: Annotated[float, _amount(units.seconds)] = Field(
        Limits.setup,
        description="The wall time for each untimed step, such as making the instance.",
    )
    count: Annotated[float, _amount(units.seconds)] = Field(
        Limits.count, description="The wall time for counting the instructions of one solve."
    )
    keep: Annotated[int, _amount(units.size)] = Field(
        Limits.keep, description="The disk space for all the files that `keep` stores."
    )

    def limits(self, min_time: float) -> Limits:
        """A config that limits only the CPU time is not to be stopped by the default wall time."""
        given = {key: value for key, value in self if value is not None}
        if self.cpu and "time" not in self.model_fields_set:
            given["time"] = max(self.time, 2 * self.cpu)
        return Limits(**given, min_time=min_time)


def _rounds(node: Node) -> int:
    if not 1 <= (rounds := node.integer()) <= MAX_ROUNDS:
        raise node.error(f"rounds: give a number from 1 to {MAX_ROUNDS:,}")
    return rounds


def _count(node: Node) -> Node:
    if node.text().lower() != INSTRUCTIONS:
        raise node.error(unknown_name("count", node.text(), [INSTRUCTIONS]))
    return node


def _keep(node: Node) -> frozenset[str]:
    for entry in node.entries():
        if entry.text() not in KEPT:
            raise entry.error(unknown_name("thing to keep", entry.text(), KEPT))
    return frozenset(entry.text() for entry in node.entries())


_STRING: Schema = {"type": "string"}
# These two keys name columns, so they are checked later, when the sweep's columns are known.
_EXCLUDE = _each(lambda node: node, lambda: {"type": "object", "minProperties": 1})
_PRUNE = Key(lambda node: node, {"anyOf": [{"type": "boolean"}, one_or_many(_STRING)]})


class Sweep(Section):
    """A doubling sweep."""

    name: Annotated[str | None, Key(Node.text, TEXT)] = Field(
        None, description="The results go to `results/NAME`. By default, the config file's name."
    )
    description: Annotated[Any, Key(lambda node: node.content, TEXT)] = Field(
        None, description="Any text, for your own use."
    )
    problems: Annotated[list[Grid], _grids(lambda: entry_schema(SHAPES), problem_grid)] = Field(
        [], description="The problems and sizes of instances to generate. See docs/generators.md."
    )
    weights: Annotated[list[Grid], _grids(lambda: entry_schema(WEIGHT_FAMILIES))] = Field(
        [], description="The weight families of those instances. See docs/generators.md."
    )
    files: Annotated[list[FileEntry], _each(FileEntry, FileEntry.schema)] = Field(
        [], description="Instance files, instead of generated instances or beside them."
    )
    solvers: Annotated[list[SolverGrid], _grids(solver_schema, SolverGrid)] = Field(
        [], description="The solvers to run. This key is required."
    )
    seeds: Annotated[list[int], SEEDS] = Field(
        [0], description="How many seeds (`3` means 0, 1 and 2), or which (`[3]`, `10..19`)."
    )
    limits: Annotated[_Limits, Key(_Limits.read, _Limits.model_json_schema)] = Field(
        _Limits.model_validate({}), description="The limits of each run."
    )
    min_time: Annotated[float, _amount(units.seconds, is_limit=False)] = Field(
        Limits.min_time,
        description="A shorter solve is repeated until it fills this time. With 0, it is repeated "
        "only until the process is warm.",
    )
    rounds: Annotated[int | None, Key(_rounds, NUMBER)] = Field(
        None,
        description="How often each solved run is timed, up to 1,000. By default 5 times, and "
        "fewer for long runs. See docs/timing.md#rounds.",
    )
    settle: Annotated[float, _amount(units.seconds, is_limit=False)] = Field(
        0.0,
        description="Spend up to this long on further rounds for instances whose times are noisy. "
        "See docs/timing.md#letting-the-times-settle.",
    )
    count: Annotated[Node | None, Key(_count, {"enum": [INSTRUCTIONS]})] = Field(
        None,
        description="Give `instructions` to also count the machine instructions of each solved "
        "run. See docs/timing.md#instructions.",
    )
    keep: Annotated[frozenset[str], Key(_keep, names(KEPT))] = Field(
        frozenset(), description="Store `solutions`, `logs` or both as files. See docs/results.md."
    )
    order_seed: Annotated[int, Key(Node.integer, NUMBER)] = Field(
        0, description="The seed that shuffles the order of runs."
    )
    exclude: Annotated[list[Node], _EXCLUDE] = Field(
        [], description="Conditions for the runs to leave out."
    )
    prune: Annotated[Node | None, _PRUNE] = Field(
        None, description="Give `true` to skip larger runs after one has met a limit."
    )
    report: Annotated[Report, Key(Report.read, Report.model_json_schema)] = Field(
        Report.model_validate({}), description="What the report shows."
    )
    plugins: Annotated[list[Path], _each(plugin_path, lambda: _STRING)] = Field(
        [], description="The plug-in files to load, relative to the config. See docs/plugins.md."
    )


def schema() -> Schema:
    """The JSON Schema of configs, with all that the loaded plug-ins add."""
    return {"$schema": "http://json-schema.org/draft-07/schema#", **Sweep.model_json_schema()}
