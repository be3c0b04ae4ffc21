"""``doubling report``."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli.options import MEASURES


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")],
    measure: Annotated[
        str | None, typer.Option(help="Write only the report of this measure.", metavar=MEASURES)
    ] = None,
) -> None:
    """Rebuild a sweep's tables, figures and report.html from its runs.jsonl."""
    from harness.report import build

    print(f"Report: {build(folder, measure)}")
    print("Figures (PNG, PDF) and tables (CSV, Markdown, LaTeX) are beside it.")
