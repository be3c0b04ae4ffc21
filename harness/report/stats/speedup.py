"""The speed-up of one solver over another on the same instances."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from harness.report.stats.censored import CONFIDENCE, Floats, as_times

FEWEST_PAIRS = 5
"""Fewer instances say too little about how the ratio varies for an interval to be given."""


@dataclass(frozen=True)
class Speedup:
    """The geometric mean of baseline time over solver time, on the ``pairs`` that both solved.

    It says nothing of the other instances, so read it with their counts.
    """

    ratio: float
    low: float
    high: float
    pairs: int
    only_solver: int
    only_baseline: int
    neither: int


def paired_speedup(baseline: ArrayLike, solver: ArrayLike) -> Speedup:
    """Compare times instance by instance. Above 1, ``solver`` is the faster."""
    theirs, ours = as_times(baseline), as_times(solver)
    they, we = np.isfinite(theirs), np.isfinite(ours)
    logs = np.log(theirs[they & we] / ours[they & we])
    ratio = math.exp(logs.mean()) if logs.size else math.nan
    low, high = _interval(logs) if logs.size >= FEWEST_PAIRS else (math.nan, math.nan)
    counts = [int(mask.sum()) for mask in (we & ~they, they & ~we, ~they & ~we)]
    return Speedup(ratio, math.exp(low), math.exp(high), logs.size, *counts)


def _interval(sample: Floats) -> tuple[float, float]:
    """Student's interval for the mean."""
    student = special.stdtrit(sample.size - 1, (1 + CONFIDENCE) / 2)
    mean, margin = sample.mean(), student * sample.std(ddof=1) / math.sqrt(sample.size)
    return float(mean - margin), float(mean + margin)
