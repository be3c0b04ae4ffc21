"""The solver that leads at each setting, against the best of the others."""

import math

from harness.report.runs import Runs
from harness.report.standings import LEAD, LEVEL, UNSOLVED
from harness.report.tables.summaries import axis_columns
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, rounded

_NOTE = (
    "Which solver is {0.best} at each setting, among those that ran there. The verdict is “lead” "
    "if the best solver clearly beats every other, “tie” if it does not, and “unsolved” if none "
    "solved more than half of the instances. A lead of 3× means that the best solver is 3 times "
    "{0.less} than the next best, as a geometric mean over the instances. The brackets hold the "
    "least and the greatest ratio. A “>” marks a lower bound, because the next best solver left an "
    "instance unsolved. “Alone” means that no other solver solved any instance."
)


def _lead(row: Row) -> str:
    if math.isnan(row["lead"]):
        if row["verdict"] != LEAD:
            return UNDEFINED
        return "solves more" if row["rival"] else "alone"
    text = f"{'> ' if row['more_than'] else ''}{rounded(row['lead'])}×"
    if row["solved"] > 1:
        text += f" ({rounded(row['least'])} to {rounded(row['greatest'])})"
    return text


def leaders(runs: Runs) -> Table:
    data = runs.standings[runs.standings["contested"]]
    data = data.drop(columns=["setting", "contested", "close", "pairs"])
    data["leader"] = data["leader"].where(data["verdict"] != UNSOLVED, "")
    columns = [
        *axis_columns(runs),
        Column("verdict", lambda row: "tie" if row["verdict"] == LEVEL else row["verdict"], False),
        plain("leader", "best"),
        Column("solved", lambda row: f"{row['solved']:,}/{row['instances']:,}"),
        plain("rival", "next best"),
        Column("lead", _lead),
        Column("instances", lambda row: "trivial" if row["trivial"] else "", numeric=False),
    ]
    note, keys = _NOTE.format(runs.measure), len(runs.shown_axes)
    title = f"The {runs.measure.best} solver at each setting"
    return Table("leaders", title, note, data, columns, keys, pools="setting")
