"""Median time and memory along each numeric axis of the sweep, all other axes held fixed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from harness.report.coverage import Coverage
from harness.report.figures import layout
from harness.report.figures.canvas import Drawing
from harness.report.figures.cost import MEMORY, Cost, cost_of, memory_varies
from harness.report.figures.panels import Panel, curves
from harness.report.runs import BITS, Runs, axis_name, medians
from harness.report.style import looks
from harness.report.text import capitalised, slug

# Axis: its name in file names, in titles, and on the figure.
_NAMES = {
    BITS: ("weight-size", "the size of the weights", "weight size (bits)"),
    "n": ("n", "the instance size", "instance size n"),
    "weights.constant": (
        "target-doubling",
        "the doubling constant asked for",
        "target doubling constant",
    ),
    "weights.size": ("distinct-weights", "the size of the weight set", "size of the weight set"),
}
NO_MEDIAN = "solved at settings with too many unsolved runs for a median"


def time_curves(runs: Runs) -> Iterator[Drawing]:
    return _curves(runs, cost_of(runs.measure))


def memory_curves(runs: Runs) -> Iterator[Drawing]:
    if runs.measure.is_time:
        yield from _curves(runs, MEMORY)


def _curves(runs: Runs, cost: Cost) -> Iterator[Drawing]:
    for problem, frame in runs.of_problem.items():
        size = runs.swept_size(problem)
        axes = [size, BITS] if cost is MEMORY else [size, BITS, *runs.axes]
        for axis in dict.fromkeys(axes):
            if axis not in runs.varied[problem] or frame[axis].dtype != float:
                continue
            shown, name = cost.known(runs.exact(problem).generated()), axis_name(axis)
            shown = shown.only(shown.frame[axis].notna(), f"without the parameter “{name}”")
            fixed = [other for other in runs.axes if other != axis]
            parts = layout.panels(runs, shown.frame, fixed, [axis], cost is not MEMORY)
            if any(cost is not MEMORY or memory_varies(part.frame) for part in parts):
                stem, words, _ = _names(axis)
                title = f"{capitalised(cost.name)} against {words}"
                panels = [(part.title, axis, part.frame) for part in parts]
                few = f"in series with fewer than three values of “{name}”"
                drawn = drawing(runs, cost, f"{cost.stem}-vs-{stem}", title, panels, shown, few)
                drawn = replace(drawn, caption=drawn.caption + layout.pooling(parts))
                yield layout.of_problem(runs, problem, drawn)


def drawing(
    runs: Runs,
    cost: Cost,
    name: str,
    title: str,
    parts: Sequence[tuple[str, str, pd.DataFrame]],
    about: Coverage,
    others: str,
) -> Drawing:
    """A panel for each title, axis and runs. Any ``others`` that it is ``about`` are left out."""
    shown = about.among((frame for *_, frame in parts), others)
    panels, kept = [], []
    for heading, axis, frame in parts:
        own = points(cost, axis, frame)
        panels.append(Panel(heading, own, _names(axis)[2], cost.limits(frame)))
        kept.append(behind(own, frame, axis))
    shown = shown.among(kept, NO_MEDIAN)
    figure = partial(curves, panels, looks(runs.frame), cost.axis)
    return Drawing(name, title, caption(pd.concat(p.points for p in panels)), figure, shown)


def behind(points: pd.DataFrame, frame: pd.DataFrame, axis: str) -> pd.DataFrame:
    """The runs that their `median_points` show: those in a median, and the unsolved."""
    drawn = pd.MultiIndex.from_frame(points.dropna(subset="y")[["label", "x"]])
    has_median = pd.MultiIndex.from_frame(frame[["label", axis]]).isin(drawn)
    return frame[has_median | ~frame["solved"]]


def caption(points: pd.DataFrame) -> str:
    """For the `median_points`, of whose marks it explains those that are there."""
    text = "Lower is better. Each point is the median over the seeds."
    if (points["high"] > points["low"]).any():
        text += " The shading spans the solved runs, or the timings of a single run."
    if (points["status"] != "").any():
        text += " A mark in the grey band means that the solver left a run unsolved there."
    return text


def _names(axis: str) -> tuple[str, str, str]:
    return _NAMES.get(axis, (slug(axis), axis_name(axis), axis_name(axis)))


def points(cost: Cost, axis: str, frame: pd.DataFrame) -> pd.DataFrame:
    """The `median_points` of a cost, in the unit of its axis."""
    rows = median_points(frame, axis, cost.column)
    return rows.assign(**{name: cost.shown(rows[name]) for name in ("y", "low", "high")})


def median_points(frame: pd.DataFrame, axis: str, column: str) -> pd.DataFrame:
    """A row for each label and value, and one for each way in which some runs went unsolved."""
    keys, solved = ["label", axis], frame[frame["solved"]]
    ends = solved.groupby(keys)[column].agg(low="min", high="max")
    if column == "measured":
        lone = solved.drop_duplicates(keys, keep=False).set_index(keys)["samples"]
        ends.update(
            lone.map(lambda samples: max(samples, default=math.nan)).astype(float).rename("high")
        )
    values = medians(frame, keys, column).rename("y").to_frame().join(ends)
    unsolved = frame.loc[~frame["solved"], [*keys, "status"]].drop_duplicates()
    rows = pd.concat([values.reset_index().assign(status=""), unsolved], ignore_index=True)
    return rows.rename(columns={axis: "x"})
