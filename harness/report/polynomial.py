"""A picture of a solution polynomial: how many solutions have each value."""

import math
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from doubling.errors import InputError
from doubling.exact import Number, format_number
from harness.report.figures.canvas import Canvas, log_ticks, set_ticks
from harness.report.style import COLOURS, theme

_BINS = 400


def draw_polynomial(terms: Mapping[Number, int], path: Path) -> None:
    """Values and counts may pass any float, so only their places on the axes are rounded."""
    if not terms:
        raise InputError("there is no solution, and so nothing to draw", path)
    low, high = min(terms), max(terms)
    places: dict[float, int] = {}
    for value, count in terms.items():
        place = float((value - low) / (high - low or 1))
        place = place if len(terms) <= _BINS else round(place * _BINS) / _BINS
        places[place] = places.get(place, 0) + count
    heights = [*map(math.log10, places.values())]
    with theme():
        canvas = Canvas([f"{_short(sum(terms.values()))} solutions at {len(terms):,} values"], [])
        (axes,) = canvas.panels
        bottom, top = -0.04 * max(*heights, 1), 1.04 * max(*heights, 1)
        axes.vlines([*places], bottom, heights, COLOURS[0], linewidth=min(4, 300 / len(places)))
        set_ticks(axes.xaxis, {0: _short(low), 1: _short(high)} if high > low else {0: _short(low)})
        set_ticks(axes.yaxis, log_ticks(0, top))
        unit = "" if len(terms) <= _BINS else f" in 1/{_BINS} of the range"
        axes.set(xlim=(-0.1, 1.1), ylim=(bottom, top), xlabel="value", ylabel=f"solutions{unit}")
        canvas.figure.savefig(path, dpi=200)


def _short(number: Number) -> str:
    text = format_number(number)
    return text if len(text) <= 12 else f"{Decimal(number.numerator) / number.denominator:.3e}"
