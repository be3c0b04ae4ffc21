"""Paired speed-ups between the solvers of each problem."""

from dataclasses import asdict

import pandas as pd

from harness.report.runs import Runs
from harness.report.stats import paired_speedup
from harness.report.stats.speedup import FEWEST_PAIRS
from harness.report.tables.table import Column, Table, plain
from harness.report.text import with_interval

_NOTE = (
    "The geometric mean of the baseline's {0.name} over the solver's, on the instances that both "
    "solved; above 1, the solver is {0.less}. The 95% bootstrap interval needs {1} such "
    "instances. The last three columns count the instances that the mean cannot include. It pools "
    "all sizes, so it hides a crossover; the table of leaders does not."
)
_COLUMNS = [
    plain("problem"),
    plain("label", "solver"),
    plain("baseline"),
    Column("speed-up", lambda row: with_interval(row["ratio"], row["low"], row["high"])),
    plain("pairs", "both solved", numeric=True),
    plain("only_solver", "only solver", numeric=True),
    plain("only_baseline", "only baseline", numeric=True),
    plain("neither", numeric=True),
]


def speedups(runs: Runs) -> Table:
    rows = []
    for problem, times in runs.times.items():
        for baseline, label in runs.pairs(problem):
            if len(both := times[[baseline, label]].dropna()):
                speedup = paired_speedup(both[baseline], both[label])
                rows.append(
                    {"problem": problem, "label": label, "baseline": baseline} | asdict(speedup)
                )
    note = _NOTE.format(runs.measure, FEWEST_PAIRS)
    return Table(
        "speedups", "Paired speed-ups", note, pd.DataFrame(rows), _COLUMNS, 3, pools="problem"
    )
