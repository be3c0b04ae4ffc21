"""Counting the ways in which numbers are sums of two members of a set."""

import contextlib
import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from operator import add, mul

import numpy as np
from flint import fmpz

from doubling.additive._lattices import Matrix, modulus
from doubling.additive._members import normalised
from doubling.additive.finders.lattice import lattice_covers
from doubling.errors import Refused

MAX_RANGE = 1 << 24
"""The longest polynomial that is squared."""
MAX_PAIRED = 20_000
"""The largest set whose pairs are listed."""

_SMALL = 48
_WORTH_A_SEARCH = 300
_BATCH = 1 << 19
_WORD_BITS = 62


@dataclass(frozen=True)
class SumCounts:
    """|A|, |A + A|, and the number of solutions of a + b = c + d in A."""

    size: int
    sumset_size: int
    energy: int

    @property
    def doubling(self) -> Fraction:
        return Fraction(self.sumset_size, self.size) if self.size else Fraction(1)


def count_sums(members: Sequence[int]) -> SumCounts:
    """Count exactly, for distinct ascending members."""
    sums = energy = 0
    for counts in _representations(members):
        times = np.bincount(counts)
        sums += len(counts)
        energy += sum(int(r) ** 2 * int(times[r]) for r in np.flatnonzero(times))
    return SumCounts(len(members), sums, energy)


def _representations(members: Sequence[int]) -> Iterator[Matrix]:
    """In batches, the number of ordered pairs that add up to each member of A + A."""
    size = len(members)
    _, numbers = normalised(members)
    if size <= _SMALL:
        yield np.fromiter(Counter(x + y for x in numbers for y in numbers).values(), np.int64)
        return
    longest = min(MAX_RANGE, size * size // 4)
    if size >= _WORTH_A_SEARCH and 2 * numbers[-1] >= longest:
        numbers = _smaller_model(numbers)
    if 2 * numbers[-1] < longest:
        yield _by_squaring(numbers)
    elif size <= MAX_PAIRED:
        yield from _by_pairs(numbers)
    else:
        raise Refused(
            f"counting the sums of {size:,} distinct weights that lie in no small GAP "
            f"takes {math.comb(size + 1, 2):,} additions; the limit is {MAX_PAIRED:,} such weights"
        )


def _smaller_model(numbers: list[int]) -> list[int]:
    """Numbers with the same solutions of a + b = c + d: codes in a cover proper for two terms."""
    for cover in lattice_covers(numbers, 2):
        with contextlib.suppress(Refused):
            if cover.is_proper(2):
                places = list(accumulate((2 * bound + 1 for bound in cover.bounds), mul, initial=1))
                return sorted(sum(map(mul, places, point)) for point in cover.placed.values())
    return numbers


def _by_squaring(exponents: Sequence[int]) -> Matrix:
    """The non-zero coefficients of (Σ xᵉ)², by one long multiplication at x = 2³²."""
    digits = np.zeros(max(exponents) + 1, dtype="<u4")
    digits[exponents] = 1
    square = int(fmpz(int.from_bytes(digits.tobytes(), "little")) ** 2)
    counts = np.frombuffer(square.to_bytes(8 * len(digits), "little"), dtype="<u4")
    return counts[counts > 0].astype(np.int64)


def _by_pairs(numbers: Sequence[int]) -> Iterator[Matrix]:
    """Sort the sums by their residues modulo a prime, and compare in full those that share one.

    Each batch is an interval of sums, which bounds the memory.
    """
    prime = modulus(_WORD_BITS)
    exact = np.array(numbers, dtype=object)
    residues = (exact % prime).astype(np.int64)
    for left, right in _pair_batches(exact):
        prints = (residues[left] + residues[right]) % prime
        doubles = left == right
        if 2 * numbers[-1] < prime:
            sums, pairs = np.unique(prints, return_counts=True)
            counts = 2 * pairs
            counts[np.searchsorted(sums, prints[doubles])] -= 1
            yield counts
            continue
        shared = _shared(prints)
        yield 2 - doubles[~shared]
        left, right = left[shared], right[shared]
        totals = Counter(map(add, exact[left], exact[right]))
        halves = Counter(2 * exact[left[left == right]])
        yield np.fromiter((2 * pairs - halves.get(s, 0) for s, pairs in totals.items()), np.int64)


def _pair_batches(numbers: Matrix) -> Iterator[tuple[Matrix, Matrix]]:
    """The index pairs i ≤ j, in batches of about equal size that share no sum."""
    size = len(numbers)
    batches = size * size // (2 * _BATCH) + 1
    rng = random.Random(0)
    sample = sorted(rng.choice(numbers) + rng.choice(numbers) for _ in range(32 * batches))
    starts = rows = np.arange(size)
    for cut in [*sample[32::32], 2 * numbers[-1] + 1]:
        stops = np.maximum(np.searchsorted(numbers, cut - numbers), starts)
        lengths = stops - starts
        firsts = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        yield np.repeat(rows, lengths), firsts + np.arange(len(firsts))
        starts = stops


def _shared(prints: Matrix) -> Matrix:
    """Which entries have the same value as another."""
    shared = np.zeros(len(prints), dtype=bool)
    ordered = np.sort(prints)
    repeats = np.flatnonzero(ordered[1:] == ordered[:-1])
    if len(repeats):
        order = np.argsort(prints)
        shared[order[repeats]] = shared[order[repeats + 1]] = True
    return shared
