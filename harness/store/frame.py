"""Records as a pandas table."""

import json
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from doubling.exact import format_number, parse_number
from doubling.gc_pause import uncollected
from doubling.solvers.solution import PHASES
from harness.store.records import Record

# The columns that every table has, in order, with their types. A name that ends in a dot stands
# for all columns with that prefix, whose types follow from their values.
COLUMNS = {
    **dict.fromkeys(["run_id", "instance_id", "sweep_id", "problem"], "text"),
    **dict.fromkeys(["n", "seed"], "integer"),
    **dict.fromkeys(["weights", "file"], "text"),
    **dict.fromkeys(["problem.", "weights."], "any"),
    **dict.fromkeys(["solver", "algorithm", "label"], "text"),
    "solver.": "any",
    **dict.fromkeys(["status", "value"], "text"),
    "heuristic": "flag",
    **dict.fromkeys(["excess", "guarantee"], "real"),
    "best_is_optimal": "flag",
    **dict.fromkeys(["seconds", "cpu_seconds", "startup_seconds"], "real"),
    **dict.fromkeys(["peak_bytes", "repeats", "rounds"], "integer"),
    "samples": "reals",
    "spread": "real",
    "settled": "flag",
    "instructions": "integer",
    "count_limit": "real",
    "count_message": "text",
    **{f"{phase}_seconds": "real" for phase in PHASES},
    "time_limit": "real",
    **dict.fromkeys(["memory_limit", "item_count", "distinct_weights"], "integer"),
    "doubling": "real",
    **dict.fromkeys(["max_weight_bits", "terms", "gap_dimension"], "integer"),
    **dict.fromkeys(["gap_volume", "encoded_range"], "huge"),
    **dict.fromkeys(["trivial", "error_bound"], "real"),
    "verified": "any",
    **dict.fromkeys(["detail.", "theory."], "any"),
    **dict.fromkeys(["instance_digest", "code", "plugin", "host", "cpu", "machine"], "text"),
    **dict.fromkeys(["reading", "reading_notes", "message", "output", "outputs"], "text"),
}

_LONG_INTEGER = re.compile(r"-?[0-9]{16,}")
_PRINTABLE_DIGITS = 600
# So many rows stay in the processor's cache while all their columns are read.
_BLOCK = 128


class _Long(int):
    """An integer that a table can show or write, although ``str`` would refuse its digits."""

    def __repr__(self) -> str:
        return format_number(int(self))


@uncollected()
def to_frame(records: Iterable[Record]) -> pd.DataFrame:
    """Lay out records as rows. No integer passes through a float."""
    rows = list(records)
    present = sorted(set().union(*rows))
    kinds: dict[str, str] = {}
    for entry, kind in COLUMNS.items():
        names = [n for n in present if n.startswith(entry)] if entry.endswith(".") else [entry]
        kinds |= dict.fromkeys(names, kind)
    cells: dict[str, list[Any]] = {name: [] for name in kinds}
    for start in range(0, len(rows), _BLOCK):
        block = rows[start : start + _BLOCK]
        for name, values in cells.items():
            values += [row.get(name) for row in block]
    return pd.DataFrame({name: _column(cells[name], kind) for name, kind in kinds.items()})


def _column(values: list[Any], kind: str) -> "pd.Series[Any]":
    if kind == "real":
        return pd.Series(values, dtype="float64")
    if kind == "flag":
        return pd.Series(values, dtype="boolean" if None in values else bool)
    if kind == "reals":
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
