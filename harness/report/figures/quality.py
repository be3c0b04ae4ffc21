"""The quality of answers against their time, for the problems that have a heuristic."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from harness.report.figures import layout
from harness.report.figures.canvas import Drawing
from harness.report.figures.panels import MOST_POINTS, Panel, clouds
from harness.report.figures.scale import Vertical
from harness.report.runs import Runs
from harness.report.style import looks

_CAPTION = (
    "Lower and further left is better. An answer's excess is its relative distance from the best "
    "value known for the instance, so exact solvers are at 0. Each point is one answer, and at "
    f"most {MOST_POINTS} are drawn for a solver."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    frame = runs.whole[runs.whole["solved"]]
    points = frame[["problem", "label", "heuristic"]].assign(
        x=np.log10(frame["measured"]),
        y=100 * frame["excess"].where(frame["heuristic"], 0),
        status="",
    )
    points = points[np.isfinite(points["y"])]
    for problem, rows in points.groupby("problem"):
        if rows["heuristic"].any():
            panel = Panel(str(problem), rows, runs.measure.label)
            figure = partial(
                clouds, [panel], looks(runs.whole), Vertical("excess (%)", logarithmic=False)
            )
            title = f"Quality against {runs.measure.title}"
            yield layout.of_problem(runs, str(problem), "quality", title, _CAPTION, figure)
