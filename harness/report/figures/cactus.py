"""The cactus plot: how many instances each solver solves within a given time."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harness.report.figures.canvas import Canvas, Drawing, solver_keys
from harness.report.figures.cost import cost_of
from harness.report.figures.layout import contests
from harness.report.figures.scale import Scale
from harness.report.figures.steps import ranked, step_line
from harness.report.runs import Runs
from harness.report.style import looks

_CAPTION = (
    "How many instances each solver can solve if it gets a given time for each. A curve that "
    "reaches further right solves more instances, and a lower curve solves them faster. Each panel "
    "covers instances on which the same solvers ran."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    if groups := runs.once(contests):
        yield Drawing("cactus", "Cactus plot", _CAPTION, partial(_figure, runs, groups))


def _figure(runs: Runs, groups: list[tuple[str, pd.DataFrame]]) -> Figure:
    style, cost = looks(runs.frame), cost_of(runs.measure)
    solved = runs.frame[runs.frame["solved"]]
    scale = Scale(cost.axis, solved["measured"].to_numpy(), cost.limits(solved))
    canvas = Canvas([title for title, _ in groups], solver_keys(style, runs.labels) + scale.keys())
    for panel, (_, times) in zip(canvas.panels, groups, strict=True):
        for label in times.columns:
            seconds, ranks = ranked(times[label].to_numpy())
            step_line(panel, ranks, np.log10(seconds), style[label], "default")
        scale.apply(panel, cost.limits(solved[solved["instance"].isin(times.index)]))
        panel.set_xlim(0, len(times) * 1.04)
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        panel.set_xlabel("instances solved")
    return canvas.figure
