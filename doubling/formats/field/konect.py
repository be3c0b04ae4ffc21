"""The edge lists of KONECT, which begin with a line such as ``% asym posweighted``."""

import re
from dataclasses import replace

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content
from doubling.formats.request import Request
from doubling.formats.tables.edge_list import content_of
from doubling.formats.tables.table import table_of
from doubling.formats.text.columns import check_width, column, lines_of, without_gaps
from doubling.formats.text.rows import Row, check_count, line_at

SIGNATURE = re.compile(
    r'^[ \t"]*%{1,2}[ \t]*(a?sym|bip)\b[ \t,;"]*(\w*)[ \t,;"]*$'
    r'(?:\s*"?%{1,2}[ \t]*(\d+)[ \t,;]+(\d+)[ \t,;]+\d+[ \t,;"]*$)?',
    re.IGNORECASE | re.MULTILINE,
)


def parse(text: str, request: Request) -> Content:
    if not (banner := SIGNATURE.search(text)):
        raise InputError("the line '% sym' or '% asym' is missing", line=1)
    top, kind = Row(line_at(text, banner.start()), []), banner[2].lower()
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
    if banner[3]:
        counts = Row(line_at(text, banner.end(3)), [])
        m, n = (counts.natural(count, "a count") for count in banner.group(3, 4))
        request.size(n, m, counts.line)
        check_count(lines_of(rows), m, "edges", counts, rows[-1].line)
        table = replace(table, order=range(1, n + 1))
    if width > 3:
        request.note("the times, after the weights, are not used")
    cells, source = (column(rows, 2), Content.weights) if width > 2 else (None, UNWEIGHTED)
    return content_of(table, rows, (0, 1), cells, source, banner[1].lower() == "asym", request)
