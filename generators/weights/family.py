"""What a weight family is, and what it returns."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic, TypeAlias

from doubling.additive.gap import GAP
from generators.specs import P
from generators.stream import Stream

Point: TypeAlias = tuple[int, ...]

_MOST_AXES = 256


@dataclass(frozen=True)
class WeightSet:
    """Weights in the order in which they come into use, which does not depend on their size.

    If they were drawn from a progression ``box``, then ``points`` holds their coordinates.
    """

    values: Sequence[int]
    box: GAP | None = None
    points: Sequence[Point] = ()

    @classmethod
    def at(cls, box: GAP, points: Sequence[Point]) -> "WeightSet":
        """The members of a progression that have these coordinates."""
        values = [box.offset] * len(points)
        for i, x in enumerate(box.generators):
            values = [value + x * point[i] for value, point in zip(values, points, strict=True)]
        return cls(values, box, points)

    def first(self, count: int) -> "WeightSet":
        return replace(self, values=self.values[:count], points=self.points[:count])

    def with_outliers(self, outliers: Sequence[int]) -> "WeightSet":
        """Put more weights in front, each with a dimension of its own."""
        assert self.box is not None
        box, extra = self.box, len(outliers)
        generators = (*box.generators, *(outlier - box.offset for outlier in outliers))
        axes = range(len(generators))
        points = [tuple(int(i == own) for i in axes) for own in axes[box.dimension :]]
        points += [point + (0,) * extra for point in self.points]
        wider = GAP(box.offset, generators, box.bounds + (1,) * extra)
        return WeightSet([*outliers, *self.values], wider, points)

    def cover(self, terms: int) -> GAP:
        """The progression, with each weight placed.

        Without one, this is the interval or a dimension for each weight, whichever has the smaller
        range for sums of ``terms`` weights.
        """
        if self.box is not None:
            return replace(self.box, placed=dict(zip(self.values, self.points, strict=True)))
        interval = GAP.plain(self.values)
        if not 1 < len(interval.placed) <= _MOST_AXES:
            return interval
        first, *others = sorted(interval.placed)
        origin = WeightSet.at(GAP(first, (), ()), [()])
        axes = origin.with_outliers(others).cover(terms)
        return min(interval, axes, key=lambda gap: gap.encoded_range(terms))


@dataclass(frozen=True)
class Family(Generic[P]):
    """A weight family: a way to draw a set of weights. `weight_family` makes one from a function.

    ``draw`` is told the number of items, and need not give more weights than that. It
    ``depends`` on the files that it reads, if it has declared them.
    """

    parameters: type[P]
    draw: Callable[[P, Stream, int], WeightSet]
    depends: Sequence[Path] | None = None

    @property
    def summary(self) -> str:
        """One line on what the family is."""
        return inspect.cleandoc(self.parameters.__doc__ or "").partition("\n")[0]
