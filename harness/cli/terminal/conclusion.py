"""The answer with which a sweep ends: a table of its solvers, the findings, and the noise."""

import math
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import pandas as pd

from doubling.wording import counted, listed
from harness.cli.terminal.lines import table_lines, wrapped
from harness.model.columns import column_names
from harness.model.measures import CPU_SECONDS, SECONDS, Measure
from harness.model.records import Record
from harness.model.statuses import ANSWERED
from harness.report.findings import Findings
from harness.report.normalising import add_costs
from harness.report.runs import medians, summarise
from harness.report.source import Source
from harness.report.tables.summaries import unsolved_text
from harness.report.tables.table import Row
from harness.report.text import UNDEFINED, duration
from harness.store.samples import SETTLED, Noise
from harness.sweep.plan import Run

_MOST_ROWS = 20
_MOST_PROBLEMS = 6


def solver_table(records: Sequence[tuple[Run, Record]], measure: Measure = SECONDS) -> list[str]:
    """For each problem and question, its solvers from the best down. A large table is cut short."""
    tasks = {str(task): runs for task, runs in _frame(records, measure).groupby("task", sort=False)}
    total = sum(runs["label"].nunique() for runs in tasks.values())
    room = None
    if total > _MOST_ROWS:
        tasks = dict(islice(tasks.items(), _MOST_PROBLEMS))
        room = _MOST_ROWS // len(tasks)
    cells, notes = [], []
    for task, runs in tasks.items():
        common = runs[
            runs.groupby("instance")["label"].transform("size") == runs["label"].nunique()
        ]
        rows = _ranked(runs, common, measure)[:room]
        cells += [[task, *_cells(row)] for row in rows.to_dict("records")]
        if len(common) < len(runs):
            instances = counted(common["instance"].nunique(), "instance")
            notes.append(
                f"The medians of {task} are over the {instances} that all its solvers were given."
            )
    header = ["problem", "solver", "solved", f"median {measure.name}"]
    if any(row[-1] for row in cells):
        header.append("not solved")
        notes.append("In a median, a run that was not solved counts as slower than all others.")
    if len({record.get("cpu") for _, record in records} - {None}) > 1:
        notes.append("These times come from different kinds of processor. Compare them with care.")
    if left := total - len(cells):
        notes.append(f"The report has {counted(left, 'further row')} of this table.")
    table = table_lines(header, [row[: len(header)] for row in cells], numbers=(2, 3))
    return [*table, *map(wrapped, notes)]


def _frame(records: Sequence[tuple[Run, Record]], measure: Measure) -> pd.DataFrame:
    """As much of a `Runs.frame` as `summarise` needs."""
    numbers = [*column_names(type="seconds"), "peak_bytes"]
    frame = pd.DataFrame([record for _, record in records], columns=["status", *numbers])
    frame = frame.astype(dict.fromkeys(numbers, float)).assign(
        task=[run.method.task for run, _ in records],
        label=[run.method.label for run, _ in records],
        instance=[run.instance.key for run, _ in records],
        heuristic=[bool(record.get("heuristic")) for _, record in records],
        unsettled=False,
    )
    add_costs(frame, measure)
    return frame.drop_duplicates(["task", "label", "instance"], keep="last")


def _ranked(runs: pd.DataFrame, common: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    """The report's summary of each solver, but with its median over the ``common`` runs."""
    rows = summarise(runs, ["label"], measure).reindex(runs["label"].unique())
    rows["median"] = medians(common, ["label"])
    rows["heuristic"] = runs.groupby("label")["heuristic"].any()
    rows["share"] = rows["solved"] / rows["runs"]
    rows = rows.sort_values(["heuristic", "share", "median"], ascending=[True, False, True])
    return rows.reset_index()


def _cells(row: Row) -> list[str]:
    return [
        f"{row['label']} (heuristic)" if row["heuristic"] else row["label"],
        f"{row['solved']:,} of {row['runs']:,}",
        UNDEFINED if math.isnan(row["median"]) else duration(row["median"]),
        unsolved_text(row),
    ]


def findings(folder: Path) -> tuple[list[str], list[int]]:
    """The report's main findings, and the numbers of those that would differ without noise."""
    source = Source(folder, {})
    runs = source.runs(source.measures[0])
    found, certain = Findings(runs).answer, Findings(runs.without_noise()).answer
    doubtful = [number for number, finding in enumerate(found, 1) if finding not in certain]
    return [finding.full_text(runs.measure) for finding in found], doubtful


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
