"""What a report compares: wall time, CPU time or counted instructions. They are never mixed."""

from dataclasses import dataclass

import pandas as pd

from doubling.errors import InputError
from doubling.solvers.solution import PHASES
from harness.config.report_keys import measure_name
from harness.model.columns import column_names
from harness.model.statuses import ANSWERED, TIMEOUT, UNCOUNTED
from harness.store.samples import is_settled


@dataclass(frozen=True)
class Measure:
    """A cost by which solvers are compared, and the words that a report uses for it."""

    column: str
    name: str
    """In sentences; ``title`` is for headings, and ``unit`` for those of a table's columns."""
    title: str
    unit: str
    less: str
    more: str
    least_change: float
    """A smaller factor between two solvers is never called a difference."""

    @property
    def is_time(self) -> bool:
        return self.unit == "s"

    @property
    def label(self) -> str:
        """For an axis."""
        return f"{self.title} (s)" if self.is_time else self.title

    @property
    def stem(self) -> str:
        """In the names of files."""
        return "time" if self.is_time else self.title

    @property
    def best(self) -> str:
        """The superlative of ``less``."""
        return self.less.removesuffix("r") + "st"

    @property
    def median(self) -> str:
        """The name of its median's column in a table."""
        return f"median_{self.column}"

    def select(self, loaded: pd.DataFrame) -> pd.DataFrame:
        """The runs and columns that bear on this measure, with its own ``samples``."""
        if self is SECONDS:
            return loaded
        return _in_cpu_time(loaded) if self is CPU_SECONDS else _in_instructions(loaded)

    def limits(self, runs: pd.DataFrame) -> pd.DataFrame:
        """For each run, the ``limit`` in time that a solve on one core would meet first.

        A run that timed out has ``met`` one of its two limits. ``floor`` is the time that such a
        run, or a pruned one, counts as: several threads use up CPU time faster than wall time.
        """
        wall, cpu = runs["time_limit"], runs["cpu_limit"]
        limit = wall.mask(cpu < wall, cpu)
        is_timeout = runs["status"] == TIMEOUT
        by_cpu = is_timeout & (runs["cpu_seconds"] > cpu)
        if self is CPU_SECONDS:
            floor = limit.mask(by_cpu, cpu)
        else:
            floor = limit.mask(is_timeout, wall).mask(by_cpu, runs["stopped_seconds"])
        return pd.DataFrame({"limit": limit, "met": wall.mask(by_cpu, cpu), "floor": floor})


def _in_cpu_time(loaded: pd.DataFrame) -> pd.DataFrame:
    """The phases are known only in wall time."""
    given = loaded.reindex(columns=["cpu_seconds", "cpu_samples"])
    if (loaded["status"].isin(ANSWERED) & given["cpu_seconds"].isna()).any():
        raise InputError("some solved runs have no value in the column cpu_seconds")
    samples = [cell if type(cell) is tuple else () for cell in given["cpu_samples"]]
    frame = loaded.drop(columns=[f"{phase}_seconds" for phase in PHASES], errors="ignore")
    return frame.assign(
        samples=pd.Series(samples, frame.index, dtype=object),
        settled=[len(each) < 2 or is_settled(each) for each in samples],
    )


def _in_instructions(loaded: pd.DataFrame) -> pd.DataFrame:
    """A run that is yet to be counted is left out."""
    solved, counted = loaded["status"].isin(ANSWERED), loaded["instructions"].notna()
    if not counted.any():
        cure = "add `count: instructions` to the config, and run it"
        raise InputError(f"no run has a count; {cure}")
    timing = [*column_names(belongs_to="round"), *column_names(type="seconds")]
    frame = loaded.drop(columns=timing, errors="ignore").assign(
        status=loaded["status"].mask(solved & ~counted, UNCOUNTED),
        message=loaded["count_message"].combine_first(loaded["message"]),
    )
    return frame[~solved | counted | loaded["count_limit"].notna()]


SECONDS = Measure("seconds", "time", "time", "s", "faster", "slower", 1.2)
CPU_SECONDS = Measure("cpu_seconds", "CPU time", "CPU time", "s", "faster", "slower", 1.2)
INSTRUCTIONS = Measure(
    "instructions", "instruction count", "instructions", "instructions", "cheaper", "costlier", 1.02
)
MEASURES = {measure.column: measure for measure in (SECONDS, CPU_SECONDS, INSTRUCTIONS)}


def measure_named(name: str) -> Measure:
    return MEASURES[measure_name(name)]
