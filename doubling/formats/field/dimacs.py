"""DIMACS graphs: ``p edge`` with ``e u v [weight]``, and ``p sp`` with arcs ``a u v weight``."""

import re

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.content import UNWEIGHTED, Content, numbered_edges
from doubling.formats.request import Request
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.columns import check_width, lines_of, numbered_graph
from doubling.formats.text.parameters import as_comment, in_comment
from doubling.formats.text.rows import Row, check_count, word_rows
from doubling.problems import GraphProblem

_GAP = r'[ \t,;"]+'
_SIGNATURE = re.compile(
    rf'^[ \t"]*p{_GAP}(?:(?:edges?|col|clq|sp)\b|qubo{_GAP}\d|[a-z]+{_GAP}\d+{_GAP}\d+[ \t]*$)',
    re.IGNORECASE | re.MULTILINE,
)
# A file that has lost its "p" line must not pass for a list of edges at a vertex "e".
_HEADLESS = re.compile(r"(?:c\b.*\n|\n)*+(?:e \d+ \d+(?: \S+)?(?:\s+|\Z)){3,}+\Z")
_ONLY_COMMENTS = re.compile(r"(?!(?:c \S+ [-\d]\S*\s*)++\Z)(?:c(?: .*)?(?:\n+|\Z))++(?:p\b.*)?\Z")
_KINDS = {"edge": "e", "edges": "e", "col": "e", "clq": "e", "sp": "a"}
_UNUSED = {"n": "vertex weights", "d": "dimensions", "v": "coordinates", "x": "settings"}


def recognises(text: str) -> bool:
    return bool(_SIGNATURE.search(text) or _HEADLESS.match(text) or _ONLY_COMMENTS.match(text))


def parse(text: str, request: Request) -> Content:
    rows = word_rows(text)
    header, letter, n, m = _header(rows)
    request.size(n, m, header.line)
    content = Content("apsp" if letter == "a" else "clique", listing="mirrors")
    listed, titles = [], []
    unused: dict[str, int] = {}
    for row in rows:
        key = row.cells[0].lower()
        if key == letter:
            listed.append(row)
        elif key in _UNUSED:
            unused.setdefault(key, row.line)
        elif key.startswith("c") and (row.line > header.line or key == "c"):
            problem = request.problem or content.problem
            content.parameters |= in_comment(" ".join(row.cells), problem, "c", row.line)
        elif row.line < header.line:
            titles.append(row)
        elif row.line > header.line and key != "eof":
            raise row.unexpected(f"'{letter} u v' or '{letter} u v weight'")
    skip_titles(titles, request, marks=False)
    for key, line in unused.items():
        request.note(f"the {_UNUSED[key]} ({key!r} lines) are not used", line)
    content.lines = lines_of(listed)
    if len(listed) != 2 * m or not _is_mirrored(listed):
        check_count(content.lines, m, "edges", header, rows[-1].line)
    width = 3 if listed and len(listed[0].cells) < 4 else 4
    weight = "no weight" if width == 3 else "a weight"
    check_width(listed, width, f"two vertices and {weight}; all edges or none need one")
    content.graph = numbered_graph(listed, n, at=1, directed=letter == "a")
    content.weights = UNWEIGHTED if width == 3 else content.weights
    return content


def _is_mirrored(rows: list[Row]) -> bool:
    ends = sorted(row.cells[1:3] for row in rows)
    return ends == sorted(pair[::-1] for pair in ends)


def _header(rows: list[Row]) -> tuple[Row, str, int, int]:
    header = next((row for row in rows if row.cells[0].lower() == "p"), None)
    if header is None:
        raise InputError(
            "the line 'p edge VERTICES EDGES' is missing", line=rows[-1].line if rows else 1
        )
    if header.cells[1:] and header.cells[1].lower() not in _KINDS:
        raise header.error(f"'p {header.cells[1][:40]}' is not supported, only 'p edge' and 'p sp'")
    if len(header.cells) != 4:
        raise header.unexpected("'p edge VERTICES EDGES' or 'p sp VERTICES ARCS'")
    n = header.natural(header.cells[2], "the number of vertices")
    m = header.natural(header.cells[3], "the number of edges")
    return header, _KINDS[header.cells[1].lower()], n, m


def render(problem: GraphProblem) -> str:
    edges = numbered_edges(problem)
    kind = "sp" if problem.directed else "edge"
    lines = as_comment(problem, "c")
    lines.append(f"p {kind} {problem.n} {len(edges)}")
    lines += (f"{_KINDS[kind]} {u} {v} {format_number(weight)}" for u, v, weight in edges)
    return "\n".join(lines) + "\n"
