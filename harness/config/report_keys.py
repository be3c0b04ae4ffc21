"""What a report is to show: a config's ``report``, or the options of ``doubling report``."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from doubling.errors import InputError, unknown_name
from harness.config.selection import Conditions, column_named
from harness.config.syntax.document import Node
from harness.config.syntax.sections import TEXT, Key, Section, converted, one_or_many
from harness.model.figures import FIGURES
from harness.model.measures import INSTRUCTIONS, MEASURES, Measure

_WIDTHS = {"column": 3.3, "page": 6.9}
_INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72.27}


@dataclass(frozen=True)
class Choices:
    """Plain data, as a sweep's provenance keeps it. ``width`` is in inches.

    A run is shown if it meets all conditions of some entry of ``where``, whose keys are columns.
    """

    figures: Sequence[str] = ()
    measure: str | None = None
    baseline: str | None = None
    where: Sequence[Mapping[str, Any]] = ()
    width: float | None = None
    columns: Sequence[str] = ()
    current: bool = False

    def filter(self, columns: Collection[str]) -> Callable[[Mapping[str, Any]], bool]:
        """The test of whether a run with these columns meets ``where``."""
        try:
            entries = [Conditions(_node(entry, "where"), columns) for entry in self.where]
        except InputError as error:
            raise InputError(f"--where: {error.cause}") from None
        return lambda run: any(entry.matches(run) for entry in entries)

    @property
    def subset(self) -> str:
        """Which runs the report shows, in words."""
        return "; or ".join(
            " and ".join(f"{key} = {_worded(value)}" for key, value in entry.items())
            for entry in self.where
        )


def figure_name(text: str) -> str:
    starts = [start for kind in FIGURES for start in kind.names]
    if not any(f"{text}-".startswith(f"{start}-") for start in starts):
        raise InputError(unknown_name("figure", text, starts))
    return text


def measure_named(text: str) -> Measure:
    if text not in MEASURES:
        raise InputError(unknown_name("measure", text, MEASURES))
    return MEASURES[text]


def inches(text: str) -> float:
    if text in _WIDTHS:
        return _WIDTHS[text]
    length = re.fullmatch(rf"(\d{{1,4}}(?:\.\d+)?) *({'|'.join(_INCHES)})", text, re.ASCII)
    if not length or not 2.5 <= (width := float(length[1]) * _INCHES[length[2]]) <= 20:
        raise InputError(
            f"{text[:40]!r} is not a width; give column, page, or a length from 2.5in to 20in, "
            "such as 8.5cm or 241pt"
        )
    return width


def where_of(options: Sequence[str]) -> list[dict[str, Any]]:
    """From ``KEY=VALUE,VALUE``. A label with brackets is one value, as it may hold a comma."""
    entry: dict[str, Any] = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        values = [part.strip() for part in text.split(",")]
        if not key or not all(values):
            raise InputError(f"write KEY=VALUE, such as n=10..20 or problem=tsp; not {option!r}")
        entry.setdefault(key, []).extend([text] if "(" in text else values)
    return [entry] if entry else []


_FIGURES = Key(lambda node: [*map(converted(figure_name), node.entries())], one_or_many(TEXT))
_NAMES = Key(lambda node: [entry.text() for entry in node.entries()], one_or_many(TEXT))


class Report(Section):
    figures: Annotated[list[str], _FIGURES] = Field(
        [], description="Draw only the figures whose names begin with one of these words."
    )
    measure: Annotated[Node | None, Key(lambda node: node, {"enum": [*MEASURES]})] = Field(
        None,
        description="The only measure to report on: `seconds`, `cpu_seconds` or `instructions`.",
    )
    baseline: Annotated[Node | None, Key(lambda node: node, TEXT)] = Field(
        None, description="The label of a solver with which to compare all the others."
    )
    where: Annotated[list[Node], Key(Node.entries, one_or_many({"type": "object"}))] = Field(
        [], description="Show only the runs that meet these conditions."
    )
    width: Annotated[float | None, Key(converted(inches), TEXT)] = Field(
        None,
        description="The width of figures and tables: `column`, `page` or a length, as in `8.5cm`.",
    )
    columns: Annotated[list[str], _NAMES] = Field(
        [], description="The columns of the tables of instances and of settings."
    )
    current: Annotated[bool, Key(Node.flag, {"type": "boolean"})] = Field(
        False, description="Whether to leave out stored runs that are not in the config."
    )

    def choices(self, columns: Collection[str], labels: Collection[str], counts: bool) -> Choices:
        """Check them against the sweep's ``columns``, and the ``labels`` of its exact solvers."""
        measure = converted(measure_named)(self.measure).column if self.measure else None
        if self.measure and measure == INSTRUCTIONS.column and not counts:
            raise self.measure.error("measure: this needs `count: instructions` in the config")
        if self.baseline and self.baseline.text() not in labels:
            raise self.baseline.error(unknown_name("baseline", self.baseline.text(), labels))
        for node in self.where:
            Conditions(node, columns)
        where = [
            {column_named(key, columns): _plain(field) for key, field in node.fields().items()}
            for node in self.where
        ]
        baseline = self.baseline.text() if self.baseline else None
        return Choices(
            self.figures, measure, baseline, where, self.width, self.columns, self.current
        )


def _plain(node: Node) -> Any:
    if isinstance(node.content, dict):
        return {key: _plain(field) for key, field in node.fields().items()}
    return [*map(_plain, node.content)] if isinstance(node.content, list) else node.content


def _node(value: Any, name: str) -> Node:
    if isinstance(value, Mapping):
        value = {key: _node(field, key) for key, field in value.items()}
    elif isinstance(value, list):
        value = [_node(entry, name) for entry in value]
    return Node(value, Path(), 1, name)


def _worded(value: Any) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{key} {end}" for key, end in value.items())
    return " or ".join(map(_worded, value)) if isinstance(value, list) else str(value)
