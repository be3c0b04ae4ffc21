"""The table of formats, and how one is told from the content of a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from doubling.errors import InputError, unknown_name
from doubling.formats import (
    dimacs,
    edge_list,
    graphml,
    matrix,
    native,
    operands,
    rudy,
    stp,
    tsplib,
    weights,
)
from doubling.formats.content import Content
from doubling.formats.text.rows import tidied
from doubling.problems import GraphProblem, PairwiseProblem, Problem, SteinerTree, problem_class


@dataclass(frozen=True)
class Format:
    """``parse`` takes the text and the problem that is asked for, if one is.

    ``render`` writes instances of ``holds``. A ``plain`` format has no keywords, so it is known
    only by the shape of its rows. Unless a file ``keeps_names``, it numbers the vertices from 1.
    """

    recognises: Callable[[str], bool] | None
    parse: Callable[[str, str | None], Content]
    render: Callable[[Any], str] | None
    holds: type = GraphProblem
    plain: bool = False
    suffix: str = "txt"
    keeps_names: Callable[[Any], bool] = lambda _: False


def _always(_: Problem) -> bool:
    return True


# In the order in which they are tried.
FORMATS = {
    "json": Format(
        native.recognises, native.parse, native.render, Problem, suffix="json", keeps_names=_always
    ),
    "graphml": Format(
        graphml.recognises, graphml.parse, graphml.render, suffix="graphml", keeps_names=_always
    ),
    "stp": Format(stp.recognises, stp.parse, stp.render, SteinerTree, suffix="stp"),
    "pace": Format(None, stp.parse, stp.render_pace, SteinerTree, suffix="gr"),
    "dimacs": Format(dimacs.recognises, dimacs.parse, dimacs.render, suffix="clq"),
    "tsplib": Format(tsplib.recognises, tsplib.parse, tsplib.render, suffix="tsp"),
    "rudy": Format(rudy.recognises, rudy.parse, rudy.render, plain=True, suffix="rudy"),
    "edges": Format(
        edge_list.recognises,
        edge_list.parse,
        edge_list.render,
        plain=True,
        keeps_names=edge_list.keeps_names,
    ),
    "matrix": Format(matrix.recognises, matrix.parse, None, plain=True),
    "operands": Format(None, operands.parse, operands.render, PairwiseProblem, plain=True),
    "list": Format(None, weights.parse, None, plain=True),
}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(unknown_name("format", name, FORMATS))
    return FORMATS[name]


def writable(name: str) -> Format:
    names = [known for known, format in FORMATS.items() if format.render]
    if name not in names:
        raise InputError(unknown_name("format", name, names))
    return FORMATS[name]


def detect(text: str, problem: str | None = None) -> str:
    """Name the format of ``text``. A table that has no other format's marks is an edge list."""
    text = tidied(text)
    cls = GraphProblem if problem is None else problem_class(problem)
    for name, format in FORMATS.items():
        if format.plain and not issubclass(cls, GraphProblem):
            return "operands" if issubclass(cls, PairwiseProblem) else "list"
        if format.recognises and format.recognises(text):
            return name
    return "edges"
