"""The errors that the library raises on purpose."""

import reprlib
from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike


class DoublingError(Exception):
    """The base class of the library's errors. Its message can be shown without a traceback."""


class InputError(DoublingError, ValueError):
    """Raised for a bad argument or file. The message is ``path:line: cause``, if those are known.

    If an edge is at fault, ``item`` is its position in the order in which the edges were given.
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


class NotANumber(InputError):
    """Raised for a text that should be a number, and is none."""


class InvalidWitness(InputError):
    """Raised when a proposed solution is not a feasible solution of the instance."""


class Refused(DoublingError):
    """Raised when a method does not apply to an instance, or would need too much time or memory.

    This is worked out before the algorithm starts, and the message gives the numbers.
    ``encoded_range`` is set if the solver had already computed it, and ``range_limit`` if that
    range is more than the algorithm takes.
    """

    encoded_range: int | None = None
    range_limit: int | None = None


class TimedOut(DoublingError):
    """A solve was stopped at its time limit."""


class WrongAnswer(DoublingError):
    """Raised when an answer is impossible or contradicts its witness. That is a solver's bug."""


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
