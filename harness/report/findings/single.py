"""What is found of each solver alone: its reach, its growth, and the quality of its answers."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from doubling.wording import counted
from harness.report.columns import group_numbers
from harness.report.findings.wording import Finding, bracketed, factors, number, sizes
from harness.report.runs import BITS, Runs
from harness.report.tables.growth import estimate_text
from harness.report.tables.summaries import unsolved_text
from harness.report.tables.table import Row
from harness.report.text import rounded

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
        f"{label} {words}"
        for label in runs.labels_in(cells)
        if (words := _trend(runs, cells[cells["label"] == label]))
    ]
    if trends:
        which = runs.describe(
            cells.iloc[0].to_dict(), [a for a in runs.axes if a not in (axis, BITS)]
        )
        place = f"{sizes(axis, cells[axis])}{bracketed(which)}"
        yield Finding(problem, f"as the weights grow at {place}, {'; '.join(trends)}")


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
    if (runs.win_test.winners(first, last, "label", paired_on="seed") > 0).any():
        rise = factors([rising.iloc[-1] / rising.iloc[0]])
        parts.append(f"gets {rise} times {runs.measure.more} {_bits(rising)}")
    if is_flat:
        within = np.ceil(10 * flat.max() / flat.min()) / 10
        parts.append(f"is flat {_bits(flat)} (within {factors([max(within, 1.1)])} times)")
    if len(beyond := cells.index[cells.index > times.index[-1]]):
        most = "mostly " if cells["solved"][beyond].any() else ""
        parts.append(f"is {most}unsolved from {number(beyond[0])} bits")
    return ", and ".join(parts)


def _bits(times: "pd.Series[float]") -> str:
    return f"from {number(times.index[0])} to {number(times.index[-1])} bits"


def _rows(data: Data, table: str, problem: str) -> list[Row]:
    if table not in data or data[table].empty:
        return []
    return [*data[table][data[table]["problem"] == problem].to_dict("records")]


def fits(data: Data, problem: str) -> Iterator[Finding]:
    """A solver's growth in size, if none of its fits that show any has a caveat."""
    by_label: dict[str, list[Row]] = {}
    for row in _rows(data, "growth-in-size", problem):
        if not np.isnan(row["estimate"]):
            by_label.setdefault(row["label"], []).append(row)
    sound = [rows for rows in by_label.values() if not any(row["caveat"] for row in rows)]
    if sound:
        yield Finding(problem, f"the fitted growth is {'; '.join(map(_fit, sound))}")


def _fit(rows: list[Row]) -> str:
    estimates = sorted(row["estimate"] for row in rows)
    value = " to ".join(dict.fromkeys(f"{end:z.2f}" for end in (estimates[0], estimates[-1])))
    facts = [sizes(rows[0]["axis"], [row[end] for row in rows for end in ("first", "last")])]
    facts += {f"theory {rounded(row['theory'], 4)}": 0 for row in rows if row["theory"] > 0}
    quantity = rows[0]["quantity"].partition(" ")[0]
    value = value if len(rows) > 1 else estimate_text(rows[0])
    return f"{quantity} {value} for {rows[0]['label']} ({', '.join(facts)})"


def heuristics(data: Data, problem: str) -> Iterator[Finding]:
    parts = []
    for row in _rows(data, "quality", problem):
        best = "the optimum" if row["optimum_known"] == row["solved"] else "the best value known"
        if row["solved"] and row["unchecked"] == row["solved"]:
            parts.append(f"nothing tells how good the answers of the heuristic {row['label']} are")
        elif row["solved"]:
            parts.append(
                f"the heuristic {row['label']} reached {best} in {row['best']:,} of "
                f"{counted(row['runs'], 'run')}, and its answers were at most "
                f"{rounded(100 * row['greatest_excess'])}% from it"
            )
    if parts:
        yield Finding(problem, "; ".join(parts))


def solved(data: Data, problem: str) -> Iterator[Finding]:
    parts = [
        f"{row['label']} solved {row['solved']:,} of {row['runs']:,}{bracketed(unsolved_text(row))}"
        for row in _rows(data, "solvers", problem)
    ]
    if parts:
        yield Finding(problem, f"in all, {'; '.join(parts)}")
