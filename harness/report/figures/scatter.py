"""Each solver against the best of the others, or against the baseline; a point for each run."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.report.figures.canvas import (
    Canvas,
    Drawing,
    log_span,
    log_ticks,
    set_ticks,
    solver_keys,
)
from harness.report.figures.cost import cost_of
from harness.report.figures.panels import MOST_POINTS
from harness.report.figures.scale import BAND
from harness.report.runs import Runs, spread
from harness.report.style import INK, Look, looks

_CAPTION = (
    "Each point is one run. A point below the diagonal means that the solver did better than {} "
    "on the same instance. In the grey band at the top, the solver left the instance unsolved. In "
    f"the band at the right, its rival did. At most {MOST_POINTS} runs are drawn for a solver."
)


def draw(runs: Runs) -> Iterator[Drawing]:
    groups = {problem: _against(times, runs.baseline) for problem, times in runs.times.items()}
    groups = {
        p: own for p, own in groups.items() if any(np.isfinite(xy).any() for xy in own.values())
    }
    if groups:
        caption = _CAPTION.format(
            "all other solvers" if runs.baseline is None else f"the baseline, {runs.baseline},"
        )
        yield Drawing("scatter", "Solver against solver", caption, partial(_figure, runs, groups))


def _against(times: pd.DataFrame, baseline: str | None) -> dict[str, np.ndarray]:
    """For each label, rows of the others' least time and its own."""
    pairs = {}
    for label in times.columns:
        others = [other for other in times.columns if other != label and baseline in (None, other)]
        both = pd.DataFrame({"x": times[others].min(axis=1), "y": times[label]}).dropna()
        pairs[label] = both.to_numpy(float)[spread(range(len(both)), MOST_POINTS)]
    return {label: points for label, points in pairs.items() if len(points)}


def _figure(runs: Runs, groups: dict[str, dict[str, np.ndarray]]) -> Figure:
    style, cost = looks(runs.frame), cost_of(runs.measure)
    keys = solver_keys(style, {label for own in groups.values() for label in own}, "")
    keys += [cost.axis.limit_key] if cost.limits(runs.frame) else []
    side = 3.2 if len(groups) == 1 else 2.4
    canvas = Canvas([*groups], keys, size=(side, side))
    for panel, (problem, own) in zip(canvas.panels, groups.items(), strict=True):
        _panel(panel, own, np.log10(cost.limits(runs.of_problem[problem])).tolist(), style)
        other = "best other solver" if runs.baseline is None else "baseline"
        panel.set(xlabel=f"{cost.label} of the {other}", ylabel=f"{cost.label} of the solver")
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
