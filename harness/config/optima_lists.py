"""A file of known optima, and which of its names stands for which instance file."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from pathlib import Path

from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats import Row, blaming, is_number, read_text, split_cells, tidied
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
_MARKS = {
    "best_known": r"best( known)?|bks|not prove[dn]|heuristic",
    "lower_bound": _TITLES["lower_bound"],
    "upper_bound": _TITLES["upper_bound"],
    # TSPLIB adds the kind of distance to some values.
    "optimum": r"opt|optimal|optimum|prove[dn]|[a-z]+ [23]d|geo|att",
}
_MARKED = re.compile(r"(.*?[\d\]])[\s,;]*(\(.*\)|[\s,;][A-Za-z][A-Za-z _-]*)")
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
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
        proved = cells.pop("proved", "") if "proved" in self.cells else None
        if proved and is_number(proved) and proved not in ("0", "1"):
            cells["optimum"], proved = proved, None  # Under "optimal" stands the value itself.
        known: dict[str, str] = {}
        for column, cell in cells.items():
            if proved is not None and column in ("optimum", "best_known"):
                column = "optimum" if _PROVED.fullmatch(proved) else "best_known"
            known |= self._values(column, cell)
        low, high = (known.get(f"{end}_bound") for end in ("lower", "upper"))
        if low and high and self.row.number(low) > self.row.number(high):
            raise self.row.error(f"the lower bound {low} is above the upper bound {high}")
        optimum = known.get("optimum") or (low if low == high else None)
        return {"optimum": optimum} if optimum else known

    def _values(self, column: str, cell: str) -> dict[str, str]:
        if (marked := _MARKED.fullmatch(cell)) and (kinds := _fitting(marked[2], _MARKS)):
            cell, column = marked[1], kinds[0]
        texts = {column: cell}
        if pair := _PAIR.fullmatch(cell):
            texts = {"lower_bound": pair[1] or pair[3], "upper_bound": pair[2] or pair[4]}
        elif bound := _BOUND.fullmatch(cell):
            texts = {"upper_bound" if bound[1] in "<=≤" else "lower_bound": bound[2]}
        if not all(map(is_number, texts.values())):
            raise self.row.error(f"cannot read {cell[:40]!r} as the value of {self.name}: {_FORMS}")
        return {key: format_number(self.row.number(text)) for key, text in texts.items()}


def read_optima(path: Path, files: Iterable[Path]) -> tuple[dict[Path, dict[str, str]], list[str]]:
    """The columns that say what is known of each file's optimum, and remarks on what is not."""
    files = list(files)
    with blaming(path):
        entries = list(_entries(read_text(path)))
        found = _matches(entries, files)
        known = {file: _agreed(own, file) for file, own in found.items()}
    matched = {entry.name for own in found.values() for entry in own}
    if not any(known.values()):
        raise InputError(f"it has no value for any of the files, such as {files[0].name}", path)
    remarks = {
        "no file has the name": [e.name[:40] for e in entries if e.name not in matched],
        "there is no value for": [file.name for file in files if not known.get(file)],
    }
    return known, [
        f"{path}: {words} {listed(names, 'or')}" for words, names in remarks.items() if names
    ]


def _matches(entries: list[_Entry], files: list[Path]) -> dict[Path, list[_Entry]]:
    """Pair each name with the file that it fits most exactly, and each file with its best names."""
    by_stem: dict[str, list[Path]] = {}
    for file in files:
        for name in _names(file.name):
            by_stem.setdefault(name, []).append(file)
    fitting: dict[Path, dict[tuple[int, ...], list[_Entry]]] = {}
    for entry in entries:
        *folders, name = entry.name.casefold().replace("\\", "/").split("/")
        ranked = sorted(
            ((loose, -_shared_folders(folders, file), _names(file.name).index(stem)), file)
            for loose, stem in enumerate(_names(name) if name else [])
            for file in by_stem.get(stem, [])
        )
        ranked = [pair for pair in ranked if pair[0][1] == min(rank[1] for rank, _ in ranked)]
        best = [file for rank, file in ranked if rank == ranked[0][0]]
        if len(set(best)) > 1:
            names = " and ".join(f"{file.parent.name}/{file.name}" for file in best[:2])
            raise entry.row.error(f"{entry.name} may be either of {names}; give more of its path")
        for rank, file in ranked[:1]:
            fitting.setdefault(file, {}).setdefault((rank[1], rank[0], rank[2]), []).append(entry)
    return {file: by_rank[min(by_rank)] for file, by_rank in fitting.items()}


def _names(name: str) -> list[str]:
    """A file's name; the same unpacked; and that without its suffix."""
    unpacked = _PACKED.sub("", name.casefold())
    return list(dict.fromkeys([name.casefold(), unpacked, _SUFFIX.sub("", unpacked)]))


def _shared_folders(folders: list[str], file: Path) -> int:
    own = [part.casefold() for part in file.absolute().parent.parts]
    return sum(takewhile(bool, map(str.__eq__, folders[::-1], own[::-1])))


def _fitting(text: str, patterns: dict[str, str]) -> list[str]:
    words = re.sub(r"[\W_]+", " ", text).strip().lower()
    return [kind for kind, pattern in patterns.items() if words and re.fullmatch(pattern, words)]


def _agreed(entries: list[_Entry], file: Path) -> dict[str, str]:
    first, known = entries[0], entries[0].known()
    for other in entries[1:]:
        if other.known() != known:
            raise other.row.error(f"line {first.row.line} has another value for {file.name}")
    return known


def _entries(text: str) -> Iterator[_Entry]:
    """A table with a header is cut as its header is. Any other line is a name and a value."""
    header: list[str] = []
    delimiter = ""
    for number, line in enumerate(tidied(text).split("\n"), 1):
        row = Row(number, split_cells(line))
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
        fitting = _fitting(cell, _TITLES)
        valued = "optimum" in kinds or "best_known" in kinds  # Then "optimal" says yes or no.
        fitting = fitting[-1:] if valued else fitting
        if fitting and fitting[0] in kinds and fitting[0] != "name":
            raise row.error(f"two columns may hold the {fitting[0]}; rename one, such as {cell!r}")
        kinds.append(fitting[0] if fitting and fitting[0] not in kinds else "")
    has_values = bool(set(kinds) - {"", "name", "proved"})
    if "name" in kinds and len(kinds) > 1 and not has_values:
        raise row.error("no column is headed optimum, value, best known, lb or ub")
    return ([*kinds] if "name" in kinds else ["name", *kinds[1:]]) if has_values else []


def _table_entry(row: Row, header: list[str]) -> _Entry:
    if len(row.words) > len(header):
        raise row.error("this row has more cells than the header; put a pair of bounds in quotes")
    cells = {kind: cell for kind, cell in zip_longest(header, row.cells, fillvalue="") if kind}
    if any("best_known" in _fitting(cell, _MARKS) for cell in row.cells):
        cells["proved"] = "no"
    return _Entry(row, cells.pop("name", ""), cells)
