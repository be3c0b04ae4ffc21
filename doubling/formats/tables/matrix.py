"""Distance matrices as text or CSV, full or triangular, with or without the vertices' names."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import chain

import numpy as np

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables import grid, triangles
from doubling.formats.tables.matrix_names import diagonal, is_idle, is_numbering, matched
from doubling.formats.tables.matrix_shapes import count_row, header_of, heads_triangle, trimmed
from doubling.formats.tables.table import Table, refuse_total
from doubling.formats.text.columns import lines_of, widths
from doubling.formats.text.rows import Row, check_count, is_cell, is_number, parse_name


def read(table: Table, request: Request) -> Content:
    if not table.body:
        raise InputError("the file holds no matrix")
    table = _names_first(table)
    _refuse_extra_columns(table)
    header, size, rows = None, None, table.body
    if top := count_row(table):
        size, rows = top.natural(top.words[0], "the number of vertices"), rows[1:]
        request.size(size, size * (size - 1) // 2, top.line)
        if size > 3 and len(rows) > 1 and widths(rows) in ({2}, {3}):
            raise top.error(
                "this looks like the size of a matrix, but no matrix follows; if the rows are "
                "points, give --format points; if they are edges, delete this line"
            )
        if len(rows) != size - 1 or not rows or not triangles.side_of(rows):
            check_count(lines_of(rows), size, "rows of a matrix", top, table.body[-1].line)
    elif header := header_of(table):
        rows = table.below(header)
        if not rows:
            raise header.error("the file holds no matrix below this header")
    _skip_titles(table, top or header or rows[0], request)
    refuse_total(rows[-1])
    if header and len(rows) < 4 and all(map(is_number, header.cells)) and not request.options:
        text = "this row is read as a matrix's header; if all rows are edges, give --format edges"
        request.note(text, header.line)
    names, rows = _names_beside(header, rows)
    columns = header and _names_above(header, names, len(rows))
    if columns and names and triangles.side_of(rows):
        columns, names = _shifted(columns, names)
    size = size or (len(columns) if columns else None)
    rows = _square(rows, size, request)
    labels: list[Hashable] = list(range(1, len(rows) + 1))
    if names and len(names) != len(rows):
        raise rows[0].error("the triangle has no diagonal, and one of its vertices has no name")
    if columns and len(columns) != len(rows):
        raise rows[-1].error(f"there are {len(columns)} named columns, but {len(rows)} rows")
    if columns or names:
        labels, rows = matched(header or rows[0], columns or names or [], names, rows, request)
    _doubt(table, header, rows, named=bool(names and columns), request=request)
    cells, lines = chain.from_iterable(row.cells for row in rows), lines_of(rows)
    content = grid.content_of(
        labels, [*cells], np.repeat(lines, len(rows)), request, table.directed
    )
    content.parameters["terminals"] = table.terminals
    return content


def _refuse_extra_columns(table: Table) -> None:
    for header in table.rows[: len(table.preamble) + 1][-2:]:
        below = table.below(header)
        names = {row.words[0] for row in below}
        extra = [title for title in header.words[1:] if title not in names]
        if extra and names < {*header.words} and 3 < len(below) + 1 < len(below[0].words):
            cure = "delete it if it holds remarks; or is the file truncated?"
            raise header.error(f"the column {extra[0][:40]!r} has no row; {cure}")


def _names_first(table: Table) -> Table:
    """Move the names of the rows from the last column to the first."""
    n = len(table.body)
    for cells in (row.cells for row in table.body):
        if len(cells) <= n or any(cells[n + 1 :]) or is_cell(cells[n]) or not is_cell(cells[0]):
            return table
    rows = [
        Row(line, [cells[n], *cells[:n]] if len(cells) > n and not any(cells[n + 1 :]) else cells)
        for line, cells in table.rows
    ]
    return replace(table, preamble=rows[:-n], body=rows[-n:])


def _skip_titles(table: Table, first: Row, request: Request) -> None:
    width = len(table.body[-1].words)
    for row in (row for row in table.preamble if row.line < first.line):
        if (
            len(row.words) >= max(3, width - 1)
            and len(row.cells) >= width
            and table.is_delimited(row)
        ):
            raise row.error(
                "this row is as wide as the matrix, but is neither a row of it nor a header that "
                "fits; if it is a title, begin the line with #"
            )
    table.skip_above(first.line, request)


def _names_beside(header: Row | None, rows: list[Row]) -> tuple[list[str] | None, list[Row]]:
    """Take off the first column, if it has words, or one cell more than a square has."""
    first = [row.words[0] for row in rows]
    named = not any(map(is_cell, first)) or bool(header and heads_triangle(header, rows))
    if not named and header:
        extra = all(len(row.cells) > len(rows) for row in rows) and all(r.cells[0] for r in rows)
        full = any(len(row.words) > len(rows) for row in rows) or not header.cells[0]
        trailing = header.cells[0] and len(header.words) == len(rows) < len(header.cells)
        named = (extra and full and not trailing) or set(first) == set(header.words[-len(rows) :])
        named = named and not (len(header.cells) == len(rows) == len(rows[0].cells))
    elif not named and len(rows) > 2 and len(set(first)) == len(rows):
        wider = all(len(row.cells) == len(rows) + 1 for row in rows)
        named = wider and is_idle(diagonal(rows, 1)) and all(row.cells[0] for row in rows)
    if not named:
        return None, rows
    return first, [Row(n, c[c.index(name) + 1 :]) for (n, c), name in zip(rows, first, strict=True)]


def _names_above(header: Row, names: list[str] | None, rows: int) -> list[str]:
    """The titles of the columns, without that of the column of names."""
    words = header.words
    cornered = names is not None and len(words) == rows + 1 and set(words) != {words[0], *names}
    if names is not None and len(words) == rows + 1 and set(words[1:]) == set(names):
        cornered = True
    return words[1:] if cornered else words


def _shifted(columns: list[str], names: list[str]) -> tuple[list[str], list[str]]:
    """A triangle without its diagonal lacks the first row and the last column, or the reverse."""
    if len(names) > 1 and columns[1:] == names[:-1] and columns[0] != names[-1]:
        columns = names = [columns[0], *names]
    elif len(names) > 1 and names[1:] == columns[:-1] and names[0] != columns[-1]:
        columns = names = [names[0], *columns]
    return columns, names


def _square(rows: list[Row], size: int | None, request: Request) -> list[Row]:
    """Give each row n cells, with empty ones for the half that a triangle leaves out."""
    n = len(rows)
    if size == n and all(len(row.cells) == n for row in rows):
        return rows
    if n > 1 and (side := triangles.side_of(rows, 0)):
        return triangles.squared(rows, side, n, diagonal=False)
    if side := triangles.side_of(rows):
        whole = triangles.has_diagonal(rows, side, request) if size is None else size == n
        return triangles.squared(rows, side, n if whole else n + 1, whole)
    rows = trimmed(rows)
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise row.error(
                f"this row of the matrix has {len(row.cells)} entries, but that on line "
                f"{rows[0].line} has {len(rows[0].cells)}"
            )
    if len(rows[0].cells) != n:
        raise rows[-1].error(
            f"the matrix has {n} rows of {len(rows[0].cells)} entries, so it is not square; if "
            "these are edges, head the columns with 'source', 'target' and 'weight', or give the "
            "column of the weights, such as --weight 3"
        )
    return rows


def _doubt(
    table: Table, header: Row | None, rows: list[Row], named: bool, request: Request
) -> None:
    n, entries = len(rows), {parse_name(cell) for cell in diagonal(rows) or ()}
    cells = [row.cells for row in rows]
    if len(entries) > 1 and request.option("format") is None:
        symmetric = cells == [list(each) for each in zip(*cells, strict=True)]
        if header and n <= 3 and not symmetric and is_numbering(header.words):
            raise header.error(
                f"these rows may be {n} edges or a {n} × {n} matrix; give --format edges or "
                "--format matrix"
            )
        if not named and not symmetric:
            request.note("the diagonal is not constant; if these rows are edges, give --weight 3")
    if header is None and table.headed is None:
        if table.remarks:
            remark = table.remarks[-1]
            if len(set(remark.words)) == len(remark.words) == n:
                text = "this comment may name the columns; if it does, give --header true"
                request.note(text, remark.line)
        first = table.body[0]
        if n > 2 and not first.cells[0] and all(map(is_number, first.words)) and all(cells[0][1:]):
            text = "this row is read as weights; if it names the columns, give --header true"
            request.note(text, first.line)
