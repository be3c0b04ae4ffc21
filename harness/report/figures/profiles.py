"""Curves that count solved instances: the cactus plot, and Dolan and Moré's profile."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harness.report.figures.canvas import Canvas, Drawing, log_ticks, set_ticks, solver_keys
from harness.report.figures.cost import cost_of
from harness.report.figures.layout import contests
from harness.report.figures.scale import Scale
from harness.report.runs import Runs, spread
from harness.report.stats import performance_ratios
from harness.report.style import Look, looks

_CACTUS = (
    "How many instances each solver can solve if it gets a given time for each. A curve that "
    "reaches further right solves more instances, and a lower curve solves them faster."
)
_PROFILE = (
    "The share of the instances on which a solver came within a factor τ of the best solver. "
    "Higher is better. At τ = 1, a curve shows how often the solver was the best, even by a hair. "
    "At the right edge, it shows how many instances the solver solved at all."
)
_GROUPS = " Each panel covers instances on which the same solvers ran."
_MOST_STEPS = 300
_MARKS = 6


def cactus(runs: Runs) -> Iterator[Drawing]:
    if groups := runs.once(contests):
        shown = runs.exact().latest()
        shown = shown.only(shown.frame["solved"], "without a time")
        caption = _CACTUS + (_GROUPS if len(groups) > 1 else "")
        yield Drawing("cactus", "Cactus plot", caption, partial(_cactus, runs, groups), shown)


def _cactus(runs: Runs, groups: list[tuple[str, pd.DataFrame]]) -> Figure:
    style, cost = looks(runs.frame), cost_of(runs.measure)
    solved = runs.frame[runs.frame["solved"]]
    scale = Scale(cost.axis, solved["measured"].to_numpy(), cost.limits(solved))
    canvas = Canvas([title for title, _ in groups], solver_keys(style, runs.labels) + scale.keys())
    for panel, (_, times) in zip(canvas.panels, groups, strict=True):
        for label in times.columns:
            seconds, ranks = _ranked(times[label].to_numpy())
            _step_line(panel, ranks, np.log10(seconds), style[label], "default")
        scale.apply(panel, cost.limits(solved[solved["instance"].isin(times.index)]))
        panel.set_xlim(0, len(times) * 1.04)
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        panel.set_xlabel("instances solved")
    return canvas.figure


def performance_profile(runs: Runs) -> Iterator[Drawing]:
    if groups := [(title, own) for title, own in runs.once(contests) if own.shape[1] > 1]:
        shown, instances = runs.exact().latest(), np.concatenate([own.index for _, own in groups])
        others = "on instances where only one solver ran, or where none succeeded"
        shown = shown.only(shown.frame["instance"].isin(instances), others)
        caption = _PROFILE + (_GROUPS if len(groups) > 1 else "")
        figure = partial(_profile, runs, groups)
        yield Drawing("performance-profile", "Performance profile", caption, figure, shown)


def _profile(runs: Runs, groups: list[tuple[str, pd.DataFrame]]) -> Figure:
    style = looks(runs.frame)
    canvas = Canvas([title for title, _ in groups], solver_keys(style, runs.labels))
    for panel, (_, times) in zip(canvas.panels, groups, strict=True):
        logs = np.log10(performance_ratios(times))
        edge = 1.08 * max(logs[np.isfinite(logs)].max(), 0.3)
        for label, column in zip(times.columns, logs.T, strict=True):
            wins = np.count_nonzero(column == 0)
            ratios, ranks = _ranked(column[column > 0])
            counts = wins + np.concatenate([[0], ranks, [ranks.max(initial=0)]])
            places = np.concatenate([[0], ratios, [edge]])
            _step_line(
                panel, places, 100 * counts / times[label].count(), style[label], "steps-post"
            )
        set_ticks(panel.xaxis, log_ticks(0, edge, most=5))
        panel.set(xlim=(-0.03 * edge, 1.03 * edge), ylim=(-4, 104))
        panel.set(xlabel="factor τ over the best solver", ylabel="instances within τ (%)")
    return canvas.figure


def _ranked(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The finite values ascending and their ranks from 1, thinned if there are many."""
    finite = np.sort(values[np.isfinite(values)])
    kept = np.array(spread(range(len(finite)), _MOST_STEPS), dtype=int)
    return finite[kept], kept + 1


def _step_line(panel: Axes, xs: np.ndarray, ys: np.ndarray, look: Look, style: str) -> None:
    marks = spread(range(len(xs)), _MARKS)
    panel.plot(
        xs,
        ys,
        color=look.colour,
        marker=look.marker,
        markevery=marks,
        markersize=4,
        drawstyle=style,
    )
