"""Counting the paths of a layered graph by their weight: what the counting DPs share.

A dynamic program says which states of one layer lead to which of the next, and by which item. Each
state has a list of the sums that reach it, with their counts. Nothing is assumed of the weights.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.tally import Table, Tally, has_room, number, wide_words
from doubling.algebra.vectors import get, put
from doubling.algebra.words import add
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.questions import COUNT
from doubling.arrays import Array
from doubling.errors import Refused
from doubling.problems import Problem

NO_ITEM = -1

_MOST_REMEMBERED = 1 << 25


class _Arcs(NamedTuple):
    """Those into state t are from ``starts[t]`` to ``starts[t + 1]``."""

    starts: Array
    sources: Array
    items: Array


class _Lists(NamedTuple):
    """State s has the numbered sums ``ids[starts[s]:starts[s + 1]]``, and their ``counts``."""

    starts: Array
    ids: Array
    counts: Array


class Paths:
    """The first layer has one state, with the sum 0. No state is reached by over ``most`` paths.

    Unless the question is `count`, the counts are all left at 0. ``sign`` multiplies the weights.
    Earlier layers are kept only if a witness is wanted.
    """

    def __init__(self, problem: Problem, most: int, context: Context, sign: int = 1) -> None:
        self._problem, self._context, self._sign = problem, context, sign
        self._counting = context.question == COUNT
        largest = max(map(abs, problem.values), default=0)
        self.tally = Tally(wide_words(2 * largest * (problem.sums().most + 1)), 1, context.reserve)
        self._weights = self.tally.words.pack([sign * value for value in (*problem.values, 0)])
        self._counts = wide_words(most if self._counting else 0)
        self._after = np.zeros((0, 0), np.int32)
        self.tally.start_with_zero()
        first = np.asfortranarray(self._counts.pack([int(self._counting), 0]))
        self._last = _Lists(np.arange(2), np.zeros(1, np.int32), first)
        self._history: list[tuple[Array, Array, _Arcs]] = []
        self._kept = 0

    @property
    def size(self) -> int:
        """The bytes of all tables, but for the layer that is being added."""
        last = (self._counts.itemsize + 4) * len(self._last.ids)
        return self._kept + last + self._after.nbytes + self.tally.size

    @property
    def _free(self) -> int:
        return self._context.memory - self.size

    def step(self, targets: Array, sources: Array, items: Array, states: int) -> None:
        """Add a layer of so many ``states``. Its arcs are listed by ascending target."""
        starts = np.searchsorted(targets, np.arange(states + 1))
        arcs, last = _Arcs(starts, sources.astype(np.int32), items.astype(np.int32)), self._last
        held = sum(array.nbytes for array in (last.starts, last.ids, *arcs))
        if self._context.witness:
            self._history.append((last.starts, last.ids, arcs))
        self._kept = held + (self._kept if self._context.witness else 0)
        entry = self._counts.itemsize + 4
        # Memory that is never written to costs nothing, so there is room for the worst case.
        room = max(2, min(int(np.diff(last.starts)[sources].sum()), self._free // entry))
        counts = np.zeros((room, self._counts.limbs), np.int64).T
        counts = counts[0] if self._counts.limbs == 1 else counts
        new = _Lists(np.zeros(states + 1, np.int64), np.empty(room, np.int32), counts)
        slots, done = self._problem.slots, 0
        self.tally.table.facts[: len(self.tally)] = 0
        while done < states:
            self._remember_more()
            # The table of sums may have grown into the room of the lists.
            fitting = new._replace(ids=new.ids[: max(0, self._free // entry)])
            done = _extend(
                fitting, last, arcs, slots, self._weights, self.tally.table, self._after, done
            )
            if done < 0:
                raise Refused(f"the lists of sums would take over {self._context.memory:,} bytes")
            if done < states:
                self.tally.grow(self.size - self.tally.size + entry * int(new.starts[done]))
        new.ids.resize(new.starts[-1], refcheck=False)
        self._last = new

    def _remember_more(self) -> None:
        """``_after[slot, i]`` remembers the number of sum i plus a weight, for the first sums."""
        weights, before = len(self._problem.values), self._after
        room = min(_MOST_REMEMBERED, self._context.memory // 64) // max(1, weights)
        if (columns := min(len(self.tally.table.facts), room)) > before.shape[1]:
            self._after = np.full((weights, columns), -1, np.int32)
            self._after[: len(before), : before.shape[1]] = before

    def items(self, value: int) -> list[int]:
        """The items of a path of this weight to the last layer's first state, in order."""
        state, found, problem = 0, [], self._problem
        for starts, ids, arcs in reversed(self._history):
            for arc in range(arcs.starts[state], arcs.starts[state + 1]):
                state, item = int(arcs.sources[arc]), int(arcs.items[arc])
                weight = 0 if item == NO_ITEM else problem.values[problem.slots[item]]
                rest = value - self._sign * weight
                if self.tally.find(rest) in ids[starts[state] : starts[state + 1]]:
                    break
            value = rest
            found.append(item)
        return [item for item in reversed(found) if item != NO_ITEM]

    def polynomial(self, witness: Callable[[list[int]], Any], copies: int = 1) -> Polynomial:
        """The result, once the last layer has one state. Each solution has ``copies`` paths."""
        ids = self._last.ids
        unpacked_counts = 2 * len(ids) * self._counts.itemsize
        self._context.reserve_terms(self._problem, len(ids), self.size + unpacked_counts)
        counts = self._counts.unpack(self._last.counts[..., : len(ids)]) // copies
        return Polynomial(
            self.tally.sums(ids),
            counts if self._counting else None,
            (lambda value: witness(self.items(value))) if self._context.witness else None,
            details={"distinct_sums": len(self.tally)},
        )


@kernel
def _extend(
    new: _Lists,
    old: _Lists,
    arcs: _Arcs,
    slots: Array,
    weights: Array,
    table: Table,
    after: Array,
    first: int,
) -> int:
    """Fill the lists from state ``first`` until the table is full. Return −1 if they are full.

    A sum's fact is 1 + its latest place in ``new``, so it is in this state's list just if that is
    beyond the list's start.
    """
    for state in range(first, len(new.starts) - 1):
        start = end = new.starts[state]
        most = 0
        for arc in range(arcs.starts[state], arcs.starts[state + 1]):
            most += old.starts[arcs.sources[arc] + 1] - old.starts[arcs.sources[arc]]
        if start + most > len(new.ids):
            return -1
        if not has_room(table, most):
            return state
        for arc in range(arcs.starts[state], arcs.starts[state + 1]):
            source, item = arcs.sources[arc], arcs.items[arc]
            slot = slots[item] if item >= 0 else -1
            for entry in range(old.starts[source], old.starts[source + 1]):
                before = reached = get(old.ids, 0, entry)
                if slot >= 0:
                    reached = get(after, slot, before) if before < after.shape[1] else -1
                if reached < 0:
                    add(table.keys, get(table.used, 0, 0), table.keys, before, weights, slot)
                    reached = number(table)
                    if before < after.shape[1]:
                        put(after, slot, before, reached)
                place = get(table.facts, reached, 0)
                end += place <= start
                place = end if place <= start else place
                put(table.facts, reached, 0, place)
                put(new.ids, 0, place - 1, reached)
                add(new.counts, place - 1, new.counts, place - 1, old.counts, entry)
        new.starts[state + 1] = end
    return len(new.starts) - 1
