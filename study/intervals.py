"""Estimates with their intervals, beside the values of the theory."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from harness.report.figures.canvas import Canvas, row_names, solver_keys
from harness.report.style import INK, Look


def intervals(rows: pd.DataFrame, looks: Mapping[str, Look], x_label: str) -> Figure:
    """For each ``name`` and ``label``, an ``estimate`` from ``low`` to ``high``, and ``theory``."""
    theory = Line2D([], [], color=INK, marker="|", markersize=14, linestyle="")
    keys = [*solver_keys(looks, rows["label"]), ("theory", theory)]
    places = {name: y for y, name in enumerate(rows["name"].unique())}
    names, left = row_names(places)
    canvas = Canvas([""], keys, size=(4.2, 0.3 * len(names)), left=left)
    (axes,) = canvas.panels
    for row in rows.to_dict("records"):
        look, middle = looks[row["label"]], places[row["name"]]
        y = middle + 0.7 * (([*looks].index(row["label"]) + 0.5) / len(looks) - 0.5)
        axes.plot([row["low"], row["high"]], [y, y], color=look.colour)
        axes.plot(row["estimate"], y, color=look.colour, marker=look.marker, markersize=4)
        axes.plot(row["theory"], middle, color=INK, marker="|", markersize=14)
    axes.set_yticks(np.arange(len(names)), names)
    axes.set(xlabel=x_label, ylim=(len(names) - 0.5, -0.5))
    return canvas.figure
