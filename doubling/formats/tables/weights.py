"""A file as a list of weights: all of its numbers, or one column of a table."""

import re
from dataclasses import replace
from statistics import mode

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables import edge_list, json_data, kinds, points, rudy, titles
from doubling.formats.tables.matrix_names import is_numbering
from doubling.formats.tables.table import Table, refuse_total, skip_titles
from doubling.formats.text.columns import aligned, check_width, column, widths, without_gaps
from doubling.formats.text.parameters import Written
from doubling.formats.text.rows import Row, is_datum, is_entry, is_number, line_at
from doubling.problems import GraphProblem, PairwiseProblem, problem_class

_TARGET = re.compile(r'(?im)^[ \t"#%]*target[ \t]*[:=][ \t",;]*([-+\d]\S*?)[ \t",;]*$')
_LABEL = re.compile(r"(?m)^[ \t]*(\w+):")
_ARRAY = re.compile(r"(?:\s*#.*\n)*+\s*\[")
_ONE_NUMBER = re.compile(r"[+-]?(?:[\d.]+(?:,\d+)?|\d{1,3}(?:,\d{3}){1,3}(?:\.\d+)?)")
_ALL_ITEMS = "if every number is an item, give --format list"


def is_list(table: Table) -> bool:
    """Whether a table is a list of numbers, rather than edges, points or a distance matrix."""
    rows = table.body
    if rows[1:] and rows[1].words == [str(len(rows) - 2)]:
        rows = rudy.joined(table)
    if table.order or edge_list.recognises(table) or points.recognises(table):
        return False
    if rudy.recognises_or_library(table) or (table.headed and rows and len(rows[-1].words) > 2):
        return False
    if len(rows) < 2 or table.text.lstrip().startswith(("[", "a:")):
        return True
    if not all(is_entry(row.words[0]) for row in rows):
        return len(rows[-1].words) < 3
    if all(len(row.words) == 3 for row in rows[1:]) and len(rows[0].words) in (2, 3):
        return False
    square = rows[1:] if len(rows[0].words) == 1 else rows
    if any(len(row.cells) != len(square) for row in square) or len(square) < 2:
        return True
    return len({row.cells[i] for i, row in enumerate(square)}) > 1


def parse(text: str, request: Request) -> Content:
    """The input of a problem that has neither a graph nor two operands."""
    problem = request.problem
    if problem and issubclass(problem_class(problem), GraphProblem | PairwiseProblem):
        raise InputError(f"{problem} cannot be read from a list of weights")
    further = problem_class(problem).item_numbers if problem else ()
    table = _with_whole_numbers(_table(text, request), request)
    if header := _header(table, request) or (table.rows[0] if further else None):
        table.skip_above(header.line, request)
        return _columns(header, table.below(header), further, request)
    skip_titles(table.preamble, request)
    rows = _below_count(table, request)
    if _is_table(rows, request):
        return _unheaded_columns(table, rows, request)
    if len(rows) > 1 and widths(rows) != {1} and "format" not in request.options:
        cures = "--weight takes one column, and --header true sets the first row apart"
        request.note(f"all numbers of all rows are read as items; {cures}", rows[0].line)
    entries = [row.entry(cell) for row in rows for cell in row.cells]
    if None in entries:
        request.note("entries such as inf and - are left out")
    return Content(problem, operands=[[x for x in entries if x is not None]], weights="")


def _table(text: str, request: Request) -> Table:
    """An array in brackets, or the operands ``a:`` and ``b:``, have nothing in them but items."""
    if target := _TARGET.search(text):
        request.stated["target"] = Written(target[1], line_at(text, target.start()))
        text = text[: target.start()] + text[target.end() :]
    only_items = False
    if not json_data.recognises(text):
        labelled = set(_LABEL.findall(text.lower())) in ({"a"}, {"a", "b"})
        only_items = labelled or _ARRAY.match(text) is not None
        text = re.sub(r"[][]", " ", _LABEL.sub("", text) if labelled else text)
    table = unpack(text, request)
    refuse_total(table.body[-1])
    if only_items:
        request.options = {**request.options, "format": "list"}
    return replace(table, headed=False) if only_items else table


def unpack(text: str, request: Request) -> Table:
    table = kinds.unpack(text, request)
    if isinstance(table, Content) or not table.body:
        raise InputError("the file holds no list of numbers")
    return table


def _with_whole_numbers(table: Table, request: Request) -> Table:
    """If each line could be one number with a comma in it, only a title without one says so."""
    if "," not in table.text or len(table.body) < 2 or "format" in request.options:
        return table
    lines = table.text.split("\n")
    rows = [Row(row.line, [lines[row.line - 1].strip()]) for row in table.body]
    parted = next((row for row in rows if "," in row.cells[0]), None)
    if parted is None or not all(map(_ONE_NUMBER.fullmatch, column(rows, 0))):
        return table
    if table.preamble and "," not in table.source(table.preamble[-1]):
        request.note("commas are read as decimal marks; if they part items, give --format list")
        return replace(table, body=rows)
    if not table.preamble and "weight" not in request.options:
        raise parted.error(
            f"{parted.cells[0]!r} may be one number or several; write decimals with a point and "
            f"without thousands separators; for one column, give --weight 2; {_ALL_ITEMS}"
        )
    return table


def _header(table: Table, request: Request) -> Row | None:
    """A row of words above the data that is as wide as they are, and is more than a title."""
    if table.headed and not table.text:
        return table.rows[0]

    def fits(row: Row) -> bool:
        below = (other for other in table.body[:3] if other is not row)
        alike = any(len(row.cells) == len(b.cells) or len(row.words) == len(b.words) for b in below)
        return alike and (row.cells == ["", "0"] or not any(map(is_datum, row.words)))

    def is_named(row: Row) -> bool:
        other = len(row.cells) > 1 and any(map(titles.is_other, row.cells))
        return other or titles.named_weight(row.cells) is not None

    above = table.rows[: len(table.preamble) + 1] if table.headed is not False else []
    fitting = filter(fits, reversed(above))
    header = max(fitting, key=lambda row: (len(row.words), is_named(row)), default=None)
    if header is None or is_named(header) or (header.words[1:] and table.is_delimited(header)):
        return header
    return header if _is_table(without_gaps(table.body), request) else None


def _is_table(rows: list[Row], request: Request) -> bool:
    """Whether rows without a header are an item each, rather than a list that runs on."""
    last = rows[-1].cells
    if "weight" in request.options or not all(map(is_entry, last)):
        return "weight" in request.options or len(rows) > 1 or len(last) == 2
    if len(rows) < 3 or widths(rows) == {1} or "format" in request.options:
        return False
    usual = mode(len(row.cells) for row in rows)
    return usual <= min(3, len(last)) or is_numbering(column(rows[:-1], 0))


def _below_count(table: Table, request: Request) -> list[Row]:
    """The rows of the items. Above them may stand their number, the target, or both."""
    rows = without_gaps(table.body)
    if table.headed is False or len(rows) < 2:
        return rows
    first = rows[0]
    for top in 1, 2:
        head, below = [cell for row in rows[:top] for cell in row.cells], rows[top:]
        if not below or len(head) > 2 or not all(map(is_number, head)):
            break
        count = len(below) if _is_table(below, request) else sum(len(r.cells) for r in below)
        if str(count) not in head:
            continue
        if not table.headed and len(first.cells) == len(below[0].cells):
            cure = "if it is the number of items, give --header true"
            request.note(f"{count} is read as data; {cure}", first.line)
            return rows
        request.note(f"{count} is read as the number of items; see --header false", first.line)
        head.remove(str(count))
        if head:
            request.stated.setdefault("target", Written(head[0], first.line))
        return below
    if len(first.cells) == 1 and not table.headed and len(rows[1].cells) > 1:
        raise first.error(
            f"{first.cells[0][:40]} is not the number of items below it; if it is the target, give "
            "--header true; if it is an item, --header false"
        )
    if table.headed and len(first.cells) == 1 and first.cells != ["0"]:  # 0 is pandas' title.
        request.stated.setdefault("target", Written(first.cells[0], first.line))
    return rows[1:] if table.headed else rows


def _unheaded_columns(table: Table, rows: list[Row], request: Request) -> Content:
    width = mode(len(row.cells) for row in rows)
    wanted = f"{width} cell(s), as in most rows (quote a name with spaces; begin a title with #)"
    if table.preamble and is_number(table.preamble[-1].words[-1]):
        raise table.preamble[-1].unexpected(wanted)
    check_width(rows, width, wanted)
    names = [f"column {at + 1}" for at in range(width)]
    if "weight" not in request.options and len(rows) > 2 and is_numbering(column(rows, 0)):
        names[0] = ""
    try:
        return _columns(Row(rows[0].line, names), rows, (), request)
    except titles.UnclearWeight:
        cure = f"give that of the weights, such as --weight {width}; {_ALL_ITEMS}"
        raise rows[0].error(f"several columns have numbers; {cure}") from None


def _columns(header: Row, rows: list[Row], further: tuple[str, ...], request: Request) -> Content:
    """The column of the weights, and those of the ``further`` numbers, singular or plural."""
    named = {title.lower().removesuffix("s"): at for at, title in enumerate(header.cells)}
    if not all(name.removesuffix("s") in named for name in further):
        raise header.error(f"expected a header that names the columns weight, {', '.join(further)}")
    places = {name: named[name.removesuffix("s")] for name in further}
    filled = aligned(header, rows)
    chosen, others = titles.weight_column(header, filled, places.values(), request)
    if chosen is None:
        raise header.error("no column has the weights; give it by --weight NAME")
    short = [row for row in rows if len(row.cells) <= max([others[chosen], *places.values()])]
    check_width(short, len(header.cells), f"{len(header.cells)} cells, as in the header")
    weights = [row.number(row.cells[others[chosen]]) for row in filled]
    numbers = {name: [row.number(row.cells[at]) for row in filled] for name, at in places.items()}
    source = f" from the column {chosen!r}"
    return Content(request.problem, operands=[weights], item_numbers={**numbers}, weights=source)
