"""Answers as they are recorded, in a form that lets two of them be compared."""

import hashlib
import json
from typing import Any

from doubling.exact import Number, exact, format_number, parse_number
from doubling.problems.base import Sense, Value
from doubling.solvers.solution import Solution
from harness.model.records import Record


def answer_columns(value: Value, sense: Sense) -> Record:
    """The columns ``value`` and ``score``.

    A score is the number of infinite entries, and the sum of the others, negated if more is better.
    An answer that is feasible in each entry and differs from the optimum has a larger score than
    the optimum, so scores order lists of which only a digest is kept.
    """
    entries: list[Number | None] = []
    text = _as_text(value, entries)
    if isinstance(text, list):
        data = json.dumps(text, separators=(",", ":")).encode()
        text = f"sha256:{hashlib.sha256(data).hexdigest()}"
    finite = [entry for entry in entries if entry is not None]
    total = sum(finite) if sense == "min" else -sum(finite)
    return {"value": text, "score": [len(entries) - len(finite), format_number(total)]}


def count_columns(solution: Solution) -> Record:
    """What a record keeps of a polynomial. Two digests agree only if all counts do."""
    if (terms := solution.polynomial) is None:
        return {}
    lines = (f"{v.numerator:x}/{v.denominator:x} {count:x}\n" for v, count in terms.items())
    hashed = hashlib.sha256()
    for line in lines:
        hashed.update(line.encode())
    return {
        "polynomial": f"sha256:{hashed.hexdigest()}",
        "solutions": format_number(sum(terms.values())),
        "optimal_solutions": format_number(terms.get(solution.value, 0)),
    }


def _as_text(value: Value, entries: list[Number | None]) -> Any:
    if isinstance(value, list):
        return [_as_text(entry, entries) for entry in value]
    number = value if value is None or type(value) is int else exact(value)
    entries.append(number)
    return None if number is None else format_number(number)


def score_of(record: Record) -> tuple[int, Number]:
    """Less is better."""
    infinite, total = record["score"]
    return infinite, parse_number(total)
