"""Draw the example of docs/idea.md: ``python -m study.idea docs/idea.png``."""

import argparse
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from matplotlib.axes import Axes

from doubling import kappa, kappa_inverse
from harness.report.style import COLOURS, INK, ThemedFigure, theme

Point = tuple[int, ...]

_X, _Y, _BOUNDS = 700_001, 5_000_000, (8, 4)
_EDGES = {"AB": (1, 0), "CD": (2, 0), "BC": (0, 1), "AD": (1, 1), "AC": (2, 0), "BD": (2, 1)}
_CITIES = {"A": (0, 1), "B": (1, 1), "C": (1, 0), "D": (0, 0)}
_TOURS = ("ABCDA", "ACBDA", "ABDCA")


def _value(point: Point) -> int:
    return point[0] * _X + point[1] * _Y


def _graph(axes: Axes, title: str, label: Callable[[Point], str]) -> None:
    for edge, point in _EDGES.items():
        (x0, y0), (x1, y1) = (_CITIES[city] for city in edge)
        share = {"AC": 0.3, "BD": 0.7}.get(edge, 0.5)
        axes.plot([x0, x1], [y0, y1], color="#999999", zorder=1)
        place = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        axes.text(*place, label(point), ha="center", va="center", color=COLOURS[0], bbox=box)
    for city, place in _CITIES.items():
        ring = {"boxstyle": "circle", "facecolor": "white", "edgecolor": INK}
        axes.text(*place, city, ha="center", va="center", bbox=ring)
    axes.set(title=title, xlim=(-0.35, 1.35), ylim=(-0.15, 1.15))


def _way_back(axes: Axes) -> None:
    codes = {
        tour: sum(kappa(_BOUNDS, _EDGES["".join(sorted(edge))]) for edge in pairwise(tour))
        for tour in _TOURS
    }
    points = {tour: kappa_inverse(_BOUNDS, code) for tour, code in codes.items()}
    best = min(map(_value, points.values()))
    polynomial = " + ".join(f"z^{{{code}}}" for code in codes.values())
    axes.text(0.5, 0.88, f"${polynomial}$", ha="center", fontsize=11, parse_math=True)
    rows = [("tour", "exponent", "(a, b)", "length")]
    rows += [(t[:-1], str(codes[t]), str(p), f"{_value(p):,}") for t, p in points.items()]
    for y, row in enumerate(rows):
        is_best = row[-1] == f"{best:,}"
        look = {"color": COLOURS[2], "weight": "bold"} if is_best else {"color": INK}
        for x, text in zip((0.17, 0.45, 0.67, 1.04), row, strict=True):
            axes.text(x, 0.65 - 0.15 * y, text, fontdict=look, ha="right")
    axes.set_title("4. The polynomial,\nand the way back")


def draw(path: Path) -> None:
    with theme():
        figure = ThemedFigure(figsize=(10.4, 2.6))
        panels = figure.subplots(1, 4, gridspec_kw={"width_ratios": (1, 1, 1, 1.15)})
        figure.subplots_adjust(0.01, 0.02, 0.98, 0.84, wspace=0.05)
        _graph(panels[0], "1. The weights\n", lambda point: f"{_value(point):,}")
        _graph(panels[1], f"2. Their coordinates (a, b):\n{_X:,} a + {_Y:,} b", str)
        title = f"3. The exponents:\n{_BOUNDS[1] + 1} a + b"
        _graph(panels[2], title, lambda point: str(kappa(_BOUNDS, point)))
        _way_back(panels[3])
        for axes in panels:
            axes.set_axis_off()
        figure.savefig(path, dpi=120)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m study.idea", description=__doc__)
    parser.add_argument("picture", type=Path)
    draw(parser.parse_args().picture)
