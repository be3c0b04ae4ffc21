"""A sweep: plan, resume, run, judge and record.

A resumed sweep must end like a fresh one. So each verdict on the config's runs is worked out anew,
from what the config says today and from those of its own runs whose records still stand.
"""

import math
import time
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path

from doubling.errors import InputError
from doubling.wording import counted, listed
from harness.config.reader import Config
from harness.execution.pools.dispatch import dispatch
from harness.execution.worker.tasks import Outcome, Pool, Task
from harness.model.records import Record, clipped, first_line, publishable, without_folders
from harness.model.statuses import FAULTS, PRUNED
from harness.model.units import show_size
from harness.plugins.loading import origin_of
from harness.plugins.method_code import method_code
from harness.programs.program_method import ProgramMethod
from harness.store.kept import KeptFiles
from harness.store.provenance import machine, new_sweep
from harness.store.writer import FolderWriter, open_folder
from harness.sweep.instance_maker import InstanceMaker
from harness.sweep.listener import Listener, Tally
from harness.sweep.options import Options
from harness.sweep.passes import Passes, further_work
from harness.sweep.plan import Plan, Run, shuffled
from harness.sweep.pruning import Pruner
from harness.sweep.restating import restated
from harness.sweep.result import Result
from harness.sweep.resume import Backlog, backlog
from harness.sweep.rounds import first_round
from harness.sweep.saved_config import save_config
from harness.sweep.start import Start

_ALARMS = 10


def run_sweep(
    config: Config, folder: Path, options: Options, listener: Listener | None = None
) -> Result:
    """Do the runs of a config that the folder lacks."""
    start, listener = Start(config, options), listener or Listener()
    plan = start.plan
    with (
        open_folder(folder) as writer,
        closing(options.pool(start.config, folder, listener.note)) as pool,
    ):
        maker, runs, work = start.resume(writer.records, writer.sweeps, pool, listener)
        sweep = _Sweep(start, maker, writer, pool, listener)
        listener.planned(plan, work, writer.records)
        sweep.begin(plan, work)
        began = time.monotonic()
        try:
            sweep.work_through(work.pending)
        finally:
            sweep.note_outdated()
        sweep.refine(work, began)
        return sweep.result(runs, folder)


class _Sweep:
    def __init__(
        self,
        start: Start,
        maker: InstanceMaker,
        writer: FolderWriter,
        pool: Pool,
        listener: Listener,
    ) -> None:
        config = self._config = start.config
        self._start, self._options, self._pruner = start, start.options, start.pruner
        self._maker, self._writer, self._pool = maker, writer, pool
        self._provenance = new_sweep()
        self._listener, self._progress = listener, Tally(0)
        self._impossible: dict[str, InputError] = {}
        self._unfinished: set[str] = set()
        self._unlucky: dict[Run, str] = {}
        self._passes = Passes(config, writer, pool, listener, self._add)
        self._alarms = 0
        self._kept = KeptFiles(writer.folder, config.limits.keep)
        self._sharing: dict[str, str] = {}

    def begin(self, plan: Plan, work: Backlog) -> None:
        """Write the provenance, and bring labels and verdicts of stored results up to date."""
        config, writer, done, pending = self._config, self._writer, work.done, work.pending
        text, remade = without_folders(config.text), self._maker.described
        policy = replace(self._start.policy, retry=())
        later = backlog(plan.postponed, writer.records, policy, Pruner([]), remade)
        stored = {key for key, record in writer.records.items() if record["status"] != PRUNED}
        outdated = {run.run_id for run in later.pending} & stored
        runs = [*done, *pending, *plan.postponed]
        outside = sorted(writer.records.keys() - {run.run_id for run in runs} | outdated)
        if outdated:
            self._listener.note(
                f"warning: {counted(len(outdated), 'stored run')} outside --where must be done "
                "again. Until then, `doubling report --current` leaves such runs out."
            )
        self._provenance |= {
            "name": config.name,
            "config": text,
            "report": publishable(asdict(config.report)),
            "plugins": {plugin.path.name: plugin.digest for plugin in config.plugins},
            "planned": len(runs),
            "outside": outside,
            "pinned": self._options.pin,
            "skipped": self._maker.skipped,
            "jobs": self._options.local_jobs if self._options.is_local else self._options.jobs,
            "cluster": not self._options.is_local,
            "min_time": config.limits.min_time,
            "workers": [],
        }
        further = any(further_work(config, work, writer.records))
        last = writer.sweeps[-1] if writer.sweeps else {}
        if pending or further or last.get("config") != text or last.get("outside") != outside:
            writer.describe(self._provenance)
        if warning := save_config(config, writer.folder, writer.sweeps):
            self._listener.note(warning)
        writer.amend(restated(runs, writer.records, remade))
        self._unfinished = {run.run_id for run in pending}
        writer.admit([key for key in writer.records if key not in self._unfinished], outside)

    def note_outdated(self) -> None:
        """The stored results that were to be replaced, and were not, are no part of this sweep."""
        if outdated := self._unfinished & self._writer.records.keys():
            self._provenance["outside"] = sorted(self._writer.outside | outdated)
            self._writer.describe(self._provenance)

    def work_through(self, pending: list[Run]) -> None:
        self._check_needs(pending)
        groups = shuffled(pending, self._config.keys.order_seed)
        groups.sort(key=lambda group: self._pruner.rank(group[0].instance))
        with self._listener.tally(len(pending), "runs") as self._progress:
            for run, outcome in dispatch(self._pool, groups, self._task_for, self._progress.show):
                run.stop_if_missing(self._config, outcome)
                if outcome.accident:
                    self._progress.total -= 1
                    self._unlucky[run] = outcome.accident
                    self._alarm(f"not recorded: {run}: {outcome.accident}")
                    if outcome.starved:
                        self._provenance["starved"] = self._provenance.get("starved", 0) + 1
                        self._writer.describe(self._provenance)
                elif outcome.bad_input is None:
                    self._record(run, outcome)
                else:
                    self._give_up(run, outcome.bad_input)

    def _check_needs(self, runs: list[Run]) -> None:
        """Ask a worker, which also starts each program once. Here, the rest is known already."""
        config = self._config
        if self._options.is_local:
            runs = [run for run in runs if isinstance(run.method, ProgramMethod)]
        groups = [[run] for run in self._start.with_needs(runs)]
        with self._listener.tally(len(groups), "checks") as progress:
            tasks = dispatch(self._pool, groups, lambda r: r.task("needs", config), progress.show)
            for run, outcome in tasks:
                run.stop_if_missing(config, outcome)

    def refine(self, work: Backlog, began: float) -> None:
        """Give the solved runs their further rounds, and their counts."""
        runs = [*work.current, *(r for r in work.pending if r.run_id not in self._unfinished)]
        self._maker.save_wrong(runs, self._writer)
        self._passes.time_again(runs, began, machine()["cpu"] if self._options.is_local else None)
        if self._config.keys.count:
            self._passes.count(runs)

    def _task_for(self, run: Run) -> Task | None:
        if PRUNED not in self._options.retry and (reason := self._pruner.reason(run)):
            self._record(run, Outcome({"status": PRUNED, "message": reason}))
            return None
        try:
            return run.task("run", self._config)
        except InputError as error:
            self._give_up(run, str(error))
            return None

    def _give_up(self, run: Run, cause: str) -> None:
        """An instance that cannot be made is the config's fault, so its runs get no record."""
        self._progress.total -= 1
        if cause not in self._impossible:
            story = f"cannot make {run.instance}: {cause}"
            self._impossible[cause] = InputError(story, self._config.path, run.instance.line)
            self._alarm(str(self._impossible[cause]))

    def _record(self, run: Run, outcome: Outcome) -> None:
        where = outcome.machine or machine()
        if where != machine() and where not in self._provenance["workers"]:
            self._provenance["workers"].append(where)
            self._writer.describe(self._provenance)
        record, earlier = self._assemble(run, outcome), self._writer.records.get(run.run_id, {})
        status = self._add(record | self._kept.replace(earlier, record, outcome.kept))
        self._warn_of_sharing(run.method.label, outcome.shared_files)
        self._unfinished.remove(run.run_id)
        self._pruner.observe(run, status)
        self._progress.statuses[status] += 1

    def _warn_of_sharing(self, label: str, files: set[str]) -> None:
        if files and label not in self._sharing and self._pool.capacity() > 1:
            names = "a file" if files == {"."} else listed(sorted(files))
            self._sharing[label] = (
                f"parallel runs share the config's folder, and {names} changed there while {label} "
                "ran. Its runs may overwrite each other's files; give it `workdir: fresh`"
            )
            self._alarm(f"warning: {self._sharing[label]}")

    def _add(self, new: Record) -> str:
        """Store a record, and return its status once it is judged."""
        changed = self._writer.add(new)
        for record in changed:
            if record["status"] in FAULTS:
                self._alarm(f"{record['status']}: {record['label']}: {first_line(record)}")
        return str(changed[0]["status"])

    def _assemble(self, run: Run, outcome: Outcome) -> Record:
        method, limits, where = run.method, self._config.limits, outcome.machine
        known, outputs = run.columns, (outcome.columns.get("outputs") or "").splitlines()
        record = {
            "run_id": run.run_id,
            "instance_id": run.instance.instance_id,
            "sweep_id": self._provenance["sweep_id"],
            **known,
            **{key: value for key, value in outcome.columns.items() if key not in known},
            **first_round(outcome.columns),
            "time_limit": limits.time,
            "cpu_limit": limits.cpu if limits.cpu < math.inf else None,
            "memory_limit": outcome.columns.get("memory_limit", limits.memory),
            "code": method_code(method, outputs),
            "plugin": origin_of(method) or method.build(outputs),
            "host": where.get("host"),
            "cpu": where.get("cpu"),
        }
        record |= {key: publishable(value) for key, value in record.items() if "." in key}
        record["output"] = clipped(record.get("output"))
        record["message"] = clipped(record.pop("message", None))
        return {key: value for key, value in record.items() if value is not None}

    def _alarm(self, text: str) -> None:
        self._alarms += 1
        if self._alarms <= _ALARMS:
            self._listener.note(text)

    def result(self, runs: list[Run], folder: Path) -> Result:
        """Gather the records, and save each instance that has a wrong answer."""
        finished = [run for run in runs if run.run_id not in self._unfinished]
        self._maker.save_wrong(finished, self._writer)
        self._writer.condense()
        records = [(run, self._writer.records[run.run_id]) for run in finished]
        unmade, impossible = len(self._unfinished) - len(self._unlucky), self._impossible.values()
        warnings = list(self._sharing.values())
        if dropped := self._kept.dropped:
            room = f"`limits.keep` is {show_size(self._config.limits.keep)}"
            warnings.append(f"{counted(dropped, 'file')} could not be kept, because {room}")
        if disputed := self._writer.disputed():
            warnings.append(
                f"stored runs outside this config contradict {counted(len(disputed), 'answer')}. "
                f"For example, {disputed[0]['label']} {disputed[0]['message']}. Those runs may be "
                "out of date, so they count only if you put them back into the config."
            )
        causes = self._unlucky, self._passes.left
        ignored = self._writer.outside | self._unfinished
        evidence = [record for key, record in self._writer.records.items() if key not in ignored]
        return Result(folder, records, list(impossible), unmade, *causes, warnings, evidence)
