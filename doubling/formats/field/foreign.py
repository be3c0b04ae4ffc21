"""Formats that are known by their marks, only so that none passes for a table."""

import re

from doubling.errors import InputError

_MARKS = {
    "Graphviz's DOT": r"^[ \t]*(?:strict[ \t]+)?(?:di)?graph\b[^\n{]*\s*\{",
    "networkx's adjacency list": r"\A#.*\n# GMT \w+ \w+ +\d+ [\d:]+ \d+\n",
    "graph6 or sparse6": r"\A>>(?:(?:di)?graph|sparse)6<<",
    "LEDA's": r"^LEDA\.GRAPH\b",
    "UCINET's DL": r"\A\s*dl[\s,]+n\s*=",
    "R's printed": r"^[ \t]*\[,1\]|^[ \t]*\[1,\][ \t]",
    "SciPy's printed": r"^[ \t]+\(\d+, \d+\)\t\S+$",
    "Tulip's": r"\A\s*\(tlp\b",
}


def refuse(text: str) -> None:
    for name, pattern in _MARKS.items():
        if mark := re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
            raise InputError(
                f"this is {name} format, which cannot be read; save it as CSV or GraphML",
                line=text.count("\n", 0, mark.start()) + 1,
            )
