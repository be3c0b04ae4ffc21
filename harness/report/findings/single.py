"""What is found of each solver alone: its growth, and the quality of its answers."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from doubling.wording import listed
from harness.report.findings.wording import Finding, condition, factors, number, sizes, some_of
from harness.report.normalising import group_numbers
from harness.report.runs import BITS, Runs
from harness.report.tables.growth import estimate_text
from harness.report.tables.table import Row
from harness.report.text import exact_text, rounded

FEWEST_VALUES = 3
"""Fewer show no trend, in a sentence or in a panel."""
_FLAT = 1.5

Data = Mapping[str, pd.DataFrame]


def weight_series(runs: Runs, problem: str) -> pd.DataFrame:
    """The cells of one series in the weights' size: the largest that the most solvers solve in."""
    cells = runs.cells[(runs.cells["problem"] == problem) & (runs.cells["file"] == "")]
    if BITS not in runs.varied[problem] or cells[BITS].dtype != float:
        return cells[:0]
    series = group_numbers(cells, [axis for axis in runs.axes if axis != BITS])
    solved = cells[cells[runs.measure.median].notna()].groupby(series)
    facts = solved.agg(solvers=("label", "nunique"), size=(runs.swept_size(problem), "first"))
    facts = facts[solved[BITS].nunique() >= FEWEST_VALUES].sort_values(
        ["solvers", "size"], kind="stable"
    )
    return cells[series.isin(facts.index[-1:])]


def in_the_weights(runs: Runs, problem: str) -> Iterator[Finding]:
    cells, axis = weight_series(runs, problem), runs.swept_size(problem)
    trends = [
        f"{label} {words}."
        for label in runs.labels_in(cells)
        if (words := _trend(runs, cells[cells["label"] == label]))
    ]
    if trends:
        fixed = {a: exact_text(cells[a].iloc[0]) for a in runs.varied[problem]}
        which = [condition(a, text) for a, text in fixed.items() if text and a not in (axis, BITS)]
        place = sizes(axis, cells[axis]) + (f" with {listed(which, most=8)}" if which else "")
        yield Finding(problem, f"As the weights grow at {place}, {' '.join(trends)}")


def _trend(runs: Runs, cells: pd.DataFrame) -> str:
    cells = cells.reset_index().set_index(BITS).sort_index()
    times, parts = cells[runs.measure.median].dropna(), []
    if times.empty:
        return ""
    backwards = times[::-1]
    flat = backwards[backwards.cummax() <= _FLAT * backwards.cummin()][::-1]
    is_flat = len(flat) >= FEWEST_VALUES
    rising = times.loc[: flat.index[0]] if is_flat else times
    first, last = (
        runs.frame[runs.frame["cell"] == cell] for cell in cells["cell"][rising.index[[0, -1]]]
    )
    rise = rising.iloc[-1] / rising.iloc[0]
    if rise > runs.win_test.tie and (runs.win_test.winners(first, last, "label", "seed") > 0).any():
        parts.append(f"gets {factors([rise])} times {runs.measure.more} {_bits(rising)}")
    if is_flat:
        within = np.ceil(10 * flat.max() / flat.min()) / 10
        parts.append(f"stays within a factor of {factors([max(within, 1.1)])} {_bits(flat)}")
    if len(beyond := cells.index[cells.index > times.index[-1]]):
        share = "at most half of the instances" if cells["solved"][beyond].any() else "nothing"
        parts.append(f"solves {share} from {number(beyond[0])} bits on")
    return ", and ".join(parts)


def _bits(times: "pd.Series[float]") -> str:
    return f"from {number(times.index[0])} to {number(times.index[-1])} bits"


def _rows(data: Data, table: str, problem: str) -> list[Row]:
    if table not in data or data[table].empty:
        return []
    return [*data[table][data[table]["problem"] == problem].to_dict("records")]


def fits(runs: Runs, problem: str, data: Data) -> Iterator[Finding]:
    """A solver's growth in size, if none of its fits that show any has a caveat."""
    by_label: dict[str, list[Row]] = {}
    for row in _rows(data, "growth-in-size", problem):
        if not np.isnan(row["estimate"]):
            by_label.setdefault(row["label"], []).append(row)
    sound = [rows for rows in by_label.values() if not any(row["caveat"] for row in rows)]
    if sound:
        yield Finding(problem, " ".join(_fit(runs, rows) for rows in sound))


def _fit(runs: Runs, rows: list[Row]) -> str:
    estimates = sorted(row["estimate"] for row in rows)
    value = " to ".join(dict.fromkeys(f"{end:z.2f}" for end in (estimates[0], estimates[-1])))
    value = value if len(rows) > 1 else estimate_text(rows[0], "{} (95% interval {} to {})")
    span = sizes(rows[0]["axis"], [row[end] for row in rows for end in ("first", "last")])
    theory = listed((rounded(row["theory"], 4) for row in rows if row["theory"] > 0), "or")
    quantity = rows[0]["quantity"].partition(" ")[0]
    law = "an exponential" if quantity == "base" else "a polynomial"
    return (
        f"From {span}, the {runs.measure.name} of {rows[0]['label']} fits {law} of {quantity} "
        f"{value}{f', where the theory has {theory}' if theory else ''}."
    )


def heuristics(problem: str, data: Data) -> Iterator[Finding]:
    sentences = []
    for row in _rows(data, "quality", problem):
        best = "the optimum" if row["optimum_known"] == row["solved"] else "the best value known"
        if row["solved"] and row["unchecked"] == row["solved"]:
            sentences.append(f"There is no other value to rate the heuristic {row['label']} by.")
        elif row["solved"]:
            worst = rounded(100 * row["greatest_excess"])
            rest = f", and its worst answer was {worst}% off" if row["best"] < row["solved"] else ""
            sentences.append(
                f"The heuristic {row['label']} found {best} in "
                f"{some_of(row['best'], row['runs'], 'run')}{rest}."
            )
    if sentences:
        yield Finding(problem, " ".join(sentences))
