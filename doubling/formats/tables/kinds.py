"""Which kind of table a file holds, and the way from its text to the reader of that kind."""

import re
from collections.abc import Callable
from dataclasses import replace

from doubling.errors import InputError
from doubling.formats.content import FIELDS_UNUSED, Content
from doubling.formats.request import Request
from doubling.formats.tables import edge_list, json_data, matrix, matrix_shapes, points, rudy
from doubling.formats.tables.table import Table, table_of
from doubling.formats.text.rows import Row, line_at
from doubling.problems import EdgeList

_GROUPED = re.compile(r"(?<![^;\n])[1-9]\d{0,2}\.\d{3}(?![^;\n])")
_DECIMAL = re.compile(r"\.(?:\d\d?|\d{4,})(?![^;\n])")
# In the order in which they are tried.
KINDS: dict[str, tuple[Callable[[Table], bool], Callable[[Table, Request], Content]]] = {
    "points": (points.recognises, points.read),
    "or-library": (rudy.recognises_or_library, rudy.read_or_library),
    "rudy": (rudy.recognises, rudy.read),
    "edges": (edge_list.recognises, edge_list.read),
    "matrix": (matrix_shapes.recognises, matrix.read),
}
# An option that only one kind heeds is evidence of that kind.
_OWNERS = {"distance": "points", "weight": "edges", "ends": "edges", "diagonal": "matrix"}


def _kind_of(table: Table, request: Request) -> str:
    """Rows of two or three cells that are nothing else are edges."""
    asked = [kind for option, kind in _OWNERS.items() if option in request.options]
    excluded = ["matrix"] if asked else []
    if "ends" in request.options:
        excluded += ["points", "or-library", "rudy"]
    elif table.headed or not table.text:
        excluded += ["or-library", "rudy"]
    tried = (kind for kind in KINDS if kind not in excluded)
    return next((kind for kind in tried if KINDS[kind][0](table)), [*asked, "edges"][0])


def unpack(text: str, request: Request) -> Table | Content:
    headed = request.option("header")
    if json_data.recognises(text):
        return json_data.unpack(text, request)
    # Where semicolons part the cells, a point often groups thousands.
    if ";" in text and (first := _GROUPED.search(text)) and not _DECIMAL.search(text):
        note = f"{first[0]} is read as a decimal; if the point groups thousands, leave it out"
        request.note(note, line_at(text, first.start()))
    return table_of(text, headed)


def parse(text: str, request: Request, kind: str | None = None) -> Content:
    found = unpack(text, request)
    if isinstance(found, Content):
        found.format = "json"
        return found
    marked = _with_infinity(found, request)
    kind = kind or request.options.get("format") or _kind_of(marked, request)
    try:
        content = KINDS[kind][1](marked if kind == "matrix" else found, request)
    except InputError as error:
        if request.problem == "maxcut" and {len(row.words) for row in found.body[1:]} == {2, 3}:
            error.cause += f"; in a spin glass, a row 'i h' is a field on a site. {FIELDS_UNUSED}"
        raise
    if marked is not found and kind == "matrix" and (graph := content.graph):
        # A vertex may have the mark as its name.
        names = [request.options["missing"] if v == "inf" else v for v in graph.vertices]
        content.graph = EdgeList(names, graph.columns(), graph.directed)
    if not found.text and content.graph and any('{"' in str(v) for v in content.graph.vertices):
        raise InputError("the vertices would be nested objects; write a flat record for each edge")
    content.format = kind
    return content


def _with_infinity(table: Table, request: Request) -> Table:
    """The table with ``inf`` for the word that marks a missing edge."""
    if "missing" not in request.options:
        return table
    rows = [
        Row(line, ["inf" if request.is_missing(cell) else cell for cell in cells])
        for line, cells in table.rows
    ]
    start = min(len(table.preamble), len(Table.of(rows, table.headed).preamble))
    return replace(table, preamble=rows[:start], body=rows[start:])
