"""TSPLIB: symmetric and asymmetric instances, and tours."""

import re
from dataclasses import dataclass, field
from itertools import chain, compress

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError
from doubling.exact import Number, format_number
from doubling.formats.content import Content, numbered_edges
from doubling.formats.distances import AXES, of_tsplib
from doubling.formats.limits import check_size
from doubling.formats.request import Request
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.columns import weighted
from doubling.formats.text.rows import INFINITE, Row, check_count, is_entry, word_rows
from doubling.problems import EdgeList, GraphProblem
from doubling.problems.edges import Columns
from doubling.wording import counted

SIGNATURE = re.compile(
    r'^[ \t"]*(?:(?:NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION|EDGE_WEIGHT_TYPE'
    r"|DIMENSION[ \t]*[:=]|TYPE[ \t]*:[ \t]*(?:A?TSP|TOUR)\b)",
    re.IGNORECASE | re.MULTILINE,
)
_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*([:=]?)\s*(.*)")
_SETTINGS = ("TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
_DESCRIPTIONS = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE")
_NO_EDGE = "the weight of a missing edge is"

# The columns that row i lists. A triangle by columns is the other triangle by rows.
_LAYOUTS = {
    "FULL_MATRIX": lambda i, n: range(n),
    "UPPER_ROW": lambda i, n: range(i + 1, n),
    "LOWER_COL": lambda i, n: range(i + 1, n),
    "LOWER_ROW": lambda i, n: range(i),
    "UPPER_COL": lambda i, n: range(i),
    "UPPER_DIAG_ROW": lambda i, n: range(i, n),
    "LOWER_DIAG_COL": lambda i, n: range(i, n),
    "LOWER_DIAG_ROW": lambda i, n: range(i + 1),
    "UPPER_DIAG_COL": lambda i, n: range(i + 1),
}


@dataclass
class _File:
    """The settings of a file, each a row of its value, and its sections, each led by its name."""

    end: int
    settings: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)
    no_edge: Number | None = None
    skipped: list[Row] = field(default_factory=list)

    def setting(self, key: str, default: str | None = None) -> str:
        if key in self.settings:
            return self.settings[key].cells[0].upper()
        if default is None:
            raise InputError(f"the file ends without giving {key}", line=self.end)
        return default

    def section(self, key: str) -> list[Row]:
        if key not in self.sections:
            raise InputError(f"the file ends without {key}", line=self.end)
        return self.sections[key]

    def dimension(self) -> int:
        value = self.setting("DIMENSION")
        row = self.settings["DIMENSION"]
        if (n := row.natural(value, "DIMENSION")) == 0:
            raise row.error("DIMENSION must be at least 1")
        return n

    def unsupported(self, key: str, supported: list[str]) -> InputError:
        return self.settings[key].error(
            f"{key} {self.setting(key)[:40]} is not supported, only {', '.join(supported)}"
        )


def _scan(text: str) -> _File:
    rows = word_rows(text)
    file = _File(end=rows[-1].line if rows else 1)
    section: list[Row] | None = None
    for row in rows:
        keyword = None if is_entry(row.cells[0]) else _KEYWORD.fullmatch(" ".join(row.cells))
        if keyword is None:
            (file.skipped if section is None else section).append(row)
            continue
        key, value = keyword[1].upper(), Row(row.line, keyword[3].split())
        if key == "EOF":
            break
        if key in file.sections or (key in file.settings and value.cells != file.settings[key][1]):
            raise row.error(f"{key} is given twice")
        if key.endswith("_SECTION") or key == "FIXED_EDGES":
            section = file.sections[key] = [value]
        elif key in _SETTINGS:
            if not value.cells or (key == "DIMENSION" and len(value.cells) > 1):
                raise row.unexpected(f"one value after {key}")
            file.settings[key] = value
        elif key == "COMMENT" and keyword[3].lower().startswith(_NO_EDGE):
            file.no_edge = row.number(row.cells[-1])
        elif section is not None and not keyword[2] and len(section) > 1:
            raise row.unexpected("numbers or a keyword")
        elif key not in _DESCRIPTIONS:
            file.skipped.append(row)
    return file


def parse(text: str, request: Request) -> Content:
    file = _scan(text)
    kind = file.setting("TYPE", "")
    if kind == "TOUR" or "TOUR_SECTION" in file.sections:
        raise InputError("this is a tour, not an instance; `doubling check` takes it as SOLUTION")
    if kind not in ("", "TSP", "ATSP"):
        raise file.unsupported("TYPE", ["TSP", "ATSP"])
    for key, rows in file.sections.items():
        if key not in _SECTIONS and any(row.cells not in ([], ["-1"]) for row in rows):
            feature = "fixed edges" if key.startswith("FIXED") else "it"
            raise rows[0].error(f"{key} is not supported, and {feature} would change the answer")
    n = file.dimension()
    request.size(n, n * (n - 1) // (1 if kind == "ATSP" else 2), file.settings["DIMENSION"].line)
    skip_titles(file.skipped, request, marks=False)
    implied = "EXPLICIT" if "EDGE_WEIGHT_SECTION" in file.sections else None
    metric = file.setting("EDGE_WEIGHT_TYPE", implied)
    if metric == "EXPLICIT":
        graph = _explicit_graph(file, n, kind, request)
        return Content("tsp", graph, weights="weights from EDGE_WEIGHT_SECTION", listing="pairs")
    if metric not in AXES:
        raise file.unsupported("EDGE_WEIGHT_TYPE", ["EXPLICIT", *AXES])
    first, points = _points(file, n, AXES[metric])
    edges = Columns.of(np.stack(np.triu_indices(n, 1), axis=1), of_tsplib(metric, points))
    graph = EdgeList(range(first, first + n), edges)
    return Content("tsp", graph, weights=f"weights are {metric} distances", listing="pairs")


def _points(file: _File, n: int, axes: int) -> tuple[int, list[list[Number]]]:
    """The number of the first city, 1 or 0, and the coordinates of each."""
    section = file.section("NODE_COORD_SECTION")
    rows = [row for row in section if row.cells not in ([], ["-1"])]
    first = 0 if rows and rows[0].cells[0] == "0" else 1
    header = file.settings["DIMENSION"]
    check_count((row.line for row in rows), n, "cities", header, section[-1].line)
    points: dict[int, list[Number]] = {}
    for row in rows:
        if len(row.cells) != axes + 1:
            raise row.unexpected(f"a city and its {axes} coordinates")
        if (city := row.vertex(row.cells[0], n, first)) in points:
            raise row.error(f"city {city} is given twice")
        points[city] = [row.number(cell) for cell in row.cells[1:]]
    return first, [points[city] for city in sorted(points)]


def _explicit_graph(file: _File, n: int, kind: str, request: Request) -> EdgeList:
    layout = file.setting("EDGE_WEIGHT_FORMAT")
    if layout not in _LAYOUTS:
        raise file.unsupported("EDGE_WEIGHT_FORMAT", list(_LAYOUTS))
    if kind == "ATSP" and layout != "FULL_MATRIX":
        raise file.settings["EDGE_WEIGHT_FORMAT"].error(f"ATSP needs FULL_MATRIX, not {layout}")
    rows = file.section("EDGE_WEIGHT_SECTION")
    columns = [_LAYOUTS[layout](i, n) for i in range(n)]
    lines = [row.line for row in rows for _ in row.cells]
    what = f"weights (DIMENSION {n} as {layout})"
    check_count(lines, sum(map(len, columns)), what, file.settings["DIMENSION"], rows[-1].line)
    cells = [cell for row in rows for cell in row.cells]
    finite = np.array([cell.lower() not in INFINITE for cell in cells], dtype=bool)
    tails = np.repeat(np.arange(n), list(map(len, columns)))
    ends = np.stack([tails, np.fromiter(chain.from_iterable(columns), np.int64)], axis=1)
    edges = weighted(ends[finite], list(compress(cells, finite)), np.array(lines)[finite])
    directed = kind == "ATSP"
    if layout == "FULL_MATRIX" and not directed:
        slots = np.full(n * n, -1)
        slots[finite] = edges.slots
        directed = _is_asymmetric(slots.reshape(n, n), lines, kind)
    tails, heads = edges.ends.T
    kept = tails != heads if directed or layout != "FULL_MATRIX" else tails < heads
    if file.no_edge is not None:
        missing = kept & (edges.values == file.no_edge * edges.scale)[edges.slots]
        request.note(
            f"as the COMMENT says, {counted(int(missing.sum()), 'weight')} stand for no edge"
        )
        kept &= ~missing
    return EdgeList(range(1, n + 1), edges[kept], directed)


def _is_asymmetric(slots: Array, lines: list[int], kind: str) -> bool:
    uneven = np.argwhere(slots != slots.T)
    if len(uneven) and kind == "TSP":
        i, j = uneven[0].tolist()
        raise InputError(
            f"TYPE is TSP, but the weights from {i + 1} to {j + 1} and back differ; "
            "write TYPE: ATSP if that is meant",
            line=lines[j * len(slots) + i],
        )
    return len(uneven) > 0


def parse_tour(text: str) -> list[str]:
    """The cities of a tour file, as they are written."""
    file = _scan(text)
    rows = file.section("TOUR_SECTION")
    cells = [(row.line, cell) for row in rows for cell in row.cells]
    while cells and cells[-1][1] == "-1":
        cells.pop()
    for line, cell in cells:
        if cell == "-1":
            raise InputError("the file holds several tours; keep one", line=line)
    if "DIMENSION" in file.settings:
        header = file.settings["DIMENSION"]
        check_count((line for line, _ in cells), file.dimension(), "cities", header, rows[-1].line)
    return [cell for _, cell in cells]


def render(problem: GraphProblem) -> str:
    if problem.has_parallel_edges:
        raise InputError("a matrix cannot hold this graph's parallel edges")
    n, edges = problem.n, numbered_edges(problem)
    check_size(n, n * (n - 1) // (1 if problem.directed else 2), None)
    lines = [f"NAME: {problem.name}{n}", f"TYPE: {'ATSP' if problem.directed else 'TSP'}"]
    # A tour with a missing edge must be longer than every tour without.
    weights = [weight for _, _, weight in edges] or [0]
    penalty = format_number(max(1, int(n * max(weights) - (n - 1) * min(weights)) + 1))
    if len(edges) * (1 if problem.directed else 2) < n * (n - 1):
        lines.append(f"COMMENT: {_NO_EDGE} {penalty}")
    lines += [f"DIMENSION: {n}", "EDGE_WEIGHT_TYPE: EXPLICIT", "EDGE_WEIGHT_FORMAT: FULL_MATRIX"]
    matrix = [["0" if i == j else penalty for j in range(n)] for i in range(n)]
    for u, v, weight in edges:
        matrix[u - 1][v - 1] = format_number(weight)
        if not problem.directed:
            matrix[v - 1][u - 1] = matrix[u - 1][v - 1]
    return "\n".join([*lines, "EDGE_WEIGHT_SECTION", *map(" ".join, matrix), "EOF\n"])
