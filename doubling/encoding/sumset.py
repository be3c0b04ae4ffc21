"""The encoding without a progression: the weights are the exponents, and their sums are listed."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from doubling.additive.gap import GAP
from doubling.additive.listing import Lister, TooMany
from doubling.algebra.sparse import Sparse
from doubling.algebra.support import Support
from doubling.arrays import Array
from doubling.encoding.exponents import BOUNDS, Encoding
from doubling.errors import Refused
from doubling.problems.base import Problem, Sums

MAX_SUMS = 1 << 20
MAX_STEPS = 1 << 27
"""Some tens of seconds of listing."""
TRUE_EXPONENTS = "it needs small exponents, and those of sumset are as large as the weights"
"""Why an algorithm that computes only the extreme terms cannot run under `sumset`."""


@dataclass(frozen=True)
class SumsetEncoding(Encoding):
    """The exponents of a sum add up to ``listed[position]``. ``base`` has no meaning."""

    listed: tuple[int, ...]

    @property
    def size(self) -> int:
        return len(self.listed)

    @cached_property
    def support(self) -> Support:
        return Sparse(self.listed)

    def values(self, positions: Array) -> Array:
        sums = np.array(self.listed, dtype=object)[positions]
        values: Array = sums * self.generators[0] + self.sums.most * self.shared
        return values

    @cached_property
    def ranks(self) -> Array:
        return np.arange(self.size)

    def as_words(self, positions: Array) -> tuple[list[Array], int]:
        """Residues, by a modulus under which all sums differ."""
        modulus = self.support.field(0).order
        codes = np.array([*(code % modulus for code in self.codes), -(1 << 30)], np.int32)
        goals = np.array([*(total % modulus for total in self.listed), -1], np.int32)
        return [goals[positions], codes, codes], modulus


def sumset_encoding(
    problem: Problem,
    sums: Sums,
    bounds: str = BOUNDS.default,
    limit: int = MAX_SUMS,
    budget: int = MAX_STEPS,
) -> SumsetEncoding:
    """List the sums; `Refused` for more than ``limit``. Under the paper's bounds they are λA."""
    values, tight = problem.values, bounds == "tight"
    shared = values[0] if values and sums.fewest == sums.most else 0
    step = math.gcd(*(value - shared for value in values)) or 1
    codes = [(value - shared) // step for value in values]
    lister, copies = Lister(limit, budget), [sums.most] * len(codes)
    if tight and sums.once:
        copies = np.bincount(problem.slots + 1, minlength=len(codes) + 1)[1:].tolist()
    try:
        if tight and sums.groups:
            listed = lister.one_of_each([[codes[slot] for slot in group] for group in sums.groups])
        else:
            listed = lister.chosen(dict(zip(codes, copies, strict=True)), sums.fewest, sums.most)
    except TooMany as many:
        terms = f"{'up to ' if (sums.fewest < sums.most) else ''}{sums.most:,}"
        raise Refused(
            f"the sums of {terms} weights, from {len(codes):,} distinct ones, {many}"
        ) from None
    if tight:
        low, high = sums.bounds(codes)
        listed = listed[bisect_left(listed, low) : bisect_right(listed, high)]
    listed = listed or [0]  # Nothing is feasible, which the algorithm is to find.
    box = ((listed[0], listed[-1]),)
    cover = GAP.plain(values)
    return SumsetEncoding(problem, sums, cover, shared, (step,), (codes,), box, tuple(listed))
