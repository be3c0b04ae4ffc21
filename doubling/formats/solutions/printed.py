"""What ``doubling solve`` prints, as a solution file."""

import json
import re
from contextlib import suppress
from itertools import takewhile

from doubling.errors import InputError
from doubling.formats.text.rows import Row, tidied
from doubling.problems import PairwiseProblem, Problem
from doubling.problems.base import Value

_STATUS = re.compile(r"^status: *(\w+)", re.MULTILINE)
_WORD = re.compile(r'"(?:\\.|[^"\\])*"(?!\S)|\S+')


def recognises(text: str, problem: Problem) -> bool:
    labels = set(re.findall(r"^([\w-]+):", text, re.MULTILINE))
    return "status" in labels or {"value", problem.witness.name} <= labels


def parse(text: str, problem: Problem) -> tuple[list[Row], Value]:
    """The rows of the witness, and the value."""
    lines, name = tidied(text).split("\n"), problem.witness.name
    if (witness := _block(lines, name)) is None:
        status = _STATUS.search(text)
        raise InputError(f"there is no {name} to check" + (f" ({status[0]})" if status else ""))
    rows = _block(lines, "value") or []
    value: Value = [[row.entry(word) for word in row.words] for row in rows if row.words]
    if rows and rows[0].words:
        listed = isinstance(problem, PairwiseProblem) or len(value[0]) > 1
        value = value[0] if listed else value[0][0]
    return [row for row in witness if row.words], None if value == [] else value


def _block(lines: list[str], label: str) -> list[Row] | None:
    """What follows the label on its line, and the indented lines below."""
    at = next((at for at, line in enumerate(lines) if line.startswith(f"{label}:")), None)
    if at is None:
        return None
    block = [lines[at].partition(":")[2], *takewhile(_is_indented, lines[at + 1 :])]
    return [Row(n, [*map(_unquoted, _WORD.findall(line))]) for n, line in enumerate(block, at + 1)]


def _is_indented(line: str) -> bool:
    return line[:1] in (" ", "\t")


def _unquoted(word: str) -> str:
    if word.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(word))
    return word
