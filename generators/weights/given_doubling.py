"""Sets with a chosen doubling constant.

The set is a full box if one has the right size and constant. If not, it is a random part of a box,
whose dimension is the greatest that the constant allows, about log₂ of it, and which is widened
until the sumset has the size asked for. The generators come last, so the coordinates do not depend
on their size.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, islice
from operator import mul
from typing import Self

import numpy as np
from flint import fmpz
from pydantic import Field, model_validator

from doubling.errors import InputError
from generators.specs import MAX_BITS, Parameters, check_storage
from generators.stream import Stream
from generators.weights import boxes
from generators.weights.bh_sets import PRIME
from generators.weights.family import Point, WeightSet

TOLERANCE = Fraction(5, 100)
"""The promise: the measured constant is this close to the one asked for."""

_NEAR = TOLERANCE / 2
"""The error that is worth it to get a full box."""

_AIM = Fraction(1, 100)
"""The error at which the search for a part of a box stops."""

_ROUNDING = 0.01
"""How far outside the range a constant may lie, so that 1.66 can stand for 5/3."""


class DoublingWeights(Parameters):
    """A set whose doubling constant |A+A|/|A| is within 5% of the one asked for."""

    size: int = Field(16, ge=1, le=4096, description="The number of distinct weights, |A|.")
    constant: float = Field(3.0, description="From 2 − 1/size to (size + 1)/2.")
    bits: int = Field(64, ge=1, le=MAX_BITS, description="The size of the largest generator.")
    dimension: int | None = Field(
        None,
        ge=1,
        le=12,
        description="Of the box that holds the set. If not given, about log₂ of the constant.",
    )

    @property
    def target(self) -> Fraction:
        """The size of the sumset that is asked for."""
        return Fraction(str(self.constant)) * self.size

    def error(self, sums: int) -> Fraction:
        return abs(sums / self.target - 1)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        k = self.size
        least, most = 2 * k - 1, k * (k + 1) // 2
        if not least / k - _ROUNDING <= self.constant <= most / k + _ROUNDING:
            raise InputError(
                f"no set of size {k} has the doubling constant {self.constant:g}; "
                f"the possible range is {least / k:g} to {most / k:g}"
            )
        if self.error(round(self.target)) > TOLERANCE:
            possible = ", ".join(f"{sums / k:.4g}" for sums in range(least, most + 1))
            raise InputError(
                f"no set of size {k} has a doubling constant within 5% of {self.constant:g}; "
                f"the possible constants are {possible}"
            )
        return self


def draw(spec: DoublingWeights, stream: Stream, items: int) -> WeightSet:
    check_storage(spec.size, spec.bits)
    points = _coordinates(spec, stream.child("points"))
    return _realised(spec, stream.child("order").shuffled(points), stream.child("generators"))


def _coordinates(spec: DoublingWeights, stream: Stream) -> list[Point]:
    if bounds := _full_box(spec):
        return boxes.points_at(range(spec.size), bounds)
    dimensions = [spec.dimension] if spec.dimension else _dimensions(spec)
    for dimension in dimensions:
        sums, points = _search(spec, dimension, stream.child(dimension))
        if spec.error(sums) <= TOLERANCE:
            lows = [min(column) for column in zip(*points, strict=True)]
            return [tuple(c - low for c, low in zip(p, lows, strict=True)) for p in points]
    raise InputError(
        f"found no set of size {spec.size} and dimension {dimension} with the doubling constant "
        f"{spec.constant:g}; the nearest has {sums / spec.size:.4g}"
    )


def _full_box(spec: DoublingWeights) -> list[int] | None:
    """The bounds of the box of the right size whose constant is nearest, if it is near."""
    errors = {
        sides: spec.error(math.prod(2 * side - 1 for side in sides))
        for sides in _factorisations(spec.size, 2)
        if spec.dimension in (None, len(sides))
    }
    near = [sides for sides, error in errors.items() if error <= _NEAR]
    return [side - 1 for side in min(near, key=errors.__getitem__)] if near else None


def _factorisations(number: int, least: int) -> Iterator[tuple[int, ...]]:
    yield (number,)
    for factor in range(least, math.isqrt(number) + 1):
        if number % factor == 0:
            yield from ((factor, *rest) for rest in _factorisations(number // factor, factor))


def _dimensions(spec: DoublingWeights) -> range:
    """The dimensions in which a full box does not have too many sums, the greatest first."""
    most = 1
    while 2 << most <= spec.size:
        full = _points(range(spec.size), spec.size, most + 1)
        if _lattice_sums(full) > spec.target * (1 + _NEAR):
            break
        most += 1
    return range(most, 0, -1)


def _search(spec: DoublingWeights, dimension: int, stream: Stream) -> tuple[int, list[Point]]:
    """Draw from a box that grows after too few sums and shrinks after too many; keep the best."""
    good_enough = max(_AIM, spec.error(round(spec.target)))
    volume, step, was_low = spec.size, Fraction(1), True
    best: tuple[int, list[Point]] | None = None
    for attempt in range(max(40, 8000 // (spec.size + 4))):
        points = _points(list(islice(stream.distinct(volume), spec.size)), volume, dimension)
        sums = _lattice_sums(points)
        if best is None or spec.error(sums) < spec.error(best[0]):
            best = sums, points
        low = sums < spec.target
        if spec.error(sums) <= good_enough or (attempt == 0 and not low):
            break
        if low != was_low:
            step, was_low = max(step / 2, Fraction(1, 64)), low
        grown = math.ceil(volume * (1 + step)) if low else math.floor(volume / (1 + step))
        volume = min(max(spec.size, grown), spec.size**2 << 8)
    assert best is not None
    return best


def _points(indices: Sequence[int], volume: int, dimension: int) -> list[Point]:
    """The points with these numbers in the least near-cube that has ``volume`` points."""
    sides = [int(fmpz(volume).root(dimension))] * dimension
    for axis in reversed(range(dimension)):
        if math.prod(sides) < volume:
            sides[axis] += 1
    return boxes.points_at(indices, [side - 1 for side in sides])


def _bounds(points: Sequence[Point]) -> list[int]:
    return [max(column) for column in zip(*points, strict=True)]


def _radices(bounds: Sequence[int]) -> list[int]:
    """The place values at which sums of two points never carry."""
    return list(accumulate((2 * bound + 1 for bound in bounds[:-1]), mul, initial=1))


def _lattice_sums(points: Sequence[Point]) -> int:
    return _sums_modulo_prime((np.array(points) @ _radices(_bounds(points))).tolist())


def _sums_modulo_prime(values: Sequence[int]) -> int:
    """A lower bound on |A+A|, which is exact for numbers below half the prime."""
    residues = np.array([value % PRIME for value in values], dtype=np.int64)
    sums = np.concatenate([residues[i:] + residue for i, residue in enumerate(residues)])
    sums[sums >= PRIME] -= PRIME
    sums.sort()
    return 1 + int(np.count_nonzero(sums[1:] != sums[:-1]))


def _realised(spec: DoublingWeights, points: list[Point], stream: Stream) -> WeightSet:
    """Choose generators that keep the sums of the points apart, or nearly all of them.

    The true number of sums lies between the count modulo the prime and the count for the points,
    and both are checked to be within the tolerance.
    """
    bounds, intended = _bounds(points), _lattice_sums(points)
    nearly = None
    for generators in _candidates(spec, bounds, stream):
        weights = WeightSet.at(boxes.positioned(generators, bounds, "auto", stream), points)
        if len(set(weights.values)) == spec.size:
            sums = _sums_modulo_prime(weights.values)
            if sums == intended:
                return weights
            if nearly is None and spec.error(sums) <= TOLERANCE:
                nearly = weights
    if nearly is None:
        raise InputError(
            f"generators of {spec.bits} bits are too small for this set of size {spec.size}, "
            f"doubling constant {spec.constant:g} and dimension {len(bounds)}; "
            f"use bits: {_radices(bounds)[-1].bit_length()} or more, or dimension: 1"
        )
    return nearly


def _candidates(spec: DoublingWeights, bounds: list[int], stream: Stream) -> Iterator[list[int]]:
    """Random generators, and last the place values, which cannot fail if they fit."""
    for _ in range(max(4, 2000 // (spec.size + 4))):
        yield [stream.sized(spec.bits) for _ in bounds]
    *lower, top = _radices(bounds)
    if top.bit_length() <= spec.bits:
        yield [*lower, max(top, stream.sized(spec.bits))]
