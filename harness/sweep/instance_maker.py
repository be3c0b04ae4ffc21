"""Work on instances alone: trying files before a sweep, and saving what got a wrong answer."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

from doubling.errors import DoublingError, InputError
from harness.config.files import InstanceFile
from harness.config.reader import Config
from harness.execution.pools.dispatch import dispatch
from harness.execution.worker.tasks import Outcome, Pool, Task
from harness.model.records import Record, first_line
from harness.model.statuses import PRUNED, WRONG
from harness.plugins.digests import reader_code
from harness.store.replacing import write_whole
from harness.store.writer import FolderWriter
from harness.sweep.listener import Listener
from harness.sweep.plan import Instance, Run
from harness.sweep.result import saved_path

Item = TypeVar("Item")


def unreadable(config: Config, file: InstanceFile, cause: str) -> InputError:
    hint = "to skip such files, add `skip_unreadable: true` to this entry"
    return InputError(f"{cause}\n{config.path}:{file.line}: {hint}")


class InstanceMaker:
    """Has the workers make instances without solving them, to check or to save them.

    ``skipped`` names the files that could not be read, and ``described`` has the columns of each
    instance that was made, by its ``instance_id``.
    """

    def __init__(self, config: Config, pool: Pool, listener: Listener) -> None:
        self._config, self._pool, self._listener = config, pool, listener
        self.skipped: list[str] = []
        self.described: dict[str, Record] = {}

    def remake(
        self, runs: Sequence[Run], records: Mapping[str, Record], sweeps: Sequence[Record]
    ) -> None:
        """Make again each instance with stored runs, unless its id proves that it is the same."""
        same_readers = {s["sweep_id"] for s in sweeps if s.get("reader_code") == reader_code()}
        doubtful, digests = {}, dict[str, str]()
        for run in runs:
            record, key = records.get(run.run_id), run.instance.instance_id
            if record is None or record["status"] == PRUNED:
                continue
            other_reader = "file" in record and record.get("sweep_id") not in same_readers
            found = record.get("instance_digest")
            is_mixed = found and digests.setdefault(key, found) != found
            if record["instance_id"] != key or other_reader or is_mixed or run.instance.may_vary:
                doubtful[key] = partial(self._check, run.instance)
        self.described |= {key: outcome.described for key, outcome in self._each(doubtful)}

    def readable(self, runs: list[Run], records: Mapping[str, Record]) -> list[Run]:
        """Try each new file before anything runs, and leave out those that may be skipped."""
        known = {r["instance_id"] for r in records.values() if "terms" in r}
        known -= {key for key, columns in self.described.items() if not columns}
        known |= {key for key, columns in self.described.items() if columns}
        files = {
            run.instance.instance_id: run.instance
            for run in runs
            if isinstance(run.instance.recipe, InstanceFile)
            and run.instance.instance_id not in known
        }
        skipped = set()
        for instance, outcome in self._each({i: partial(self._check, i) for i in files.values()}):
            file = instance.recipe
            assert isinstance(file, InstanceFile)
            if outcome.accident:
                raise DoublingError(f"{file.path} could not be read: {outcome.accident}")
            if outcome.bad_input is None and not outcome.columns:
                continue
            cause = outcome.bad_input or f"{file.path}: {first_line(outcome.columns)}"
            if not file.optional:
                raise unreadable(self._config, file, cause)
            self._listener.note(f"skipped {cause}")
            skipped.add(instance.instance_id)
        self.skipped = sorted(files[key].columns["file"] for key in skipped)
        kept = [run for run in runs if run.instance.instance_id not in skipped]
        if not kept:
            raise InputError("none of the files can be read", self._config.path)
        return kept

    def _each(self, tasks: Mapping[Item, Callable[[], Task]]) -> Iterator[tuple[Item, Outcome]]:
        failed: list[tuple[Item, Outcome]] = []

        def task_for(item: Item) -> Task | None:
            try:
                return tasks[item]()
            except InputError as error:
                failed.append((item, Outcome(bad_input=str(error))))
                return None

        with self._listener.tally(len(tasks), "instances") as progress:
            for finished in dispatch(self._pool, ([i] for i in tasks), task_for, progress.show):
                progress.statuses["done"] += 1
                yield finished
        yield from failed

    def _check(self, instance: Instance) -> Task:
        return Task("check", instance.instance_id, instance.source(), self._config.limits)

    def save_wrong(self, runs: Sequence[Run], writer: FolderWriter) -> None:
        folder, records = writer.folder, writer.records
        wrong = {saved_path(folder, r): r for r in runs if records[r.run_id]["status"] == WRONG}
        missing = {
            path: run
            for path, run in wrong.items()
            if run.method.format or run.instance.may_vary or not path.exists()
        }
        tasks = {path: partial(run.task, "dump", self._config) for path, run in missing.items()}
        for path, outcome in self._each(tasks):
            if outcome.text is not None:
                path.parent.mkdir(exist_ok=True)
                write_whole(path, outcome.text)
