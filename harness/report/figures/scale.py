"""The vertical axis: logarithmic as a rule, with the limits and a band for unsolved runs.

Panels plot decimal logarithms on linear axes, so that values beyond a float's range have a place.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from harness.model.statuses import STATUSES
from harness.report.figures.canvas import linear_ticks, log_span, log_ticks, set_ticks
from harness.report.style import INK, Look

BAND = "#ededed"

_UNSOLVED = ("unsolved", "^")
"""The sign of a point that stands for runs with several statuses."""


@dataclass(frozen=True)
class Vertical:
    """What the axis and its limits are called. A curve leads up to the statuses ``exceeded``."""

    label: str
    limit: str = "limit"
    exceeded: tuple[str, ...] = ()
    logarithmic: bool = True

    def heights(self, values: "pd.Series[float]") -> np.ndarray:
        heights: np.ndarray = values.to_numpy(float)
        return np.log10(np.where(heights > 0, heights, np.nan)) if self.logarithmic else heights

    @property
    def limit_key(self) -> tuple[str, Artist]:
        return self.limit, Line2D([], [], color=INK, linestyle="--", linewidth=0.8)


def sign(status: str) -> tuple[str, str]:
    return STATUSES[status].sign if status in STATUSES else _UNSOLVED


def lane_share(labels: Sequence[str], label: str) -> float:
    """How far across the band of unsolved runs a label's marks stand, from 0 to 1."""
    return (labels.index(label) + 0.75) / (len(labels) + 0.5)


def draw_band(span: Callable[..., object], start: float, end: float) -> dict[float, str]:
    """Shade the band of unsolved runs with ``axhspan`` or ``axvspan``, and return its tick."""
    span(start, end, color=BAND, linewidth=0, zorder=0.9)
    return {(start + end) / 2: "unsolved"}


class Scale:
    """The one scale of all panels of a figure. Each label of ``lanes`` has a height in the band."""

    def __init__(
        self,
        vertical: Vertical,
        values: np.ndarray,
        limits: Sequence[float],
        lanes: Sequence[str] = (),
        statuses: Iterable[str] = (),
    ) -> None:
        self.vertical, self._lanes, self._limited = vertical, list(lanes), bool(limits)
        low, high = log_span(np.append(values, limits), 0.0)
        margin = 0.05 * max(high - low, 1.0)
        if not vertical.logarithmic:
            finite = values[np.isfinite(values)]
            low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
            margin = 0.05 * (high - low or abs(high) or 1.0)
        self.low, self.high = low - margin, high + margin
        self._signs = sorted({*map(sign, statuses)})
        share = min(0.3, 0.04 + 0.065 * len(lanes)) if lanes else 0.0
        self.top = self.high + share * (self.high - self.low)

    def keys(self) -> list[tuple[str, Artist]]:
        marks = [
            (words, Line2D([], [], color=INK, marker=marker, linestyle="", fillstyle="none"))
            for words, marker in self._signs
        ]
        return [*marks, *([self.vertical.limit_key] if self._limited else [])]

    def lane(self, label: str) -> float:
        """The height in the band at which a label's unsolved runs are marked."""
        return self.high + lane_share(self._lanes, label) * (self.top - self.high)

    def apply(self, panel: Axes, limits: Iterable[float]) -> None:
        ticks = (log_ticks if self.vertical.logarithmic else linear_ticks)(self.low, self.high)
        if self._lanes:
            ticks |= draw_band(panel.axhspan, self.high, self.top)
        for limit in limits:
            panel.axhline(math.log10(limit), color=INK, linestyle="--", linewidth=0.8)
        set_ticks(panel.yaxis, ticks)
        panel.set_ylim(self.low, self.top)
        panel.set_ylabel(self.vertical.label)

    def mark(self, panel: Axes, label: str, look: Look, xs: "pd.Series[float]") -> None:
        """Mark some unsolved runs of a label in the band."""
        heights = [self.lane(label)] * len(xs)
        panel.plot(xs, heights, color=look.colour, marker=look.marker, ls="", fillstyle="none")
