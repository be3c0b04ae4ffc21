"""Paired speed-ups between the solvers of each problem."""

from dataclasses import asdict

import pandas as pd

from harness.report.runs import Runs
from harness.report.stats import paired_speedup
from harness.report.stats.speedup import FEWEST_PAIRS
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import with_interval

_NOTE = (
    "A speed-up of 3 means that the solver is 3 times {0.less} than the baseline, and 0.5 that it "
    "is 2 times {0.more}. It is the geometric mean over the instances that both solved, and the "
    "last three columns count the others. The brackets hold its 95% confidence interval "
    "(Student's t), which needs {1} instances. A speed-up is marked as a tie if neither solver "
    "clearly beats the other, by the same test as in the findings. The mean is over all sizes, so "
    "it hides a crossover."
)


def _speedup(row: Row) -> str:
    text = with_interval(row["ratio"], row["low"], row["high"])
    return f"{text} (tie)" if row["pairs"] and row["tie"] else text


def speedups(runs: Runs) -> Table:
    rows = []
    for problem, times in runs.times.items():
        runs_of = dict(list(runs.of_problem[problem].groupby("label")))
        for baseline, label in runs.pairs(problem):
            if len(both := times[[baseline, label]].dropna()):
                names = {"problem": problem, "label": label, "baseline": baseline}
                speedup = paired_speedup(both[baseline], both[label])
                verdicts = runs.win_test.verdicts(runs_of[label], runs_of[baseline], "problem")
                rows.append(names | asdict(speedup) | {"tie": not verdicts.any()})
    columns = [
        plain("problem"),
        plain("label", "solver"),
        plain("baseline"),
        Column("speed-up", _speedup),
        plain("pairs", "both solved", numeric=True),
        plain("only_solver", "only solver", numeric=True),
        plain("only_baseline", "only baseline", numeric=True),
        plain("neither", numeric=True),
    ]
    title, note = "Speed-ups between solvers", _NOTE.format(runs.measure, FEWEST_PAIRS)
    return Table("speedups", title, note, pd.DataFrame(rows), columns, 3, pools="problem")
