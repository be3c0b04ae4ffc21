"""Statistics of running times. An unsolved run is NaN or infinity, and never a time."""

from harness.report.stats.censored import censored_medians, performance_ratios
from harness.report.stats.crossover import Crossover, extrapolated_crossover, measured_crossover
from harness.report.stats.fitting import Growth, fit_growth
from harness.report.stats.speedup import Speedup, paired_speedup

__all__ = [
    "Crossover",
    "Growth",
    "Speedup",
    "censored_medians",
    "extrapolated_crossover",
    "fit_growth",
    "measured_crossover",
    "paired_speedup",
    "performance_ratios",
]
