"""What ``networkx.write_edgelist`` writes: two vertices, and a Python dict of attributes."""

import ast
import re
from functools import cache
from itertools import repeat
from operator import itemgetter
from typing import Any

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables.attributes import weight_cells
from doubling.formats.tables.edge_list import content_of
from doubling.formats.tables.table import skip_titles, table_of
from doubling.formats.text.columns import lines_of, widths, without_gaps
from doubling.formats.text.rows import tidied

_SIGNATURE = re.compile(r"""^[^#%{\n]+[ \t,;]\{(?:\}|['"].*\}).*$""", re.MULTILINE)
_WEIGHT_ALONE = re.compile(r"'weight': (?:np\.\w+\()?([\w.+-]+)\)?\}\s*")
_CALL = re.compile(r"""[\w.]+\(['"]?([\w.+-]+)['"]?(?:, (\d+))?\)""")


def recognises(text: str) -> bool:
    return "{" in text and _SIGNATURE.search(text) is not None


def parse(text: str, request: Request) -> Content:
    parts = list(map(str.partition, tidied(text).split("\n"), repeat("{")))
    table = table_of("\n".join(map(itemgetter(0), parts)), False)
    start = next((at for at, row in enumerate(table.rows) if parts[row.line - 1][1]), 0)
    skip_titles(table.rows[:start], request)
    rows = without_gaps(table.rows[start:])
    attributes: list[Any] = [_attributes(parts[line - 1][2]) for line in lines_of(rows)]
    _parsed.cache_clear()
    if None in attributes or widths(rows) - {2}:
        row = next(r for r, a in zip(rows, attributes, strict=True) if a is None or len(r[1]) != 2)
        written = "".join(parts[row.line - 1])[:60]
        raise row.error(f"expected two vertices and a dict of attributes, found {written!r}")
    if not rows:
        raise InputError("the file holds no edges")
    cells, source = weight_cells(attributes, lines_of(rows), request)
    return content_of(table, rows, (0, 1), cells, source, table.directed, request)


def _attributes(rest: str) -> dict[str, str] | None:
    """The values as they are written, from what follows the brace. Nothing is evaluated."""
    alone = _WEIGHT_ALONE.fullmatch(rest)
    return {"weight": alone[1]} if alone else _parsed(rest)


@cache
def _parsed(rest: str) -> dict[str, str] | None:
    source = ("{" + rest).encode(errors="replace")
    try:
        tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(tree, ast.Dict):
        return None

    def written(node: ast.expr) -> str:
        text = source[node.col_offset : node.end_col_offset].decode()
        call = _CALL.fullmatch(text)  # Such as np.int64(3) or Fraction(1, 3).
        return "/".join(filter(None, call.groups())) if call else text.strip("'\"")

    return {written(k): written(v) for k, v in zip(tree.keys, tree.values, strict=True) if k}
