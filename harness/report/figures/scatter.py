"""Each solver against the best one, or against the baseline; a point for each run."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.report.coverage import Coverage
from harness.report.figures.canvas import (
    Canvas,
    Drawing,
    log_span,
    log_ticks,
    set_ticks,
    solver_keys,
)
from harness.report.figures.cost import cost_of
from harness.report.figures.panels import CROWDING, MOST_POINTS
from harness.report.figures.scale import BAND
from harness.report.runs import Runs
from harness.report.style import INK, Look, looks

_CAPTION = (
    "Each point sets one run against that of the rival in the title, on the same instance. Below "
    "the diagonal, the solver did better."
)
_UNSOLVED = " In the band at the top, the solver failed. In the band at the right, its rival did."


def draw(runs: Runs) -> Iterator[Drawing]:
    shown = runs.exact().latest()
    rivals = {problem: _rival(times, runs.baseline) for problem, times in runs.times.items()}
    is_rival = shown.frame["label"] == shown.frame["problem"].map(rivals)
    instances = shown.frame["instance"]
    is_paired = instances.isin(instances[is_rival]) & instances.isin(instances[~is_rival])
    shown = shown.only(is_paired, "without a run to be set against")
    shown = _thinned(shown)
    if not shown.frame["solved"].any():
        return
    caption = _CAPTION + ("" if shown.frame["solved"].all() else _UNSOLVED)
    figure = partial(_figure, runs, shown.frame, rivals)
    yield Drawing("scatter", "Solver against solver", caption, figure, shown)


def _rival(times: pd.DataFrame, baseline: str | None) -> str:
    """The baseline, or else the solver that solves the most, and then takes least."""
    if baseline in times:
        return str(baseline)
    logs = pd.DataFrame(np.log(times)).replace(np.inf, np.nan)
    return str(min(times, key=lambda label: (-logs[label].count(), logs[label].mean())))


def _thinned(runs: Coverage) -> Coverage:
    """Whole instances are left out, so that every run keeps its rival's."""
    instances = runs.frame.groupby("problem")["instance"]
    step = np.ceil(instances.transform("nunique") / MOST_POINTS)
    return runs.only((instances.rank(method="dense") - 1) % step == 0, CROWDING)


def _figure(runs: Runs, frame: pd.DataFrame, rivals: dict[str, str]) -> Figure:
    style, cost = looks(runs.frame), cost_of(runs.measure)
    others = frame[frame["label"] != frame["problem"].map(rivals)]
    keys = solver_keys(style, others["label"], "")
    keys += [cost.axis.limit_key] if cost.limits(frame) else []
    problems = {str(problem): rows for problem, rows in frame.groupby("problem")}
    titles = [f"{problem}: against {rivals[problem]}" for problem in problems]
    side = 3.2 if len(problems) == 1 else 2.4
    canvas = Canvas(titles, keys, size=(side, side))
    for panel, (problem, rows) in zip(canvas.panels, problems.items(), strict=True):
        times, rival = (
            rows.pivot(index="instance", columns="label", values="measured"),
            rivals[problem],
        )
        labels = [label for label in runs.labels_in(rows) if label != rival]
        own = {label: times[[rival, label]].dropna().to_numpy(float) for label in labels}
        _panel(panel, own, np.log10(cost.limits(rows)).tolist(), style)
        panel.set(xlabel=f"{cost.label} of the rival", ylabel=f"{cost.label} of the solver")
    return canvas.figure


def _panel(
    panel: Axes, own: dict[str, np.ndarray], cutoffs: list[float], style: dict[str, Look]
) -> None:
    low, high = log_span(np.append(np.concatenate([*own.values()]), np.power(10.0, cutoffs)))
    top = high + 0.1 * (high - low)
    lane = (high + top) / 2
    for label, points in own.items():
        x, y = np.minimum(np.log10(points), lane).T
        panel.scatter(x, y, 16, style[label].colour, marker=style[label].marker, linewidth=0)
    panel.plot([low, high], [low, high], color=INK, linewidth=0.6, zorder=0.95)
    for span, line in ((panel.axhspan, panel.axhline), (panel.axvspan, panel.axvline)):
        span(high, top, color=BAND, linewidth=0, zorder=0.9)
        for cutoff in cutoffs:
            line(cutoff, color=INK, linestyle="--", linewidth=0.8)
    ticks = log_ticks(low, high, most=5)
    set_ticks(panel.xaxis, ticks)
    set_ticks(panel.yaxis, ticks | {lane: "unsolved"})
    panel.set(xlim=(low, top), ylim=(low, top))
