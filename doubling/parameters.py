"""A named value that a problem or a solver takes.

From one declaration come the keyword in Python, the option of the command line, the key of configs
with its schema, and the field of instance files.
"""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from keyword import iskeyword
from numbers import Integral, Real
from typing import Any

from doubling.errors import InputError, nearest, shown

KINDS = {
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    str: "text",
    list: "a list of vertices",
}

# The words that already mean something in a call, a command, a config or a file.
_TAKEN = frozenset(
    """a algorithm as_json b directed edges file format graph help json label m memory n name
    numbering on_encoded option out path planted plugin polynomial problem reading scale seed seeds
    skip_unreadable slots solution solver strict terms type values verify version vertices
    weights""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Parameter:
    """Declares a parameter of a problem or a setting of a solver, for configs and the command line.

    Args:
        name: the key in a config, and the option on the command line.
        kind: ``int``, ``float``, ``bool``, ``str``, or ``list`` for a list of a graph's vertices.
        help: a phrase that says what it is.
        default: its default value, or ``None`` if it must be given.
        choices: all the values that a ``str`` may have.
        least: the lower bound of a number.
        most: the upper bound of a number.
        strict: whether the bounds themselves are excluded.
        symbol: a letter that stands for it in a `Cost`. For a list, it stands for the length.
        from_witness: a function that works a whole number out from a solution. ``doubling check``
            uses it if neither the file nor an option gives the number.

    >>> Parameter("k", int, "the size of the clique", least=1).check(0)
    Traceback (most recent call last):
    doubling.errors.InputError: k must be a whole number of at least 1, not 0
    """

    name: str
    kind: type
    help: str
    default: Any = None
    _: KW_ONLY
    choices: tuple[str, ...] = ()
    least: float | None = None
    most: float | None = None
    strict: bool = False
    symbol: str | None = None
    from_witness: Callable[[Any], int] | None = None

    def __post_init__(self) -> None:
        if (
            not re.fullmatch(r"[a-z][a-z0-9_]*", self.name)
            or self.name in _TAKEN
            or iskeyword(self.name)
        ):
            raise InputError(
                f"a parameter cannot be called {self.name!r}; choose a lower-case word that is "
                f"no keyword of Python, and none of: {', '.join(sorted(_TAKEN))}"
            )
        if self.kind not in KINDS:
            raise InputError(f"the kind of {self.name} must be int, float, bool, str or list")
        if self.default is not None:
            self.check(self.default)

    @property
    def flag(self) -> str:
        """The option of the command line."""
        return f"--{self.name.replace('_', '-')}"

    def check(self, value: Any) -> Any:
        """Return the value as its ``kind``, or raise `InputError`."""
        if self.kind is list:
            if not isinstance(value, Iterable):
                raise InputError(f"expected a list of {self.name}, not {shown(value)}")
            return list(value)
        if not self._allows(value):
            hint = f"; {nearest(value, self.choices)}".removesuffix("; ") if self.choices else ""
            raise InputError(f"{self.name} must be {self._allowed}, not {shown(value)}{hint}")
        try:
            return self.kind(value)
        except OverflowError:
            raise InputError(f"{self.name} is too large: {shown(value)}") from None

    def _allows(self, value: Any) -> bool:
        if self.kind in (bool, str):
            return isinstance(value, self.kind) and (not self.choices or value in self.choices)
        if isinstance(value, bool) or not isinstance(value, Integral if self.kind is int else Real):
            return False
        number: Any = value
        if self.kind is float and not abs(number) < math.inf:
            return False
        low = -math.inf if self.least is None else self.least
        high = math.inf if self.most is None else self.most
        return bool(low < number < high if self.strict else low <= number <= high)

    @property
    def _allowed(self) -> str:
        if self.choices:
            *others, last = map(repr, self.choices)
            return f"{', '.join(others)} or {last}" if others else last
        kind, least, most = KINDS[self.kind], self.least, self.most
        if least is not None and most is not None:
            if self.strict:
                return f"{kind} strictly between {least} and {most}"
            return f"from {least} to {most}, and {kind}"
        if least is not None:
            return f"{kind} {'above' if self.strict else 'of at least'} {least}"
        if most is not None:
            return f"{kind} {'below' if self.strict else 'of at most'} {most}"
        return kind
