"""Whole columns of cells as numbers. Plain ones go in bulk; `Row` words any complaint."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import chain, repeat
from operator import itemgetter, mul
from typing import Any

import numpy as np

from doubling.arrays import Array
from doubling.exact import over_one_scale
from doubling.formats.text.rows import Row, parse_name
from doubling.problems import EdgeList
from doubling.problems.edges import Columns

_PLAIN = b"0123456789+-.e\n"
_THOUSANDS = re.compile(r",\d{3}$|^[+-]?,|,(?!\d)", re.MULTILINE)
_MOST_PLACES = 400


def column(rows: Sequence[Row], at: int) -> list[str]:
    return list(map(itemgetter(at), map(itemgetter(1), rows)))


def lines_of(rows: Sequence[Row]) -> list[int]:
    return list(map(itemgetter(0), rows))


def widths(rows: Sequence[Row]) -> set[int]:
    return set(map(len, map(itemgetter(1), rows)))


def check_width(rows: Sequence[Row], width: int, wanted: str) -> None:
    """Refuse the first row that does not have ``width`` cells; ``wanted`` describes a right one."""
    if widths(rows) - {width}:
        raise next(row for row in rows if len(row.cells) != width).unexpected(wanted)


def aligned(header: Row, rows: list[Row]) -> list[Row]:
    """Give each row the header's cells. Tabs that align the columns leave some cells empty."""
    width, titled = len(header.cells), [at for at, title in enumerate(header.cells) if title]
    if widths(rows) <= {width} and "" not in header.cells[1:]:
        return rows
    result = []
    for row in rows:
        cells = (row.cells + [""] * width)[:width]
        if len(row.words) == len(titled) and header.cells[0]:
            cells = [""] * width
            for at, word in zip(titled, row.words, strict=True):
                cells[at] = word
        elif any(row.cells[width:]):
            raise row.unexpected(f"a value for each column of line {header.line}")
        result.append(Row(row.line, cells))
    return result


def without_gaps(rows: list[Row]) -> list[Row]:
    """The rows, less their empty cells."""
    if all(map(all, map(itemgetter(1), rows))):
        return rows
    return [Row(row.line, row.words) for row in rows]


def numbers(cells: Sequence[str], lines: Sequence[int] | Array) -> tuple[Sequence[int], int]:
    """The exact numbers, as numerators over one denominator."""
    text = "\n".join(cells).lower()
    if "," in text and not _THOUSANDS.search(text):
        text = text.replace(",", ".")
    plain = text.isascii() and not text.encode().translate(None, _PLAIN)
    if plain and cells and text.count("\n") == len(cells) - 1:
        with suppress(ValueError, OverflowError):
            return _decimals(text) if "." in text or "e" in text else (list(map(int, cells)), 1)
    where = dict(zip(reversed(cells), reversed(lines), strict=True))
    exact = {cell: Row(int(where[cell]), []).number(cell) for cell in dict.fromkeys(cells)}
    numerators, scale = over_one_scale([*exact.values()])
    return list(map(dict(zip(exact, numerators, strict=True)).__getitem__, cells)), scale


def _decimals(text: str) -> tuple[Sequence[int], int]:
    """Raises `ValueError` unless each line is a decimal with a modest exponent."""
    if ".-" in text or ".+" in text:
        raise ValueError(text)
    cells, exponents = text.split("\n"), np.zeros(1, np.int64)
    if "e" in text:
        parts = list(map(str.partition, cells, repeat("e")))
        cells = list(map(itemgetter(0), parts))
        exponents = np.array([int(power) if e else 0 for _, e, power in parts], dtype=np.int64)
    points = np.fromiter(map(str.find, cells, repeat(".")), np.int64, len(cells))
    lengths = np.fromiter(map(len, cells), np.int64, len(cells))
    places = np.where(points < 0, 0, lengths - points - 1) - exponents.clip(-(2**40), 2**40)
    if abs(places).max() > _MOST_PLACES:
        raise ValueError(text)
    most = max(0, int(places.max()))
    digits = map(int, map(str.replace, cells, repeat("."), repeat(""), repeat(1)))
    powers = [10**power for power in range(most - int(places.min()) + 1)]
    return list(map(mul, digits, map(powers.__getitem__, (most - places).tolist()))), 10**most


def positions(cells: Sequence[str], lines: Sequence[int], n: int, first: int) -> Array:
    """The vertices of a format that numbers them from ``first``, counted from 0."""
    text = "".join(cells)
    if text.isascii() and text.isdigit():
        with suppress(ValueError, OverflowError):
            found = np.array(list(map(int, cells)), dtype=np.int64) - first
            if 0 <= found.min() <= found.max() < n:
                return found
    read = (Row(line, []).vertex(c, n, first) for c, line in zip(cells, lines, strict=True))
    return np.fromiter(read, np.int64, len(cells)) - first


def numbered_graph(
    rows: Sequence[Row], n: int, first: int = 1, at: int = 0, directed: bool = False
) -> EdgeList:
    """The graph of rows with two numbers of vertices from column ``at``, and perhaps a weight."""
    lines = lines_of(rows)
    ends = np.stack([positions(column(rows, at + i), lines, n, first) for i in (0, 1)], axis=1)
    cells = column(rows, at + 2) if rows and len(rows[0].cells) > at + 2 else None
    return EdgeList(range(first, first + n), weighted(ends, cells, lines), directed)


def named_ends(
    tails: Sequence[str], heads: Sequence[str], order: Sequence[Hashable] = ()
) -> tuple[list[Hashable], Array]:
    """The vertices, and the two of each edge.

    After those in ``order``, they ascend if all are integers, and else come as they first appear.
    """
    cells = list(chain.from_iterable(zip(tails, heads, strict=True)))
    text = "".join(cells)
    if not order and text.isascii() and text.isdigit() and max(map(len, cells)) <= 18:
        found, ends = np.unique(np.array(list(map(int, cells))), return_inverse=True)
        return found.tolist(), ends.reshape(-1, 2)
    first: dict[str, int] = {}
    met = np.fromiter(map(first.setdefault, cells, range(len(cells))), np.int64, len(cells))
    names: list[Any] = list(map(parse_name, first))
    ascending = sorted(names) if all(isinstance(name, int) for name in names) else names
    index = {name: at for at, name in enumerate(dict.fromkeys([*order, *ascending]))}
    position = np.zeros(len(cells), np.int64)
    position[list(first.values())] = [index[name] for name in names]
    return list(index), position[met].reshape(-1, 2)


def weighted(ends: Array, cells: Sequence[str] | None, lines: Sequence[int] | Array) -> Columns:
    """Edges with the weights in ``cells``, or else of weight 1."""
    if cells is None:
        return Columns.of(ends, np.ones(len(ends), np.int64))
    return Columns.of(ends, *numbers(cells, lines))
