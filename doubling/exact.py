"""Exact numbers of any size, to and from text.

``int()`` and ``str()`` refuse more than 4,300 digits, so every path that a weight takes through
text goes through this module instead.
"""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

from flint import fmpz

from doubling.errors import InputError, NotANumber

Number: TypeAlias = int | Fraction

MAX_EXPONENT = 100_000
"""The largest power of ten that scientific notation may ask for."""

_SHORT_DIGITS = 600
_SHORT_BITS = 1900
_DECIMAL = re.compile(r"([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,12}))?", re.ASCII)
_RATIO = re.compile(r"([+-]?)(\d+)/(\d+)", re.ASCII)


def _integer(digits: str) -> int:
    return int(digits) if len(digits) <= _SHORT_DIGITS else int(fmpz(digits))


def simplest(number: Number) -> Number:
    """Return ``number`` as an ``int`` if it is whole."""
    return number.numerator if number.denominator == 1 else number


def over_one_scale(numbers: Sequence[Number]) -> tuple[list[int], int]:
    """The numerators over the least common denominator, and that denominator."""
    scale = math.lcm(*{number.denominator for number in numbers})
    return [number.numerator * (scale // number.denominator) for number in numbers], scale


def parse_number(text: str) -> Number:
    """Read ``12``, ``-0.25``, ``1.5e+03`` or ``1/3`` exactly.

    >>> parse_number("1.5e+03"), parse_number("-0.25")
    (1500, Fraction(-1, 4))
    """
    if text.isascii() and text.isdigit():
        return _integer(text)
    if (ratio := _RATIO.fullmatch(text)) and _integer(ratio[3]):
        sign = -1 if ratio[1] == "-" else 1
        return simplest(Fraction(sign * _integer(ratio[2]), _integer(ratio[3])))
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        raise NotANumber(f"{text[:40]!r} is not a number")
    decimals, exponent = match[3] or "", int(match[4] or 0)
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"the exponent of {text[:40]!r} is beyond the limit of {MAX_EXPONENT:,}")
    digits = _integer(match[2] + decimals) * (-1 if match[1] == "-" else 1)
    return simplest(digits * Fraction(10) ** (exponent - len(decimals)))


def format_number(number: Number) -> str:
    """Write a number exactly: as a decimal if it has a finite one, and as ``p/q`` if not."""
    top, bottom = number.numerator, number.denominator
    if bottom == 1:
        return str(top) if top.bit_length() <= _SHORT_BITS else str(fmpz(top))
    places = bottom.bit_length()
    scaled, rest = divmod(abs(top) * 10**places, bottom)
    if rest:
        return f"{format_number(top)}/{format_number(bottom)}"
    digits = format_number(scaled).rjust(places + 1, "0")
    return f"{'-' if top < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def format_value(value: Any) -> Any:
    """Turn each number of a solution's value into text; lists and ``None`` stay as they are."""
    if isinstance(value, list):
        return [format_value(entry) for entry in value]
    return None if value is None else format_number(value)


def brief(count: int) -> str:
    """Write a count for a message: in full while it is readable, else as a power of two."""
    return f"{count:,}" if abs(count) < 10**15 else f"about 2^{math.log2(abs(count)):.0f}"


def exact(value: object) -> Number:
    """Convert a Python or NumPy number. A float stands for its shortest decimal: 0.1 is 1/10."""
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real | Decimal | str | fmpz):
        return parse_number(str(value).strip())
    raise NotANumber(f"{value!r} is not a number")
