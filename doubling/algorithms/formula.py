"""Formulas as papers write them, such as ``3^t n + 2^t m log n``."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from decimal import MAX_EMAX, Context, Decimal, localcontext
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from doubling.errors import InputError

_NAME = r"[A-Za-z]\w*"
_TOKEN = re.compile(rf"\d+(?:\.\d+)?|{_NAME}|\S", re.ASCII)
_LONGEST = 200
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
# A logarithm is binary, and at least 1.
_IN_FLOATS: dict[str, Callable[[Any], Any]] = {
    "number": np.float64,
    "log": lambda x: np.log2(np.maximum(x, 2)),
    "floor": np.floor,
}
_IN_DECIMALS: dict[str, Callable[[Any], Any]] = {
    "number": lambda x: Decimal(str(x)),
    "log": lambda x: Decimal(_log2(max(x, Decimal(2)))),
    "floor": lambda x: x.to_integral_value("ROUND_FLOOR"),
}
_FUNCTIONS = ("log", "floor")
_DECIMALS = Context(prec=12, Emax=MAX_EMAX, traps=[])
_MOST = Decimal("1e100000")


def _log2(number: Decimal) -> float:
    digits = number.adjusted()
    return math.log2(number.scaleb(-digits)) + digits * math.log2(10)


class Formula:
    """Numbers and names, with ``+ - * / ^``, ``log`` and ``floor``. A space multiplies.

    >>> Formula.parse("2^n n^2 / 8").count({"n": 10})
    12800
    """

    def __init__(self, node: ast.expr) -> None:
        self._node = node

    @staticmethod
    @lru_cache(maxsize=1024)
    def parse(text: str) -> "Formula":
        words: list[str] = []
        for token in _TOKEN.findall(re.sub(rf"\blog +({_NAME})", r"log(\1)", text)):
            after_value = words and words[-1] not in _FUNCTIONS and re.match(r"[\w)]", words[-1])
            if after_value and re.match(r"[\w(]", token):
                words.append("*")
            words.append("**" if token == "^" else token)
        try:
            node = ast.parse(" ".join(words), mode="eval").body if len(words) < _LONGEST else None
        except (SyntaxError, ValueError):
            node = None
        if node is None or not _is_plain(node):
            raise InputError(
                f"cannot read the cost {text[:80]!r}; write it like '2^n n^2 + m log n', with "
                "+ - * / ^, brackets, log and floor"
            )
        return Formula(node)

    def __str__(self) -> str:
        text = ast.unparse(self._node).replace(" ** ", "^").replace(" * ", " ")
        return re.sub(rf"log\(({_NAME})\)", r"log \1", text)

    @cached_property
    def names(self) -> frozenset[str]:
        found = (node.id for node in ast.walk(self._node) if isinstance(node, ast.Name))
        return frozenset(found).difference(_FUNCTIONS)

    def count(self, values: Mapping[str, float]) -> int:
        """The value to twelve digits, from 0 to 10¹⁰⁰⁰⁰⁰. What is undefined counts as 0."""
        with localcontext(_DECIMALS):
            given = {name: Decimal(values[name]) for name in self.names}
            value: Decimal = _evaluate(self._node, given, _IN_DECIMALS)
            return 0 if value.is_nan() else int(max(Decimal(0), min(value, _MOST)))

    def floats(self, values: Mapping[str, Any]) -> Any:
        """The value for floats, or for arrays of them. A name that is not given is NaN."""
        given = {name: np.asarray(values.get(name, np.nan), np.float64) for name in self.names}
        with np.errstate(all="ignore"):
            return _evaluate(self._node, given, _IN_FLOATS)

    def terms(self) -> list["Formula"]:
        """What the formula is the sum of."""
        match self._node:
            case ast.BinOp(left, ast.Add(), right):
                return Formula(left).terms() + Formula(right).terms()
        return [self]

    def factors(self) -> list["Formula"]:
        """What the formula is the product of."""
        match self._node:
            case ast.BinOp(left, ast.Mult(), right):
                return Formula(left).factors() + Formula(right).factors()
            case ast.BinOp(left, ast.Div() as over, right):
                return [*Formula(left).factors(), Formula(ast.BinOp(ast.Constant(1), over, right))]
        return [self]

    def growth(self, name: str) -> str:
        """How it depends on a name: ``exponential``, ``power``, ``logarithmic`` or ``constant``."""
        match self._node:
            case _ if name not in self.names:
                return "constant"
            case ast.Call(ast.Name("log")):
                return "logarithmic"
            case ast.BinOp(_, ast.Pow(), right) if name in Formula(right).names:
                return "exponential"
            case ast.BinOp(left, _, right):
                kinds = {Formula(left).growth(name), Formula(right).growth(name)}
                return next(k for k in ("exponential", "power", "logarithmic") if k in kinds)
        return "power"


def _is_plain(node: ast.expr) -> bool:
    match node:
        case ast.BinOp(left, sign, right):
            return type(sign) in _OPERATORS and _is_plain(left) and _is_plain(right)
        case ast.Call(ast.Name(function), [argument], []):
            return function in _FUNCTIONS and _is_plain(argument)
        case ast.Name(name):
            return name not in _FUNCTIONS
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def _evaluate(node: ast.expr, values: Mapping[str, Any], arithmetic: Mapping[str, Any]) -> Any:
    match node:
        case ast.BinOp(left, sign, right):
            sides = _evaluate(left, values, arithmetic), _evaluate(right, values, arithmetic)
            return _OPERATORS[type(sign)](*sides)
        case ast.Call(ast.Name(function), [argument]):
            return arithmetic[function](_evaluate(argument, values, arithmetic))
        case ast.Name(name):
            return values[name]
    assert isinstance(node, ast.Constant)
    return arithmetic["number"](node.value)
