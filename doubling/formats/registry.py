"""The table of formats, and how one is told from the content of a file."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from doubling.errors import InputError, unknown_name
from doubling.formats.content import Content
from doubling.formats.field import (
    dimacs,
    foreign,
    gexf,
    gml,
    graphml,
    konect,
    matrix_market,
    metis,
    native,
    networkx_list,
    pajek,
    stp,
    tsplib,
)
from doubling.formats.request import Request
from doubling.formats.tables import edge_list, json_data, kinds, operands, rudy, weights
from doubling.formats.text.json import FORMAT
from doubling.formats.text.rows import tidied
from doubling.problems import GraphProblem, PairwiseProblem, Problem, SteinerTree, problem_class

_HEAD = 2**18
"""A format's marks are looked for in so many characters."""


@dataclass(frozen=True)
class Format:
    """How one file format is recognised, read and written.

    ``recognises`` looks for its marks in the head of a text; a table has none. ``render`` writes
    instances of ``holds``. A ``plain`` format has no keywords, so a comment states the parameters.
    Unless a file ``keeps_names``, it numbers the vertices from 1.
    """

    recognises: Callable[[str], object] | None
    read: Callable[[str, Request], Content]
    render: Callable[[Any], str] | None = None
    holds: type = GraphProblem
    plain: bool = False
    suffix: str = "txt"
    keeps_names: Callable[[Any], bool] = lambda _: False


def _table(kind: str, render: Callable[[Any], str] | None = None, **facts: Any) -> Format:
    return Format(None, partial(kinds.parse, kind=kind), render, plain=True, **facts)


def _always(_: Problem) -> bool:
    return True


# In the order in which they are tried.
FORMATS = {
    "json": Format(
        native.recognises, native.parse, native.render, Problem, suffix="json", keeps_names=_always
    ),
    "gexf": Format(gexf.recognises, gexf.parse),
    "graphml": Format(
        graphml.recognises, graphml.parse, graphml.render, suffix="graphml", keeps_names=_always
    ),
    "gml": Format(gml.SIGNATURE.search, gml.parse),
    "pajek": Format(pajek.SIGNATURE.search, pajek.parse, plain=True),
    "matrix-market": Format(matrix_market.SIGNATURE.search, matrix_market.parse, plain=True),
    "konect": Format(konect.SIGNATURE.search, konect.parse, plain=True),
    "stp": Format(stp.SIGNATURE.search, stp.parse, stp.render, SteinerTree, suffix="stp"),
    "pace": Format(None, stp.parse, stp.render_pace, SteinerTree, suffix="gr"),
    "dimacs": Format(dimacs.recognises, dimacs.parse, dimacs.render, suffix="clq"),
    "tsplib": Format(tsplib.SIGNATURE.search, tsplib.parse, tsplib.render, suffix="tsp"),
    "networkx": Format(networkx_list.recognises, networkx_list.parse, plain=True),
    "metis": Format(None, metis.parse, plain=True),
    "or-library": _table("or-library"),
    "rudy": _table("rudy", rudy.render, suffix="rudy"),
    "points": _table("points"),
    "edges": _table("edges", edge_list.render, keeps_names=edge_list.keeps_names),
    "matrix": _table("matrix"),
    "operands": Format(None, operands.parse, operands.render, PairwiseProblem, plain=True),
    "list": Format(None, weights.parse, None, plain=True),
}


def format_named(name: str, among: Collection[str] = FORMATS) -> Format:
    if name not in among:
        raise InputError(unknown_name("format", name, among))
    return FORMATS[name]


def writable_format(name: str) -> Format:
    return format_named(name, [known for known, format in FORMATS.items() if format.render])


def detect(text: str, request: Request) -> str | None:
    """Name the format of ``text``; ``None`` for a table, whose kind its reader tells."""
    head, on_graph = tidied(text[:_HEAD]), request.wants_graph
    pairwise = request.problem and issubclass(problem_class(request.problem), PairwiseProblem)
    if json_data.recognises(head) and not pairwise:
        return "json" if f'"{FORMAT}"' in text else None if on_graph else "list"
    for name, format in FORMATS.items():
        if format.recognises and format.recognises(head):
            return name
    foreign.refuse(head)
    if not on_graph:
        return "operands" if pairwise else "list"
    return "metis" if "header" not in request.options and metis.recognises(text) else None
