"""Laying out a table so that it fits the page or the column of a LaTeX ``article``.

A table that is too wide is set smaller, its text is wrapped, and its first columns become headings
above groups of rows. If that is not enough, its columns are dealt into several tables, one below
the other. Nothing is scaled, so all stays legible.
"""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from harness.report.text import Bold, latex_has, latex_text, shortened

_PAGE_POINTS = 340
_POINTS_IN_AN_INCH = 68
"""Less than the true 72.27, as a two-column ``article`` is narrower than most journals."""
_LINES_ON_A_PAGE = 40
_LONGEST_CELL = 120
_LEAST_WRAP = {"heading": 36, "number": 140}
# Upper bounds on the widths of Computer Modern's letters, at 10 pt.
_POINTS = dict.fromkeys("iljtfr.,:;()[]!|' -", 3.9) | dict.fromkeys("0123456789aceogsz/–", 5.0)
_POINTS |= dict.fromkeys("bdhknpquvxy", 5.6) | dict.fromkeys("mwMW%@…—∞", 10.3)
_BOLD = 1.16
_WHOLE_PART = re.compile(r"[<>≤≥ ]*-?[\d,]+")
_escaped = lru_cache(maxsize=1 << 16)(latex_text)


class _Style(NamedTuple):
    """The size's command and the scale of its letters; the points beside a cell and in a line."""

    size: str
    scale: float
    padding: int
    wrap: float


_SMALL = [(r"\footnotesize", 0.86, 3), (r"\scriptsize", 0.8, 2)]
_STYLES = [_Style("", 1.0, 6, 300), *(_Style(*_SMALL[0], wrap) for wrap in (300, 140))]
_STYLES += [_Style(*small, wrap) for wrap in (100, 70) for small in _SMALL]


@lru_cache(maxsize=1 << 16)
def _points(line: str) -> float:
    return sum(map(_letter_points, line))


@cache
def _letter_points(char: str) -> float:
    """A letter that LaTeX lacks is written as its code point, which is much wider."""
    return _POINTS.get(char, 7.9 if latex_has(char) else 55)


@lru_cache(maxsize=1 << 16)
def _lines(text: str, points: float) -> list[str]:
    lines, letters = [text], min(len(text), int(points / 3.9))
    while letters and max(map(_points, lines)) > points:
        lines, letters = textwrap.wrap(text, letters), letters - 1
    return lines


class _Column:
    """The distinct cells of a column. Its numbers line up at the ends of their whole parts."""

    def __init__(self, heading: str, cells: Sequence[str], numeric: bool) -> None:
        self.heading, self.side = shortened(heading, _LONGEST_CELL), "r" if numeric else "l"
        self._parts = {key: self._split(key[0]) for key in {(c, type(c) is Bold) for c in cells}}
        rests = {rest for _, rest in self._parts.values() if rest is not None}
        self._rest = _BOLD * max(map(_points, rests)) if len(rests) > 1 else 0.0

    def _split(self, cell: str) -> tuple[str, str | None]:
        """The whole part of a number, and the rest. Words and long numbers have no rest."""
        cell = shortened(cell, _LONGEST_CELL)
        found = _WHOLE_PART.match(cell) if self.side == "r" else None
        if not found or _points(cell) > _LEAST_WRAP["number"] / 2:
            return cell, None
        return found[0], cell[found.end() :]

    def _cell(self, key: tuple[str, bool], wrap: float) -> tuple[list[str], str]:
        """The lines, and what follows them in a box of the column's own width."""
        text, rest = self._parts[key]
        if rest is not None:
            return ([text], rest) if self._rest else ([text + rest], "")
        return _lines(text, max(wrap, _LEAST_WRAP["number"]) if self.side == "r" else wrap), ""

    def _body_points(self, wrap: float) -> float:
        return max(
            max(map(_points, self._cell(key, wrap)[0])) * (_BOLD if key[1] else 1)
            + (0 if rest is None else self._rest)
            for key, (_, rest) in self._parts.items()
        )

    def _head(self, wrap: float, body: float) -> list[str]:
        """A heading wraps as early as its words and the cells below it allow."""
        longest = max(map(_points, self.heading.split()), default=0)
        return _lines(self.heading, max(body, min(wrap, max(longest, _LEAST_WRAP["heading"]))))

    def points(self, wrap: float) -> float:
        body = self._body_points(wrap)
        return max(body, *map(_points, self._head(wrap, body)))

    def head(self, wrap: float) -> str:
        return self._stacked([*map(_escaped, self._head(wrap, self._body_points(wrap)))], "b")

    def cells(self, wrap: float) -> dict[tuple[str, bool], tuple[str, int]]:
        """The LaTeX of each cell, and the number of its lines."""
        found = {}
        for key, (_, rest) in self._parts.items():
            lines, after = self._cell(key, wrap)
            form = r"\textbf{{{}}}" if key[1] else "{}"
            text = self._stacked([form.format(_escaped(line)) for line in lines], "t")
            if self._rest and rest is not None:
                after = after and "~" * after.startswith(" ") + form.format(_escaped(after))
                text += rf"\makebox[{self._rest / 10:.2f}em][l]{{{after}}}"
            found[key] = text, len(lines)
        return found

    def _stacked(self, lines: list[str], place: str) -> str:
        if len(lines) == 1:
            return lines[0]
        start = rf"\begin{{tabular}}[{place}]{{@{{}}{self.side}@{{}}}}"
        return start + r"\\".join(lines) + r"\end{tabular}"


class _Plan(NamedTuple):
    """So many first columns are ``folded`` into headings, and the others are in ``parts``."""

    style: _Style
    folded: int
    parts: list[list[int]]
    lacks_keys: bool


@dataclass(frozen=True)
class Layout:
    """``rows`` start with the headings. Each part of a wide table repeats the first ``keys``."""

    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    keys: int
    totals: int

    def latex(self, comment: str, footnote: str, inches: float | None) -> str:
        """Booktabs ``tabular``s, none of them longer than a page."""
        room = inches * _POINTS_IN_AN_INCH if inches else _PAGE_POINTS
        columns = [
            _Column(heading, cells, numeric)
            for (heading, *cells), numeric in zip(
                zip(*self.rows, strict=True), self.numeric, strict=True
            )
        ]
        plan = min(self._plans(columns, room), key=lambda plan: (plan.lacks_keys, len(plan.parts)))
        tables = [text for part in plan.parts for text in self._tables(columns, plan, part, room)]
        if footnote:
            # No word may be wider than the page, and the parbox wraps the rest.
            words = (piece for word in footnote.split() for piece in _lines(word, room))
            text = latex_text(" ".join(words))
            tables.append(rf"\parbox{{\linewidth}}{{\footnotesize\raggedright {text}}}")
        size, padding = plan.style.size, plan.style.padding
        return "\n".join(
            [
                f"% {latex_text(comment)}",
                r"% Needs \usepackage{booktabs}",
                rf"\begingroup{size}\setlength{{\tabcolsep}}{{{padding}pt}}\noindent",
                "\n\\par\\medskip\\noindent\n".join(tables),
                "\\par\\endgroup\n",
            ]
        )

    def _plans(self, columns: list[_Column], room: float) -> Iterator[_Plan]:
        """From the plainest on. The keys are repeated only if they leave room for more."""
        for style in _STYLES:
            style = style._replace(wrap=min(style.wrap, (room - 2 * style.padding) / _BOLD))
            widths = [style.scale * each.points(style.wrap) + 2 * style.padding for each in columns]
            for folded in range(max(1, self.keys)):
                keys, widest = [*range(folded, self.keys)], max(widths[self.keys :], default=0)
                lacks_keys = sum(widths[folded : self.keys]) + widest > room
                repeated = [] if lacks_keys else keys
                parts = [repeated.copy()]
                for column in range(folded + len(repeated), len(widths)):
                    if parts[-1] and sum(widths[each] for each in [*parts[-1], column]) > room:
                        parts.append(repeated.copy())
                    parts[-1].append(column)
                yield _Plan(style, folded, parts, lacks_keys)

    def _tables(
        self, columns: list[_Column], plan: _Plan, part: list[int], room: float
    ) -> Iterator[str]:
        """The pieces of one part, each of which begins with the headings."""
        wrap = plan.style.wrap
        cells = {at: columns[at].cells(wrap) for at in part}
        start = [
            f"\\begin{{tabular}}{{{''.join(columns[at].side for at in part)}}}",
            r"\toprule",
            " & ".join(columns[at].head(wrap) for at in part) + r" \\",
        ]
        pieces: list[list[str]] = [[]]
        height, group = 0, None
        for number, row in enumerate(self.rows[1:], 1):
            own = [cells[at][row[at], type(row[at]) is Bold] for at in part]
            texts, heights = zip(*own, strict=True)
            if height + max(heights) > _LINES_ON_A_PAGE:
                pieces.append([])
                height, group = 0, None
            if row[: plan.folded] != group or number == len(self.rows) - self.totals:
                group = row[: plan.folded]
                lines = self._group_heading(group, (room - 12) / _BOLD)
                pieces[-1].append(r"\midrule")
                pieces[-1] += [rf"\multicolumn{{{len(part)}}}{{l}}{{{line}}} \\" for line in lines]
                height += len(lines) + 1
            pieces[-1].append(" & ".join(texts) + r" \\")
            height += max(heights)
        for piece in pieces:
            yield "\n".join([*start, *piece, r"\bottomrule", r"\end{tabular}"])

    def _group_heading(self, cells: Sequence[str], room: float) -> list[str]:
        named = (
            f"{self.rows[0][at]} = {cell}" if at or self.numeric[0] else cell
            for at, cell in enumerate(cells)
            if cell
        )
        text = shortened(", ".join(named), _LONGEST_CELL)
        return [rf"\emph{{{_escaped(line)}}}" for line in _lines(text, room) if line]
