"""The command line.

Each command is a function in a module of its own, which imports what it needs only when it runs, so
that ``--help`` is quick. One on a single instance names, in ``SETTINGS``, the solvers' settings
that it takes; see `arguments.with_declared`.
"""

import atexit
import errno
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from harness.cli.arguments import with_declared

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# Command name: module in `commands`, whose function `command` it runs.
COMMANDS = {
    "init": "init",
    "run": "run",
    "report": "report",
    "compare": "compare",
    "merge": "merge",
    "solve": "solve",
    "check": "check",
    "analyze": "analyze",
    "shrink": "shrink",
    "generate": "generate",
    "schema": "schema",
    "list": "listing",
}


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        print(f"doubling {metadata.version('doubling')}")
        raise typer.Exit


def build_app(words: Sequence[str] = ()) -> typer.Typer:
    """The commands. Only the one that ``words`` begins with gets its declared options."""
    app = typer.Typer(
        help="Run and compare algorithms for weighted problems whose weights have small doubling. "
        "To begin, try `doubling init` and then `doubling run sweep.yaml`.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Rich's boxes cut words off in a narrow terminal.
    )
    app.callback()(_options)
    for name, module in COMMANDS.items():
        found = import_module(f"{__name__}.commands.{module}")
        command = found.command
        if hasattr(found, "SETTINGS"):
            command = with_declared(command, found.SETTINGS, words if name in words[:1] else None)
        app.command(name, short_help=command.__doc__)(command)
    return app


def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", is_eager=True, callback=_print_version
        ),
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line, and turn the errors meant for users into messages and exit codes."""
    # Importing Numba and pandas makes many objects that stay; sweeping them takes 0.3 s.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    logging.getLogger("doubling").addHandler(logging.NullHandler())  # The commands print the notes.
    if isinstance(sys.stdout, io.TextIOWrapper):  # A name may not fit the terminal's encoding.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        build_app(sys.argv[1:])()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        from doubling.errors import DoublingError, InputError, Refused, TimedOut

        if isinstance(error, MemoryError):
            _fail(f"out of memory: {error}".removesuffix(": "), 3)
        if isinstance(error, OSError) and (error.filename or error.errno in _NO_ROOM):
            _fail(f"{error.filename or 'cannot write'}: {error.strerror}", 2)
        if not isinstance(error, DoublingError):
            from harness.plugins.loading import fault_in_plugin

            if fault := fault_in_plugin(error):
                _fail(str(fault), 1)
            raise
        if isinstance(error, TimedOut):
            _fail(str(error), 3)
        if isinstance(error, Refused):
            _fail(f"refused: {error}", 3)
        _fail(str(error), 2 if isinstance(error, InputError) else 1)


def _fail(message: str, code: int) -> None:
    print(f"doubling: {message}", file=sys.stderr)
    sys.exit(code)
