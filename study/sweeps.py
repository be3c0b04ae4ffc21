"""The study's records, and the form of an answer."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import harness
from harness.model.measures import SECONDS, Measure
from harness.report.findings.wording import factors
from harness.report.runs import Runs
from harness.report.runs import medians as censored
from harness.report.text import UNDEFINED

PROBLEMS = ["tsp", "maxcut", "clique", "steiner"]
ALL_PROBLEMS = [*PROBLEMS, "minplus-conv", "subset-conv", "minplus-product", "apsp"]


@dataclass
class Answer:
    """The figures and tables of one question, by file name, and the ``facts`` for its sentences."""

    figures: dict[str, Figure]
    tables: dict[str, pd.DataFrame]
    facts: dict[str, Any] = field(default_factory=dict)


def sweep(folder: Path, name: str, measure: Measure = SECONDS) -> Runs:
    """A sweep's runs, with the encoded ``range`` as a float."""
    runs = Runs(harness.load(folder / name), measure)
    runs.frame = runs.frame.assign(range=runs.frame["log_range"].clip(upper=700).map(math.exp))
    return runs


def medians(frame: pd.DataFrame, by: Sequence[str], column: str = "measured") -> "pd.Series[Any]":
    """The report's median over seeds. A setting without one is unsolved, and so infinite."""
    return censored(frame, by, column).fillna(math.inf)


def label_of(frame: pd.DataFrame, solver: str, **facts: str) -> str:
    """The label of a solver's runs that have these settings, or this ``algorithm``."""
    rows = frame[frame["solver"] == solver]
    for key, value in facts.items():
        rows = rows[rows[key if key == "algorithm" else f"solver.{key}"] == value]
    if rows.empty:
        raise KeyError(", ".join([solver, *facts.values()]))
    return str(rows["label"].iloc[0])


def by_decade(series: "pd.Series[float]") -> "pd.Series[float]":
    """The series with the logarithm of its index, as a panel of points takes it."""
    return series.set_axis(np.log10(series.index.to_numpy(float)))


def factor(ratio: float) -> str:
    return factors([ratio]) if math.isfinite(ratio) else UNDEFINED


def span(values: Iterable[float]) -> str:
    return factors(finite) if (finite := [*filter(math.isfinite, values)]) else UNDEFINED


def interval(estimate: float, low: float, high: float) -> str:
    return UNDEFINED if math.isnan(estimate) else f"{estimate:.2f} [{low:.2f}, {high:.2f}]"
