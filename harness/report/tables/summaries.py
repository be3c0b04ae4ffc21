"""Solved counts, PAR2 and medians: of each solver, at each setting, and of the heuristics."""

import math
from functools import cache

import pandas as pd

from harness.model.statuses import UNSOLVED
from harness.report.coverage import Coverage
from harness.report.runs import BITS, MIB, Runs, axis_name, family_name, summarise
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, exact_text, rounded
from harness.store.samples import SETTLED

_NO_MEDIAN = {UNDEFINED: "A dash stands for a median that too many unsolved runs leave unknown."}
_PAR2 = "PAR2 is the mean time when each unsolved run counts as twice its time limit."
_UNSETTLED = (
    "“Unsettled” counts the runs whose two fastest timings differ by more than "
    f"{SETTLED - 1:.0%}, so that their time is less certain."
)
_START = "“Start” is a program's time on a tiny instance. Its other times include that."
_OF_QUALITY = (
    "An answer's excess is its relative distance from the best value known for the instance. "
    "“Best value” counts the runs that reached that value, and “optimum known” those for which it "
    "is listed as optimal or was proved so."
)


def unsolved_text(row: Row) -> str:
    return ", ".join(f"{row[status]:,} {status}" for status in UNSOLVED if row[status])


def _median(runs: Runs) -> Column:
    name = runs.measure.median
    return Column(f"median ({runs.measure.unit})", lambda row: rounded(row[name]), marks=_NO_MEDIAN)


def _known(value: float) -> str:
    return "" if math.isnan(value) else rounded(value)


_STARTUP = Column(
    "start (s)", lambda row: _known(row.get("startup_seconds", math.nan)), True, _START
)


def _results(runs: Runs) -> list[Column]:
    """The columns after those that name a row."""
    of_time = [
        Column("PAR2 (s)", lambda row: _known(row["par2_seconds"]), meaning=_PAR2),
        Column("median peak (MiB)", lambda row: _known(row["median_peak_bytes"] / MIB)),
        Column("unsettled", lambda row: exact_text(row["unsettled"] or ""), meaning=_UNSETTLED),
    ]
    return [
        Column("solved", lambda row: f"{row['solved']:,}/{row['runs']:,}"),
        _median(runs),
        *(of_time if runs.measure.is_time else []),
        _STARTUP,
        Column("unsolved", unsolved_text, numeric=False),
    ]


def solvers(runs: Runs) -> Table:
    names = ["problem", "label", "solver", "algorithm"]
    data = summarise(runs.frame, ["problem", "rank", *names[1:]], runs.measure)
    data = data.reset_index().drop(columns="rank")
    if runs.frame["startup_seconds"].notna().any():
        data = data.join(runs.frame.groupby(names[:2])["startup_seconds"].min(), on=names[:2])
    columns = [plain("problem"), plain("label", "solver"), plain("algorithm"), *_results(runs)]
    note = "Each row covers all instances of a problem, small and large together."
    return Table("solvers", "Each solver", note, data, columns, runs.exact(), pools="problem")


def axis_columns(runs: Runs) -> list[Column]:
    """Those that tell settings apart. The weights share one, as their families differ in keys."""
    of_weights = [axis for axis in runs.shown_axes if axis.startswith("weights")]
    of_weights.sort(key=lambda axis: axis == BITS)

    @cache
    def part(axis: str, value: str) -> str:
        if axis == "weights":
            return "" if value == "file" else family_name(value)
        return value and (f"{value} bits" if axis == BITS else f"{axis_name(axis)} {value}")

    def weights(row: Row) -> str:
        parts = filter(None, (part(axis, exact_text(row[axis])) for axis in of_weights))
        return ", ".join(parts).replace("doubling, constant", "doubling")

    others = [axis for axis in runs.shown_axes if axis not in of_weights]
    columns = [plain(axis, axis_name(axis), runs.whole[axis].dtype == float) for axis in others]
    return [*columns, Column("weights", weights, numeric=False)]


def summary(runs: Runs) -> Table:
    data, axes = runs.cells.drop(columns=["setting", "machine"]), axis_columns(runs)
    title, note = "Each setting and solver", "Each row covers the seeds of one setting."
    columns = [*axes, plain("label", "solver"), *_results(runs)]
    keys = len(axes) + 1
    return Table("summary", title, note, data, columns, runs.exact(), keys, pools="setting")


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
        _median(runs),
        _STARTUP,
        Column("unanswered", unsolved_text, numeric=False),
    ]
    shown = Coverage(runs.whole[runs.whole["heuristic"]])
    return Table("quality", "Heuristics", _OF_QUALITY, data, columns, shown, pools="problem")
