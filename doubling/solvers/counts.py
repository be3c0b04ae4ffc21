"""The answer to the question `count`: a mapping from each value to its number of solutions."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from doubling.exact import Number

_MOST_COMPARISONS = 100
"""A dict may compare a key with so many others, on average."""


@dataclass(eq=False)
class SortedCounts(Mapping[Number, int]):
    """A mapping that finds its keys by binary search, and so never hashes them."""

    ascending: list[Number]
    counts: list[int]

    def __getitem__(self, value: Number) -> int:
        at = bisect_left(self.ascending, value)
        if self.ascending[at : at + 1] != [value]:
            raise KeyError(value)
        return self.counts[at]

    def __iter__(self) -> Iterator[Number]:
        return iter(self.ascending)

    def __len__(self) -> int:
        return len(self.ascending)


def counts_by_value(ascending: list[Number], counts: list[int]) -> Mapping[Number, int]:
    """A dict, unless that would take quadratic time: Python hashes numbers modulo 2⁶¹ − 1."""
    if len(counts) > _MOST_COMPARISONS:
        alike = np.unique_counts(np.fromiter(map(hash, ascending), np.int64)).counts
        if alike @ alike > _MOST_COMPARISONS * len(counts):
            return SortedCounts(ascending, counts)
    return dict(zip(ascending, counts, strict=True))
