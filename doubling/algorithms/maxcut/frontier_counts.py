"""Counting cuts by their weight, with a list of counts for each state of a frontier.

A count is a few words of `_BITS` bits, whose spare bits hold the carries of a pass. A pass is up to
`_STEPS` steps. It fixes the sides of the vertices that stay in the frontier throughout, so that it
works on one block of states at a time, in the processor's cache.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.vectors import LANES, bits, get, load, lowest_bit, padded, put, splat, store
from doubling.algebra.words import Words
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.maxcut.frontier_sums import NO_SUM, Additions, Links, additions, next_sums
from doubling.algorithms.maxcut.frontiers import Moves, Order, Step, state_of, steps
from doubling.arrays import Array
from doubling.problems import MaxCut

_BITS, _STEPS = 56, 7
_MASK = (1 << _BITS) - 1
_BLOCK_WORDS = 1 << 19


class _Layer(NamedTuple):
    """The table after a step. ``absent`` has a bit for each of its words, set if that is 0."""

    step: Step
    links: Links
    limbs: int
    absent: Array


def count_cuts(problem: MaxCut, order: Order, context: Context) -> Polynomial:
    """The number of cuts of each weight."""
    sweep, waiting = _Sweep(problem, context), deque(steps(problem, order))
    states = order.states
    while waiting:
        sweep.run_pass(waiting)
        context.progress(sweep.done / states)
    context.reserve_terms(problem, len(sweep.live), sweep.size())
    digits = sweep.digits()[0, sweep.live].astype(object)
    # Each cut has been counted twice, once with its sides swapped.
    counts = (digits << _BITS * np.arange(sweep.limbs).astype(object)).sum(axis=1) // 2
    values, layers, live = sweep.words.unpack(sweep.sums), sweep.layers, sweep.live

    def side(value: int) -> list[object]:
        return [*problem.named(_walk_back(layers, int(live[(values == value).argmax()])))]

    details = {"width": max(order.widths)}
    return Polynomial(values, counts, side if context.witness else None, details=details)


class _Sweep:
    """``table`` has a row for each state: ``length`` counts of ``limbs`` words, and then zeros.

    Only the counts at the places ``live`` are ever above 0, and they belong to the ``sums``.
    """

    def __init__(self, problem: MaxCut, context: Context) -> None:
        self.context, self.words = context, Words(sum(map(abs, problem.weights)))
        self.sums, self.live, self.length, self.limbs = self.words.zeros(1), np.arange(1), 1, 1
        self.frontier: list[int] = []
        self.layers: list[_Layer] = []
        self.kept = self.planned = self.done = 0
        self.buffers = [np.empty(0, np.uint64) for _ in range(4)]
        self.table = self._room(0, 1, self._stride(1))
        self.table[0] = np.arange(self._stride(1)) == 0

    def size(self) -> int:
        return self.kept + self.planned + sum(a.nbytes for a in [*self.buffers, self.sums])

    def _reserve(self, more: int) -> int:
        what = f"{len(self.live):,} sums on a frontier of {len(self.frontier)}"
        self.context.reserve(self.size() + more, what)
        return self.context.memory - self.size() - more

    def _stride(self, length: int) -> int:
        return padded(length * self.limbs) + LANES

    def _room(self, buffer: int, states: int, stride: int) -> Array:
        """A table in one of the buffers: the present one, the next, or two for blocks."""
        size = states * stride
        if size > len(self.buffers[buffer]):
            self.buffers[buffer] = np.empty(0, np.uint64)
            spare = min(size, self._reserve(8 * size) // 64)  # Fresh pages are slow to touch.
            self.buffers[buffer] = np.empty(size + spare, np.uint64)
        return self.buffers[buffer][:size].reshape(states, stride)

    def _adopt(self, table: Array) -> None:
        self.table, self.buffers[:2] = table, self.buffers[1::-1]

    def digits(self) -> Array:
        return self.table[:, : self.length * self.limbs].reshape(-1, self.length, self.limbs)

    def _next_steps(self, waiting: deque[Step]) -> tuple[list[Step], list[Links], int]:
        """Take the steps of a pass, and number their sums. Also returns the number of blocks."""
        taken: list[Step] = []
        links, places = [], self.live
        staying, widest = self.frontier, 0
        while waiting and len(taken) < _STEPS and len(places) <= 4 * len(self.live):
            rest = [v for v in staying if v != waiting[0].vertex]
            wider = max(widest, len(waiting[0].after))
            if taken and self._stride(len(places)) << wider - len(rest) > _BLOCK_WORDS:
                break
            taken.append(waiting.popleft())
            self.sums, link = next_sums(self.words, self.sums, places, taken[-1], self._reserve)
            links.append(link)
            self.planned += link.origins.nbytes + link.gain.nbytes
            staying, widest, places = rest, wider, np.arange(self.sums.shape[-1])
        for i, step in enumerate(taken):
            after = [v for v in step.after if v not in staying] + staying
            taken[i], self.frontier = step._replace(before=self.frontier, after=after), after
        whole = self._stride(len(places)) << widest
        return taken, links, 1 << min(len(staying[1:]), (whole // _BLOCK_WORDS).bit_length())

    def run_pass(self, waiting: deque[Step]) -> None:
        taken, links, blocks = self._next_steps(waiting)
        plans = []
        for step, link in zip(taken, links, strict=True):
            plan = additions(link, self.limbs, self.length * self.limbs, self._reserve)
            self.planned += plan.places.nbytes
            moves, self.length = step.moves(), link.origins.shape[1]
            stride, absent = self._stride(self.length), np.empty((0, 0), np.uint16)
            if self.context.witness:
                self.kept += moves.states * stride // 8 + link.origins.nbytes + link.gain.nbytes
                self._reserve(0)
                absent = np.empty((moves.states, stride // LANES), np.uint16)
                self.layers.append(_Layer(step, link, self.limbs, absent))
            plans.append((moves, plan, self.length * self.limbs, stride, absent))
            self.done += moves.states
        table = self._room(1, moves.states, stride)
        is_top = np.arange(stride) % self.limbs == self.limbs - 1
        masks = np.where(is_top, ~np.uint64(0), np.uint64(_MASK))
        reached = np.zeros(stride, np.uint64)
        for block in range(blocks):
            old = self.table
            for i, (moves, plan, used, stride, absent) in enumerate(plans, 1):
                states = moves.states // blocks
                rows = slice(block * states, (block + 1) * states)
                new = table[rows] if i == len(plans) else self._room(2 + i % 2, states, stride)
                _advance(old, new, rows.start, moves, plan, used, absent[rows])
                old = new
            _carry(old, masks, reached)
        self._adopt(table)
        seen = reached[: self.length * self.limbs].reshape(-1, self.limbs)
        self.live, self.planned = np.flatnonzero(seen.any(axis=1)), 0
        self.sums = self.sums.take(self.live, axis=-1)
        if int(seen[:, -1].max()) >> 64 - _STEPS:
            self._widen()

    def _widen(self) -> None:
        """Give each count one more word."""
        old, self.limbs = self.digits(), self.limbs + 1
        self._adopt(self._room(1, len(old), self._stride(self.length)))
        self.table[:, self.length * self.limbs :] = 0
        new = self.digits()
        for limb in range(self.limbs - 2):
            new[..., limb] = old[..., limb]
        np.bitwise_and(old[..., -1], _MASK, out=new[..., -2])
        np.right_shift(old[..., -1], _BITS, out=new[..., -1])


@kernel
def _advance(
    old: Array, new: Array, first: int, moves: Moves, plan: Additions, used: int, absent: Array
) -> None:
    """For the states from ``first`` on, add up the counts for the vertex's two sides.

    A table may be a block, whose rows are known by the low bits of their states.
    """
    source = cut = 0
    for bit in range(len(moves.sources)):
        if (first ^ first >> 1) >> bit & 1:
            source ^= get(moves.sources, 0, bit)
            cut ^= get(moves.cuts, 0, bit)
    places, stride = plan.places, new.shape[1]
    for row in range(len(new)):
        left, right = source & len(old) - 1, (source ^ moves.flip) & len(old) - 1
        gain = get(plan.gain, 0, cut)
        for i in range(get(plan.starts, 0, gain), get(plan.starts, 0, gain + 1)):
            total = load(old, left, get(places, i, 1)) + load(old, right, get(places, i, 2))
            store(new, row, get(places, i, 0), total)
        store(new, row, used, splat(new, 0))
        store(new, row, stride - LANES, splat(new, 0))
        for i in range(absent.shape[1]):
            put(absent, row, i, bits(load(new, row, i * LANES) == 0))
        source ^= get(moves.sources, 0, lowest_bit(first + row + 1))
        cut ^= get(moves.cuts, 0, lowest_bit(first + row + 1))


@kernel
def _carry(table: Array, masks: Array, reached: Array) -> None:
    """Move the bits that ``masks`` cuts off each word to the next, and OR all rows in ``reached``.

    One carry a word is enough to free the spare bits again. Words are taken from the end, so that
    a carry is read before it is cut off.
    """
    for row in range(len(table)):
        for i in range(table.shape[1] - 2 * LANES, -1, -LANES):
            words = load(table, row, i)
            following = load(table, row, i + 1) & load(masks, 0, i + 1)
            following += (words ^ words & load(masks, 0, i)) >> _BITS
            store(table, row, i + 1, following)
        put(table, row, 0, get(table, row, 0) & get(masks, 0, 0))
        for i in range(0, table.shape[1], LANES):
            store(reached, 0, i, load(reached, 0, i) | load(table, row, i))


def _walk_back(layers: list[_Layer], place: int) -> list[int]:
    """One side of a cut that is counted at this place of the last table."""
    sides = [0] * len(layers)

    def origin(step: Step, links: Links) -> int:
        cut = sum((sides[v] ^ sides[step.vertex]) << i for i, v in enumerate(step.edges))
        return int(links.origins[links.gain[cut], place])

    for (step, links, *_), earlier in zip(layers[::-1], [*layers[-2::-1], None], strict=True):
        at = origin(step, links)
        if at == NO_SUM or (earlier and _is_zero(earlier, state_of(step.before, sides), at)):
            sides[step.vertex] = 1
        place = origin(step, links)
    return [v for v, side in enumerate(sides) if side]


def _is_zero(layer: _Layer, state: int, place: int) -> bool:
    words = range(place * layer.limbs, (place + 1) * layer.limbs)
    return all(layer.absent[state, word // LANES] >> word % LANES & 1 for word in words)
