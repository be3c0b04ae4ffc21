"""Coordinates of numbers in terms of given generators.

The solutions c of c · generators ≡ number modulo a prime form a coset of a lattice, and the
coordinates are its point in a box. The prime is sized by the box, not by the generators, and each
point is checked against the equation itself.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from doubling.additive._lattices import Matrix, congruences, inverse, modulus, reduced
from doubling.errors import Refused

MAX_DIMENSION = 64
"""The most generators that are searched over."""
MAX_NODES = 20_000
"""The most partial solutions that one exhaustive search visits."""


class _Cosets:
    """The lattice, with a basis reduced in the metric that makes a box of these widths a cube."""

    def __init__(self, generators: tuple[int, ...], widths: tuple[int, ...]) -> None:
        self.step = math.gcd(*generators)
        steps = [generator // self.step for generator in generators]
        bits = sum(width.bit_length() + 6 for width in widths)
        self.prime = modulus(bits + 32 - bits % 16)
        basis, self.pivot = congruences(steps, self.prime)
        self.factor = pow(steps[self.pivot], -1, self.prime)
        self.scales = np.array([4 * (max(widths) + 1) // (w + 1) for w in widths], dtype=object)
        self.basis = reduced(basis * self.scales) // self.scales

    def starts(self, numbers: Matrix) -> Matrix:
        """For each number, the solution that is 0 but at the pivot: its entry there."""
        entries: Matrix = numbers // self.step % self.prime * self.factor % self.prime
        return entries


_cosets = lru_cache(maxsize=8)(_Cosets)


def nearest_points(
    numbers: Matrix, generators: Matrix, low: Matrix, high: Matrix
) -> tuple[Matrix, Matrix]:
    """For each number, a point near the box by Babai's rounding, and whether it has that value."""
    cosets = _Cosets(tuple(generators), tuple(high - low))
    dual, divisor = inverse(cosets.basis)
    starts = cosets.starts(numbers)
    shift = (divisor - (low + high) @ dual) // 2
    points = (np.outer(starts, dual[cosets.pivot]) + shift) // divisor @ -cosets.basis
    points[:, cosets.pivot] += starts
    return points, points @ generators == numbers


def solutions(
    number: int, generators: Sequence[int], bounds: Sequence[int]
) -> Iterator[tuple[int, ...]]:
    """Yield each c with 0 ≤ c ≤ bounds and c · generators = number; no generator may be 0.

    The search is exhaustive (Fincke–Pohst enumeration of the ball around the box), and raises
    `Refused` rather than run long.
    """
    reach = [generator * bound for generator, bound in zip(generators, bounds, strict=True)]
    if not sum(min(r, 0) for r in reach) <= number <= sum(max(r, 0) for r in reach):
        return
    if not generators:
        yield ()
        return
    if len(generators) > MAX_DIMENSION:
        raise Refused(f"coordinates are sought in at most {MAX_DIMENSION} dimensions")
    cosets = _cosets(tuple(generators), tuple(bounds))
    if number % cosets.step:
        return
    start = np.zeros(len(bounds), dtype=object)
    start[cosets.pivot] = cosets.starts(np.array([number], dtype=object))[0]
    for point in _Enumeration(cosets, start, np.array(bounds, dtype=object)).points():
        if point @ np.array(generators, dtype=object) == number:
            yield tuple(point)


class _Enumeration:
    """The points of ``start`` + lattice in the box from 0 to ``bounds``, in exact arithmetic."""

    def __init__(self, cosets: _Cosets, start: Matrix, bounds: Matrix) -> None:
        self.basis, self.start, self.bounds = cosets.basis, start, bounds
        self.nodes = 0
        # Lengths are doubled, so that the box's centre is a point of the grid.
        rows = np.vstack([2 * self.basis, 2 * start - bounds]) * cosets.scales
        self.radius = Fraction(((bounds * cosets.scales) ** 2).sum())
        # Fraction-free elimination leaves the Gram–Schmidt data: minors[i, i] is the product of the
        # first squared heights, and minors[i, j] / minors[i, i] is row j's component along row i.
        self.minors = minors = rows[:-1] @ rows.T
        self.volumes = [1]
        for i in range(len(minors)):
            rest = minors[i + 1 :] * minors[i, i] - np.outer(minors[i + 1 :, i], minors[i])
            minors[i + 1 :] = rest // self.volumes[-1]
            self.volumes.append(minors[i, i])

    def points(self) -> Iterator[Matrix]:
        return self._descend([1], self.start, self.radius)

    def _descend(self, chosen: list[int], point: Matrix, room: Fraction) -> Iterator[Matrix]:
        level = len(self.basis) - len(chosen)
        if level == 0:
            yield from self._along_line(point)
            return
        centre = Fraction(-np.dot(self.minors[level, level + 1 :], np.array(chosen, dtype=object)))
        centre /= self.volumes[level + 1]
        height = Fraction(self.volumes[level + 1], self.volumes[level])
        for k in _nearest_first(centre):
            left = room - height * (k - centre) ** 2
            if left < 0:
                return
            self._count()
            yield from self._descend([k, *chosen], point + k * self.basis[level], left)

    def _along_line(self, point: Matrix) -> Iterator[Matrix]:
        """The last step needs no search: each side of the box cuts the line at a known place."""
        firsts, lasts = [], []
        for c, step, bound in zip(point, self.basis[0], self.bounds, strict=True):
            if step:
                first, last = (-c, bound - c) if step > 0 else (bound - c, -c)
                firsts.append(-(-first // step))
                lasts.append(last // step)
            elif not 0 <= c <= bound:
                return
        for k in range(max(firsts), min(lasts) + 1):
            self._count()
            yield point + k * self.basis[0]

    def _count(self) -> None:
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise Refused(f"the search for coordinates gave up after {MAX_NODES:,} steps")


def _nearest_first(centre: Fraction) -> Iterator[int]:
    nearest = round(centre)
    side = 1 if centre >= nearest else -1
    for distance in itertools.count(1):
        yield nearest - side * (distance - 1)
        yield nearest + side * distance
