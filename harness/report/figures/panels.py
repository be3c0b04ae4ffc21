"""The one way to draw a measure against an axis: as curves or as points, with unsolved runs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from harness.report.coverage import Coverage
from harness.report.figures.canvas import (
    Canvas,
    enclosing_ticks,
    power_of_ten,
    set_ticks,
    solver_keys,
    uncrowded,
)
from harness.report.figures.scale import Scale, Vertical, sign
from harness.report.style import INK, Look
from harness.report.text import exact_text, shortened

FAMILY_MARKERS = "os^DvP<X"
MOST_POINTS = 400
"""For each solver in a panel of points."""
CROWDING = "that would crowd a panel"

_REACH = 3
"""Unsolved runs more than this many decades beyond the last solved one are set aside."""


@dataclass(frozen=True)
class Panel:
    """The data of one panel of a figure.

    ``points`` has the columns ``label``, ``x``, ``y`` and ``status``. A row is either a value, with
    the status "", or an unsolved run, with no ``y``. Curves may have a spread from ``low`` to
    ``high``, and their ``x`` are swept values. For points that are not joined, ``x`` is a decimal
    logarithm, or NaN if it is unknown. If there are ``categories``, the ``x`` of a curve is a place
    in them, and no line is drawn. A column ``family`` gives points their markers, and ``lines``
    has further rows that are joined.
    """

    title: str
    points: pd.DataFrame
    x_label: str
    limits: Sequence[float] = ()
    categories: Sequence[str] = ()
    lines: pd.DataFrame | None = None

    @classmethod
    def of(
        cls,
        title: str,
        series: Mapping[str, "pd.Series[float]"],
        x_label: str,
        limits: Sequence[float] = (),
    ) -> "Panel":
        """From a series of y by x for each label; a y that is not finite is unsolved."""
        points = pd.concat(
            pd.DataFrame({"label": label, "x": ys.index.to_numpy(float), "y": ys.to_numpy(float)})
            for label, ys in series.items()
        ).reset_index(drop=True)
        solved = np.isfinite(points["y"])
        points = points.assign(y=points["y"].where(solved), status=np.where(solved, "", "unsolved"))
        return cls(title, points, x_label, limits)


def thinned(runs: Coverage, panels: Sequence["pd.Series[Any]"]) -> Coverage:
    """Evenly fewer runs, where a solver has too many in a panel. The unsolved count apart."""
    frame = runs.frame
    groups = frame.groupby(
        [*(key.reindex(frame.index) for key in panels), frame["label"], frame["solved"]]
    )
    step = np.ceil(groups["label"].transform("size") / MOST_POINTS)
    return runs.only(groups.cumcount() % step == 0, CROWDING)


def curves(
    panels: Sequence[Panel], looks: Mapping[str, Look], vertical: Vertical, note: str = ""
) -> Figure:
    """A line for each label, broken where a setting has no value. A ``note`` ends the legend."""
    canvas, scale = _canvas(panels, looks, vertical, note, joined=not panels[0].categories)
    for axes, panel in zip(canvas.panels, panels, strict=True):
        points = panel.points
        if panel.categories:
            points = points.assign(x=_category_ticks(axes, panel, list(looks)))
        else:
            points = points.assign(x=points["x"].map(_swept_ticks(axes, np.unique(points["x"]))))
        for label, own in _by_label(points, looks):
            _curve(axes, own, looks[label], scale, joined=not panel.categories)
            _mark_unsolved(axes, own, looks[label], scale)
    return canvas.figure


def clouds(
    panels: Sequence[Panel], looks: Mapping[str, Look], vertical: Vertical, note: str = ""
) -> Figure:
    """A point for each row."""
    canvas, scale = _canvas(panels, looks, vertical, note, joined=False)
    markers = _family_markers(panels)
    for axes, panel in zip(canvas.panels, panels, strict=True):
        points = panel.points.assign(x=_logarithmic_ticks(axes, panel.points))
        for label, own in _by_label(points, looks):
            if "family" in own:
                _by_family(axes, own, looks[label].colour, markers, scale)
            else:
                _scatter(axes, own, looks[label], vertical)
                _mark_unsolved(axes, own, looks[label], scale)
        for label, own in [] if panel.lines is None else _by_label(panel.lines, looks):
            axes.plot(own["x"], vertical.heights(own["y"]), color=looks[label].colour, linewidth=1)
    return canvas.figure


def _family_markers(panels: Sequence[Panel]) -> dict[str, str]:
    families = {name for panel in panels for name in panel.points.get("family", ())}
    in_order = sorted(families, key=lambda name: (name.partition(",")[0].lower(), len(name), name))
    return dict(zip(in_order, cycle(FAMILY_MARKERS)))


def _scatter(axes: Axes, points: pd.DataFrame, look: Look, vertical: Vertical) -> None:
    heights = vertical.heights(points["y"])
    axes.scatter(points["x"], heights, 18, look.colour, marker=look.marker, linewidth=0)


def _by_family(
    axes: Axes, points: pd.DataFrame, colour: str, markers: Mapping[str, str], scale: Scale
) -> None:
    for family, own in points.groupby("family"):
        look = Look(colour, markers[str(family)])
        _scatter(axes, own, look, scale.vertical)
        if len(unsolved := own[own["status"] != ""]):
            scale.mark(axes, own["label"].iloc[0], look, unsolved["x"])


def _canvas(
    panels: Sequence[Panel], looks: Mapping[str, Look], vertical: Vertical, note: str, joined: bool
) -> tuple[Canvas, Scale]:
    points, markers = pd.concat(panel.points for panel in panels), _family_markers(panels)
    unsolved = points[points["status"] != ""]
    scale = Scale(
        vertical,
        points.filter(["y", "low", "high"]).to_numpy(float).ravel(),
        [limit for panel in panels for limit in panel.limits],
        [label for label, _ in _by_label(unsolved, looks)],
        () if markers else unsolved["status"].unique(),
    )
    keys: list[tuple[str, Artist]] = solver_keys(looks, points["label"], "-" if joined else "")
    if markers:
        keys = [(label, Patch(color=looks[label].colour)) for label, _ in keys]
        for family, marker in markers.items():
            keys.append((family, Line2D([], [], color=INK, marker=marker, linestyle="")))
    keys += scale.keys()
    if note:
        keys.append((note, Patch(visible=False)))
    canvas = Canvas([panel.title for panel in panels], keys)
    for axes, panel in zip(canvas.panels, panels, strict=True):
        scale.apply(axes, panel.limits)
        axes.set_xlabel(panel.x_label)
    return canvas, scale


def _by_label(points: pd.DataFrame, looks: Mapping[str, Look]) -> list[tuple[str, pd.DataFrame]]:
    groups = dict(list(points.groupby("label")))
    return [(label, groups[label]) for label in looks if label in groups]


def _curve(axes: Axes, points: pd.DataFrame, look: Look, scale: Scale, joined: bool) -> None:
    values = points.groupby("x")["y"].max()
    xs, ys = values.index.to_numpy(), scale.vertical.heights(values)
    (line,) = axes.plot(xs, ys, color=look.colour, marker=look.marker)
    line.set(linestyle="-" if joined else "", markeredgecolor="white", markeredgewidth=0.4)
    if "low" in points:
        ends = points.groupby("x")[["low", "high"]].max().where(values.notna())
        low, high = (scale.vertical.heights(ends[end]) for end in ends)
        axes.vlines(xs, low, high, color=look.colour, linewidth=0.9)
        if joined:
            axes.fill_between(xs, low, high, color=look.colour, alpha=0.22, linewidth=0)
    exceeded = points["x"][points["status"].isin(scale.vertical.exceeded)]
    beyond = np.isnan(ys) & np.isin(xs, exceeded)
    for last in np.flatnonzero(~np.isnan(ys[:-1]) & beyond[1:] & joined):
        heights = [ys[last], scale.lane(points["label"].iloc[0])]
        axes.plot(xs[last : last + 2], heights, ":", color=look.colour, linewidth=1)


def _mark_unsolved(axes: Axes, points: pd.DataFrame, look: Look, scale: Scale) -> None:
    for status, rows in points[points["status"] != ""].groupby("status"):
        scale.mark(axes, rows["label"].iloc[0], Look(look.colour, sign(str(status))[1]), rows["x"])


def _category_ticks(axes: Axes, panel: Panel, labels: list[str]) -> "pd.Series[float]":
    """Name the categories, and set the labels side by side in each."""
    count = len(panel.categories)
    names = [shortened(name, max(8, 44 // count)) for name in panel.categories]
    set_ticks(axes.xaxis, uncrowded(dict(enumerate(names)), count * 0.7))
    axes.set_xlim(-0.5, count - 0.5)
    places = panel.points["label"].map(labels.index)
    return panel.points["x"] + 0.5 * ((places + 0.5) / len(labels) - 0.5)


def _swept_ticks(axes: Axes, values: np.ndarray) -> Mapping[float, float]:
    """Lay out the swept values, logarithmically if they span much, and label those that fit."""
    logarithmic = values[0] > 0 and values[-1] >= 8 * values[0]
    places = np.log2(values) if logarithmic else values
    span = places[-1] - places[0] or 1.0
    texts = [exact_text(v) if v.is_integer() else f"{v:.4g}" for v in values.astype(float).tolist()]
    ticks = dict(zip(places.tolist(), texts, strict=True))
    set_ticks(axes.xaxis, uncrowded(ticks, span))
    axes.set_xlim(places[0] - 0.05 * span, places[-1] + 0.05 * span)
    return dict(zip(values.tolist(), places.tolist(), strict=True))


def _logarithmic_ticks(axes: Axes, points: pd.DataFrame) -> "pd.Series[float]":
    """Set the horizontal axis and place each run on it. Those set aside stand above ≥ or ?."""
    xs = points["x"]
    far = xs > max(xs[points["status"] == ""].max() + _REACH, xs.min())
    ticks = enclosing_ticks(xs.min(), xs[~far].max()) if xs.count() else {0.0: ""}
    low, high = min(ticks), max(ticks)
    span = high - low or 1.0
    ticks = {low: ticks[low]} | uncrowded(ticks, span)
    aside = {f"≥{power_of_ten(math.floor(xs[far].min()))}": far} if far.any() else {}
    if xs.isna().any():
        aside["?"] = xs.isna()
    for tick, rows in aside.items():
        high += 0.22 * span
        xs, ticks[high] = xs.mask(rows, high), tick
    set_ticks(axes.xaxis, ticks)
    axes.set_xlim(low - 0.06 * span, high + 0.06 * span)
    return xs
