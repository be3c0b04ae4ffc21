"""The settings that speak of a run's columns: ``exclude``, ``prune`` and ``where``."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from doubling.errors import InputError, unknown_name
from doubling.exact import Number
from harness.config.syntax.axes import axis, number_of, range_fields
from harness.config.syntax.document import Node
from harness.model.units import number
from harness.model.values import plain


def column_named(name: str, columns: Collection[str]) -> str:
    """Resolve ``weights.bits``, or plain ``bits`` if only one column ends so."""
    if name in columns:
        return name
    matches = sorted(column for column in columns if column.partition(".")[2] == name)
    if len(matches) > 1:
        raise InputError(f"{name!r} is ambiguous; write {' or '.join(matches)}")
    if not matches:
        short = sorted({column.rpartition(".")[2] for column in columns})
        raise InputError(unknown_name("key", name, sorted(columns) if "." in name else short))
    return matches[0]


def magnitude(value: Any) -> Number | float | None:
    """The number in a column, where long integers are strings; ``None`` if it is no number."""
    if isinstance(value, str):
        return number(value) if value.lstrip("-").isdigit() else None
    return value if type(value) in (int, float) else None


@dataclass(frozen=True)
class _Condition:
    values: list[Any]
    intervals: list[tuple[Number | float, Number | float]]

    def holds(self, value: Any) -> bool:
        if value in self.values:
            return True
        size = magnitude(value)
        return size is not None and any(low <= size <= high for low, high in self.intervals)


class Conditions:
    """Matches the runs that meet all of them."""

    def __init__(self, node: Node, columns: Collection[str]) -> None:
        self.line = node.line
        self._conditions = {}
        for key, field in node.fields().items():
            with field.blamed():
                self._conditions[column_named(key, columns)] = _condition(field)
        if not self._conditions:
            what = "an exclusion" if node.name == "exclude" else f"`{node.name}`"
            raise node.error(f"{what} needs a condition, such as {{solver: embedding}}")

    def matches(self, columns: Mapping[str, Any]) -> bool:
        return all(
            any(map(condition.holds, _forms(name, columns.get(name))))
            for name, condition in self._conditions.items()
        )


def _forms(column: str, value: Any) -> list[Any]:
    """A file can be named without its folders."""
    if column != "file" or not isinstance(value, str):
        return [value]
    return [value.split("/", at)[-1] for at in range(value.count("/") + 1)]


def _condition(node: Node) -> _Condition:
    condition = _Condition([], [])
    for entry in node.entries():
        ends = range_fields(entry)
        if ends is None:
            condition.values.extend([plain(entry.value()), entry.content])
        elif ends.keys() & {"step", "times"}:
            condition.values.extend(plain(axis(entry)))
        else:
            low = _end(ends["from"]) if "from" in ends else -math.inf
            condition.intervals.append((low, _end(ends["to"]) if "to" in ends else math.inf))
    return condition


def _end(node: Node) -> Number | float:
    """An end of an interval, rounded as the values are that it is compared with."""
    value = number_of(node)
    return value if isinstance(value, int) else float(value)


def pruning_axes(node: Node, columns: Collection[str]) -> list[str]:
    """The axes along which a sweep prunes. ``true`` stands for ``n``."""
    if isinstance(node.value(), bool):
        return ["n"] if node.flag() else []
    axes = [column for column in columns if column == "n" or "." in column]
    with node.blamed("prune: "):
        return list(dict.fromkeys(column_named(entry.text(), axes) for entry in node.entries()))
