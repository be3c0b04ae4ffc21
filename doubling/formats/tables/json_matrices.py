"""The square matrices in a JSON document, at any depth, as routing services send them."""

from collections.abc import Iterator
from typing import Any

from doubling.errors import InputError
from doubling.formats.request import Request, quoted_names
from doubling.formats.text.rows import is_cell

Matrix = list[list[Any]]
_DEEPEST = 20


def matrices(document: Any) -> dict[str, Matrix]:
    """Each matrix under the keys that lead to it.

    Cells that are objects give a matrix for each of their numbers. A 2 × 2 one counts only if its
    diagonal is 0 or empty, since it could as well be two pairs of coordinates.

    >>> list(matrices({"car": [[{"km": 0}, {"km": 5}], [{"km": 6}, {"km": 0}]], "n": 2}))
    ['car.km']
    """
    return {
        ".".join(path): matrix
        for path, matrix in _below(document, ())
        if len(matrix) > 2 or {str(matrix[0][0]), str(matrix[1][1])} <= {"0", "0.0", "None"}
    }


def chosen(found: dict[str, Matrix], request: Request) -> str:
    """The only matrix, or the one whose name has the keys that the option ``weight`` gives."""
    asked = request.option("weight")
    fitting = [name for name in found if asked is None or f".{asked}." in f".{name}."]
    if len(fitting) == 1 or asked in found:
        return str(asked if asked in found else fitting[0])
    if not fitting:
        raise InputError(
            f"--weight: no matrix is called {asked!r}; there are {quoted_names(found)}"
        )
    raise InputError(
        f"this JSON has several nested matrices: {', '.join(map(repr, fitting[:20]))}; give "
        "--weight with one of these names, or with a part that only one has"
    )


def _below(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Matrix]]:
    if len(path) > _DEEPEST or not isinstance(value, dict | list):
        return
    if isinstance(value, list) and (square := list(_square(value, path))):
        yield from square
        return
    members = value.items() if isinstance(value, dict) else enumerate(value)
    for key, inner in members:
        if isinstance(inner, dict | list):
            yield from _below(inner, (*path, str(key)))


def _square(rows: list[Any], path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Matrix]]:
    """A row is a list, or an object with the list under some key."""
    n = len(rows)
    if n > 1 and all(isinstance(row, dict) for row in rows):
        for key in (key for key, inner in rows[0].items() if isinstance(inner, list)):
            inner = [row.get(key) for row in rows]
            if all(isinstance(row, list) for row in inner):
                yield from _square(inner, (*path, key))
    elif n > 1 and all(isinstance(row, list) and len(row) == n for row in rows):
        yield from _of_cells(rows, path)


def _of_cells(rows: Matrix, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Matrix]]:
    cells = [cell for row in rows for cell in row if cell is not None]
    if cells and len(path) < _DEEPEST and all(isinstance(cell, dict) for cell in cells):
        for key in dict.fromkeys(key for cell in cells for key in cell):
            inner = [[cell.get(key) if cell else None for cell in row] for row in rows]
            # A number that depends only on the row, or only on the column, is an index.
            if any(row != inner[0] for row in inner) and any(row[1:] != row[:-1] for row in inner):
                yield from _of_cells(inner, (*path, key))
    elif cells and all(
        type(cell) is int or (isinstance(cell, str) and is_cell(cell)) for cell in cells
    ):
        yield path, rows
