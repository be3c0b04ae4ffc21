"""The values that asv tracks. Its calls are separate processes, which share their sweeps."""

import json
import math
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from doubling.errors import DoublingError
from doubling.exact import exact
from harness.config.reader import Config
from harness.model.records import Record
from harness.model.statuses import ANSWERED, FAULTS
from harness.model.values import identity
from harness.store.optima import surprises
from harness.sweep.options import Options
from harness.sweep.plan import Run
from harness.sweep.runner import run_sweep

_LEAST_ROUNDS = 5  # asv's test needs 7 samples or more, and gets those of two sweeps.
_LEAST_BYTES = 8 * 2**20  # Below this, asv would take a few stray pages for a change.


def tracked(config: Config, runs: list[Run], column: str, shared: Path) -> object:
    """The mean of a column over the seeds of one setting and solver. NaN is a missing value."""
    call = _count_call(shared / identity(str(config.path), column, runs[0].run_id))
    counts = column == "instructions"
    folder = shared / identity(str(config.path), call, counts)
    if not (saved := folder.with_suffix(".json")).exists():
        saved.write_text(json.dumps(_sweep(config, folder, counts)))
    stored = json.loads(saved.read_text())
    records = [stored.get(run.run_id, {"status": "not recorded"}) for run in runs]
    for run, record in zip(runs, records, strict=True):
        warnings, beats_optimum = surprises([record])
        remarks = [*warnings, *filter(None, map(record.get, ("message", "count_message")))]
        story = f"{run}: {': '.join([record['status'], *remarks])}"
        if record["status"] in FAULTS or beats_optimum:
            raise DoublingError(story)
        if record["status"] not in ANSWERED or "count_message" in record:
            print(story)
    values = [record.get(column) for record in records if record["status"] in ANSWERED]
    if len(values) < len(runs) or None in values or "inf" in values:
        return math.nan
    return _mean(column, values)


def _mean(column: str, values: list[Any]) -> object:
    """For a time, asv gets the mean of each round, from which it judges the noise."""
    if column == "samples":
        return {"samples": [fmean(times) for times in zip(*values, strict=False)], "number": 1}
    if column == "encoded_range":
        return fmean(math.log2(exact(size)) for size in values)
    return max(fmean(values), _LEAST_BYTES) if column == "peak_bytes" else fmean(values)


def _count_call(tally: Path) -> int:
    """A further round of asv repeats a call, and must get its samples from a further sweep."""
    with tally.open("ab") as file:
        file.write(b".")
        return file.tell()


def _sweep(config: Config, folder: Path, counts: bool) -> dict[str, Record]:
    """Counting is slow, so it has a sweep of its own, of one round."""
    rounds = max(config.keys.rounds or 0, _LEAST_ROUNDS)
    changes = {"rounds": 1, "settle": 0} if counts else {"rounds": rounds, "count": None}
    config = replace(config, keys=config.keys.model_copy(update=changes))
    result = run_sweep(config, folder, Options())
    if result.impossible:
        raise result.impossible[0]
    return {run.run_id: record for run, record in result.records}
