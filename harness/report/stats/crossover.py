"""The size from which one solver overtakes another."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from harness.report.stats.censored import as_times
from harness.report.stats.fitting import Growth

_HORIZON = {"exponential": 10.0, "power": 100.0}
"""How far an extrapolation looks, as a multiple of the greatest size measured."""


@dataclass(frozen=True)
class Crossover:
    """Beyond ``size``, the ``winner`` (0 for the first solver, 1 for the second) is the faster.

    If measured, ``low`` and ``high`` are the sizes on either side, and ``size`` is NaN where one
    solver has no time there. If extrapolated, they follow from the intervals of the two fits.
    """

    kind: Literal["measured", "extrapolated"]
    size: float
    low: float
    high: float
    winner: int


def measured_crossover(
    sizes: ArrayLike, first: ArrayLike, second: ArrayLike, tie: float = 1.1
) -> Crossover | None:
    """The last change of lead between two curves, each with one time (or NaN) for each size.

    Times within the factor ``tie`` count as tied. If only one solver has a time, it is ahead.
    """
    order = np.argsort(np.asarray(sizes))
    size = np.asarray(sizes, dtype=np.float64)[order]
    with np.errstate(invalid="ignore"):
        lead = (np.log(as_times(first)) - np.log(as_times(second)))[order]
    clear = np.abs(lead) > math.log(tie)
    size, lead = size[clear], lead[clear]
    changes = np.flatnonzero(np.diff(np.sign(lead)))
    if not changes.size:
        return None
    place = slice(changes[-1], changes[-1] + 2)
    (low, high), (before, after) = size[place].tolist(), lead[place].tolist()
    share = before / (before - after) if math.isfinite(before - after) else math.nan
    return Crossover("measured", low + share * (high - low), low, high, 1 if after > 0 else 0)


def extrapolated_crossover(
    first: Growth, second: Growth, largest: float = math.inf
) -> Crossover | None:
    """Where the slower solver would overtake, if the fits show that it grows more slowly.

    Both must have outgrown their overheads, and their intervals must not overlap: two solvers
    with the same base never cross, however the gap between them narrows at small sizes. They must
    meet at every value that the intervals allow, and by the ``largest`` size that exists.
    """
    if first.law != second.law or not (first.fits and second.fits):
        return None
    winner = 1 if second.estimate < first.estimate else 0
    gentle, steep = (second, first) if winner else (first, second)
    if gentle.high >= steep.low:
        return None
    size = _meeting(gentle, gentle.estimate, steep, steep.estimate)
    if not min(first.sizes[-1], second.sizes[-1]) < size < math.inf:
        return None
    margin = gentle.log_last_margin + steep.log_last_margin
    low = _meeting(gentle, gentle.low, steep, steep.high, -margin)
    high = _meeting(gentle, gentle.high, steep, steep.low, margin)
    if math.isinf(high) or high > largest:
        return None
    return Crossover("extrapolated", size, min(low, size), max(high, size), winner)


def _meeting(
    gentle: Growth, gentle_rate: float, steep: Growth, steep_rate: float, shift: float = 0
) -> float:
    """The least size, from the last that both solved, beyond which ``gentle`` stays ahead.

    ``shift`` is added to its log time, since the heights of the fits are uncertain too.
    """
    start = min(gentle.sizes[-1], steep.sizes[-1])
    sizes = start * np.geomspace(1.0, _HORIZON[gentle.law], 2000)
    behind = gentle.log_seconds(sizes, gentle_rate) + shift > steep.log_seconds(sizes, steep_rate)
    if behind[-1]:
        return math.inf
    return float(sizes[np.flatnonzero(behind)[-1] + 1]) if behind.any() else start
