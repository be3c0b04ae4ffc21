"""Solution files: what they say, before it is matched with the vertices of the instance."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from types import NoneType
from typing import Any, Literal, TypeAlias

from doubling.errors import InputError
from doubling.exact import exact
from doubling.formats.field import tsplib
from doubling.formats.solutions import printed
from doubling.formats.text.json import parse_json
from doubling.formats.text.rows import (
    INFINITE,
    Row,
    check_count,
    is_number,
    line_at,
    parse_name,
    rows_of,
    tidied,
)
from doubling.problems import GraphProblem, PairwiseProblem, Problem
from doubling.problems.base import Value

Numbering: TypeAlias = Literal["names", "from-1", "from-0"]

_JSON = re.compile(r'\s*(?://.*\n\s*)*(\{\s*"|\[[\s\[]*["\d\]n-]|\[\s*(?:true|false)\b)')
_VALUE = re.compile(r"^[ \t]*VALUE\b[ \t:=,;]*([-+.\d]\S*?)[ \t,;]*$", re.IGNORECASE | re.MULTILINE)
_LENGTH = re.compile(r"^COMMENT\s*:\s*Length\s*=\s*(-?\d+)\s*$", re.IGNORECASE | re.MULTILINE)
_FINAL_SOLUTION = re.compile(r"^\s*SECTION\s+Finalsolution", re.IGNORECASE | re.MULTILINE)
_TITLES = re.compile(
    r"(?:vertex|vertices|nodes?|city|cities|tour|cut|side|clique|edges?|source|target|from|to"
    r"|u|v|w|weight|index|witness|solution):?",
    re.IGNORECASE,
)


@dataclass
class Claim:
    """A witness whose vertices are still as written, and the value stated with it, if any.

    ``numbering`` is set if the file's format fixes how vertices are written.
    """

    witness: Any
    value: Value = None
    numbering: Numbering | None = None


def parse(text: str, problem: Problem) -> Claim:
    if _JSON.match(text):
        return _from_json(parse_json(text), problem)
    if printed.recognises(text, problem):
        rows, value = printed.parse(text, problem)
        return replace(_from_rows(rows, problem), value=value)
    if tsplib.SIGNATURE.search(text):
        if problem.witness.form != "tour":
            raise InputError(f"a TSPLIB file can hold a tour, but not a solution of {problem.name}")
        return Claim(tsplib.parse_tour(text), _stated(_LENGTH, text), "from-1")
    rows = rows_of(_VALUE.sub("", text))
    rows = [row for row in rows if row.words != ["EOF"]]
    if problem.witness.form == "edges" and (final := _FINAL_SOLUTION.search(text)):
        start = text.count("\n", 0, final.end())
        edges = [row for row in rows if row.line > start and row.words[0].upper() == "E"]
        return Claim(_edges([Row(row.line, row.words[1:]) for row in edges]), None, "from-1")
    claim = _from_rows(
        rows if callable(problem.witness.form) else _below_titles(rows, problem), problem
    )
    claim.value = _stated(_VALUE, text)
    return claim


def _stated(pattern: re.Pattern[str], text: str) -> Value:
    match = pattern.search(text)
    return match and Row(line_at(text, match.start()), []).number(match[1])


def _from_json(document: Any, problem: Problem) -> Claim:
    value = None
    if isinstance(document, dict):
        keys = ("witness", problem.witness.name, "solution")
        key = next((key for key in keys if isinstance(document.get(key), list)), None)
        if key is None:
            status = f" (its status is {document['status']!r})" if "status" in document else ""
            raise InputError(f'there is no "witness" to check{status}')
        document, value = document[key], _json_value(document.get("value"))
    claim = _from_array(document, problem)
    claim.value = value
    return claim


def _from_array(array: list[Any], problem: Problem) -> Claim:
    """The forms that rows of text have, with an array for each row."""
    form, nested = problem.witness.form, bool(array) and all(type(row) is list for row in array)
    labels = problem.labels if isinstance(problem, GraphProblem) else ()
    if callable(form):
        return Claim(array)
    if form in ("indices", "predecessors"):
        gaps = ["-", -1] if form == "indices" else [] if "-" in labels else ["-"]
        given = array if nested else [array]
        rows = [[None if x in gaps else x for x in row] for row in given]
        if form == "indices" and not all(type(x) in (int, NoneType) for r in rows for x in r):
            raise InputError("expected an array of indices")
        return Claim(rows if nested else rows[0])
    if form == "edges":
        if array and not (nested and all(len(row) in (2, 3) for row in array)):
            raise InputError("expected an array [u, v] for each edge")
        return Claim([row[: _edge_width(problem)] for row in array])
    if nested and not any(isinstance(label, tuple) for label in labels):
        if form == "tour" and all(len(row) in (2, 3) for row in array):
            if [row[1] for row in array] != [row[0] for row in array[1:] + array[:1]]:
                raise InputError("an edge of the tour does not begin where the last one ends")
            return Claim([row[0] for row in array])
        if len(array) > (2 if form == "side" else 1):
            raise InputError(f"expected an array of vertices for the {problem.witness.name}")
        array = array[0]
    _check_vertices([(None, x) for x in array if isinstance(x, str)], len(array), problem)
    if form == "tour":
        return _cities(array, problem.n, counted=array[:1] == [problem.n] and array[-1] != array[0])
    return _vertices(array, problem)


def _json_value(value: Any, depth: int = 0) -> Value:
    if isinstance(value, list) and depth < 2:
        return [_json_value(entry, depth + 1) for entry in value]
    return None if value is None else exact(value)


def _check_vertices(words: Sequence[tuple[int | None, str]], total: int, problem: Problem) -> None:
    """A misspelt name makes a wrong solution; words among numbers, or mostly others, make none."""
    labels = problem.labels if isinstance(problem, GraphProblem) else ()
    names = {tidied(str(label)) for label in labels if not isinstance(label, int)}
    strange = [
        (line, word)
        for line, word in words
        if tidied(word) not in names and not isinstance(parse_name(word), int)
    ]
    if strange and (not names or 2 * len(strange) > total):
        line, word = strange[0]
        cause = f"expected a solution of {problem.name}, found {word[:40]!r}, which is no vertex"
        raise InputError(cause, line=line)


def _below_titles(rows: list[Row], problem: Problem) -> list[Row]:
    """Drop the rows of words above the data. Among named vertices, only known titles go."""
    labels = problem.labels if isinstance(problem, GraphProblem) else ()
    names = {str(label) for label in labels if not isinstance(label, int)}
    if names:  # A name with spaces in it may stand alone on its line without quotes.
        rows = [Row(n, [" ".join(c)] if " ".join(c) in names else c) for n, c in rows]
    for at, row in enumerate(rows):
        first, *rest = row.words
        if is_number(first) or first in names or first.lower() in INFINITE:
            return rows[at:]
        if _TITLES.fullmatch(first) or first.lower().rstrip(":") == problem.witness.name:
            if rest and all(is_number(word) or word in names for word in rest):
                return [Row(row.line, rest), *rows[at + 1 :]]
        elif names and not _has_header(rows[at:], names):
            return rows[at:]
    if rows:
        raise rows[0].unexpected(f"a solution of {problem.name}")
    return []


def _has_header(rows: list[Row], names: set[str]) -> bool:
    """Whether a known title comes before the first name."""
    above = takewhile(lambda row: names.isdisjoint(row.words), rows)
    return any(_TITLES.fullmatch(row.words[0]) for row in above)


def _from_rows(rows: list[Row], problem: Problem) -> Claim:
    form = problem.witness.form
    if callable(form):
        return Claim(form([[parse_name(word) for word in row.words] for row in rows]))
    if form == "side" and (claim := _sides(rows, problem)):
        return claim
    if form == "tour" and len(rows) == problem.n > 2 and all(len(r.words) in (2, 3) for r in rows):
        return Claim(_chained(rows))
    if form != "indices":
        width = 2 if form == "edges" or (form == "tour" and len(rows) == problem.n + 1) else None
        written = [(row.line, word) for row in rows for word in row.words[:width]]
        written = [pair for pair in written if pair[1].lower() not in INFINITE]
        _check_vertices(written, len(written), problem)
    if form == "edges":
        return Claim(_edges(rows, _edge_width(problem)))
    if not rows and form != "side" and (form != "indices" or problem.sums().fewest):
        raise InputError("the file holds no solution")
    if form == "tour":
        return _tour(rows, problem.n)
    if form == "predecessors":
        return Claim([[None if w.lower() in INFINITE else w for w in row.words] for row in rows])
    if form == "indices":
        indices = [[_index(row, word) for word in row.words] for row in rows]
        matrix = isinstance(problem, PairwiseProblem) and len(problem.shape) == 2
        return Claim(indices if matrix else [i for row in indices for i in row])
    return _vertices([word for row in rows for word in row.words], problem)


def _vertices(words: list[Any], problem: Problem) -> Claim:
    if problem.witness.form == "side" and len(words) == problem.n > 2:
        sides = [parse_name(str(int(word) if type(word) is bool else word)) for word in words]
        if _are_sides(sides):
            return Claim([v for v, side in enumerate(sides, 1) if side == 1], None, "from-1")
    return Claim(words)


def _are_sides(marks: Sequence[Hashable]) -> bool:
    return any(set(marks) <= {1, other} for other in (0, -1, 2))


def _sides(rows: list[Row], problem: Problem) -> Claim | None:
    """A cut as a row for each side, a row for each vertex with its side, or one word of bits."""
    n, words = problem.n, [word for row in rows for word in row.words]
    labels = problem.labels if isinstance(problem, GraphProblem) else ()
    if n < 3:
        return None
    if (
        len(rows) == 2
        and len(set(words)) == len(words) == n
        and not _are_sides([*map(parse_name, words)])
    ):
        _check_vertices([(row.line, word) for row in rows for word in row.words], n, problem)
        return Claim(rows[0].words)
    if len(rows) == len(set(words[::2])) == n and all(len(row.words) == 2 for row in rows):
        sides = [parse_name(word) for word in words[1::2]]
        if not _are_sides(sides):
            raise rows[0].unexpected("a vertex and its side, 0 or 1")
        return Claim([v for v, side in zip(words[::2], sides, strict=True) if side == 1])
    bits = len(words) == 1 and re.fullmatch(f"[01]{{{n}}}", words[0])
    return _vertices([*words[0]], problem) if bits and words[0] not in map(str, labels) else None


def _index(row: Row, word: str) -> int | None:
    return None if word.lower() in INFINITE or word == "-1" else row.natural(word, "an index")


def _edge_width(problem: Problem) -> int:
    """A third cell is a weight, and is passed over; but among parallel edges it says which."""
    return 3 if isinstance(problem, GraphProblem) and problem.has_parallel_edges else 2


def _edges(rows: list[Row], width: int = 2) -> list[list[str]]:
    for row in rows:
        if len(row.words) not in (2, 3):
            raise row.unexpected("an edge 'u v'")
    return [row.words[:width] for row in rows]


def _tour(rows: list[Row], n: int) -> Claim:
    header, *below = rows
    if header.words == [str(n), str(n)] and below:
        # The edges of a tour, as Concorde's linkern writes them.
        check_count((row.line for row in below), n, "edges", header, rows[-1].line)
        return Claim(_chained(below), None, "from-0")
    return _cities([word for row in rows for word in row.words], n, header.words == [str(n)])


def _chained(rows: list[Row]) -> list[str]:
    """The tour of which each row is an edge."""
    edges = _edges(rows)
    for row, edge, following in zip(rows, edges, edges[1:] + edges[:1], strict=True):
        if edge[1] != following[0]:
            raise row.error("the next edge does not begin where this one ends")
    return [edge[0] for edge in edges]


def _cities(cities: list[Any], n: int, counted: bool) -> Claim:
    """With ``counted``, the first may be the number of cities."""
    if len(cities) == n + 1:
        words = list(map(str, cities))
        if counted and "0" in words and str(n) not in words[1:]:
            return Claim(cities[1:], None, "from-0")
        if words[-1] in (words[0], "-1"):
            return Claim(cities[:-1])
        if counted:
            return Claim(cities[1:])
    return Claim(cities)
