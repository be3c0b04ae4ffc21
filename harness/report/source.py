"""What a report is made from: a folder's records, and the choices of what to show."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from doubling.errors import InputError
from harness.config.report import Choices
from harness.config.values import printable
from harness.report.measures import INSTRUCTIONS, SECONDS, measure_named
from harness.report.runs import FAULTS
from harness.store import read_runs, read_sweeps
from harness.store.frame import to_frame
from harness.store.records import Record


class Source:
    """The runs of a report: ``whole`` has all, ``shown`` those chosen, ``faults`` the failed."""

    def __init__(self, folder: Path, given: Mapping[str, Any]) -> None:
        records, self.sweeps = list(read_runs(folder).values()), read_sweeps(folder)
        last = self.sweeps[-1] if self.sweeps else {}
        self.name = last.get("name") or printable(folder.resolve().name)
        self.planned = last.get("planned") or 0
        known = {field.name for field in fields(Choices)}
        stored = {key: value for key, value in (last.get("report") or {}).items() if key in known}
        self.given, self.choices = given, Choices(**{**stored, **given})
        self.whole = self.shown = to_frame(records)
        if self.choices.where:
            self.shown = to_frame(self._chosen(records, is_checked="where" not in given))
        self.faults = self.whole[self.whole["status"].isin([*FAULTS, "missed"])]
        is_counted = bool(self.shown["instructions"].notna().any())
        self.measures = [SECONDS, INSTRUCTIONS] if is_counted else [SECONDS]
        if self.choices.measure:
            self.measures = [measure_named(self.choices.measure)]

    def _chosen(self, records: list[Record], is_checked: bool) -> list[Record]:
        """A config's columns were checked against its plan, and may not be in a record yet."""
        columns = set(map(str, self.whole.columns))
        if is_checked:
            columns.update(*self.choices.where)
        try:
            entries = self.choices.conditions(columns)
        except InputError as error:
            raise InputError(f"--where: {error.cause}") from None
        chosen = [record for record in records if any(each.matches(record) for each in entries)]
        if not chosen:
            raise InputError(f"no run has {self.choices.subset}")
        return chosen
