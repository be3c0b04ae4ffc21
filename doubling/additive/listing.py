"""The sums that a choice of numbers can have, listed up to a limit."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from doubling.errors import Refused

_MAX_BITS = 1 << 26
_BITS_A_STEP = 2048
_STEPS_BEFORE_SAMPLING = 1 << 18
_SAMPLED_TERMS = 32
_EXPECTED_REPEATS, _TOO_FEW_REPEATS = 64, 8


class _Set(set[int]):
    def moved(self, step: int) -> "_Set":
        return _Set([member + step for member in self])

    def take(self, other: Self) -> Self:
        """Add the members of ``other``, and return those that are new."""
        other.difference_update(self)
        self.update(other)
        return other

    @property
    def steps(self) -> int:
        return len(self) + 1


class _Bits:
    """A `_Set` of small numbers, none negative, as the bits of an integer."""

    def __init__(self, members: Iterable[int] = (), bits: int = 0) -> None:
        self.bits = bits | sum(1 << member for member in members)

    def moved(self, step: int) -> "_Bits":
        return _Bits(bits=self.bits << step)

    def take(self, other: "_Bits") -> "_Bits":
        before, self.bits = self.bits, self.bits | other.bits
        return _Bits(bits=self.bits ^ before)

    @property
    def steps(self) -> int:
        return self.bits.bit_length() // _BITS_A_STEP + 2

    def __bool__(self) -> bool:
        return bool(self.bits)

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __iter__(self) -> Iterator[int]:
        octets = np.frombuffer(self.bits.to_bytes(self.bits.bit_length() // 8 + 1, "little"), "u1")
        return iter(np.flatnonzero(np.unpackbits(octets, bitorder="little")).tolist())


class TooMany(Refused):
    """The message ends a sentence that names the sums."""


class Lister:
    """Raises `TooMany` for more than ``limit`` sums, or more than ``budget`` steps of work."""

    def __init__(self, limit: int, budget: int) -> None:
        self._limit, self._budget, self._steps = limit, budget, 0
        self._groups: Sequence[Sequence[int]] = ()

    def one_of_each(self, groups: Sequence[Sequence[int]]) -> list[int]:
        """The sums of one number from each group, ascending."""
        if not all(groups):
            return []
        self._groups, lows = groups, [min(group) for group in groups]
        kind = _kind(sum(map(max, groups)) - sum(lows), max(map(len, groups)))
        sums = kind([0])
        for group, low in zip(groups, lows, strict=True):
            before, sums = sums, kind()
            for number in group:
                self._add(sums, before, number - low)
        return _ascending(sums, sum(lows))

    def chosen(self, copies: Mapping[int, int], fewest: int, most: int) -> list[int]:
        """The sums of ``fewest`` to ``most`` numbers, each used up to ``copies[number]`` times."""
        copies = {number: min(count, most) for number, count in copies.items()}
        any_number = not fewest and most >= sum(copies.values())
        if fewest < most:
            copies[0] = min(most, copies.get(0, 0) + most - fewest)
        if not most or sum(copies.values()) < most:
            return [] if most else [0]
        self._groups = _disjoint_groups(copies, most)
        return self._of_any_number(copies) if any_number else self._of_exactly(copies, most)

    def _of_any_number(self, copies: Mapping[int, int]) -> list[int]:
        """To take a negative number is to begin with it, and not to take its opposite."""
        kind = _kind(sum(abs(number) * count for number, count in copies.items()), len(copies))
        sums = kind([0])
        for number, count in copies.items():
            new = sums
            for _ in range(count):
                if not (new := self._add(sums, new, abs(number))):
                    break
        return _ascending(sums, sum(min(0, number) * count for number, count in copies.items()))

    def _of_exactly(self, copies: Mapping[int, int], terms: int) -> list[int]:
        """List the sums of exactly so many terms.

        ``layers[k]`` has the sums of k terms. A further copy moves only those that are new. A layer
        goes once too few numbers are left to complete it, so none outgrows the last.
        """
        low, left = min(copies), sum(copies.values())
        kind = _kind(terms * (max(copies) - low), len(copies))
        if kind is _Set and max(copies.values()) >= terms:
            return self._filled_up(copies, terms)
        layers = {0: kind([0])}
        for number, count in sorted(copies.items()):
            new = dict(sorted(layers.items(), reverse=True))
            for _ in range(count):
                new = {
                    k + 1: self._add(layers.setdefault(k + 1, kind()), sums, number - low)
                    for k, sums in new.items()
                    if k < terms and sums
                }
            left -= count
            layers = {k: sums for k, sums in layers.items() if k + left >= terms}
        return _ascending(layers[terms], terms * low)

    def _filled_up(self, copies: Mapping[int, int], terms: int) -> list[int]:
        """If one number can fill all places, it is enough to know how few others a sum needs."""
        filler, needs = max(copies, key=copies.__getitem__), {0: 0}
        for number, count in copies.items():
            new, step = needs, number - filler
            for _ in range(count):
                self._spend(len(new) + 1)
                new = {
                    moved: k + 1
                    for total, k in new.items()
                    if k + 1 < needs.get(moved := total + step, terms + 1)
                }
                needs.update(new)
                self._check(len(needs))
        return _ascending(needs, terms * filler)

    def _add(self, sums: Any, source: Any, step: int) -> Any:
        self._spend(source.steps)
        new = sums.take(source.moved(step))
        if new and sums.steps * _BITS_A_STEP > self._limit:
            self._check(len(sums))
        return new

    def _spend(self, steps: int) -> None:
        before, self._steps = self._steps, self._steps + steps
        if before < _STEPS_BEFORE_SAMPLING <= self._steps:
            self._sample()
        if self._steps > self._budget:
            raise TooMany(f"take more than {self._budget:,} steps to list")

    def _check(self, sums: int) -> None:
        if sums > self._limit:
            raise TooMany(f"are more than {self._limit:,}")

    def _sample(self) -> None:
        """Refuse early if random sums hardly repeat.

        Within the limit, `_EXPECTED_REPEATS` or more are expected, however the sums are
        distributed. The chance of then seeing too few is below 10⁻¹⁵.
        """
        rng, draws = np.random.default_rng(0), math.isqrt(2 * _EXPECTED_REPEATS * self._limit)
        columns = [rng.choice(np.array(group, dtype=object), draws) for group in self._groups]
        distinct = len(set(map(sum, zip(*columns, strict=True))))
        if columns and self._limit >= _EXPECTED_REPEATS**2 and draws - distinct < _TOO_FEW_REPEATS:
            raise TooMany(f"are more than {self._limit:,}: of {draws:,} drawn, {distinct:,} differ")


def _kind(span: int, numbers: int) -> Any:
    return _Bits if span <= min(_MAX_BITS, 4096 * numbers**2) else _Set


def _ascending(sums: Iterable[int], offset: int) -> list[int]:
    return [member + offset for member in sorted(sums)]


def _disjoint_groups(copies: Mapping[int, int], terms: int) -> list[list[int]]:
    """Groups such that one number of each, with some fixed others, is a choice of ``terms``."""
    spare = sum(copies.values()) - terms
    count = min(terms, spare, _SAMPLED_TERMS)
    pool = [number for number, times in copies.items() for _ in range(min(times, count))]
    random.Random(0).shuffle(pool)
    pool = pool[: spare + count]
    return [pool[at::count] for at in range(count)]
