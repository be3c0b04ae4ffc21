"""The columns of a loaded frame, in the types that a report computes with."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from doubling.errors import InputError
from doubling.solvers.solution import PHASES
from harness.model.columns import column_names
from harness.model.measures import CPU_SECONDS, INSTRUCTIONS, Measure
from harness.model.statuses import ANSWERED, TIMEOUT, UNCOUNTED
from harness.report import theory
from harness.report.stats.censored import as_times
from harness.report.text import exact_text
from harness.store.samples import is_settled


def group_numbers(frame: pd.DataFrame, columns: Sequence[str]) -> "pd.Series[int]":
    return frame.groupby(list(columns), dropna=False).ngroup()


def normalised(loaded: pd.DataFrame, axes: list[str], measure: Measure) -> pd.DataFrame:
    """Make texts and floats of the columns, and put the ``measure`` of each run in ``measured``."""
    loaded = loaded.reset_index(drop=True)
    if measure is CPU_SECONDS:
        loaded = _in_cpu_time(loaded)
    elif measure is INSTRUCTIONS:
        loaded = _in_instructions(loaded)
    texts = [*column_names(type=("text", "huge")), theory.COST, theory.SIZE_AXIS]
    numbers = [*column_names(type=("integer", "real", "seconds")), theory.WEIGHT_EXPONENT]
    numbers += [*loaded.filter(regex=r"^(detail|theory)\.").select_dtypes("number")]
    given = loaded.reindex(columns=list(dict.fromkeys([*texts, *numbers, *axes])))
    columns = {name: texts_of(given[name]) for name in texts}
    columns |= {name: given[name].astype(float) for name in numbers if name not in axes}
    columns |= {name: _axis(given[name]) for name in axes if name not in columns}
    frame = pd.DataFrame(columns).reset_index(drop=True)
    add_costs(frame, measure)
    rest = loaded.reindex(columns=["samples", *column_names(type="flag")])
    frame["samples"] = [cell if type(cell) is tuple else () for cell in rest.pop("samples")]
    flags = rest.astype("boolean").reset_index(drop=True)
    frame["unsettled"] = ~flags.pop("settled").fillna(True).astype(bool) & frame["solved"]
    frame[flags.columns] = flags.fillna(False).astype(bool)
    frame["label"] += (" @ " + frame["machine"]).where(frame["machine"] != "", "")
    frame["row"] = np.arange(len(frame))
    frame["log_range"] = frame["encoded_range_bits"] * math.log(2)
    return frame


def add_costs(frame: pd.DataFrame, measure: Measure) -> None:
    """Add what each run cost, from its status and its columns of seconds.

    ``measured`` is infinite unless the run is ``solved``. ``limit`` is the limit in time that a
    solve on one core would meet first. A run that timed out has ``met`` one of its two limits.
    ``floor`` is the time that such a run, or a pruned one, counts as: several threads use up CPU
    time faster than wall time.
    """
    frame["solved"] = frame["status"].isin(ANSWERED) & frame[measure.column].notna()
    frame["measured"] = as_times(frame[measure.column].where(frame["solved"]))
    wall, cpu = frame["time_limit"], frame["cpu_limit"]
    limit = wall.mask(cpu < wall, cpu)
    is_timeout = frame["status"] == TIMEOUT
    by_cpu = is_timeout & (frame["cpu_seconds"] > cpu)
    frame["limit"] = limit
    frame["met"] = wall.mask(by_cpu, cpu)
    if measure is CPU_SECONDS:
        frame["floor"] = limit.mask(by_cpu, cpu)
    else:
        frame["floor"] = limit.mask(is_timeout, wall).mask(by_cpu, frame["stopped_seconds"])


def _in_cpu_time(loaded: pd.DataFrame) -> pd.DataFrame:
    """The phases are known only in wall time."""
    given = loaded.reindex(columns=["cpu_seconds", "cpu_samples"])
    if (loaded["status"].isin(ANSWERED) & given["cpu_seconds"].isna()).any():
        raise InputError("some solved runs have no value in the column cpu_seconds")
    samples = [cell if type(cell) is tuple else () for cell in given["cpu_samples"]]
    frame = loaded.drop(columns=[f"{phase}_seconds" for phase in PHASES], errors="ignore")
    return frame.assign(
        samples=pd.Series(samples, frame.index, dtype=object),
        settled=[len(each) < 2 or is_settled(each) for each in samples],
    )


def _in_instructions(loaded: pd.DataFrame) -> pd.DataFrame:
    """A run that is yet to be counted is left out."""
    solved, counted = loaded["status"].isin(ANSWERED), loaded["instructions"].notna()
    if not counted.any():
        cure = "add `count: instructions` to the config, and run it"
        raise InputError(f"no run has a count; {cure}")
    timing = [*column_names(belongs_to="round"), *column_names(type="seconds")]
    frame = loaded.drop(columns=timing, errors="ignore").assign(
        status=loaded["status"].mask(solved & ~counted, UNCOUNTED),
        message=loaded["count_message"].combine_first(loaded["message"]),
    )
    return frame[~solved | counted | loaded["count_limit"].notna()]


def texts_of(column: "pd.Series[Any]") -> "pd.Series[Any]":
    return pd.Series([exact_text(cell) for cell in column.tolist()], column.index, dtype=object)


def _axis(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """Floats if they hold every value exactly, and otherwise text."""
    cells = column.dropna().tolist()
    if all(type(cell) in (int, float) and abs(cell) <= 2**53 for cell in cells):
        return pd.Series(cells, column.dropna().index, dtype=float).reindex(column.index)
    return texts_of(column)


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
