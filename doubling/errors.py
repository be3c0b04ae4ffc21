"""The errors that the library raises on purpose."""

import reprlib
from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike


class DoublingError(Exception):
    """An error whose message is meant for the user, without a traceback."""


class InputError(DoublingError, ValueError):
    """Bad input. The message is ``path:line: cause``, as far as the place is known.

    ``item`` is the position of the edge at fault, in the order in which the edges were given.
    """

    item: int | None = None

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path
        self.line = line

    def __str__(self) -> str:
        if self.path is None:
            return self.cause if self.line is None else f"line {self.line}: {self.cause}"
        place = self.path if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {self.cause}"


class InvalidWitness(InputError):
    """What was offered as a solution is not a feasible solution of the instance."""


class Refused(DoublingError):
    """A count made beforehand rules the run out. The message gives the numbers.

    ``encoded_range`` is set if the solver came as far as to know it.
    """

    encoded_range: int | None = None


class TimedOut(DoublingError):
    """A solve was stopped at its time limit."""


class WrongAnswer(DoublingError):
    """A solver's witness does not bear out its value."""


def nearest(name: object, known: Iterable[str]) -> str:
    """The question "did you mean ...?", if one of ``known`` is near to ``name``."""
    near = get_close_matches(str(name).lower(), list(known), n=1)
    return f"did you mean {near[0]!r}?" if near else ""


def unknown_name(kind: str, name: object, known: Iterable[str]) -> str:
    """Word the complaint that ``name`` is none of ``known``, with the nearest if there is one."""
    choices = list(known)
    hint = f"{nearest(name, choices)} ".lstrip()
    return f"unknown {kind} {name!r}; {hint}choose from: {', '.join(choices) or '(none)'}"


def shown(given: object) -> str:
    """Quote what the user gave, in a message: shortened, whatever its size."""
    try:
        return reprlib.repr(given)
    except ValueError:
        return "a number of thousands of digits"
