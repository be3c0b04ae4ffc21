"""A file as a plain list of weights."""

from collections.abc import Sequence

from doubling.errors import InputError
from doubling.exact import Number
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables import edge_list, points, rudy, titles
from doubling.formats.tables.table import Table, refuse_total, skip_titles, table_of
from doubling.formats.text.columns import check_width, column
from doubling.formats.text.rows import Row, is_datum, is_entry
from doubling.problems import GraphProblem, PairwiseProblem, problem_class


def edge_weights(content: Content) -> list[Number]:
    """The weights of a graph's edges, loops aside."""
    edges = content.graph.edges if content.graph else ()
    return [weight for u, v, weight in edges if u != v]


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
    if problem is None or issubclass(problem_class(problem), GraphProblem | PairwiseProblem):
        raise InputError(f"{problem} cannot be read from a list of weights")
    if further := problem_class(problem).item_numbers:
        return _items(table_of(text, True), further, request)
    return Content(problem, operands=[parse_list(text, request)])


def _items(table: Table, further: Sequence[str], request: Request) -> Content:
    """A row for each item, below a header that names the further numbers, singular or plural."""

    def place(row: Row, name: str) -> int | None:
        words = [cell.lower().removesuffix("s") for cell in row.cells]
        return words.index(name.removesuffix("s")) if name.removesuffix("s") in words else None

    header = next((r for r in table.rows if all(place(r, n) is not None for n in further)), None)
    if header is None:
        raise InputError(f"expected a header that names the columns weight, {', '.join(further)}")
    table.skip_above(header.line, request)
    below = table.below(header)
    if below:
        refuse_total(below[-1])
    check_width(below, len(header.cells), f"{len(header.cells)} cells, as in the header")
    places = {name: place(header, name) or 0 for name in further}
    others = {t: at for at, t in enumerate(header.cells) if at not in places.values()}
    samples = {title: column(below, at) for title, at in others.items()}
    if not (chosen := titles.choose_weight(samples, "column", request, header.line)):
        raise header.error("the column 'weight' is missing")
    numbers = {
        name: [row.number(row.cells[at]) for row in below]
        for name, at in (places | {"": others[chosen]}).items()
    }
    return Content(request.problem, operands=[numbers.pop("")], item_numbers={**numbers})


def parse_list(text: str, request: Request) -> list[Number]:
    """All finite numbers of a table, below any title."""
    table = table_of(text.replace("[", " ").replace("]", " "), request.option("header"))
    if table.body:
        refuse_total(table.body[-1])
    indexed = [row for row in table.body[:1] if not row.cells[0] and row.cells[1:] == ["0"]]
    for header in reversed(table.preamble + indexed):
        below, named = table.below(header), titles.named_weight(header.cells) is not None
        names = [f"column {at + 1}" if is_entry(t) else t for at, t in enumerate(header.cells)]
        named = named or (len(names) > 1 and any(map(titles.is_other, names)))
        fits = all(len(row.cells) == len(names) for row in below)
        if fits and (named or "weight" in request.options):
            samples = {title or "index": column(below, at) for at, title in enumerate(names)}
            if chosen := titles.choose_weight(samples, "column", request, header.line):
                table.skip_above(header.line, request)
                return [row.number(cell) for row, cell in zip(below, samples[chosen], strict=True)]
    labelled = [row for row in table.preamble if row.words[0].lower() == "a:"]
    skip_titles([row for row in table.preamble if row not in labelled], request)
    numbers = [number for row in labelled + table.body for number in _numbers(row)]
    if not numbers:
        raise InputError("the file holds no numbers")
    return numbers


def _numbers(row: Row) -> list[Number]:
    words = row.words
    if words[0].lower() in ("a:", "b:") or (len(words) == 2 and _is_named(*words)):
        words = words[1:]
    return [entry for entry in map(row.entry, words) if entry is not None]


def _is_named(name: str, value: str) -> bool:
    return name[0].isalpha() and not is_entry(name) and not is_datum(name) and is_datum(value)
