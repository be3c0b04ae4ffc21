"""Numbers for readers, and users' text made harmless for CSV, Markdown and LaTeX."""

import json
import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pandas as pd
from pylatexenc.latexencode import (
    RULE_DICT,
    UnicodeToLatexConversionRule,
    UnicodeToLatexEncoder,
    get_builtin_uni2latex_dict,
)

from doubling.exact import format_number

UNDEFINED = "–"

_NUMBER = re.compile(r"-?\d+(\.\d+|/\d+)?([eE][+-]?\d+)?", re.ASCII)
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_MARKDOWN = re.compile(r"[\\`*_\[\]|~$]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# What pdfLaTeX can set without a package. Some Latin letters need another font encoding.
_SETTABLE = re.compile("(?![ÐÞðþĄąĐđĘęĮįŉŊŋŲų])[ -~À-žα-ωµ–—…−∞≤≥“”]")
_OWN_LATEX = {
    # In braces, these neither form ligatures nor become arguments of the line break before them.
    **{char: f"{{{char}}}" for char in "[]*`'"},
    "\x7f": "(U+007F)",
    "|": r"\textbar",
    '"': r"\texttt{\char34}",
    # As text, these two would come from a bitmap font on many installations.
    "×": r"$\times$",
    "µ": r"$\mu$",
}
_RULES = {
    code: tex for code, tex in get_builtin_uni2latex_dict().items() if _SETTABLE.match(chr(code))
}
_RULES |= {ord(char): tex for char, tex in _OWN_LATEX.items()}
_LATEX = UnicodeToLatexEncoder(
    conversion_rules=[UnicodeToLatexConversionRule(RULE_DICT, _RULES)],
    replacement_latex_protection="braces-after-macro",
    unknown_char_policy=lambda char: f"(U+{ord(char):04X})",
    unknown_char_warning=False,
)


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
    if 1e-7 <= abs(value) < 1e-4:
        return format(Decimal(f"{value:.{digits}g}"), "f")
    return f"{value:.{digits}g}"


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


def latex_has(char: str) -> bool:
    return bool(_SETTABLE.match(char))


def latex_text(text: str) -> str:
    """Escape text so that plain pdfLaTeX sets it; a character it lacks becomes its code point."""
    return re.sub("-(?=-)", "-{}", _LATEX.unicode_to_latex(" ".join(text.split())))


def slug(text: str) -> str:
    """A part of a file name."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it keeps the capitals of "CPU time"."""
    return text[:1].upper() + text[1:]
