"""The tables. Each kind is a function of the runs, and a table without rows is left out."""

import re
from collections.abc import Callable

from harness.report.measures import SECONDS
from harness.report.runs import Runs
from harness.report.tables import crossovers, growth, leaders, quality, speedups, summaries
from harness.report.tables.table import Table

KINDS: list[Callable[[Runs], Table]] = [
    summaries.solvers,
    leaders.leaders,
    quality.quality,
    speedups.speedups,
    growth.in_size,
    growth.in_weight,
    crossovers.crossovers,
    summaries.summary,
]


def make_tables(runs: Runs) -> list[Table]:
    """Every kind of table, with its data's columns named for the measure."""
    made = [kind(runs) for kind in KINDS]
    for table in made if runs.measure is not SECONDS else []:
        of_time = ["par2_seconds", "median_peak_bytes", "unsettled", "startup_seconds"]
        table.data = table.data.drop(columns=of_time, errors="ignore").rename(
            columns=lambda name: re.sub("_seconds$", f"_{runs.measure.column}", name)
        )
    sentence, matters = runs.mixed_limits
    for table in made:
        table.note = f"{table.note} {sentence}".strip()
        if matters:
            table.caution, table.data = sentence, table.data.assign(caution=sentence)
    return made
