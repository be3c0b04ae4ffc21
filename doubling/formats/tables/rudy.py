"""The Max-Cut format of rudy, Gset and Biq Mac: ``n m``, then ``u v weight`` for each edge.

OR-Library's Steiner files have the same rows, then the number of terminals, and the terminals.
"""

from dataclasses import replace

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.content import UNWEIGHTED, Content, numbered_edges
from doubling.formats.request import Request
from doubling.formats.tables.table import Table, skip_titles
from doubling.formats.text.columns import (
    check_width,
    column,
    lines_of,
    numbered_graph,
    without_gaps,
)
from doubling.formats.text.rows import Row, check_count, is_number, parse_name
from doubling.problems import GraphProblem


def joined(table: Table) -> list[Row]:
    """The body, with n and m on one row if each has a line to itself."""
    rows = table.body
    shape = [len(row.words) for row in rows[:3]]
    if shape == [1, 1, 3] or (shape == [1, 1, 2] and rows[1].words == [str(len(rows) - 2)]):
        return [Row(rows[1].line, rows[0].words + rows[1].words), *rows[2:]]
    return rows


def recognises(table: Table) -> bool:
    rows = joined(table)
    if not rows or len(rows[0].words) != 2 or not all(map(is_number, rows[0].words)):
        return False
    if len(rows) < len(table.body) and len(rows[1].words) == 2:
        return True
    following = [row.words for row in rows[1:4]]
    if following and not rows[0].cells[0] and rows[1].cells[0]:
        return False  # The empty corner of a matrix.
    if len(following) == 1 and len(following[0]) < 3:
        return _is_cut_short(rows[0], following[0])
    return not following or any(len(words) == 3 and is_number(words[0]) for words in following)


def _is_cut_short(header: Row, words: list[str]) -> bool:
    """Whether a second and last row is the beginning of an edge, not a row of a matrix."""
    n, ends = parse_name(header.words[0]), map(parse_name, words)
    within = isinstance(n, int) and all(isinstance(end, int) and 0 < end <= n for end in ends)
    return within and words != header.words[::-1]


def read(table: Table, request: Request) -> Content:
    if not table.body:
        raise InputError("the line 'VERTICES EDGES' is missing", line=1)
    header, *rows = joined(table)
    if len(header.words) != 2:
        raise header.unexpected("the numbers of vertices and edges")
    n = header.natural(header.words[0], "the number of vertices")
    m = header.natural(header.words[1], "the number of edges")
    request.size(n, m, header.line)
    table.skip_above(table.body[0].line, request)
    if rows and not any(map(is_number, rows[0].words)):
        skip_titles([rows.pop(0)], request)
    rows = without_gaps(rows)
    if len(rows) == n != m:
        check_width(rows[:-1], 3, "'u v weight' (for lists of neighbours, give --format metis)")
    lines = lines_of(rows)
    check_count(lines, m, "edges", header, table.body[-1].line)
    pairs = header is not table.body[0] and bool(rows) and len(rows[0].cells) == 2
    check_width(rows, 2 if pairs else 3, "'u v'" if pairs else "'u v weight'")
    first = 0 if "0" in column(rows, 0) or "0" in column(rows, 1) else 1
    graph = numbered_graph(rows, n, first, directed=bool(table.directed))
    listing = "unstated" if table.directed is None else "stated"
    weights = UNWEIGHTED if pairs else Content.weights
    return table.content(graph, lines, problem="maxcut", listing=listing, weights=weights)


def render(problem: GraphProblem) -> str:
    if problem.directed:
        raise InputError("rudy cannot hold a directed graph")
    edges = numbered_edges(problem)
    lines = (f"{u} {v} {format_number(weight)}\n" for u, v, weight in edges)
    return f"{problem.n} {len(edges)}\n" + "".join(lines)


def _terminal_count_at(table: Table) -> int | None:
    """The place of the row that counts the terminals."""
    rows = table.body
    m = parse_name(rows[0].words[-1]) if rows and len(rows[0].words) == 2 else None
    if isinstance(m, int) and 0 < m < len(rows) - 1 and len(rows[m].words) == 3:
        return m + 1 if len(rows[m + 1].words) == 1 else None
    return None


def recognises_or_library(table: Table) -> bool:
    return _terminal_count_at(table) is not None and recognises(table)


def read_or_library(table: Table, request: Request) -> Content:
    if (at := _terminal_count_at(table)) is None:
        raise InputError(
            "expected 'VERTICES EDGES', the edges, and the number of terminals", line=1
        )
    content = read(replace(table, body=table.body[:at]), request)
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
