"""The heuristics: how good their answers are, and how long they take."""

from harness.report.runs import Runs, summarise
from harness.report.tables.summaries import startup_column, unsolved_text
from harness.report.tables.table import Column, Table, plain
from harness.report.text import rounded

_NOTE = (
    "How good each heuristic's answers are. An answer's excess is its relative distance from the "
    "best value known for the instance. “Best value” counts the runs that reached that value. "
    "“Optimum known” counts the runs for which that value is listed as optimal, or was proved by "
    "an exact solver. If there is neither a listed value nor another solver's answer, a heuristic "
    "is compared only with itself."
)


def _percent(name: str) -> Column:
    return Column(f"{name} excess (%)", lambda row: rounded(100 * row[f"{name}_excess"]))


def quality(runs: Runs) -> Table:
    frame, names = runs.whole[runs.whole["heuristic"]], ["problem", "rank", "label"]
    groups = frame.assign(best=frame["excess"] == 0).groupby(names)
    rated = groups.agg(
        best=("best", "sum"),
        optimum_known=("best_is_optimal", "sum"),
        unchecked=("unchecked", "sum"),
        median_excess=("excess", "median"),
        greatest_excess=("excess", "max"),
    )
    if runs.measure.is_time:
        rated["startup_seconds"] = groups["startup_seconds"].min()
    data = summarise(frame, names, runs.measure).join(rated).reset_index().drop(columns="rank")
    columns = [
        plain("problem"),
        plain("label", "heuristic"),
        Column("answered", lambda row: f"{row['solved']:,}/{row['runs']:,}"),
        plain("best", "best value", numeric=True),
        plain("optimum_known", "optimum known", numeric=True),
        _percent("median"),
        _percent("greatest"),
        Column(f"median ({runs.measure.unit})", lambda row: rounded(row[runs.measure.median])),
        *startup_column(data),
        Column("unanswered", unsolved_text, numeric=False),
    ]
    return Table("quality", "Heuristics", _NOTE, data, columns, pools="problem")
