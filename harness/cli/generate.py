"""The command that writes a config's instances to files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def command(
    config: Annotated[Path, Argument(help="The sweep, as a YAML file.", metavar="CONFIG")],
    out: Annotated[Path, Option(help="The folder to write to.", metavar="DIR")],
    format: Annotated[
        str, Option(help="json holds any instance; tsplib, stp, rudy and others suit other tools.")
    ] = "json",
) -> None:
    """Write the instances that a config generates to files."""
    from doubling.wording import counted
    from harness.sweep.export import INDEX, export

    written = export(config, out, format)
    print(f"Wrote {counted(written, 'instance')}; {out / INDEX} lists their parameters")
