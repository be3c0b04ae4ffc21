"""Solver against solver, with one point for each instance."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from harness.report.figures.canvas import (
    MOST_PANELS,
    Canvas,
    Drawing,
    log_span,
    log_ticks,
    selection_note,
    set_ticks,
    solver_keys,
)
from harness.report.figures.cost import cost_of
from harness.report.figures.panels import MOST_POINTS
from harness.report.figures.scale import BAND
from harness.report.runs import Runs, shared, spread
from harness.report.style import INK, Look, looks
from harness.report.text import shortened

_CAPTION = (
    f"One point for each instance (at most {MOST_POINTS} in a panel), in the colour of the solver "
    "that won it; below the diagonal, that is the solver on the vertical axis. The bands "
    "hold unsolved runs."
)
_NEITHER = Look(INK, "X")


def draw(runs: Runs) -> Iterator[Drawing]:
    groups = [
        [(problem, times[list(pair)].dropna()) for pair in _by_interest(runs.pairs(problem))]
        for problem, times in runs.times.items()
    ]
    groups = [[item for item in group if np.isfinite(item[1].to_numpy()).any()] for group in groups]
    panels = Counter(problem for problem, _ in shared(groups, MOST_PANELS))
    chosen = [item for group in groups if group for item in group[: panels[group[0][0]]]]
    if not chosen:
        return
    style = looks(runs.frame)
    labels = {label for _, times in chosen for label in times.columns}
    keys = solver_keys(style, labels, "")
    if any(np.isinf(times.to_numpy()).all(axis=1).any() for _, times in chosen):
        keys += solver_keys({"neither": _NEITHER}, ["neither"], "")
    cost = cost_of(runs.measure)
    keys += [cost.axis.limit_key] if cost.limits(runs.frame) else []
    side = 3.2 if len(chosen) == 1 else 2.3
    canvas = Canvas([problem for problem, _ in chosen], keys, size=(side, side))
    for panel, (problem, times) in zip(canvas.panels, chosen, strict=True):
        cutoffs = np.log10(cost.limits(runs.of_problem[problem])).tolist()
        _panel(panel, times, cutoffs, [*(style[label] for label in times.columns), _NEITHER])
        first, second = (f"{shortened(label, 26)}: {cost.label}" for label in times.columns)
        panel.set(xlabel=first, ylabel=second)
    note = selection_note(len(chosen), sum(map(len, groups)))
    yield Drawing("scatter", "Solver against solver", _CAPTION + note, canvas.figure)


def _by_interest(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The paper's method against its rivals comes first, in case there is no room for all."""
    return sorted(pairs, key=lambda pair: "gap" not in pair)


def _panel(panel: Axes, times: pd.DataFrame, cutoffs: list[float], styles: list[Look]) -> None:
    low, high = log_span(np.append(times.to_numpy(), np.power(10.0, cutoffs)))
    top = high + 0.1 * (high - low)
    lane = (high + top) / 2
    logs = np.log10(times.iloc[spread(range(len(times)), MOST_POINTS)].to_numpy())
    winners = np.where(np.isinf(logs).all(axis=1), 2, logs.argmin(axis=1))
    points = np.minimum(logs, lane)
    for winner in np.unique(winners):
        x, y = points[winners == winner].T
        look = styles[winner]
        sns.scatterplot(
            x=x, y=y, color=look.colour, marker=look.marker, s=18, linewidth=0, ax=panel
        )
    panel.plot([low, high], [low, high], color=INK, linewidth=0.6, zorder=0.95)
    for span, line in ((panel.axhspan, panel.axhline), (panel.axvspan, panel.axvline)):
        span(high, top, color=BAND, linewidth=0, zorder=0.9)
        for cutoff in cutoffs:
            line(cutoff, color=INK, linestyle="--", linewidth=0.8)
    ticks = log_ticks(low, high, most=5)
    set_ticks(panel.xaxis, ticks)
    set_ticks(panel.yaxis, ticks | {lane: "unsolved"})
    panel.set(xlim=(low, top), ylim=(low, top))
