"""Edge lists as text or CSV: ``u v weight``, or ``u v`` for a weight of 1."""

import re
from collections.abc import Hashable, Sequence
from functools import cache
from typing import Any

from doubling.errors import InputError
from doubling.exact import Number, format_number
from doubling.formats.content import Content, Edge, numbering
from doubling.formats.parameters import as_comment
from doubling.formats.text.rows import Row, is_number, name_of
from doubling.formats.text.table import Table, table_of
from doubling.problems import EdgeList, GraphProblem, problem_class

_END = r"(?:node|vertex|city|id|v|n)"
_ROLES = (
    re.compile(rf"(?:source|src|from|tail|origin|start){_END}?|u|i|{_END}[1a]"),
    re.compile(rf"(?:target|dst|dest|destination|to|head|end){_END}?|v|j|{_END}[2b]"),
    re.compile(r"(?:edge)?(?:weight|cost|dist|distance|length|value)s?|w|d|km"),
)
# What networkx.write_edgelist puts after each edge.
_ATTRIBUTES = re.compile(r"\{(?:'weight': (?:np\.\w+\()?([^\s,(){}]+)\)?)?\}[ \t]*$", re.MULTILINE)
_PLAIN_NAME = re.compile(r"\w[\w.-]*|-\d+")


def recognises(text: str) -> bool:
    """Whether the columns are headed, or the weights written, as only an edge list's are."""
    return _header(table_of(text)) is not None or _ATTRIBUTES.search(text) is not None


def _columns(row: Row) -> list[int | None]:
    """Where a header row has the tail, the head and the weight."""
    titles = [re.sub(r"\(.*\)|[\W_]", "", cell.lower()) for cell in row.cells]
    return [next((i for i, t in enumerate(titles) if role.fullmatch(t)), None) for role in _ROLES]


def _header(table: Table) -> Row | None:
    for row in reversed(table.rows[: len(table.preamble) + 1]):
        tail, head, weight = _columns(row)
        if tail is None or head is None or any(map(is_number, row.cells)):
            continue
        # Without a weight column, "u v" may be an edge or the names of a matrix's columns.
        below = (other.words[:2] for other in table.body if other.line > row.line)
        if weight is not None or not any(row.cells[tail] in ends for ends in below):
            return row
    return None


def parse(text: str, problem: str | None = None) -> Content:
    table = table_of(_ATTRIBUTES.sub(lambda match: match[1] or "", text))
    header, directed = _header(table), table.directed
    if header is None:
        rows = _bare_rows(table)
    else:
        below = [row for row in table.rows if row.line > header.line]
        rows = _headed_rows(header, below)
        directed = _stated_direction(header, below) if directed is None else directed
    edges = _edges(rows)
    if not edges and not table.order:
        raise InputError("the file holds no edges")
    lines = [row.line for row in rows]
    if directed is None:
        _check_reversed_edges(edges, lines, problem)
    graph = EdgeList(_vertices(edges, table.order), edges, bool(directed))
    return Content(None, graph, lines, {"terminals": table.terminals})


def _headed_rows(header: Row, rows: list[Row]) -> list[Row]:
    columns = _columns(header)
    others = [i for i, title in enumerate(header.cells) if title and i not in columns]
    if columns[2] is None and others:
        if len(others) > 1:
            raise header.error("it is not clear which column has the weights: call it 'weight'")
        columns[2] = others[0]
    wanted = [column for column in columns if column is not None]
    # Tabs that align the columns leave empty cells in some rows and not in others.
    ranks = [sum(map(bool, header.cells[:column])) for column in wanted]
    picked = []
    for row in rows:
        if len(row.words) == len(header.words) and "" not in header.cells[:1]:
            cells = [row.words[rank] for rank in ranks]
        else:
            cells = [row.cells[column] for column in wanted if column < len(row.cells)]
        if len(cells) < len(wanted) or "" in cells or any(row.cells[len(header.cells) :]):
            raise row.unexpected(f"a value for each column of line {header.line}")
        picked.append(Row(row.line, cells))
    return picked


def _stated_direction(header: Row, rows: list[Row]) -> bool | None:
    """What the column ``Type`` says, in a table as Gephi writes it."""
    titles = [cell.lower() for cell in header.cells]
    if "type" not in titles:
        return None
    at = titles.index("type")
    kinds = {cell.lower() for row in rows for cell in row.cells[at : at + 1]}
    if kinds >= {"directed", "undirected"}:
        raise header.error("directed and undirected edges are mixed")
    return "directed" in kinds if kinds & {"directed", "undirected"} else None


def _bare_rows(table: Table) -> list[Row]:
    rows = [Row(row.line, row.words) for row in table.body]
    if not rows:
        return rows
    for row in table.preamble[-1:]:
        if len(row.words) == len(rows[0].cells) == 2 and _ends_in_weight(row):
            raise row.error("the weights need two columns of vertices beside them")
    # A row that names vertices of the graph is an edge, however it differs from the others.
    known = {cell for row in rows for cell in row.cells[:2]}
    for row in reversed(table.preamble):
        words = row.words
        needed = 1 if len(words) == len(rows[-1].cells) else 2
        if sum(word in known for word in words[:2]) >= needed and not _ends_in_weight(row):
            rows.insert(0, Row(row.line, words))
            known.update(words[:2])
    _check_no_counts(rows)
    return rows


def _ends_in_weight(row: Row) -> bool:
    return weight_column(Row(row.line, row.words[-1:])) is not None


def weight_column(header: Row) -> int | None:
    """The column whose title says that it holds weights."""
    return _columns(header)[2]


def _check_no_counts(rows: list[Row]) -> None:
    first = rows[0]
    if len(first.cells) == 2 and first.cells[1] == str(len(rows) - 1):
        names: list[Any] = [name_of(cell) for row in rows for cell in row.cells]
        if all(isinstance(name, int) for name in names) and max(names[2:], default=0) <= names[0]:
            raise first.error(
                f"{' '.join(first.cells)!r} may be an edge, or the numbers of vertices and edges; "
                "put a row 'u v' above it if it is an edge, or give each edge a weight"
            )


def _edges(rows: list[Row]) -> list[Edge]:
    name = cache(name_of)
    edges: list[Edge] = []
    for row in rows:
        cells = row.cells
        if len(cells) not in (2, 3) or cells[0].endswith(":") or cells[1] == ":":
            raise row.unexpected("an edge 'u v weight'")
        if len(cells) != len(rows[0].cells):
            raise row.error(f"of this edge and that on line {rows[0].line}, only one has a weight")
        weight = row.number(cells[2]) if len(cells) == 3 else 1
        edges.append((name(cells[0]), name(cells[1]), weight))
    return edges


def _vertices(edges: list[Edge], order: Sequence[Hashable]) -> list[Hashable]:
    names: list[Any] = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    if all(isinstance(name, int) for name in names):
        names.sort()
    return list(dict.fromkeys([*order, *names]))


def _check_reversed_edges(edges: list[Edge], lines: list[int], problem: str | None) -> None:
    """Refuse to guess where ``u v`` and ``v u`` could be meant otherwise than as parallel edges."""
    weights: dict[tuple[Hashable, Hashable], Number] = {(u, v): w for u, v, w in edges if u != v}
    cls: Any = problem and problem_class(problem)
    if getattr(cls, "allows_directed", False):
        for (u, v, _), line in zip(reversed(edges), reversed(lines), strict=True):
            if (v, u) in weights and weights[v, u] != weights[u, v]:
                raise InputError(
                    f"the weights from {u!r} to {v!r} and back differ; add a line '# directed' "
                    "if these are arcs, or '# undirected' if they are parallel edges",
                    line=line,
                )
    mirrored = all(weights.get((v, u)) == weight for (u, v), weight in weights.items())
    if getattr(cls, "adds_parallel_edges", False) and len(weights) > 2 and mirrored:
        raise InputError(
            "each edge is listed in both directions, which would double each weight; list each "
            "once, or add a line '# undirected' if they are parallel edges",
            line=lines[0],
        )


def keeps_names(problem: GraphProblem) -> bool:
    return all(_PLAIN_NAME.fullmatch(str(v)) and name_of(str(v)) == v for v in problem.labels)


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
