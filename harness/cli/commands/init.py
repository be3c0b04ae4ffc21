"""The command that writes a first config."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

_FOR_ASV = ("asv.conf.json", "asv_suites/__init__.py", ".asv/.gitignore")


def command(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="DIR", help="The folder for the file. It is created if it is missing."
        ),
    ] = Path(),
    asv: Annotated[
        bool, typer.Option("--asv", help="Also set up asv in DIR, the top of your git repository.")
    ] = False,
) -> None:
    """Write a small config to start from, as DIR/sweep.yaml."""
    from doubling.errors import InputError
    from harness.store.replacing import write_whole

    sweep = folder / "sweep.yaml"
    paths = [] if asv and sweep.exists() else [sweep]
    paths += [folder / name for name in _FOR_ASV if asv]
    if folder.exists() and not folder.is_dir():
        raise InputError("this is a file; give a folder", folder)
    if taken := next(filter(Path.exists, paths), None):
        raise InputError("this file is there already; move it, or give another folder", taken)
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, (Path(__file__).parent / f"templates/{path.name}.txt").read_bytes())
    step = "asv run HEAD" if asv else f"doubling run {shlex.quote(str(sweep))}"
    print(f"Wrote {', '.join(map(str, paths))}. To run it: {step}")
