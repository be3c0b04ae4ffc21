"""The entries of ``problems`` and ``weights``, checked against the generators' own models."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from doubling.errors import unknown_name
from generators import SHAPES
from generators.instance import check_has_shape
from harness.config import asking
from harness.config.asking import Ask, asking_keys, asks
from harness.config.syntax.axes import Grid
from harness.config.syntax.document import Node
from harness.config.syntax.sections import Schema, axis_of, closed, names
from harness.model.values import plain


@dataclass(frozen=True)
class Cell:
    """One choice from each axis of an entry.

    ``given`` is what the generator takes. ``parameters`` has the defaults too, as JSON values,
    and ``departures`` only what differs from them.
    """

    type: str
    given: dict[str, Any]
    parameters: dict[str, Any]
    departures: dict[str, Any]
    line: int
    ask: Ask = Ask()  # noqa: RUF009

    @property
    def problem(self) -> str:
        """The problem that a cell of ``problems`` makes."""
        return SHAPES[self.type].problem or self.type

    @property
    def shape_parameters(self) -> dict[str, Any]:
        """With the shape's name, if it is not the problem's own."""
        return (
            self.parameters
            if self.type == self.problem
            else {"shape": self.type, **self.parameters}
        )


def problem_grid(node: Node) -> Grid:
    """An entry of ``problems``. Its questions are an axis, but no key of its shape."""
    kinds = node.fields().get("type") if isinstance(node.content, dict) else None
    shapes = [SHAPES.get(str(entry.content)) for entry in kinds.entries()] if kinds else []
    own = [key for shape in shapes if shape for key in shape.parameters.model_fields]
    return Grid(node, asking=asking_keys(own))


def cells(grid: Grid, kind: str, table: Mapping[str, Any]) -> Iterator[Cell]:
    """Expand an entry whose ``type`` is a key of ``table``, a table of the generators."""
    for name in grid.axes["type"]:
        if not isinstance(name, str) or name not in table:
            if table is SHAPES:
                with grid.fields["type"].blamed():
                    check_has_shape(name)
            raise grid.fields["type"].error(unknown_name(kind, name, table))
        grid.node.fields(["type", *table[name].parameters.model_fields, *grid.asking])
    for given in grid.cells():
        name = given["type"]
        try:
            with grid.node.blamed(f"{name}: "):
                model = table[name].parameters.model_validate(_without_type(given))
        except ValidationError as error:
            raise _complaint(grid, name, error) from None
        parameters = {k: plain(v) for k, v in model.model_dump().items() if v is not None}
        departures = plain(model.model_dump(exclude_defaults=True))
        for ask in asks(grid.fields, grid.asking):
            yield Cell(name, given, parameters, departures, grid.node.line, ask)


def _without_type(cell: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in cell.items() if key != "type"}


def _complaint(grid: Grid, name: str, error: ValidationError) -> Exception:
    first = error.errors()[0]
    cause = first["msg"].removeprefix("Value error, ").replace("Input should", "should")
    if not first["loc"]:
        return grid.node.error(f"{name}: {cause}")
    key = str(first["loc"][0])
    if first["type"] == "missing":
        return grid.node.error(f"{name} needs `{key}`")
    given = str(plain(first["input"]))[:40]
    return grid.fields.get(key, grid.node).error(f"{key}: {cause} (found {given})")


def entry_schema(table: Mapping[str, Any]) -> Schema:
    """An entry of ``problems`` or ``weights``, whose keys depend on its ``type``."""
    cases = []
    for name, generator in table.items():
        model = generator.parameters.model_json_schema()
        keys = {
            key: axis_of(field) | {k: field[k] for k in ("description", "default") if k in field}
            for key, field in model["properties"].items()
        }
        kind = {"description": model.get("description", name)}
        then = closed(
            {"type": kind, **(asking.SCHEMA if table is SHAPES else {}), **keys},
            *model.get("required", []),
        )
        named = {"anyOf": [{"const": name}, {"type": "array", "contains": {"const": name}}]}
        cases.append({"if": {"properties": {"type": named}}, "then": then})
    mapping = {"type": "object", "required": ["type"], "properties": {"type": names(table)}}
    return {"anyOf": [{"enum": list(table)}, mapping | {"allOf": cases}]}
