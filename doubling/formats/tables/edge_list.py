"""Edge lists as text or CSV: ``u v weight``, or ``u v`` for a weight of 1."""

import re
from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.content import UNWEIGHTED, Content, numbering
from doubling.formats.request import Request
from doubling.formats.tables import edge_headers, titles
from doubling.formats.tables.attributes import one_direction
from doubling.formats.tables.edge_headers import Header
from doubling.formats.tables.matrix_names import is_numbering
from doubling.formats.tables.table import Table, refuse_total
from doubling.formats.text.columns import (
    aligned,
    column,
    lines_of,
    named_ends,
    weighted,
    widths,
    without_gaps,
)
from doubling.formats.text.parameters import as_comment
from doubling.formats.text.rows import Row, is_number, line_at, parse_name, split_cells
from doubling.problems import EdgeList, GraphProblem

_PLAIN_NAME = re.compile(r"\w[\w.-]*|-\d+")
_TIGHT_COMMENT = re.compile(r'^"?#([^\s#].*)', re.MULTILINE)
_POINTS = "if they are points, give --format points"
_DIRECTIONS = {
    "type": {"directed": True, "undirected": False, "mutual": False},
    "directed": {"true": True, "false": False, "1": True, "0": False},
}


def recognises(table: Table) -> bool:
    """Whether the columns are headed as only an edge list's are."""
    return bool(table.body) and edge_headers.evident(table) is not None


def read(table: Table, request: Request) -> Content:
    header = (edge_headers.evident(table) or edge_headers.possible(table)) if table.body else None
    ends = [end.strip() for end in (request.option("ends") or "").split(",") if end.strip()]
    if ends:
        header = edge_headers.asked(table, header, ends)
    rows = _bare_rows(table) if header is None else table.below(header.row)
    if not rows and not table.order:
        raise InputError("the file holds no edges")
    if rows:
        table.skip_above(header.row.line if header else rows[0].line, request)
        _doubt_comments(table, header.row.line if header else 0, len(rows[0].cells), request)
    if header is None:
        return _bare(
            table, rows, edge_headers.places(rows[0], ends) if ends and rows else (), request
        )
    if header.doubtful:
        columns = " and ".join(repr(header.row.cells[end]) for end in header.ends)
        request.note(f"the ends are read from the columns {columns}; --ends A,B chooses others")
    rows = aligned(header.row, rows)
    if ends or request.options.get("format") or titles.pairs_of_ends(header.row.cells, True):
        return _headed(table, header, rows, request)
    # The titles do not name the ends, so the rows could also be points.
    cure = "if the rows are points, head their columns x and y, or lat and lon"
    try:
        content = _headed(table, header, rows, request)
    except titles.UnclearWeight as error:
        raise InputError(f"{error.cause}; {cure}", line=error.line) from None
    if content.graph and content.weights == UNWEIGHTED:
        content.other_reading = cure if not table.text or _are_scattered(content.graph) else ""
    return content


def content_of(
    table: Table,
    rows: list[Row],
    ends: tuple[int, int],
    weights: Sequence[str | None] | None,
    source: str,
    directed: bool | None,
    request: Request,
) -> Content:
    """A row whose weight is ``None``, or is marked as missing, only names its two vertices."""
    lines, tails, heads = lines_of(rows), column(rows, ends[0]), column(rows, ends[1])
    cells: Any = weights
    if weights and ("" in weights or "missing" in request.options):
        cells = [
            None if request.is_missing(w or "") or (u == v and not w) else w
            for u, v, w in zip(tails, heads, weights, strict=True)
        ]
    for each in tails, heads, cells or ():
        if "" in each:
            raise rows[each.index("")].unexpected("a value for each column")
    vertices, pairs = named_ends(tails, heads, table.order)
    if cells and None in cells:
        kept = [cell is not None for cell in cells]
        pairs, cells, lines = pairs[kept], [*compress(cells, kept)], [*compress(lines, kept)]
    graph, n = EdgeList(vertices, weighted(pairs, cells, lines), bool(directed)), len(vertices)
    listing = "unstated" if directed is None else "stated"
    dense = n > 2 and len(rows) >= n * (n - 1) and not table.order
    return table.content(graph, lines, weights=source, listing=listing, dense=dense)


def _headed(table: Table, header: Header, rows: list[Row], request: Request) -> Content:
    names, directed = header.row.cells, table.directed
    if rows and 0 not in header.ends and rows[-1].cells[0]:
        refuse_total(rows[-1])
    taken = [*header.ends]
    for at, title in enumerate(names):
        cells = column(rows[: titles.SAMPLE], at)
        states = _DIRECTIONS.get(title.lower(), {})
        if cells and states and all(cell.lower() in states for cell in cells):
            kinds = [states.get(cell.lower(), False) for cell in column(rows, at)]
            stated = one_direction(kinds, lines_of(rows), kinds[0])
            directed = stated if directed is None else directed
            taken.append(at)
    chosen, others = titles.weight_column(header.row, rows, taken, request)
    if chosen is None:
        return content_of(table, rows, header.ends, None, UNWEIGHTED, directed, request)
    source = f"weights from the column {chosen!r}"
    if back := titles.reverse_of(chosen, others):
        source += f", and {back!r} for the opposite arcs"
        return _both_ways(
            table, rows, (*header.ends, others[chosen], others[back]), source, request
        )
    weights = column(rows, others[chosen])
    return content_of(table, rows, header.ends, weights, source, directed, request)


def _both_ways(
    table: Table, rows: list[Row], places: Sequence[int], source: str, request: Request
) -> Content:
    """Streets as pgRouting has them: two ends, and a weight for each direction."""
    u, v, there, back = places
    arcs = [Row(n, [c[at] for at in arc]) for n, c in rows for arc in ((u, v, there), (v, u, back))]
    weights = [cell if cell[:1] != "-" or not is_number(cell) else None for cell in column(arcs, 2)]
    if None in weights:
        request.note("a negative weight is read as no arc in that direction, as in pgRouting")
    content = content_of(table, arcs, (0, 1), weights, source, True, request)
    content.listing, content.dense = "entries", False
    return content


def _bare_rows(table: Table) -> list[Row]:
    rows = without_gaps(table.body)
    if not rows or not table.preamble:
        return rows
    last = table.preamble[-1]
    if len(last.words) == len(rows[0].cells) == 2 and _ends_in_weight(last):
        raise last.error("an edge list needs two columns of vertices besides the weights")
    # A row that names vertices of the graph is an edge, however it differs from the others.
    known = {cell for row in rows for cell in row.cells[:2]}
    for row in reversed(table.preamble):
        words = row.words
        needed = 1 if len(words) == len(rows[-1].cells) else 2
        if sum(word in known for word in words[:2]) >= needed and not _ends_in_weight(row):
            rows = [Row(row.line, words), *rows]
            known.update(words[:2])
    return rows


def _ends_in_weight(row: Row) -> bool:
    return titles.named_weight(row.words[-1:]) is not None


def _bare(table: Table, rows: list[Row], ends: Sequence[int], request: Request) -> Content:
    """Rows without a header: two ends and perhaps a weight, unless ``weight`` names a column."""
    asked, width = request.option("weight"), len(rows[0].cells) if rows else 2
    _check_shapes(table, rows, any_width=asked is not None)
    column_numbers = [str(at + 1) for at in range(width)]
    if asked is None or asked.lower() == "none":
        weight = 3 - sum(ends or (0, 1)) if width == 3 and asked is None else None
    elif asked in column_numbers and width > 2 and int(asked) - 1 not in ends:
        weight = int(asked) - 1
    else:
        raise rows[0].error(f"--weight: no column is headed {asked!r}, or has that number")
    tail, head, *unused = *ends, *(at for at in range(width) if at not in (weight, *ends))
    if unused:
        request.note(f"not used: column {', '.join(str(at + 1) for at in unused)}")
    cells = None if weight is None else column(rows, weight)
    source = UNWEIGHTED if weight is None else f"weights from column {weight + 1}"
    content = content_of(table, rows, (tail, head), cells, source, table.directed, request)
    if rows and content.graph and not table.order:
        if table.headed is None:
            _doubt_first_row(rows, content.graph, request)
        if request.option("format") is None and asked is None and not ends:
            content.other_reading_noted = _doubt_kind(rows, content.graph, request)
            if table.directed is None and _may_be_points(rows, content.graph):
                content.other_reading = _POINTS
    return content


def _check_shapes(table: Table, rows: list[Row], any_width: bool) -> None:
    found = widths(rows)
    fitting = len(found) == 1 and min(found) > 1 and (any_width or max(found) < 4)
    if fitting and ":" not in table.text:
        return
    for row in rows:
        cells = row.cells
        if len(cells) > 3 and len(found) == 1 and not any_width:
            raise row.error(
                f"the rows have {len(cells)} cells, and no header; if the first two are the ends "
                "of an edge, give the column of the weights, such as --weight 3"
            )
        wide = len(cells) > 3 and not any_width
        if wide or len(cells) < 2 or cells[0].endswith(":") or cells[1] == ":":
            raise row.unexpected("an edge 'u v weight'")
        if len(cells) != len(rows[0].cells):
            raise row.error(
                f"all edges or none need a weight, but this one and line {rows[0].line} differ"
            )


def _doubt_comments(table: Table, header: int, width: int, request: Request) -> None:
    """Note a comment that looks like an edge whose first vertex is a name such as ``#tag``."""
    if "#" not in table.text:
        return
    for match in _TIGHT_COMMENT.finditer(table.text):
        cells, line = split_cells(match[1]), line_at(table.text, match.start())
        if line > header and len(cells) == width and (width == 2 or is_number(cells[-1])):
            text = "rows that begin with # are comments; if they are edges, rename the vertices"
            request.note(text, line)
            return


def _doubt_first_row(rows: list[Row], graph: EdgeList, request: Request) -> None:
    first, ends = rows[0], graph.columns().ends
    names: list[Any] = list(graph.vertices)
    numbered = all(isinstance(name, int) for name in names)
    counts = first.cells[1:] == [str(len(rows) - 1)] and len(rows) > 1
    if counts and numbered and ends[1:].max() <= ends[0, 0]:
        raise first.error(
            f"{' '.join(first.cells)!r} may be an edge, or the numbers of vertices and edges; if "
            "it is an edge, put a row 'u v' above it or give --header false; if not, --header true"
        )
    alone = len(rows) > 2 and not (ends[1:, :, None] == ends[0]).any()
    if (alone and not is_number(first.cells[0])) or first.cells in (["0", "1"], ["0", "1", "2"]):
        shown = " ".join(first.cells)[:60]
        request.note(
            f"{shown!r} is read as an edge; if it is a header, give --header true", first.line
        )


def _doubt_kind(rows: list[Row], graph: EdgeList, request: Request) -> bool:
    """Warn of rows that may be no edges. Returns whether a note says that they may be points."""
    numeric = all(map(is_number, (cell for row in rows[:20] for cell in row.cells)))
    cure = _POINTS + ("" if request.problem else "; if they are all weights, --format list")
    apart = numeric and len(graph.vertices) > len(rows) + 1 > 2
    if (apart or (numeric and len(rows[0].cells) == 2)) and any(
        isinstance(name, str) and is_number(name) and not name.isdigit() for name in graph.vertices
    ):
        raise rows[0].error(
            f"these rows would make edges between decimal numbers; {cure}; if the weights "
            "come first, --weight 1; else --format edges"
        )
    if apart:
        request.note(f"the rows are read as edges, though the graph is then disconnected; {cure}")
        return True
    if numeric and len(rows) == len(rows[0].cells) == 3:
        request.note("three rows of three are read as edges; for a matrix, give --format matrix")
    elif numeric and len(rows) > 2 and len(rows[0].cells) == 3 and is_numbering(column(rows, 0)):
        request.note(f"the first column looks like row numbers, but is read as vertices; {cure}")
        return True
    return False


def _may_be_points(rows: list[Row], graph: EdgeList) -> bool:
    apart = len(graph.vertices) > len(rows) + 1
    shaped = len(rows[0].cells) == 2 or apart or is_numbering(column(rows, 0))
    return shaped and _are_scattered(graph)


def _are_scattered(graph: EdgeList) -> bool:
    """Whether the names are numbers, as coordinates are, but do not count from 0 or 1."""
    names = [str(name) for name in graph.vertices]
    return all(map(is_number, names)) and not is_numbering(names)


def keeps_names(problem: GraphProblem) -> bool:
    return all(_PLAIN_NAME.fullmatch(str(v)) and parse_name(str(v)) == v for v in problem.labels)


def render(problem: GraphProblem) -> str:
    name: dict[Hashable, Any] = {label: str(label) for label in problem.labels}
    if not keeps_names(problem):
        name = {label: str(number) for label, number in numbering(problem).items()}
    lines = ["# directed" if problem.directed else "# undirected"]
    lines.append(f"# vertex order: {' '.join(name[label] for label in problem.labels)}")
    if problem.arguments.keys() == {"terminals"}:
        lines.append(f"# terminals: {' '.join(name[v] for v in problem.arguments['terminals'])}")
    else:
        lines += as_comment(problem, "#", name.__getitem__)
    lines += (f"{name[u]} {name[v]} {format_number(weight)}" for u, v, weight in problem.edges())
    return "\n".join(lines) + "\n"
