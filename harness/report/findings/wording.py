"""A finding, and the words for the settings that it speaks of."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from doubling.wording import listed
from harness.report.runs import Runs, axis_name, phrase
from harness.report.text import distinct_texts, exact_text, rounded


@dataclass(frozen=True)
class Finding:
    """One sentence, without its problem and its full stop.

    Of a comparison, ``brief`` says where and by how much in a few words; it may have a ``leader``.
    """

    problem: str
    text: str
    leader: str = ""
    brief: str = ""
    settings: int = 0

    def __str__(self) -> str:
        return f"{self.problem}: {self.text}." if self.problem else f"{self.text}."


def factors(values: Iterable[float]) -> str:
    """The least and the greatest."""
    ordered = sorted(values)
    ends = [rounded(float(f"{value:.2g}"), 2) for value in (ordered[0], ordered[-1])]
    return " to ".join(dict.fromkeys(ends))


def number(value: float) -> str:
    return f"{value:,.0f}" if float(value).is_integer() else exact_text(value)


def sizes(axis: str, values: Iterable[float]) -> str:
    if not (ordered := sorted(value for value in values if not pd.isna(value))):
        return "an unknown size"
    return (
        f"{axis_name(axis)} = {' to '.join(dict.fromkeys(map(number, [ordered[0], ordered[-1]])))}"
    )


def what_sets_apart(runs: Runs, rows: pd.DataFrame, among: pd.DataFrame, but: Sequence[str]) -> str:
    """The values that ``rows`` have on the axes where ``among`` has more, ``but`` for some axes."""
    parts = []
    for axis in [*runs.varied[rows["problem"].iloc[0]], "machine"]:
        own, every = (distinct_texts(frame[axis]) for frame in (rows, among))
        if axis in but or own == every or "" in map(exact_text, rows[axis].unique().tolist()):
            continue
        first = every.index(own[0])
        in_a_row = rows[axis].dtype == float and own == every[first : first + len(own)]
        text = f"{own[0]} to {own[-1]}" if in_a_row and len(own) > 2 else listed(own, "or")
        parts.append(phrase(axis, text))
    return ", ".join(parts)


def scope(runs: Runs, rows: pd.DataFrame, among: pd.DataFrame, axis: str) -> str:
    """Which of the series along ``axis`` these are; each is a row of ``among``."""
    apart = what_sets_apart(runs, rows, among, [axis])
    if len(rows) == 1:
        return apart
    share = f"all {len(among):,}" if len(rows) == len(among) else f"{len(rows):,} of {len(among):,}"
    return ": ".join(filter(None, [f"{share} settings".replace("all 2 ", "both "), apart]))


def bracketed(text: str) -> str:
    return f" ({text})" if text else ""
