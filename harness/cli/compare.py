"""The command that compares two results folders."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli.options import MEASURES


def command(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A results folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="A later one with the same runs.")],
    threshold: Annotated[
        float | None,
        typer.Option(help="The least factor that is a change: 1.2 in time, 1.02 in instructions."),
    ] = None,
    measure: Annotated[str, typer.Option(help="What to compare.", metavar=MEASURES)] = "seconds",
) -> None:
    """Show changed answers and significant changes in time; exit 1 if an answer changed."""
    from harness import load
    from harness.report.compare import compare
    from harness.store import read_sweeps

    sweeps = [*read_sweeps(old), *read_sweeps(new)]
    comparison = compare(load(old), load(new), threshold, measure, sweeps)
    print("\n".join(comparison.lines()))
    raise typer.Exit(int(comparison.failed))
