"""What is found of each solver alone: its growth, and the quality of its answers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from doubling.wording import listed
from harness.model.measures import Measure
from harness.report.findings.finding import (
    Extent,
    Finding,
    Values,
    extent,
    shared_values,
    with_conditions,
)
from harness.report.findings.wording import at_size, factors, number, sizes, some_of, within
from harness.report.normalising import group_numbers
from harness.report.runs import BITS, Runs
from harness.report.tables.growth import SizeFit, estimate_text, size_fits
from harness.report.tables.summaries import rated_heuristics
from harness.report.text import rounded

FEWEST_VALUES = 3
"""Fewer show no trend, in a sentence or in a panel."""
FLAT = 1.5


def grows(runs: Runs, small: pd.DataFrame, large: pd.DataFrame, by: str) -> "pd.Series[bool]":
    """A cost grows if the runs on small instances beat those on large ones, seed by seed."""
    return runs.win_test.verdicts(small, large, by, paired_on="seed") > 0


@dataclass(frozen=True)
class Stretch:
    """Between two sizes of the weights, the medians differ by a ``factor``."""

    factor: float
    first: float
    last: float

    def text(self) -> str:
        return f"from {number(self.first)} to {number(self.last)} bits"


@dataclass(frozen=True)
class Trend:
    """As the weights grow, a solver's cost may ``rise``, then stay ``flat``, and then be unknown.

    It has no median from ``fails_from`` bits on, although it may still solve some instances.
    """

    label: str
    rise: Stretch | None
    flat: Stretch | None
    fails_from: float | None
    solves_some: bool

    def text(self, measure: Measure) -> str:
        parts = []
        if self.rise:
            factor = factors([self.rise.factor])
            parts.append(f"gets {factor} times {measure.more} {self.rise.text()}")
        if self.flat:
            parts.append(f"stays {within(self.flat.factor)} {self.flat.text()}")
        if self.fails_from is not None:
            share = "at most half of the instances" if self.solves_some else "nothing"
            parts.append(f"solves {share} from {number(self.fails_from)} bits on")
        return f"{self.label} {', and '.join(parts)}."


@dataclass(frozen=True)
class GrowthInWeight(Finding):
    """The trends in the one series that has this size and meets the ``conditions``."""

    axis: str
    size: Extent
    conditions: tuple[Values, ...]
    trends: tuple[Trend, ...]

    def text(self, measure: Measure) -> str:
        place = at_size(self.axis, self.size, with_conditions(self.conditions))
        trends = " ".join(trend.text(measure) for trend in self.trends)
        return f"{place}, as the weights grow, {trends}"


def weight_series(runs: Runs, problem: str) -> pd.DataFrame:
    """The cells of one series in the weights' size: the largest that the most solvers solve in."""
    cells = runs.cells[(runs.cells["problem"] == problem) & (runs.cells["file"] == "")]
    if BITS not in runs.varied[problem] or cells[BITS].dtype != float:
        return cells[:0]
    series = group_numbers(cells, [axis for axis in runs.axes if axis != BITS])
    solved = cells[cells[runs.measure.median].notna()].groupby(series)
    facts = solved.agg(solvers=("label", "nunique"), size=(runs.swept_size(problem), "first"))
    facts = facts[solved[BITS].nunique() >= FEWEST_VALUES].sort_values(
        ["solvers", "size"], kind="stable"
    )
    return cells[series.isin(facts.index[-1:])]


def in_the_weights(runs: Runs, problem: str) -> Iterator[Finding]:
    cells, axis = weight_series(runs, problem), runs.swept_size(problem)
    found = [_trend(runs, cells[cells["label"] == label]) for label in runs.labels_in(cells)]
    if trends := tuple(filter(None, found)):
        conditions = shared_values(runs, cells, [axis, BITS])
        yield GrowthInWeight(problem, axis, extent(cells[axis]), conditions, trends)


def _trend(runs: Runs, cells: pd.DataFrame) -> Trend | None:
    cells = cells.reset_index().set_index(BITS).sort_index()
    times = cells[runs.measure.median].dropna()
    if times.empty:
        return None
    rise = flat = None
    backwards = times[::-1]
    tail = backwards[backwards.cummax() <= FLAT * backwards.cummin()][::-1]
    rising = times
    if len(tail) >= FEWEST_VALUES:
        flat = Stretch(tail.max() / tail.min(), tail.index[0], tail.index[-1])
        rising = times.loc[: flat.first]
    first, last = rising.index[[0, -1]]
    small, large = (runs.frame[runs.frame["cell"] == cells["cell"][bits]] for bits in (first, last))
    factor = rising[last] / rising[first]
    if factor > runs.win_test.tie and grows(runs, small, large, "label").any():
        rise = Stretch(factor, first, last)
    beyond = cells[cells.index > times.index[-1]]
    if not (rise or flat or len(beyond)):
        return None
    fails_from = beyond.index[0] if len(beyond) else None
    return Trend(cells["label"].iloc[0], rise, flat, fails_from, any(beyond["solved"]))


@dataclass(frozen=True)
class Law:
    """A solver's fitted degrees or bases. The fit of a single series has an ``interval``."""

    label: str
    axis: str
    sizes: Extent
    is_polynomial: bool
    estimates: Extent
    interval: tuple[float, float] | None
    theories: tuple[float, ...]

    def text(self, measure: Measure) -> str:
        law = "a polynomial of degree" if self.is_polynomial else "an exponential of base"
        if self.interval:
            fit = {"estimate": self.estimates[0], "low": self.interval[0], "high": self.interval[1]}
            value = estimate_text(fit, "{} (95% interval {} to {})")
        else:
            value = " to ".join(dict.fromkeys(f"{end:z.2f}" for end in self.estimates))
        if theory := listed((rounded(each, 4) for each in self.theories), "or"):
            value += f", where the theory has {theory}"
        span = sizes(self.axis, self.sizes)
        return f"From {span}, the {measure.name} of {self.label} fits {law} {value}."


@dataclass(frozen=True)
class GrowthInSize(Finding):
    laws: tuple[Law, ...]

    def text(self, measure: Measure) -> str:
        return " ".join(law.text(measure) for law in self.laws)


def in_the_size(runs: Runs, problem: str) -> Iterator[Finding]:
    """The solvers whose fits have no caveat, and whose cost grows in each fitted series."""
    by_label: dict[str, list[SizeFit]] = {}
    for fit in runs.once(size_fits)[0]:
        if fit.row["problem"] == problem and not np.isnan(fit.row["estimate"]):
            by_label.setdefault(fit.row["label"], []).append(fit)
    sound = [fits for fits in by_label.values() if not any(fit.row["caveat"] for fit in fits)]
    if laws := tuple(_law(fits) for fits in sound if _all_grow(runs, problem, fits)):
        yield GrowthInSize(problem, laws)


def _all_grow(runs: Runs, problem: str, fits: list[SizeFit]) -> bool:
    axis = runs.size_axes[problem]

    def runs_at(end: str) -> pd.DataFrame:
        ends: list[pd.DataFrame] = [fit.frame[fit.frame[axis] == fit.row[end]] for fit in fits]
        return pd.concat(ends, keys=range(len(fits)), names=["series"]).reset_index("series")

    return int(grows(runs, runs_at("first"), runs_at("last"), "series").sum()) == len(fits)


def _law(fits: list[SizeFit]) -> Law:
    rows = [fit.row for fit in fits]
    return Law(
        rows[0]["label"],
        rows[0]["axis"],
        sizes=extent(row[end] for row in rows for end in ("first", "last")),
        is_polynomial=fits[0].is_polynomial,
        estimates=extent(row["estimate"] for row in rows),
        interval=(rows[0]["low"], rows[0]["high"]) if len(rows) == 1 else None,
        theories=tuple(row["theory"] for row in rows if row["theory"] > 0),
    )


@dataclass(frozen=True)
class Rating:
    """A heuristic reached the ``best`` value in some of its ``runs``, and missed it in others.

    The ``worst_excess`` is None if it missed none. It ``is_checked`` if another value rates it.
    """

    label: str
    runs: int
    best: int
    worst_excess: float | None
    knows_optimum: bool
    is_checked: bool

    def text(self) -> str:
        if not self.is_checked:
            return f"There is no other value to rate the heuristic {self.label} by."
        value = "the optimum" if self.knows_optimum else "the best value known"
        text = f"The heuristic {self.label} found {value} in {some_of(self.best, self.runs, 'run')}"
        if self.worst_excess is None:
            return f"{text}."
        return f"{text}, and its worst answer was {rounded(100 * self.worst_excess)}% off."


@dataclass(frozen=True)
class Heuristics(Finding):
    ratings: tuple[Rating, ...]

    def text(self, measure: Measure) -> str:
        return " ".join(rating.text() for rating in self.ratings)


def heuristics(runs: Runs, problem: str) -> Iterator[Finding]:
    ratings = tuple(
        Rating(
            row["label"],
            row["runs"],
            row["best"],
            worst_excess=row["greatest_excess"] if row["best"] < row["solved"] else None,
            knows_optimum=row["optimum_known"] == row["solved"],
            is_checked=row["unchecked"] < row["solved"],
        )
        for row in runs.once(rated_heuristics).to_dict("records")
        if row["problem"] == problem and row["solved"]
    )
    if ratings:
        yield Heuristics(problem, ratings)
