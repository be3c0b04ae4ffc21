"""JSON other than our own: arrays, what pandas writes, and networkx's node-link data."""

import json
import re
from functools import cache
from itertools import zip_longest
from typing import Any

import numpy as np

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request, quoted_names
from doubling.formats.tables import grid, json_matrices, points, titles
from doubling.formats.tables.attributes import Link, Node, content_of, typed
from doubling.formats.tables.table import Table
from doubling.formats.text.json import FORMAT, label_of, parse_json
from doubling.formats.text.parameters import Written, declared
from doubling.formats.text.rows import Row, is_cell

_COMMENTS = re.compile(r"(?:\s*(?://|#).*\n)*+")
_OPENING = re.compile(rf"{_COMMENTS.pattern}\s*(?:\{{|\[\s*[\[{{])")
_ROW_BREAK = re.compile(r"\]\s*,?\s*\[")
_POINTS = re.compile(r"(?:node|city)?(?:coord(?:inate)?s|points|positions|locations|xy)")
_KNOWN = "a matrix, rows of edges or points, records, or networkx's node-link data"


def recognises(text: str) -> bool:
    return _OPENING.match(text) is not None


def unpack(text: str, request: Request) -> Table | Content:
    """The table that the JSON holds; or its graph, if it is no table."""
    text = _COMMENTS.sub(lambda comments: "\n" * comments[0].count("\n"), text, count=1)
    try:
        document = parse_json(text)
    except InputError:
        document = _other_spelling(text)
        if document is None:
            raise
    request.unit = "row"
    if request.wants_graph and (nested := _nested_matrix(document, request)):
        return nested
    if isinstance(document, dict):
        found = _of_object(document, request)
        if not isinstance(found, list):
            return found
        document = found
    if document and all(isinstance(record, dict) for record in document):
        return _of_records(_routes(_unnested(document), request))
    if not isinstance(document, list) or not all(isinstance(row, list) for row in document):
        raise InputError(f"expected {_KNOWN}")
    if document and all(len(row) == 3 and isinstance(row[2], dict) for row in document):
        return _of_records([{"source": u, "target": v} | rest for u, v, rest in document])
    rows = _rows(document)
    numeric = all(is_cell(cell) for row in rows[:1] for cell in row.cells)
    return Table.of(rows, request.options.get("header", False if numeric else None))


def _nested_matrix(document: Any, request: Request) -> Content | None:
    """The graph of a matrix inside the document, unless the document is plainly something else."""
    if request.options.get("format") not in (None, "matrix"):
        return None
    if isinstance(document, dict):
        ours = document.keys() & {"format", "links", "adjacency"} or _lists(
            document, "nodes", "edges"
        )
        tables = {key: document[key] for key in _tables(document)}
        if ours or _lists(document, "columns", "data"):
            return None
    else:
        tables = {"": document} if _is_table(document) else {}
    if not (found := json_matrices.matrices(document)):
        return None
    if len(tables) == 1:  # That table is read as any other is, if it may hold the weights.
        ((key, (first, *_)),) = tables.items()
        if isinstance(first, list) and not any(isinstance(cell, dict) for cell in first):
            plain = [*found] == [key] or not (key in found or _POINTS.fullmatch(titles.bare(key)))
        else:
            plain = isinstance(first, dict) and bool(titles.pairs_of_ends([*first]))
        if plain:
            return None
    name = json_matrices.chosen(found, request)
    rows = _rows(found[name])
    if unused := [key for key in tables if not f"{name}.".startswith(f"{key}.") and key]:
        request.note(f"the lists under {quoted_names(unused)} are not used")
    if len({row.cells[at] for at, row in enumerate(rows)} - {"", "0", "0.0"}) > 1:
        request.note("the diagonal varies; the rows and the columns must be the same places")
    labels, cells = range(1, len(rows) + 1), [cell for row in rows for cell in row.cells]
    cells = ["inf" if request.is_missing(cell) else cell for cell in cells]
    content = grid.content_of(labels, cells, np.repeat(labels, len(rows)), request)
    content.weights = f"weights from the matrix {name!r}"
    return content


def _is_table(value: Any) -> bool:
    return (
        isinstance(value, list) and bool(value) and all(isinstance(r, list | dict) for r in value)
    )


def _tables(document: dict[str, Any]) -> list[str]:
    return [key for key, value in document.items() if _is_table(value)]


def _unnested(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """An origin with a list of its destinations becomes a record for each destination."""
    for key in dict.fromkeys(key for record in records[:100] for key in _tables(record)):
        lists = [record.get(key) for record in records]
        if all(isinstance(each, list) and all(type(r) is dict for r in each) for each in lists):
            flat = [
                {name: value for name, value in record.items() if name != key} | inner
                for record in records
                for inner in record[key]
            ]
            outer = [name for name in records[0] if name != key]
            if titles.pairs_of_ends([*flat[0]]) and not titles.pairs_of_ends(outer):
                return flat
    return records


def _routes(records: list[dict[str, Any]], request: Request) -> list[dict[str, Any]]:
    """Google's Routes API leaves out each 0, and writes a duration as ``160s``."""
    keys = {key for record in records for key in record}
    if not keys >= {"originIndex", "destinationIndex"}:
        return records
    request.options = {"direction": "directed", "missing": "inf", **request.options}
    measures = sorted(keys & {"distanceMeters", "duration", "staticDuration"})
    arcs = []
    for record in records:
        arc = {"originIndex": 0, "destinationIndex": 0} | record
        measured = "condition" not in record and record.keys() & measures
        exists = measured or record.get("condition") == "ROUTE_EXISTS"
        for key in measures:
            given = str(record.get(key, 0)).removesuffix("s")
            arc[key] = given if exists else request.options["missing"]
        arcs.append(arc)
    return arcs


def _other_spelling(text: str) -> Any:
    """One record a line; or rows in brackets, as Python and numpy print them."""
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(re.fullmatch(r"\s*\{.*\}\s*", line) for line in lines):
        return parse_json(f"[{','.join(lines)}]")
    inner = re.fullmatch(r"\s*\[\s*\[([^{'\"]*)\]\s*,?\s*\]\s*", text)
    return inner and [row.replace(",", " ").split() for row in _ROW_BREAK.split(inner[1])]


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return f"({', '.join(_cell(part) for part in value if not isinstance(part, list))})"
    if isinstance(value, bool | dict):
        return json.dumps(value)
    return "" if value is None else str(value).strip()


def _rows(rows: list[list[Any]]) -> list[Row]:
    """The rows as cells. A row of nulls is filled with NaN, so that it is not taken for blank."""
    cells = ([_cell(value) for value in row] for row in rows)
    return [
        Row(at, row if any(row) else ["NaN"] * len(row)) for at, row in enumerate(cells, 1) if row
    ]


def _table(rows: list[list[Any]], header: list[Any]) -> Table:
    if not rows or not any(map(_cell, header)):
        raise InputError("the file holds no table")
    return Table([Row(0, [_cell(title) for title in header])], _rows(rows), headed=True)


def _of_records(records: list[dict[str, Any]]) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    return _table([[record.get(key) for key in keys] for record in records], keys)


def _of_object(document: dict[str, Any], request: Request) -> Table | Content | list[Any]:
    if not document or document.keys() & {"format", "version"}:
        raise InputError(f'this JSON is not an instance: it lacks "format": "{FORMAT}"')
    if request.problem and not request.wants_graph:
        for name in document.keys() & {"target", *(p.name for p in declared(request.problem))}:
            request.stated[name] = Written(_cell(document.pop(name)))
    if _lists(document, "nodes") and document.keys() & {"links", "edges", "adjacency"}:
        return _node_link(document, request)
    if _lists(document, "columns", "data") and all(isinstance(r, list) for r in document["data"]):
        if not _lists(document, "index") or len(document["index"]) != len(document["data"]):
            return _table(document["data"], document["columns"])
        rows = zip(document["index"], document["data"], strict=True)
        return _table([[name, *row] for name, row in rows], ["", *document["columns"]])
    keys, values = list(document), list(document.values())
    if all(isinstance(value, dict) for value in values):
        index = list(dict.fromkeys(key for value in values for key in value))
        if not set(index).isdisjoint(keys):
            return _neighbours(document, request)
        if _are_titles(index) or titles.named_weight(index) is not None:  # Records by their index.
            records = [[key, *map(value.get, index)] for key, value in document.items()]
            return _table(records, ["", *index])
        return _table(
            [[name, *(value.get(name) for value in values)] for name in index], ["", *keys]
        )
    if len(tables := _tables(document)) == 1:
        if others := [key for key in keys if key != tables[0]]:
            if any(titles.bare(key) == "directed" and document[key] for key in others):
                request.options = {"direction": "directed", **request.options}
            request.note(f"only the key {tables[0]!r} holds the table, not {quoted_names(others)}")
        found = document[tables[0]]
        widths = {len(row) if isinstance(row, list) else 0 for row in found}
        if _POINTS.fullmatch(titles.bare(tables[0])) and widths in ({2}, {3}):
            request.options = {**request.options, "format": "points"}
        return list(found)
    arrays = {key: value for key, value in document.items() if isinstance(value, list)}
    is_list = not request.wants_graph or (request.problem is None and len(arrays) == 1)
    if arrays and (is_list or _are_titles([*arrays])):
        if others := [key for key in keys if key not in arrays]:
            request.note(f"only the arrays are read, not {quoted_names(others)}")
        return _table([list(row) for row in zip_longest(*arrays.values())], [*arrays])
    if not request.wants_graph:
        return _table([[key, value] for key, value in document.items()], ["name", "value"])
    raise InputError(f'this JSON is not an instance with "format": "{FORMAT}", nor {_KNOWN}')


def _are_titles(names: list[str]) -> bool:
    """Whether these name the columns of edges or of points."""
    return len(names) < 100 and (bool(titles.pairs_of_ends(names)) or points.names_axes(names))


def _lists(document: dict[str, Any], *keys: str) -> bool:
    return all(isinstance(document.get(key), list) for key in keys)


def _attributes(record: dict[str, Any], *apart: str) -> dict[str, str]:
    return {key: _cell(v) for key, v in record.items() if key not in apart and v is not None}


def _neighbours(document: dict[str, dict[str, Any]], request: Request) -> Content:
    """An object of objects. pandas puts a matrix's columns outside, and networkx its rows."""
    arcs = [(u, v, given) for u, row in document.items() for v, given in row.items()]
    arcs = [arc for arc in arcs if arc[2] is not None]
    links = [
        Link(at, typed(u), typed(v), _attributes(w if isinstance(w, dict) else {"weight": w}))
        for at, (u, v, w) in enumerate(arcs, 1)
    ]
    plain = not any(isinstance(given, dict) for _, _, given in arcs)
    if plain and request.takes_arcs and request.options.get("direction") is None:
        for u, v, given in arcs:
            if document.get(v, {}).get(u) != given:
                raise InputError(
                    f"the weights from {u!r} to {v!r} and back differ, and the outer keys may be "
                    "rows or, as pandas writes them, columns; if arcs leave the outer keys, give "
                    "--direction directed; from pandas, write with orient='split'"
                )
    names = dict.fromkeys([*document, *(v for row in document.values() for v in row)])
    request.unit = "entry"
    content = content_of([Node(None, typed(name), {}) for name in names], links, True, request)
    content.listing, content.dense = "entries", plain
    return content


def _entries(value: Any) -> list[Any]:
    """The entries of a list. Anything else counts as one invalid entry."""
    return value if isinstance(value, list) else [None]


def _node_link(document: dict[str, Any], request: Request) -> Content:
    request.unit = "edge"
    given = [node if isinstance(node, dict) else {"id": node} for node in document["nodes"]]
    key = "id" if all("id" in node for node in given) else "name"
    if not all(key in node for node in given):
        raise InputError('each node needs an "id"')
    nodes = [Node(None, label_of(node[key]), _attributes(node, key)) for node in given]
    edges = document.get("links", document.get("edges"))
    if by_node := edges is None:
        lists = document.get("adjacency")
        if not isinstance(lists, list) or len(lists) != len(given):
            raise InputError('"adjacency" must have a list for each node')
        edges = [
            {"source": node[key], "target": entry.get("id")} | entry
            if type(entry) is dict
            else None
            for node, row in zip(given, lists, strict=True)
            for entry in _entries(row)
        ]
    links, ends_among = [], cache(titles.pairs_of_ends)
    for at, edge in enumerate(_entries(edges), 1):
        if isinstance(edge, list) and len(edge) in (2, 3):
            edge = dict(zip(("source", "target", "weight"), edge, strict=False))
        names = list(edge) if isinstance(edge, dict) else []
        if not (pairs := ends_among(tuple(names))):
            raise InputError('expected an object with a "source" and a "target"', line=at)
        tail, head = pairs[0]
        rest = _attributes(edge, names[tail], names[head], *(["id"] if by_node else []))
        links.append(Link(at, label_of(edge[names[tail]]), label_of(edge[names[head]]), rest))
    facts = document["graph"] if isinstance(document.get("graph"), dict) else {}
    stated = {name: Written(value) for name, value in _attributes(facts).items()}
    content = content_of(nodes, links, document.get("directed") is True, request, stated)
    if by_node or "directed" not in document:
        content.listing = "mirrors" if by_node else "unstated"
    return content
