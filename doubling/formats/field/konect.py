"""The edge lists of KONECT, which begin with a line such as ``% asym posweighted``."""

import re

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content
from doubling.formats.request import Request
from doubling.formats.tables.table import table_of
from doubling.formats.text.columns import (
    check_width,
    column,
    lines_of,
    named_ends,
    weighted,
    without_gaps,
)
from doubling.formats.text.rows import Row, check_count
from doubling.problems import EdgeList

_BANNER = re.compile(
    r'^[ \t"]*%{1,2}[ \t]*(a?sym|bip)\b[ \t,;"]*(\w*)[ \t,;"]*$'
    r'(?:\s*"?%{1,2}[ \t]*(\d+)[ \t,;]+(\d+)[ \t,;]+\d+[ \t,;"]*$)?',
    re.IGNORECASE | re.MULTILINE,
)


def recognises(text: str) -> bool:
    return _BANNER.search(text) is not None


def parse(text: str, request: Request) -> Content:
    if not (banner := _BANNER.search(text)):
        raise InputError("the line '% sym' or '% asym' is missing", line=1)
    top, kind = Row(text.count("\n", 0, banner.start()) + 1, []), banner[2].lower()
    if banner[1].lower() == "bip":
        raise top.error("KONECT's bip graphs, whose two sides share numbers, are not supported")
    if kind == "dynamic":
        raise top.error("KONECT's dynamic graphs, which change over time, are not supported")
    table = table_of(text)
    rows = without_gaps(table.body)
    if not rows:
        raise top.error("the file holds no edges")
    table.skip_above(rows[0].line, request)
    width = max(2, len(rows[0].cells))
    check_width(rows, width, f"an edge of {width} numbers")
    lines, order = lines_of(rows), range(0)
    if banner[3]:
        counts = Row(text.count("\n", 0, banner.end(3)) + 1, [])
        m, n = (counts.natural(count, "a count") for count in banner.group(3, 4))
        request.size(n, m, counts.line)
        check_count(lines, m, "edges", counts, lines[-1])
        order = range(1, n + 1)
    if width > 3:
        request.note("the times, after the weights, are not used")
    vertices, ends = named_ends(column(rows, 0), column(rows, 1), order)
    edges = weighted(ends, column(rows, 2) if width > 2 else None, lines)
    graph = EdgeList(vertices, edges, banner[1].lower() == "asym")
    return table.content(graph, lines, weights=Content.weights if width > 2 else UNWEIGHTED)
