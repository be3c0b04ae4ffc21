"""One figure of any columns, in the report's style."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from doubling.errors import InputError, unknown_name
from doubling.exact import Number, parse_number
from harness.model.columns import column_names
from harness.model.measures import CPU_SECONDS, SECONDS
from harness.model.statuses import statuses_with
from harness.report.coverage import Coverage
from harness.report.figures.cost import MEMORY, TIME, cost_of
from harness.report.figures.curves import NO_MEDIAN, behind, median_points
from harness.report.figures.panels import Panel, clouds, curves
from harness.report.figures.scale import Vertical
from harness.report.normalising import group_numbers, texts_of
from harness.report.runs import Runs, axis_name
from harness.report.style import looks, theme
from harness.report.text import exact_text

MOST_PANELS = 48

_COSTS = {"seconds": TIME, "cpu_seconds": cost_of(CPU_SECONDS), "peak_bytes": MEMORY}


def plot(
    loaded: pd.DataFrame, x: str, y: str, panels: str | Sequence[str] | None, log: bool | None
) -> Figure:
    if loaded.empty:
        raise InputError("there are no runs to plot")
    x, y = _column(loaded, x), _column(loaded, y)
    runs = Runs(loaded, CPU_SECONDS if y == CPU_SECONDS.column else SECONDS)
    varied = [axis for axis in runs.axes if axis in {"problem"}.union(*runs.varied.values())]
    swept = x in (*runs.axes, *runs.method_columns, "seed") or not _is_numeric(loaded[x])
    if panels is None:
        apart = [a for a in varied if a != x and (swept or a in runs.problem_axes)]
        files = runs.whole["file"] != ""
        apart = [a for a in apart if a != "file" and not (a == "n" and files.all())]
    else:
        names = [panels] if isinstance(panels, str) else panels
        apart = [_column(loaded, name) for name in names]
    if x != "question" and "question" not in apart and runs.whole["question"].nunique() > 1:
        apart.insert(0, "question")
    own = loaded.iloc[runs.whole["row"].to_numpy()].reset_index(drop=True)
    labels = without_parameter(runs.whole["label"], own[x], x)
    frame = runs.whole.assign(
        label=labels + runs.whole["heuristic"].map({True: ", heuristic", False: ""}),
        y=_floats(own[y], y),
        panel=group_numbers(pd.DataFrame({a: _sortable(own[a]) for a in apart}), apart)
        if apart
        else 0,
    )
    if frame["panel"].nunique() > MOST_PANELS:
        raise InputError(
            f"that would be {frame['panel'].nunique():,} panels, and {MOST_PANELS} is the most; "
            "pass fewer runs, or name the columns in `panels`"
        )
    if y == "excess":
        frame["y"] = frame["y"].where(frame["heuristic"], 0)
    if frame["y"][frame["solved"]].isna().all() and frame["solved"].any():
        raise InputError(f"no solved run has a value in the column {y!r}")
    cost = _COSTS.get(y)
    frame["y"] = cost.shown(frame["y"]) if cost else frame["y"]
    if log is None:
        log = y not in column_names(scale="linear") and bool((frame["y"].dropna() > 0).all())
    axis = cost.axis if cost else Vertical(y, exceeded=statuses_with(kind="stopped"))
    vertical = Vertical(axis.label, axis.limit, axis.exceeded, log)
    frame["x"], categories = _abscissa(own[x], swept)
    joined = swept or not (frame["x"].dropna() > -math.inf).all()
    if joined and not swept:
        frame["x"] = _floats(own[x], x)
    if frame["x"].isna().all():
        raise InputError(f"no run has a value in the column {x!r}")
    style = looks(frame)
    shown = Coverage(frame).only(frame["x"].notna() | ~(frame["solved"] | joined), f"without {x}")
    shown = shown.only(shown.frame["y"].notna() | ~shown.frame["solved"], f"without {y}")
    if log:
        shown = shown.only(~(shown.frame["y"] <= 0), f"with {y} ≤ 0")
    frame = shown.frame
    if frame.empty:
        raise InputError(f"no run has values that can be drawn in the columns {x!r} and {y!r}")
    drawn, kept = [], []
    for _, rows in frame.groupby("panel"):
        first = own.loc[rows.index[0]]
        title = ", ".join(filter(None, (_phrase(name, first[name]) for name in apart)))
        by_x = rows.groupby(["label", "x"])
        if joined and (pooled := [axis_name(a) for a in varied if by_x[a].nunique().max() > 1]):
            title += f" (median over {', '.join(pooled)})"
        column = "measured" if y == runs.measure.column else "y"
        points = median_points(rows, "x", column) if joined else _each(rows)
        kept.append(behind(points, rows, "x") if joined else rows)
        limits = cost.limits(rows) if cost and log else ()
        drawn.append(Panel(title, points, axis_name(x), limits, categories))
    shown = shown.among(kept, NO_MEDIAN)
    with theme():
        return (curves if joined else clouds)(drawn, style, vertical, shown.text())


def without_parameter(
    labels: "pd.Series[str]", values: "pd.Series[Any]", column: str
) -> "pd.Series[str]":
    """Take a solver's parameter out of its labels, so that its values make one curve."""
    if not column.startswith("solver."):
        return labels

    @cache
    def shorter(label: str, value: str) -> str:
        part = re.escape(f"{axis_name(column)}={value}")
        return re.sub(rf" \({part}\)|, {part}(?=[,)])|(?<=\(){part}, ", "", label, count=1)

    return pd.Series([*map(shorter, labels, texts_of(values))], labels.index, dtype=object)


def _column(loaded: pd.DataFrame, name: str) -> str:
    """Find a column by its name or its last part: ``bits`` will do for ``weights.bits``."""
    full = [name] if name in loaded else [c for c in loaded if axis_name(str(c)) == name]
    if len(full) != 1:
        raise InputError(unknown_name("column", name, map(str, full or loaded.columns)))
    return str(full[0])


def _is_numeric(column: "pd.Series[Any]") -> bool:
    cells = column.dropna().tolist()
    return all(isinstance(cell, float | Number) and not isinstance(cell, bool) for cell in cells)


def _sortable(column: "pd.Series[Any]") -> "pd.Series[Any]":
    return column if _is_numeric(column) else texts_of(column)


def _floats(column: "pd.Series[Any]", name: str) -> "pd.Series[float]":
    try:
        return (
            column.astype(object)
            .map(
                lambda cell: float(parse_number(cell) if isinstance(cell, str) else cell),
                na_action="ignore",
            )
            .astype("Float64")
            .astype(float)
        )
    except (InputError, TypeError, OverflowError):
        cause = "holds what is no number, or too large a one to draw"
        raise InputError(f"the column {name!r} {cause}") from None


def _abscissa(column: "pd.Series[Any]", swept: bool) -> tuple["pd.Series[float]", list[str]]:
    """Swept values as they are, measured ones as logarithms, and all else as categories."""
    cells = [None if pd.isna(cell) else cell for cell in column.tolist()]
    if not swept:
        logs = [np.nan if c is None else math.log10(c) if c > 0 else -math.inf for c in cells]
        return pd.Series(logs), []
    if _is_numeric(column) and all(cell is None or abs(cell) <= 2**53 for cell in cells):
        return pd.Series(cells, dtype=float), []
    known = [cell for cell in cells if cell is not None]
    names = [
        *dict.fromkeys(map(exact_text, sorted(known, key=None if _is_numeric(column) else str)))
    ]
    return texts_of(column).map({name: i for i, name in enumerate(names)}).astype(float), names


def _phrase(name: str, value: Any) -> str:
    text = exact_text(value)
    return text if name in ("problem", "label", "file") or not text else f"{axis_name(name)}={text}"


def _each(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[["label", "x"]].assign(
        y=rows["y"].where(rows["solved"]), status=rows["status"].mask(rows["solved"], "")
    )
