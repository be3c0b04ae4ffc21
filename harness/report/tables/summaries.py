"""Solved counts, PAR2 and medians: of each solver, at each setting, and of the heuristics."""

import pandas as pd

from harness.model.statuses import UNSOLVED
from harness.report.runs import MIB, Runs, axis_name, summarise
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import rounded
from harness.store.samples import SETTLED

_MEDIAN = "A dash stands for a median that is unknown because too many runs are unsolved."
_OF_TIME = (
    f"{_MEDIAN} PAR2 is the mean time when each unsolved run counts as twice its time limit. "
    "“Peak” is the median of the runs' peak memory. “Unsettled” counts the runs whose two fastest "
    f"timings differ by more than {SETTLED - 1:.0%}, so that their time is less certain."
)
_OF_QUALITY = (
    "How good each heuristic's answers are. An answer's excess is its relative distance from the "
    "best value known for the instance. “Best value” counts the runs that reached that value. "
    "“Optimum known” counts the runs for which that value is listed as optimal, or was proved by "
    "an exact solver. If there is neither a listed value nor another solver's answer, a heuristic "
    "is compared only with itself."
)


def unsolved_text(row: Row) -> str:
    return ", ".join(f"{row[status]:,} {status}" for status in UNSOLVED if row[status])


def _results(runs: Runs) -> tuple[list[Column], str]:
    """The columns after those that name a row, and the note on them."""
    timed = runs.measure.is_time
    of_time = [
        Column("PAR2 (s)", lambda row: rounded(row["par2_seconds"])),
        Column("peak (MiB)", lambda row: rounded(row["median_peak_bytes"] / MIB)),
        *([plain("unsettled", numeric=True)] if runs.noise else []),
    ]
    columns = [
        Column("solved", lambda row: f"{row['solved']:,}/{row['runs']:,}"),
        Column(f"median ({runs.measure.unit})", lambda row: rounded(row[runs.measure.median])),
        *(of_time if timed else []),
        Column("unsolved", unsolved_text, numeric=False),
    ]
    return columns, _OF_TIME if timed else _MEDIAN


def _startup_column(data: pd.DataFrame) -> list[Column]:
    started = "startup_seconds" in data and data["startup_seconds"].notna().any()
    return [Column("start (s)", lambda row: rounded(row["startup_seconds"]))] if started else []


def solvers(runs: Runs) -> Table:
    names = ["problem", "label", "solver", "algorithm"]
    data = summarise(runs.frame, ["problem", "rank", *names[1:]], runs.measure)
    data = data.reset_index().drop(columns="rank")
    results, note = _results(runs)
    if runs.frame["startup_seconds"].notna().any():
        starts = runs.frame.groupby(names[:2])["startup_seconds"].min()
        data = data.join(starts, on=names[:2])
        note += " “Start” is a program's time on a tiny instance. Its other times include that."
    results[-1:-1] = _startup_column(data)
    columns = [plain("problem"), plain("label", "solver"), plain("algorithm"), *results]
    note = f"Each row covers all instances of a problem, small and large together. {note}"
    return Table("solvers", "Each solver", note, data, columns, pools="problem")


def axis_columns(runs: Runs) -> list[Column]:
    """Those that tell settings apart."""
    names = [axis_name(axis) for axis in runs.shown_axes]
    return [
        plain(axis, name if names.count(name) == 1 else axis, runs.frame[axis].dtype == float)
        for axis, name in zip(runs.shown_axes, names, strict=True)
    ]


def summary(runs: Runs) -> Table:
    data = runs.cells.drop(columns="setting")
    axes = axis_columns(runs)
    results, note = _results(runs)
    note = f"Each row covers the seeds of one setting, under one solver. {note}"
    columns = [*axes, plain("label", "solver"), *results]
    return Table("summary", "Each setting", note, data, columns, len(axes) + 1, pools="setting")


def _percent(name: str) -> Column:
    return Column(f"{name} excess (%)", lambda row: rounded(100 * row[f"{name}_excess"]))


def rated_heuristics(runs: Runs) -> pd.DataFrame:
    frame, names = runs.whole[runs.whole["heuristic"]], ["problem", "rank", "label"]
    groups = frame.assign(best=frame["excess"] == 0).groupby(names)
    rated = groups.agg(
        best=("best", "sum"),
        optimum_known=("best_is_optimal", "sum"),
        unchecked=("unchecked", "sum"),
        median_excess=("excess", "median"),
        greatest_excess=("excess", "max"),
    )
    if runs.measure.is_time:
        rated["startup_seconds"] = groups["startup_seconds"].min()
    return summarise(frame, names, runs.measure).join(rated).reset_index().drop(columns="rank")


def quality(runs: Runs) -> Table:
    data = runs.once(rated_heuristics)
    columns = [
        plain("problem"),
        plain("label", "heuristic"),
        Column("answered", lambda row: f"{row['solved']:,}/{row['runs']:,}"),
        plain("best", "best value", numeric=True),
        plain("optimum_known", "optimum known", numeric=True),
        _percent("median"),
        _percent("greatest"),
        Column(f"median ({runs.measure.unit})", lambda row: rounded(row[runs.measure.median])),
        *_startup_column(data),
        Column("unanswered", unsolved_text, numeric=False),
    ]
    return Table("quality", "Heuristics", _OF_QUALITY, data, columns, pools="problem")
