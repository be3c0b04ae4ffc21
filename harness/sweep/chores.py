"""Work on instances alone: trying files before a sweep, and saving what got a wrong answer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from doubling.errors import DoublingError, InputError
from harness.config.files import InstanceFile
from harness.config.reader import Config
from harness.execution.dispatch import dispatch
from harness.execution.tasks import Outcome, Pool, Task
from harness.store.records import first_line
from harness.store.replacing import write_whole
from harness.store.writer import FolderWriter
from harness.sweep.listener import Listener
from harness.sweep.plan import Instance, Run
from harness.sweep.result import saved_path


class Chores:
    """``skipped`` names the files that could not be read."""

    def __init__(
        self, config: Config, writer: FolderWriter, pool: Pool, listener: Listener
    ) -> None:
        self._config, self._writer, self._pool, self._listener = config, writer, pool, listener
        self.skipped: list[str] = []

    def readable(self, runs: list[Run]) -> list[Run]:
        """Try each new file before anything runs, and leave out those that may be skipped."""
        known = {r["instance_id"] for r in self._writer.records.values() if "terms" in r}
        files = {
            run.instance.instance_id: run.instance
            for run in runs
            if isinstance(run.instance.recipe, InstanceFile)
            and run.instance.instance_id not in known
        }
        skipped = set()
        for instance, outcome in self._each(files.values(), "check"):
            file = instance.recipe
            assert isinstance(file, InstanceFile)
            if outcome.accident:
                raise DoublingError(f"{file.path} could not be read: {outcome.accident}")
            if outcome.bad_input is None and not outcome.columns:
                continue
            cause = outcome.bad_input or f"{file.path}: {first_line(outcome.columns)}"
            if not file.optional:
                hint = "to pass over such files, add `skip_unreadable: true` to this entry"
                raise InputError(f"{cause}\n{self._config.path}:{file.line}: {hint}")
            self._listener.note(f"skipped {cause}")
            skipped.add(instance.instance_id)
        self.skipped = sorted(files[key].columns["file"] for key in skipped)
        kept = [run for run in runs if run.instance.instance_id not in skipped]
        if not kept:
            raise InputError("none of the files can be read", self._config.path)
        return kept

    def _each(
        self, instances: Iterable[Instance], action: Literal["check", "dump"]
    ) -> Iterator[tuple[Instance, Outcome]]:
        tasks: list[list[Instance]] = [[instance] for instance in instances]
        failed: list[tuple[Instance, Outcome]] = []

        def task_for(instance: Instance) -> Task | None:
            try:
                return Task(action, instance.instance_id, instance.source(), self._config.limits)
            except InputError as error:
                failed.append((instance, Outcome(bad_input=str(error))))
                return None

        with self._listener.tally(len(tasks), "instances") as progress:
            for finished in dispatch(self._pool, tasks, task_for, progress.show):
                progress.statuses["done"] += 1
                yield finished
        yield from failed

    def save_wrong(self, runs: Sequence[Run]) -> None:
        folder, records = self._writer.folder, self._writer.records
        wrong = [run for run in runs if records[run.run_id]["status"] == "wrong"]
        paths = {saved_path(folder, run): run.instance for run in wrong}
        missing = {instance: path for path, instance in paths.items() if not path.exists()}
        for instance, outcome in self._each(missing, "dump"):
            if outcome.text is not None:
                missing[instance].parent.mkdir(exist_ok=True)
                write_whole(missing[instance], outcome.text)
