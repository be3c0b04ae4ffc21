"""Weights in a random generalized arithmetic progression."""

import math
from fractions import Fraction
from itertools import islice
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from doubling.additive.gap import GAP
from doubling.errors import InputError
from doubling.exact import brief
from generators.specs import (
    MAX_BITS,
    MAX_SET,
    Parameters,
    check_limit,
    check_storage,
    expecting,
)
from generators.stream import Stream
from generators.weights import boxes
from generators.weights.family import WeightSet

Bound = Annotated[int, Field(ge=1, le=1 << 62)]
Bounds = Annotated[
    Bound | tuple[Bound, ...], expecting("an integer from 1 to 2^62, or a list of them")
]

_ATTEMPTS = 200
_MOST_LISTED = 1 << 16


class GapWeights(Parameters):
    """Members of a random generalized arithmetic progression."""

    dimension: int = Field(2, ge=1, le=32, description="The number of generators.")
    bound: Bounds = Field(
        3, description="Each coordinate runs from 0 to this; a nested list gives one for each."
    )
    bits: int = Field(64, ge=1, le=MAX_BITS, description="The size of the generators.")
    offset: boxes.Offset = Field("auto", description=boxes.OFFSET_HELP)
    density: float = Field(1.0, gt=0, le=1, description="The share of the box that is drawn.")
    size: int | None = Field(
        None, ge=1, description="The number of points drawn, in place of `density`."
    )
    proper: bool | None = Field(
        None,
        description="Whether all points have different values. If not given, they have wherever "
        "`bits` leaves room.",
    )
    generators: Literal["random", "lexicographic"] = Field(
        "random", description="Random numbers, or powers of two from 1 up to `bits` bits (big-M)."
    )
    signed: bool = Field(False, description="Make some generators, at least one, negative.")
    outliers: int = Field(0, ge=0, le=256, description="Further weights, outside the progression.")
    noise: int = Field(0, ge=0, description="Add a random number from 0 to this to each member.")

    @property
    def bounds(self) -> tuple[int, ...]:
        return self.bound if isinstance(self.bound, tuple) else (self.bound,) * self.dimension

    @property
    def volume(self) -> int:
        return math.prod(bound + 1 for bound in self.bounds)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(self.bounds) != self.dimension:
            raise InputError(f"{len(self.bounds)} bounds are given for dimension {self.dimension}")
        if self.size is not None and self.density != 1:
            raise InputError("give size or density, not both")
        if self.size is not None and self.size > self.volume:
            raise InputError(
                f"size is {brief(self.size)}, but the bounds give only {self.volume} points"
            )
        if self.proper is False and (self.dimension == 1 or self.generators != "random"):
            raise InputError("proper: false needs random generators, and a dimension of 2 or more")
        return self


def draw(spec: GapWeights, stream: Stream, items: int) -> WeightSet:
    """Draw points of the box; which ones does not depend on the generators."""
    size = spec.size or max(1, round(Fraction(str(spec.density)) * spec.volume))
    count = min(size, items)
    check_limit(count * spec.dimension, 4 * MAX_SET, "coordinates")
    check_storage(count + spec.outliers, spec.bits)
    generators = _signed(_generators(spec, stream.child("generators")), spec, stream.child("signs"))
    box = boxes.positioned(generators, spec.bounds, spec.offset, stream)
    points = boxes.points_at(stream.child("points").sample(spec.volume, count), spec.bounds)
    if spec.noise:
        noise = stream.child("noise")
        box = GAP(box.offset, (*box.generators, 1), (*box.bounds, spec.noise))
        points = [(*point, noise.below(spec.noise + 1)) for point in points]
    weights = WeightSet.at(box, points)
    if spec.outliers:
        return weights.with_outliers(_outliers(box, spec.outliers, stream.child("outliers")))
    return weights


def _generators(spec: GapWeights, stream: Stream) -> list[int]:
    if spec.proper is False:
        return _related(spec, stream)
    attempts = _ATTEMPTS if boxes.is_decidable(spec.bounds) else _ATTEMPTS // 20
    if spec.generators == "lexicographic":
        steps = max(1, spec.dimension - 1)
        candidates = iter([[1 << (spec.bits - 1) * i // steps for i in range(spec.dimension)]])
    else:
        candidates = ([stream.sized(spec.bits) for _ in spec.bounds] for _ in range(attempts))
    first = next(candidates)
    if spec.proper is None and not boxes.is_decidable(spec.bounds):
        return first
    if boxes.is_proper(first, spec.bounds):
        return first
    found = next((xs for xs in candidates if boxes.is_proper(xs, spec.bounds)), None)
    if found is None and spec.proper:
        raise InputError(
            f"found no {spec.generators} generators of {spec.bits} bits that give all "
            f"{brief(spec.volume)} points different values; raise bits, or leave out proper"
        )
    return found or first


def _related(spec: GapWeights, stream: Stream) -> list[int]:
    """The first two generators are in the ratio m : m − 1, a relation that fits in the box."""
    generators = [stream.sized(spec.bits) for _ in spec.bounds]
    m = min(*spec.bounds[:2], 1 << spec.bits - 1)
    unit = -(-generators[0] // m)
    if (m * unit).bit_length() > spec.bits:
        unit -= 1
    return [m * unit, max(1, m - 1) * unit, *generators[2:]]


def _signed(generators: list[int], spec: GapWeights, stream: Stream) -> list[int]:
    negative = 1 + stream.below((1 << spec.dimension) - 1) if spec.signed else 0
    return [-x if negative >> i & 1 else x for i, x in enumerate(generators)]


def _outliers(box: GAP, count: int, stream: Stream) -> list[int]:
    """Numbers that are not members: among and above them, or only above if they are too many."""
    low, high = boxes.extent(box.generators, box.bounds)
    listed = box.volume <= _MOST_LISTED and box.volume * high.bit_length() <= _MOST_LISTED << 12
    taken = boxes.members(box.generators, box.bounds) if listed else set()
    start, stop = low if listed else high + 1, 2 * high - low + count + 1
    candidates = (start + step for step in stream.distinct(stop - start))
    return [box.offset + x for x in islice((x for x in candidates if x not in taken), count)]
