"""The command that reports the additive structure of weights."""

from pathlib import Path
from typing import Annotated

import typer

from harness.cli import arguments

SETTINGS = ("finder",)


def command(
    file: Annotated[
        Path, typer.Argument(help="An instance file, or a file with a list of numbers.")
    ],
    problem: Annotated[
        str | None,
        typer.Option(help="The problem, such as tsp. It is needed if the file does not say which."),
    ] = None,
    terms: Annotated[
        int | None,
        typer.Option(
            help="For a list of numbers, how many of them a solution adds up. The default is 12."
        ),
    ] = None,
    format: arguments.Format = None,
    as_json: arguments.AsJson = False,
    plugin: arguments.Plugins = None,
    **declared: str | None,
) -> None:
    """Measure the doubling of a file's weights, look for a GAP, and suggest a solver."""
    import json
    from dataclasses import asdict

    from doubling.analysis import analyze
    from doubling.formats import weights_in

    parameters, settings = arguments.arguments(declared, problem)
    found, reading = weights_in(file, problem, parameters | {"format": format})
    arguments.tell(file, reading)
    analysis = analyze(found, terms, **settings)
    facts = {"reading": reading and asdict(reading)}
    print(json.dumps(analysis.as_json() | facts) if as_json else analysis)
