"""Instances with small weights that have the same optimal solutions, and the same ties."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from doubling.additive.gap import GAP
from doubling.additive.shrinking import shrink_generators
from doubling.encoding.covers import FINDER, find_covers
from doubling.encoding.exponents import BOUNDS, Encoding, all_encodings
from doubling.problems.base import Problem

_TRIED = 3


@dataclass(frozen=True)
class Shrunk:
    """The small instance, the cover that gave it, and the bits of the largest weight."""

    problem: Problem
    gap: GAP
    original_bits: int
    bits: int
    gained: bool

    @property
    def summary(self) -> str:
        if not self.gained:
            return f"nothing to gain: the weights stay as they are, at {self.bits} bits"
        if self.bits == self.original_bits:
            return f"little to gain: the weights are smaller, but still take {self.bits} bits"
        return f"weights shrunk from {self.original_bits} bits to {self.bits}"


def shrink(problem: Problem, finder: str = FINDER.default, planted: GAP | None = None) -> Shrunk:
    """Replace an instance's weights by small ones that keep all solutions in the same order.

    ``finder`` and ``planted`` say how the GAP is found, as they do for `solve`.

    Returns:
        An object whose ``problem`` is the small instance. ``original_bits`` and ``bits`` give the
        size of the largest weight before and after, and ``gained`` says whether it became smaller.

    >>> from doubling import MinPlusConvolution
    >>> shrink(MinPlusConvolution([10**30, 3 * 10**30, 2 * 10**30])).problem.operands()[0]
    [0, 2, 1]
    """
    return shrink_with(problem, find_covers(problem, problem.sums(), finder, planted))


def shrink_with(problem: Problem, covers: Iterable[GAP], bounds: str = BOUNDS.default) -> Shrunk:
    """Shrink the weights by given covers. Those of least range tend to do best, and are tried."""
    encodings = list(all_encodings(problem, problem.sums(), covers, bounds))
    before = _magnitude(problem.values)
    gap, best = encodings[0].gap, list(problem.values)
    for encoding in sorted(encodings, key=lambda encoding: encoding.size)[:_TRIED]:
        values = _small_values(encoding)
        if _magnitude(values) < _magnitude(best):
            gap, best = encoding.gap, values
    after = _magnitude(best)
    small = problem.with_equivalent_values(best) if after < before else problem
    return Shrunk(small, gap, before.bit_length(), after.bit_length(), after < before)


def _small_values(encoding: Encoding) -> list[int]:
    """Two sums differ by a vector within the widths of the box, so its sign decides between them.

    With a fixed number of terms, the weights may then be moved to start at 0. With a varying one,
    the empty sum is in the box, so single edges, paths and cycles also keep their signs.
    """
    generators = shrink_generators(encoding.generators, encoding.widths)
    values = [
        sum(x * c for x, c in zip(generators, point, strict=True))
        for point in zip(*encoding.columns, strict=True)
    ]
    low = min(values, default=0) if encoding.sums.fewest == encoding.sums.most else 0
    return [value - low for value in values]


def _magnitude(values: Sequence[int]) -> int:
    return max(map(abs, values), default=0)
