"""The command that replaces weights by small ones with the same optimal solutions."""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harness.cli import arguments

SETTINGS = ("finder",)


def command(
    problem: arguments.ProblemName,
    file: Annotated[Path, Argument(help="The instance file.")],
    out: Annotated[Path, Option(help="The file to write.", metavar="FILE")],
    format: Annotated[
        str | None,
        Option(help="The format to write. The default is the problem's usual one, such as tsplib."),
    ] = None,
    read_as: arguments.Format = None,
    plugin: arguments.Plugins = None,
    **declared: str | None,
) -> None:
    """Replace huge weights by small ones that give the same optimal solutions."""
    import doubling
    from doubling.formats import OPTIONS, format_for

    parameters, settings = arguments.arguments(declared, problem)
    instance = doubling.read(problem, file, format=read_as, **parameters)
    if out.exists() and out.samefile(file):
        cause = "this is the original, which `check` needs; give --out another file"
        raise doubling.InputError(cause, out)
    arguments.tell(file, instance.reading)
    shrunk = doubling.shrink(instance, **settings)
    # Other solvers read whole numbers only, and a common factor changes no comparison.
    small = shrunk.problem.with_equivalent_values(shrunk.problem.values)
    doubling.write(small, out, format)
    total = small.sums().bounds(small.values) if small.values else (0, 0)
    print(f"{shrunk.summary}; a solution's value needs {max(map(abs, total)).bit_length()} bits")
    if format_for(small, out, format) == "tsplib" and not getattr(small, "is_complete", True):
        print("The graph is not complete: TSPLIB gives each missing edge a larger, penalty weight.")
    words = ["doubling", "check", problem, str(file), "SOLUTION"]
    for name in filter(parameters.__contains__, dict.fromkeys([*instance.arguments, *OPTIONS])):
        words += [f"--{name.replace('_', '-')}", str(declared[name])]
    words += ["--format", read_as] if read_as else []
    words += [word for path in plugin or [] for word in ("--plugin", str(path))]
    print(f"Wrote {out}. For a solution's true value: {shlex.join(words)}")
