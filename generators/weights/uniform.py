"""Uniformly random weights."""

from typing import Self

from pydantic import Field, model_validator

from doubling.errors import InputError
from generators.specs import MAX_BITS, MAX_SET, Parameters, check_storage
from generators.stream import Stream
from generators.weights.family import WeightSet


class UniformWeights(Parameters):
    """Uniformly random numbers from 1 to 2^bits − 1."""

    bits: int = Field(64, ge=1, le=MAX_BITS, description="The size of the weights.")
    size: int | None = Field(
        None,
        ge=1,
        le=MAX_SET,
        description="The number of distinct weights. If not given, each item draws its own.",
    )

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        if self.size is not None and self.size.bit_length() > self.bits:
            raise InputError(
                f"{self.size} distinct weights need at least {self.size.bit_length()} bits, "
                f"not {self.bits}"
            )
        return self


def draw(spec: UniformWeights, stream: Stream, items: int) -> WeightSet:
    count = min(spec.size or items, items)
    check_storage(count, spec.bits)
    values = stream.wide(spec.bits, count)
    top, spare = (1 << spec.bits) - 1, stream.child("spare")
    if spec.size is None:
        redrawn = iter(spare.words(values.count(0)).tolist())
        return WeightSet([value or 1 + next(redrawn) % top for value in values])
    taken = {0, *values}
    fresh = (x + 1 for x in spare.distinct(top) if x + 1 not in taken)
    seen = {0}
    for i, value in enumerate(values):
        if value in seen:
            values[i] = next(fresh)
        seen.add(value)
    return WeightSet(values)
