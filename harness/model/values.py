"""Values as JSON holds them, which is how configs are compared and records are stored."""

import hashlib
import json
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from doubling.exact import Number, format_number, parse_number

_EXACT_IN_JSON = 2**53
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")


def plain(value: Any) -> Any:
    """Convert to JSON. Integers that a reader's floats would round become decimal strings."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, int | Integral):
        return int(value) if abs(int(value)) <= _EXACT_IN_JSON else format_number(int(value))
    if isinstance(value, Fraction):
        return format_number(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, Mapping):
        return {str(key): plain(entry) for key, entry in value.items()}
    return str(value)


def rounds_to(value: Number, listed: str) -> bool:
    """Whether a published number stands for the value. Only one with a point may be rounded.

    >>> [rounds_to(Fraction("3.78114"), listed) for listed in ("3.78", "3.780", "4")]
    [True, False, False]
    """
    if "." not in listed:
        return value == parse_number(listed)
    unit = Fraction(10) ** int(Decimal(listed).as_tuple().exponent)
    return -unit / 2 <= value - parse_number(listed) <= unit / 2


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def identity(*parts: Any) -> str:
    """A short name for JSON values that is the same in every process."""
    return digest(json.dumps(parts, sort_keys=True).encode())


def names_with(declared: Iterable[Any], facts: Mapping[str, object]) -> tuple[str, ...]:
    """The names of the declarations that state these facts. A tuple allows any of its values."""
    allowed = {key: fact if isinstance(fact, tuple) else (fact,) for key, fact in facts.items()}
    return tuple(d.name for d in declared if all(getattr(d, k) in allowed[k] for k in allowed))


def printable(text: str) -> str:
    r"""Text that can be written as UTF-8, though it has a file name in another encoding.

    >>> print(printable("caf\udce9.txt"))
    caf\xe9.txt
    """
    return _NOT_UTF_8.sub(lambda match: f"\\x{ord(match[0]) & 0xFF:02x}", text)
