"""Boxes of coordinates, and the progressions over them."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, TypeAlias

from flint import fmpz_mat

from doubling.additive.gap import GAP
from generators.specs import expecting
from generators.stream import Stream
from generators.weights.family import Point

Offset: TypeAlias = Annotated[
    int | Literal["auto", "random"], expecting("an integer, auto or random")
]

OFFSET_HELP = (
    "The member whose coordinates are all 0. With 'auto' the least member is the size of the first "
    "generator; with 'random' it is an unrelated number of `bits` bits."
)

_MOST_LISTED = 1 << 15
_LONG_BITS = 1024
"""From this size, a proof by lattice reduction is cheaper than listing members."""


def points_at(indices: Sequence[int], bounds: Sequence[int]) -> list[Point]:
    """The points with these numbers, where the first coordinate changes fastest."""
    columns, place = [], 1
    for side in (bound + 1 for bound in bounds):
        columns.append([index // place % side for index in indices])
        place *= side
    return list(zip(*columns, strict=True))


def extent(generators: Sequence[int], bounds: Sequence[int]) -> tuple[int, int]:
    """The least and the greatest member, at offset 0."""
    reaches = [x * bound for x, bound in zip(generators, bounds, strict=True)]
    return sum(r for r in reaches if r < 0), sum(r for r in reaches if r > 0)


def members(generators: Sequence[int], bounds: Sequence[int]) -> set[int]:
    """All members, at offset 0."""
    found = {0}
    for x, bound in zip(generators, bounds, strict=True):
        found = {member + x * c for member in found for c in range(bound + 1)}
    return found


def positioned(
    generators: Sequence[int], bounds: Sequence[int], offset: Offset, stream: Stream
) -> GAP:
    """The progression at the offset asked for. It is positive unless the offset is a number."""
    if not isinstance(offset, int):
        bits = max(x.bit_length() for x in generators)
        least = abs(generators[0]) if offset == "auto" else stream.child("offset").sized(bits)
        offset = least - extent(generators, bounds)[0]
    return GAP(offset, tuple(generators), tuple(bounds))


def is_decidable(bounds: Sequence[int]) -> bool:
    """Whether the box is small enough for `is_proper` never to err."""
    halves = bounds[::2], bounds[1::2]
    return all(math.prod(2 * bound + 1 for bound in half) <= _MOST_LISTED for half in halves)


def is_proper(generators: Sequence[int], bounds: Sequence[int]) -> bool:
    """Whether different points have different values, so that no relation fits in ``±bounds``.

    True is always a proof. Unless `is_decidable`, false may also mean that none was found.
    """
    low, high = extent(generators, bounds)
    if math.prod(bound + 1 for bound in bounds) > high - low + 1:
        return False
    if _is_superincreasing(generators, bounds):
        return True
    if not is_decidable(bounds):
        return _has_only_long_relations(generators, bounds)
    if (high - low).bit_length() > _LONG_BITS and _has_only_long_relations(generators, bounds):
        return True
    # Meet in the middle: each half is proper, and they have no difference but 0 in common.
    differences = []
    for xs, half in (generators[::2], bounds[::2]), (generators[1::2], bounds[1::2]):
        if len(members(xs, half)) < math.prod(bound + 1 for bound in half):
            return False
        centre = sum(extent(xs, half))
        differences.append({m - centre for m in members(xs, [2 * bound for bound in half])})
    return differences[0] & differences[1] == {0}


def _is_superincreasing(generators: Sequence[int], bounds: Sequence[int]) -> bool:
    reach = 0
    for x, bound in sorted(zip(map(abs, generators), bounds, strict=True)):
        if x <= reach:
            return False
        reach += x * bound
    return True


def _has_only_long_relations(generators: Sequence[int], bounds: Sequence[int]) -> bool:
    """No vector of a lattice is shorter than the shortest Gram–Schmidt vector of a basis."""
    d, side = len(bounds), math.lcm(*bounds)
    # A relation among the generators is one among their residues too, and those reduce quickly.
    modulus = 3 ** (2 * d * (d * max(bounds)).bit_length() + 64)
    scales = [side // bound for bound in bounds]
    rows = [
        [scales[i] if i == j else 0 for j in range(d)] + [x % modulus * side * d]
        for i, x in enumerate(generators)
    ]
    basis = fmpz_mat([*rows, [0] * d + [modulus * side * d]]).lll()
    gram = (basis * basis.transpose()).tolist()
    minors = [int(fmpz_mat([row[:k] for row in gram[:k]]).det()) for k in range(1, d + 2)]
    return all(
        minor > d * side**2 * before for before, minor in zip([1, *minors], minors, strict=False)
    )
