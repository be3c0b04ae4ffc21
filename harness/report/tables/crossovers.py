"""Where one solver overtakes another, in the instance size and in the weight size."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from itertools import combinations
from typing import Any

import pandas as pd

from harness.report.runs import BITS, Runs, Slice, axis_name
from harness.report.stats import extrapolated_crossover, measured_crossover
from harness.report.tables.growth import MOST_SERIES, by_label, fit_size, in_series, size_series
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import UNDEFINED, rounded

_KINDS = {
    "measured": "A measured crossover lies between two swept values: the solver clearly loses at "
    "the first and clearly wins at the second.",
    "extrapolated": "An extrapolated crossover was not observed. It is the size at which the two "
    "fitted curves would meet, and its range comes from the intervals of those fits.",
}


def _between(row: Row) -> str:
    return f"{rounded(row['low'])} to {rounded(row['high'])}"


def _at(row: Row) -> str:
    return UNDEFINED if math.isnan(row["size"]) else rounded(row["size"], 2)


_COLUMNS = [
    plain("setting"),
    plain("label", "solver"),
    plain("overtakes"),
    plain("axis"),
    Column("at about", _at),
    Column("range", _between, numeric=False),
    Column("evidence", lambda row: row["kind"], numeric=False, marks=_KINDS),
]


def crossovers(runs: Runs) -> Table:
    sizes, size_total = size_series(runs, 2)
    weights, weight_total = runs.series(BITS, MOST_SERIES)
    rows = [row for part in sizes for row in _rows(runs, part, runs.size_axes[part.problem])]
    rows += [row for part in weights for row in _rows(runs, part, BITS)]
    shown = in_series(runs, sizes + weights, size_total + weight_total, "two")
    title, note = "Crossovers", "Where one solver overtakes another as instances or weights grow."
    return Table("crossovers", title, note, pd.DataFrame(rows), _COLUMNS, shown)


def _rows(runs: Runs, part: Slice, axis: str) -> Iterator[dict[str, Any]]:
    cells = runs.cells.loc[part.frame["cell"].unique()]
    medians = cells.fillna({runs.measure.median: math.inf}).pivot(
        index=axis, columns="label", values=runs.measure.median
    )
    frames = dict(by_label(runs, part))
    fits = {
        label: fit_size(runs, own, own["measured"])[0]
        for label, own in frames.items()
        if axis != BITS
    }
    # A graph has no more terminals, and no larger clique, than it has vertices.
    largest = part.fixed["n"] if axis in ("problem.terminals", "problem.k") else math.inf
    for pair in combinations(frames, 2):
        times = medians[list(pair)].dropna()
        ours, theirs = times.to_numpy().T
        if (ours < theirs).any() and (ours > theirs).any():  # Only then is the slow test needed.
            winners = runs.win_test.winners(frames[pair[0]], frames[pair[1]], axis)
            times = times[times.index.isin(winners.index[winners != 0])]
        found = measured_crossover(times.index, times[pair[0]], times[pair[1]], tie=1)
        first, second = map(fits.get, pair)
        if found is None and first and second:
            found = extrapolated_crossover(first, second, largest)
        if found:
            facts = asdict(found)
            winner = facts.pop("winner")
            names = {"label": pair[winner], "overtakes": pair[1 - winner], "axis": axis_name(axis)}
            for prefix, label in (("", pair[winner]), ("overtaken_", pair[1 - winner])):
                facts |= {
                    prefix + key: frames[label][key].iloc[0] for key in ("solver", "algorithm")
                }
            yield {"problem": part.problem, "setting": part.title} | names | facts | part.fixed
