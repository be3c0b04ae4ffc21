"""Encodings: the exponents that stand for weights, and the way back to true values.

`embedding`, `gap` and `sumset` hand the same algorithm one of these, and differ in nothing else.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median_low

import numpy as np

from doubling.additive.gap import GAP
from doubling.additive.pairing import build_permutation, kappa, kappa_inverse
from doubling.algebra.support import Interval, Support
from doubling.arrays import Array
from doubling.parameters import Parameter
from doubling.problems.base import Problem, Sums

BOUNDS = Parameter(
    "bounds", str, "how the sums of coordinates are bounded", "tight", choices=("tight", "paper")
)


@dataclass(frozen=True)
class Encoding:
    """The exponents that an algebraic algorithm uses in place of the weights, and the way back.

    An algorithm gives each item its entry of `exponents`. The exponents of a solution add up to
    ``base + position``, where ``0 ≤ position < size``. `values` turns positions into true values.

    Distinct weight ``j`` is ``shared + Σ generators[i] · columns[i][j]``. Here ``shared`` is 0
    unless all sums have equally many terms. Coordinate ``i`` of a sum lies in ``box[i]``, ends
    included.
    """

    problem: Problem
    sums: Sums
    gap: GAP
    shared: int
    generators: tuple[int, ...]
    columns: tuple[Sequence[int], ...]
    box: tuple[tuple[int, int], ...]

    @property
    def widths(self) -> list[int]:
        """The enlarged bounds: the paper's λLᵢ, or tighter ones."""
        return [self.sums.fold * (high - low) for low, high in self.box]

    @property
    def size(self) -> int:
        """The encoded range."""
        return math.prod(width + 1 for width in self.widths)

    @property
    def is_ordered(self) -> bool:
        """Whether no position has a lesser value than the one before it."""
        below = 0
        for generator, width in zip(self.generators[::-1], self.widths[::-1], strict=True):
            if width and generator < below:
                return False
            below += generator * width
        return True

    @property
    def _corner(self) -> list[int]:
        return [self.sums.fold * low for low, _ in self.box]

    @property
    def base(self) -> int:
        return kappa(self.widths, self._corner)

    @cached_property
    def support(self) -> Support:
        """The sums of exponents that solutions may have, which can be read off their polynomial."""
        return Interval(self.base, self.size)

    @cached_property
    def codes(self) -> list[int]:
        """The exponent of each distinct weight. It may be negative, or beyond the range."""
        widths = self.widths
        return [kappa(widths, point) for point in zip(*self.columns, strict=True)]

    @property
    def exponents(self) -> list[int]:
        """The exponent of each item, in the order of ``problem.weights``."""
        exponents: list[int] = self.problem.spread(self.codes).tolist()
        return exponents

    def residues(self, modulus: int) -> Array:
        """Each item's exponent modulo ``modulus``, and −1 for an item that has no weight."""
        return np.array([*(code % modulus for code in self.codes), -1])[self.problem.slots]

    def as_words(self, positions: Array) -> tuple[list[Array], int]:
        """Small integers with which a kernel can test whether two weights add up to a position.

        Returns the arrays of goals, left words and right words, and the number ``wrap``. There is
        a goal for each position, and a left and a right word for each distinct weight. Two weights
        add up to a position exactly if their words add up to its goal, or to its goal plus
        ``wrap``. No word is negative but the last, which stands for a missing weight.
        """
        lowest = (
            min(self.codes[slot] for slot in self.sums.groups[0])
            if any(self.sums.groups[:1])
            else 0
        )
        words = [
            [*(max(-1, min(code - shift, self.size)) for code in self.codes), -4 * self.size]
            for shift in (lowest, self.base - lowest)
        ]
        return [np.array(each, np.int32) for each in (positions, *words)], 0

    def values(self, positions: Array) -> Array:
        """The true values at these positions, as Python integers: κ⁻¹, then the generators."""
        values = np.full(len(positions), self.sums.most * self.shared, dtype=object)
        digits = kappa_inverse(self.widths, positions)
        for generator, low, digit in zip(self.generators, self._corner, digits, strict=True):
            values += (digit.astype(object) + low) * generator
        return values

    @cached_property
    def ranks(self) -> Array:
        """The permutation π: the rank of each position by true value, equal for equal values."""
        return build_permutation(self.generators, self.widths)

    @cached_property
    def representatives(self) -> Array:
        """For each rank, an exponent of that value that is safe to use in further sums.

        With ``fold`` 2, the least of several sums of two may have coordinates outside ``box``,
        although a solution inside has the same value. Going on with that one prevents a carry.
        """
        positions = np.arange(self.size)
        inside = np.ones(self.size, dtype=bool)
        digits = kappa_inverse(self.widths, positions)
        for (low, high), corner, digit in zip(self.box, self._corner, digits, strict=True):
            inside &= (low - corner <= digit) & (digit <= high - corner)
        exponents = np.zeros(self.size, np.int64)
        exponents[self.ranks[inside]] = positions[inside] + self.base
        return exponents


def embedding_encoding(problem: Problem, sums: Sums, bounds: str = BOUNDS.default) -> Encoding:
    """The polynomial embedding: each weight is its own exponent."""
    low, high = (problem.values[0], problem.values[-1]) if problem.values else (0, 0)
    interval = GAP(low, (1,), (high - low,))
    return _encode(problem, sums, interval, bounds, 0, (1,), [problem.values])


def gap_encoding(
    problem: Problem,
    sums: Sums,
    covers: Iterable[GAP],
    bounds: str = BOUNDS.default,
    rather: Callable[[Encoding, Encoding], bool] = lambda *_: False,
) -> Encoding:
    """Lines 2 and 3 of Algorithm 1, with the cover of least range; the plain weights compete.

    ``rather(ordered, least)`` may prefer the least range that keeps the order of the values.
    """
    found = sorted(all_encodings(problem, sums, covers, bounds), key=lambda each: each.size)
    ordered = next(each for each in found if each.is_ordered)
    return ordered if ordered is not found[0] and rather(ordered, found[0]) else found[0]


def all_encodings(
    problem: Problem, sums: Sums, covers: Iterable[GAP], bounds: str = BOUNDS.default
) -> Iterator[Encoding]:
    """The embedding, then each way to use each cover.

    A cover's offset is free if all sums have equally many terms. If not, it needs a coordinate that
    counts them, unless 0 is a member and can serve as the origin.
    """
    yield embedding_encoding(problem, sums, bounds)
    for gap in covers:
        columns = list(zip(*map(gap.coordinates, problem.values), strict=True))
        if not columns:
            columns = [(0,) * len(problem.values)] * gap.dimension
        origins = {(0,) * gap.dimension}
        if sums.fewest < sums.most and 0 in gap.placed:
            origins = {gap.placed[0]}
        elif sums.fewest < sums.most and bounds == "tight" and problem.values:
            origins.add(tuple(map(median_low, columns)))
        for origin in sorted(origins):
            moved = [[c - o for c in column] for column, o in zip(columns, origin, strict=True)]
            shared, generators = gap.value(origin), gap.generators
            if not moved or (shared and sums.fewest < sums.most):
                moved.append([1] * len(problem.values))
                shared, generators = 0, (*generators, shared)
            yield _encode(problem, sums, gap, bounds, shared, generators, moved)


def _encode(
    problem: Problem,
    sums: Sums,
    gap: GAP,
    bounds: str,
    shared: int,
    generators: tuple[int, ...],
    columns: Sequence[Sequence[int]],
) -> Encoding:
    """The largest generator gets the first digit, so that the order is kept wherever it can be."""
    by_size = sorted(zip(generators, columns, strict=True), key=lambda pair: -abs(pair[0]))
    generators = tuple(abs(generator) for generator, _ in by_size)
    columns = [[-c for c in column] if generator < 0 else column for generator, column in by_size]
    enclose = sums.bounds if bounds == "tight" else Sums.of_any(0, sums.most).bounds
    box = tuple(enclose(column) for column in columns)
    return Encoding(problem, sums, gap, shared, generators, tuple(columns), box)
