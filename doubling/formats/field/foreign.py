"""Formats that are known by their marks, only so that none passes for a table."""

import re

from doubling.errors import InputError
from doubling.formats.text.rows import line_at

_MARKS = {
    "Graphviz's DOT": r"^[ \t]*(?:strict[ \t]+)?(?:di)?graph\b[^\n{]*\s*\{",
    "networkx's adjacency list": r"\A#.*\n# GMT \w+ \w+ +\d+ [\d:]+ \d+\n",
    "graph6 or sparse6": r"\A>>(?:(?:di)?graph|sparse)6<<",
    "LEDA's": r"^LEDA\.GRAPH\b",
    "UCINET's DL": r"\A\s*dl[\s,]+n\s*=",
    "R's printed": r"^[ \t]*\[,1\]|^[ \t]*\[1,\][ \t]",
    "SciPy's printed": r"^[ \t]+\(\d+, \d+\)\t\S+$",
    "MATLAB's printed": r"^[ \t]*(?:1\.0+e[+-]\d+ \*|Columns \d+ through \d+:?)[ \t]*$",
    "AMPL's or MathProg's": r"^[ \t]*(?:param|set)\b.*:=",
    "Tulip's": r"\A\s*\(tlp\b",
}
_PASTED = re.compile(
    r"^[ \t]*(?:[\w.]+[ \t]*(?:=|<-)[ \t]*(?:[\[{]|[\w.]+\()|(?:\w+\.)?(?:array|matrix|tensor)\()",
    re.MULTILINE,
)


def refuse_code(text: str) -> None:
    """Call this once a text has failed as a table."""
    if mark := _PASTED.search(text):
        raise InputError(
            "this is an assignment or a call, as in MATLAB or Python; keep only the rows of "
            "numbers, or save the matrix with writematrix or numpy.savetxt",
            line=line_at(text, mark.start()),
        )


def refuse(text: str) -> None:
    for name, pattern in _MARKS.items():
        if mark := re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
            cause = f"this is {name} format, which cannot be read; save it as CSV or GraphML"
            raise InputError(cause, line=line_at(text, mark.start()))
