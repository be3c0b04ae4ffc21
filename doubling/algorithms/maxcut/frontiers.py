"""An order of the vertices that keeps the frontier small, and the steps of a sweep in that order.

The frontier has the vertices that are not yet eliminated, but have a neighbour that is.
"""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from doubling.algorithms.remembered import for_one_solve
from doubling.arrays import Array
from doubling.problems import MaxCut

WIDEST = 32
_FEW_STATES = 64
"""With fewer states than this for each vertex, a better order would not repay the search."""


class Order(NamedTuple):
    """The vertices as they are eliminated, and the size of the frontier after each."""

    vertices: list[int]
    widths: list[int]

    @property
    def states(self) -> int:
        return sum(1 << max(0, width - 1) for width in self.widths)


def narrow_order(problem: MaxCut) -> Order | None:
    """The order with the fewest states among those tried, unless all are wider than `WIDEST`."""
    if len(problem.ends) > WIDEST * problem.n:
        return None
    return _search(problem.n, problem.ends.astype(np.int32).tobytes())


@for_one_solve
def _search(n: int, edges: bytes) -> Order | None:
    ends, met = np.frombuffer(edges, np.int32).reshape(-1, 2).astype(np.int64), np.arange(n)
    np.minimum.at(met, ends[:, 1], ends[:, 0])
    widths = np.bincount(met, minlength=n).cumsum() - np.arange(1, n + 1)
    best = Order(list(range(n)), widths.tolist()) if widths.max() <= WIDEST else None
    degrees = np.bincount(ends.ravel(), minlength=n)
    if 2 * degrees.min() >= n:  # Every order is wide.
        return best
    tails, heads = np.concatenate([ends, ends[:, ::-1]]).T
    heads, stops = heads[tails.argsort(kind="stable")], degrees.cumsum()

    @cache
    def neighbours(v: int) -> list[int]:
        found: list[int] = heads[stops[v] - degrees[v] : stops[v]].tolist()
        return found

    starts = degrees.argsort(kind="stable").tolist()
    for age in (1, -1, 1, -1):
        if best and best.states < _FEW_STATES * n:
            break
        order = _greedy(neighbours, starts, age)
        if order and (best is None or order.states < best.states):
            best = order
        if best and age < 0:  # Where an order ends is a good place to start.
            starts = best.vertices[::-1]
    return best


def _greedy(neighbours: Callable[[int], list[int]], starts: list[int], age: int) -> Order | None:
    """Eliminate the vertex, in or next to the frontier, that widens it least.

    Ties go to the vertex that has waited longest if ``age`` is 1, and shortest if it is −1. The
    first rule sweeps a grid by diagonals, few of which are long. The second suits trees.
    """
    order, clock = Order([], []), count(step=age)
    growth: dict[int, int] = {}
    met: set[int] = set()
    gone: set[int] = set()
    queue: list[tuple[int, int, int]] = []

    def meet(vertex: int) -> None:
        met.add(vertex)
        for v in (vertex, *neighbours(vertex)):
            growth[v] = growth.get(v, len(neighbours(v))) - 1
            heapq.heappush(queue, (growth[v], next(clock), v))

    for start in starts:
        queue.append((0, 0, start))
        while queue:
            vertex = heapq.heappop(queue)[2]
            if vertex in gone:
                continue
            gone.add(vertex)
            for v in (vertex, *neighbours(vertex)):
                if v not in met:
                    meet(v)
            if len(met) - len(gone) > WIDEST:
                return None
            order.vertices.append(vertex)
            order.widths.append(len(met) - len(gone))
    return order


class Moves(NamedTuple):
    """How a kernel finds the two old states behind each new one, and the edges that they cut.

    With the vertex on side 0, both are 0 for state 0. Counting up to a state whose lowest set bit
    is i changes them by the XOR of ``sources[i]`` and ``cuts[i]``. Putting the vertex on side 1
    changes them by the XOR of ``flip`` and ``all_cut``.
    """

    states: int
    sources: Array
    cuts: Array
    flip: int
    all_cut: int


class Step(NamedTuple):
    """The elimination of a vertex, whose ``edges`` lead to the vertices that remain."""

    vertex: int
    edges: dict[int, int]
    before: list[int]
    after: list[int]

    def moves(self) -> Moves:
        masks = {v: 1 << i for i, v in enumerate(self.before)}
        if self.before:
            masks[self.before[-1]] -= 1
        bits = {v: 1 << i for i, v in enumerate(self.edges)}
        changes = [[mask.get(v, 0) for v in self.after] + [0] for mask in (masks, bits)]
        sources, cuts = np.bitwise_xor.accumulate(np.array(changes, np.int64), axis=1)
        states, all_cut = 1 << len(self.after[1:]), (1 << len(bits)) - 1
        return Moves(states, sources, cuts, masks.get(self.vertex, 0), all_cut)

    def gains(self) -> list[int]:
        """The weight of each subset of the edges."""
        sums = [0]
        for weight in self.edges.values():
            sums += [total + weight for total in sums]
        return sums


def steps(problem: MaxCut, order: Order) -> Iterator[Step]:
    """The steps of a sweep. New vertices take the low bits, so that tables are read in sequence."""
    place = {v: i for i, v in enumerate(order.vertices)}
    later: list[dict[int, int]] = [{} for _ in place]
    for ends, weight in zip(problem.ends.tolist(), problem.weights, strict=True):
        first, second = sorted(ends, key=place.__getitem__)
        later[first][second] = weight
    before: list[int] = []
    for vertex in order.vertices:
        after = [v for v in later[vertex] if v not in before] + [v for v in before if v != vertex]
        yield Step(vertex, later[vertex], before, after)
        before = after


def state_of(frontier: Sequence[int], sides: Sequence[int]) -> int:
    """Bit i of a state says whether the frontier's vertex i is on another side than its last one.

    Swapping the sides changes no cut, so that is all that a table needs to know.
    """
    return sum((sides[v] ^ sides[frontier[-1]]) << i for i, v in enumerate(frontier))
