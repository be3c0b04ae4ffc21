"""Paired speed-ups between the solvers of each problem."""

import math
from dataclasses import asdict

import pandas as pd

from harness.report.runs import Runs
from harness.report.stats import paired_speedup
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import rounded

_NOTE = (
    "A speed-up of 3 means that the solver is 3 times {0.less} than the baseline, and 0.5 that it "
    "is 2 times {0.more}. It is the geometric mean over the instances of all sizes that both "
    "solved, so it hides a crossover. The last three columns count the other instances."
)
_TIE = "“Tie” means that neither solver clearly beats the other, by the test of the findings."


def _interval(row: Row) -> str:
    return "" if math.isnan(row["low"]) else f"{rounded(row['low'])} to {rounded(row['high'])}"


def speedups(runs: Runs) -> Table:
    rows, paired = [], []
    for problem, times in runs.times.items():
        runs_of = dict(list(runs.of_problem[problem].groupby("label")))
        for baseline, label in runs.pairs(problem):
            if len(both := times[[baseline, label]].dropna()):
                names = {"problem": problem, "label": label, "baseline": baseline}
                speedup = paired_speedup(both[baseline], both[label])
                verdicts = runs.win_test.verdicts(runs_of[label], runs_of[baseline], "problem")
                for own in (runs_of[label], runs_of[baseline]):
                    paired.append(own[own["instance"].isin(both.index)])
                rows.append(names | asdict(speedup) | {"tie": not verdicts.any()})
    columns = [
        plain("problem"),
        plain("label", "solver"),
        plain("baseline"),
        Column("speed-up", lambda row: rounded(row["ratio"])),
        Column("95% interval", _interval, numeric=False),
        Column("verdict", lambda row: "tie" if row["pairs"] and row["tie"] else "", False, _TIE),
        plain("pairs", "both solved", numeric=True),
        plain("only_solver", "only solver", numeric=True),
        plain("only_baseline", "only baseline", numeric=True),
        plain("neither", numeric=True),
    ]
    title, note = "Speed-ups between solvers", _NOTE.format(runs.measure)
    shown = runs.exact().latest().among(paired, "without a run to be set against")
    return Table("speedups", title, note, pd.DataFrame(rows), columns, shown, 3, pools="problem")
