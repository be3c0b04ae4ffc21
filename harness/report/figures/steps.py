"""What the cactus plot and the performance profile share: curves that count solved instances."""

import numpy as np
from matplotlib.axes import Axes

from harness.report.runs import spread
from harness.report.style import Look

_MOST_STEPS = 300
_MARKS = 6


def ranked(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The finite values ascending and their ranks from 1, thinned if there are many."""
    finite = np.sort(values[np.isfinite(values)])
    kept = np.array(spread(range(len(finite)), _MOST_STEPS), dtype=int)
    return finite[kept], kept + 1


def step_line(panel: Axes, xs: np.ndarray, ys: np.ndarray, look: Look, style: str) -> None:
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
