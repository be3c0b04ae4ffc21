"""Records as a pandas table."""

import json
import math
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from doubling.algorithms.questions import OPTIMUM
from doubling.exact import format_number, parse_number
from doubling.gc_pause import uncollected
from harness.model.columns import COLUMNS
from harness.model.records import Record
from harness.store import older

_LONG_INTEGER = re.compile(r"-?[0-9]{16,}")
_PRINTABLE_DIGITS = 600
# Rows are read in blocks of this size, which fit the processor's cache.
_BLOCK = 128


class _Long(int):
    """An integer that a table can show or write, although ``str`` would refuse its digits."""

    def __repr__(self) -> str:
        return format_number(int(self))


@uncollected()
def to_frame(records: Iterable[Record]) -> pd.DataFrame:
    """Lay out records as rows, with the declared columns first and then any others.

    No integer passes through a float.
    """
    return as_frame([completed(record) for record in records])


@uncollected()
def as_frame(rows: list[Record]) -> pd.DataFrame:
    """The same, of records that are `completed`."""
    present = sorted(set().union(*rows) - {"format", "score"})
    kinds: dict[str, str] = {}
    for column in COLUMNS:
        name = column.name
        names = [n for n in present if n.startswith(name)] if name.endswith(".") else [name]
        kinds |= dict.fromkeys(names, column.type)
    kinds |= {name: "any" for name in present if name not in kinds}
    cells: dict[str, list[Any]] = {name: [] for name in kinds}
    for start in range(0, len(rows), _BLOCK):
        block = rows[start : start + _BLOCK]
        for name, values in cells.items():
            values += [row.get(name) for row in block]
    return pd.DataFrame({name: _column(cells[name], kind) for name, kind in kinds.items()})


def completed(record: Record) -> Record:
    """The record with the columns that are not stored, or were not by older versions."""
    record = older.with_limits(record) | {"question": record.get("question") or OPTIMUM}
    for name in ("encoded_range", "gap_volume"):
        if record.get(name):
            record[f"{name}_bits"] = math.log2(max(1, _integer(record[name])))
    return record


def _column(values: list[Any], kind: str) -> "pd.Series[Any]":
    if kind in ("real", "seconds"):
        return pd.Series(values, dtype="float64")
    if kind == "flag":
        return pd.Series(values, dtype="boolean" if None in values else bool)
    if kind == "samples":
        return pd.Series([v and tuple(v) for v in values], dtype=object)
    if kind == "huge":
        return pd.Series([v and _integer(v) for v in values], dtype=object)
    if kind == "text":
        return pd.Series(values, dtype=object)
    types = set(map(type, values)) - {type(None)}
    if types == {int} or (kind == "integer" and not types):
        return pd.Series(values, dtype="Int64" if None in values else "int64")
    if types and types <= {int, float}:
        return pd.Series(values, dtype="float64")
    return pd.Series([_cell(value) for value in values], dtype=object)


def _integer(digits: str) -> int:
    number = int(parse_number(digits))
    return number if len(digits) <= _PRINTABLE_DIGITS else _Long(number)


def _cell(value: Any) -> Any:
    """Long integers come back from their strings; a list becomes text, which can be grouped by."""
    if isinstance(value, str) and _LONG_INTEGER.fullmatch(value):
        return _integer(value)
    return json.dumps(value) if isinstance(value, list | dict) else value
