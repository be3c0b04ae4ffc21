"""SteinLib's STP format, and the ``.gr`` files of PACE 2018, which leave out its first line."""

import re

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.content import Content, numbered_edges, numbering
from doubling.formats.limits import check_size
from doubling.formats.request import Request
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.columns import numbered_graph
from doubling.formats.text.parameters import declared
from doubling.formats.text.rows import Row, check_count, word_rows
from doubling.problems import SteinerTree

SIGNATURE = re.compile(
    r'^[ \t"]*(?:33D32945|SECTION[ \t,;:"]+(?:Graph|Comment|Terminals)\b)',
    re.IGNORECASE | re.MULTILINE,
)
_IGNORED = ("comment", "comments", "coordinates", "drawing", "tree decomposition")
_FEATURES = {
    "a": "directed arcs",
    "arcs": "directed arcs",
    "obstacles": "obstacles",
    "tp": "prizes",
    "rootp": "prizes",
    "hoplimit": "hop limits",
}


def parse(text: str, request: Request) -> Content:
    rows = word_rows(text.replace(":", " "))
    sections = _sections(rows, request)
    end = rows[-1].line if rows else 1
    if "graph" not in sections:
        raise InputError("the file ends without SECTION Graph", line=end)
    graph = _Section(sections["graph"], {"nodes": 1, "edges": 1, "e": 3})
    (header, n), (edge_header, m) = graph.count("Nodes"), graph.count("Edges")
    request.size(n, 0, header.line)
    check_size(0, m, edge_header.line)
    listed = graph.rows["e"]
    lines = [row.line for row in listed]
    check_count(lines, m, "edges", edge_header, graph.end.line)
    content = Content("steiner", numbered_graph(listed, n, at=1), lines)
    if "terminals" in sections:
        content.parameters["terminals"] = _terminals(sections["terminals"], n)
    elif any(parameter.name == "terminals" for parameter in declared(request.problem)):
        raise InputError("the file ends without SECTION Terminals", line=end)
    return content


def _sections(rows: list[Row], request: Request) -> dict[str, list[Row]]:
    """The rows of each section, up to and with its END."""
    sections: dict[str, list[Row]] = {}
    name, titles = None, []
    for row in rows:
        key = row.cells[0].lower()
        if name is not None:
            if key in ("section", "eof"):
                raise row.unexpected(f"END of section {name}")
            sections[name].append(row)
            name = None if key == "end" else name
        elif key == "section":
            name = " ".join(row.cells[1:]).lower()
            if name not in ("graph", "terminals", *_IGNORED):
                title = " ".join(row.cells[1:])[:40]
                raise row.error(f"SECTION {title} is not supported, and could change the answer")
            if name in sections and name not in _IGNORED:
                raise row.error(f"section {name} is given twice")
            if name in _IGNORED[2:]:
                request.note(f"the section {name} is not used", row.line)
            sections[name] = []
        elif key == "eof":
            break
        elif key in ("e", "t") and sections:
            raise row.unexpected("SECTION or EOF")
        elif key != "33d32945":
            titles.append(row)
    if name is not None:
        raise rows[-1].error(f"section {name} has no END; is the file truncated?")
    skip_titles(titles, request, marks=False)
    return sections


class _Section:
    """The rows of a section by their keyword. ``values`` says how many follow each keyword."""

    def __init__(self, rows: list[Row], values: dict[str, int]) -> None:
        self.end = rows[-1]
        self.rows: dict[str, list[Row]] = {key: [] for key in values}
        for row in rows[:-1]:
            key = row.cells[0].lower()
            if key in _FEATURES:
                raise row.error(f"{_FEATURES[key]} ({row.cells[0]}) are not supported")
            if key not in values:
                raise row.unexpected(" or ".join(map(str.capitalize, values)))
            if len(row.cells) != values[key] + 1:
                raise row.unexpected(f"{row.cells[0]} and {values[key]} number(s)")
            self.rows[key].append(row)

    def count(self, key: str) -> tuple[Row, int]:
        rows = self.rows[key.lower()]
        if len(rows) != 1:
            raise self.end.error(f"the section must give {key} once")
        return rows[0], rows[0].natural(rows[0].cells[1], key)


def _terminals(rows: list[Row], n: int) -> list[int]:
    section = _Section(rows, {"terminals": 1, "t": 1, "root": 1})
    header, count = section.count("Terminals")
    listed = section.rows["t"]
    check_count((row.line for row in listed), count, "terminals", header, section.end.line)
    return [row.vertex(row.cells[1], n) for row in listed + section.rows["root"]]


def render(problem: SteinerTree) -> str:
    comment = _section("Comment", f'Name "steiner{problem.n}"')
    return f"33D32945 STP File, STP Format Version 1.0\n\n{comment}{render_pace(problem)}"


def render_pace(problem: SteinerTree) -> str:
    """As in the PACE 2018 challenge, whose files begin with the graph."""
    number = numbering(problem)
    edges = [f"E {u} {v} {format_number(weight)}" for u, v, weight in numbered_edges(problem)]
    terminals = [f"T {number[terminal]}" for terminal in problem.terminals]
    graph = _section("Graph", f"Nodes {problem.n}", f"Edges {len(edges)}", *edges)
    return graph + _section("Terminals", f"Terminals {len(terminals)}", *terminals) + "EOF\n"


def _section(name: str, *lines: str) -> str:
    return "\n".join([f"SECTION {name}", *lines, "END\n\n"])
