"""Matrix Market. SciPy's reader would round the weights to floats or machine words."""

import re

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content, Listing
from doubling.formats.request import Request
from doubling.formats.tables import grid
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.columns import check_width, lines_of, numbered_graph
from doubling.formats.text.rows import Row, check_count, is_number, line_at, word_rows

SIGNATURE = re.compile(r"(^|%) ?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_SUPPORTED = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def parse(text: str, request: Request) -> Content:
    if not (banner := SIGNATURE.search(text)):
        raise InputError("the line '%%MatrixMarket matrix ...' is missing", line=1)
    top = Row(line_at(text, banner.start()), re.findall(r"[\w-]+", banner[2].lower()))
    if len(top.cells) < len(_SUPPORTED):
        raise top.error("Matrix Market needs a line such as 'matrix coordinate real general'")
    for word, supported in zip(top.cells, _SUPPORTED, strict=False):
        if word not in supported:
            raise top.error(f"Matrix Market: {word} is not supported, only {', '.join(supported)}")
    _, layout, field, symmetry, *_ = top.cells
    rows = [row for row in word_rows(text) if row.line != top.line]
    start = next((at for at, row in enumerate(rows) if is_number(row.cells[0])), None)
    if start is None:
        raise top.error("the size of the matrix is missing; is the file truncated?")
    skip_titles(rows[:start], request)
    header, *rows = rows[start:]
    if len(header.cells) != (2 if layout == "array" else 3):
        raise header.unexpected(f"'ROWS COLUMNS{' ENTRIES' if (layout != 'array') else ''}'")
    n, columns, *count = (header.natural(cell, "a size") for cell in header.cells)
    if n != columns:
        raise header.error("the matrix is not square, so it cannot be read as a graph")
    request.size(n, count[0] if count else n * (n - 1) // 2, header.line)
    end, symmetric = (rows or [header])[-1].line, symmetry == "symmetric"
    if not count:
        return _array(header, rows, n, symmetric, request)
    check_count(lines_of(rows), count[0], "entries", header, end)
    width, source = (2, UNWEIGHTED) if field == "pattern" else (3, Content.weights)
    check_width(rows, width, "'ROW COLUMN'" if width == 2 else "'ROW COLUMN VALUE'")
    graph = numbered_graph(rows, n, directed=not symmetric)
    listing: Listing = "pairs" if symmetric else "entries"
    return Content(None, graph, lines_of(rows), weights=source, listing=listing)


def _array(header: Row, rows: list[Row], n: int, symmetric: bool, request: Request) -> Content:
    """The entries go down the columns; those of a symmetric matrix from the diagonal."""
    cells = [(row.line, cell) for row in rows for cell in row.cells]
    count, end = n * (n + 1) // 2 if symmetric else n * n, (rows or [header])[-1].line
    check_count((line for line, _ in cells), count, "entries", header, end)
    places = ((i, j) for j in range(n) for i in range(n) if i >= j or not symmetric)
    entries, lines = [""] * (n * n), [0] * (n * n)
    for (i, j), (line, cell) in zip(places, cells, strict=True):
        entries[i * n + j], lines[i * n + j] = cell, line
        if symmetric:
            entries[j * n + i], lines[j * n + i] = cell, line
    return grid.content_of(range(1, n + 1), entries, lines, request)
