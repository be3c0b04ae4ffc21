"""Numbers for readers, and users' text made harmless for CSV, Markdown and LaTeX."""

import json
import math
import re
import unicodedata
from fractions import Fraction
from typing import Any

import pandas as pd

from doubling.exact import format_number

UNDEFINED = "–"

_NUMBER = re.compile(r"-?\d+(\.\d+|/\d+)?([eE][+-]?\d+)?", re.ASCII)
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_MARKDOWN = re.compile(r"[\\`*_\[\]|~$]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_LATEX = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    # In braces, these neither form ligatures nor become arguments of the line break before them.
    **{char: f"{{{char}}}" for char in "[]*`'"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "…": r"\dots{}",
    "×": r"$\times$",
    "−": "$-$",
    "∞": r"$\infty$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "µ": r"$\mu$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
    "λ": r"$\lambda$",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0306\u0308\u030a\u030b\u030c\u0327", "`'^~u\"rHvc", strict=True)
)
_GREEK = re.compile(r"GREEK SMALL LETTER (?!OMICRON)([A-Z]+)")


class Bold(str):
    """The text of a cell that stands out."""

    is_bold = True


def exact_text(value: Any) -> str:
    """Write any cell of a frame without loss. A missing one is the empty string."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | dict):
        return json.dumps(value)
    if pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return str(value).lower()
    if isinstance(value, int | Fraction):
        return format_number(value)
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return str(value)


def distinct_texts(column: "pd.Series[Any]") -> list[str]:
    """The values that a column has, ascending."""
    return [text for text in map(exact_text, sorted(column.dropna().unique().tolist())) if text]


def rounded(value: float, digits: int = 3) -> str:
    """Write a measurement to a few significant digits."""
    if math.isnan(value):
        return UNDEFINED
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def with_interval(value: float, low: float, high: float, digits: int = 3) -> str:
    if math.isnan(low):
        return rounded(value, digits)
    return f"{rounded(value, digits)} [{rounded(low, digits)}, {rounded(high, digits)}]"


def at_least_one(ratio: float, low: float, high: float) -> tuple[float, float, float]:
    """A ratio and its interval, inverted if the ratio is below 1."""
    return (ratio, low, high) if ratio >= 1 else (1 / ratio, 1 / high, 1 / low)


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{rounded(seconds / size)} {unit}"
    return f"{rounded(seconds * 1e6)} µs"


def shortened(text: str, width: int) -> str:
    """Fit text on one line by cutting out its middle, since names often differ at their ends."""
    text = " ".join(text.split())
    if len(text) <= width:
        return text
    return f"{text[: width // 2]}…{text[-(width - width // 2 - 1) :]}"


def csv_text(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula. Numbers stay as is."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def markdown_text(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", " ".join(text.split())).translate(_ENTITIES)


def latex_text(text: str) -> str:
    """Escape text so that plain pdfLaTeX sets it; a character it lacks becomes its code point."""
    line = unicodedata.normalize("NFC", " ".join(text.split()))
    return re.sub("-(?=-)", "-{}", "".join(map(_latex_character, line)))


def _latex_character(char: str) -> str:
    if char in _LATEX:
        return _LATEX[char]
    if " " <= char <= "~":
        return char
    parts = unicodedata.normalize("NFD", char)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    if greek := _GREEK.fullmatch(unicodedata.name(char, "")):
        return f"$\\{greek[1].lower()}$"
    return f"(U+{ord(char):04X})"


def slug(text: str) -> str:
    """A part of a file name."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it keeps the capitals of "CPU time"."""
    return text[:1].upper() + text[1:]
