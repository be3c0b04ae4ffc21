"""The command that writes a config's instances to files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def command(
    config: Annotated[
        Path, Argument(help="The YAML file that describes the sweep.", metavar="CONFIG")
    ],
    out: Annotated[Path, Option(help="The folder to write to.", metavar="DIR")],
    format: Annotated[
        str,
        Option(
            help="The file format. json can hold any instance, and tsplib, stp or rudy suit other "
            "programs."
        ),
    ] = "json",
) -> None:
    """Generate the instances of a config, and write each one to a file."""
    from doubling.wording import counted
    from harness.cli.terminal.progress import note
    from harness.execution.worker.compiling import announced
    from harness.sweep.export import INDEX, export

    with announced(note):
        written = export(config, out, format)
    print(f"Wrote {counted(written, 'instance')}; {out / INDEX} lists their parameters")
