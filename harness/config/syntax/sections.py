"""Mappings of a config as pydantic models, from which both the reader and the schema come."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Self, TypeAlias, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import core_schema

from doubling.parameters import Parameter
from harness.config.syntax.document import Node

Schema: TypeAlias = dict[str, Any]
T = TypeVar("T")

TEXT: Schema = {"type": ["string", "number", "boolean"]}
AMOUNT: Schema = {"type": ["string", "number"]}
# To YAML, 2^64, 1e6 and 8..12 are strings.
_WRITTEN: Schema = {"type": "string", "pattern": r"^[-+.0-9][-+.0-9eE_^*/ ]*$"}
NUMBER: Schema = {"anyOf": [{"type": "number"}, _WRITTEN]}
_TYPES = {int: "integer", float: "number", bool: "boolean", str: "string"}


@dataclass(frozen=True, eq=False)
class Key:
    """Annotates a field with how its node is read, and with the schema of what may be written.

    A schema that plug-ins add to is a function.
    """

    read: Callable[[Node], Any]
    schema: Schema | Callable[[], Schema]

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return deepcopy(self.schema() if callable(self.schema) else self.schema)


def converted(convert: Callable[[str], T]) -> Callable[[Node], T]:
    """Reads a node's text by ``convert``, whose complaints get the node's name and line."""

    def read(node: Node) -> T:
        with node.blamed(f"{node.name}: "):
            return convert(node.text())

    return read


def _plain(schema: Schema) -> None:
    """Defaults are values as read, not as written, and a Python name is no title."""
    schema.pop("title", None)
    for field in schema["properties"].values():
        for key in ("title", "default"):
            field.pop(key, None)


class Section(BaseModel):
    """A mapping whose fields are each annotated with a `Key`."""

    model_config = ConfigDict(frozen=True, extra="forbid", json_schema_extra=_plain)

    @classmethod
    def read(cls, node: Node, others: Iterable[str] = ()) -> Self:
        """Read the fields. The keys in ``others`` are allowed too, and left to the caller."""
        given = node.fields([*cls.model_fields, *others])
        try:
            return cls.model_validate({k: v for k, v in given.items() if k in cls.model_fields})
        except ValidationError as failure:
            first = failure.errors()[0]
            if first["type"] == "missing":
                raise node.error(f"this entry of {node.name} has no `{first['loc'][0]}`") from None
            raise first["ctx"]["error"] from None

    @classmethod
    def schema_with(cls, others: Mapping[str, Schema]) -> Schema:
        schema = cls.model_json_schema()
        return schema | {"properties": {**others, **schema["properties"]}}


def closed(properties: Mapping[str, Any], *required: str) -> Schema:
    return {
        "type": "object",
        "properties": dict(properties),
        "required": list(required),
        "additionalProperties": False,
    }


def one_or_many(item: Schema) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item}]}


def names(known: Iterable[str]) -> Schema:
    return one_or_many({"enum": list(dict.fromkeys(known))})


def axis_of(value: Schema) -> Schema:
    """A value or a range, or a list of them. A list inside that list is one value."""
    choices = _choices(value)
    if any(choice.get("type") in ("integer", "number") for choice in choices):
        ends = dict.fromkeys(["from", "to", "step", "times"], NUMBER)
        choices += [_WRITTEN, closed(ends, "from", "to")]
    single = [choice for choice in choices if choice.get("type") != "array"]
    inner = [{"type": "array"} if choice.get("type") == "array" else choice for choice in choices]
    return {"anyOf": [*single, {"type": "array", "items": {"anyOf": inner}, "minItems": 1}]}


def _choices(value: Schema) -> list[Schema]:
    if "anyOf" in value:
        return [choice for option in value["anyOf"] for choice in _choices(option)]
    if "$ref" in value:  # It points into the parameter model's own schema.
        return [{}]
    return [{k: v for k, v in value.items() if k not in ("title", "description", "default")}]


def parameter_schemas(parameters: Iterable[Parameter]) -> dict[str, Schema]:
    """A key for each name, which takes what any parameter of that name does."""
    schemas: dict[str, Schema] = {}
    for parameter in dict.fromkeys(parameters):
        description = f"{parameter.help[:1].upper()}{parameter.help[1:]}."
        schema = schemas.setdefault(parameter.name, {"description": description, "anyOf": []})
        schema["anyOf"].append(_written(parameter))
    return schemas


def _written(parameter: Parameter) -> Schema:
    if parameter.kind is list:
        return one_or_many(TEXT)
    if parameter.choices:
        return names(parameter.choices)
    words = ("exclusiveMinimum", "exclusiveMaximum") if parameter.strict else ("minimum", "maximum")
    bounds = zip(words, (parameter.least, parameter.most), strict=True)
    return axis_of({"type": _TYPES[parameter.kind]} | {k: v for k, v in bounds if v is not None})
