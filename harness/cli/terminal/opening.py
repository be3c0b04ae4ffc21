"""What ``doubling run`` says before a sweep, and with ``--dry-run`` in place of it."""

import math
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

from doubling.wording import counted
from harness import store
from harness.cli.terminal import readings
from harness.cli.terminal.lines import table_lines, wrapped
from harness.cli.terminal.progress import NotebookProgress, Progress, in_notebook, note
from harness.cli.terminal.summary import output_notes, outputs_of
from harness.config.reader import Config
from harness.execution.isolation import memory, processes
from harness.execution.pools.local import LocalPool
from harness.model.methods import task_name
from harness.model.records import Record
from harness.model.units import show_seconds, show_size
from harness.sweep import requirements
from harness.sweep.instance_maker import InstanceMaker
from harness.sweep.listener import Listener
from harness.sweep.options import Options
from harness.sweep.passes import further_work
from harness.sweep.plan import Plan, Run, make_plan
from harness.sweep.pruning import Pruner
from harness.sweep.resume import Backlog, backlog, changed_code


class Terminal(Listener):
    """Prints what a sweep tells."""

    def __init__(self, config: Config, options: Options) -> None:
        self._config, self._options = config, options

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
        further_work(options.applied_to(config), work, records),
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
    if any(run.method.program for run in pending) and (cause := memory.limit_warning()):
        warnings.append(cause)
    return [f"warning: {warning}" for warning in warnings]


def _watched(plan: Plan, records: Mapping[str, Record]) -> list[str]:
    """For each program, the files whose change would bring its runs back."""
    methods = {run.method.label: run.method for run in plan.runs if run.method.files}
    outputs = outputs_of((run, records.get(run.run_id, {})) for run in plan.runs)
    lines = []
    for label, method in methods.items():
        shown = method.program.shown if method.program else os.path.relpath
        names = [shown(file.place) for file in (*method.files, *method.named)]
        names = [name for name in dict.fromkeys(names) if name not in outputs.get(label, ())]
        lines.append(f"{label} will run again if one of these files changes: {', '.join(names)}")
    return lines + output_notes(outputs)


def preview(config: Config, folder: Path, options: Options) -> list[str]:
    """The size of the plan, and how much of it is left. No solver runs, and nothing is written."""
    plan, policy = make_plan(config, options.where), options.policy(config)
    jobs = options.local_jobs if options.is_local else options.jobs or options.slurm or 1
    requirements.check(config, plan.runs, here=options.is_local)
    options.cores(config)
    records = store.read_runs(folder) if (folder / store.RUNS).is_file() else {}
    with closing(LocalPool(config.plugins, options.local_jobs)) as pool:
        maker = InstanceMaker(config, pool, Listener())
        maker.remake(plan.runs, records, store.read_sweeps(folder))
    work = backlog(plan.runs, records, policy, Pruner(config.prune), maker.described)
    sizes = Counter((run.method.task, run.method.label) for run in plan.runs)
    instances = counted(len({run.instance.instance_id for run in plan.runs}), "instance")
    limits = policy.limits
    worst = show_seconds(len(work.pending) * limits.shortest / jobs)
    cpu = f", {show_seconds(limits.cpu)} of CPU time" if limits.cpu < math.inf else ""
    return [
        *_opening(config, options, plan, work, records),
        *readings.previewed(config, plan),
        *_watched(plan, records),
        *table_lines(
            ["problem", "solver", "runs"], [[*k, f"{n:,}"] for k, n in sizes.items()], [2]
        ),
        f"{instances}; {counted(plan.excluded, 'run')} excluded",
        f"Each run may take {show_seconds(limits.time)}{cpu} and {show_size(limits.memory)}"
        + (f"; if all time out, that is {worst}" if work.pending else ""),
    ]
