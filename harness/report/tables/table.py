"""A table, and its forms as CSV, Markdown and LaTeX."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import compress
from pathlib import Path
from typing import Any

import pandas as pd

from harness.report.coverage import Coverage
from harness.report.tables.latex import Layout
from harness.report.text import Bold, csv_text, exact_text, markdown_text
from harness.store.replacing import replacing, write_whole

Row = Mapping[Any, Any]


@dataclass(frozen=True)
class Column:
    """A column as readers see it. One without any text is left out.

    The table's note gives its ``meaning``, and that of each of the ``marks`` that a cell has.
    """

    heading: str
    text: Callable[[Row], str]
    numeric: bool = True
    meaning: str = ""
    marks: Mapping[str, str] = field(default_factory=dict)


def plain(name: str, heading: str = "", numeric: bool = False, meaning: str = "") -> Column:
    """The column that shows one field as it is."""
    return Column(heading or name, lambda row: exact_text(row[name]), numeric, meaning)


@dataclass
class Table:
    """One table: all of ``data`` goes into the CSV, and ``columns`` lay out the other forms."""

    name: str
    title: str
    note: str
    data: pd.DataFrame
    columns: Sequence[Column]
    runs: Coverage
    keys: int = 2
    """So many first columns name a row."""
    totals: int = 0
    """So many last rows sum up the others."""
    pools: str = ""
    """It sets solvers side by side over all the instances of a ``problem``, or of a ``setting``."""
    rows: list[list[str]] = field(init=False)
    caution: str = field(default="", init=False)
    """What a reader must know. LaTeX prints it, while the note is only a comment there."""

    def __post_init__(self) -> None:
        records = self.data.to_dict("records")
        cells = [[*map(column.text, records)] for column in self.columns]
        used = [any(texts) for texts in cells]
        self.columns, cells = [*compress(self.columns, used)], [*compress(cells, used)]
        self.keys = sum(used[: self.keys])
        self.rows = [[*row] for row in zip(*cells, strict=True)]
        sentences = [self.note]
        for column, texts in zip(self.columns, cells, strict=True):
            written = "\n".join(texts) if column.marks else ""
            sentences.append(column.meaning)
            sentences += [words for mark, words in column.marks.items() if mark in written]
        self.note = " ".join(filter(None, dict.fromkeys([*sentences, self.runs.text()])))

    def save(self, folder: Path, width: float | None = None) -> list[Path]:
        folder.mkdir(parents=True, exist_ok=True)
        paths = [folder / f"{self.name}.{suffix}" for suffix in ("csv", "md", "tex")]
        write_csv(self.data, paths[0])
        write_whole(paths[1], self.markdown())
        write_whole(paths[2], self.latex(width))
        return paths

    def markdown(self) -> str:
        escaped = cache(markdown_text)
        head, *body = (
            f"| {' | '.join(f'**{escaped(c)}**' if type(c) is Bold else escaped(c) for c in row)} |"
            for row in [[column.heading for column in self.columns], *self.rows]
        )
        rule = "".join("|--:" if column.numeric else "|---" for column in self.columns) + "|"
        return "\n".join([head, rule, *body, "", markdown_text(self.note), ""])

    def latex(self, width: float | None = None) -> str:
        """For a page or a column of ``width`` inches."""
        rows = [[column.heading for column in self.columns], *self.rows]
        layout = Layout(rows, [column.numeric for column in self.columns], self.keys, self.totals)
        footnote = " ".join(filter(None, [self.caution, self.runs.text()]))
        return layout.latex(f"{self.title}. {self.note}", footnote, width)


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write every number exactly, and every text so that a spreadsheet keeps it as text."""
    with (
        replacing(path) as partial,
        partial.open("w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        writer = csv.writer(file)
        writer.writerow([csv_text(name) for name in frame.columns])
        writer.writerows(zip(*(_csv_cells(column) for _, column in frame.items()), strict=True))


def _csv_cells(column: "pd.Series[Any]") -> list[str]:
    if pd.api.types.is_numeric_dtype(column):
        codes, values = column.factorize()
        texts = [*map(exact_text, values.tolist()), ""]
        return [texts[code] for code in codes.tolist()]
    return [csv_text(exact_text(cell)) for cell in column.tolist()]
