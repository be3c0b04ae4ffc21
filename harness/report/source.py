"""What a report is made from: a folder's records, and the choices of what to show."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from doubling.errors import InputError, unknown_name
from harness.config.report_keys import Choices, measure_named
from harness.model.measures import INSTRUCTIONS, SECONDS, Measure
from harness.model.records import Record
from harness.model.statuses import statuses_with
from harness.model.values import printable
from harness.report.runs import Runs
from harness.store import read_runs, read_sweeps
from harness.store.frame import as_frame, completed
from harness.store.optima import surprises
from harness.store.samples import is_cold


class Source:
    """The runs of a report: ``whole`` has all, ``shown`` those chosen, ``faults`` the failed.

    ``cold`` counts the shown runs that were timed without a warm-up, and ``starved`` those that the
    last sweep could not record, since they timed out while waiting for a core.
    """

    def __init__(self, folder: Path, given: Mapping[str, Any]) -> None:
        records = [completed(record) for record in read_runs(folder).values()]
        self.sweeps = read_sweeps(folder)
        last = self.sweeps[-1] if self.sweeps else {}
        self.name = last.get("name") or printable(folder.resolve().name)
        self.planned, self.outside = last.get("planned") or 0, len(last.get("outside", ()))
        known = {field.name for field in fields(Choices)}
        stored = {key: value for key, value in (last.get("report") or {}).items() if key in known}
        self._given, self.choices = given, Choices(**{**stored, **given})
        self.whole = self.shown = as_frame(records)
        chosen = self._current(records, last) if self.choices.current else records
        if self.choices.where:
            chosen = self._chosen(chosen, is_checked="where" not in given)
        if len(chosen) < len(records):
            self.shown = as_frame(chosen)
        self.starved = last.get("starved", 0)
        self.cold = sum(map(is_cold, chosen))
        self.surprises = surprises(records)[0]
        self.faults = self.whole[self.whole["status"].isin(statuses_with(kind=("miss", "fault")))]
        is_counted = bool(self.shown["instructions"].notna().any())
        self.measures = [SECONDS, INSTRUCTIONS] if is_counted else [SECONDS]
        if self.choices.measure:
            self.measures = [measure_named(self.choices.measure)]

    def runs(self, measure: Measure, remark: Callable[[str], None] = lambda _: None) -> Runs:
        """The shown runs. A baseline that they lack is an error, unless it is the config's."""
        runs = Runs(self.shown, measure, self.choices.baseline, self.whole)
        if runs.baseline is not None and runs.baseline not in runs.labels:
            cause = unknown_name("baseline", runs.baseline, runs.labels)
            if "baseline" in self._given:
                raise InputError(cause)
            remark(f"The report has no baseline, as no run shown has the config's: {cause}")
            runs.baseline = None
        return runs

    def _current(self, records: list[Record], last: Record) -> list[Record]:
        if "outside" not in last:
            cure = "run the config once more, with the same --out"
            raise InputError(
                f"--current: the folder does not say which runs its config has; {cure}"
            )
        outside = set(last["outside"])
        return [record for record in records if record["run_id"] not in outside]

    def _chosen(self, records: list[Record], is_checked: bool) -> list[Record]:
        """A config's columns were checked against its plan, and may not be in a record yet."""
        columns = set(map(str, self.whole.columns))
        if is_checked:
            columns.update(*self.choices.where)
        chosen = list(filter(self.choices.filter(columns), records))
        if not chosen:
            raise InputError(f"no run has {self.choices.subset}")
        return chosen
