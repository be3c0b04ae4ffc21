"""The command that checks a solution against its instance."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli import options

SETTINGS = ()


def command(
    problem: options.ProblemName,
    file: Annotated[Path, typer.Argument(help="The instance.")],
    solution: Annotated[
        Path,
        typer.Argument(
            help="A tour, a list of vertices, edges or indices, or what `solve` printed."
        ),
    ],
    format: options.Format = None,
    numbering: Annotated[
        str | None,
        typer.Option(help="How SOLUTION writes vertices: names, from-1 or from-0."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail if SOLUTION states another value.")
    ] = False,
    as_json: options.AsJson = False,
    plugin: options.Plugins = None,
    **declared: str | None,
) -> None:
    """Evaluate a solution file against an instance. Exits with 1 if it is not a solution."""
    import json

    from doubling import formats

    verdict = formats.check_files(
        problem,
        file,
        solution,
        format=format,
        numbering=numbering,
        strict=strict,
        **options.arguments(declared, problem)[0],
    )
    options.tell(file, verdict.reading)
    if as_json:
        print(json.dumps(verdict.as_json()))
    else:
        print(verdict)
        for note in verdict.notes:
            typer.echo(f"note: {note}", err=True)
    raise typer.Exit(0 if verdict.status == "ok" else 1)
