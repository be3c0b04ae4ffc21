"""What a report compares: wall time, CPU time or counted instructions. They are never mixed."""

from dataclasses import dataclass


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
    best: str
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
    def median(self) -> str:
        """The name of its median's column in a table."""
        return f"median_{self.column}"


SECONDS = Measure("seconds", "time", "time", "s", "faster", "slower", "fastest", 1.2)
CPU_SECONDS = Measure(
    "cpu_seconds", "CPU time", "CPU time", "s", "faster", "slower", "fastest", 1.2
)
INSTRUCTIONS = Measure(
    "instructions",
    "instruction count",
    "instructions",
    "instructions",
    "cheaper",
    "costlier",
    "cheapest",
    1.02,
)
MEASURES = {measure.column: measure for measure in (SECONDS, CPU_SECONDS, INSTRUCTIONS)}
