"""JSON with exact numbers."""

import json
from collections.abc import Hashable
from typing import Any

from doubling.errors import InputError

FORMAT = "doubling-instance"
"""What our own JSON files have under the key ``format``."""


class Literal(str):
    """A JSON number that ``float`` or ``int`` would spoil, kept as it was written."""


def parse_json(text: str) -> Any:
    """Parse JSON without rounding any number."""
    try:
        return json.loads(
            text,
            parse_int=lambda digits: int(digits) if len(digits) < 600 else Literal(digits),
            parse_float=Literal,
            parse_constant=Literal,
        )
    except json.JSONDecodeError as error:
        cause = f"the JSON is truncated or damaged at column {error.colno}: {error.msg}"
        raise InputError(cause, line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def label_of(value: Any, depth: int = 0) -> Hashable:
    """The vertex name that a JSON value stands for: an array is a tuple."""
    if isinstance(value, Literal):
        return float(value)
    if isinstance(value, int | str):
        return value
    if isinstance(value, list) and depth < 32:
        return tuple(label_of(part, depth + 1) for part in value)
    raise InputError("a vertex name must be a number, a string or an array of those")
