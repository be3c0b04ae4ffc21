"""A finding, and the settings that it speaks of.

A finding is a record of facts, so findings can be compared and grouped as data. Only its `text`
puts them into words.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd

from doubling.wording import listed
from harness.model.measures import Measure
from harness.report.runs import Runs, axis_name
from harness.report.text import distinct_texts, exact_text

Extent: TypeAlias = tuple[float, ...]
"""The least and the greatest of some numbers: only one if they are equal, and none if unknown."""


@dataclass(frozen=True)
class Finding(ABC):
    """What the runs show of one ``problem``, or of the whole sweep if that is empty."""

    problem: str

    @abstractmethod
    def text(self, measure: Measure) -> str:
        """A few whole sentences."""

    def full_text(self, measure: Measure) -> str:
        """The same after the problem's name, so that they can stand alone."""
        return f"{self.problem}: {self.text(measure)}" if self.problem else self.text(measure)


def extent(values: Iterable[float]) -> Extent:
    known = [float(value) for value in values if not pd.isna(value)]
    return tuple(sorted({min(known), max(known)})) if known else ()


@dataclass(frozen=True)
class Values:
    """Some of the values of one axis. They are ``in_a_row`` if the sweep has none between them."""

    axis: str
    values: tuple[str, ...]
    in_a_row: bool = False

    def text(self) -> str:
        if self.in_a_row and len(self.values) > 2:
            return f"{self.values[0]} to {self.values[-1]}"
        return listed(self.values, "or")

    def condition(self) -> str:
        """The weights get their config's word, since ``gap`` also names a solver."""
        if self.axis == "weights":
            return f"weights of type {self.text()}"
        return f"{axis_name(self.axis)} = {self.text()}"


def values_apart(
    runs: Runs, rows: pd.DataFrame, among: pd.DataFrame, but: Sequence[str]
) -> tuple[Values, ...]:
    """The values that ``rows`` have on the axes where ``among`` has more, ``but`` for some axes."""
    found = []
    for axis in [*runs.varied[rows["problem"].iloc[0]], "machine"]:
        own, every = distinct_texts(rows[axis]), distinct_texts(among[axis])
        if axis in but or own == every or "" in map(exact_text, rows[axis].unique().tolist()):
            continue
        first = every.index(own[0])
        in_a_row = rows[axis].dtype == float and own == every[first : first + len(own)]
        found.append(Values(axis, tuple(own), in_a_row))
    return tuple(found)


def with_conditions(conditions: Sequence[Values]) -> str:
    if not conditions:
        return ""
    return f" with {listed((values.condition() for values in conditions), most=8)}"


@dataclass(frozen=True)
class Scope:
    """The series for which something holds.

    Those are either all series, which differ in the axes ``every``, or ``count`` of the ``total``
    that meet the ``conditions``.
    """

    every: tuple[str, ...] = ()
    conditions: tuple[Values, ...] = ()
    count: int = 0
    total: int = 0

    def text(self) -> str:
        """As in " with bits = 8 or 16"."""
        if self.every:
            return f" for every choice of {listed(map(axis_name, self.every))}"
        if self.count == self.total:
            return with_conditions(self.conditions)
        return (
            f" in {self.count:,} of the {self.total:,} settings{with_conditions(self.conditions)}"
        )


def series_keys(runs: Runs, axis: str) -> list[str]:
    return [*(other for other in runs.axes if other != axis), "machine"]


def scope_of(runs: Runs, rows: pd.DataFrame, axis: str) -> Scope:
    """Which of the series along ``axis`` these standings are from."""
    among = runs.once(_all_series, rows["problem"].iloc[0], axis)
    if len(rows) >= len(among):
        varied = [key for key in series_keys(runs, axis) if len(distinct_texts(among[key])) > 1]
        return Scope(every=tuple(varied))
    conditions = values_apart(runs, rows, among, [axis])
    for values in conditions:
        among = among[among[values.axis].isin(rows[values.axis])]
    return Scope(conditions=conditions, count=len(rows), total=len(among))


def _all_series(runs: Runs, problem: str, axis: str) -> pd.DataFrame:
    """A row for each series of generated instances along ``axis``, whoever ran or solved it."""
    table = runs.standings
    rows = table[(table["problem"] == problem) & (table["file"] == "")].dropna(subset=axis)
    return rows.drop_duplicates(series_keys(runs, axis))
