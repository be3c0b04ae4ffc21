"""A file of known optima, and which of its names stands for which instance file."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations, takewhile
from pathlib import Path

from doubling.errors import InputError
from doubling.exact import format_number, parse_number
from doubling.formats import Row, Table, is_number, read_text, rows_of, table_in
from doubling.wording import listed
from harness.model.values import rounds_to

_VALUE = "(solution|value|length|cost|objective)"
_TITLES = {
    "name": r"(instance|file|graph)? ?(name)?|path",
    "optimum": rf"(opt|optimum|optimal|value|length|cost|objective)( {_VALUE})*",
    "best_known": rf"best( known)?( {_VALUE})*|bks|bkv",
    "lower_bound": r"lb|lower( bound)?",
    "upper_bound": r"ub|upper( bound)?",
    "proved": r"(is )?(optimal|proved|proven)|status",
}
_WORDS = {
    "optimum": "the optimum",
    "best_known": "the best known value",
    "lower_bound": "the lower bound",
    "upper_bound": "the upper bound",
}
_SOLU = re.compile(r"\s*=(\w+)=\s+(\S+)\s*(\S*)\s*")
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
_PROVED = re.compile(r"yes|y|true|1|1\.0|opt|optimal|optimum|proved|proven|solved", re.IGNORECASE)
_NO_VALUE = ("", "-", "?", "na", "n/a", "nan", "inf", "-inf", "unknown")
_FEW = 3
"""So few names without a file are likely to be misspelt, and are worth showing."""
_MINUS_ONE = ("-1", "-1.0")
_FORMS = "write 7542, 7542 (best known) or [7500, 7542]; a table of more columns needs a header"


@dataclass(frozen=True)
class _Entry:
    """A line of the file. Its ``cells`` are read only if its name is that of an instance."""

    row: Row
    name: str
    cells: dict[str, str]


class _Values:
    """Reads the entries of one list, for a problem of this ``sense``."""

    def __init__(self, entries: list[_Entry], sense: str) -> None:
        text = " ".join(cell for entry in entries for cell in entry.cells.values())
        # -1 means "unknown" in a list whose other values are not negative.
        others = set(re.findall(r"-?[\d.]+", text)) - {*_MINUS_ONE}
        positive = others and not any(number.startswith("-") for number in others)
        self._unknown = (*_NO_VALUE, *_MINUS_ONE) if positive else _NO_VALUE
        # Among whole numbers, 7.0 is how a program writes 7, and is not rounded.
        self._rounded = re.search(r"\d[.,](0*[1-9]|00)", text) is not None
        self._best_is = "upper_bound" if sense == "min" else "lower_bound"

    def of(self, entry: _Entry) -> dict[str, str]:
        cells = dict(entry.cells)
        proved = cells.pop("proved", None)
        known: dict[str, str] = {}
        for column, cell in cells.items():
            if proved is not None and column in ("optimum", "best_known"):
                column = "optimum" if _PROVED.fullmatch(proved) else "best_known"
            if cell.lower() not in self._unknown:
                known |= self._in_cell(entry, column, cell)
        self._check_order(entry.row, known)
        low, high = known.get("lower_bound"), known.get("upper_bound")
        if low and high and parse_number(low) == parse_number(high):
            known.setdefault("optimum", low)
        if proved and _PROVED.fullmatch(proved) and len(known) == 1:
            return {"optimum": known.popitem()[1]}
        return {"optimum": known["optimum"]} if "optimum" in known else known

    def _in_cell(self, entry: _Entry, column: str, cell: str) -> dict[str, str]:
        if (marked := _MARKED.fullmatch(cell)) and (kind := _fitting(marked[2], _MARKS)):
            cell, column = marked[1], kind
        texts = {column: cell}
        if pair := _PAIR.fullmatch(cell):
            texts = {"lower_bound": pair[1] or pair[3], "upper_bound": pair[2] or pair[4]}
        elif bound := _BOUND.fullmatch(cell):
            texts = {"upper_bound" if bound[1] in "<=≤" else "lower_bound": bound[2]}
        for key, text in texts.items():
            if not is_number(text):
                cause = f"cannot read {cell[:40]!r} as the value of {entry.name}: {_FORMS}"
                raise entry.row.error(cause)
            number, written = entry.row.number(text), text.replace(",", ".")
            texts[key] = written if self._rounded and "." in written else format_number(number)
        return texts

    def _check_order(self, row: Row, known: dict[str, str]) -> None:
        """A best known value is a bound too."""
        sides = {key: self._best_is if key == "best_known" else key for key in known}
        order = ["lower_bound", "optimum", "upper_bound"]
        for one, other in permutations(known, 2):
            low, high = parse_number(known[one]), parse_number(known[other])
            alike = rounds_to(low, known[other]) or rounds_to(high, known[one])
            if order.index(sides[one]) < order.index(sides[other]) and low > high and not alike:
                raise row.error(
                    f"{_WORDS[one]} {known[one]} is above {_WORDS[other]} {known[other]}; if a "
                    "column holds something else, rename it"
                )


def read_optima(
    path: Path, files: Iterable[Path], sense: str = "min"
) -> tuple[dict[Path, dict[str, str]], list[str]]:
    """The columns that say what is known of each file's optimum, and remarks on the reading."""
    files, notes = list(files), list[str]()
    with table_in(path) as table:
        entries = list(_entries(table, notes))
        found, values = _matches(entries, files), _Values(entries, sense)
        known = {file: _agreed(own, file, values) for file, own in found.items()}
    matched = {entry.name for own in found.values() for entry in own}
    if not any(known.values()):
        raise InputError(f"it has no value for any of the files, such as {files[0].name}", path)
    if unused := [entry.name[:40] for entry in entries if entry.name not in matched]:
        used = len(entries) - len(unused)
        note = f"{used:,} of the {len(entries):,} listed optima {'is' if used == 1 else 'are'} used"
        if len(unused) <= _FEW:
            note += f", as no file is named {listed(unused, 'or')}"
        notes.append(note)
    if lacking := [file.name for file in files if not known.get(file)]:
        notes.append(f"there is no value for {listed(lacking, 'or')}")
    return known, [f"{path}: {note}" for note in notes]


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


def _fitting(text: str, patterns: dict[str, str]) -> str:
    words = re.sub(r"[\W_]+", " ", text).strip().lower()
    return next(
        (kind for kind, each in patterns.items() if words and re.fullmatch(each, words)), ""
    )


def _agreed(entries: list[_Entry], file: Path, values: _Values) -> dict[str, str]:
    """Of several lines, those count that name the file's kind of distance, as TSPLIB's do."""
    if len(entries) > 1:
        kind = re.search(r"EDGE_WEIGHT_TYPE\W+(\w+)", read_text(file)) if file.is_file() else None
        entries = [e for e in entries if kind and f"({kind[1]})" in str(e.cells)] or entries
    first, known = entries[0], values.of(entries[0])
    for other in entries[1:]:
        if values.of(other) != known:
            raise other.row.error(f"line {first.row.line} has another value for {file.name}")
    return known


def _entries(table: Table, notes: list[str]) -> Iterator[_Entry]:
    """A table with a header is cut as its header is. Any other line is a name and a value."""
    rows, lines = table.rows, table.text.split("\n")
    if not table.text and any(_fitting(row.cells[0], _TITLES) in _WORDS for row in table.body):
        turned = zip(*(row.cells for row in rows), strict=False)  # An object for each instance.
        rows = [Row(at, list(cells)) for at, cells in enumerate(turned)]
    if header := next(filter(_is_header, rows), None):
        source = table.source(header)
        separator = next((mark for mark in ";,\t" if mark in source), None)
        rows = rows_of(table.text, separator) if separator else rows
        below = [row for row in rows if row.line > header.line and row.words != ["EOF"]]
        if table.text and not separator:
            below = [row for row in below if ":" not in lines[row.line - 1]]
            header = _spaced(header, source, below)
        if below:
            yield from _table_entries(header, below, notes)
        taken = {row.line for row in [header, *below]}
        rows = [row for row in rows if row.line not in taken and row.words != ["EOF"]]
    for row in rows:
        line = re.sub(r"\s#.*", "", lines[row.line - 1]) if table.text else ";".join(row.cells)
        if solu := _SOLU.fullmatch(line):
            if kind := {"opt": "optimum", "best": "best_known"}.get(solu[1]):
                yield _Entry(row, solu[2], {kind: solu[3]})
        elif parts := _LINE.fullmatch(line):
            name, value = parts[1] or parts[2] or parts[3] or "", parts[5].replace('"', "")
            if parts[4] == ",":  # Then a further comma is no decimal mark.
                value = value.replace(",", ", ")
            yield _Entry(row, name.strip(), {"optimum": value})


def _is_header(row: Row) -> bool:
    kinds = [_fitting(cell, _TITLES) for cell in row.cells]
    if len(kinds) < 2 or any(map(is_number, row.words)):
        return False
    return "name" in kinds or any(kind in _WORDS for kind in kinds[1:])


def _spaced(header: Row, source: str, below: list[Row]) -> Row:
    """Where spaces part the cells, a title may have several words."""
    width = max((len(row.cells) for row in below), default=len(header.cells))
    if width >= len(header.cells):
        return header
    if len(titles := re.split(r"\s{2,}", source.strip())) == width:
        return Row(header.line, titles)
    if width > 2:
        raise header.error(f"the rows have {width} cells; put a title of several words in quotes")
    return Row(header.line, header.cells[:2])


def _table_entries(header: Row, rows: list[Row], notes: list[str]) -> Iterator[_Entry]:
    places = _places(header, rows)
    meanings = {"name": "the name", "proved": "whether the value is optimal", **_WORDS}
    said = [f"{header.cells[at]!r} as {meanings[kind]}" for kind, at in places.items()]
    notes.append(f"read the columns {listed(said, 'and')}")
    for row in rows:
        if len(row.words) > len(header.cells):
            raise row.error(
                "this row has more cells than the header; put a pair of bounds in quotes"
            )
        cells = {kind: _cell(row, at) for kind, at in places.items()}
        if any(_fitting(cell, _MARKS) == "best_known" for cell in row.cells):
            cells["proved"] = "no"
        yield _Entry(row, cells.pop("name"), cells)


def _cell(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _places(header: Row, rows: list[Row]) -> dict[str, int]:
    """The column of each kind. Beside other values, one with no number but 0 and 1 is a flag."""
    kinds, places = [_fitting(cell, _TITLES) for cell in header.cells], dict[str, int]()
    if "name" not in kinds:
        kinds[0] = "name"
    for at, (kind, title) in enumerate(zip(kinds, header.cells, strict=True)):
        says_whether = title.lower() == "optimal" or (
            title.lower().startswith("opt") and kinds.count("optimum") == 1
        )
        if says_whether and kind == "optimum" and sum(kind in _WORDS for kind in kinds) > 1:
            flags = all(re.fullmatch(r"\D*|[01](\.0)?", _cell(row, at)) for row in rows)
            if flags and "proved" not in kinds:
                kind = "proved"
            elif "optimum" in places:
                places["best_known"] = places.pop("optimum")
        if kind in places and kind != "name":
            raise header.error(f"two columns may hold the {kind}; rename one, such as {title!r}")
        if kind:
            places.setdefault(kind, at)
    if places.keys().isdisjoint(_WORDS):
        raise header.error("no column is headed optimum, value, best known, lb or ub")
    return places
