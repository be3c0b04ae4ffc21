"""What ``doubling run`` says after a sweep."""

import statistics
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from doubling.wording import counted
from harness import store
from harness.cli import readings
from harness.cli.progress import tally
from harness.cli.reproduction import solve_command
from harness.config.reader import Config
from harness.store.limits import mixed_limits
from harness.store.optima import surprises, unchecked, unchecked_warning
from harness.store.records import ANSWERED, STATUSES, Record, first_line
from harness.store.samples import Noise
from harness.sweep.plan import Run
from harness.sweep.result import Result, saved_path

_LISTED = 10
_UNSETTLED = 3
_WIDTH = 200


def closing_lines(config: Config, result: Result, report: Path | None) -> list[str]:
    counts: dict[tuple[str, str], Counter[str]] = {}
    for run, record in result.records:
        counts.setdefault((run.method.task, run.method.label), Counter())[record["status"]] += 1
    total = Counter(record["status"] for _, record in result.records)
    seen = [status for status in STATUSES if total[status]]
    rows = [[*key, *(each[status] for status in seen)] for key, each in counts.items()]
    lines = table_lines(["problem", "solver", *seen], rows) if rows else []
    lines.append(f"{counted(total.total(), 'run')}: {tally(total) or 'nothing recorded'}")
    alone = unchecked(result.stored.values()) & {run.run_id for run, _ in result.records}
    lines += _refusals(result) + _own_solvers(result, alone) + _noise(result) + _counts(result)
    for status in ("missed", "crashed", "wrong"):
        lines += _cases(config, result, status)
    lines += _unpaired(result) + readings.noted(result) + output_notes(outputs_of(result.records))
    sentence, matters = mixed_limits(record for _, record in result.records)
    if matters:
        lines.append(
            f"warning: {sentence} `--retry timeout` or `--retry memout` repeats such runs."
        )
    lines += _causes(result.left, "{} could not be measured further:")
    lines += _causes(result.unlucky, "{} met with accidents; the same command tries again:")
    if result.impossible:
        lines += [f"{counted(result.unmade, 'run')} had no instance:"]
        lines += [f"  {error}" for error in result.impossible[:_LISTED]]
    lines += [f"warning: {warning}" for warning in result.warnings]
    if alone:
        lines.append(f"note: {unchecked_warning(len(alone), total['ok'] + total['infeasible'])}")
    lines += [f"WARNING: {each}" for each in surprises(r for _, r in result.records)[0]]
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


def _own_solvers(result: Result, alone: set[str]) -> list[str]:
    """What it costs to start each program, and how good each heuristic is."""
    startups: dict[str, list[float]] = {}
    excesses: dict[str, list[float]] = {}
    lone: Counter[str] = Counter()
    for run, record in result.records:
        if run.method.program and "startup_seconds" in record:
            startups.setdefault(run.method.label, []).append(record["startup_seconds"])
        if "excess" in record:
            name = f"{run.method.label} on {run.method.task}"
            if run.run_id not in alone:
                excesses.setdefault(name, []).append(float(record["excess"]))
            else:
                lone[name] += 1
    lines = [
        f"{label} takes {1000 * min(each):,.1f} ms on a tiny instance; its times include that start"
        for label, each in startups.items()
    ]
    for run in {run.method.label: run for run, _ in result.records if run.method.program}.values():
        assert run.method.program
        own = [record for _, record in result.records if record["label"] == run.method.label]
        lines += [
            f"warning: the metric {name} of {run.method.label} found no number in any run"
            for name, _ in run.method.program.metrics
            if not any(f"detail.{name}" in record for record in own)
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
        if len(unsettled) > _UNSETTLED:
            lines.append("  ... and the others whose `settled` is false")
    return lines


def _counts(result: Result) -> list[str]:
    done = sum("instructions" in record for _, record in result.records)
    failed = {run: r["count_message"] for run, r in result.records if "count_message" in r}
    lines = [f"Instructions: counted in {counted(done, 'run')}"] if done else []
    return lines + _causes(failed, "{} could not be counted:")


def _causes(runs: Mapping[Run, str], heading: str) -> list[str]:
    """One run for each cause."""
    examples, sizes = {cause: run for run, cause in runs.items()}, Counter(runs.values())
    lines = [
        f"  {examples[cause]}{f', and {size - 1:,} more' if size > 1 else ''}: {cause}"
        for cause, size in sizes.most_common(_LISTED)
    ]
    return [heading.format(counted(len(runs), "run")), *lines] if runs else []


def _cases(config: Config, result: Result, status: str) -> list[str]:
    cases, lines = result.having(status), []
    for run, record in cases[:_LISTED]:
        lines += [f"{status}: {run}", f"  {first_line(record)}"]
        if status == "wrong" and (path := saved_path(result.folder, run)).exists():
            command = solve_command(
                run, path, config.plugins, config.limits.time, record.get("target")
            )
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


def outputs_of(records: Iterable[tuple[Run, Record]]) -> dict[str, set[str]]:
    outputs: dict[str, set[str]] = {}
    for run, record in records:
        if "outputs" in record:
            outputs.setdefault(run.method.label, set()).update(record["outputs"].splitlines())
    return outputs


def output_notes(outputs: Mapping[str, set[str]]) -> list[str]:
    return [
        f"note: {', '.join(sorted(names))} changed while {label} ran, and so counts as its "
        "output; to have a file watched all the same, list it under `depends`"
        for label, names in outputs.items()
    ]


def table_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    """Two columns of names, and then counts."""
    cells = [header, *([f"{c:,}" if isinstance(c, int) else str(c) for c in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligned = [f"{{:{'<' if i < 2 else '>'}{width}}}" for i, width in enumerate(widths)]
    return ["  ".join(aligned).format(*row) for row in cells]


def say(lines: list[str]) -> None:
    print("\n".join(lines))
