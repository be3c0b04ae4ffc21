"""The two sequences or matrices of a min-plus problem, as text or CSV."""

import re
from typing import Any

from doubling.errors import InputError
from doubling.exact import Number, format_number
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables.table import skip_titles
from doubling.formats.text.parameters import as_comment
from doubling.formats.text.rows import Row, check_count, is_datum, is_entry, rows_of
from doubling.problems import PairwiseProblem

_LABEL = re.compile(r'^([ \t"]*[abfg])"?[ \t]*[:=]', re.IGNORECASE | re.MULTILINE)
_ROW_BREAK = re.compile(r"\][ \t]*,?[ \t]*(?=\[)")
_SIDES = {"a": 0, "f": 0, "b": 1, "g": 1}


def parse(text: str, request: Request) -> Content:
    problem, text = request.problem, _ROW_BREAK.sub("\n", _LABEL.sub(r"\1 ", text))
    rows = rows_of(text.replace("[", " ").replace("]", " "))
    if rows and rows[-1].words[0].upper() == "EOF":
        rows.pop()
    rows = [_label_apart(row) for row in rows]
    start = next((i for i, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise InputError("the file holds no numbers")
    above, header, rows = rows[:start], rows[start - 1] if start else None, rows[start:]
    if header and set(rows[0].words) == {"-"}:
        raise rows[0].error(
            "if these dashes are units, delete the row; if they are entries, write inf"
        )
    blocks = _labelled_blocks(rows)
    operands: list[Any]
    if problem == "minplus-product":
        operands = [_matrix(block) for block in blocks or _matrix_blocks(rows)]
    elif blocks:
        operands = [[entry for row in block for entry in _entries(row)] for block in blocks]
    else:
        operands = _sequences(header, rows, request)
    skip_titles(above[:-1] if header and len(_headed(header)) == 2 else above, request)
    if len(operands) == 1:
        request.note("there is one operand, which is used twice")
    return Content(problem, operands=operands)


def _label_apart(row: Row) -> Row:
    """Split a first cell such as ``a 1`` that is left of ``a: 1, 2, 3``."""
    first = row.cells[0].split()
    if len(first) > 1 and first[0].lower() in _SIDES:
        return Row(row.line, first + row.cells[1:])
    return row


def _is_data(row: Row) -> bool:
    first, *rest = row.words
    if first.lower() in _SIDES:
        return not rest or is_entry(rest[0])
    leading = is_entry(first) or is_datum(first) or is_datum(first.partition(",")[0])
    return leading or (len(rest) > 1 and all(map(is_entry, rest)))


def _entries(row: Row) -> list[Number | None]:
    filled = [at for at, cell in enumerate(row.cells) if cell]
    if filled[-1] - filled[0] >= len(filled):
        raise row.error("a cell is empty; write inf for an infinite entry")
    return [row.entry(word) for word in row.words]


def _labelled_blocks(rows: list[Row]) -> list[list[Row]]:
    """The rows after ``a`` and those after ``b``, if the file has such labels."""
    if rows[0].words[0].lower() not in _SIDES:
        return []
    blocks: dict[int, list[Row]] = {}
    for row in rows:
        if (label := row.words[0].lower()) in _SIDES:
            if _SIDES[label] in blocks:
                raise row.error(f"{label} is given twice")
            block = blocks[_SIDES[label]] = []
            row = Row(row.line, row.cells[row.cells.index(row.words[0]) + 1 :])
        if row.words:
            block.append(row)
    if 0 not in blocks or not all(blocks.values()):
        raise rows[-1].error("an operand has no entries; is the file truncated?")
    return [blocks[side] for side in sorted(blocks)]


def _headed(header: Row) -> dict[int, int]:
    """The column of each operand."""
    return {_SIDES[t.lower()]: i for i, t in enumerate(header.cells) if t.lower() in _SIDES}


def _sequences(header: Row | None, rows: list[Row], request: Request) -> list[list[Number | None]]:
    columns = _headed(header) if header else {}
    if header and len(columns) == 2 and len(rows[0].cells) >= len(header.cells):
        if len(rows[0].words) > 2:
            request.note("only the two columns of the operands are used")
        return [_column(rows, columns[side]) for side in (0, 1)]
    widths = [len(row.words) for row in rows]
    if len(rows) in (2, 3) and widths[0] <= len(rows) - 1 and widths[0] < max(widths[1:]):
        return _counted_sequences(rows[0], rows[1:])
    if widths == [1, 1] and header is None:
        raise rows[1].error(
            "two numbers may be one sequence or two; label the lines 'a:' and 'b:', or put the "
            "numbers on one line"
        )
    if set(widths) == {1}:
        return [[entry for row in rows for entry in _entries(row)]]
    if widths == [2, 2]:
        request.note("two rows of two are read as rows; for columns, head them 'a,b'")
    if len(rows) <= 2:
        return [_entries(row) for row in rows]
    if set(widths) == {2}:
        return [list(column) for column in zip(*map(_entries, rows), strict=True)]
    raise rows[2].error(
        "expected one or two sequences, each a row or a column; label longer ones 'a:' and 'b:'"
    )


def _column(rows: list[Row], at: int) -> list[Number | None]:
    """A column, which may end before the other does."""
    cells = [(row, row.cells[at] if at < len(row.cells) else "") for row in rows]
    while cells and not cells[-1][1]:
        cells.pop()
    return [row.entry(cell) for row, cell in cells]


def _counted_sequences(header: Row, rows: list[Row]) -> list[list[Number | None]]:
    """Sequences under a line with their one length, or the length of each."""
    for row, length in zip(rows, header.words * 2, strict=False):
        declared = header.natural(length, "a length")
        check_count([row.line] * len(row.words), declared, "entries", header, row.line)
    return [_entries(row) for row in rows]


def _matrix_blocks(rows: list[Row]) -> list[list[Row]]:
    """Split the rows in two: the second matrix has as many rows as the first has columns."""
    if len(rows) > 2 and len(rows[0].words) == 1 < len(rows[1].words):
        header, rows = rows[0], rows[1:]
        n = header.natural(header.words[0], "the size")
        check_count([rows[0].line] * len(rows[0].words), n, "columns", header, rows[0].line)
    inner = len(rows[0].words)
    cut = len(rows) - inner
    if cut == 0:
        return [rows]
    if cut == inner or (cut > 0 and rows[cut].line > rows[cut - 1].line + 1):
        return [rows[:cut], rows[cut:]]
    raise rows[-1].error(
        f"{len(rows)} rows that begin with {inner} columns are neither one square matrix, nor two "
        f"matrices with a blank line before the last {inner} rows; is the file truncated?"
    )


def _matrix(rows: list[Row]) -> list[list[Number | None]]:
    for row in rows:
        if len(row.words) != len(rows[0].words):
            raise row.unexpected(f"{len(rows[0].words)} entries as on line {rows[0].line}")
    return [_entries(row) for row in rows]


def render(problem: PairwiseProblem) -> str:
    def line(entries: list[Number | None]) -> str:
        return " ".join("inf" if entry is None else format_number(entry) for entry in entries)

    operands = zip("ab", problem.operands(), strict=True)
    head = "".join(f"{comment}\n" for comment in as_comment(problem, "#"))
    if len(problem.shape) == 1:
        return head + "".join(f"{label}: {line(entries)}\n" for label, entries in operands)
    return head + "\n".join(
        "\n".join([f"{label}:", *map(line, rows), ""]) for label, rows in operands
    )
