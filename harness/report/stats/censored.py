"""Summaries of times of which some are only known to exceed a limit."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]

CONFIDENCE = 0.95
RESOLUTION = 1e-7
"""Seconds. A shorter time counts as this, so that its logarithm exists."""


def as_times(seconds: ArrayLike) -> Floats:
    """Return positive times, with infinity for each unsolved run."""
    times = np.asarray(seconds, dtype=np.float64)
    return np.where(np.isnan(times), np.inf, np.maximum(times, RESOLUTION))


def censored_medians(
    values: "pd.Series[float]", floors: "pd.Series[float]", groups: "list[pd.Series[Any]]"
) -> "pd.Series[float]":
    """The median of each group, or NaN if it depends on what the unsolved runs would have taken.

    An unsolved run's value is infinite. Its floor is the limit that it is known to exceed, or NaN
    if it counts as never ending. Under one limit, a median needs more than half of the runs solved.
    """
    bounds = pd.DataFrame({"most": values, "least": floors.where(np.isinf(values)).fillna(values)})
    found = bounds.groupby(groups, dropna=False).median()
    return found["most"].where(np.isfinite(found["most"]) & (found["most"] == found["least"]))


def penalised(seconds: ArrayLike, limits: ArrayLike) -> Floats:
    """Each run's time, or twice its limit if it is unsolved."""
    times = as_times(seconds)
    return np.where(np.isinf(times), 2 * as_times(limits), times)


def performance_ratios(seconds: ArrayLike) -> Floats:
    """Dolan and Moré's ratios: each time over the best of its row (instance); unsolved is ∞."""
    times = as_times(seconds)
    best = times.min(axis=1, keepdims=True)
    ratios: Floats = times / np.where(np.isinf(best), 1.0, best)
    return ratios
