"""Pajek's ``.net`` files."""

import re
from collections.abc import Hashable, Iterator

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content
from doubling.formats.request import Request
from doubling.formats.tables.attributes import typed
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.columns import numbered_graph
from doubling.formats.text.rows import Row, check_count, is_entry, is_unknown, rows_of
from doubling.problems import EdgeList

SIGNATURE = re.compile(r'^[ \t"]*\*(?:vertices|arcs|edges|network)', re.IGNORECASE | re.MULTILINE)
_ARCS = {"*arcs": True, "*arcslist": True, "*matrix": True, "*edges": False, "*edgeslist": False}


def parse(text: str, request: Request) -> Content:
    sections = _sections(rows_of(text), request)
    if not sections or sections[0][0].words[0].lower() != "*vertices":
        line = sections[0][0].line if sections else 1
        raise InputError("the line '*Vertices N' must come first", line=line)
    (header, *named), *lists = sections
    if len(header.words) < 2:
        raise header.unexpected("'*Vertices N'")
    n = header.natural(header.words[1], "the number of vertices")
    request.size(n, 0, header.line)
    if not lists:
        raise sections[0][-1].error("there are no *Edges or *Arcs; is the file truncated?")
    relations = {word for rows in lists for word in rows[0].words[1:2]}
    if len(relations) > 1:
        raise lists[1][0].error("networks with several relations are not supported")
    listed: dict[bool, list[Row]] = {True: [], False: []}
    for title, *rows in lists:
        if (kind := title.words[0].lower()) not in _ARCS:
            raise title.error(f"the section {title.words[0][:40]} is not supported")
        if kind == "*matrix":
            two_mode = bool(header.words[2:]) and sum(len(row.cells) for row in rows) != n * n
            first = header.vertex(header.words[2], n) if two_mode else 0
            listed[not two_mode] += _entries(title, rows, n, first)
        else:
            listed[_ARCS[kind]] += _edges(kind, rows, request)
    arcs, edges = listed[True], listed[False]
    if arcs and edges:
        request.note("there are arcs and edges, so each edge is read as two opposite arcs")
        edges += [Row(line, [v, u, *rest]) for line, (u, v, *rest) in edges]
    rows, weights = arcs + edges, UNWEIGHTED
    if any(len(row.cells) > 2 for row in rows):
        if unweighted := [row for row in rows if len(row.cells) == 2]:
            request.note("this edge has no weight, which in Pajek means 1", unweighted[0].line)
        rows, weights = [Row(line, [*cells, "1"][:3]) for line, cells in rows], Content.weights
    directed = bool(arcs) or (not edges and _ARCS[lists[0][0].words[0].lower()])
    graph = EdgeList(_names(named, n, request), numbered_graph(rows, n).columns(), directed)
    return Content(None, graph, [row.line for row in rows], weights=weights)


def _sections(rows: list[Row], request: Request) -> list[list[Row]]:
    rows = [Row(row.line, row.words) for row in rows if row.words != ["EOF"]]
    rows = [Row(n, " ".join(c).split()) if c[0].startswith("*") else Row(n, c) for n, c in rows]
    rows = [row for row in rows if row.cells[0].lower() != "*network"]
    starts = [at for at, row in enumerate(rows) if row.cells[0].startswith("*")]
    skip_titles(rows[: starts[0]] if starts else [], request, marks=False)
    return [rows[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False)]


def _entries(title: Row, rows: list[Row], n: int, first: int) -> Iterator[Row]:
    """A two-mode matrix has a row for each of the ``first`` vertices, and columns for the rest."""
    height, width = first or n, n - first
    entries = [(row, cell) for row in rows for cell in row.cells]
    end, what = (rows or [title])[-1].line, "of a two-mode matrix" if first else "(n × n)"
    check_count((row.line for row, _ in entries), height * width, f"entries {what}", title, end)
    for at, (row, cell) in enumerate(entries):
        if row.number(cell):
            yield Row(row.line, [str(at // width + 1), str(first + at % width + 1), cell])


def _edges(kind: str, rows: list[Row], request: Request) -> Iterator[Row]:
    if kind.endswith("list"):
        for line, cells in rows:  # Pajek ignores the sign of a vertex.
            u, *others = (cell.removeprefix("-") for cell in cells)
            yield from (Row(line, [u, v]) for v in others)
    else:
        further = None
        for row in rows:
            cells = row.cells
            if len(cells) < 2:
                raise row.unexpected("two vertices and perhaps a weight")
            named = len(cells) > 3 and cells[2].isalpha()
            width = 2 if named and not is_entry(cells[2]) and not is_unknown(cells[2]) else 3
            further = further or (row if cells[width:] else None)
            yield Row(row.line, cells[:width])
        if further:
            request.note("what follows an edge and its weight is not used", further.line)


def _names(rows: list[Row], n: int, request: Request) -> list[Hashable]:
    names: list[Hashable] = list(range(1, n + 1))
    for row in rows:
        at = row.vertex(row.cells[0], n) - 1
        names[at] = typed(row.cells[1]) if row.cells[1:] else names[at]
    if len(set(names)) == n:
        return names
    request.note("two vertices have one label, so all are named by their numbers")
    return list(range(1, n + 1))
