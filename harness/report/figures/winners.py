"""A map of the solver that leads at each setting."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from seaborn.utils import relative_luminance

from harness.report.figures import layout
from harness.report.figures.canvas import (
    CHARACTER,
    LINE,
    Canvas,
    Drawing,
    lines_of,
    row_names,
    width_of,
    wrapped,
)
from harness.report.figures.scale import BAND
from harness.report.findings.wording import factors, number
from harness.report.normalising import group_numbers
from harness.report.runs import Runs, axis_name, spread
from harness.report.standings import LEAD, LEVEL, UNSOLVED
from harness.report.style import figure_width, looks

_ROWS = 30
_MOST_WORDED = 400
_MEANINGS = {
    "×": "“3×” means that it is 3 times {0.less} than the next best solver.",
    ">": "“>3×” means at least 3 times.",
    "alone": "“Alone” means that no other solver solved an instance.",
    "more": "“More” means that it wins by solving more instances.",
    "tie": "“Tie” means that no solver is clearly ahead. That includes a solver that finishes just "
    "within a limit which the others hit.",
    "none": "“None” means that no solver solved most instances.",
    "†": "A † marks trivial instances.",
    "*": "A * means that a solver which wins elsewhere did not run.",
}


def draw(runs: Runs) -> Iterator[Drawing]:
    table = runs.standings[runs.standings["contested"]]
    for (problem, of_files), rows in table.groupby(["problem", table["file"] != ""]):
        if len(rows) > 1 and (rows["verdict"] != UNSOLVED).any():
            name = "winners-of-files" if of_files else "winners"
            title = f"Which solver is {runs.measure.best} {'on each file' if of_files else 'where'}"
            cells = rows.assign(mark=_marks(rows))
            figure = partial(
                _figure, runs, cells, None if of_files else runs.swept_size(str(problem))
            )
            shown = runs.exact(str(problem))
            others = "on generated instances" if of_files else "on instance files"
            shown = runs.contested(shown.only((shown.frame["file"] != "") == of_files, others))
            one_colour = rows["leader"].where(rows["verdict"] == LEAD, "").nunique() == 1
            drawing = Drawing(name, title, _caption(runs, cells), figure, shown, is_dull=one_colour)
            yield layout.of_problem(runs, str(problem), drawing)


def _marks(cells: pd.DataFrame) -> list[str]:
    """What each cell says beside the name of its winner, such as "3×" or "tie"."""
    winners = set(cells["leader"][cells["verdict"] == LEAD])

    def mark(row: dict[Any, Any]) -> str:
        if row["verdict"] != LEAD:
            return "tie" if row["verdict"] == LEVEL else "none"
        lead = "more" if row["rival"] else "alone"
        if row["lead"] > 0:
            lead = f"{'>' if row['more_than'] else ''}{factors([row['lead']])}×"
        if row["trivial"]:
            lead += "†"
        if winners - {*row["entrants"]}:
            lead += "*"
        return lead

    return [*map(mark, cells.to_dict("records"))]


def _caption(runs: Runs, cells: pd.DataFrame) -> str:
    """Explain only the marks that occur."""
    marks = " ".join(cells["mark"].unique())
    meanings = [text.format(runs.measure) for mark, text in _MEANINGS.items() if mark in marks]
    opening = "Each cell shows the best solver at one setting."
    return " ".join([opening, *meanings])


def _figure(runs: Runs, cells: pd.DataFrame, size: str | None) -> Figure:
    """A column for each size. Files have one column, which is cut into panels."""
    axes = [axis for axis in runs.axes if axis != size]
    columns = sorted(cells[size].dropna().unique()) if size else []
    style = looks(runs.frame)
    leading = cells["verdict"] == LEAD
    colours = cells["leader"].map(lambda label: style[label].colour).where(leading, BAND)
    cells = cells.assign(
        y=group_numbers(cells, [*axes, "machine"]),
        x=cells[size].map({at: x for x, at in enumerate(columns)}).fillna(0).astype(int)
        if size
        else 0,
        colour=colours,
    )
    firsts = cells.drop_duplicates("y").sort_values("y").to_dict("records")
    names, left = row_names(
        ", ".join(filter(None, [runs.describe(row, axes), row["machine"]])) for row in firsts
    )
    across = max(1, len(columns))
    room = min(8.5, (figure_width() or math.inf) - left - 0.2) / across
    cells["words"] = _words(cells, int(room / (0.8 * CHARACTER)))
    worded = cells["words"].any()
    pitch = 0.06 + 0.85 * LINE * max(lines_of(names), lines_of(cells["words"]))
    count = math.ceil(len(names) / _ROWS) if worded else 1
    rows = math.ceil(len(names) / count)
    width = max(
        1.5, across * min(room, max(0.5, 0.15 + 0.8 * CHARACTER * width_of(cells["words"])))
    )
    keys: list[tuple[str, Artist]] = [
        (label, Patch(color=look.colour))
        for label, look in style.items()
        if label in set(cells["leader"][leading])
    ]
    if not leading.all():
        keys.append(("no clear winner", Patch(color=BAND)))
    canvas = Canvas(
        [firsts[0]["problem"]] * count,
        keys,
        size=(width, pitch * min(rows, _ROWS)),
        left=left,
        columns=max(1, int(11 / (left + width))),
    )
    for at, panel in enumerate(canvas.panels):
        own = cells[cells["y"] // rows == at]
        _panel(panel, own.assign(y=own["y"] % rows), rows, across)
        shown = spread([*enumerate(names[at * rows : (at + 1) * rows])], _ROWS)
        panel.set_yticks([y for y, _ in shown], [name for _, name in shown])
        texts = [*map(number, columns)]
        most = min(width, room * across) / (0.08 + CHARACTER * max(map(len, texts), default=0))
        ticks = spread([*enumerate(texts)], max(2, int(most)))
        panel.set_xticks([x for x, _ in ticks], [text for _, text in ticks])
        panel.set_xlabel(axis_name(size or ""))
    return canvas.figure


def _words(cells: pd.DataFrame, room: int) -> list[str]:
    """In ``room`` characters a line. The legend alone names the leaders if a cell cannot."""
    if len(cells) > _MOST_WORDED or room < 5:
        return [""] * len(cells)
    names = {label: wrapped(label, min(room, 22)) for label in cells["leader"].unique()}
    named = room >= 9 and lines_of(names.values()) <= 3
    return [
        f"{names[leader]}\n{mark}" if named and verdict == LEAD else mark
        for leader, verdict, mark in cells[["leader", "verdict", "mark"]].itertuples(index=False)
    ]


def _panel(panel: Axes, cells: pd.DataFrame, rows: int, columns: int) -> None:
    image = np.ones((rows, columns, 4))
    image[cells["y"], cells["x"]] = to_rgba_array(cells["colour"].tolist())
    edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
    panel.pcolormesh(*edges, image, edgecolors="white", linewidth=0.6 if rows <= _ROWS else 0)
    for cell in cells[cells["words"] != ""].to_dict("records"):
        ink = "white" if relative_luminance(cell["colour"]) < 0.2 else "black"
        panel.text(
            cell["x"], cell["y"], cell["words"], ha="center", va="center", fontsize=6.5, color=ink
        )
    panel.grid(False)
    panel.spines[:].set_visible(False)
    panel.set_ylim(rows - 0.5, -0.5)
