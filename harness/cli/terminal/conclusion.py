"""The answer with which a sweep ends: a table of its solvers, the findings, and the noise."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from doubling.wording import counted, listed
from harness.cli.terminal.lines import table_lines, wrapped
from harness.cli.terminal.progress import tally
from harness.model.columns import column_names
from harness.model.measures import CPU_SECONDS, SECONDS, Measure
from harness.model.records import Record
from harness.model.statuses import ANSWERED, TIMEOUT
from harness.report.stats.censored import censored_medians
from harness.report.text import UNDEFINED, duration
from harness.store.samples import SETTLED, Noise
from harness.sweep.plan import Run

_MOST_ROWS = 20
_MOST_PROBLEMS = 6


@dataclass(frozen=True)
class _Row:
    label: str
    heuristic: bool
    statuses: Counter[str]
    median: float

    @property
    def solved(self) -> int:
        return sum(self.statuses[status] for status in ANSWERED)

    @property
    def rank(self) -> tuple[bool, float, float]:
        median = math.inf if math.isnan(self.median) else self.median
        return self.heuristic, -self.solved / self.statuses.total(), median

    def cells(self) -> list[str]:
        return [
            f"{self.label} (heuristic)" if self.heuristic else self.label,
            f"{self.solved:,} of {self.statuses.total():,}",
            UNDEFINED if math.isnan(self.median) else duration(self.median),
            tally({status: n for status, n in self.statuses.items() if status not in ANSWERED}),
        ]


def solver_table(records: Sequence[tuple[Run, Record]], measure: Measure = SECONDS) -> list[str]:
    """For each problem and question, its solvers from the best down. A large table is cut short."""
    tasks: dict[str, dict[str, dict[str, Record]]] = {}
    for run, record in records:
        solvers = tasks.setdefault(run.method.task, {})
        solvers.setdefault(run.method.label, {})[run.instance.key] = record
    cells, notes, total = [], [], sum(map(len, tasks.values()))
    shown = list(tasks) if total <= _MOST_ROWS else list(tasks)[:_MOST_PROBLEMS]
    room = None if total <= _MOST_ROWS else _MOST_ROWS // len(shown)
    for task in shown:
        each = [set(runs) for runs in tasks[task].values()]
        common = set.intersection(*each)
        rows = [_row(label, runs, common, measure) for label, runs in tasks[task].items()]
        cells += [[task, *row.cells()] for row in sorted(rows, key=lambda row: row.rank)[:room]]
        if any(instances != common for instances in each):
            notes.append(
                f"The medians of {task} are over the {counted(len(common), 'instance')} that all "
                "its solvers were given."
            )
    if any(row[4] for row in cells):
        notes.append("In a median, a run that was not solved counts as slower than all others.")
    if len({record.get("cpu") for _, record in records} - {None}) > 1:
        notes.append("These times come from different kinds of processor. Compare them with care.")
    if left := total - len(cells):
        notes.append(f"The report has {counted(left, 'further row')} of this table.")
    header = ["problem", "solver", "solved", f"median {measure.name}", "not solved"]
    columns = len(header) if any(row[4] for row in cells) else -1
    table = table_lines(header[:columns], [row[:columns] for row in cells], numbers=(2, 3))
    return [*table, *map(wrapped, notes)]


def _row(label: str, runs: dict[str, Record], common: set[str], measure: Measure) -> _Row:
    """The median is the report's: there is none if it depends on how long unsolved runs take."""
    times = column_names(type="seconds")
    alike = pd.DataFrame([runs[instance] for instance in common], columns=["status", *times])
    alike = alike.astype(dict.fromkeys(times, float))
    values = alike[measure.column].where(alike["status"].isin(ANSWERED), math.inf)
    floors = measure.limits(alike)["floor"].where(alike["status"] == TIMEOUT)
    median = censored_medians(values, floors, [pd.Series([0] * len(alike))]).max()
    heuristic = any(record.get("heuristic") for record in runs.values())
    return _Row(label, heuristic, Counter(record["status"] for record in runs.values()), median)


def findings(folder: Path) -> tuple[list[str], list[int]]:
    """The report's first findings, and the numbers of those that would differ without noise."""
    from harness.report.findings import Findings
    from harness.report.runs import Runs
    from harness.report.source import Source
    from harness.report.tables import make_tables

    source = Source(folder, {})
    runs = Runs(source.shown, source.measures[0], None, source.whole)
    runs.baseline = source.choices.baseline if source.choices.baseline in runs.labels else None
    tables = make_tables(runs, source.choices.columns)
    found = Findings(runs, tables).answer
    quiet = Runs(source.shown, runs.measure, runs.baseline, source.whole)
    quiet.win_test, quiet.tie = replace(runs.win_test, deviation=0.0), runs.measure.least_change
    certain = Findings(quiet, tables).answer
    return found, [number for number, text in enumerate(found, 1) if text not in certain]


def noise_lines(
    records: Sequence[Record], doubtful: Sequence[int], measure: Measure = SECONDS
) -> list[str]:
    """One line, and a second if the noise leaves some findings ``doubtful``."""
    if not (solved := [record for record in records if record["status"] in ANSWERED]):
        return []
    samples = "cpu_samples" if measure is CPU_SECONDS else "samples"
    if noise := Noise.of(record.get(samples) for record in solved):
        lines = [
            f"Noise: in {noise.runs - noise.unsettled:,} of {counted(noise.runs, 'run')}, the two "
            f"fastest rounds agree within {SETTLED - 1:.0%}."
        ]
    else:
        lines = ["Noise: not measured, because no run was timed twice."]
    if doubtful:
        rounds = 2 * max(record.get("rounds", 1) for record in solved)
        flag = "--settle 1m" if noise and noise.unsettled else f"--rounds {rounds}"
        which = f"finding{'s' if len(doubtful) > 1 else ''} {listed(map(str, doubtful))}"
        lines.append(f"Noise leaves {which} in doubt. To measure more, run again with {flag}.")
    return [*map(wrapped, lines)]
