"""The command that runs a sweep."""

import signal
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from harness.cli import options
from harness.cli.systems import require_unix
from harness.config.limits import MAX_ROUNDS


def command(
    config: Annotated[Path, Argument(help="The sweep, as a YAML file.", metavar="CONFIG")],
    out: Annotated[
        Path | None, Option(help="The results folder; by default results/NAME.", metavar="DIR")
    ] = None,
    jobs: Annotated[
        int | None,
        Option("--jobs", "-j", min=1, help="Runs at a time: 1, or all that a cluster can take."),
    ] = None,
    scheduler: Annotated[
        str | None, Option(help="Run on the Dask cluster with this scheduler.", metavar="ADDRESS")
    ] = None,
    slurm: Annotated[
        int | None, Option(min=1, help="Run on so many Slurm jobs at a time.", metavar="JOBS")
    ] = None,
    pin: Annotated[bool, Option("--pin", help="Give each job physical cores of its own.")] = False,
    where: options.Where = None,
    rounds: Annotated[
        int | None,
        Option(min=1, max=MAX_ROUNDS, help="Time each solved run in so many passes, in all."),
    ] = None,
    settle: Annotated[
        str | None,
        Option(
            help="Spend up to this long, such as 10m, on further rounds for noisy instances.",
            metavar="TIME",
        ),
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Show the size of the plan, and run nothing.")
    ] = False,
    retry: Annotated[
        list[str] | None,
        Option(help="Do the runs with this status again; may be repeated.", metavar="STATUS"),
    ] = None,
    reuse_stale: Annotated[
        bool, Option("--reuse-stale", help="Keep results although the code has changed since.")
    ] = False,
    report: Annotated[bool, Option(help="Write tables, plots and the report at the end.")] = True,
) -> None:
    """Run a sweep, or go on with one that was stopped."""
    require_unix("doubling run")

    from doubling.errors import InputError
    from harness.cli import opening, summary
    from harness.cli.progress import note
    from harness.config.reader import read_config
    from harness.config.report import where_of
    from harness.report import build
    from harness.sweep.options import Options
    from harness.sweep.runner import run_sweep

    statuses = [status for given in retry or [] for status in given.split(",")]
    chosen = Options(
        jobs, scheduler, statuses, reuse_stale, rounds, where_of(where or []), pin, slurm, settle
    )
    sweep = read_config(config)
    folder, page = out or sweep.folder, None
    if dry_run:
        summary.say(opening.preview(sweep, folder, chosen))
        return
    previous = signal.signal(signal.SIGTERM, _terminate)
    try:
        result = run_sweep(sweep, folder, chosen, opening.Terminal(sweep, chosen))
        if report and result.records:
            note("Writing tables and plots")
            try:
                page = build(folder, remark=note)
            except InputError:
                summary.say(summary.closing_lines(sweep, result, None))
                raise
    except KeyboardInterrupt as stop:
        note(f"Interrupted. Finished runs are in {folder}; the same command goes on from there.")
        raise typer.Exit(128 + (stop.args[0] if stop.args else signal.SIGINT)) from None
    finally:
        signal.signal(signal.SIGTERM, previous)
    summary.say(summary.closing_lines(sweep, result, page))
    raise typer.Exit(result.exit_code)


def _terminate(number: int, _: object) -> None:
    raise KeyboardInterrupt(number)
