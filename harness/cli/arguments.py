"""The arguments that several commands share, and those that problems and solvers declare."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial, wraps
from itertools import pairwise, takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from typer import Argument, Option, echo

from harness.model import measures

if TYPE_CHECKING:
    from doubling.problems.base import Reading

ProblemName: TypeAlias = Annotated[
    str, Argument(help="The problem, such as tsp. `doubling list` names them all.")
]
Format: TypeAlias = Annotated[
    str | None,
    Option(
        metavar="FORMAT",
        help="The format of the instance file. By default it is recognised from the content.",
    ),
]
Where: TypeAlias = Annotated[
    list[str] | None,
    Option(
        help="Take only the runs that match, as in n=10..20 or problem=tsp,maxcut. Repeat it for "
        "further keys.",
        metavar="KEY=VALUE",
    ),
]
AsJson: TypeAlias = Annotated[bool, Option("--json", help="Print the result as one JSON object.")]
MEASURES = "|".join(measures.MEASURES)
Target: TypeAlias = Annotated[
    str | None,
    Option(help="The value that the solution must have, if not the file's.", metavar="VALUE"),
]
Plugins: TypeAlias = Annotated[
    list[Path] | None,
    Option(help="Load a Python file that adds problems, algorithms or solvers.", metavar="FILE.py"),
]

_FILE = "the file"
_METAVARS = {int: "INTEGER", float: "NUMBER", bool: "true|false", str: "TEXT", list: "A,B,C"}


def with_declared(
    command: Callable[..., None], settings: Collection[str] | None, words: Sequence[str] | None
) -> Callable[..., None]:
    """The command with the options of problems and of their files, and the ``settings`` named.

    ``None`` names all settings. The command gets their texts as ``**declared``. ``words`` is its
    command line, whose plug-ins are loaded here; a command that is not to run has none.
    While the command runs, the user is told if kernels are compiled.
    """
    own = inspect.signature(command).parameters.values()
    parameters = [parameter for parameter in own if parameter.kind is not parameter.VAR_KEYWORD]
    if words is not None:
        taken = {parameter.name for parameter in parameters}
        parameters += [p for p in _declared(settings, _plugins_in(words)) if p.name not in taken]

    @wraps(command)
    def complete(**given: Any) -> None:
        from harness.execution.worker.compiling import announced

        with announced(partial(echo, err=True)):
            command(**given)

    complete.__dict__["__signature__"] = inspect.Signature(parameters)
    complete.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return complete


def _plugins_in(words: Sequence[str]) -> list[Path]:
    apart = []
    for word in takewhile(lambda word: word != "--", words):
        apart += word.split("=", 1) if word.startswith("--plugin=") else [word]
    return [Path(value) for flag, value in pairwise(apart) if flag == "--plugin"]


def _declared(settings: Collection[str] | None, plugins: list[Path]) -> list[inspect.Parameter]:
    from doubling.formats import OPTIONS, format_parameter
    from doubling.parameters import Parameter
    from doubling.problems import PROBLEMS
    from doubling.solvers import SOLVERS
    from harness.plugins.loading import load_plugins

    load_plugins(plugins)
    owned = [(name, parameter) for name, cls in PROBLEMS.items() for parameter in cls.parameters]
    for name, solver in SOLVERS.items():
        owned += [
            (name, s) for s in solver.settings.values() if settings is None or s.name in settings
        ]
    owned += [(_FILE, option) for option in OPTIONS.values() if option.name != "format"]
    options = []
    for name in dict.fromkeys(parameter.name for _, parameter in owned):
        alike: dict[Parameter, list[str]] = {}
        for owner, parameter in (pair for pair in owned if pair[1].name == name):
            alike.setdefault(parameter, []).append(owner)
        helps = []
        for parameter, owners in alike.items():
            scope = "any solver" if owners == list(SOLVERS) else ", ".join(owners)
            default = (
                ""
                if parameter.default is None
                else f". The default is {format_parameter(parameter.default)}"
            )
            said = f"For {scope}: {parameter.help}" if scope != _FILE else parameter.help
            helps.append(f"{said[0].upper()}{said[1:]}{default}.")
        first = next(iter(alike))
        metavar = "|".join(first.choices) or _METAVARS[first.kind]
        option = Option(first.flag, help=" ".join(helps), metavar=metavar)
        annotation = Annotated[str | None, option]
        kind = inspect.Parameter.KEYWORD_ONLY
        options.append(inspect.Parameter(name, kind, default=None, annotation=annotation))
    return options


def arguments(
    declared: Mapping[str, str | None], problem: str | None, solver: str | None = None
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values that were given for the problem and its file, and for settings of the solver.

    Those of other problems and solvers are read as their first owner would, for the library to
    accept or refuse.
    """
    from doubling.formats import OPTIONS, parse_parameter
    from doubling.problems.registry import parameter_of, problems_with
    from doubling.solvers.registry import SOLVERS, solvers_with

    parameters, settings = {}, {}
    for name, text in declared.items():
        problems, solvers = problems_with(name), solvers_with(name)
        if text is None:
            continue
        if name in OPTIONS and problem not in problems and solver not in solvers:
            parameters[name] = parse_parameter(OPTIONS[name], text)
            continue
        if problem in problems or not solvers:
            owner = problem if problem in problems else problems[0]
            parameters[name] = parse_parameter(parameter_of(owner, name), text)
        if solver in solvers or name not in parameters:
            owner = solver if solver in solvers else solvers[0]
            settings[name] = parse_parameter(SOLVERS[owner].settings[name], text)
    return parameters, settings


def target_of(text: str | None) -> object:
    from doubling.errors import InputError, shown
    from harness.model.units import number

    value = None if text is None else number(text)
    if text is not None and value is None:
        raise InputError(f"--target: {shown(text)} is not a number")
    return value


def tell(file: Path, reading: "Reading | None") -> None:
    """Say how the file was read, apart from the answer."""
    if reading:
        echo(f"read {file} as {reading.summary}", err=True)
        for note in reading.notes:
            echo(f"note: {note}", err=True)
