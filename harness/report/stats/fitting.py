"""Fit how time grows with a size, allowing for a known factor and for a fixed overhead."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from harness.report.stats.censored import CONFIDENCE, Floats, as_times

Law: TypeAlias = Literal["exponential", "power"]

FEWEST_SIZES = 3
LEAST_RISE = 4.0
"""Times that rise by less than this factor cannot be told apart from a fixed overhead."""
MOST_MISFIT = 1.3


@dataclass(frozen=True)
class Growth:
    """The fit ``time = overhead + c · factor · g(size)``.

    Under the exponential law g is ``estimate ** size``, and under the power law it is
    ``size ** estimate``. ``low`` and ``high`` bound the estimate. ``sizes`` are those used, and
    ``rise`` is the time at the greatest of them over the time at the least.
    """

    law: Law
    estimate: float
    low: float
    high: float
    overhead: float
    rise: float
    sizes: tuple[float, ...]
    log_last: float
    """The logarithm of the fitted time at the greatest size, without the overhead."""
    factor_degree: float
    """The degree of the power of the size that is closest to the known factor."""
    misfit: float
    """The greatest factor between the fit and the geometric mean of the times at one size."""
    log_last_margin: float
    """Half of the interval for ``log_last``."""

    @property
    def fits(self) -> bool:
        """Whether the times outgrow their overhead, and follow the law."""
        return self.rise >= LEAST_RISE and self.misfit <= MOST_MISFIT

    def log_seconds(self, sizes: ArrayLike, estimate: float | None = None) -> Floats:
        """The logarithm of the predicted time, optionally under another base or degree."""
        at, last = np.asarray(sizes, dtype=np.float64), self.sizes[-1]
        value = self.estimate if estimate is None else estimate
        log_ratio = np.log(at / last)
        growth = value * log_ratio if self.law == "power" else math.log(value) * (at - last)
        work = self.log_last + growth + self.factor_degree * log_ratio
        return np.logaddexp(work, math.log(self.overhead) if self.overhead else -math.inf)


def fit_growth(
    sizes: ArrayLike, seconds: ArrayLike, law: Law = "exponential", log_factor: ArrayLike = 0.0
) -> Growth | None:
    """Fit by least squares on log time; ``None`` if fewer than three sizes can be used.

    ``log_factor`` is the natural logarithm of each run's known factor, such as n². A size with an
    unsolved run is left out whole, since its solved runs are the lucky ones. Check ``rise`` against
    `LEAST_RISE` before reading a base from the result.
    """
    size, logs, factor = np.broadcast_arrays(
        np.asarray(sizes, np.float64), np.log(as_times(seconds)), np.asarray(log_factor, np.float64)
    )
    usable = (size > 0) & ~np.isin(size, size[~np.isfinite(logs + factor)])
    size, logs, factor = size[usable], logs[usable], factor[usable]
    levels, level = np.unique(size, return_inverse=True)
    if len(levels) < FEWEST_SIZES:
        return None
    last = level == len(levels) - 1
    rise = math.exp(logs[last].mean() - logs[level == 0].mean())
    x = np.log(size / levels[-1]) if law == "power" else size - levels[-1]
    factor = factor - factor[last].mean()
    fit = _straight(x, logs, factor)
    # Times that level off have no overhead to find. Any three sizes fit a curve with an overhead,
    # which would leave nothing to estimate the error from.
    if rise >= LEAST_RISE and len(levels) > FEWEST_SIZES:
        fit = min(fit, _with_overhead(x, logs, factor), key=lambda tried: tried[1] @ tried[1])
    (log_last, slope, overhead), residuals, jacobian = fit
    last_margin, margin = (_margin(residuals, jacobian, level, column) for column in (0, 1))
    slopes = np.array([slope, slope - margin, slope + margin])
    estimate, low, high = (slopes if law == "power" else np.exp(slopes.clip(-700, 700))).tolist()
    degree = float(np.polyfit(np.log(size), factor, 1)[0])
    misfit = math.exp(np.abs(np.bincount(level, residuals) / np.bincount(level)).max())
    used = (*levels.tolist(),)
    return Growth(
        law, estimate, low, high, overhead, rise, used, log_last, degree, misfit, last_margin
    )


_Fit: TypeAlias = tuple[list[float], Floats, Floats]
"""The intercept, slope and overhead; the residuals; the Jacobian."""


def _straight(x: Floats, logs: Floats, factor: Floats) -> _Fit:
    design = np.column_stack([np.ones_like(x), x])
    line = np.linalg.lstsq(design, logs - factor)[0]
    return [*line.tolist(), 0.0], design @ line + factor - logs, design


def _with_overhead(x: Floats, logs: Floats, factor: Floats) -> _Fit:
    floor = float(logs.min())

    def model(point: Floats) -> tuple[Floats, Floats]:
        work = point[0] + point[1] * x + factor
        return work, np.logaddexp(work, floor + math.log(point[2]))

    def jacobian(point: Floats) -> Floats:
        work, total = model(point)
        share = np.exp(work - total)
        return np.column_stack([share, share * x, (1 - share) / point[2]])

    def residuals(point: Floats) -> Floats:
        return model(point)[1] - logs

    from scipy import optimize  # It is slow to import, and most sweeps end without a fit.

    upper = x >= np.unique(x)[-2]
    intercept, slope, _ = _straight(x[upper], logs[upper], factor[upper])[0]
    best = optimize.least_squares(
        residuals,
        np.array([intercept, slope, 0.5]),
        jacobian,
        bounds=([-np.inf, -np.inf, 1e-9], np.inf),
        x_scale="jac",
    )
    intercept, slope, share = best.x.tolist()
    return [intercept, slope, share * math.exp(floor)], best.fun, jacobian(best.x)


def _margin(residuals: Floats, jacobian: Floats, level: np.ndarray, column: int) -> float:
    """Half of Student's interval for the parameter in one ``column`` of the Jacobian.

    All runs of one size share its effects, such as a table that outgrows a cache. So the evidence
    is one mean for each size, and more seeds add no degree of freedom. Should these means lie on
    the curve by chance, the scatter of the runs gives a wider interval, which is then taken.
    """
    runs, parameters = jacobian.shape
    counts = np.bincount(level)
    by_size = float((np.bincount(level, residuals) ** 2 / counts).sum()), len(counts) - parameters
    by_run = float(residuals @ residuals), runs - parameters
    scatter = max(
        float(special.stdtrit(freedom, (1 + CONFIDENCE) / 2)) * math.sqrt(squares / freedom)
        for squares, freedom in (by_size, by_run)
    )
    others = np.delete(jacobian, column, axis=1)
    own = jacobian[:, column] - others @ np.linalg.lstsq(others, jacobian[:, column])[0]
    return scatter / math.sqrt(max(float(own @ own), 1e-300))
