"""The command that writes a first config."""

import shlex
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="DIR", help="The folder for the file. It is created if it is missing."
        ),
    ] = Path(),
) -> None:
    """Write a small config to start from, as DIR/sweep.yaml."""
    from doubling.errors import InputError
    from harness.store.replacing import write_whole

    path = folder / "sweep.yaml"
    if folder.exists() and not folder.is_dir():
        raise InputError("this is a file; give a folder", folder)
    if path.exists():
        raise InputError("this file is there already; move it, or give another folder", path)
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(
        path, resources.files("harness.cli.commands").joinpath("first_sweep.yaml").read_bytes()
    )
    print(f"Wrote {path}. To run it: doubling run {shlex.quote(str(path))}")
