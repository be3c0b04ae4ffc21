"""Half a matrix, with or without its diagonal."""

from collections.abc import Sequence

from doubling.formats.request import Request
from doubling.formats.text.rows import Row, is_number


def side_of(rows: Sequence[Row], least: int = 1) -> str | None:
    """Which triangle the rows are, if any: ``lower`` ones grow from ``least`` cells by one."""
    n = len(rows)
    if all(len(row.words) == least + i and _is_run(row) for i, row in enumerate(rows)):
        return "lower"
    if all(len(row.words) == least + n - 1 - i and _is_run(row) for i, row in enumerate(rows)):
        return "upper"
    return None


def _is_run(row: Row) -> bool:
    start = row.cells.index(row.words[0]) if row.words else 0
    return all(row.cells[start : start + len(row.words)])


def has_diagonal(rows: Sequence[Row], side: str, request: Request) -> bool:
    """Tell it from the entries: a diagonal is one number throughout, or none."""
    if (asked := request.option("diagonal")) is not None:
        return bool(asked)
    edge = [(row, row.words[-1 if side == "lower" else 0]) for row in rows]
    entries = {row.number(cell) if is_number(cell) else None for row, cell in edge}
    if len(entries) == 1:
        if entries - {0, None}:
            request.note("the triangle is read with a diagonal; if it has none, --diagonal false")
        return True
    if 0 in entries or len(rows) < 3:
        raise rows[-1].error(
            "it is not clear whether this triangular matrix includes its diagonal; give "
            "--diagonal true or --diagonal false"
        )
    request.note(
        f"the triangle has no constant diagonal, so it is read as having none, on {len(rows) + 1} "
        "vertices; if it has one, give --diagonal true"
    )
    return False


def squared(rows: Sequence[Row], side: str, size: int, diagonal: bool) -> list[Row]:
    """Fill each row up with empty cells. Without the diagonal, one row may be lacking."""
    rows, gap = list(rows), [] if diagonal else [""]
    if len(rows) < size:
        rows = (
            [Row(rows[0].line, []), *rows] if side == "lower" else [*rows, Row(rows[-1].line, [])]
        )
    if side == "lower":
        return [Row(r.line, r.words + gap + [""] * (size - i - 1)) for i, r in enumerate(rows)]
    return [Row(row.line, [""] * i + gap + row.words) for i, row in enumerate(rows)]
