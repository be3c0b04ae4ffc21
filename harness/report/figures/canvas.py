"""A grid of panels with a legend, and the axes that several figures share.

Margins are fixed in inches and ticks are plain text, since matplotlib's layout engines and
mathtext would take most of a report's time.
"""

import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator

from harness.report.coverage import Coverage
from harness.report.style import Look, ThemedFigure, figure_width
from harness.report.text import rounded, shortened

CHARACTER = 0.068
"""The width in inches to allow for a character."""
LINE = 0.15
"""The height of a line of text."""

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_NAME = 160


@dataclass(frozen=True)
class Drawing:
    """A figure of some ``runs``, yet to be drawn. It goes in the section of its ``problem``."""

    name: str
    title: str
    caption: str
    draw: Callable[[], Figure]
    runs: Coverage
    problem: str = ""
    of_files: bool = False
    """It leaves out the generated instances, so it cannot stand for the whole sweep."""
    is_dull: bool = False
    """It has nothing to show, so it is drawn only if it is asked for by name."""


class Canvas:
    """One panel for each title, under a legend of ``keys``. The theme may set the whole width."""

    def __init__(
        self,
        titles: Sequence[str],
        keys: Sequence[tuple[str, Artist]],
        *,
        size: tuple[float, float] | None = None,
        left: float = 0.75,
        columns: int | None = None,
    ) -> None:
        columns = min(len(titles), columns or (2 if len(titles) == 4 else 3))
        width, height = size or {1: (4.4, 2.7), 2: (3.1, 2.2)}.get(columns, (2.45, 1.9))
        if whole := figure_width():
            columns = max(1, min(columns, int(whole / (left + 2.2))))
            width = whole / columns - left - 0.2
            height = height if size else min(2.7, 0.75 * width)
        rows = math.ceil(len(titles) / columns)
        titles = [wrapped(title, int((width + 0.3) / CHARACTER)) for title in titles]
        pitch_x, pitch_y = left + width + 0.2, 0.14 + LINE * lines_of(titles) + height + 0.52
        total_x = columns * pitch_x
        names = [wrapped(name, min(48, int((total_x - 0.6) / CHARACTER))) for name, _ in keys]
        across = _legend_columns(names, total_x)
        heights = np.array_split([0.04 + LINE * lines_of([name]) for name in names], across)
        total_y = rows * pitch_y + 0.1 + max(map(sum, heights))
        self.figure = ThemedFigure(figsize=(total_x, total_y))
        self.panels: list[Axes] = []
        for index, title in enumerate(titles):
            row, column = divmod(index, columns)
            x, y = column * pitch_x + left, (rows - 1 - row) * pitch_y + 0.52
            panel = self.figure.add_axes(
                (x / total_x, y / total_y, width / total_x, height / total_y)
            )
            panel.set_title(title, y=1.0)
            panel.xaxis.set_label_coords(0.5, -0.29 / height)
            panel.yaxis.set_label_coords(-0.52 / width, 0.45)
            self.panels.append(panel)
        if keys:
            legend = self.figure.legend(
                [handle for _, handle in keys],
                ["."] * len(keys),
                loc="upper center",
                ncols=across,
                frameon=False,
                columnspacing=1.2,
                handletextpad=0.5,
            )
            # Set afterwards, because matplotlib hides names that start with an underscore.
            for text, name in zip(legend.get_texts(), names, strict=True):
                text.set_text(name)


def _legend_columns(names: Sequence[str], room: float) -> int:
    """For the fewest rows that fit."""
    for rows in range(1, len(names)):
        columns = np.array_split(names, math.ceil(len(names) / rows))
        if sum(0.5 + CHARACTER * width_of(column) for column in columns) <= room:
            return len(columns)
    return 1


def wrapped(name: str, width: int) -> str:
    """A name goes on over more lines, since a cut may take the part that tells it apart."""
    return "\n".join(textwrap.wrap(shortened(name, _LONGEST_NAME), width))


def lines_of(texts: Iterable[str]) -> int:
    return max((text.count("\n") + 1 for text in texts), default=1)


def width_of(texts: Iterable[str]) -> int:
    return max((len(line) for text in texts for line in text.split("\n")), default=0)


def row_names(names: Iterable[str]) -> tuple[list[str], float]:
    """Names to stand at the left of a panel, and the margin that they take."""
    room = int(min(2.9, 0.45 * (figure_width() or math.inf) - 0.2) / CHARACTER)
    fitted = [wrapped(name, room) for name in names]
    return fitted, 0.25 + CHARACTER * width_of(fitted)


def solver_keys(
    looks: Mapping[str, Look], labels: Iterable[str], line: Literal["-", ""] = "-"
) -> list[tuple[str, Artist]]:
    """Legend entries for the labels, in the order of ``looks``."""
    wanted = set(labels)
    return [
        (label, Line2D([], [], color=look.colour, marker=look.marker, linestyle=line))
        for label, look in looks.items()
        if label in wanted
    ]


def power_of_ten(exponent: int) -> str:
    return (
        f"{10**exponent:,}" if 0 <= exponent <= 3 else "10" + str(exponent).translate(_SUPERSCRIPTS)
    )


def _tick(value: float) -> str:
    """Short enough for the margin, also if it is a count of instructions."""
    if not value or 1e-4 <= abs(value) < 1e5:
        return rounded(value)
    mantissa, _, exponent = f"{value:.2e}".partition("e")
    return f"{float(mantissa):g}·{power_of_ten(int(exponent))}".removeprefix("1·")


def log_ticks(low: float, high: float, most: int = 7) -> dict[float, str]:
    """Ticks between two decimal logarithms, by their logarithm."""
    if high - low < 0.35 and high < 300:
        values = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(10**low, 10**high)
        return {math.log10(v): _tick(v) for v in values if 10**low <= v <= 10**high}
    if high - low < 2:
        fine = (1, 2, 3, 4, 6, 8) if high - low > 0.7 else (1, 1.2, 1.5, 2, 3, 4, 5, 7)
        steps = (1, 2, 5) if high - low > 1.1 else fine
        places = [
            power + math.log10(step)
            for power in range(math.floor(low), math.ceil(high) + 1)
            for step in steps
        ]
        if high < 300:
            return {place: _tick(10**place) for place in places if low <= place <= high}
    step = max(1, math.ceil((high - low) / most))
    powers = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
    return {float(power): power_of_ten(power) for power in powers}


def enclosing_ticks(low: float, high: float) -> dict[float, str]:
    """A few `log_ticks`, of which the first is at or below ``low`` and the last at or above."""
    margin = 1e-3
    while True:
        ticks = log_ticks(low - margin, high + margin, most=5)
        below = [place for place in ticks if place <= low + 1e-9]
        above = [place for place in ticks if place >= high - 1e-9]
        if below and above:
            return {at: text for at, text in ticks.items() if max(below) <= at <= min(above)}
        margin *= 1.5


def linear_ticks(low: float, high: float) -> dict[float, str]:
    places = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
    return {place: _tick(place + 0.0) for place in places if low <= place <= high}


def uncrowded(ticks: Mapping[float, str], span: float) -> dict[float, str]:
    """From the right, those ticks whose texts fit side by side under a panel ``span`` wide."""
    kept: dict[float, str] = {}
    for place in sorted(ticks, reverse=True):
        nearest = min(kept, default=math.inf)
        if nearest - place >= span * 0.017 * (len(ticks[place]) + len(kept.get(nearest, "")) + 1.5):
            kept[place] = ticks[place]
    return dict(sorted(kept.items()))


def set_ticks(axis: Axis, ticks: Mapping[float, str]) -> None:
    axis.set_ticks(list(ticks), list(ticks.values()))
    axis.set_minor_locator(NullLocator())


def log_span(values: np.ndarray, margin: float = 0.25) -> tuple[float, float]:
    """The decimal logarithms that enclose the finite, positive values."""
    logs = np.log10(values[np.isfinite(values) & (values > 0)])
    return (float(logs.min()) - margin, float(logs.max()) + margin) if logs.size else (-1.0, 1.0)
