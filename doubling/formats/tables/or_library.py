"""OR-Library's Steiner files: the rows of rudy, the number of terminals, and the terminals."""

from dataclasses import replace

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables import rudy
from doubling.formats.tables.table import Table
from doubling.formats.text.rows import check_count, parse_name


def _count_at(table: Table) -> int | None:
    """The place of the row that counts the terminals."""
    rows = table.body
    m = parse_name(rows[0].words[-1]) if rows and len(rows[0].words) == 2 else None
    if isinstance(m, int) and 0 < m < len(rows) - 1 and len(rows[m].words) == 3:
        return m + 1 if len(rows[m + 1].words) == 1 else None
    return None


def recognises(table: Table) -> bool:
    return _count_at(table) is not None and rudy.recognises(table)


def read(table: Table, request: Request) -> Content:
    if (at := _count_at(table)) is None:
        raise InputError(
            "expected 'VERTICES EDGES', the edges, and the number of terminals", line=1
        )
    content = rudy.read(replace(table, body=table.body[:at]), request)
    assert content.graph is not None
    count, *rows = table.body[at:]
    listed = [(row, word) for row in rows for word in row.words]
    declared = count.natural(count.words[0], "the number of terminals")
    check_count((row.line for row, _ in listed), declared, "terminals", count, table.body[-1].line)
    n, first = len(content.graph.vertices), int(str(content.graph.vertices[0]))
    terminals = [row.vertex(word, n, first) for row, word in listed]
    return replace(
        content, problem="steiner", parameters={"terminals": terminals}, listing="stated"
    )
