"""What the formats without keywords share: a title, a few directives, and rows of data."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import Any

from doubling.arrays import Array
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.text.rows import (
    Row,
    is_datum,
    is_entry,
    parse_name,
    rows_of,
    split_cells,
    tidied,
)
from doubling.problems import EdgeList
from doubling.wording import counted

_DIRECTIVE = re.compile(
    r'^[ \t"]*(?:[#%][ \t]*)?(?:(?P<direction>(?:un)?directed)(?: graph\b.*|[ \t,;"]*)'
    r"|(?P<key>terminals|vertex order)[ \t]*:(?P<names>.*))$",
    re.IGNORECASE | re.MULTILINE,
)
_DIRECTIVE_WORDS = ("directed", "terminals", "vertex order")
_COMMENT = re.compile(r"\s*(?:#+|%+|//)(.*)")
# How networkx writes a vertex whose name is a tuple.
_TUPLE = re.compile(r'(?<![^\s,;])\((?:[^()"\n]|\([^()"\n]*\))*\)(?![^\s,;])')
_TUPLE_FIRST = re.compile(r"^\([^\n]*,[^\n]*\)[ \t,;]", re.MULTILINE)
_MARK = re.compile(r"[*@<\[{]\s*[A-Za-z].*|LEDA\.\w+|DL")
_MOST_TITLES = 3


@dataclass(frozen=True)
class Table:
    """A text cut into rows and cells.

    ``body`` holds the data, and ``preamble`` the title and header rows above it. ``remarks`` are
    the comments above the data, as rows. ``headed`` is set if it is known whether the columns have
    a header.
    """

    preamble: list[Row]
    body: list[Row]
    directed: bool | None = None
    terminals: list[Hashable] | None = None
    order: Sequence[Hashable] = ()
    remarks: Sequence[Row] = ()
    headed: bool | None = None
    text: str = ""

    @classmethod
    def of(cls, rows: list[Row], headed: bool | None = None, titles: int = 0) -> "Table":
        start = 0 if headed is False else titles + _body_start(rows[titles:])
        return cls(rows[:start], rows[start:], headed=headed)

    @cached_property
    def rows(self) -> list[Row]:
        return self.preamble + self.body

    def below(self, header: Row) -> list[Row]:
        return self.rows[bisect_right(self.rows, header.line, key=itemgetter(0)) :]

    def source(self, row: Row) -> str:
        """The line as it is written."""
        return self.text.split("\n", row.line)[row.line - 1] if self.text else ""

    def is_delimited(self, row: Row) -> bool:
        """Whether more than spaces part the cells, so that the row is hardly a sentence."""
        return not self.text or re.search('[,;\t"]', self.source(row)) is not None

    def content(self, graph: EdgeList, lines: Sequence[int] | Array, **facts: Any) -> Content:
        return Content(graph=graph, lines=lines, parameters={"terminals": self.terminals}, **facts)

    def skip_above(self, line: int, request: Request) -> None:
        skip_titles(
            [row for row in self.rows[: len(self.preamble) + 1] if row.line < line], request
        )


def refuse_total(last: Row) -> None:
    if re.fullmatch(r"(?:total|sum):?", last.words[0], re.IGNORECASE):
        raise last.error("this row is a total of the rows above, not data; delete it")


def skip_titles(rows: Sequence[Row], request: Request, marks: bool = True) -> None:
    """Note the rows that are taken for titles. With ``marks``, refuse those of another format."""
    for row in rows:
        if marks and _MARK.fullmatch(row.words[0]):
            raise row.error(
                f"{' '.join(row.words)[:40]!r} belongs to a format that cannot be read; if it is "
                "a title, begin the line with #"
            )
    for row in rows[:_MOST_TITLES]:
        request.note(f"{' '.join(row.words)[:60]!r} is skipped as a title", row.line)
    if rest := rows[_MOST_TITLES:]:
        request.note(f"{counted(len(rest), 'more row')} skipped as titles", rest[0].line)


@lru_cache(maxsize=1)  # Several formats look at the same text before one takes it.
def table_of(text: str, headed: bool | None = None) -> Table:
    text, directed = tidied(text), None
    names: dict[str, list[Hashable]] = {}
    last = max(map(text.lower().rfind, _DIRECTIVE_WORDS))
    end = 0 if last < 0 else text.find("\n", last) + 1 or len(text)
    for match in _DIRECTIVE.finditer(text, 0, end):
        if match["direction"]:
            directed = match["direction"].lower() == "directed"
        else:
            listed = names.setdefault(match["key"].lower(), [])
            listed += [parse_name(cell) for cell in split_cells(match["names"]) if cell]
    text = _DIRECTIVE.sub("", text[:end]) + text[end:]
    if _TUPLE_FIRST.search(text[:1000]):
        text = _TUPLE.sub(r'"\g<0>"', text)
    rows = rows_of(text)
    if rows and [word.upper() for word in rows[-1].words] == ["EOF"]:
        rows.pop()
    if _names_the_rows(rows):
        del rows[1]
    lines = text.split("\n", rows[:20][-1].line if rows else 0)
    above = enumerate(map(_COMMENT.fullmatch, lines[: rows[0].line if rows else 0]), 1)
    remarks = [Row(line, split_cells(match[1].strip(" "))) for line, match in above if match]
    return replace(
        Table.of(rows, headed, _unseparated_titles(rows, lines)),
        directed=directed,
        terminals=names.get("terminals"),
        order=names.get("vertex order", []),
        remarks=[row for row in remarks if row.words],
        text=text,
    )


def _names_the_rows(rows: list[Row]) -> bool:
    """Below the header of a matrix, pandas gives the title of the first column a row to itself."""
    if len(rows) < 4 or len(rows[1].words) > 1 or len(rows[1].cells) != len(rows) - 1:
        return False
    return sorted(rows[0].cells[1:]) == sorted(row.cells[0] for row in rows[2:])


def _unseparated_titles(rows: list[Row], lines: list[str]) -> int:
    """Count the rows of words without a comma or semicolon above a table that has them.

    Split at its spaces, a title such as "Road survey 2024" would pass for an edge.
    """
    marked = [re.search("[,;]", lines[row.line - 1].partition("#")[0]) for row in rows[:20]]
    titles = next((at for at, mark in enumerate(marked) if mark), 0)
    worded = not any(is_datum(row.words[0]) or is_entry(row.words[0]) for row in rows[:titles])
    decimal = any("," in cell for row in rows[titles:20] for cell in row.cells)
    return titles if worded and all(marked[titles:]) and not decimal else 0


def _shape(row: Row) -> tuple[bool, bool, int]:
    words = row.words
    return is_entry(words[0]), is_entry(words[-1]), len(words)


def _body_start(rows: list[Row]) -> int:
    """Skip the rows that begin with a word, unless they are shaped as most rows are."""
    if not rows:
        return 0
    shapes = [_shape(row) for row in reversed(rows[-50:])]
    weighted = [shape for shape in shapes if shape[1] and shape[2] > 1]
    typical = Counter(weighted or shapes).most_common(1)[0][0]
    start = next((i for i, row in enumerate(rows) if _is_data(row, typical)), 0)
    # The rows of a triangle grow from a name and one entry.
    top = len(rows) - len(rows[-1].words) + 1
    if 0 <= top < min(start, len(rows) - 2):
        grown = (len(row.words) == width for width, row in enumerate(rows[top:], 2))
        return top if all(grown) and is_entry(rows[top].words[1]) else start
    return start


def _is_data(row: Row, typical: tuple[bool, bool, int]) -> bool:
    first, *rest = row.words
    # A row is data if all cells but the first are values: the first may be a name or a typo.
    numbers = len(row.words) >= max(typical[2], 2) and all(map(is_datum, rest))
    return is_datum(first) or numbers or _shape(row) == typical
