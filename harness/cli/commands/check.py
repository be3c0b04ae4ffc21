"""The command that checks a solution against its instance."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli import arguments

SETTINGS = ()


def command(
    problem: arguments.ProblemName,
    file: Annotated[Path, typer.Argument(help="The instance file.")],
    solution: Annotated[
        Path,
        typer.Argument(
            help="A file with a tour, with a list of vertices, edges or indices, or with the "
            "output of `doubling solve`."
        ),
    ],
    format: arguments.Format = None,
    numbering: Annotated[
        str | None,
        typer.Option(
            help="Whether vertices or items are given by name, or by position from 1 or from 0.",
            metavar="names|from-1|from-0",
        ),
    ] = None,
    target: arguments.Target = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Fail if the solution file states a value that is not its true value."
        ),
    ] = False,
    as_json: arguments.AsJson = False,
    plugin: arguments.Plugins = None,
    **declared: str | None,
) -> None:
    """Check that a solution is feasible, and print its value. Exit with 1 if it is not."""
    import json

    from doubling import formats
    from doubling.problems.registry import problems_with

    if problem in problems_with("target"):  # A plug-in may have a parameter of this name.
        declared["target"], target = target, None
    given = {"target": arguments.target_of(target)} | arguments.arguments(declared, problem)[0]
    verdict = formats.check_files(
        problem, file, solution, format=format, numbering=numbering, strict=strict, **given
    )
    arguments.tell(file, verdict.reading)
    if as_json:
        print(json.dumps(verdict.as_json()))
    else:
        print(verdict)
        for note in verdict.notes:
            typer.echo(f"note: {note}", err=True)
    raise typer.Exit(0 if verdict.status == "ok" else 1)
