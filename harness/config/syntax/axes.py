"""Axes: the values that a list or a range stands for, and the cells of an entry."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import product
from typing import Any

from doubling.exact import Number, brief, exact
from doubling.parameters import Parameter
from harness.config.syntax.document import Node
from harness.config.syntax.sections import Key, axis_of
from harness.model import units
from harness.model.values import plain

MAX_RUNS = 1_000_000
MAX_AXIS = 100_000

_OTHER_RANGE = re.compile(r"(\d{1,18}) *(?:[-–—:]|\.\.\.|…|to) *(\d{1,18})")
_SHORT_RANGE = re.compile(r"([^.]+?) *\.\. *([^.]+)")


def axis(node: Node) -> list[Any]:
    """The values of a single value, a range, or a list of either."""
    values: list[Any] = []
    for entry in node.entries():
        ends = range_fields(entry)
        values += [entry.value()] if ends is None else _range(entry, ends)
        if len(values) > MAX_AXIS:
            raise _too_long(node)
    if not values:
        raise node.error(f"{node.name}: the list is empty")
    return values


def range_fields(node: Node) -> dict[str, Node] | None:
    """The parts of ``8..12`` or ``{from: 8, to: 12}``; ``None`` for what is not a range."""
    if isinstance(node.content, dict):
        return node.fields(["from", "to", "step", "times"])
    if isinstance(node.content, str) and (match := _SHORT_RANGE.fullmatch(node.content)):
        return {"from": replace(node, content=match[1]), "to": replace(node, content=match[2])}
    other = isinstance(node.content, str) and _OTHER_RANGE.fullmatch(node.content)
    if other and int(other[1]) < int(other[2]) and node.name not in ("label", "weight"):
        raise node.error(f"{node.name}: write the range {other[0]} as {other[1]}..{other[2]}")
    return None


def number_of(node: Node) -> Number:
    value = node.value()
    if type(value) not in (int, float):
        raise node.error(f"{node.name}: expected a number, not {value!r}")
    return exact(value)


def _range(node: Node, fields: Mapping[str, Node]) -> list[int | float]:
    if not {"from", "to"} <= fields.keys() or {"step", "times"} <= fields.keys():
        raise node.error(f"{node.name}: a range has `from`, `to`, and either `step` or `times`")
    given = {key: number_of(field) for key, field in fields.items()}
    value, last = given["from"], given["to"]
    times, step = given.get("times", 1), given.get("step", int("times" not in given))
    if value > last:
        raise node.error(f"{node.name}: the range is empty, since it ends before it starts")
    if (times <= 1 or value <= 0) if "times" in given else step <= 0:
        cure = "`step` must be above 0; `times` must be above 1, with `from` above 0"
        raise node.error(f"{node.name}: the range never gets to its end: {cure}")
    values: list[int | float] = []
    bits = 0
    while value <= last:
        bits += value.numerator.bit_length()
        if len(values) == MAX_AXIS or bits > 16 * units.MAX_POWER_BITS:
            raise _too_long(node)
        try:
            values.append(int(value) if value.denominator == 1 else float(value))
        except OverflowError:
            raise node.error(f"{node.name}: numbers this large must be whole") from None
        value = value * times + step
    return values


def _too_long(node: Node) -> Exception:
    return node.error(f"{node.name}: too long; an axis may have at most {MAX_AXIS:,} values")


class Grid:
    """An entry of ``problems``, ``weights``, ``solvers`` or ``files``: the product of its axes.

    A bare name stands for ``{type: name}``. The keys in ``fixed`` are not axes, and those in
    ``asking`` multiply the runs but are not in the cells.
    """

    def __init__(
        self, node: Node, fixed: tuple[str, ...] = (), asking: tuple[str, ...] = ()
    ) -> None:
        self.asking, fixed = asking, (*fixed, *asking)
        self.node = replace(node, content={"type": node}) if isinstance(node.content, str) else node
        self.fields = self.node.fields()
        if "type" not in self.fields:
            self.node.fields([k for k in self.fields if not _near_type(k)] + ["type"])
            raise node.error(f"this entry of {node.name} has no `type`")
        free = {key: field for key, field in self.fields.items() if key not in fixed}
        # An unknown key is the likelier mistake, so a mapping that is no range is reported later.
        self.mappings = [key for key in free if key != "type" and _is_no_range(free[key])]
        self.axes = {key: axis(field) for key, field in free.items() if key not in self.mappings}

    @property
    def size(self) -> int:
        asked = (axis(self.fields[key]) for key in self.asking if key in self.fields)
        return math.prod(map(len, [*self.axes.values(), *asked]))

    def cells(self) -> Iterator[dict[str, Any]]:
        for key in self.mappings:
            axis(self.fields[key])
        for values in product(*self.axes.values()):
            yield dict(zip(self.axes, values, strict=True))


def _is_no_range(node: Node) -> bool:
    return isinstance(node.content, dict) and not node.content.keys() & {"from", "to"}


def _near_type(key: str) -> bool:
    return key.startswith("type:") or bool(get_close_matches(key.lower(), ["type"], cutoff=0.7))


def seeds_of(node: Node) -> list[int]:
    """A number counts seeds from 0; a list or range names them."""
    seeds = axis(node)
    if any(type(seed) is not int or not 0 <= seed < 2**32 for seed in seeds):
        raise node.error("seeds: expected a count, or a list of whole numbers from 0 to 2^32 - 1")
    if isinstance(node.content, str) and ".." not in node.content:
        if not 1 <= seeds[0] <= MAX_AXIS:
            raise node.error(f"seeds: the count must be from 1 to {MAX_AXIS:,}")
        return list(range(seeds[0]))
    return list(dict.fromkeys(seeds))


SEEDS = Key(seeds_of, axis_of({"type": "integer", "minimum": 0}))


def argument(parameter: Parameter, value: Any, node: Node) -> Any:
    """Check one value of an axis, or blame its node."""
    with node.blamed():
        return parameter.check(
            as_text(value, parameter.choices) if parameter.kind is str else value
        )


def as_text(value: Any, choices: Sequence[str]) -> str:
    """A value that is text, though it may read as a number or a truth value."""
    if isinstance(value, bool):
        words = ["true", "yes", "on"] if value else ["false", "no", "off"]
        return next((choice for choice in choices if choice.lower() in words), words[0])
    return str(plain(value))


def check_size(node: Node, runs: int) -> None:
    if runs > MAX_RUNS:
        raise node.error(
            f"the config has at least {brief(runs)} runs, but the limit is {MAX_RUNS:,}; "
            "split the config"
        )
