"""Instances to and from files."""

import logging
from pathlib import Path
from typing import Any

from doubling.errors import InputError
from doubling.exact import Number
from doubling.formats.field import native
from doubling.formats.reading import instance_in, weights_in
from doubling.formats.registry import format_named
from doubling.formats.request import Request
from doubling.formats.text.decoding import FilePath, blaming, write_text
from doubling.problems import Problem
from doubling.problems.base import Reading


def read(problem: str, path: FilePath, *, format: str | None = None, **parameters: Any) -> Problem:
    """Read an instance of ``problem``, in a format that is told from the content.

    Args:
        format: a key of `FORMATS`, to skip the detection.
        parameters: those of the problem, such as ``k``, in place of what the file says; and
            ``weight``, ``direction``, ``header``, ``zero``, ``diagonal``, ``distance``,
            ``rounding`` and ``decimals``, which settle how the file is read.

    Returns:
        The instance, whose ``reading`` says how it was read. Each note is also logged.

    Raises:
        InputError: with the file, the cause and, if the cause has one, the line.

    >>> from doubling import Clique
    >>> write(Clique.examples()[0], "k4.clq")
    >>> read("clique", "k4.clq").k, read("clique", "k4.clq", k=2).k
    (3, 2)
    """
    instance = instance_in(path, problem, parameters | {"format": format})
    _log(path, instance.reading)
    return instance


def read_any(
    path: FilePath, problem: str | None = None, k: int | None = None, **parameters: Any
) -> Problem | list[Number]:
    """Read an instance if the problem is given or can be told, and else the weights.

    A parameter means the first problem that has it; else TSPLIB means ``tsp``, and so on.
    """
    found, reading = weights_in(path, problem, parameters | {"k": k})
    _log(path, reading)
    return found


def _log(path: FilePath, reading: Reading | None) -> None:
    if reading is None:
        return
    for note in reading.notes:
        logging.getLogger("doubling").warning("note: %s: %s", path, note)


def write(problem: Problem, path: FilePath, format: str | None = None) -> None:
    """Write an instance, through gzip if ``path`` ends in ``.gz``.

    Without ``format``, a name that ends in ``.json`` or ``.graphml`` gets that format, and any
    other the field's own format for the problem.

    >>> from doubling import TSP
    >>> write(TSP.examples()[0], "k4.tsp")
    >>> Path("k4.tsp").read_text().splitlines()[1]
    'TYPE: TSP'
    """
    name = format_for(problem, path, format)
    chosen = format_named(name)
    if chosen.render is None or not isinstance(problem, chosen.holds):
        raise InputError(f"{problem.name} cannot be written in the format {name}", path)
    with blaming(path):
        write_text(path, chosen.render(problem))


def format_for(problem: Problem, path: FilePath, format: str | None = None) -> str:
    """The format that `write` takes."""
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix[1:]
    return format or (suffix if suffix in ("json", "graphml") else problem.format)


def dumps(problem: Problem) -> str:
    """Write an instance in our JSON format. Equal instances give equal text.

    >>> from doubling import MinPlusConvolution
    >>> '"a": ["1", "2"]' in dumps(MinPlusConvolution([1, 2]))
    True
    """
    return native.render(problem)


def loads(text: str) -> Problem:
    """Read an instance from our JSON format.

    >>> from doubling import TSP
    >>> loads(dumps(TSP.examples()[0]))
    <TSP: n=4, 3 distinct weights>
    """
    content = native.parse(text, Request())
    return content.build(str(content.problem))
