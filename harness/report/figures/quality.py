"""The quality of answers against their time, for the problems that have a heuristic."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from harness.report.coverage import Coverage
from harness.report.figures import layout
from harness.report.figures.canvas import Drawing
from harness.report.figures.panels import Panel, clouds, thinned
from harness.report.figures.scale import Vertical
from harness.report.runs import Runs
from harness.report.style import looks

_CAPTION = (
    "Lower and further left is better. An answer's excess is its relative distance from the best "
    "value known for the instance, so exact solvers are at 0. Each point is one answer."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    for problem, frame in runs.whole.groupby("problem"):
        shown = Coverage(frame).only(frame["solved"], "without an answer")
        is_rated = np.isfinite(shown.frame["excess"]) | ~shown.frame["heuristic"]
        shown = thinned(shown.only(is_rated, "without a finite excess"), [])
        rows = shown.frame
        if rows["heuristic"].any():
            excess = 100 * rows["excess"].where(rows["heuristic"], 0)
            points = rows[["label"]].assign(x=np.log10(rows["measured"]), y=excess, status="")
            panel = Panel(str(problem), points, runs.measure.label)
            figure = partial(
                clouds, [panel], looks(runs.whole), Vertical("excess (%)", logarithmic=False)
            )
            title = f"Quality against {runs.measure.title}"
            drawing = Drawing("quality", title, _CAPTION, figure, shown, is_dull=not excess.any())
            yield layout.of_problem(runs, str(problem), drawing)
