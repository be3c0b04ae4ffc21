"""What a report compares: time, or counted instructions. The two are never mixed."""

from dataclasses import dataclass

import pandas as pd

from doubling.errors import InputError
from harness.columns import column_names
from harness.config.report import measure_name
from harness.store.records import ANSWERED

UNCOUNTED = "uncounted"
"""Among counts, the status of a solved run whose count failed."""


@dataclass(frozen=True)
class Measure:
    """A cost by which solvers are compared, and the words that a report uses for it."""

    column: str
    name: str
    """In sentences; ``label`` is for an axis, and ``unit`` for a heading."""
    label: str
    unit: str
    less: str
    more: str
    least_change: float
    """A smaller factor between two solvers is never called a difference."""

    @property
    def stem(self) -> str:
        """In the names of files."""
        return self.label.partition(" ")[0]

    @property
    def best(self) -> str:
        """The superlative of ``less``."""
        return self.less.removesuffix("r") + "st"

    @property
    def median(self) -> str:
        """The name of its median's column in a table."""
        return f"median_{self.column}"

    def select(self, loaded: pd.DataFrame) -> pd.DataFrame:
        """The runs and columns that bear on this measure. A run yet to be counted is left out."""
        if self is SECONDS:
            return loaded
        solved, counted = loaded["status"].isin(ANSWERED), loaded[self.column].notna()
        if not counted.any():
            cure = "add `count: instructions` to the config, and run it"
            raise InputError(f"no run has a count; {cure}")
        timing = [*column_names(belongs_to="round"), *column_names(type="seconds")]
        frame = loaded.drop(columns=timing, errors="ignore").assign(
            status=loaded["status"].mask(solved & ~counted, UNCOUNTED),
            message=loaded["count_message"].combine_first(loaded["message"]),
        )
        return frame[~solved | counted | loaded["count_limit"].notna()]


SECONDS = Measure("seconds", "time", "time (s)", "s", "faster", "slower", 1.2)
INSTRUCTIONS = Measure(
    "instructions", "instruction count", "instructions", "instructions", "cheaper", "costlier", 1.02
)


def measure_named(name: str) -> Measure:
    return {measure.column: measure for measure in (SECONDS, INSTRUCTIONS)}[measure_name(name)]
