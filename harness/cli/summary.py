"""What ``doubling run`` says before a sweep, after it, and in place of it."""

import statistics
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from harness import store
from harness.cli import readings
from harness.cli.progress import NotebookProgress, Progress, count, in_notebook, note, tally
from harness.cli.reproduction import solve_command
from harness.config.reader import Config
from harness.config.units import show_seconds, show_size
from harness.store.fingerprint import solver_code
from harness.store.records import ANSWERED, STATUSES, Record, first_line
from harness.store.samples import Noise
from harness.sweep import needs
from harness.sweep.listener import Listener
from harness.sweep.passes import further_work
from harness.sweep.plan import Plan, Run, make_plan
from harness.sweep.pruning import Pruner
from harness.sweep.result import Result, saved_path
from harness.sweep.resume import Backlog, backlog
from harness.sweep.runner import Options

_LISTED = 10
_UNSETTLED = 3
_WIDTH = 200


class Terminal(Listener):
    """Prints what a sweep tells."""

    def __init__(self, config: Config, options: Options) -> None:
        self._config, self._options = config, options

    def planned(self, plan: Plan, work: Backlog, records: Mapping[str, Record]) -> None:
        note("\n".join(_opening(self._config, self._options, plan, work, records)))

    def note(self, text: str) -> None:
        note(text)

    def tally(self, total: int, things: str) -> Progress:
        return (NotebookProgress if in_notebook() else Progress)(total, things)


def _opening(
    config: Config, options: Options, plan: Plan, work: Backlog, records: Mapping[str, Record]
) -> list[str]:
    total = count(len(work.done) + len(work.pending), "run")
    lines = [f"{config.name}: {total}, {len(work.done):,} done, {len(work.pending):,} to do"]
    lines += [f"{n:,} will run again because {reason}" for reason, n in work.again.items()]
    further = zip(
        further_work(options.applied_to(config), work, records),
        ("further rounds", "a count"),
        strict=True,
    )
    lines += [f"{n:,} will get {what}" for n, what in further if n]
    if stale := len(work.stale):
        lines.append(
            f"warning: reusing {count(stale, 'result')} from code that has changed; "
            "those get no further round and no count"
        )
    if (room := options.policy(config).limits.memory) < config.limits.memory:
        lines.append(f"warning: the memory limit is lowered to the {show_size(room)} that there is")
    planned = {run.run_id for run in plan.runs}
    if others := [record for run_id, record in records.items() if run_id not in planned]:
        lines.append(
            f"the folder also has {count(len(others), 'run')} outside this config, "
            "which its tables include"
        )
        if old := sum(r["code"] != solver_code() and "plugin" not in r for r in others):
            lines.append(f"warning: {old:,} of those came from code that has changed")
    return lines + plan.notes


def preview(config: Config, folder: Path, options: Options) -> list[str]:
    """The size of the plan, and how much of it is left. Nothing is run or written."""
    plan, policy, jobs = make_plan(config), options.policy(config), options.jobs or 1
    needs.check(config, plan.runs, here=options.scheduler is None)
    records = store.read_runs(folder) if (folder / store.RUNS).is_file() else {}
    work = backlog(plan.runs, records, policy, Pruner(config.prune))
    sizes = Counter((run.method.problem, run.method.label) for run in plan.runs)
    instances = count(len({run.instance.instance_id for run in plan.runs}), "instance")
    limits = policy.limits
    return [
        *_opening(config, options, plan, work, records),
        *readings.previewed(config, plan),
        *_table(["problem", "solver", "runs"], [[*key, n] for key, n in sizes.items()]),
        f"{instances}; {count(plan.excluded, 'run')} excluded",
        f"Each run may take {show_seconds(limits.time)} and {show_size(limits.memory)}; "
        f"if all time out, that is {show_seconds(len(work.pending) * limits.time / jobs)}",
    ]


def closing_lines(config: Config, result: Result, report: Path | None) -> list[str]:
    counts: dict[tuple[str, str], Counter[str]] = {}
    for run, record in result.records:
        counts.setdefault((run.method.problem, run.method.label), Counter())[record["status"]] += 1
    total = Counter(record["status"] for _, record in result.records)
    seen = [status for status in STATUSES if total[status]]
    rows = [[*key, *(counted[status] for status in seen)] for key, counted in counts.items()]
    lines = _table(["problem", "solver", *seen], rows) if rows else []
    lines.append(f"{count(total.total(), 'run')}: {tally(total) or 'nothing recorded'}")
    lines += _refusals(result) + _own_solvers(result) + _noise(result) + _counts(result)
    for status in ("missed", "crashed", "wrong"):
        lines += _cases(config, result, status)
    lines += _unpaired(result) + readings.noted(result)
    lines += _causes(result.left, "{} could not be measured further:")
    lines += _causes(result.unlucky, "{} met with accidents; the same command tries again:")
    if result.impossible:
        lines += [f"{count(result.unmade, 'run')} had no instance:"]
        lines += [f"  {error}" for error in result.impossible[:_LISTED]]
    lines.append(f"Records: {result.folder / store.RUNS}")
    if report:
        lines.append(f"Tables:  {result.folder / 'summary.csv'}, {result.folder / 'runs.csv'}")
        lines += [f"Plots:   {result.folder / 'figures'}", f"Report:  {report}"]
    return lines


def _refusals(result: Result) -> list[str]:
    """One reason for each solver."""
    last = {run.method.label: first_line(record) for run, record in result.having("refused")}
    lines = [f"{label} was refused, for instance: {reason}" for label, reason in last.items()]
    return [textwrap.shorten(line, _WIDTH, placeholder=" ...") for line in lines[:_LISTED]]


def _own_solvers(result: Result) -> list[str]:
    """What it costs to start each program, and how good each heuristic is."""
    startups: dict[str, list[float]] = {}
    excesses: dict[str, list[float]] = {}
    answers = Counter(run.instance.instance_id for run, r in result.records if r["status"] == "ok")
    lone: Counter[str] = Counter()
    for run, record in result.records:
        if run.method.program and "startup_seconds" in record:
            startups.setdefault(run.method.label, []).append(record["startup_seconds"])
        if "excess" in record:
            name = f"{run.method.label} on {run.method.problem}"
            if answers[run.instance.instance_id] > 1:
                excesses.setdefault(name, []).append(float(record["excess"]))
            else:
                lone[name] += 1
    lines = [
        f"{label} takes {1000 * min(each):,.1f} ms on a tiny instance; its times include that start"
        for label, each in startups.items()
    ]
    lines += [f"{name} has nothing to be compared with in {n:,}" for name, n in lone.items()]
    return lines + [
        f"{name} has the best value known in {each.count(0):,} of {len(each):,}; its excess is "
        f"{100 * statistics.median(each):.3g}% in the median, and {100 * max(each):.3g}% at most"
        for name, each in excesses.items()
    ]


def _noise(result: Result) -> list[str]:
    solved = [(run, record) for run, record in result.records if record["status"] in ANSWERED]
    if not (noise := Noise.of(record.get("samples") for _, record in solved)):
        return ["Noise: not measured, since no run has two rounds"] if solved else []
    lines = [f"Noise: {noise}"]
    if unsettled := [(run, record) for run, record in solved if record.get("settled") is False]:
        lines.append(
            f"{noise.doubt}; --rounds {max(r['rounds'] for _, r in unsettled) * 2} adds more"
        )
        unsettled.sort(key=lambda pair: -pair[1]["seconds"])
        lines += [f"  {run}" for run, _ in unsettled[:_UNSETTLED]]
        lines += ["  ... and the others whose `settled` is false"] * (len(unsettled) > _UNSETTLED)
    return lines


def _counts(result: Result) -> list[str]:
    counted = sum("instructions" in record for _, record in result.records)
    failed = {run: r["count_message"] for run, r in result.records if "count_message" in r}
    lines = [f"Instructions: counted in {count(counted, 'run')}"] if counted else []
    return lines + _causes(failed, "{} could not be counted:")


def _causes(runs: Mapping[Run, str], heading: str) -> list[str]:
    """One run for each cause."""
    examples, sizes = {cause: run for run, cause in runs.items()}, Counter(runs.values())
    lines = [
        f"  {examples[cause]}{f', and {size - 1:,} more' * (size > 1)}: {cause}"
        for cause, size in sizes.most_common(_LISTED)
    ]
    return [heading.format(count(len(runs), "run")), *lines] if runs else []


def _cases(config: Config, result: Result, status: str) -> list[str]:
    cases, lines = result.having(status), []
    for run, record in cases[:_LISTED]:
        lines += [f"{status}: {run}", f"  {first_line(record)}"]
        if status == "wrong" and (path := saved_path(result.folder, run)).exists():
            command = solve_command(run, path, config.plugins, config.limits.time)
            lines.append(f"  reproduce: {command}")
    if len(cases) > _LISTED:
        lines.append(f"... and {len(cases) - _LISTED:,} more {status}")
    if cases and status == "crashed":
        kept = {"output" if run.method.program else "message" for run, _ in cases}
        where = " and ".join(f"`{column}`" for column in sorted(kept))
        lines.append(f"There is more in the table's {where}; --retry crashed runs these again.")
    return lines


def _unpaired(result: Result) -> list[str]:
    """A generator that ignores its ``rng`` can give each solver another instance."""
    first: dict[str, str] = {}
    for run, record in result.records:
        content = record.get("instance_digest")
        if content and first.setdefault(record["instance_id"], content) != content:
            return [
                f"warning: {run.instance} was not the same for all solvers, so their answers were "
                "not compared; does its generator use other randomness than its seed?"
            ]
    return []


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    """Two columns of names, and then counts."""
    cells = [header, *([f"{c:,}" if isinstance(c, int) else str(c) for c in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligned = [f"{{:{'<' if i < 2 else '>'}{width}}}" for i, width in enumerate(widths)]
    return ["  ".join(aligned).format(*row) for row in cells]


def say(lines: list[str]) -> None:
    """A name or label may have letters that the terminal's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding))
