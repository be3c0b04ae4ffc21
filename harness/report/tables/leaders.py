"""The solver that leads at each setting, against the best of the others."""

import math

from harness.report.runs import Runs
from harness.report.standings import LEAD, UNSOLVED
from harness.report.tables.summaries import axis_columns
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, rounded

_NOTE = (
    "The solver that did best at each setting, among those that ran there. It leads only if it "
    "beats each of the others in a t-test. The lead is the geometric mean of the next best "
    "solver's {0} over its own, with the least and the greatest over the instances; “>” says that "
    "an unsolved run was counted as its limit."
)


def _lead(row: Row) -> str:
    if math.isnan(row["lead"]):
        return UNDEFINED if row["verdict"] != LEAD else "solves more" if row["rival"] else "alone"
    ends = (
        f" ({rounded(row['least'])} to {rounded(row['greatest'])})" if (row["solved"] > 1) else ""
    )
    return f"{'> ' if row['more_than'] else ''}{rounded(row['lead'])}×{ends}"


def leaders(runs: Runs) -> Table:
    data = runs.standings[runs.standings["contested"]]
    data = data.drop(columns=["setting", "contested", "close", "pairs"])
    data["leader"] = data["leader"].where(data["verdict"] != UNSOLVED, "")
    columns = [
        *axis_columns(runs),
        plain("verdict"),
        plain("leader", "best"),
        Column("solved", lambda row: f"{row['solved']:,}/{row['instances']:,}"),
        plain("rival", "next best"),
        Column("lead", _lead),
        Column("instances", lambda row: "trivial" if row["trivial"] else "", numeric=False),
    ]
    note, keys = _NOTE.format(runs.measure.name), len(runs.shown_axes)
    return Table("leaders", "Leaders", note, data, columns, keys, pools="setting")
