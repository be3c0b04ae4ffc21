"""The figure that sets `gap` against the best baseline on every task."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from harness.report.figures.canvas import Canvas, row_names
from harness.report.style import COLOURS, INK
from study.contests import Contest
from study.sweeps import Answer

_COLOURS = {"slower": COLOURS[0], "tied": COLOURS[10], "faster": COLOURS[2]}
_SHAPES = {"slower": "o", "tied": "s", "faster": "D"}
_EDGE = 3.9
"""The decimal logarithm at which a size is marked if only one side solved it."""


def overview(answers: Mapping[str, Answer]) -> Answer:
    questions = {
        "Count by value": ["count", "planar"],
        "Find a given value": ["exact"],
        "Find the optimum": ["race"],
    }
    groups = {
        heading: [contest for name in names for contest in answers[name].facts["of"].values()]
        for heading, names in questions.items()
    }
    return Answer({"overview": _speedups(groups)}, {})


def _speedups(groups: Mapping[str, Sequence[Contest]]) -> Figure:
    """A row for each contest under the heading of its group, and a mark for each size."""
    rows: list[str | Contest] = []
    for head, own in groups.items():
        rows += [head, *own]
    names, left = row_names(row if isinstance(row, str) else row.name for row in rows)
    keys = [
        (f"gap is {verdict}", Line2D([], [], color=colour, marker=_SHAPES[verdict], linestyle=""))
        for verdict, colour in _COLOURS.items()
    ]
    canvas = Canvas([""], keys, size=(5.6, 0.2 * len(rows)), left=left + 0.2)
    (axes,) = canvas.panels
    axes.set_yticks(range(len(rows)), names)
    for y, (row, name) in enumerate(zip(rows, axes.get_yticklabels(), strict=True)):
        if isinstance(row, str):
            name.set_fontweight("bold")
            axes.axhspan(y - 0.5, y + 0.5, color="#e4e4e4", linewidth=0, zorder=2)
        else:
            _draw(axes, y, row)
    ticks = {float(power): f"{10 ** abs(power):,}×" for power in range(-3, 4)}
    ticks |= {-_EDGE: "only the\nbaseline", _EDGE: "only gap"}
    axes.set_xticks([*ticks], [*ticks.values()])
    axes.axvline(0, color=INK, linewidth=0.8, zorder=3)
    axes.set(xlim=(-_EDGE - 0.3, _EDGE + 0.3), ylim=(len(rows) - 0.5, -0.5))
    axes.set_xlabel("← the best baseline is faster                gap is faster →                ")
    return canvas.figure


def _draw(axes: Axes, y: int, contest: Contest) -> None:
    """Larger instances get larger marks."""
    decided = [each for each in contest.duels.values() if each.verdict != "undecided"]
    for each, size in zip(decided, np.linspace(4, 8, len(decided)), strict=True):
        speedup = each.speedup
        x = np.log10(speedup.ratio) if speedup.pairs else _EDGE if speedup.only_solver else -_EDGE
        look = {"color": _COLOURS[each.verdict], "marker": _SHAPES[each.verdict]}
        axes.plot(x, y, markersize=size, markeredgecolor="white", zorder=4)[0].set(**look)
