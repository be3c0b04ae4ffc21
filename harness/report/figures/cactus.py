"""The cactus plot: how many instances each solver solves within a given time."""

from collections.abc import Iterator

import numpy as np
from matplotlib.ticker import MaxNLocator

from harness.report.figures.canvas import Canvas, Drawing, solver_keys
from harness.report.figures.cost import cost_of
from harness.report.figures.scale import Scale
from harness.report.figures.steps import contests, ranked, step_line
from harness.report.runs import Runs
from harness.report.style import looks
from harness.report.text import counted

_CAPTION = (
    "A point (k, t) says that k instances were each solved within t; further right and "
    "lower is better. Only instances that every solver has run are counted."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    problems = contests(runs, 1)
    if not problems:
        return
    style = looks(runs.frame)
    solved = runs.frame[runs.frame["solved"]]
    cost = cost_of(runs.measure)
    scale = Scale(cost.axis, solved["time"].to_numpy(), cost.limits(solved))
    canvas = Canvas(
        [f"{problem}: {counted(len(times), 'instance')}" for problem, times in problems.items()],
        solver_keys(style, runs.labels) + scale.keys(),
    )
    for panel, (problem, times) in zip(canvas.panels, problems.items(), strict=True):
        for label in times.columns:
            seconds, ranks = ranked(times[label].to_numpy())
            step_line(panel, ranks, np.log10(seconds), style[label], "default")
        scale.apply(panel, cost.limits(solved[solved["problem"] == problem]))
        panel.set_xlim(0, len(times) * 1.04)
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        panel.set_xlabel("instances solved")
    yield Drawing("cactus", "Cactus plot", _CAPTION, canvas.figure)
