"""Generalized arithmetic progressions."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from operator import index, le, mul

from doubling.additive._members import integer
from doubling.additive._placing import solutions
from doubling.errors import InputError
from doubling.exact import format_number


@dataclass(frozen=True)
class GAP:
    """A generalized arithmetic progression, which is the structure that the paper's method uses.

    It is the set of numbers ``offset + Σ generators[i] · l[i]`` with ``0 ≤ l[i] ≤ bounds[i]``.
    Generators may be negative, and two tuples ``l`` may give the same number. ``placed`` maps
    members to coordinates that are already known, and the constructor checks each of them.

    >>> GAP(7, (1, 100), (2, 3)).coordinates(208)
    (1, 2)
    """

    offset: int
    generators: tuple[int, ...]
    bounds: tuple[int, ...]
    placed: Mapping[int, tuple[int, ...]] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        # Lists and NumPy integers are welcome, but a machine word must not reach the arithmetic.
        object.__setattr__(self, "offset", integer(self.offset))
        object.__setattr__(self, "generators", tuple(map(integer, self.generators)))
        object.__setattr__(self, "bounds", tuple(map(integer, self.bounds)))
        if len(self.generators) != len(self.bounds) or min(self.bounds, default=0) < 0:
            raise InputError("a GAP needs one bound, at least 0, for each generator")
        for weight, point in self.placed.items():
            inside = min(point, default=0) >= 0 and all(map(le, point, self.bounds))
            if not inside or self.value(point) != weight:
                raise InputError(f"the coordinates given for {format_number(weight)} are wrong")

    def __repr__(self) -> str:
        def listed(numbers: Sequence[int]) -> str:
            return f"({', '.join(map(format_number, numbers))}{',' if len(numbers) == 1 else ''})"

        return (
            f"GAP(offset={format_number(self.offset)}, generators={listed(self.generators)}, "
            f"bounds={listed(self.bounds)})"
        )

    @classmethod
    def plain(cls, weights: Iterable[int]) -> "GAP":
        """The interval from the least weight to the greatest, which covers any set."""
        members = set(map(integer, weights))
        low, high = min(members, default=0), max(members, default=0)
        return cls(low, (1,), (high - low,), {w: (w - low,) for w in members})

    @property
    def dimension(self) -> int:
        return len(self.generators)

    @property
    def volume(self) -> int:
        """The number of coordinate tuples."""
        return self.encoded_range(1)

    def encoded_range(self, terms: int) -> int:
        """The number of coordinate tuples of sums of ``terms`` members: Π (λLᵢ + 1)."""
        return math.prod(terms * bound + 1 for bound in self.bounds)

    def value(self, point: Sequence[int]) -> int:
        """The member with these coordinates."""
        if len(point) != len(self.generators):
            raise InputError(f"expected {self.dimension} coordinates, not {len(point)}")
        total: int = sum(map(mul, self.generators, map(index, point)), self.offset)
        return total

    def coordinates(self, weight: int) -> tuple[int, ...]:
        """Coordinates of a member: those in ``placed``, or else the first that a search finds.

        Raises:
            InputError: the number is not a member.
            Refused: the bounded search did not settle that, as can happen in a GAP far from proper.
        """
        point = self._locate(weight := integer(weight))
        if point is None:
            raise InputError(f"{format_number(weight)} is not in the GAP")
        return point

    def __contains__(self, weight: int) -> bool:
        return self._locate(integer(weight)) is not None

    def is_proper(self, terms: int = 1) -> bool:
        """Whether sums of ``terms`` members differ whenever their coordinates do."""
        if any(bound and not x for x, bound in zip(self.generators, self.bounds, strict=True)):
            return False
        # Differences of coordinates fill a box twice as wide, whose centre stands for 0.
        centre = [terms * bound for bound in self.bounds]
        box = GAP(0, self.generators, tuple(2 * c for c in centre))
        return all(list(point) == centre for point in box._search(box.value(centre)))

    def _locate(self, weight: int) -> tuple[int, ...] | None:
        return self.placed[weight] if weight in self.placed else next(self._search(weight), None)

    def _search(self, weight: int) -> Iterator[tuple[int, ...]]:
        axes = [i for i, bound in enumerate(self.bounds) if bound and self.generators[i]]
        generators, bounds = [self.generators[i] for i in axes], [self.bounds[i] for i in axes]
        for point in solutions(weight - self.offset, generators, bounds):
            known = dict(zip(axes, point, strict=True))
            yield tuple(known.get(i, 0) for i in range(self.dimension))
