"""A results folder while a sweep writes to it. Each answer is judged as it comes in."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from doubling.errors import InputError
from harness.model.records import RUNS, SWEEPS, Record
from harness.model.statuses import WRONG
from harness.store.journal import Journal, read_runs, read_sweeps
from harness.store.judge import revisions
from harness.store.replacing import write_whole


class FolderWriter:
    """Adds to a results folder. ``records`` holds the current record of each run.

    The runs ``outside`` the config are judged too, but are no evidence for or against the others.
    """

    def __init__(self, folder: Path, runs: Journal, sweeps: Journal) -> None:
        self.folder = folder
        self.records = read_runs(folder)
        self.sweeps = read_sweeps(folder)
        self.outside: set[str] = set()
        self._runs, self._sweeps = runs, sweeps
        # The runs whose answers may be compared: those on the very same instance.
        self._peers: dict[tuple[str, str | None], dict[str, None]] = {}
        runs.mend()
        sweeps.mend()

    def admit(self, run_ids: Iterable[str], outside: Iterable[str]) -> None:
        """Judge these stored results again, and from now on compare new ones with them."""
        self.outside = set(outside)
        for run_id in run_ids:
            self._peers.setdefault(_instance(self.records[run_id]), {})[run_id] = None
        self.amend([record for group in self._groups() for record in self._revisions(group)])

    def disputed(self) -> list[Record]:
        """The verdicts `wrong` that the runs outside the config would add, if they counted."""
        mixed = (g for g in self._groups() if any(r["run_id"] in self.outside for r in g))
        blamed = (r for group in mixed for r in revisions(group) if r["status"] == WRONG)
        return [r for r in blamed if self.records[r["run_id"]]["status"] != WRONG]

    def _groups(self) -> Iterator[list[Record]]:
        return ([self.records[run_id] for run_id in peers] for peers in self._peers.values())

    def _revisions(self, group: list[Record]) -> list[Record]:
        inside = [record for record in group if record["run_id"] not in self.outside]
        by_all = revisions(group) if len(inside) < len(group) else []
        return revisions(inside) + [record for record in by_all if record["run_id"] in self.outside]

    def add(self, record: Record) -> list[Record]:
        """Record a run. Return its record, and those of the runs whose status it changed."""
        peers = self._peers.setdefault(_instance(record), {})
        peers.pop(record["run_id"], None)
        revised = self._revisions([record, *(self.records[run_id] for run_id in peers)])
        changed = list({each["run_id"]: each for each in [record, *revised]}.values())
        self.amend(changed)
        peers[record["run_id"]] = None
        return changed

    def amend(self, records: list[Record]) -> None:
        self._runs.append(records)
        self.records.update((record["run_id"], record) for record in records)

    def condense(self) -> None:
        """The last thing to do: each round has written its runs anew, and one line each will do."""
        self._runs.condense()

    def describe(self, sweep: Record) -> None:
        self._sweeps.append([sweep])


def _instance(record: Record) -> tuple[str, str | None]:
    return record["instance_id"], record.get("instance_digest")


@contextmanager
def open_folder(folder: Path) -> Iterator[FolderWriter]:
    """Create the folder if need be, and keep other sweeps out of it."""
    if folder.exists() and not folder.is_dir():
        raise InputError("this is a file; results need a folder", folder)
    folder.mkdir(parents=True, exist_ok=True)
    with Journal(folder / RUNS) as runs, Journal(folder / SWEEPS) as sweeps:
        add_readme(folder)
        yield FolderWriter(folder, runs, sweeps)


def add_readme(folder: Path) -> None:
    """Explain the folder to a co-author, unless it has a README already."""
    if not (folder / "README.md").exists():
        write_whole(folder / "README.md", Path(__file__).with_name("README.md").read_bytes())
