"""Paired speed-ups between the solvers of each problem."""

import math
from dataclasses import asdict

import pandas as pd

from harness.report.measures import Measure
from harness.report.runs import Runs
from harness.report.stats import paired_speedup
from harness.report.stats.speedup import FEWEST_PAIRS
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import at_least_one, counted, rounded, with_interval

_NOTE = (
    "The geometric mean of the baseline's {0.name} over the solver's, on the instances that both "
    "solved; above 1, the solver is {0.less}. The 95% bootstrap interval needs {1} such "
    "instances. The last three columns count the instances that the mean cannot include."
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
    findings = [
        _finding(row, runs.measure) for row in rows if row["pairs"] and _is_central(row, runs)
    ]
    note = _NOTE.format(runs.measure, FEWEST_PAIRS)
    return Table("speedups", "Paired speed-ups", note, pd.DataFrame(rows), _COLUMNS, findings)


def _is_central(row: Row, runs: Runs) -> bool:
    """Findings set each solver against the first, and the paper's method against the embedding."""
    first = runs.times[row["problem"]].columns[0]
    return bool(row["baseline"] == first or (row["baseline"], row["label"]) == ("embedding", "gap"))


def _finding(row: Row, measure: Measure) -> str:
    ratio, low, high = at_least_one(row["ratio"], row["low"], row["high"])
    word = measure.less if row["ratio"] >= 1 else measure.more
    doubt = f"95% interval {rounded(low)} to {rounded(high)}"
    if math.isnan(low):
        doubt = "too few for an interval"
    elif low <= 1:
        doubt += ": no clear difference"
    alone = [
        f" Another {row[count]:,} {'was' if row[count] == 1 else 'were'} solved only by {row[who]}."
        for who, count in (("label", "only_solver"), ("baseline", "only_baseline"))
        if row[count]
    ]
    return (
        f"{row['problem']}: {row['label']} was {rounded(ratio)}× {word} "
        f"than {row['baseline']} on the {counted(row['pairs'], 'instance')} that both solved "
        f"({doubt}).{''.join(alone)}"
    )
