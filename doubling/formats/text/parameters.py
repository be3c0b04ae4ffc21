"""A problem's parameters as text, in files and on the command line."""

import re
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from doubling.errors import InputError
from doubling.exact import format_number, parse_number
from doubling.formats.text.rows import is_number, parse_name
from doubling.parameters import Parameter
from doubling.problems import Problem, problem_class

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Written(NamedTuple):
    """A value as a file has it. It is read only if the problem takes it and none replaces it."""

    text: str
    line: int | None = None


def declared(problem: str | None) -> tuple[Parameter, ...]:
    """The parameters of the problem that a reader is asked for, if it is asked for one."""
    return () if problem is None else problem_class(problem).parameters


def parse_parameter(parameter: Parameter, text: str) -> Any:
    """Read a value, and check it."""
    value: Any = text.strip()
    if parameter.kind is list:
        value = [parse_name(name.strip()) for name in text.split(",")] if value else []
    elif parameter.kind is bool:
        value = _TRUTH.get(value.lower(), value)
    elif parameter.choices:
        value = next((c for c in parameter.choices if c.lower() == value.lower()), value)
    elif parameter.kind is not str and is_number(value):
        value = parse_number(value)
    return parameter.check(value)


def format_parameter(value: Any, name: Callable[[Hashable], str] = str) -> str:
    """Write a value; ``name`` words each vertex of a list."""
    if isinstance(value, tuple):
        return ",".join(map(name, value))
    if isinstance(value, bool):
        return str(value).lower()
    return format_number(value) if isinstance(value, int) else str(value)


def in_comment(
    text: str, problem: str | None, mark: str = "[#%]", first: int = 1
) -> dict[str, Written]:
    """The parameters that a comment such as ``# clique k=3 sense=min`` states.

    It must begin with the problem's name, so that no other comment is taken for one. The
    text begins at line ``first``.
    """
    line = rf'^[ \t"]*{mark}[ \t]*{problem}((?:[ \t]+\w+=[^\s"]*)+?)[ \t,;"]*$'
    match = re.search(line, text, re.IGNORECASE | re.MULTILINE) if problem and "=" in text else None
    pairs = (word.split("=", 1) for word in match[1].split()) if match else ()
    number = text.count("\n", 0, match.start() if match else 0) + first
    return {key.lower(): Written(value, number) for key, value in pairs}


def as_comment(
    problem: Problem, mark: str, name: Callable[[Hashable], str] | None = None
) -> list[str]:
    """The line that `in_comment` reads, if it has anything to say. Vertices need their ``name``."""
    stated = [
        f"{key}={format_parameter(value, name or str)}"
        for key, value in problem.arguments.items()
        if name or not isinstance(value, tuple)
    ]
    for word in stated:
        if not re.fullmatch(r'[^\s"]+', word):
            raise InputError(f"{word!r} does not fit in a comment; use the format json")
    return [f"{mark} {problem.name} {' '.join(stated)}"] if stated else []
