"""The names beside and above a matrix, and how rows are matched to columns."""

import re
from collections.abc import Hashable, Sequence

from doubling.formats.request import Request, quoted_names
from doubling.formats.text.rows import Row, is_cell, is_number, parse_name


def is_numbering(names: Sequence[str]) -> bool:
    """Whether these are what pandas or R call unnamed rows or columns: 0, 1, ... or V1, V2, ..."""
    for first in 0, 1:
        numbers = (parse_name(re.sub(r"^[VvXx]\.?(?=\d)|[eE]\+00$", "", name)) for name in names)
        if all(number == at for at, number in enumerate(numbers, first)):
            return True
    return False


def diagonal(rows: Sequence[Row], skipped: int = 0) -> list[str] | None:
    """The diagonal, if there is one beside so many columns."""
    if any(len(row.cells) <= skipped + at for at, row in enumerate(rows)):
        return None
    return [row.cells[skipped + at] for at, row in enumerate(rows)]


def is_idle(cells: Sequence[str] | None) -> bool:
    """Whether a diagonal is all 0, or holds no number."""
    if not cells or not all(map(is_cell, cells)):
        return False
    return not any(map(is_number, cells)) or {parse_name(cell) for cell in cells} == {0}


def heads_matrix(header: Row, below: Sequence[Row], by_shape: bool = True) -> bool:
    """Whether the rows repeat the header's names, or ``by_shape`` are square as distances are."""
    n = len(below)
    if n < 3 or len(header.words) not in (n, n + 1):
        return False
    if len(below[0].cells) > n and {row.words[0] for row in below} == set(header.words[-n:]):
        return True
    skipped = len(below[0].cells) - n
    if not by_shape or skipped not in (0, 1) or not is_idle(diagonal(below, skipped)):
        return False
    cells = [row.cells[skipped:] for row in below]
    usual = "".join(header.cells).lower() in ("uvw", "ijw", "ijd", "xyz")
    return not usual or cells == [list(each) for each in zip(*cells, strict=False)]


def matched(
    header: Row, columns: list[str], names: list[str] | None, rows: list[Row], request: Request
) -> tuple[list[Hashable], list[Row]]:
    """The vertices, and the rows with their cells in that order."""
    above = _distinct(columns, [header] * len(columns))
    if names is None:
        return above, rows
    beside = _distinct(names, rows)
    for key in parse_name, _alike:
        places = {key(name): at for at, name in enumerate(columns)}
        if len(places) == len(names) and places.keys() == set(map(key, names)):
            order = [places[key(name)] for name in names]
            if order == sorted(order):
                return beside, rows
            request.note("the columns are in another order than the rows, and are matched by name")
            return beside, [Row(line, [cells[at] for at in order]) for line, cells in rows]
    numbered = is_numbering(columns), is_numbering(names)
    if not any(numbered) and (common := set(above) & set(beside)):
        at = next(at for at, name in enumerate(beside) if name not in common)
        lacking = quoted_names(name for name in above if name not in common)
        raise rows[at].error(
            f"the row {names[at]!r} has no column of that name, and there is no row for {lacking}"
        )
    # If both sides are numbered, prefer the side that starts at 1: pandas adds the one from 0.
    side = "columns" if numbered[1] and (not numbered[0] or above[0] == 1) else "rows"
    request.note(
        f"rows and columns have different names, so they are matched by position; the vertices "
        f"are named as the {side} are"
    )
    return above if side == "columns" else beside, rows


def _alike(cell: str) -> Hashable:
    """R writes the column of "New York" as New.York, and that of 17 as X17."""
    return re.sub(r"^x(?=\d)|[\W_]", "", cell.casefold())


def _distinct(names: list[str], rows: Sequence[Row]) -> list[Hashable]:
    seen: dict[Hashable, None] = {}
    for name, row in zip(names, rows, strict=True):
        if parse_name(name) in seen:
            raise row.error(f"two vertices have the same name, {name!r}")
        seen[parse_name(name)] = None
    return list(seen)
