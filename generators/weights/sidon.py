"""Sidon sets, which have the greatest doubling there is, and B_h sets."""

import math
from collections.abc import Callable
from typing import Literal, Self

from pydantic import Field, model_validator

from doubling.additive.gap import GAP
from doubling.errors import InputError
from generators.specs import MAX_BITS, Parameters, check_limit, check_storage
from generators.stream import Stream
from generators.weights import bh_sets
from generators.weights.family import WeightSet

_RANDOM_BITS = 64
_MOST_SUMS = 1 << 22

_CONSTRUCTIONS: dict[str, Callable[[int, int, Stream], list[int]]] = {
    "erdos-turan": lambda size, h, stream: bh_sets.erdos_turan(size),
    "bose-chowla": bh_sets.bose_chowla,
    "mian-chowla": lambda size, h, stream: bh_sets.mian_chowla(size),
    "powers": lambda size, h, stream: bh_sets.powers(size, h),
}


class _DistinctSums(Parameters):
    construction: str
    size: int = Field(16, ge=1, le=2048, description="The number of distinct weights.")
    bits: int | None = Field(
        None,
        ge=1,
        le=MAX_BITS,
        description=f"Of a random set, the size of the weights ({_RANDOM_BITS} if not given). "
        "Of the others, the size of a random dilation (none if not given).",
    )
    dilation: int | None = Field(None, ge=1, description="Multiply each weight by this.")

    @model_validator(mode="after")
    def _one_dilation(self) -> Self:
        if self.construction != "random" and self.bits and self.dilation:
            raise InputError(
                f"give bits or dilation, not both: either sets the factor for {self.construction}"
            )
        return self


class SidonWeights(_DistinctSums):
    """A Sidon set: all sums of two members differ."""

    construction: Literal["random", "erdos-turan", "bose-chowla", "mian-chowla", "powers"] = Field(
        "random", description="How the set is built."
    )


class BhWeights(_DistinctSums):
    """A B_h set: all sums of h members differ."""

    construction: Literal["random", "bose-chowla", "powers"] = Field(
        "random", description="How the set is built."
    )
    h: int = Field(3, ge=2, le=32, description="The number of terms in a sum.")

    @model_validator(mode="after")
    def _checkable(self) -> Self:
        check_limit(
            math.comb(self.size + self.h - 1, self.h),
            _MOST_SUMS,
            "sums to check that the set is B_h",
        )
        return self


def draw_sidon(spec: SidonWeights, stream: Stream, items: int) -> WeightSet:
    return _draw(spec, 2, stream)


def draw_bh(spec: BhWeights, stream: Stream, items: int) -> WeightSet:
    return _draw(spec, spec.h, stream)


def _draw(spec: _DistinctSums, h: int, stream: Stream) -> WeightSet:
    check_storage(spec.size, spec.bits or _RANDOM_BITS)
    factor = spec.dilation or 1
    if spec.construction == "random":
        base = bh_sets.random_set(spec.size, h, spec.bits or _RANDOM_BITS, stream.child("set"))
    else:
        base = _CONSTRUCTIONS[spec.construction](spec.size, h, stream.child("set"))
        factor = stream.child("dilation").sized(spec.bits) if spec.bits else factor
    if not bh_sets.is_bh(base, h):
        raise AssertionError(f"the {spec.construction} set of size {spec.size} is not a B_{h} set")
    base = stream.child("order").shuffled(base)
    if spec.construction == "random" and factor == 1:
        return WeightSet(base)
    least = min(base)
    line = GAP(least * factor, (factor,), (max(base) - least,))
    return WeightSet.at(line, [(value - least,) for value in base])
