"""Dolan and Moré's performance profile."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from harness.report.figures.canvas import Canvas, Drawing, log_ticks, set_ticks, solver_keys
from harness.report.figures.layout import contests
from harness.report.figures.steps import ranked, step_line
from harness.report.runs import Runs
from harness.report.stats import performance_ratios
from harness.report.style import looks

_CAPTION = (
    "The share of the instances on which a solver came within a factor τ of the best solver. "
    "Higher is better. At τ = 1, a curve shows how often the solver was the best, even by a hair. "
    "At the right edge, it shows how many instances the solver solved at all. Each panel covers "
    "instances on which the same solvers ran."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    if groups := [(title, own) for title, own in runs.once(contests) if own.shape[1] > 1]:
        figure = partial(_figure, runs, groups)
        yield Drawing("performance-profile", "Performance profile", _CAPTION, figure)


def _figure(runs: Runs, groups: list[tuple[str, pd.DataFrame]]) -> Figure:
    style = looks(runs.frame)
    canvas = Canvas([title for title, _ in groups], solver_keys(style, runs.labels))
    for panel, (_, times) in zip(canvas.panels, groups, strict=True):
        logs = np.log10(performance_ratios(times))
        edge = 1.08 * max(logs[np.isfinite(logs)].max(), 0.3)
        for label, column in zip(times.columns, logs.T, strict=True):
            wins = np.count_nonzero(column == 0)
            ratios, ranks = ranked(column[column > 0])
            counts = wins + np.concatenate([[0], ranks, [ranks.max(initial=0)]])
            places = np.concatenate([[0], ratios, [edge]])
            step_line(
                panel, places, 100 * counts / times[label].count(), style[label], "steps-post"
            )
        set_ticks(panel.xaxis, log_ticks(0, edge, most=5))
        panel.set(xlim=(-0.03 * edge, 1.03 * edge), ylim=(-4, 104))
        panel.set(xlabel="factor τ over the best solver", ylabel="instances within τ (%)")
    return canvas.figure
