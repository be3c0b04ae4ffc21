"""The record of a run: a flat mapping from column names to JSON values."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from harness.model.columns import column_names
from harness.model.values import plain

Record: TypeAlias = dict[str, Any]

RUNS, SWEEPS = "runs.jsonl", "sweeps.jsonl"
"""The files of a results folder that hold records."""

_MESSAGE_LENGTH = 4000
_QUOTED_FOLDER = re.compile(r"""(?<=["'])/[^"'\n]*/(?=[^"'\n/]+["'])""")
_BARE_FOLDER = re.compile(r"""(?:file://|(?<![^\s(\[{<=:,;`"']))/(?:[^\s/,;]+/)+""")


def prefixed(prefix: str, values: Mapping[str, Any]) -> Record:
    """Make a column ``prefix.key`` of each value that is set."""
    return {f"{prefix}.{key}": plain(value) for key, value in values.items() if value is not None}


def only(record: Record, **facts: object) -> Record:
    """The part of a record whose columns are declared with these facts."""
    return {name: record[name] for name in column_names(**facts) if name in record}


def without(record: Record, **facts: object) -> Record:
    """The rest of the record."""
    dropped = column_names(**facts)
    return {name: value for name, value in record.items() if name not in dropped}


def without_folders(text: str) -> str:
    """Cut each absolute path down to its file name, since records get published."""
    return _BARE_FOLDER.sub("", _QUOTED_FOLDER.sub("", text)) if "/" in text else text


def clipped(message: str | None, most: int = _MESSAGE_LENGTH) -> str | None:
    """A message as it is stored. Only a flood is shortened, between words, and then it says so.

    >>> clipped("word " * 1000, 52)
    'word word [and 4,991 more characters]'
    """
    text = without_folders(message or "")
    if len(text) <= most:
        return text or None
    start = re.sub(r"\s\S{0,40}\Z", "", text[: most - 40])
    return f"{start} [and {len(text) - len(start):,} more characters]"


def publishable(value: Any) -> Any:
    """A JSON value with `without_folders` applied to all of its text."""
    return with_texts(value, without_folders)


def with_texts(value: Any, change: Callable[[str], str]) -> Any:
    """A JSON value with each text in it changed."""
    if isinstance(value, list):
        return [with_texts(entry, change) for entry in value]
    if isinstance(value, dict):
        return {key: with_texts(entry, change) for key, entry in value.items()}
    return change(value) if isinstance(value, str) else value


def first_line(record: Record) -> str:
    return str(record.get("message", "")).partition("\n")[0]
