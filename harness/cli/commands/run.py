"""The command that runs a sweep."""

import signal
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from harness.cli import arguments
from harness.cli.systems import require_unix
from harness.model.limits import MAX_ROUNDS


def command(
    config: Annotated[
        Path, Argument(help="The sweep's YAML file, or its results folder.", metavar="CONFIG")
    ],
    out: Annotated[
        Path | None,
        Option(
            help="The folder for the results. The default is results/NAME.",
            metavar="DIR",
        ),
    ] = None,
    jobs: Annotated[
        int | None,
        Option(
            "--jobs",
            "-j",
            min=1,
            help="How many runs to do at once. The default is 1, and on a cluster as many as fit.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        Option(help="Run on the Dask cluster whose scheduler has this address.", metavar="ADDRESS"),
    ] = None,
    slurm: Annotated[
        int | None,
        Option(
            min=1, help="Run on a Slurm cluster, with this many Slurm jobs at once.", metavar="JOBS"
        ),
    ] = None,
    pin: Annotated[
        bool,
        Option(
            "--pin", help="Give each of the parallel runs its own processor cores (Linux only)."
        ),
    ] = False,
    where: arguments.Where = None,
    rounds: Annotated[
        int | None,
        Option(
            min=1,
            max=MAX_ROUNDS,
            help="How often to time each solved run. The default is 5, and fewer for long runs.",
        ),
    ] = None,
    settle: Annotated[
        str | None,
        Option(
            help="Spend up to this long, such as 10m, on further rounds for noisy instances.",
            metavar="TIME",
        ),
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Show how many runs the sweep has, and run nothing.")
    ] = False,
    retry: Annotated[
        list[str] | None,
        Option(
            help="Repeat the runs that ended with this status, such as timeout or crashed.",
            metavar="STATUS",
        ),
    ] = None,
    reuse_stale: Annotated[
        bool,
        Option(
            "--reuse-stale", help="Keep stored results even if the code that made them has changed."
        ),
    ] = False,
    report: Annotated[
        bool, Option(help="Write the report, with its tables and figures, at the end.")
    ] = True,
) -> None:
    """Run every solver of a config on every instance, or resume such a sweep."""
    require_unix("doubling run")

    from doubling.errors import InputError
    from harness.cli.terminal import opening, summary
    from harness.cli.terminal.lines import say
    from harness.cli.terminal.progress import note
    from harness.config.report_keys import where_of
    from harness.report import build
    from harness.sweep.options import Options
    from harness.sweep.runner import run_sweep
    from harness.sweep.saved_config import open_config

    statuses = [status for given in retry or [] for status in given.split(",")]
    chosen = Options(
        jobs, scheduler, statuses, reuse_stale, rounds, where_of(where or []), pin, slurm, settle
    )
    sweep, usual = open_config(config)
    folder, page = out or usual, None
    if dry_run:
        say(opening.preview(sweep, folder, chosen))
        return
    previous = signal.signal(signal.SIGTERM, _terminate)
    try:
        result = run_sweep(sweep, folder, chosen, opening.Terminal(sweep, chosen))
        if report and result.records:
            note("Writing the report")
            try:
                page = build(folder, remark=note)
            except InputError:
                say(summary.closing_lines(sweep, result, None))
                raise
        say(summary.closing_lines(sweep, result, page))
    except KeyboardInterrupt as stop:
        note(f"Interrupted. Finished runs are in {folder}; the same command goes on from there.")
        raise typer.Exit(128 + (stop.args[0] if stop.args else signal.SIGINT)) from None
    finally:
        signal.signal(signal.SIGTERM, previous)
    raise typer.Exit(result.exit_code)


def _terminate(number: int, _: object) -> None:
    raise KeyboardInterrupt(number)
