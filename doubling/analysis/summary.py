"""What ``doubling analyze`` says about a set of weights."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from doubling.additive.gap import GAP
from doubling.additive.sumsets import SumCounts
from doubling.analysis.estimates import Estimate
from doubling.exact import brief, format_number, simplest

_OUT_OF_REACH = 10**15
_LISTED_GENERATORS = 12
_LONGEST_NUMBER = 40


@dataclass(frozen=True)
class Analysis:
    """The additive structure of a set of weights.

    ``gap`` is in units of 1/``scale``; ``counts`` is the reason if the sums were not counted.
    """

    subject: str
    problem: str | None
    size: int
    scale: int
    counts: SumCounts | str
    gap: GAP
    terms: int
    ranges: dict[str, int]
    estimates: list[Estimate]
    unknown_ranges: dict[str, str] = field(default_factory=dict)

    @property
    def cheapest(self) -> Estimate | None:
        counted = [estimate for estimate in self.estimates if estimate.operations is not None]
        return min(counted, key=lambda estimate: estimate.operations or 0, default=None)

    def as_json(self) -> dict[str, Any]:
        """Weights, and every count that grows with them, are decimal strings."""
        counts = None if isinstance(self.counts, str) else self.counts
        return {
            "problem": self.problem,
            "size": self.size,
            "sumset_size": counts and counts.sumset_size,
            "doubling": counts and float(counts.doubling),
            "energy": counts and counts.energy,
            "gap": {
                "dimension": self.gap.dimension,
                "offset": self._weight(self.gap.offset),
                "generators": [self._weight(x) for x in self.gap.generators],
                "bounds": [format_number(bound) for bound in self.gap.bounds],
                "volume": format_number(self.gap.volume),
            },
            "terms": self.terms,
            "exponent_range": {name: format_number(size) for name, size in self.ranges.items()},
            "estimates": {
                e.solver: {
                    "algorithm": e.algorithm,
                    "operations": None if e.operations is None else format_number(e.operations),
                }
                for e in self.estimates
            },
            "cheapest": self.cheapest and self.cheapest.solver,
            "notes": list(self._notes()),
        }

    def __str__(self) -> str:
        rows = [*self._set_rows(), ("", ""), *self._gap_rows(), ("", ""), *self._cost_rows()]
        lines = [f"{name:<20}{text}".rstrip() for name, text in rows]
        return "\n".join([*lines, *(f"note: {note}" for note in self._notes())])

    def _weight(self, weight: int) -> str:
        return format_number(simplest(Fraction(weight, self.scale)))

    def _set_rows(self) -> Iterator[tuple[str, str]]:
        yield "input", self.subject
        yield "distinct weights", f"{self.size:,}"
        if isinstance(self.counts, str):
            yield "doubling constant", "not measured"
            return
        size = max(1, self.size)
        extremes = f"{2 - 1 / size:.2f} if evenly spaced, {(size + 1) / 2:,.2f} for a Sidon set"
        yield "sumset size", f"{self.counts.sumset_size:,}"
        yield "doubling constant", f"{float(self.counts.doubling):,.3f} ({extremes})"
        yield "additive energy", f"{self.counts.energy:,}"

    def _gap_rows(self) -> Iterator[tuple[str, str]]:
        gap = self.gap
        yield "GAP", f"dimension {gap.dimension}, volume {brief(gap.volume)}"
        yield "  offset", _shortened(self._weight(gap.offset))
        for x, bound in zip(gap.generators[:_LISTED_GENERATORS], gap.bounds, strict=False):
            yield "  generator", f"{_shortened(self._weight(x))} × 0..{brief(bound)}"
        if gap.dimension > _LISTED_GENERATORS:
            yield "", f"and {gap.dimension - _LISTED_GENERATORS} more, which --json lists"

    def _cost_rows(self) -> Iterator[tuple[str, str]]:
        yield "encoded range", f"for sums of up to {self.terms:,} weights"
        for solver, size in self.ranges.items():
            yield f"  {solver}", brief(size)
        for solver, reason in self.unknown_ranges.items():
            yield f"  {solver}", reason
        yield (
            "operations",
            "estimated" + ("" if self.problem else f" for a {self.terms:,}-city tour"),
        )
        for e in self.estimates:
            count = (
                e.obstacle if e.operations is None else f"{_rough(e.operations)} with {e.algorithm}"
            )
            yield f"  {e.solver}", count
        if self.cheapest:
            yield "expected cheapest", f"{self.cheapest.solver}, with {self.cheapest.algorithm}"

    def _notes(self) -> Iterator[str]:
        if isinstance(self.counts, str):
            yield self.counts
        if self.ranges["gap"] == self.ranges["embedding"]:
            yield "no progression found has a smaller range than the plain weights"
        if self.cheapest and (self.cheapest.operations or 0) > _OUT_OF_REACH:
            yield "at these counts, none of these algorithms can be expected to finish"


def _shortened(number: str) -> str:
    if len(number) <= _LONGEST_NUMBER:
        return number
    return f"{number[:12]}…{number[-6:]} ({sum(map(str.isdigit, number)):,} digits)"


def _rough(count: int) -> str:
    """A count to two digits, at any size."""
    return f"{count:,}" if count < 1000 else f"{Decimal(count):.1e}".replace("e+", "e")
