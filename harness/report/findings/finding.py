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
from harness.report.findings.wording import amount, number
from harness.report.runs import BITS, Runs, axis_name, family_name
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
        return listed(
            map(family_name, self.values) if self.axis == "weights" else self.values, "or"
        )

    def condition(self) -> str:
        return amount(self.axis, self.text())


@dataclass(frozen=True)
class AtLeast:
    axis: str
    least: float

    def text(self) -> str:
        return f"{number(self.least)} or more"

    def condition(self) -> str:
        return f"{axis_name(self.axis)} ≥ {number(self.least)}"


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


def shared_values(runs: Runs, rows: pd.DataFrame, but: Sequence[str]) -> tuple[Values, ...]:
    """The values that all ``rows`` share on the axes that the sweep varies, ``but`` for some."""
    varied = [axis for axis in runs.varied[rows["problem"].iloc[0]] if axis not in but]
    found = (Values(axis, tuple(map(exact_text, rows[axis].unique().tolist()))) for axis in varied)
    return tuple(values for values in found if len(values.values) == 1 and values.values[0])


def conditions_text(conditions: Sequence[Values | AtLeast]) -> str:
    """As in "GAP weights of 8 or 16 bits with k = 3"."""
    rest = {values.axis: values for values in conditions}
    family, bits = (rest.pop(axis).text() if axis in rest else "" for axis in ("weights", BITS))
    weights = f"{family} weights".lstrip() if family or bits else ""
    if bits:
        weights += f" of {bits} bits"
    others = listed((values.condition() for values in rest.values()), most=8)
    return " with ".join(filter(None, [weights, others]))


def with_conditions(conditions: Sequence[Values | AtLeast]) -> str:
    if not conditions:
        return ""
    names_weights = any(values.axis in ("weights", BITS) for values in conditions)
    return f" {'on' if names_weights else 'with'} {conditions_text(conditions)}"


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
        """As in " on weights of 8 or 16 bits"."""
        if self.every:
            others = [axis_name(axis) for axis in self.every if not axis.startswith("weights")]
            parts = ["on all weights"] if len(others) < len(self.every) else []
            if others:
                parts.append(f"for every {listed(others)}")
            return f", {' and '.join(parts)}"
        share = "" if self.count == self.total else f" in {self.count:,} of {self.total:,} settings"
        return share + with_conditions(self.conditions)


def series_keys(runs: Runs, axis: str) -> list[str]:
    return [*(other for other in runs.axes if other != axis), "machine"]


def scope_of(runs: Runs, rows: pd.DataFrame, axis: str) -> Scope:
    """Which of the series along ``axis`` these standings are from."""
    among = runs.once(_all_series, rows["problem"].iloc[0], axis)
    if len(rows) >= len(among):
        varied = [key for key in series_keys(runs, axis) if len(distinct_texts(among[key])) > 1]
        return Scope(every=tuple(varied))
    return scope_among(runs, rows, among, [axis])


def scope_among(runs: Runs, rows: pd.DataFrame, among: pd.DataFrame, but: Sequence[str]) -> Scope:
    """What tells ``rows`` from the others ``among`` which they are, ``but`` for some axes."""
    conditions = values_apart(runs, rows, among, but)
    for values in conditions:
        among = among[among[values.axis].isin(rows[values.axis])]
    return Scope(conditions=conditions, count=len(rows), total=len(among))


def _all_series(runs: Runs, problem: str, axis: str) -> pd.DataFrame:
    """A row for each series of generated instances along ``axis``, whoever ran or solved it."""
    table = runs.standings
    rows = table[(table["problem"] == problem) & (table["file"] == "")].dropna(subset=axis)
    return rows.drop_duplicates(series_keys(runs, axis))
