"""Whether a table is a matrix, and which of its rows is a header."""

from itertools import combinations

from doubling.formats.tables import triangles
from doubling.formats.tables.matrix_names import diagonal, is_idle, is_numbering
from doubling.formats.tables.table import Table
from doubling.formats.text.rows import Row, is_cell, is_datum, is_entry, is_number, parse_name

_HEAD = 200


def recognises(table: Table) -> bool:
    """Whether a table that is no headed edge list is a matrix. Only 3 × 3 and less is in doubt."""
    rows = table.body
    if not rows or table.order:
        return False
    if all(len(row.words) > 2 and not is_cell(row.words[1]) for row in rows[:_HEAD]):
        return False
    if heads_triangle(rows[0], rows[1:]):
        return True
    if count_row(table) or _is_wide(rows[:_HEAD]) or _is_triangle(rows):
        return True
    if len(rows) > 8:
        return False
    if (header := header_of(table)) and not table.headed:
        return len(table.below(header)) > 1
    return _is_small_matrix(trimmed(table.below(header) if header else rows))


def _is_wide(rows: list[Row]) -> bool:
    """Whether most rows have more cells than an edge has."""
    wide = sum(len(row.cells) > 3 for row in rows)
    return 2 * wide > len(rows) and any(len(row.words) > 3 for row in rows)


def count_row(table: Table) -> Row | None:
    """The first row, if it only gives the number of vertices."""
    first = table.body[0]
    if len(first.words) != 1 or not is_number(first.words[0]) or not first.number(first.words[0]):
        return None
    return None if len(table.body) > 2 and triangles.side_of(table.body) else first


def _is_triangle(rows: list[Row]) -> bool:
    if is_entry(rows[0].words[0]):
        return triangles.side_of(rows) is not None
    numbers = all(is_cell(word) for row in rows[:_HEAD] for word in row.words[1:])
    return len(rows) > 2 and numbers and triangles.side_of(rows, 2) is not None


def _is_small_matrix(rows: list[Row]) -> bool:
    n = len(rows)
    if not n or any(len(row.cells) != n or not all(map(is_cell, row.cells)) for row in rows):
        return False
    blanks = {tuple(cell == "" for cell in row.cells) for row in rows}
    if len(blanks) == 1 and any(blanks.pop()):  # An empty column, beside or among those of edges.
        return False
    grid = [[row.number(cell) if is_number(cell) else None for cell in row.cells] for row in rows]
    if any(None in entries for entries in grid):
        return True
    corner = grid[0][0]
    others = [entry or 0 for i in range(n) for entry in grid[i][:i] + grid[i][i + 1 :]]
    if any(grid[i][i] != corner for i in range(n)) or (corner and corner <= max(others, default=0)):
        return False
    symmetric = all(grid[i][j] == grid[j][i] for i, j in combinations(range(n), 2))
    if corner or symmetric or len({end for entries in grid for end in entries[:2]}) > n + 1:
        return True
    raise rows[0].error(
        f"these rows may be {n} edges or a {n} × {n} matrix; give --format edges or --format "
        f"matrix, or put a row {'u v weight' if n == 3 else 'u v'!r} above edges"
    )


def trimmed(rows: list[Row]) -> list[Row]:
    """Drop the empty columns at either side of a table that is too wide to be square."""
    width = min((len(row.cells) for row in rows), default=0)
    start = 0
    while width - start > len(rows) and not any(row.cells[start] for row in rows):
        start += 1
    if all(len(row.words) == len(rows) for row in rows):
        return [Row(row.line, row.words) for row in rows]
    stop = start + len(rows)
    return [Row(n, cells[start : None if any(cells[stop:]) else stop]) for n, cells in rows]


def header_of(table: Table) -> Row | None:
    """The row, or the comment, that names the columns."""
    if table.headed is False:
        return None
    rows, body = table.rows, table.body
    for at in range(min(len(table.preamble) + 1, len(rows) - 1)):
        if _repeats_names(rows[at], rows[at + 1 :]) or heads_triangle(rows[at], rows[at + 1 :]):
            return rows[at]
    if _heads_numbers(body[0], body[1:]):
        return body[0]
    remarks = [row for row in table.remarks if table.headed or table.is_delimited(row)]
    above = table.preamble or remarks
    if above and _fits(above[-1], body, table.headed):
        return above[-1]
    return body[0] if table.headed else None


def heads_triangle(header: Row, below: list[Row]) -> bool:
    """Whether both sides of a triangle without its diagonal are named, each but for one vertex."""
    n = len(below)
    if n < 3 or len(header.words) not in (n, n + 1):
        return False
    above, beside = header.words[-n:], [row.words[0] for row in below]
    side = "lower" if above[1:] == beside[:-1] else "upper" if beside[1:] == above[:-1] else ""
    return len({*above, *beside}) == n + 1 and triangles.side_of(below, 2) == side


def _repeats_names(header: Row, below: list[Row]) -> bool:
    """Whether the first column has the header's words, in any order."""
    if len(header.words) not in (len(below), len(below) + 1) or len(below) < 2:
        return False
    names = [row.words[0] for row in below]
    if all(map(is_cell, names)) or max(len(row.cells) for row in below) <= 2:
        return False
    return sorted(names) in (sorted(header.words), sorted(header.words[1:]))


def _heads_numbers(header: Row, below: list[Row]) -> bool:
    """Whether a row of numbers names the columns, and is no row of the matrix."""
    n, words, corner = len(below), header.words, header.cells[0]
    if n < 2 or len(words) not in (n, n + 1):
        return False
    names = words[-n:]
    if len(set(names)) < n or not all(isinstance(parse_name(name), int) for name in names):
        return False
    beside = {row.words[0] for row in below} == set(names)
    if not all(row.cells[0] for row in below) and (not corner or len(words) > n):
        return False
    if not corner:
        if any(diagonal(below, 1) or ["?"]):
            return True
        if beside and is_numbering(names):
            raise header.error(
                "this row may number the columns or hold distances; give --header true or "
                "--header false"
            )
        return False
    if len(words) > n:
        titled = not is_cell(corner) and not is_datum(corner)
        return titled and (beside or (n > 2 and is_idle(diagonal(below, 1))))
    if beside and all(len(row.cells) == n + 1 for row in below):
        return True  # As R's write.table has it.
    square = all(len(row.cells) == n for row in below)
    if n > 3:
        return square and (is_numbering(names) or is_idle(diagonal(below)))
    grid = [row.cells for row in below]
    symmetric = grid == [list(each) for each in zip(*grid, strict=False)]
    return square and is_idle(diagonal(below)) and (symmetric or n == 3)


def _fits(header: Row, body: list[Row], headed: bool | None) -> bool:
    """Whether a row of words has one for each column."""
    n, words = len(body), header.words
    if len(set(words)) < len(words) or (not headed and any(map(is_number, words))):
        return False
    if _is_triangle(body):
        return len(words) == n or (len(words) == n + 1 and (headed or header.cells != words))
    if not (_is_wide(body) or _is_small_matrix(trimmed(body))):
        return False
    return len(words) == n or (len(words) == n + 1 == len(body[0].cells))
