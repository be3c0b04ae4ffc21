"""What ``doubling run`` says after a sweep: first what went wrong, and last the answer."""

import statistics
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from doubling.wording import counted
from harness import store
from harness.cli.terminal.lines import MOST_LISTED, first_few, wrapped
from harness.cli.terminal.progress import tally
from harness.cli.terminal.reproduction import solve_command
from harness.config.reader import Config
from harness.model.records import Record, first_line
from harness.model.statuses import ANSWERED, CRASHED, REFUSED, WRONG, statuses_with
from harness.store.limit_effects import mixed_limits
from harness.store.optima import surprises, unchecked, unchecked_warning
from harness.store.samples import waiting_warning
from harness.sweep.plan import Run
from harness.sweep.result import Result, saved_path

_REPRODUCE = "  reproduce: "


def closing_lines(config: Config, result: Result, report: Path | None) -> list[str]:
    """Without a ``report`` there are no findings."""
    from harness.cli.terminal import conclusion  # It needs pandas, which a dry run does without.
    from harness.model.measures import CPU_SECONDS, SECONDS

    measure = CPU_SECONDS if config.report.measure == CPU_SECONDS.column else SECONDS
    lines = [
        line if line.startswith(_REPRODUCE) else wrapped(line) for line in _remarks(config, result)
    ]
    if not result.records:
        return lines
    lines += ["", *conclusion.solver_table(result.records, measure), ""]
    found, doubtful = conclusion.findings(result.folder) if report else ([], [])
    if found:
        numbered = (wrapped(f"{number}. {text}") for number, text in enumerate(found, 1))
        lines += ["Findings:", *numbered, ""]
    lines += conclusion.noise_lines([record for _, record in result.records], doubtful, measure)
    return [*lines, f"Report: {report}" if report else f"Records: {result.folder / store.RUNS}"]


def _remarks(config: Config, result: Result) -> list[str]:
    total = Counter(record["status"] for _, record in result.records)
    lines = [f"{counted(total.total(), 'run')}: {tally(total) or 'nothing recorded'}"]
    alone = unchecked(result.evidence) & {run.run_id for run, _ in result.records}
    lines += _refusals(result) + _own_solvers(result, alone) + _counts(result)
    for status in statuses_with(kind=("miss", "fault")):
        lines += _cases(config, result, status)
    lines += _unpaired(result) + _reading_notes(result) + output_notes(outputs_of(result.records))
    sentence, matters = mixed_limits(record for _, record in result.records)
    if matters:
        lines.append(
            f"warning: {sentence} To repeat the runs that a limit stopped, add `--retry timeout` "
            "or `--retry memout`."
        )
    lines += _waiting(result)
    lines += _causes(result.left, "{} could not be timed again or counted:")
    lines += _causes(
        result.unlucky, "The machine disturbed {}. Run the same command to try again. The causes:"
    )
    if result.impossible:
        lines += [f"No instance could be made for {counted(result.unmade, 'run')}:"]
        lines += first_few([f"  {error}" for error in result.impossible], "causes")
    lines += [f"warning: {warning}" for warning in result.warnings]
    if alone:
        solved = sum(total[status] for status in ANSWERED)
        lines.append(f"note: {unchecked_warning(len(alone), solved)}")
    return lines + [f"WARNING: {each}" for each in surprises(r for _, r in result.records)[0]]


def _reading_notes(result: Result) -> list[str]:
    notes = {
        f"note: {record['file']}: {note}": None
        for _, record in result.records
        for note in record.get("reading_notes", "").splitlines()
    }
    return first_few([*notes], "such notes")


def _waiting(result: Result) -> list[str]:
    solved = [record for _, record in result.records if record["status"] in ANSWERED]
    times = [(record["seconds"], record.get("waited_seconds", 0)) for record in solved]
    warning = waiting_warning(times)
    return [f"warning: {warning}"] if warning else []


def _refusals(result: Result) -> list[str]:
    """One reason for each solver."""
    reasons: dict[str, list[str]] = {}
    for run, record in result.having(REFUSED):
        reasons.setdefault(run.method.label, []).append(first_line(record))
    lines = [
        f"{label} refused {counted(len(each), 'instance')}. "
        f"{'One' if len(each) > 1 else 'The'} reason: {each[-1].removesuffix('.')}."
        for label, each in reasons.items()
    ]
    return first_few(lines, "solvers that refused")


def _own_solvers(result: Result, alone: set[str]) -> list[str]:
    """What it costs to start each program, and how good each heuristic is."""
    startups: dict[str, list[float]] = {}
    excesses: dict[str, list[float]] = {}
    lone: Counter[str] = Counter()
    for run, record in result.records:
        if "startup_seconds" in record:
            startups.setdefault(run.method.label, []).append(record["startup_seconds"])
        if "excess" in record:
            name = f"{run.method.label} on {run.method.task}"
            if run.run_id not in alone:
                excesses.setdefault(name, []).append(float(record["excess"]))
            else:
                lone[name] += 1
    lines = [
        f"{label} takes {1000 * min(each):,.1f} ms on a tiny instance. "
        "All its times include this cost of starting it."
        for label, each in startups.items()
    ]
    measured = {run.method.label: run.method for run, _ in result.records if run.method.metrics}
    for method in measured.values():
        own = [record for _, record in result.records if record["label"] == method.label]
        lines += [
            f"warning: the pattern of the metric {name} found no number in the output of "
            f"{method.label}, in any run"
            for name in method.metrics
            if not any(f"detail.{name}" in record for record in own)
        ]
    lines += [
        f"{name} has nothing to be compared with in {counted(n, 'run')}, so its quality is unknown."
        for name, n in lone.items()
    ]
    return lines + [
        f"{name} reached the best value known in {each.count(0):,} of {counted(len(each), 'run')}. "
        f"It is {100 * statistics.median(each):.3g}% worse than that value in the median, and "
        f"{100 * max(each):.3g}% at most."
        for name, each in excesses.items()
    ]


def _counts(result: Result) -> list[str]:
    done = sum("instructions" in record for _, record in result.records)
    failed = {run: r["count_message"] for run, r in result.records if "count_message" in r}
    lines = [f"Instructions: counted in {counted(done, 'run')}"] if done else []
    return lines + _causes(failed, "The instructions of {} could not be counted:")


def _causes(runs: Mapping[Run, str], heading: str) -> list[str]:
    """One run for each cause."""
    examples, sizes = {cause: run for run, cause in runs.items()}, Counter(runs.values())
    lines = [
        f"  {examples[cause]}{f', and {size - 1:,} more' if size > 1 else ''}: {cause}"
        for cause, size in sizes.most_common()
    ]
    return [heading.format(counted(len(runs), "run")), *first_few(lines, "causes")] if runs else []


def _cases(config: Config, result: Result, status: str) -> list[str]:
    cases, lines = result.having(status), []
    for run, record in cases[:MOST_LISTED]:
        lines += [f"{status}: {run}", f"  {first_line(record)}"]
        if status == WRONG and (path := saved_path(result.folder, run)).exists():
            command = solve_command(
                run, path, config.plugins, config.limits.shortest, record.get("target")
            )
            lines.append(_REPRODUCE + command)
    if len(cases) > MOST_LISTED:
        lines.append(f"There are {len(cases):,} such runs in all.")
    if cases and status == CRASHED:
        kept = {"output" if "output" in record else "message" for _, record in cases}
        where = " and ".join(f"`{column}`" for column in sorted(kept))
        lines.append(
            f"The details are under {where} in the results. To repeat these runs, add "
            "`--retry crashed`."
        )
    return lines


def _unpaired(result: Result) -> list[str]:
    """A generator that ignores its ``rng`` can give each solver another instance."""
    first: dict[str, str] = {}
    for run, record in result.records:
        content = record.get("instance_digest")
        if content and first.setdefault(record["instance_id"], content) != content:
            return [
                f"warning: {run.instance} was not the same for all solvers, so their answers were "
                "not compared. Its generator must take all its random numbers from its seed."
            ]
    return []


def outputs_of(records: Iterable[tuple[Run, Record]]) -> dict[str, set[str]]:
    outputs: dict[str, set[str]] = {}
    for run, record in records:
        if "outputs" in record:
            outputs.setdefault(run.method.label, set()).update(record["outputs"].splitlines())
    return outputs


def output_notes(outputs: Mapping[str, set[str]]) -> list[str]:
    return [
        f"note: {', '.join(sorted(names))} changed while {label} ran, so this is taken to be the "
        "program's output. If a change to such a file should repeat the runs, list the file under "
        "`depends`."
        for label, names in outputs.items()
    ]
