"""A hash table that numbers the distinct sums which a kernel meets, at any size of weight.

It knows nothing of progressions: two sums get one number just if they are equal.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import get, put
from doubling.algebra.words import Words, limbs
from doubling.arrays import Array
from doubling.errors import Refused

GOLDEN = -0x61C8864680B583EB
"""2⁶⁴ over the golden ratio, as a signed word."""
_LEAST_ROOM, _MOST_ROOM = 1 << 10, 1 << 30


def wide_words(bound: int) -> Words:
    """A form with 64-bit limbs, so that kernels on two kinds of number have few variants."""
    return Words(max(bound, 1 << 32))


class Table(NamedTuple):
    """Sum number i is ``keys[i]``, for i below ``used[0]``, and ``facts[i]`` is the kernel's own.

    ``cells`` has each number where its sum hashes to or soon after, and −1 elsewhere.
    """

    keys: Array
    cells: Array
    used: Array
    facts: Array


class Tally:
    """A `Table` that grows. Each sum has ``width`` facts, which start at 0."""

    def __init__(self, words: Words, width: int, reserve: Callable[[int, str], None]) -> None:
        self.words, self._width, self._reserve = words, width, reserve
        self.table = self._empty(_LEAST_ROOM)

    def _empty(self, room: int, beside: int = 0) -> Table:
        self.size = room * (self.words.itemsize + 8 + 8 * self._width)
        self._reserve(beside + self.size * 3 // 2, f"a table of {room:,} distinct sums")
        cells, facts = np.full(2 * room, -1, np.int32), np.zeros((room, self._width), np.int64)
        return Table(self.words.empty(room, "F"), cells, np.zeros(1, np.int64), facts)

    def __len__(self) -> int:
        return int(self.table.used[0])

    def grow(self, beside: int = 0) -> None:
        """Make more room, ``beside`` so many bytes of other tables. All sums keep their numbers."""
        old, used = self.table, len(self)
        if len(old.facts) >= _MOST_ROOM:
            raise Refused(
                f"there are more distinct sums than the {_MOST_ROOM:,} that a table holds"
            )
        self.table = self._empty(2 * len(old.facts), beside)
        self.table.keys[..., :used], self.table.facts[:used] = (
            old.keys[..., :used],
            old.facts[:used],
        )
        _enter_all(self.table, used)

    def start_with_zero(self) -> None:
        self.table.keys[..., 0] = 0
        _enter_all(self.table, 1)

    def sums(self, numbers: Array | slice) -> Array:
        return self.words.unpack(self.table.keys[..., numbers])

    def find(self, value: int) -> int:
        """The number of a sum that fits the words, or −1."""
        self.table.keys[..., len(self)] = self.words.pack([value])[..., 0]
        return _find(self.table)


@inline
def has_room(table: Table, more: int) -> bool:
    """Whether so many more sums fit."""
    return get(table.used, 0, 0) + more < len(table.facts)


@inline
def cell_of(table: Table, at: int) -> int:
    """The cell that has the number of the sum ``keys[at]``, or the free one that would get it."""
    keys, mixed, mask = table.keys, 0, len(table.cells) - 1
    for limb in range(limbs(keys)):
        mixed = (mixed ^ mixed >> 29 ^ get(keys, limb, at)) * GOLDEN
    cell = ((mixed ^ mixed >> 32) * GOLDEN if limbs(keys) > 1 else mixed) >> 32 & 0xFFFFFFFF
    cell = cell * len(table.cells) >> 32
    while True:
        known, differs = get(table.cells, 0, cell), 0
        if known < 0:
            return cell
        for limb in range(limbs(keys)):
            differs |= get(keys, limb, known) ^ get(keys, limb, at)
        if not differs:
            return cell
        cell = (cell + 1) & mask


@inline
def number(table: Table) -> int:
    """The number of the sum that has just been written at ``keys[used[0]]``; if new, it stays."""
    used = get(table.used, 0, 0)
    cell = cell_of(table, used)
    if get(table.cells, 0, cell) < 0:
        put(table.cells, 0, cell, used)
        put(table.used, 0, 0, used + 1)
    return get(table.cells, 0, cell)


@kernel
def _enter_all(table: Table, count: int) -> None:
    """Number the first so many sums, which are in the table's keys already."""
    for _ in range(count):
        number(table)


@kernel
def _find(table: Table) -> int:
    """The number of the sum in the first unused key, or −1."""
    return get(table.cells, 0, cell_of(table, table.used[0]))
