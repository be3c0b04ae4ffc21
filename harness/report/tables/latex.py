"""Laying out a table so that it fits the page of a default LaTeX ``article``.

A table that is too wide is set smaller, and then its text is wrapped. If that is not enough, its
columns are dealt into several tables, one below the other. Nothing is scaled, so all stays legible.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from harness.report.text import Bold, latex_has, latex_text, shortened

_PAGE_POINTS = 340
_LINES_ON_A_PAGE = 40
_LONGEST_CELL = 120
# The size's command, the scale of its letters, the points beside a cell, and the letters in a line.
_STYLES = [("", 1.0, 6, 60), *((r"\footnotesize", 0.86, 3, wrap) for wrap in (60, 28, 18, 12))]
_STYLES += [(r"\scriptsize", 0.8, 2, wrap) for wrap in (28, 12)]
# Upper bounds on the widths of Computer Modern's letters, at 10 pt.
_POINTS = dict.fromkeys("iljtfr.,:;()[]!|' -", 3.9) | dict.fromkeys("0123456789aceogsz/–", 5.0)
_POINTS |= dict.fromkeys("bdhknpquvxy", 5.6) | dict.fromkeys("mwMW%@…—∞", 10.3)
_BOLD = 1.16
_escaped = lru_cache(maxsize=1 << 16)(latex_text)


@lru_cache(maxsize=1 << 16)
def _points(line: str) -> float:
    return sum(map(_letter_points, line))


@cache
def _letter_points(char: str) -> float:
    """A letter that LaTeX lacks is written as its code point, which is much wider."""
    return _POINTS.get(char, 7.9 if latex_has(char) else 55)


@lru_cache(maxsize=1 << 16)
def _lines(text: str, letters: int) -> list[str]:
    return textwrap.wrap(shortened(text, _LONGEST_CELL), letters) or [""]


@dataclass(frozen=True)
class Layout:
    """``rows`` start with the headings. Each part of a wide table repeats the first ``keys``."""

    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    keys: int
    totals: int

    def latex(self, comment: str, caution: str) -> str:
        """Booktabs ``tabular``s, or ``longtable``s if they would not fit on one page."""
        fitted = [(self._parts(*style[1:]), style) for style in _STYLES]
        # The smallest type is only for a table that then needs no second part.
        usable = [each for each in fitted if each[1][0] != r"\scriptsize" or len(each[0]) == 1]
        parts, (size, _, padding, letters) = min(usable, key=lambda each: len(each[0]))
        body = range(1, len(self.rows))
        heights = (max(len(self._cell(r, c, letters)) for c in p) for p in parts for r in body)
        long = sum(heights) + 4 * (len(parts) - 1) > _LINES_ON_A_PAGE
        tables = ["\n".join(self._table(part, letters, long)) for part in parts]
        if caution:
            tables.append(rf"\parbox{{\linewidth}}{{\footnotesize {latex_text(caution)}}}")
        return "\n".join(
            [
                f"% {latex_text(comment)}",
                f"% Needs \\usepackage{{booktabs{',longtable' if long else ''}}}",
                rf"\begingroup{size}\setlength{{\tabcolsep}}{{{padding}pt}}\noindent",
                "\n\\par\\medskip\\noindent\n".join(tables),
                "\\par\\endgroup\n",
            ]
        )

    def _cell(self, row: int, column: int, letters: int) -> list[str]:
        """A heading wraps early, and a number only if it is very long."""
        if row == 0:
            words = self.rows[0][column].split()
            letters = min(letters, max([9, *map(len, words)]))
        elif self.numeric[column]:
            letters = max(letters, 28)
        return _lines(self.rows[row][column], letters)

    def _parts(self, scale: float, padding: int, letters: int) -> list[list[int]]:
        """The columns of each part. The keys are repeated only if they leave room for more."""
        widths = []
        for column in range(len(self.numeric)):
            distinct = {(row[column], type(row[column])): at for at, row in enumerate(self.rows)}
            points = (
                _points(line) * (_BOLD if type(self.rows[at][column]) is Bold else 1)
                for at in [0, *distinct.values()]
                for line in self._cell(at, column, letters)
            )
            widths.append(scale * max(points) + 2 * padding)
        keys = list(range(min(self.keys, len(widths))))
        while (
            keys and sum(widths[: len(keys)]) + max(widths[len(keys) :], default=0) > _PAGE_POINTS
        ):
            keys.pop()
        parts = [keys.copy()]
        for column in range(len(keys), len(widths)):
            if sum(widths[each] for each in [*parts[-1], column]) > _PAGE_POINTS:
                parts.append(keys.copy())
            parts[-1].append(column)
        return [part or [0] for part in parts]

    def _table(self, part: list[int], letters: int, long: bool) -> list[str]:
        kind = "longtable" if long else "tabular"
        sides = ["r" if self.numeric[column] else "l" for column in part]

        def cell(row: int, column: int, side: str) -> str:
            lines = [*map(_escaped, self._cell(row, column, letters))]
            if type(self.rows[row][column]) is Bold:
                lines = [rf"\textbf{{{line}}}" for line in lines]
            stack = rf"\begin{{tabular}}[{'t' if row else 'b'}]{{@{{}}{side}@{{}}}}"
            return lines[0] if len(lines) == 1 else stack + r"\\".join(lines) + r"\end{tabular}"

        head, *body = (
            " & ".join(cell(row, *each) for each in zip(part, sides, strict=True)) + r" \\"
            for row in range(len(self.rows))
        )
        if self.totals:
            body.insert(-self.totals, r"\midrule")
        rule = r"\midrule\endhead" if long else r"\midrule"
        start = f"\\begin{{{kind}}}{{{''.join(sides)}}}"
        return [start, r"\toprule", head, rule, *body, r"\bottomrule", f"\\end{{{kind}}}"]
