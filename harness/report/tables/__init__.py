"""The tables. Each kind is a function of the runs, and a table without rows is left out."""

from collections.abc import Callable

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
    """Every kind of table. Each one says so if the runs had different limits."""
    made = [kind(runs) for kind in KINDS]
    sentence, matters = runs.mixed_limits
    for table in made:
        table.note = f"{table.note} {sentence}".strip()
        if matters:
            table.caution, table.data = sentence, table.data.assign(caution=sentence)
    return made
