"""What a sweep leaves."""

from dataclasses import dataclass
from pathlib import Path

from doubling.errors import InputError
from doubling.formats import FORMATS
from harness.model.records import Record
from harness.model.statuses import FAULTS
from harness.store.optima import surprises
from harness.sweep.plan import Run


@dataclass
class Result:
    """The runs of a config with their records. ``impossible`` says why ``unmade`` have none.

    ``unlucky`` runs have none since each attempt met with an accident, and those ``left`` lack a
    round or a count; both give the cause. ``evidence`` has the records that judged them.
    """

    folder: Path
    records: list[tuple[Run, Record]]
    impossible: list[InputError]
    unmade: int
    unlucky: dict[Run, str]
    left: dict[Run, str]
    warnings: list[str]
    evidence: list[Record]

    def having(self, status: str) -> list[tuple[Run, Record]]:
        return [(run, record) for run, record in self.records if record["status"] == status]

    @property
    def exit_code(self) -> int:
        _, contradicted = surprises(record for _, record in self.records)
        if any(map(self.having, FAULTS)) or self.unlucky or contradicted:
            return 1
        return 2 if self.impossible else 0


def saved_path(folder: Path, run: Run) -> Path:
    """Where the instance of a wrong run is kept; that of a program, as the program got it."""
    if format := run.method.format:
        return folder / "wrong" / f"{run.run_id}.{FORMATS[format].suffix}"
    return folder / "wrong" / f"{run.instance.instance_id}.json"
