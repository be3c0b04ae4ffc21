"""Lines of text as rows of cells, whichever separator, quotes and comments they use."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from itertools import chain, compress, repeat
from typing import Any, NamedTuple

from doubling.errors import InputError
from doubling.exact import Number, brief, parse_number
from doubling.formats import limits

INFINITE = frozenset({"inf", "+inf", "infinity", "+infinity", "∞", "-", "none", "null"})

_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\ufeff": None, "\u200b": None}
)
_FULL_WIDTH = {0xFEE0 + ord(character): character for character in "0123456789+-.,;"}
_NO_VALUE = r"(?:#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)|n/?a|nan)"
_COMMENT_LINE = re.compile(rf'\s*(?:"?(?!{_NO_VALUE})#|%|//|sep=.\s*$)')
_COMMENT_TAIL = re.compile(rf"\s(?:#|%|//)(?=\s|$)|(?<=\d)\s+(?!{_NO_VALUE})#(?![^,;\t]*[,;\t])")
_SPECIAL = re.compile(r'[,;\t"#%/]')
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_QUOTED_WORD = re.compile(r'"(?<!"")([^\s",;]+)"(?!")')
_BLOCK = 1024
_OPENING = re.compile(r'(?:^|[,;\t])"[^"]*$')
_CLOSING = re.compile(r'[^"]*"(?:[,;\t]|$)')
_MOST_LINES_IN_A_CELL = 4
_NUMERIC = re.compile(r"[+-]?(?:\d+(?:[.,/]\d*)*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_COMMA_NUMBER = re.compile(r"[+-]?[\d.]+,\d+(?:[eE][+-]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+(?:[eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"\s*[+-]?\d{1,3}(?:[ .,']\d{3})+(?:[.,]\d+)?\s*", re.ASCII)
_WHOLE = re.compile(r"[+-]?\d{1,18}(?:\.0*|\.\d{1,30}[eE][+-]?\d\d?|[eE]\+\d\d)?", re.ASCII)


class Row(NamedTuple):
    """The cells of one line, and that line's number. A cell may be empty."""

    line: int
    cells: list[str]

    @property
    def words(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell] if "" in self.cells else self.cells

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def unexpected(self, wanted: str) -> InputError:
        return self.error(f"expected {wanted}, found {' '.join(self.words)[:60]!r}")

    def number(self, cell: str) -> Number:
        """Read a cell exactly. A comma is a decimal mark, unless it could group thousands."""
        if "," in cell and _DECIMAL_COMMA.fullmatch(cell):
            if _THOUSANDS.fullmatch(cell):
                raise self.error(
                    f"{cell!r} is ambiguous: write {cell.replace(',', '')} or "
                    f"{cell.replace(',', '.')}"
                )
            cell = cell.replace(",", ".")
        try:
            return parse_number(cell)
        except InputError as error:
            if _GROUPED.fullmatch(cell):
                raise self.error(f"{error.cause}; leave out thousands separators") from None
            error.line = self.line
            raise

    def entry(self, cell: str) -> Number | None:
        """Read a number, or ``None`` for infinity."""
        return None if cell.lower() in INFINITE else self.number(cell)

    def natural(self, cell: str, what: str) -> int:
        """Read a whole number that is not negative; ``what`` names it in the complaint."""
        value = self.number(cell) if is_number(cell) else None
        if not isinstance(value, int) or value < 0:
            raise self.error(f"{what} must be a whole number from 0 up, not {cell[:40]!r}")
        return value

    def vertex(self, cell: str, n: int, first: int = 1) -> int:
        """Read the number of one of ``n`` vertices."""
        vertex = self.natural(cell, "a vertex")
        if not first <= vertex < first + n:
            raise self.error(f"vertex {brief(vertex)} is not between {first} and {first + n - 1}")
        return vertex


def is_number(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def is_entry(cell: str) -> bool:
    """Whether a cell is a number or stands for infinity."""
    return is_number(cell) or cell.lower() in INFINITE


def is_unknown(cell: str) -> bool:
    """Whether a cell is what people, R, numpy or pandas write for no value."""
    return cell.lower() in ("na", "n/a", "nan", "<na>")


def is_cell(cell: str) -> bool:
    """Whether a matrix can hold this."""
    return not cell or is_entry(cell) or is_unknown(cell)


def is_datum(cell: str) -> bool:
    """Whether a cell is meant as a value, even if it is no valid one, rather than as a title."""
    return bool(is_number(cell) or _GROUPED.fullmatch(cell) or re.fullmatch(_NO_VALUE, cell, re.I))


def parse_name(cell: str) -> Hashable:
    """A vertex name: an ``int`` for ``7``, ``007``, ``7.0`` and ``7.0e+00``, else the text."""
    if len(cell) <= 18 and cell.isdigit() and cell.isascii():
        return int(cell)
    if _WHOLE.fullmatch(cell) and isinstance(number := parse_number(cell), int):
        return number
    return cell


def tidied(text: str) -> str:
    """Compose accents, and write typographic spaces, signs and digits in ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text).translate(_TYPOGRAPHY | _FULL_WIDTH)


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def rows_of(text: str, separator: str | None = None) -> list[Row]:
    """The rows that are no comments and have content. By default each tells its own separator."""
    limits.check_content(text.count("\n"), limits.MAX_ROWS, "rows")
    lines, commas = _lines(tidied(text)), False
    split_lines: list[list[str]] = []
    for start in range(0, len(lines), _BLOCK):
        block = lines[start : start + _BLOCK]
        if (cells := None if separator else _split_alike(block)) is None:
            cells = [split_cells(line, separator) for line in block]
            commas = commas or "," in "".join(chain.from_iterable(cells))
        split_lines += cells
    numbered = compress(enumerate(split_lines, 1), map(any, split_lines))
    rows: list[Any] = list(map(tuple.__new__, repeat(Row), numbered))  # Twice as fast as Row().
    if commas and "." in text:
        _check_decimal_marks(rows)
    return rows


def _split_alike(lines: list[str]) -> list[list[str]] | None:
    """What `split_cells` makes of each line, at a fraction of its cost, if they are all plain."""
    text = "\n".join(lines)
    if '"' in text:
        text = "".join(_QUOTED_WORD.split(text))
    if "sep=" in text or any(mark in text for mark in '"#%/'):
        return None
    separators = [mark for mark in ",;\t" if mark in text]
    if not separators:
        return list(map(str.split, text.split("\n")))
    text = text.replace(f"{separators[0]} ", separators[0])
    bare = text.replace(separators[0], "").replace("\n", "")
    if len(separators) > 1 or bare.split() != [bare]:
        return None
    return list(map(str.split, text.split("\n"), repeat(separators[0])))


def _lines(text: str) -> list[str]:
    """The lines, with a quoted cell that runs over several put on the first of them."""
    lines = text.split("\n")
    if '"' not in text:
        return lines
    for at, line in enumerate(lines):
        if line.count('"') % 2 and _OPENING.search(line) and not _COMMENT_LINE.match(line):
            following = lines[at + 1 : at + _MOST_LINES_IN_A_CELL]
            rest = next((n for n, other in enumerate(following, 1) if '"' in other), 0)
            if rest and _CLOSING.match(following[rest - 1]):
                lines[at : at + rest + 1] = [" ".join([line, *following[:rest]]), *[""] * rest]
    return lines


def _check_decimal_marks(rows: list[Row]) -> None:
    """Beside decimal commas, the point of ``4.000`` may well group thousands."""
    cells = [(row, cell) for row in rows for cell in row.cells]
    if any("," in cell and _DECIMAL_COMMA.fullmatch(cell) for _, cell in cells):
        for row, cell in cells:
            if "." in cell and _THOUSANDS.fullmatch(cell):
                raise row.error(f"{cell!r} is ambiguous in a file that also has decimal commas")


def split_cells(line: str, separator: str | None = None) -> list[str]:
    """The cells of a line, up to any comment."""
    if not separator and not _SPECIAL.search(line) and not line.startswith("sep="):
        return line.split()
    if _COMMENT_LINE.match(line):
        return []
    # Quoted text is set aside, so that it can hold separators. Decoded text has no NUL.
    quoted = iter(_QUOTED.findall(line))
    bare = _COMMENT_TAIL.split(_QUOTED.sub("\0", line), maxsplit=1)[0]
    cells = bare.split(separator) if separator else _separated(bare)
    if "\0" in bare:
        cells = [re.sub("\0", lambda _: next(quoted, "").replace('""', '"'), c) for c in cells]
    return [cell.strip() for cell in cells]


def _separated(line: str) -> list[str]:
    words = line.split()
    if ";" in line:
        cells = line.split(";")
    elif "," in line and not _has_decimal_commas(words):
        cells = line.split(",")
    elif "\t" in line:
        cells = line.split("\t")
    else:
        return words
    # Separators may be mixed, as in "1 2<tab>3" and "1 2 3;".
    return [part for cell in cells for part in _numbers_apart(cell)]


def _has_decimal_commas(words: list[str]) -> bool:
    return len(words) > 1 and all(_COMMA_NUMBER.fullmatch(w) for w in words if "," in w)


def _numbers_apart(cell: str) -> list[str]:
    parts = cell.split()
    if len(parts) < 2 or not all(map(is_entry, parts)):
        return [cell]
    # "12 000" is left whole, to be refused, rather than read as two numbers.
    return [cell] if _GROUPED.fullmatch(cell) else parts


def word_rows(text: str) -> list[Row]:
    """Like `rows_of`, for formats in which no cell is empty or has a space in it."""
    rows = rows_of(text)
    if not any(mark in text for mark in ',;\t"'):
        return rows
    return [Row(row.line, " ".join(row.cells).split()) for row in rows]


def check_count(found: Iterable[int], declared: int, what: str, header: Row, end: int) -> None:
    """Compare the lines on which items were found with the count in the row ``header``."""
    lines = list(found)
    if len(lines) != declared:
        short = len(lines) < declared
        raise InputError(
            f"line {header.line} declares {brief(declared)} {what}, but there are {len(lines):,}"
            + ("; is the file truncated?" if short else ""),
            line=end if short else lines[declared],
        )
