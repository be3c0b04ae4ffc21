"""How each solver's cost changes with the structure of the weights, and where it stops solving."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import pandas as pd

from doubling.wording import listed
from harness.model.measures import Measure
from harness.model.statuses import UNCOUNTED
from harness.report.findings.finding import (
    Extent,
    Finding,
    Scope,
    Values,
    conditions_text,
    extent,
    scope_among,
    shared_values,
    with_conditions,
)
from harness.report.findings.single import FEWEST_VALUES, FLAT, grows
from harness.report.findings.wording import at_size, bracketed, factors, within
from harness.report.normalising import group_numbers
from harness.report.runs import BITS, Runs
from harness.report.text import rounded

_VARIED = 1.5
"""A sweep varies the structure if the doubling constants of its settings differ by this factor."""
_STEADY = 2
"""Costs that differ by more than this factor are not said to stay the same."""


@dataclass(frozen=True)
class Change:
    """Over a ``span`` of doubling constants, some solvers' medians differ by a ``factor``.

    The ``direction`` is 1 if they rise, −1 if they fall, and 0 if they do neither clearly.
    """

    labels: tuple[str, ...]
    direction: int
    factor: float
    span: Extent

    @property
    def is_flat(self) -> bool:
        return not self.direction and self.factor <= _STEADY

    def text(self, whole: Extent, measure: Measure) -> str:
        if self.is_flat:
            text = f"{'stay' if len(self.labels) > 1 else 'stays'} {within(self.factor)}"
        elif self.direction:
            way = measure.more if self.direction > 0 else measure.less
            text = f"gets {factors([self.factor])} times {way}"
        else:
            text = f"varies by a factor of {factors([self.factor])} with no clear trend"
        if self.span != whole:
            first, last = (rounded(end, 2) for end in self.span)
            start = "" if self.span[0] == whole[0] else f" from the constant {first}"
            text += f"{start} up to the constant {last}"
        return f"{listed(self.labels, most=8)} {text}"


@dataclass(frozen=True)
class Stop:
    """The settings at which a solver has no median: all, or some ``places`` in each family."""

    places: tuple[Scope, ...]
    solves_some: bool

    def text(self, labels: tuple[str, ...]) -> str:
        verb = "fail" if len(labels) > 1 else "fails"
        often = " at least half of the time" if self.solves_some else ""
        places = ", and".join(place.text() for place in self.places) or " on all of these weights"
        return f"{listed(labels, most=8)} {verb}{often}{places}."


Stops: TypeAlias = tuple[tuple[Stop, tuple[str, ...]], ...]
"""Each with the labels of the solvers that share it."""


@dataclass(frozen=True)
class GrowthInDoubling(Finding):
    """At one size, the ``changes`` between the weights with the least and greatest ``doubling``.

    All of the weights meet the ``conditions``, and those at the two ``ends`` differ as stated.
    Solvers that fail on further weights at a ``larger`` size have ``later_stops``.
    """

    axis: str
    size: Extent
    conditions: tuple[Values, ...]
    doubling: Extent
    ends: tuple[tuple[Values, ...], ...]
    changes: tuple[Change, ...]
    stops: Stops
    larger: Extent
    later_stops: Stops

    def text(self, measure: Measure) -> str:
        least, greatest = (
            rounded(doubling, 2) + bracketed(conditions_text(end))
            for doubling, end in zip(self.doubling, self.ends, strict=True)
        )
        place = at_size(self.axis, self.size, with_conditions(self.conditions))
        *first, last = (change.text(self.doubling, measure) for change in self.changes)
        changes = f"{', '.join(first)}, and {last}" if first else last
        text = f"{place}, as the doubling constant grows from {least} to {greatest}, {changes}."
        later = [stop.text(labels) for stop, labels in self.later_stops]
        if later:
            later[0] = f"{at_size(self.axis, self.larger)}, {later[0]}"
        return " ".join([text, *(stop.text(labels) for stop, labels in self.stops), *later])


def structure_cells(runs: Runs, problem: str) -> pd.DataFrame:
    """The cells of one size at which the structure varies, in the order of their ``doubling``.

    The trend is over the cells that are ``compared``, which have one size of each kind of weights.
    The instances and then the weights are the largest at which the most solvers show a trend.
    """
    cells = runs.cells[(runs.cells["problem"] == problem) & (runs.cells["file"] == "")]
    doubling = runs.of_problem[problem].groupby("setting")["doubling"].median()
    cells = cells.assign(doubling=cells["setting"].map(doubling))
    cells = cells.sort_values("doubling", kind="stable")
    best, rank = cells[:0], (1, 0.0)
    for _, own in cells.groupby(runs.problem_axes, dropna=False):
        for kinds in _at_each_weight_size(runs, own.dropna(subset="doubling")):
            compared = _one_family(kinds)
            solved = compared.dropna(subset=runs.measure.median).groupby("label")["doubling"]
            merit = (int((solved.nunique() > 1).sum()), own[runs.swept_size(problem)].iloc[0])
            if _varies(compared) and merit >= rank:
                best, rank = own.assign(compared=own.index.isin(compared.index)), merit
    return best


def _at_each_weight_size(runs: Runs, cells: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """From the smallest on, with each kind of weights at its nearest size."""
    if BITS not in cells or cells[BITS].dtype != float or cells[BITS].isna().all():
        yield cells
        return
    kinds = group_numbers(cells, [axis for axis in runs.axes if axis != BITS])
    for bits in sorted(cells[BITS].dropna().unique()):
        distance = (cells[BITS] - bits - 0.25).abs()  # Of two as near, the larger counts.
        yield cells[~(distance > distance.groupby(kinds).transform("min"))]


def _varies(cells: pd.DataFrame) -> bool:
    return bool(cells["doubling"].max() >= _VARIED * cells["doubling"].min())


def _one_family(cells: pd.DataFrame) -> pd.DataFrame:
    """A family that varies the structure by itself is the better experiment, if there is one."""
    families = [
        own
        for _, own in cells.groupby("weights")
        if own["setting"].nunique() >= FEWEST_VALUES and _varies(own)
    ]
    return max(families, key=len, default=cells)


def in_the_structure(runs: Runs, problem: str) -> Iterator[Finding]:
    cells, axis = runs.once(structure_cells, problem), runs.swept_size(problem)
    if cells.empty:
        return
    compared = cells[cells["compared"]]
    conditions = shared_values(runs, compared, [axis])
    told = [axis, "weights.constant", *(values.axis for values in conditions)]
    ends = (compared[compared["doubling"] == end] for end in extent(compared["doubling"]))
    yield GrowthInDoubling(
        problem,
        axis,
        extent(cells[axis]),
        conditions,
        extent(compared["doubling"]),
        tuple(shared_values(runs, end, told) for end in ends),
        _changes(runs, compared),
        _stops(runs, cells),
        *_later_stops(runs, cells, axis),
    )


def _changes(runs: Runs, cells: pd.DataFrame) -> tuple[Change, ...]:
    """The rises come first. Those that stay the same come last, and together."""
    solved = cells.dropna(subset=runs.measure.median)
    series = [solved[solved["label"] == label] for label in runs.labels_in(solved)]
    found = [_change(runs, own) for own in series if own["doubling"].nunique() > 1]
    changes = [change for change in found if not change.is_flat]
    changes.sort(key=lambda change: (1, -1, 0).index(change.direction))
    for span in dict.fromkeys(change.span for change in found if change.is_flat):
        flat = [change for change in found if change.is_flat and change.span == span]
        labels = tuple(change.labels[0] for change in flat)
        changes.append(Change(labels, 0, max(change.factor for change in flat), span))
    return tuple(changes)


def _change(runs: Runs, cells: pd.DataFrame) -> Change:
    """A rise or a fall must be clear, and the two ends must show most of it on a log scale."""
    costs, labels = cells[runs.measure.median], (cells["label"].iloc[0],)
    spread, span = costs.max() / costs.min(), extent(cells["doubling"])
    first, last = costs.index[[0, -1]]
    for direction, low, high in ((1, first, last), (-1, last, first)):
        factor = costs[high] / costs[low]
        if factor > max(FLAT, spread**0.5):
            cheap, costly = (runs.frame[runs.frame["cell"] == cell] for cell in (low, high))
            if grows(runs, cheap, costly, "label").any():
                return Change(labels, direction, factor, span)
    return Change(labels, 0, spread, span)


def _stops(runs: Runs, cells: pd.DataFrame) -> Stops:
    """A run whose instructions could not be counted was solved all the same."""
    failed = cells[cells[runs.measure.median].isna() & (cells[UNCOUNTED] == 0)]
    stops: dict[Stop, tuple[str, ...]] = {}
    for label in runs.labels_in(failed):
        own = failed[failed["label"] == label]
        places = () if len(own) == cells["setting"].nunique() else _places(runs, own, cells)
        stop = Stop(tuple(places), any(own["solved"]))
        stops[stop] = (*stops.get(stop, ()), label)
    return tuple(stops.items())


def _places(runs: Runs, failed: pd.DataFrame, cells: pd.DataFrame) -> Iterator[Scope]:
    """One for each family, or for each size of its weights if no conditions describe them all."""
    settings = cells.drop_duplicates("setting")
    others = [axis for axis in runs.axes if axis not in ("weights", BITS)]
    for family, own in failed.groupby("weights", sort=False):
        among = settings[settings["weights"] == family]
        scope, parts = scope_among(runs, own, among, []), [own]
        if scope.count < scope.total and BITS in own:
            parts = [part for _, part in own.groupby(BITS, dropna=False)]
        for part in parts:
            scope = scope_among(runs, part, among, [])
            yield replace(scope, conditions=(*shared_values(runs, part, others), *scope.conditions))


def _later_stops(runs: Runs, cells: pd.DataFrame, axis: str) -> tuple[Extent, Stops]:
    """At the next size where some solvers fail on more of the weights than in these cells."""

    def failures(own: pd.DataFrame) -> "pd.Series[int]":
        return own[runs.measure.median].isna().astype(int).groupby(own["label"]).sum()

    shapes = group_numbers(runs.cells, ["file", *(a for a in runs.problem_axes if a != axis)])
    alike = runs.cells[shapes == shapes[cells.index[0]]]
    for _, own in alike[alike[axis] > cells[axis].max()].groupby(axis):
        more = failures(own).sub(failures(cells), fill_value=0) > 0
        stops = [(stop, tuple(filter(more.get, labels))) for stop, labels in _stops(runs, own)]
        if later := tuple((stop, labels) for stop, labels in stops if labels):
            return extent(own[axis]), later
    return (), ()
