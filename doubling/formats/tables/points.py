"""Points in the plane, in space or on the globe, which stand for a complete graph."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from doubling.errors import InputError
from doubling.exact import Number, format_number, over_one_scale
from doubling.formats import distances
from doubling.formats.content import Content
from doubling.formats.request import Request, quoted_names
from doubling.formats.tables import titles
from doubling.formats.tables.matrix_names import heads_matrix
from doubling.formats.tables.table import Table, refuse_total
from doubling.formats.text.columns import column, lines_of
from doubling.formats.text.rows import Row, check_count, is_number, parse_name
from doubling.problems import EdgeList
from doubling.problems.edges import Columns
from doubling.wording import counted

_COORDINATE = r"(?:coord(?:inate)?s?|pos(?:ition)?)?"
_UNIT = r"(?:[kcm]?m|mi|miles|ft|px)?"
_PLANE = [
    re.compile(f"{_COORDINATE}(?:{axis}){_COORDINATE}{_UNIT}")
    for axis in ("x|easting", "y|northing", "z")
]
_GLOBE = [re.compile(f".*(?:{axis})(?:deg)?") for axis in ("lat|latitude", "long?|lng|longitude")]
_NAME = re.compile("name|label|city|town|place|node|vertex|point")
_ID = re.compile(r"(?:node|city|point|stop|station)?(?:id|index|no)|")
_ROUNDED = {"nearest": "to the nearest", "up": "up to a", "down": "down to a"}
_MOST_DECIMALS = 6
_METRES = 3


def recognises(table: Table) -> bool:
    return _header(table) is not None


def names_axes(names: Sequence[str]) -> bool:
    return bool(_axes(Row(0, list(names)))[0])


def _axes(row: Row) -> tuple[list[int], bool]:
    """The columns of the coordinates, and whether they are degrees."""
    bares = list(map(titles.bare, row.cells))
    for roles in _GLOBE, _PLANE:
        found = [[at for at, title in enumerate(bares) if role.fullmatch(title)] for role in roles]
        if len(found[0]) == len(found[1]) == 1:
            return [places[0] for places in found if places], roles is _GLOBE
    return [], False


def _header(table: Table) -> Row | None:
    if table.headed is False or not table.body:
        return None
    remarks = () if table.preamble else table.remarks
    for row in reversed([*remarks, *table.rows[: len(table.preamble) + 1]]):
        axes = _axes(row)[0]
        first = (table.below(row) or [row])[0] if axes else row
        if axes and len(row.cells) == len(first.words) - 1 and table.source(first)[:1] == '"':
            row = Row(row.line, ["", *row.cells])  # As R's write.table has it.
        if not axes or len(row.words) > len(first.cells) or any(map(is_number, row.words)):
            continue
        weighted = len(row.words) == 3 and titles.named_weight(row.words) == 2
        edges = weighted or titles.pairs_of_ends(row.cells)
        numeric = row not in table.body[:1] or any(map(is_number, first.cells))
        if numeric and not edges and not heads_matrix(row, table.below(row)):
            return row
    return None


def read(table: Table, request: Request) -> Content:
    header = _header(table)
    if header is None:
        rows = table.body[1:] if table.headed and not table.preamble else table.body
        rows = [Row(row.line, row.words) for row in rows]
        if len(rows) > 1 and len(rows[0].cells) == 1:
            top = rows.pop(0)
            count = top.natural(top.cells[0], "the number of points")
            check_count(lines_of(rows), count, "points", top, rows[-1].line)
            table = replace(table, body=table.body[1:])
    else:
        rows = table.below(header)
        if "" in header.cells[1:] and all(len(row.words) == len(header.words) for row in rows):
            header, *rows = (Row(row.line, row.words) for row in [header, *rows])
    if not rows:
        raise InputError("the file holds no points")
    table.skip_above((header or rows[0]).line, request)
    refuse_total(rows[-1])
    n, width = len(rows), len((header or rows[0]).cells)
    request.size(n, n * (n - 1) // 2, rows[-1].line)
    for row in rows:
        if len(row.cells) < width or any(row.cells[width:]):
            raise row.unexpected(f"{width} cells, as on line {(header or rows[0]).line}")
    axes, globe = _axes(header) if header else (_unheaded_axes(rows, request), False)
    labels = _labels(header, rows, axes, request)
    metric = request.option("distance") or ("globe" if globe else "euclidean")
    if metric == "globe" and not globe:
        axes = [axes[1], axes[0], *axes[2:]] if header else axes
        which = "y" if header else "the first coordinate"
        request.note(f"{which} is read as the latitude; a header with 'lat' and 'lon' settles that")
    elif header and axes == [0, 1] and width == 3 and request.options.get("format") is None:
        request.note("the rows are read as points; if they are edges, give --format edges")
    points = [[row.number(row.cells[at]) for at in axes] for row in rows]
    edges, weights = _edges(points, rows, metric, request)
    content = table.content(EdgeList(labels, edges), (), weights=weights, listing="pairs")
    content.problem = "tsp"
    return content


def _unheaded_axes(rows: list[Row], request: Request) -> list[int]:
    """Two or three coordinates, after a name or a count of the rows."""
    first, width = column(rows, 0), len(rows[0].cells)
    names = [parse_name(cell) for cell in first]
    counts = names in (list(range(len(rows))), list(range(1, len(rows) + 1)))
    named = width == 4 or (width == 3 and (counts or not all(map(is_number, first))))
    axes = range(1 if named else 0, width)
    if len(axes) not in (2, 3):
        raise rows[0].unexpected("two or three coordinates, perhaps after a name")
    if width == 3:
        request.note(
            f"the three columns are read as {'a name, x and y' if named else 'x, y and z'}; a "
            "header such as 'id x y' or 'x y z' settles that"
        )
    return list(axes)


def _labels(
    header: Row | None, rows: list[Row], axes: list[int], request: Request
) -> Sequence[Hashable]:
    names = header.cells if header else [""] * len(rows[0].cells)
    others = [at for at in range(len(names)) if at not in axes and any(column(rows, at))]
    ranked = [
        at for role in (_ID, _NAME) for at in others if role.fullmatch(titles.bare(names[at]))
    ]
    ranked.sort(key=lambda at: not names[at])
    ranked += [at for at in others if not any(map(is_number, column(rows, at)))]
    found = {at: [parse_name(cell) for cell in column(rows, at)] for at in ranked}
    chosen = next((at for at in ranked if len({*found[at]} - {""}) == len(rows)), None)
    if unused := [names[at] or at + 1 for at in others if at != chosen]:
        request.note(f"{counted(len(unused), 'column')} not used: {quoted_names(unused)}")
    return range(1, len(rows) + 1) if chosen is None else found[chosen]


def _edges(
    points: list[list[Number]], rows: list[Row], metric: str, request: Request
) -> tuple[Columns, str]:
    rounding, decimals = request.option("rounding") or "nearest", request.option("decimals")
    if metric == "globe":
        for row, (latitude, longitude, *more) in zip(rows, points, strict=True):
            if more or not (-90 <= latitude <= 90 and -360 <= longitude <= 360):
                raise row.unexpected("a latitude and a longitude in degrees")
        decimals = _METRES if decimals is None else decimals
        if decimals > _MOST_DECIMALS:
            raise InputError(f"distances on the globe have at most {_MOST_DECIMALS} decimals")
        lengths, what = (
            distances.on_globe(points, rounding, decimals),
            "great-circle distances in km",
        )
    else:
        scale = over_one_scale([x for point in points for x in point])[1]
        if decimals is None:
            decimals = next(
                (d for d in range(_MOST_DECIMALS) if 10**d % scale == 0), _MOST_DECIMALS
            )
        stretched = [[x * 10**decimals for x in point] for point in points]
        lengths, what = distances.exactly(metric, rounding, stretched), f"{metric} distances"
    step = format_number(Fraction(1, 10**decimals))
    said = f"{what}, rounded {_ROUNDED[rounding]} multiple of {step}"
    if not request.options.keys() & {"distance", "rounding", "decimals"}:
        request.note(
            "the distance and its rounding are assumed; see --distance, --rounding and --decimals"
        )
    ends = np.stack(np.triu_indices(len(points), 1), axis=1)
    return Columns.of(ends, lengths, 10**decimals), f"weights are {said}"
