"""The tables that a paper prints: a row for each file or setting, and a column for each solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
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
from harness.report.coverage import Coverage
from harness.report.runs import Runs, axis_name, medians, ordered_labels
from harness.report.tables.summaries import axis_columns
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, Bold, exact_text, rounded
from harness.store.optima import best_value

DEFAULT = ("n", "optimum", "result")

_SOLVED, _MEAN = "solved", "shifted geom. mean"
_SHORT = 0.1
"""If the median time is less than this, a table gives its times in milliseconds."""
_COST = "A solver's cell has its {0.name}, or the reason that it has none."
_EXCESS = "A column in % has a heuristic's excess: how far its answer is from the best value known."
_PARTLY = {")": "“(2/3)” means that 2 of 3 runs were solved."}
_UNPROVED = "A value after ≤ or ≥ is the best known, but is not proved optimal."
_SHIFTED = "The last row is the geometric mean of x + 1, less 1, with times in seconds."
_AT_LIMIT = " An unsolved run counts as its time limit there."


@dataclass(frozen=True)
class _Series:
    """One quantity of one solver. Less is better if it is ``ranked`` against others of its kind."""

    label: str
    quantity: str
    heading: str
    scale: int = 1
    ranked: bool = False
    meaning: str = ""

    @property
    def name(self) -> str:
        return f"{self.label}: {self.quantity}"


def instances(runs: Runs, chosen: Sequence[str] = ()) -> Table:
    frame, title = runs.whole[runs.whole["file"] != ""], "Each instance file"
    if frame.empty:
        return Table("instances", title, "", pd.DataFrame(), [], Coverage(frame))
    firsts = frame.drop_duplicates("setting").set_index("setting")
    axes = [axis for axis in runs.problem_axes if axis != "n" and firsts[axis].nunique() > 1]
    data, series, columns = _results(runs, frame, ["file", *axes], _names(runs, chosen))
    if "optimum" in data:
        data["optimum"] = firsts["instance_id"].map(
            lambda key: best_value(runs.answers.get(key, []))
        )
    data = data.sort_values([*axes, "n", "file"] if "n" in data else [*axes, "file"])
    totals, caution = _totals(frame, data, series)
    data = pd.concat([data.astype(object), totals], ignore_index=True)
    keys = [*(plain(axis, axis_name(axis)) for axis in axes), plain("file", "instance")]
    note, shown = _note(frame, series), Coverage(frame)
    table = Table(
        "instances", title, note, data, keys + columns, shown, len(keys), len(totals), "problem"
    )
    if len(totals):
        counts_limits = runs.measure.is_time and not frame["solved"].all()
        table.note += f" {_SHIFTED}{_AT_LIMIT if counts_limits else ''}"
    table.caution = caution
    return table


def settings(runs: Runs, chosen: Sequence[str] = ()) -> Table:
    """The seeds of a setting have different optima, so it has no column for them."""
    frame, title = runs.whole[runs.whole["file"] == ""], "Each setting"
    if frame.empty:
        return Table("settings", title, "", pd.DataFrame(), [], Coverage(frame))
    names = [n for n in _names(runs, chosen) if n not in column_names(belongs_to="optimum")]
    data, series, columns = _results(runs, frame, runs.shown_axes, names)
    keys, note, shown = axis_columns(runs), _note(frame, series), Coverage(frame)
    return Table("settings", title, note, data, keys + columns, shown, len(keys), pools="setting")


def _names(runs: Runs, chosen: Sequence[str]) -> list[str]:
    known = ["result", *map(str, runs.loaded.columns)]
    try:
        return list(dict.fromkeys(column_named(name, known) for name in chosen or DEFAULT))
    except InputError as error:
        raise InputError(f"columns: {error.cause.replace('key', 'column', 1)}") from None


def _note(frame: pd.DataFrame, series: list[_Series]) -> str:
    ranked = [each.quantity for each in series if each.ranked]
    sentences = ["The best result of a row is bold."] if len(set(ranked)) < len(ranked) else []
    if frame["cell"].duplicated().any():
        sentences.append("A cell has the median over the seeds.")
    return " ".join(sentences)


def _results(
    runs: Runs, frame: pd.DataFrame, keys: list[str], names: list[str]
) -> tuple[pd.DataFrame, list[_Series], list[Column]]:
    """A row for each setting: its ``keys``, the ``names`` that describe it, and each solver's."""
    names = [name for name in names if name not in keys]
    if missing := [name for name in names if name not in (*frame, "result")]:
        own = runs.loaded.set_index("run_id")[missing].loc[frame["run_id"]]
        frame = frame.join(own.set_axis(frame.index))
    of_instance = (*runs.axes, *column_names(belongs_to=("instance", "optimum")))
    facts = [name for name in names if name in of_instance]
    data = frame.drop_duplicates("setting").set_index("setting")[keys]
    data = data.assign(**{name: _values(runs, frame, name) for name in facts})
    in_milliseconds = runs.measure.is_time and frame["measured"][frame["solved"]].median() < _SHORT
    series = []
    for label in ordered_labels(frame):
        rows = frame[frame["label"] == label]
        status, is_heuristic = _statuses(rows), bool(rows["heuristic"].any())
        result = ["excess", runs.measure.column] if is_heuristic else [runs.measure.column]
        for name in (name for name in names if name not in facts):
            for quantity in result if name == "result" else [name]:
                each = _series(runs, label, quantity, is_heuristic, in_milliseconds)
                values = _values(runs, rows, quantity)
                has_no_such = values.isna().all() and rows["solved"].any() and name != "result"
                if each not in series and not has_no_such:
                    series.append(each)
                    is_answer = quantity in ("excess", runs.measure.column, "value")
                    data[each.name] = values.where(status.isin(ANSWERED)) if is_answer else values
        solved = rows.groupby("setting")["solved"]
        counts = {"status": status, "solved": solved.sum(), "runs": solved.size()}
        data = data.assign(**{f"{label}: {name}": column for name, column in counts.items()})
    marks = dict.fromkeys("≤≥", _UNPROVED)
    columns = [Column(axis_name(name), partial(_fact, name), marks=marks) for name in facts]
    for each in series:
        rivals = [
            s.name for s in series if s.ranked and each.ranked and s.quantity == each.quantity
        ]
        columns.append(
            Column(each.heading, partial(_cell, each, rivals), True, each.meaning, _PARTLY)
        )
    return data, series, columns


def _series(runs: Runs, label: str, name: str, is_heuristic: bool, in_ms: bool) -> _Series:
    if name == "excess":
        return _Series(label, name, f"{label} (%)", 100, ranked=True, meaning=_EXCESS)
    if name != runs.measure.column:
        return _Series(label, name, f"{label}: {axis_name(name)}")
    meaning = _COST.format(runs.measure)
    series = _Series(label, name, f"{label} ({runs.measure.unit})", 1, not is_heuristic, meaning)
    return replace(series, heading=f"{label} (ms)", scale=1000) if in_ms else series


def _values(runs: Runs, rows: pd.DataFrame, name: str) -> "pd.Series[Any]":
    """The median over seeds. Of what may be too long for a float, it is the lower middle value."""
    if name in ("excess", runs.measure.column):
        return medians(rows, ["setting"], name if name == "excess" else "measured")
    groups = rows.groupby("setting")[name]
    if rows[name].dtype == float:
        return groups.quantile(0.5, interpolation="lower")

    def middle(column: "pd.Series[Any]") -> Any:
        cells = [cell for cell in column.tolist() if exact_text(cell)]
        try:
            cells.sort(key=lambda cell: parse_number(cell) if isinstance(cell, str) else cell)
        except (InputError, TypeError):
            cells.sort(key=str)
        return cells[(len(cells) - 1) // 2] if cells else None

    return pd.Series({setting: middle(column) for setting, column in groups}, dtype=object)


def _statuses(rows: pd.DataFrame) -> "pd.Series[str]":
    """The commonest at each setting, but a fault in any seed is never hidden."""
    is_mostly_solved = rows.groupby("setting")["solved"].transform("mean") > 0.5
    rank = 2 * rows["status"].isin(FAULTS) + (rows["solved"] == is_mostly_solved)
    counts = (
        rows.groupby(["setting", rank.rename("rank"), "status"]).size().reset_index(name="runs")
    )
    return counts.sort_values(["rank", "runs"], kind="stable").groupby("setting")["status"].last()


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
        values = values.dropna(axis=1, how="all").dropna()
        shift = 0.01 if quantity == "excess" else 1
        means |= (np.expm1(np.log1p(values / shift).mean()) * shift).to_dict()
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


def _cell(each: _Series, rivals: list[str], row: Row) -> str:
    value, status = row[each.name], exact_text(row[f"{each.label}: status"])
    if row.get("file") == _SOLVED and not status:
        return exact_text(value)
    solved, runs = row[f"{each.label}: solved"], row[f"{each.label}: runs"]
    share = f" ({solved:.0f}/{runs:.0f})" if 0 < solved < runs else ""
    if pd.isna(value):
        return (status if status not in ("", OK) else UNDEFINED if each.ranked else "") + share
    text = _text(value, each.scale)
    best = min((row[name] for name in rivals if not pd.isna(row[name])), default=value)
    is_best = len(rivals) > 1 and text == _text(best, each.scale)
    return Bold(text + share) if is_best else text + share
