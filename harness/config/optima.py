"""A file of known optima, and which of its names stands for which instance file."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.text.decoding import blaming, read_text
from doubling.formats.text.rows import Row, is_number, split, tidied
from doubling.wording import listed

_TITLES = {
    "name": r"(instance|file|graph)? ?(name)?|path",
    "optimum": r"opt|optimum|optimal( value| solution| length| cost)?|value|length|cost|objective",
    "best_known": r"best( known)?( value| solution)?|bks|bkv",
    "lower_bound": r"lb|lower( bound)?",
    "upper_bound": r"ub|upper( bound)?",
    "proved": r"(is )?(optimal|proved|proven)|status",
}
_LINE = re.compile(
    r'\s*(?:"(.*?)"|(.*?)(?=\s*[:;\t])|(.*?)(?=\s*[\s,]))\s*([:;,=]?)\s*(.*?)[\s,;]*'
)
_PAIR = re.compile(r"\[\s*([^\s,;]+)\s*[,;]\s*([^\s,;]+)\s*\]|(\S+?)\s*\.\.\s*(\S+)")
_BOUND = re.compile(r"(<=|≤|>=|≥)\s*(.*)")
_BEST_KNOWN = re.compile(r"[\s,;(]*\b(?:best[ _-]?known|bks)\b\)?", re.IGNORECASE)
_REMARK = re.compile(r"\s*\(.*\)$|[\s,;]+(?:opt|optimal|optimum)$", re.IGNORECASE)
_SUFFIX = re.compile(r"\.[a-z][a-z0-9]*$")
_PROVED = re.compile(r"yes|y|true|1|opt|optimal|optimum|proved|proven|solved", re.IGNORECASE)
_NO_VALUE = ("", "-", "?", "na", "n/a", "unknown")
_FORMS = "write 7542, 7542 (best known) or [7500, 7542]; a table of more columns needs a header"


@dataclass(frozen=True)
class _Entry:
    """A line of the file. Its ``cells`` are read only if its name is that of an instance."""

    row: Row
    name: str
    cells: dict[str, str]

    def known(self) -> dict[str, str]:
        cells = {key: cell for key, cell in self.cells.items() if cell.lower() not in _NO_VALUE}
        proved = cells.pop("proved", None)
        known: dict[str, str] = {}
        for column, cell in cells.items():
            if proved and column in ("optimum", "best_known"):
                column = "optimum" if _PROVED.fullmatch(proved) else "best_known"
            known |= self._values(column, cell)
        low, high = (known.get(f"{end}_bound") for end in ("lower", "upper"))
        if low and high and self.row.number(low) > self.row.number(high):
            raise self.row.error(f"the lower bound {low} is above the upper bound {high}")
        optimum = known.get("optimum") or (low if low == high else None)
        return {"optimum": optimum} if optimum else known

    def _values(self, column: str, cell: str) -> dict[str, str]:
        cell, marks = _BEST_KNOWN.subn("", cell)
        cell = _REMARK.sub("", cell)
        texts = {"best_known" if marks and column == "optimum" else column: cell}
        if pair := _PAIR.fullmatch(cell):
            texts = {"lower_bound": pair[1] or pair[3], "upper_bound": pair[2] or pair[4]}
        elif bound := _BOUND.fullmatch(cell):
            texts = {"upper_bound" if bound[1] in "<=≤" else "lower_bound": bound[2]}
        if not all(map(is_number, texts.values())):
            raise self.row.error(f"cannot read {cell[:40]!r} as the value of {self.name}: {_FORMS}")
        return {key: format_number(self.row.number(text)) for key, text in texts.items()}


def read_optima(path: Path, files: Iterable[Path]) -> tuple[dict[Path, dict[str, str]], list[str]]:
    """The columns that say what is known of each file's optimum, and remarks on what is not."""
    files, known, used = list(files), {}, dict[_Key, Path]()
    with blaming(path):
        entries = list(_entries(read_text(path)))
        index: dict[tuple[bool, _Key], list[_Entry]] = {}
        for entry in entries:
            *folders, name = entry.name.casefold().replace("\\", "/").split("/")
            index.setdefault((False, (*folders, name)), []).append(entry)
            index.setdefault((True, (*folders, _SUFFIX.sub("", name))), []).append(entry)
        for key, found in list(index.items()):  # The list may name folders that are not here.
            index.setdefault((key[0], ("*", key[1][-1])), []).extend(found)
        matched = set()
        for file in files:
            for key in [key for key in _keys(file) if key in index][:1]:
                known[file] = _agreed(index[key], file, used.setdefault(key[1], file))
                matched |= {entry.name for entry in index[key]}
    if not any(known.values()):
        raise InputError(f"it has no value for any of the files, such as {files[0].name}", path)
    remarks = {
        "no file has the name": [e.name[:40] for e in entries if e.name not in matched],
        "there is no value for": [file.name for file in files if not known.get(file)],
    }
    return known, [
        f"{path}: {words} {listed(names, 'or')}" for words, names in remarks.items() if names
    ]


_Key = tuple[str, ...]


def _keys(file: Path) -> Iterator[tuple[bool, _Key]]:
    """What a list may call a file, the most exact first; and whether to drop the list's suffix."""
    *folders, name = (part.casefold() for part in file.absolute().parts[1:])
    names = [name]
    while (shorter := _SUFFIX.sub("", names[-1])) != names[-1]:
        names.append(shorter)
    places = [*(folders[start:] for start in range(len(folders) + 1)), ["*"]]
    for loosely in (False, True):
        yield from ((loosely, (*place, name)) for place in places for name in names)


def _agreed(entries: list[_Entry], file: Path, first_file: Path) -> dict[str, str]:
    first, known = entries[0], entries[0].known()
    if first_file != file and first_file.parent != file.parent:
        names = " and ".join(f"{each.parent.name}/{each.name}" for each in (first_file, file))
        raise first.row.error(f"{first.name} may be either of {names}; put its folder before it")
    for other in entries[1:]:
        if other.known() != known:
            raise other.row.error(f"line {first.row.line} has another value for {file.name}")
    return known


def _entries(text: str) -> Iterator[_Entry]:
    """A table with a header is cut as its header is. Any other line is a name and a value."""
    header: list[str] = []
    delimiter = ""
    for number, line in enumerate(tidied(text).split("\n"), 1):
        row = Row(number, split(line))
        if not row.words or row.words == ["EOF"]:
            continue
        if not header and not any(map(is_number, row.words)) and (titles := _header(row)):
            header, delimiter = titles, next((mark for mark in ";,\t" if mark in line), "")
        elif header and (delimiter or ":" not in line):
            yield _table_entry(Row(number, _cells(line, delimiter)) if delimiter else row, header)
        elif parts := _LINE.fullmatch(re.sub(r"\s#.*", "", line)):
            name, value = parts[1] or parts[2] or parts[3] or "", parts[5].replace('"', "")
            if parts[4] == ",":  # Then a further comma is no decimal mark.
                value = value.replace(",", ", ")
            yield _Entry(row, name.strip(), {"optimum": value})


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != "\t"))
    except csv.Error:  # A cell is longer than that module allows.
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _header(row: Row) -> list[str]:
    """What each column holds, if the row has the title of any column of values."""
    kinds: list[str] = []
    for cell in row.cells:
        title = re.sub(r"[\W_]+", " ", cell).strip().lower()
        fitting = [kind for kind, pattern in _TITLES.items() if re.fullmatch(pattern, title)]
        valued = "optimum" in kinds or "best_known" in kinds  # Then "optimal" says yes or no.
        fitting = fitting[-1:] if valued else fitting
        if title and fitting and fitting[0] in kinds and fitting[0] != "name":
            raise row.error(f"two columns may hold the {fitting[0]}; rename one, such as {cell!r}")
        kinds.append(fitting[0] if title and fitting and fitting[0] not in kinds else "")
    if "name" not in kinds:
        kinds[0] = "name"
    return kinds if set(kinds) - {"", "name", "proved"} else []


def _table_entry(row: Row, header: list[str]) -> _Entry:
    if len(row.words) > len(header):
        raise row.error("this row has more cells than the header; put a pair of bounds in quotes")
    cells = {kind: cell for kind, cell in zip(header, row.cells, strict=False) if kind}
    if any(_BEST_KNOWN.fullmatch(cell) for cell in row.cells):
        cells["proved"] = "no"
    return _Entry(row, cells.pop("name", ""), cells)
