"""A map of which solver is fastest at each setting."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from seaborn.utils import relative_luminance

from harness.report.columns import group_numbers
from harness.report.figures.canvas import CHARACTER, Canvas, Drawing
from harness.report.figures.scale import BAND
from harness.report.runs import Runs, spread
from harness.report.stats.censored import TIE
from harness.report.style import Look, looks
from harness.report.text import rounded, shortened

_MOST_ROWS = 12
_MOST_COLUMNS = 6
_ROW_NAME = 56
_CAPTION = (
    "The solver with the least median, and the factor by which that of the next is greater. "
    "“Alone”: no other solver has a median. “≈”: the next is within 10%. Settings that some solver "
    "has yet to run are blank."
)


@dataclass(frozen=True)
class _Map:
    problem: str
    cells: pd.DataFrame
    rows: dict[int, str]
    columns: dict[int, str]
    whole: bool


def draw(runs: Runs) -> Iterator[Drawing]:
    cells = runs.cells
    contested = [problem for problem in runs.times if runs.pairs(problem)]
    maps = [_map(runs, problem, cells[cells["problem"] == problem]) for problem in contested]
    if not maps or cells["median_seconds"].isna().all():
        return
    style = looks(runs.frame)
    keys: list[tuple[str, Artist]] = [
        (label, Patch(color=look.colour)) for label, look in style.items()
    ]
    left = 0.25 + CHARACTER * max(len(name) for drawn in maps for name in drawn.rows.values())
    width = max(2.0, 1.3 * max(len(drawn.columns) for drawn in maps))
    height = 0.1 + 0.32 * max(len(drawn.rows) for drawn in maps)
    across = max(1, int(11 / (left + width)))
    canvas = Canvas(contested, keys, size=(width, height), left=left, columns=across)
    for panel, drawn in zip(canvas.panels, maps, strict=True):
        _panel(panel, drawn, style)
    note = (
        "" if all(drawn.whole for drawn in maps) else " Shown: an even selection of the settings."
    )
    yield Drawing("winners", "Which solver wins where", _CAPTION + note, canvas.figure)


def _map(runs: Runs, problem: str, cells: pd.DataFrame) -> _Map:
    cells = cells.assign(n=cells["n"].where(cells["file"] == ""))
    cells["row"] = group_numbers(cells, runs.weight_axes)
    cells["column"] = group_numbers(cells, runs.problem_axes)

    def names(side: str, axes: list[str], most: int) -> dict[int, str]:
        firsts = cells.drop_duplicates(side).sort_values(side)
        chosen = firsts.iloc[spread(range(len(firsts)), most)].to_dict("records")
        return {row[side]: shortened(runs.describe(row, axes), _ROW_NAME) for row in chosen}

    rows = names("row", runs.weight_axes, _MOST_ROWS)
    columns = names("column", runs.problem_axes, _MOST_COLUMNS)
    shown = cells[cells["row"].isin(rows) & cells["column"].isin(columns)]
    return _Map(problem, shown, rows, columns, len(shown) == len(cells))


def _panel(panel: Axes, drawn: _Map, style: dict[str, Look]) -> None:
    solvers = drawn.cells["label"].nunique()
    for _, cells in drawn.cells.groupby("setting"):
        if len(cells) < solvers:
            continue
        x = list(drawn.columns).index(cells["column"].iloc[0])
        y = list(drawn.rows).index(cells["row"].iloc[0])
        winner, words = _verdict(cells)
        colour = BAND if winner is None else style[winner].colour
        panel.add_artist(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
        ink = "white" if relative_luminance(colour) < 0.2 else "black"
        panel.text(x, y, words, ha="center", va="center", fontsize=6.5, color=ink)
    panel.grid(False)
    panel.spines[:].set_visible(False)
    stacked = [
        "\n".join(shortened(part, 17) for part in name.split(", "))
        for name in drawn.columns.values()
    ]
    panel.set_xticks(range(len(stacked)), stacked, fontsize=7)
    panel.set_yticks(range(len(drawn.rows)), list(drawn.rows.values()))
    panel.set(xlim=(-0.5, len(drawn.columns) - 0.5), ylim=(len(drawn.rows) - 0.5, -0.5))


def _verdict(cells: pd.DataFrame) -> tuple[str | None, str]:
    ranking = cells.sort_values("median_seconds")
    best, second = ranking["median_seconds"].iloc[:2]
    if math.isnan(best):
        return None, "none"
    winner, runner_up = ranking["label"].iloc[:2]
    factor = second / best
    lead = "≈" if factor < TIE else f"{rounded(factor, 2)}× vs"
    rival = "alone" if math.isnan(factor) else f"{lead} {shortened(runner_up, 13)}"
    return winner, f"{shortened(winner, 22)}\n{rival}"
