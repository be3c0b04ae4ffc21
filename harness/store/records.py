"""The record of a run: a flat mapping from column names to JSON values."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from harness.config.values import plain

Record: TypeAlias = dict[str, Any]

STATUSES = (
    "ok",
    "infeasible",
    "timeout",
    "memout",
    "refused",
    "crashed",
    "wrong",
    "missed",
    "pruned",
)
ANSWERED = ("ok", "infeasible")

_MESSAGE_LENGTH = 4000
_QUOTED_FOLDER = re.compile(r"""(?<=["'])/[^"'\n]*/(?=[^"'\n/]+["'])""")
_BARE_FOLDER = re.compile(r"""(?:file://|(?<![^\s(\[{<=:,;`"']))/(?:[^\s/,;]+/)+""")


def prefixed(prefix: str, values: Mapping[str, Any]) -> Record:
    """Make a column ``prefix.key`` of each value that is set."""
    return {f"{prefix}.{key}": plain(value) for key, value in values.items() if value is not None}


def without_folders(text: str) -> str:
    """Cut each absolute path down to its file name, since records get published."""
    return _BARE_FOLDER.sub("", _QUOTED_FOLDER.sub("", text)) if "/" in text else text


def clipped(message: str | None) -> str | None:
    """A message as it is stored."""
    return without_folders(message or "")[:_MESSAGE_LENGTH] or None


def publishable(value: Any) -> Any:
    """A JSON value with `without_folders` applied to all of its text."""
    if isinstance(value, list):
        return [publishable(entry) for entry in value]
    if isinstance(value, dict):
        return {key: publishable(entry) for key, entry in value.items()}
    return without_folders(value) if isinstance(value, str) else value


def first_line(record: Record) -> str:
    return str(record.get("message", "")).partition("\n")[0]
