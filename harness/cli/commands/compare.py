"""The command that compares two results folders."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli.arguments import MEASURES


def command(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier results folder.")],
    new: Annotated[
        Path, typer.Argument(metavar="NEW", help="A later results folder with the same runs.")
    ],
    threshold: Annotated[
        float | None,
        typer.Option(
            help="Ignore changes by less than this factor. The default is 1.2 for times, and 1.02 "
            "for instructions."
        ),
    ] = None,
    measure: Annotated[
        str, typer.Option(help="Compare wall times, CPU times or instructions.", metavar=MEASURES)
    ] = "seconds",
) -> None:
    """Compare the answers and times in two results folders. Exit with 1 if an answer changed."""
    from harness import load
    from harness.report.comparison import compare
    from harness.store import read_sweeps

    sweeps = [*read_sweeps(old), *read_sweeps(new)]
    comparison = compare(load(old), load(new), threshold, measure, sweeps)
    print("\n".join(comparison.lines()))
    raise typer.Exit(int(comparison.failed))
