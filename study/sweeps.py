"""The study's records, and the form of an answer."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

import harness
from harness.model.measures import CPU_SECONDS
from harness.report.figures.cost import cost_of
from harness.report.findings.wording import factors
from harness.report.runs import Runs
from harness.report.runs import medians as censored
from harness.report.text import UNDEFINED

TIME = cost_of(CPU_SECONDS)


@dataclass
class Answer:
    """The figures and tables of one question, by file name, and the ``facts`` for its sentences."""

    figures: dict[str, Figure]
    tables: dict[str, pd.DataFrame]
    facts: dict[str, Any] = field(default_factory=dict)


def sweep(folder: Path, name: str) -> Runs:
    """A sweep's runs in CPU time, with the encoded ``range`` as a float."""
    runs = Runs(harness.load(folder / name), CPU_SECONDS)
    runs.frame = runs.frame.assign(range=runs.frame["log_range"].clip(upper=700).map(math.exp))
    return runs


def medians(frame: pd.DataFrame, by: Sequence[str], column: str = "measured") -> "pd.Series[Any]":
    """The report's median over seeds. A setting without one is unsolved, and so infinite."""
    return censored(frame, by, column).fillna(math.inf)


def factor(ratio: float) -> str:
    return factors([ratio]) if math.isfinite(ratio) else UNDEFINED


def span(values: Iterable[float]) -> str:
    return factors(finite) if (finite := [*filter(math.isfinite, values)]) else UNDEFINED
