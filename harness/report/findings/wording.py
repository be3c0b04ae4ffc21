"""Words for the numbers in findings."""

import math
import re
from collections.abc import Iterable

import pandas as pd

from doubling.wording import counted
from harness.report.runs import axis_name
from harness.report.text import exact_text, rounded

_COUNTED = ("terminals", "bits")
"""The parameters that read as a number of things."""


def factors(values: Iterable[float]) -> str:
    """The least and the greatest."""
    ordered = sorted(values)
    ends = [rounded(float(f"{value:.2g}"), 2) for value in (ordered[0], ordered[-1])]
    return " to ".join(dict.fromkeys(ends))


def some_of(count: int, total: int, noun: str) -> str:
    """As in "3 of 6 files" or "all 6 files"."""
    if count == total:
        return {1: f"the only {noun}", 2: f"both {noun}s"}.get(total, f"all {total:,} {noun}s")
    if count == 0:
        return f"none of the {counted(total, noun)}"
    return f"{count:,} of {counted(total, noun)}"


def number(value: float) -> str:
    return f"{value:,.0f}" if float(value).is_integer() else exact_text(value)


def within(factor: float) -> str:
    """The factor is rounded up, so that the statement stays true."""
    return f"within a factor of {factors([max(math.ceil(10 * factor) / 10, 1.1)])}"


def amount(axis: str, text: str) -> str:
    """As in "n = 8" or "4 terminals"."""
    name = axis_name(axis)
    return f"{text} {name}" if name in _COUNTED else f"{name} = {text}"


def sizes(axis: str, values: Iterable[float], joint: str = "to") -> str:
    if not (ordered := sorted(value for value in values if not pd.isna(value))):
        return "an unknown size"
    ends = dict.fromkeys([number(ordered[0]), number(ordered[-1])])
    return amount(axis, f" {joint} ".join(ends))


def at_size(axis: str, values: Iterable[float], conditions: str = "") -> str:
    """To begin a sentence: "At n = 8" or "With 4 terminals", and any further ``conditions``."""
    if axis_name(axis) not in _COUNTED:
        return f"At {sizes(axis, values)}{conditions}"
    return f"With {sizes(axis, values)}{re.sub('^ with ', ' and ', conditions)}"


def bracketed(text: str) -> str:
    return f" ({text})" if text else ""
