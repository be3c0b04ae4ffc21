"""What ``doubling run`` says before a sweep, and with ``--dry-run`` in place of it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path

from doubling.errors import InputError
from doubling.formats import instance_in
from doubling.wording import counted
from harness import store
from harness.cli.terminal.lines import table_lines, wrapped
from harness.cli.terminal.progress import NotebookProgress, Progress, in_notebook, note
from harness.cli.terminal.summary import output_notes, outputs_of
from harness.config.files import InstanceFile
from harness.config.reader import Config
from harness.execution.isolation import memory, processes
from harness.execution.pools.local import LocalPool
from harness.model.methods import task_name
from harness.model.records import Record
from harness.model.units import show_seconds, show_size
from harness.programs.program_method import ProgramMethod
from harness.sweep.instance_maker import unreadable
from harness.sweep.listener import Listener
from harness.sweep.options import Options
from harness.sweep.passes import further_work
from harness.sweep.plan import Plan, Run
from harness.sweep.resume import Backlog, changed_code
from harness.sweep.start import Start


class Terminal(Listener):
    """Prints what a sweep tells."""

    def __init__(self, config: Config, options: Options) -> None:
        self._config, self._options = options.applied_to(config), options

    def planned(self, plan: Plan, work: Backlog, records: Mapping[str, Record]) -> None:
        for line in _opening(self._config, self._options, plan, work, records):
            self.note(line)

    def note(self, text: str) -> None:
        note(wrapped(text))

    def tally(self, total: int, things: str) -> Progress:
        return (NotebookProgress if in_notebook() else Progress)(total, things)


def _opening(
    config: Config, options: Options, plan: Plan, work: Backlog, records: Mapping[str, Record]
) -> list[str]:
    total = counted(len(work.done) + len(work.pending), "run")
    lines = [f"{config.name}: {total}, {len(work.done):,} done, {len(work.pending):,} to do"]
    lines += [f"{n:,} will run again because {reason}" for reason, n in work.again.items()]
    further = zip(
        further_work(config, work, records),
        ("further rounds", "a count of their instructions"),
        strict=True,
    )
    lines += [f"{n:,} will get {what}" for n, what in further if n]
    if stale := len(work.stale):
        lines.append(
            f"warning: reusing {counted(stale, 'result')} from code that has changed. "
            "They will not be timed again, and their instructions will not be counted."
        )
    if (room := options.policy(config).limits.memory) < config.limits.memory:
        lines.append(
            f"warning: the memory limit is lowered to {show_size(room)}, which is all that this "
            "machine can give a run"
        )
    lines += _of_this_machine(options, work.pending) if options.is_local else []
    if others := [records[run_id] for run_id in plan.outside(records)]:
        lines.append(
            f"The results folder also has {counted(len(others), 'run')} that this config does not "
            "ask for. The report includes them, unless you use `doubling report --current`."
        )
        methods = {(run.method.task, run.method.label): run for run in plan.runs}
        alike = [
            (methods.get((task_name(r["problem"], r.get("question")), r["label"])), r)
            for r in others
        ]
        if old := sum(bool(run and changed_code(run, record)) for run, record in alike):
            lines.append(f"warning: {old:,} of those came from code that has changed")
    return lines + plan.notes


def _of_this_machine(options: Options, pending: Sequence[Run]) -> list[str]:
    warnings, jobs, cores = [], options.local_jobs, processes.cores()
    if jobs < (options.jobs or 1):
        warnings.append(f"--jobs is lowered to {jobs:,}, the most that this machine has room for")
    if min(jobs, len(pending)) > cores:
        warnings.append(f"{jobs:,} jobs share {counted(cores, 'core')}, which makes times too long")
    if any(isinstance(run.method, ProgramMethod) for run in pending) and (
        cause := memory.limit_warning()
    ):
        warnings.append(cause)
    return [f"warning: {warning}" for warning in warnings]


def _watched(plan: Plan, records: Mapping[str, Record]) -> list[str]:
    """For each program, the files whose change would bring its runs back."""
    methods = {run.method.label: run.method for run in plan.runs if run.method.files}
    outputs = outputs_of((run, records.get(run.run_id, {})) for run in plan.runs)
    lines = []
    for label, method in methods.items():
        names = [
            name for name in dict.fromkeys(method.watched()) if name not in outputs.get(label, ())
        ]
        lines.append(f"{label} will run again if one of these files changes: {', '.join(names)}")
    return lines + output_notes(outputs)


def _readings(config: Config, plan: Plan) -> Iterator[str]:
    """Read each file, as the sweep would."""
    for file in {run.instance.instance_id: run.instance.recipe for run in plan.runs}.values():
        if not isinstance(file, InstanceFile):
            continue
        try:
            reading = instance_in(file.path, file.problem, file.parameters).reading
        except InputError as error:
            if not file.optional:
                raise unreadable(config, file, str(error)) from None
            yield f"skipped {error}"
        else:
            assert reading is not None
            yield f"read {file.key} for {file.problem} as {reading.summary}"
            yield from (f"  note: {note}" for note in reading.notes)


def preview(config: Config, folder: Path, options: Options) -> list[str]:
    """The size of the plan, and how much of it is left. No solver runs, and nothing is written."""
    start = Start(config, options)
    config, plan, policy = start.config, start.plan, start.policy
    jobs = options.local_jobs if options.is_local else options.jobs or options.slurm or 1
    records = store.read_runs(folder) if (folder / store.RUNS).is_file() else {}
    with closing(LocalPool(config.plugins, options.local_jobs)) as pool:
        *_, work = start.resume(
            records, store.read_sweeps(folder), pool, Listener(), tries_files=False
        )
    sizes = Counter((run.method.task, run.method.label) for run in plan.runs)
    instances = counted(len({run.instance.instance_id for run in plan.runs}), "instance")
    limits = policy.limits
    worst = show_seconds(len(work.pending) * limits.shortest / jobs)
    cpu = f", {show_seconds(limits.cpu)} of CPU time" if limits.cpu < math.inf else ""
    return [
        *_opening(config, options, plan, work, records),
        *_readings(config, plan),
        *_watched(plan, records),
        *table_lines(
            ["problem", "solver", "runs"], [[*k, f"{n:,}"] for k, n in sizes.items()], [2]
        ),
        f"{instances}; {counted(plan.excluded, 'run')} excluded",
        f"Each run may take {show_seconds(limits.time)}{cpu} and {show_size(limits.memory)}"
        + (f"; if all time out, that is {worst}" if work.pending else ""),
    ]
