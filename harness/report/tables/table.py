"""A table, and its forms as CSV, Markdown and LaTeX."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from harness.report.text import csv_text, exact_text, latex_text, markdown_text, shortened
from harness.store.replacing import replacing, write_whole

Row = Mapping[Any, Any]

_ROWS_ON_A_PAGE = 40
_LATEX_CELL = 120


@dataclass(frozen=True)
class Column:
    """A column as readers see it."""

    heading: str
    text: Callable[[Row], str]
    numeric: bool = True


def plain(name: str, heading: str | None = None, numeric: bool = False) -> Column:
    """The column that shows one field as it is."""
    return Column(heading or name, lambda row: exact_text(row[name]), numeric)


@dataclass
class Table:
    """One table: all of ``data`` goes into the CSV, and ``columns`` lay out the other forms."""

    name: str
    title: str
    note: str
    data: pd.DataFrame
    columns: Sequence[Column]
    rows: list[list[str]] = field(init=False)
    caution: str = field(default="", init=False)
    """What a reader must know. LaTeX prints it, while the note is only a comment there."""

    def __post_init__(self) -> None:
        records = self.data.to_dict("records")
        self.rows = [[column.text(record) for column in self.columns] for record in records]

    def save(self, folder: Path) -> list[Path]:
        folder.mkdir(parents=True, exist_ok=True)
        paths = [folder / f"{self.name}.{suffix}" for suffix in ("csv", "md", "tex")]
        write_csv(self.data, paths[0])
        write_whole(paths[1], self.markdown())
        write_whole(paths[2], self.latex())
        return paths

    def markdown(self) -> str:
        head, *body = (f"| {' | '.join(row)} |" for row in self._escaped(markdown_text))
        rule = "".join("|--:" if column.numeric else "|---" for column in self.columns) + "|"
        return "\n".join([head, rule, *body, "", markdown_text(self.note), ""])

    def latex(self) -> str:
        """A booktabs ``tabular``, or a ``longtable`` if it would not fit on a page."""
        long = len(self.rows) > _ROWS_ON_A_PAGE
        kind = "longtable" if long else "tabular"
        cells = self._escaped(lambda text: latex_text(shortened(text, _LATEX_CELL)))
        head, *body = (" & ".join(row) + r" \\" for row in cells)
        lines = [
            f"% {latex_text(self.title)}. {latex_text(self.note)}",
            f"% Needs \\usepackage{{booktabs{',longtable' if long else ''}}}",
            f"\\begin{{{kind}}}{{{''.join('lr'[column.numeric] for column in self.columns)}}}",
            r"\toprule",
            head,
            r"\midrule\endhead" if long else r"\midrule",
            *body,
            r"\bottomrule",
            *([_latex_footer(self.caution, len(self.columns))] if self.caution else []),
            f"\\end{{{kind}}}",
        ]
        return "\n".join(lines) + "\n"

    def _escaped(self, escape: Callable[[str], str]) -> Iterable[list[str]]:
        rows = [[column.heading for column in self.columns], *self.rows]
        escaped = {text: escape(text) for text in {text for row in rows for text in row}}
        return ([escaped[text] for text in row] for row in rows)


def _latex_footer(text: str, columns: int) -> str:
    return (
        rf"\multicolumn{{{columns}}}{{p{{0.8\linewidth}}}}{{\footnotesize {latex_text(text)}}} \\"
    )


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
