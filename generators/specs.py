"""What the parameter models share, and the limits on what may be generated."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    WrapValidator,
    field_validator,
)

from doubling.errors import InputError, unknown_name
from doubling.exact import brief

MAX_BITS = 1 << 20
MAX_ENTRIES = 1 << 23
"""Of both operands of a min-plus problem together."""
MAX_EDGES = 1 << 22
MAX_SET = 1 << 20
"""Of a set of weights that is built in full."""
MAX_TOTAL_BITS = 1 << 32
"""Of all distinct weights together."""


class Parameters(BaseModel):
    """The keys of one entry of a config's ``problems`` or ``weights``, apart from ``type``."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _no_truth_for_a_number(cls, value: Any, info: ValidationInfo) -> Any:
        annotation = cls.model_fields[info.field_name or ""].annotation
        kinds = {annotation, *get_args(annotation)}
        if isinstance(value, bool) and bool not in kinds and kinds & {int, float}:
            raise InputError("expected a number, not true or false")
        return value


P = TypeVar("P", bound=Parameters)


def parse(model: type[P], entry: Mapping[str, Any]) -> P:
    """Check an entry against its model, and word the first complaint."""
    given = {key: value for key, value in entry.items() if key != "type"}
    for key in given:
        if key not in model.model_fields:
            raise InputError(f"{entry['type']}: {unknown_name('key', key, model.model_fields)}")
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        if first["type"] == "missing":
            raise InputError(f"{entry['type']} needs `{first['loc'][0]}`") from None
        cause = first["msg"].removeprefix("Value error, ").replace("Input should", "should")
        raise InputError(": ".join(map(str, [entry["type"], *first["loc"][:1], cause]))) from None


def expecting(choices: str) -> WrapValidator:
    """For a key of several types: name them all, where pydantic would complain of the first."""

    def check(value: Any, validate: Callable[[Any], Any]) -> Any:
        try:
            return validate(value)
        except ValidationError:
            raise InputError(f"should be {choices}") from None

    return WrapValidator(check)


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a request that would take ``count`` of ``what``, if that is too many."""
    if count > limit:
        raise InputError(f"this would take {brief(count)} {what}; the limit is {brief(limit)}")


def check_storage(count: int, bits: int) -> None:
    """Refuse to make ``count`` numbers of ``bits`` bits, if they would not fit in memory."""
    check_limit(count * bits, MAX_TOTAL_BITS, f"bits for {count:,} weights")
