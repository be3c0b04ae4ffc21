"""The tables. Each kind is a function of the runs, and a table without rows is left out."""

from collections.abc import Callable, Sequence

from doubling.wording import listed
from harness.report.runs import Runs
from harness.report.tables import (
    crossovers,
    growth,
    instances,
    leaders,
    speedups,
    summaries,
)
from harness.report.tables.table import Table

KINDS: list[Callable[[Runs], Table]] = [
    summaries.solvers,
    leaders.leaders,
    summaries.quality,
    speedups.speedups,
    growth.in_size,
    growth.in_weight,
    crossovers.crossovers,
    summaries.summary,
]


def make_tables(runs: Runs, columns: Sequence[str] = ()) -> list[Table]:
    """Every kind of table, with the chosen ``columns`` in those of instances and settings.

    Each one says so if its runs had different limits, or its solvers different instances.
    """
    made = [kind(runs) for kind in KINDS]
    made[1:1] = [instances.instances(runs, columns), instances.settings(runs, columns)]
    on_limits, matters = runs.mixed_limits
    names = runs.whole.drop_duplicates("problem").set_index("problem")
    for table in made:
        if "problem" in table.data and (names["problem_name"] != names.index).any():
            tasks, place = table.data["problem"], list(table.data).index("problem")
            table.data = table.data.assign(problem=tasks.map(names["problem_name"]))
            table.data.insert(place + 1, "question", tasks.map(names["question"]))
        on_instances = runs.once(_uneven, table.pools) if table.pools else ""
        table.note = " ".join(filter(None, [table.note, on_limits, on_instances, table.caution]))
        if caution := " ".join(
            filter(None, [on_limits if matters else "", on_instances, table.caution])
        ):
            table.caution, table.data = caution, table.data.assign(caution=caution)
    return made


def _uneven(runs: Runs, within: str) -> str:
    """A warning if the solvers of some problem, or setting, did not all run on its instances."""
    frame = runs.whole
    ran = frame.groupby([within, "label"])["instance"].nunique()
    every = frame.groupby(within)["instance"].nunique()
    short = ran[ran < every.reindex(ran.index, level=0)].index.get_level_values("label")
    if short.empty:
        return ""
    return f"These solvers did not run on the same instances: {listed(short)} ran on only some."
