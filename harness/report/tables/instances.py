"""The table that a paper prints: a row for each instance file, and each solver's result on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from doubling.errors import InputError
from doubling.exact import parse_number
from harness.config.selection import column_named
from harness.model.columns import column_names
from harness.model.measures import CPU_SECONDS, SECONDS
from harness.model.statuses import ANSWERED, FAULTS, OK
from harness.report.runs import Runs, axis_name, medians, ordered_labels
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, Bold, exact_text, rounded
from harness.store.optima import best_value

DEFAULT = ("n", "optimum", "result")

_SOLVED, _MEAN = "solved", "shifted geom. mean"
_NOTE = (
    "Each row is an instance file. An exact solver's cell has its {0.name}, or the reason that it "
    "has none. A heuristic's cell has its excess, which is how far its answer is from the best "
    "value known. The best {0.name} and the best excess of each row are bold. With several seeds, "
    "a cell has their median if most were solved, and counts as unsolved if any was wrong or "
    "crashed. The optimum is the listed one, or that of an exact run. A value after ≤ or ≥ is the "
    "best known, but is not proved optimal. The last row is the geometric mean of x + 1, less 1, "
    "which keeps tiny values from deciding the mean. The mean of times counts an unsolved run as "
    "its time limit, and covers the files that all exact solvers ran on. Any other mean covers the "
    "files on which all of its solvers have a number."
)


@dataclass(frozen=True)
class _Series:
    """One quantity of one solver. Less is better if it is ``ranked`` against others of its kind."""

    label: str
    quantity: str
    heading: str
    scale: int = 1
    ranked: bool = False

    @property
    def name(self) -> str:
        return f"{self.label}: {self.quantity}"


def instances(runs: Runs, chosen: Sequence[str] = ()) -> Table:
    frame = runs.whole[runs.whole["file"] != ""]
    if frame.empty:
        return Table("instances", "Each instance file", "", pd.DataFrame(), [])
    names = list(dict.fromkeys(_resolved(name, runs) for name in chosen or DEFAULT))
    own = runs.loaded.set_index("run_id").loc[frame["run_id"]].set_axis(frame.index)
    frame = frame.assign(**{name: own[name] for name in names if name not in (*frame, "result")})
    firsts = frame.drop_duplicates("setting").set_index("setting")
    axes = [axis for axis in runs.problem_axes if axis != "n" and firsts[axis].nunique() > 1]
    facts = [
        n for n in names if n in (*runs.axes, *column_names(belongs_to=("instance", "optimum")))
    ]
    facts = [name for name in facts if name not in ("file", *axes)]
    data = frame.replace({"": None}).groupby("setting")[["file", *axes, *facts]].first()
    if "optimum" in facts:
        data["optimum"] = firsts["instance_id"].map(
            lambda key: best_value(runs.answers.get(key, []))
        )
    series = []
    for label in ordered_labels(frame):
        rows = frame[frame["label"] == label]
        status = rows.groupby("setting")["status"].agg(_status)
        for name in (name for name in names if name not in ("file", *axes, *facts)):
            each = _series(runs, label, name, bool(rows["heuristic"].any()))
            values = _values(runs, rows, each.quantity)
            has_no_such = values.isna().all() and rows["solved"].any() and name != "result"
            if each not in series and not has_no_such:
                series.append(each)
                is_answer = each.ranked or each.quantity in (runs.measure.column, "value")
                data[each.name] = values.where(status.isin(ANSWERED)) if is_answer else values
        data[f"{label}: status"] = status
    data = data.sort_values([*axes, "n", "file"] if "n" in facts else [*axes, "file"])
    totals, caution = _totals(frame, data, series)
    data = pd.concat([data.astype(object), totals], ignore_index=True)
    columns = [plain("file", "instance"), *(plain(axis, axis_name(axis)) for axis in axes)]
    columns += [Column(axis_name(name), partial(_fact, name)) for name in facts]
    columns += [Column(each.heading, partial(_cell, each, series)) for each in series]
    note, keys = _NOTE.format(runs.measure), 1 + len(axes)
    table = Table(
        "instances", "Each instance file", note, data, columns, keys, len(totals), "problem"
    )
    table.caution = caution
    return table


def _resolved(name: str, runs: Runs) -> str:
    try:
        return column_named(name, ["result", *map(str, runs.loaded.columns)])
    except InputError as error:
        raise InputError(f"columns: {error.cause.replace('key', 'column', 1)}") from None


def _series(runs: Runs, label: str, name: str, heuristic: bool) -> _Series:
    if name == "result":
        name = "excess" if heuristic else runs.measure.column
    if name == "excess":
        return _Series(label, name, f"{label} (%)", 100, ranked=True)
    if name == runs.measure.column:
        return _Series(label, name, f"{label} ({runs.measure.unit})", ranked=not heuristic)
    return _Series(label, name, f"{label}: {axis_name(name)}")


def _values(runs: Runs, rows: pd.DataFrame, name: str) -> "pd.Series[Any]":
    """The median over seeds. Of what may be too long for a float, it is the lower middle value."""
    if name in ("excess", runs.measure.column):
        return medians(rows, ["setting"], name if name == "excess" else "measured")

    def middle(column: "pd.Series[Any]") -> Any:
        cells = [cell for cell in column.tolist() if exact_text(cell)]
        try:
            cells.sort(key=lambda cell: parse_number(cell) if isinstance(cell, str) else cell)
        except (InputError, TypeError):
            cells.sort(key=str)
        return cells[(len(cells) - 1) // 2] if cells else None

    groups = rows.groupby("setting")[name]
    return pd.Series({setting: middle(column) for setting, column in groups}, dtype=object)


def _status(statuses: "pd.Series[str]") -> str:
    """The commonest, but a fault in any seed is never hidden."""
    faults = statuses[statuses.isin(FAULTS)]
    unsolved = statuses[~statuses.isin(ANSWERED)]
    most = unsolved if 2 * len(unsolved) >= len(statuses) else statuses
    return str((faults if len(faults) else most).mode()[0])


def _totals(
    frame: pd.DataFrame, data: pd.DataFrame, series: list[_Series]
) -> tuple[pd.DataFrame, str]:
    """The last rows, and what to say of a mean that is over only some of the files."""
    solved: dict[Any, Any] = {"file": _SOLVED}
    means: dict[Any, Any] = {"file": _MEAN}
    limits, cautions = frame.groupby(["label", "setting"])["limit"].max(), []
    for quantity in dict.fromkeys(each.quantity for each in series if each.ranked):
        rivals = [each for each in series if each.ranked and each.quantity == quantity]
        values = data[[each.name for each in rivals]].astype(float)
        solved |= values.count().to_dict()
        if quantity in (SECONDS.column, CPU_SECONDS.column):
            values = values.fillna({each.name: limits[each.label] for each in rivals})
        values, scale = values.dropna(axis=1, how="all").dropna(), rivals[0].scale
        means |= (np.expm1(np.log1p(scale * values).mean()) / scale).to_dict()
        if len(values) < len(data):
            cautions.append(
                f"The mean of {quantity} is over {len(values):,} of {len(data):,} rows."
            )
    return pd.DataFrame([solved, means] if len(solved) > 1 else [], dtype=object), " ".join(
        cautions
    )


def _fact(name: str, row: Row) -> str:
    return _text(row[name], 1)


def _text(value: Any, scale: int) -> str:
    is_measured = isinstance(value, float) and not (math.isnan(value) or value.is_integer())
    return rounded(scale * value) if is_measured or scale != 1 else exact_text(value)


def _cell(each: _Series, series: list[_Series], row: Row) -> str:
    value, status = row[each.name], exact_text(row[f"{each.label}: status"])
    if row["file"] == _SOLVED and not status:
        return exact_text(value)
    if pd.isna(value):
        return status if status not in ("", OK) else UNDEFINED if each.ranked else ""
    rivals = [row[s.name] for s in series if s.ranked and s.quantity == each.quantity]
    text = _text(value, each.scale)
    if each.ranked and len(rivals) > 1 and text == _text(np.nanmin(rivals), each.scale):
        return Bold(text)
    return text
