"""The columns of a loaded frame, in the types that a report computes with."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from harness.model.columns import column_names
from harness.model.statuses import ANSWERED
from harness.report import theory
from harness.report.measures import Measure
from harness.report.stats.censored import as_times
from harness.report.text import exact_text


def group_numbers(frame: pd.DataFrame, columns: Sequence[str]) -> "pd.Series[int]":
    return frame.groupby(list(columns), dropna=False).ngroup()


def normalised(loaded: pd.DataFrame, axes: list[str], measure: Measure) -> pd.DataFrame:
    """Make texts and floats of the columns, and put the ``measure`` of each run in ``measured``."""
    loaded = measure.select(loaded)
    texts = [*column_names(type=("text", "huge")), theory.COST, theory.SIZE_AXIS]
    numbers = [*column_names(type=("integer", "real", "seconds")), theory.WEIGHT_EXPONENT]
    numbers += [*loaded.filter(regex=r"^(detail|theory)\.").select_dtypes("number")]
    given = loaded.reindex(columns=list(dict.fromkeys([*texts, *numbers, *axes])))
    columns = {name: texts_of(given[name]) for name in texts}
    columns |= {name: given[name].astype(float) for name in numbers if name not in axes}
    columns |= {name: _axis(given[name]) for name in axes if name not in columns}
    frame = pd.DataFrame(columns).reset_index(drop=True)
    frame["solved"] = frame["status"].isin(ANSWERED) & frame[measure.column].notna()
    frame["measured"] = as_times(frame[measure.column].where(frame["solved"]))
    frame[["limit", "met", "floor"]] = measure.limits(frame)
    rest = loaded.reindex(columns=["samples", *column_names(type="flag")])
    frame["samples"] = [cell if type(cell) is tuple else () for cell in rest.pop("samples")]
    flags = rest.astype("boolean").reset_index(drop=True)
    frame["unsettled"] = ~flags.pop("settled").fillna(True).astype(bool) & frame["solved"]
    frame[flags.columns] = flags.fillna(False).astype(bool)
    frame["label"] += (" @ " + frame["machine"]).where(frame["machine"] != "", "")
    frame["row"] = np.arange(len(frame))
    frame["log_range"] = np.array([_log(digits) for digits in frame["encoded_range"].tolist()])
    return frame


def texts_of(column: "pd.Series[Any]") -> "pd.Series[Any]":
    return pd.Series([exact_text(cell) for cell in column.tolist()], column.index, dtype=object)


def _axis(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """Floats if they hold every value exactly, and otherwise text."""
    cells = column.dropna().tolist()
    if all(type(cell) in (int, float) and abs(cell) <= 2**53 for cell in cells):
        return pd.Series(cells, column.dropna().index, dtype=float).reindex(column.index)
    return texts_of(column)


def _log(digits: str) -> float:
    if not digits.isdigit():
        return math.nan
    return math.log(max(int(digits[:15]), 1)) + max(len(digits) - 15, 0) * math.log(10)


def tell_apart(
    frame: pd.DataFrame,
    name: str,
    within: list[str],
    identity: list[str],
    among: "pd.Series[bool] | None" = None,
) -> None:
    """Number the names that stand for several things, as after an edit of the config."""
    rows = frame if among is None else frame[among]
    things = group_numbers(rows, identity).groupby(group_numbers(rows, [*{*within, name}]))
    clash = things.transform("nunique") > 1
    if clash.any():
        numbers = things.rank(method="dense")[clash].astype(int).astype(str)
        frame.loc[numbers.index, name] = rows[name][clash] + " #" + numbers.astype(object)
