"""METIS: a line ``n m [fmt [ncon]]``, and then a line with the neighbours of each vertex."""

import re
from collections import Counter

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content
from doubling.formats.request import Request
from doubling.formats.text.columns import lines_of, numbered_graph
from doubling.formats.text.rows import Row, check_count, word_rows

_HEADER = re.compile(
    r"(?:[ \t]*(?:[%#].*)?\n)*+[ \t]*(\d{1,9})[ \t]+\d+(?:[ \t]+[01]{1,3}(?:[ \t]+\d+)?)?[ \t]*$",
    re.MULTILINE,
)
_COMMENT = ("%", "#")


def recognises(text: str) -> bool:
    """The format has no mark; the evidence is that the counts fit, and the lists agree."""
    if not (header := _HEADER.match(text)) or "." in text[header.end() : header.end() + 200]:
        return False
    lines = text.rstrip().count("\n", header.end())
    if lines - sum(text.count(mark, header.end()) for mark in _COMMENT) > int(header[1]):
        return False
    try:
        return len(parse(text, Request()).lines) > 0
    except InputError:
        return False


def parse(text: str, request: Request) -> Content:
    header, *listed = word_rows(text) or [Row(1, [""])]
    if not 2 <= len(header.cells) <= 4 or not re.fullmatch("[01]{0,3}", "".join(header.cells[2:3])):
        raise header.unexpected("'VERTICES EDGES', and perhaps a code such as 001")
    n, m = (header.natural(cell, "a count") for cell in header.cells[:2])
    request.size(n, m, header.line)
    sizes, loads, has_weights = map(int, "".join(header.cells[2:3]).zfill(3))
    each = header.natural([*header.cells[3:], "0"][0], "the number of weights")
    skipped = sizes + loads * (each or 1)  # METIS takes 0 for 1.
    step, end = 1 + has_weights, (listed or [header])[-1].line
    found = sum(len(row.cells) - skipped for row in listed)
    if found != 2 * m * step:
        raise InputError(
            f"line {header.line} declares {m:,} edges, but the lists have {found / step / 2:,g}",
            line=end,
        )
    # A blank line is a vertex without neighbours.
    below = list(enumerate(text.split("\n"), 1))[header.line :]
    places = [line for line, written in below if not written.lstrip().startswith(_COMMENT)]
    if len(places) < n or (n < len(places) and places[n] <= end):
        check_count([line for line in places if line <= end], n, "vertices", header, end)
    vertex = {line: str(number) for number, line in enumerate(places, 1)}
    arcs = []
    for row in listed:
        if row.line not in vertex or len(row.cells) < skipped or (len(row.cells) - skipped) % step:
            raise row.unexpected("neighbours, each with its weight")
        at = range(skipped, len(row.cells), step)
        arcs += [Row(row.line, [vertex[row.line], *row.cells[i : i + step]]) for i in at]
    if skipped:
        request.note("the vertex weights are not used: only edges have weights here")
    edges = _once(arcs, n)
    weights = Content.weights if has_weights else UNWEIGHTED
    return Content(
        None, numbered_graph(edges, n), lines_of(edges), weights=weights, listing="pairs"
    )


def _once(arcs: list[Row], n: int) -> list[Row]:
    columns = numbered_graph(arcs, n).columns()
    triples = list(zip(*columns.ends.T.tolist(), columns.slots.tolist(), strict=True))
    counts = Counter(triples)
    for row, (u, v, slot) in zip(arcs, triples, strict=True):
        if u == v or counts[v, u, slot] != 1:
            raise row.error(f"the edge from {u + 1} to {v + 1} must be listed once at each end")
    return [row for row, (u, v, _) in zip(arcs, triples, strict=True) if u < v]
