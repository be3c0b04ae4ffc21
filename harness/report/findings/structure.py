"""How each solver's cost changes with the structure of the weights, and where it stops solving."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from doubling.wording import listed
from harness.model.measures import Measure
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
            text += f" (from {' to '.join(rounded(end, 2) for end in self.span)})"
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


@dataclass(frozen=True)
class GrowthInDoubling(Finding):
    """At one size, the ``changes`` between the weights with the least and greatest ``doubling``.

    All of the weights meet the ``conditions``, and those at the two ``ends`` differ as stated.
    """

    axis: str
    size: Extent
    conditions: tuple[Values, ...]
    doubling: Extent
    ends: tuple[tuple[Values, ...], ...]
    changes: tuple[Change, ...]
    stops: tuple[tuple[Stop, tuple[str, ...]], ...]

    def text(self, measure: Measure) -> str:
        least, greatest = (
            rounded(doubling, 2) + bracketed(conditions_text(end))
            for doubling, end in zip(self.doubling, self.ends, strict=True)
        )
        place = at_size(self.axis, self.size) + with_conditions(self.conditions)
        *first, last = (change.text(self.doubling, measure) for change in self.changes)
        changes = f"{', '.join(first)}, and {last}" if first else last
        text = f"{place}, as the doubling constant grows from {least} to {greatest}, {changes}."
        return " ".join([text, *(stop.text(labels) for stop, labels in self.stops)])


def structure_cells(runs: Runs, problem: str) -> pd.DataFrame:
    """The cells of one size at which the structure varies, in the order of their ``doubling``.

    It is the largest size at which the most solvers show a trend. That trend is over the cells
    that are ``compared``. Weights that come in several sizes count at their largest, since small
    numbers are easy whatever their doubling.
    """
    cells = runs.cells[(runs.cells["problem"] == problem) & (runs.cells["file"] == "")]
    doubling = runs.of_problem[problem].groupby("setting")["doubling"].median()
    cells = cells.assign(doubling=cells["setting"].map(doubling), compared=True)
    cells = cells.dropna(subset="doubling").sort_values("doubling", kind="stable")
    if BITS in cells and cells[BITS].dtype == float:
        kinds = group_numbers(cells, [axis for axis in runs.axes if axis != BITS])
        cells["compared"] = ~(cells[BITS] < cells[BITS].groupby(kinds).transform("max"))
    best, rank = cells[:0], (1, 0.0)
    for _, own in cells.groupby(runs.problem_axes, dropna=False):
        compared = _one_family(own[own["compared"]])
        solved = compared.dropna(subset=runs.measure.median).groupby("label")["doubling"].nunique()
        merit = (int((solved > 1).sum()), own[runs.swept_size(problem)].iloc[0])
        if _varies(compared) and merit >= rank:
            best, rank = own.assign(compared=own.index.isin(compared.index)), merit
    return best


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
    stops: dict[Stop, tuple[str, ...]] = {}
    for label in runs.labels_in(cells):
        if stop := _stop(runs, cells[cells["label"] == label]):
            stops[stop] = (*stops.get(stop, ()), label)
    yield GrowthInDoubling(
        problem,
        axis,
        extent(cells[axis]),
        conditions,
        extent(compared["doubling"]),
        tuple(shared_values(runs, end, told) for end in (compared[:1], compared[-1:])),
        _changes(runs, compared),
        tuple(stops.items()),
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
    """A rise or a fall must be clear, and the two ends must show most of it."""
    costs, labels = cells[runs.measure.median], (cells["label"].iloc[0],)
    spread, span = costs.max() / costs.min(), extent(cells["doubling"])
    first, last = costs.index[[0, -1]]
    for direction, low, high in ((1, first, last), (-1, last, first)):
        factor = costs[high] / costs[low]
        if factor > max(FLAT, spread / _STEADY):
            cheap, costly = (runs.frame[runs.frame["cell"] == cell] for cell in (low, high))
            if grows(runs, cheap, costly, "label").any():
                return Change(labels, direction, factor, span)
    return Change(labels, 0, spread, span)


def _stop(runs: Runs, cells: pd.DataFrame) -> Stop | None:
    failed = cells[cells[runs.measure.median].isna()]
    if failed.empty:
        return None
    if len(failed) == len(cells):
        return Stop((), any(failed["solved"]))
    places = []
    for family, own in failed.groupby("weights", sort=False):
        scope = scope_among(runs, own, cells[cells["weights"] == family], [])
        named = shared_values(runs, own, [a for a in runs.axes if a not in ("weights", BITS)])
        places.append(replace(scope, conditions=(*named, *scope.conditions)))
    return Stop(tuple(places), any(failed["solved"]))
