"""What a figure measures: a time, instructions or memory."""

import math
from dataclasses import dataclass

import pandas as pd

from harness.model.measures import SECONDS, Measure
from harness.model.statuses import MEMOUT, statuses_with
from harness.report.coverage import Coverage
from harness.report.figures.scale import Vertical
from harness.report.runs import MIB

_LEAST_MEMORY_SPREAD = 1.5


@dataclass(frozen=True)
class Cost:
    """What is measured, and its columns in a frame of runs."""

    stem: str
    """In the names of files."""
    name: str
    label: str
    column: str
    limit: str
    unit: float
    exceeded: tuple[str, ...]
    """The statuses that a curve leads up to: those that more of this cost would explain."""
    least: float = 0.0
    """The resolution of the measurement. Anything less is drawn as this."""

    def shown(self, values: "pd.Series[float]") -> "pd.Series[float]":
        """The values in the unit of the axis."""
        return values.clip(lower=self.least) / self.unit

    def known(self, runs: Coverage) -> Coverage:
        """Without the solved runs for which this cost was not recorded."""
        is_known = runs.frame[self.column].notna() | ~runs.frame["solved"]
        return runs.only(is_known, f"whose {self.name} is unknown")

    def limits(self, frame: pd.DataFrame) -> list[float]:
        """The limits that these runs had, in that unit."""
        return [v / self.unit for v in frame[self.limit].dropna().unique() if 0 < v < math.inf]

    @property
    def axis(self) -> Vertical:
        return Vertical(self.label, f"{self.name} limit", self.exceeded)


def cost_of(measure: Measure) -> Cost:
    stopped = statuses_with(kind="stopped")
    return Cost(measure.stem, measure.title, measure.label, "measured", "limit", 1.0, stopped)


TIME = cost_of(SECONDS)
MEMORY = Cost(
    "memory",
    "memory",
    "peak memory (MiB)",
    "peak_bytes",
    "memory_limit",
    MIB,
    statuses_with(limit="memory", at_limit=True),
    least=4096,
)


def memory_varies(frame: pd.DataFrame) -> bool:
    """Whether a figure of these runs' memory would show more than a flat line, or noise."""
    peaks = frame["peak_bytes"][frame["solved"]]
    grows = peaks.max() >= max(MIB, _LEAST_MEMORY_SPREAD * peaks.min())
    return bool(grows or (frame["status"] == MEMOUT).any())
