"""A finding, and the words for the settings that it speaks of."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from doubling.wording import counted, listed
from harness.report.runs import Runs, axis_name
from harness.report.text import distinct_texts, exact_text, rounded


@dataclass(frozen=True)
class Finding:
    """A few whole sentences on one ``problem``, or on the whole sweep if that is empty.

    A comparison also has a short form, for a sweep with too many findings to print: its ``claim``,
    such as "gap is the fastest solver", and a ``brief`` on how far that holds for this problem.
    The claims with the most ``wins``, in series or files, are printed first.
    """

    problem: str
    text: str
    claim: str = ""
    brief: str = ""
    wins: int = 0

    def __str__(self) -> str:
        return f"{self.problem}: {self.text}" if self.problem else self.text


def factors(values: Iterable[float]) -> str:
    """The least and the greatest."""
    ordered = sorted(values)
    ends = [rounded(float(f"{value:.2g}"), 2) for value in (ordered[0], ordered[-1])]
    return " to ".join(dict.fromkeys(ends))


def some_of(count: int, total: int, noun: str) -> str:
    """As in "3 of 6 files" or "all 6 files"."""
    if count == total:
        return {1: f"the only {noun}", 2: f"both {noun}s"}.get(total, f"all {total:,} {noun}s")
    return f"{f'{count:,} of' if count else 'none of the'} {counted(total, noun)}"


def number(value: float) -> str:
    return f"{value:,.0f}" if float(value).is_integer() else exact_text(value)


def sizes(axis: str, values: Iterable[float]) -> str:
    if not (ordered := sorted(value for value in values if not pd.isna(value))):
        return "an unknown size"
    return (
        f"{axis_name(axis)} = {' to '.join(dict.fromkeys(map(number, [ordered[0], ordered[-1]])))}"
    )


def values_apart(
    runs: Runs, rows: pd.DataFrame, among: pd.DataFrame, but: Sequence[str]
) -> dict[str, str]:
    """The values that ``rows`` have on the axes where ``among`` has more, ``but`` for some axes."""
    found = {}
    for axis in [*runs.varied[rows["problem"].iloc[0]], "machine"]:
        own, every = (distinct_texts(frame[axis]) for frame in (rows, among))
        if axis in but or own == every or "" in map(exact_text, rows[axis].unique().tolist()):
            continue
        first = every.index(own[0])
        in_a_row = rows[axis].dtype == float and own == every[first : first + len(own)]
        found[axis] = f"{own[0]} to {own[-1]}" if in_a_row and len(own) > 2 else listed(own, "or")
    return found


def condition(axis: str, values: str) -> str:
    """For a sentence. The weights get their config's word, since ``gap`` also names a solver."""
    return f"weights of type {values}" if axis == "weights" else f"{axis_name(axis)} = {values}"


def all_series(runs: Runs, problem: str, axis: str) -> pd.DataFrame:
    """A row for each series of generated instances along ``axis``, whoever ran or solved it."""
    table = runs.standings
    rows = table[(table["problem"] == problem) & (table["file"] == "")].dropna(subset=axis)
    return rows.drop_duplicates(series_keys(runs, axis))


def series_keys(runs: Runs, axis: str) -> list[str]:
    return [*(other for other in runs.axes if other != axis), "machine"]


def scope(runs: Runs, rows: pd.DataFrame, axis: str) -> str:
    """Which of the series along ``axis`` these are, as in " with bits = 8 or 16"."""
    among = runs.once(all_series, rows["problem"].iloc[0], axis)
    if len(rows) >= len(among):
        varied = [key for key in series_keys(runs, axis) if len(distinct_texts(among[key])) > 1]
        return f" for every choice of {listed(map(axis_name, varied))}" if varied else ""
    apart = values_apart(runs, rows, among, [axis])
    for key in apart:
        among = among[among[key].isin(rows[key])]
    words = f" with {listed(map(condition, apart, apart.values()), most=8)}" if apart else ""
    if len(rows) == len(among):
        return words
    return f" in {len(rows):,} of the {len(among):,} settings{words}"


def bracketed(text: str) -> str:
    return f" ({text})" if text else ""
