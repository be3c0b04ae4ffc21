"""The figure that shows what the answer says: the settings at which its solvers are compared."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from harness.report.figures import curves
from harness.report.figures.canvas import (
    LINE,
    Canvas,
    Drawing,
    lines_of,
    log_span,
    log_ticks,
    row_names,
    set_ticks,
    solver_keys,
)
from harness.report.figures.cost import cost_of
from harness.report.figures.scale import draw_band, lane_share
from harness.report.findings.largest import alike, finals
from harness.report.findings.single import FEWEST_VALUES, weight_series
from harness.report.normalising import group_numbers
from harness.report.runs import BITS, Runs
from harness.report.style import figure_width, looks
from harness.report.tables.table import Row

_MOST_PANELS = 9
_MOST_ROWS = 20
_TITLE = "The comparisons of the main findings"
_ELSEWHERE = "at other settings"


def draw(runs: Runs) -> Iterator[Drawing]:
    """Curves if a few hold it all, and else a row of points for each series."""
    ends = {name: rows for name in runs.of_problem if len(rows := runs.once(finals, name))}
    if not ends:
        return
    shown, cost = runs.exact().generated(), cost_of(runs.measure)
    found = [_curves(runs, problem, rows) for problem, rows in ends.items()]
    if all(found) and len(parts := [part for own in found for part in own]) <= _MOST_PANELS:
        yield curves.drawing(runs, cost, "answer", _TITLE, parts, shown, _ELSEWHERE)
        return
    caption = "The solvers at the largest sizes compared. Further left is better. A mark is the "
    caption += "median over the seeds, and its bar spans the solved runs."
    rows = pd.concat(ends.values())
    if len(rows) > _MOST_ROWS:
        groups = [group for own in ends.values() for group in alike(own)]
        rows = pd.concat(group.sort_values("lead")[:1] for group in groups)
        caption += " Where several settings have the same winner, its smallest lead is shown."
    shown = shown.only(shown.frame["setting"].isin(rows["setting"]), _ELSEWHERE)
    has_median = shown.frame["cell"].map(runs.cells[runs.measure.median]).notna()
    shown = shown.only(has_median | ~shown.frame["solved"], curves.NO_MEDIAN)
    if not shown.frame["solved"].all():
        caption += " A hollow mark in the grey band means that the solver left a run unsolved."
    if rows["trivial"].any():
        caption += " A † marks trivial instances, whose answer takes no search."
    yield Drawing("answer", _TITLE, caption, partial(_points, runs, rows, shown.frame), shown)


def _curves(runs: Runs, problem: str, ends: pd.DataFrame) -> list[tuple[str, str, pd.DataFrame]]:
    """The series in the weights' size if it has all the ``ends``, or else their series in size."""
    frame, cells = runs.of_problem[problem], weight_series(runs, problem)
    if ends["setting"].isin(cells["setting"]).all():
        title = runs.title(cells.iloc[0].to_dict(), [axis for axis in runs.axes if axis != BITS])
        return [(title, BITS, frame[frame["cell"].isin(cells.index)])]
    axis, parts = runs.swept_size(problem), []
    fixed = [other for other in runs.axes if other != axis]
    numbers = group_numbers(frame, fixed)
    for first in ends[: _MOST_PANELS + 1].drop_duplicates("setting").to_dict("records"):
        series = frame[numbers == numbers[frame["setting"] == first["setting"]].iloc[0]]
        parts.append((runs.title(first, fixed), axis, series))
    return parts if all(series[axis].nunique() >= FEWEST_VALUES for *_, series in parts) else []


def _points(runs: Runs, ends: pd.DataFrame, frame: pd.DataFrame) -> Figure:
    ends, cost, style = ends.drop_duplicates("setting"), cost_of(runs.measure), looks(runs.frame)
    points = curves.points(cost, "setting", frame)
    labels = runs.labels_in(frame)
    places = points["x"].map({setting: y for y, setting in enumerate(ends["setting"])})
    points["row"] = places + 0.5 * ((points["label"].map(labels.index) + 0.5) / len(labels) - 0.5)
    names, left = row_names(_name(runs, row) for row in ends.to_dict("records"))
    height = 0.1 + len(names) * (0.1 + LINE * lines_of(names))
    canvas = Canvas([""], solver_keys(style, labels, ""), size=(3.8, max(0.6, height)), left=left)
    (axes,) = canvas.panels
    low, high = log_span(frame["measured"].to_numpy())
    band = 0.22 * (high - low) if (points["status"] != "").any() else 0
    for label, own in points.groupby("label"):
        look, drawn = style[str(label)], own[own["y"].notna()]
        marks: dict[str, Any] = {
            "color": look.colour,
            "marker": look.marker,
            "linestyle": "",
            "markersize": 5,
        }
        axes.plot(np.log10(drawn["y"]), drawn["row"], **marks)
        axes.hlines(drawn["row"], np.log10(drawn["low"]), np.log10(drawn["high"]), look.colour)
        unsolved = own["row"][own["status"] != ""]
        lane = high + band * lane_share(labels, str(label))
        axes.plot([lane] * len(unsolved), unsolved.round(), fillstyle="none", **marks)
    axes.grid(False, axis="y")
    for y in range(1, len(names)):
        axes.axhline(y - 0.5, color="#d5d5d5", linewidth=0.5)
    narrow = (figure_width() or 9) < 5
    ticks = log_ticks(low, high - band / (1 if narrow else 4), most=3 if narrow else 6)
    if band:
        ticks |= draw_band(axes.axvspan, high, high + band)
    set_ticks(axes.xaxis, ticks)
    axes.set_yticks(range(len(names)), names)
    axes.set(xlim=(low, high + band), ylim=(len(names) - 0.5, -0.5), xlabel=cost.label)
    return canvas.figure


def _name(runs: Runs, row: Row) -> str:
    return runs.title_at_size(row, runs.axes) + ("†" if row["trivial"] else "")
