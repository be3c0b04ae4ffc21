"""The solver that leads at each setting, against the best of the others."""

import math

from harness.report.runs import Runs
from harness.report.standings import LEAD, LEVEL, UNSOLVED
from harness.report.tables.summaries import axis_columns
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, rounded

_VERDICTS = {
    LEAD: "“Lead” means that the best solver clearly beats every other.",
    "tie": "“Tie” means that no solver clearly beats all others.",
    UNSOLVED: "“Unsolved” means that none solved more than half of the instances.",
}
_LEADS = {
    "×": "A lead of 3× means 3 times {0.less} than the next best solver, as a geometric mean.",
    ">": "A “>” marks a lower bound, because the next best solver left an instance unsolved.",
    "alone": "“Alone” means that no other solver solved any instance.",
}
_RANGE = "The range is from the least to the greatest ratio on an instance."


def _lead(row: Row) -> str:
    if math.isnan(row["lead"]):
        if row["verdict"] != LEAD:
            return UNDEFINED
        return "solves more" if row["rival"] else "alone"
    return f"{'> ' if row['more_than'] else ''}{rounded(row['lead'])}×"


def _range(row: Row) -> str:
    if math.isnan(row["lead"]) or row["solved"] < 2:
        return ""
    return f"{rounded(row['least'])} to {rounded(row['greatest'])}"


def _verdict(row: Row) -> str:
    return "tie" if row["verdict"] == LEVEL else str(row["verdict"])


def leaders(runs: Runs) -> Table:
    data = runs.standings[runs.standings["contested"]]
    data = data.drop(columns=["setting", "contested", "close", "pairs"])
    data["leader"] = data["leader"].where(data["verdict"] != UNSOLVED, "")
    axes, leads = axis_columns(runs), {m: text.format(runs.measure) for m, text in _LEADS.items()}
    columns = [
        *axes,
        Column("verdict", _verdict, numeric=False, marks=_VERDICTS),
        plain("leader", "best"),
        Column("solved", lambda row: f"{row['solved']:,}/{row['instances']:,}"),
        plain("rival", "next best"),
        Column("lead", _lead, marks=leads),
        Column("range", _range, numeric=False, meaning=_RANGE),
        Column("instances", lambda row: "trivial" if row["trivial"] else "", numeric=False),
    ]
    title, shown = f"The {runs.measure.best} solver at each setting", runs.contested(runs.exact())
    return Table("leaders", title, "", data, columns, shown, len(axes), pools="setting")
