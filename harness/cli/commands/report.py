"""The command that rebuilds a folder's report."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from harness.cli.arguments import MEASURES, Where


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="The results folder.")],
    measure: Annotated[
        str | None,
        Option(help="Report on wall times, CPU times or instructions alone.", metavar=MEASURES),
    ] = None,
    figures: Annotated[
        list[str] | None,
        Option(
            help="Draw only the figures whose names start with one of these, such as cactus.",
            metavar="NAME,...",
        ),
    ] = None,
    baseline: Annotated[
        str | None, Option(help="Also compare every other solver with this one.", metavar="LABEL")
    ] = None,
    where: Where = None,
    current: Annotated[
        bool,
        Option("--current", help="Leave out stored runs that the latest config does not ask for."),
    ] = False,
    columns: Annotated[
        list[str] | None,
        Option(help="The columns to show in the table of instances.", metavar="NAME,..."),
    ] = None,
    width: Annotated[
        str | None,
        Option(
            help="The width of the figures: column, page, or a length such as 8.5cm.",
            metavar="LENGTH",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        Option(help="Write the report into this folder, and leave DIR as it is.", metavar="OTHER"),
    ] = None,
) -> None:
    """Write the report of a results folder again, with its tables and figures."""
    from doubling.errors import InputError
    from harness.cli.terminal.progress import note
    from harness.config import report_keys
    from harness.report import build

    def names(given: list[str]) -> list[str]:
        return [name.strip() for text in given for name in text.split(",")]

    readers: dict[str, tuple[Any, Callable[[Any], Any]]] = {
        "figures": (figures, lambda given: [*map(report_keys.figure_name, names(given))]),
        "columns": (columns, names),
        "current": (current, bool),
        "baseline": (baseline, str),
        "where": (where, report_keys.where_of),
        "width": (width, report_keys.inches),
    }
    chosen: dict[str, Any] = {}
    for name, (given, read) in readers.items():
        try:
            if given:
                chosen[name] = read(given)
        except InputError as error:
            raise InputError(f"--{name}: {error.cause}") from None
    print(f"Report: {build(folder, measure, out=out, remark=note, **chosen)}")
    print("Figures (PNG, PDF) and tables (CSV, Markdown, LaTeX) are beside it.")
