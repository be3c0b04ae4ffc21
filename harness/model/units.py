"""Numbers, durations and sizes as people write them."""

import re
from fractions import Fraction

from doubling.errors import InputError, unknown_name
from doubling.exact import Number, parse_number, simplest

MAX_POWER_BITS = 1 << 20
_MAX_SECONDS = 365 * 86400
_MAX_BYTES = 2**53
_MIN_BYTES = 2**20

_POWER = re.compile(
    r"(?P<minus>-?)(?:(?P<factor>\d{1,30}) *\* *)?(?P<base>\d{1,30}) *(?:\^|\*\*) *"
    r"(?P<exponent>-?\d{1,30})(?: *(?P<sign>[+-]) *(?P<term>\d{1,600}))?",
    re.ASCII,
)
_AMOUNT = re.compile(r"(.*?[\d.]) *([a-z]+)")
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d):([0-5]\d)")
_COMPOUND = re.compile(r"(?<=[dhm]) *(?=\d)")

_SECONDS: dict[str, Number] = {
    "ms": Fraction(1, 1000),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 60),
    **dict.fromkeys(["h", "hr", "hour", "hours"], 3600),
    **dict.fromkeys(["d", "day", "days"], 86400),
}
_BYTES: dict[str, Number] = {"b": 1} | {
    letter + ending: base**power
    for power, letter in enumerate("kmgt", 1)
    for ending, base in [("b", 1000), ("ib", 1024), ("", 1024)]
}


def number(text: str) -> Number | None:
    """Read ``12``, ``1_000``, ``1e6``, ``1/3``, ``2^64`` or ``2**61 - 1``; else ``None``."""
    text = re.sub(r"(?<=\d)_(?=\d)", "", text.strip())
    if power := _POWER.fullmatch(text):
        return _power(power)
    try:
        return parse_number(text)
    except InputError:
        return None


def _power(match: re.Match[str]) -> Number | None:
    base, exponent = int(match["base"]), int(match["exponent"])
    if base < 2:
        return None
    if (base - 1).bit_length() * abs(exponent) > MAX_POWER_BITS:
        raise InputError(f"{match[0]} is beyond the limit of {MAX_POWER_BITS:,} bits")
    product = int(match["minus"] + (match["factor"] or "1")) * Fraction(base) ** exponent
    return simplest(product + int((match["sign"] or "") + (match["term"] or "0")))


def seconds(text: str) -> float:
    """Read ``90``, ``500ms``, ``10m``, ``1h 30m`` or ``01:30:00``."""
    text = text.strip().lower()
    if clock := _CLOCK.fullmatch(text):
        text = "{}h{}m{}s".format(*clock.groups())
    total = sum(_amount(part, _SECONDS, "10s or 2m") for part in _COMPOUND.split(text))
    if not 0 <= total <= _MAX_SECONDS:
        raise InputError(f"{text!r} is not a time between 0 and a year")
    return float(total)


def size(text: str) -> int:
    """Read ``2 GiB``, ``500MB``, ``4G`` or a number of bytes."""
    total = _amount(text.strip().lower(), _BYTES, "512 MiB or 2 GiB")
    if not _MIN_BYTES <= total <= _MAX_BYTES:
        raise InputError(f"{text!r} is not a size between 1 MiB and 8 PiB; write it like 2 GiB")
    return int(total)


def _amount(text: str, units: dict[str, Number], example: str) -> Number:
    if (bare := number(text)) is not None:
        return bare
    match = _AMOUNT.fullmatch(text)
    if match is None or (count := number(match[1])) is None:
        raise InputError(f"cannot read {text[:40]!r}; write it like {example}")
    if match[2] not in units:
        raise InputError(unknown_name("unit", match[2], units))
    return count * units[match[2]]


def show_size(count: int) -> str:
    return f"{count / 2**30:.3g} GiB" if count >= 1000 * 2**20 else f"{count / 2**20:.3g} MiB"


def show_seconds(count: float) -> str:
    if count < 600:
        return f"{count:.3g} s"
    return f"{count / 60:.0f} min" if count < 7200 else f"{count / 3600:,.1f} h"
