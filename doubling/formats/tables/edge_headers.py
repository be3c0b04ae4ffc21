"""Which row of a table heads the columns of edges, and which columns hold their ends."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from doubling.errors import unknown_name
from doubling.formats.tables import titles
from doubling.formats.tables.matrix_names import heads_matrix, is_numbering
from doubling.formats.tables.table import Table
from doubling.formats.text.rows import Row, is_cell, is_number, parse_name

_WIDEST = 500
"""A table of edges has no more columns."""


class Header(NamedTuple):
    """A row with a cell for each column, and the columns of the two ends."""

    row: Row
    ends: tuple[int, int]
    doubtful: bool = False


def evident(table: Table) -> Header | None:
    """A header that only an edge list would have."""
    if table.headed is False:
        return None
    for row in reversed(table.rows[: len(table.preamble) + 1]):
        if (header := _named(table, row)) and not _is_edge(table, header):
            return header
    if not table.preamble:
        for row in reversed(table.remarks):
            if len(row.words) == len(table.body[0].words) and (header := _named(table, row)):
                return header
    return _header_without_ends(table, _likeliest(table))


def _header_without_ends(table: Table, row: Row | None) -> Header | None:
    """A header that does not name the ends, but the weight or an index."""
    if row is None or heads_matrix(row, below := table.below(row)):
        return None
    weight = titles.named_weight(row.cells)
    if weight is not None and len(row.cells[weight]) > 1 and table.is_delimited(row):
        return _positional(table, row)
    # As pandas and R write a table of two or three columns, with an index.
    indexed = not row.cells[0] and all(is_number(other.cells[0]) for other in below[:3])
    narrow = len(row.cells) - 1 == len(row.words) <= 3 and len(row.words) < len(below)
    filled = all(len(other.words) == len(row.cells) for other in below[:3])
    return _positional(table, row) if indexed and narrow and filled else None


def possible(table: Table) -> Header | None:
    """The header of a table that is known to hold edges."""
    row = _likeliest(table) if table.headed is not False else None
    if row is None and table.headed:
        row = table.body[0]
        if len(table.body) > 1 and len(row.cells) + 1 == len(table.body[1].cells):
            row = Row(row.line, ["", *row.cells])
    if row is None or (header := _positional(table, row)) is None:
        return None
    if table.headed:
        return header
    if _is_edge(table, header):
        return None
    if header.ends != (0, 1) and not table.is_delimited(row):
        if titles.named_weight(row.cells[:2]) is not None or len(row.words) > 3:
            raise row.error(
                "this row could be a header or a title; if it names the columns, give "
                "--header true; if it is a title, begin the line with #"
            )
        return None
    return header


def _named(table: Table, row: Row) -> Header | None:
    row = _with_corner(table, row)
    pairs = len(row.cells) <= _WIDEST and titles.pairs_of_ends(row.cells)
    if not pairs or any(map(is_number, row.cells)):
        return None
    if {"v1", "v2", "v3", "v4"} <= set(map(titles.bare, row.cells)):  # R's default titles.
        return None
    letters = len(row.cells[pairs[0][0]]) == 1 or is_numbering(row.words)
    if heads_matrix(row, table.below(row), letters):
        return None
    return Header(row, pairs[0], doubtful=len(pairs) > 1)


def _is_edge(table: Table, header: Header) -> bool:
    """Without a weight column, "u v" may name two vertices."""
    row = header.row
    below = table.below(row)[: titles.SAMPLE]
    known = {word for other in below for word in other.words[:2]}
    named = titles.named_weight(row.cells) is not None or not row.cells[0]
    return (
        not named and not table.headed and not known.isdisjoint(row.cells[e] for e in header.ends)
    )


def _likeliest(table: Table) -> Row | None:
    """The row above the data, if it has a title for each column."""
    if not table.body:
        return None
    first = table.body[0]
    if not first.cells[0] and is_numbering(first.words) and len(table.body) > 1:
        return first
    for row in (_with_corner(table, row) for row in table.preamble[-1:]):
        fits = len(row.cells) == len(first.cells) or len(row.words) == len(first.words)
        if fits and not any(map(is_number, row.words)):
            return row
    return None


def _with_corner(table: Table, row: Row) -> Row:
    """R's write.table gives no title to its first column, the quoted numbers of the rows."""
    below = table.below(row)[:3]
    if below and all(len(other.cells) == len(row.cells) + 1 for other in below):
        numbers = [parse_name(other.cells[0]) for other in below]
        quoted = all(re.match(r'"\d+"', table.source(other)) for other in below)
        if quoted and len(set(numbers)) == len(numbers):
            return Row(row.line, ["", *row.cells])
    return row


def _positional(table: Table, row: Row) -> Header | None:
    """The ends are two columns that are neither the weight nor plainly something else."""
    weight = titles.named_weight(row.cells)
    free = [at for at, title in enumerate(row.cells) if title and at != weight]
    if len(free) < 2 and weight is not None and len(row.cells[weight]) == 1:
        free = [at for at, title in enumerate(row.cells) if title]
    if len(free) < 3 or len(free) > _WIDEST:
        return Header(row, (free[0], free[1])) if len(free) > 1 else None
    if pairs := titles.pairs_of_ends(row.cells, any_noun=True):
        return Header(row, pairs[0], doubtful=len(pairs) > 1)
    below = [r.cells for r in table.below(row)[: titles.SAMPLE] if len(r.cells) > free[-1]]
    names = {at: {cells[at] for cells in below if not is_cell(cells[at])} for at in free}
    other = {at for at in free if titles.is_other(row.cells[at]) and not is_number(row.cells[at])}
    while len(free) > 2 and free[0] in other:
        del free[0]
    sharing = (pair for pair in combinations(free, 2) if names[pair[0]] & names[pair[1]])
    ends = next(sharing, (free[0], free[1]))
    rest = {*free} - {*ends} - other
    return Header(row, ends, doubtful=len(rest) > (weight is None) or ends != (free[0], free[1]))


def asked(table: Table, found: Header | None, ends: Sequence[str]) -> Header | None:
    """The header with the ends that the user gives, by their titles or their numbers."""
    above = table.rows[: len(table.preamble) + 1] if table.headed is not False else []
    wanted = {end.lower() for end in ends}
    titled = (r for r in above if wanted <= {*map(str.lower, r.cells)} and not is_number(ends[0]))
    row = found.row if found else next(titled, None)
    return row and Header(row, places(row, ends))


def places(row: Row, ends: Sequence[str]) -> tuple[int, int]:
    known = {str(at + 1): at for at in range(len(row.cells))}
    known |= {title: at for at, title in enumerate(row.cells) if title and not is_number(title)}
    in_any_case = {title.lower(): title for title in known}
    ends = [end if end in known else in_any_case.get(end.lower(), end) for end in ends]
    for end in ends:
        if end not in known:
            raise row.error(f"--ends: {unknown_name('column', end, known)}")
    if len(ends) != 2 or known[ends[0]] == known[ends[1]]:
        raise row.error("--ends: give two columns, with a comma between them")
    return known[ends[0]], known[ends[1]]
