"""How each solver's time splits into phases."""

from collections.abc import Iterator
from functools import partial
from itertools import compress

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from doubling.solvers.solution import PHASES
from harness.report.figures.canvas import LINE, Canvas, Drawing, lines_of, row_names
from harness.report.runs import Runs
from harness.report.style import shades
from harness.report.text import duration

_COLUMNS = [f"{phase}_seconds" for phase in PHASES]
_COLOURS = [look.colour for look in shades(PHASES).values()]
_CAPTION = (
    "Where each solver's time goes. The bars split the mean time, and the number is the median "
    "time. Each problem is shown at the largest setting at which the most solvers solved every "
    "instance."
)
_VISIBLE = 0.01


def draw(runs: Runs) -> Iterator[Drawing]:
    timed = runs.frame[runs.frame["solved"] & (runs.frame[_COLUMNS].sum(axis=1) > 0)]
    cells = runs.cells.join(timed.groupby("cell")[_COLUMNS].mean().fillna(0), how="inner")
    chosen = []
    for _, rows in cells[cells["solved"] == cells["runs"]].groupby("problem"):
        solvers = rows.groupby("setting").size()
        chosen.append(rows[rows["setting"] == solvers[::-1].idxmax()])
    if not chosen:
        return
    bars, shown = pd.concat(chosen), runs.exact()
    shown = shown.only(shown.frame["setting"].isin(bars["setting"]), "at other settings")
    lacking = "of solvers with an unsolved run there, or without phases"
    shown = shown.only(shown.frame["cell"].isin(bars.index), lacking)
    visible = (_shares(bars) >= _VISIBLE).any()
    figure = partial(_figure, runs, chosen, visible.tolist())
    yield Drawing("phases", "Time by phase", _CAPTION, figure, shown, is_dull=visible.sum() < 2)


def _shares(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[_COLUMNS].div(cells[_COLUMNS].sum(axis=1), axis=0)


def _figure(runs: Runs, chosen: list[pd.DataFrame], visible: list[bool]) -> Figure:
    keys: list[tuple[str, Artist]] = [
        (phase, Patch(color=colour)) for phase, colour in zip(PHASES, _COLOURS, strict=True)
    ]
    (names, left), room = row_names(runs.labels), max(map(len, chosen))
    canvas = Canvas(
        [runs.title(rows.iloc[0].to_dict(), runs.axes) for rows in chosen],
        [*compress(keys, visible)],
        size=(3.4, 0.15 + (0.11 + LINE * lines_of(names)) * room),
        left=left,
        columns=2,
    )
    for panel, rows in zip(canvas.panels, chosen, strict=True):
        _panel(panel, rows, room)
    return canvas.figure


def _panel(panel: Axes, cells: pd.DataFrame, room: int) -> None:
    shares = 100 * _shares(cells)
    starts = shares.cumsum(axis=1) - shares
    places = range(len(cells))
    for column, colour in zip(_COLUMNS, _COLOURS, strict=True):
        panel.barh(places, shares[column], 0.7, starts[column], color=colour, linewidth=0)
    for place, seconds in zip(places, cells["median_seconds"], strict=True):
        panel.text(102, place, duration(seconds), va="center", fontsize=8)
    panel.set_yticks(places, row_names(cells["label"])[0])
    panel.set_xticks(range(0, 101, 50))
    panel.set(xlim=(0, 132), ylim=(room - 0.4, -0.6), xlabel="share of time (%)")
    panel.grid(False)
    panel.spines[:].set_visible(False)
