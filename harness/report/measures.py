"""What a report compares: time, or counted instructions. The two are never mixed."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from doubling.errors import InputError
from harness.config.report import measure_name
from harness.store.records import ANSWERED

UNCOUNTED = "uncounted"
"""Among counts, the status of a solved run whose count failed."""


@dataclass(frozen=True)
class Measure:
    """Its ``column`` in the records, its ``name`` in sentences, its ``label`` on an axis, and its
    ``unit`` in a heading. ``less`` and ``more`` say how a solver compares. A factor below
    ``least_change`` is never a difference.
    """

    column: str
    name: str
    label: str
    unit: str
    less: str
    more: str
    least_change: float
    arranged: Callable[[pd.DataFrame], pd.DataFrame]
    """Puts the measure in a loaded frame's ``seconds``, and leaves out what is of another."""

    @property
    def stem(self) -> str:
        """In the names of files."""
        return self.label.partition(" ")[0]


def _counts(loaded: pd.DataFrame) -> pd.DataFrame:
    """A solved run that has yet to be counted is left out, as if it had yet to run."""
    solved, counted = loaded["status"].isin(ANSWERED), loaded["instructions"].notna()
    if not counted.any():
        raise InputError("no run has a count; add `count: instructions` to the config, and run it")
    of_time = loaded.filter(regex=r"^(\w+_seconds|samples|settled|time_limit|peak_bytes)$").columns
    frame = loaded.drop(columns=of_time).assign(
        seconds=loaded["instructions"].astype(float),
        status=loaded["status"].mask(solved & ~counted, UNCOUNTED),
        message=loaded["count_message"].combine_first(loaded["message"]),
    )
    return frame[~solved | counted | loaded["count_limit"].notna()]


SECONDS = Measure(
    "seconds", "time", "time (s)", "s", "faster", "slower", 1.2, lambda loaded: loaded
)
INSTRUCTIONS = Measure(
    "instructions", "count", "instructions", "instructions", "cheaper", "dearer", 1.02, _counts
)


def measure_named(name: str) -> Measure:
    return {measure.column: measure for measure in (SECONDS, INSTRUCTIONS)}[measure_name(name)]
