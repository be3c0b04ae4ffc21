"""Held and Karp's states for a tour in two halves, for the algorithms that give them polynomials.

A tour is a path from vertex 0 to some vertex v, and a path back from v through all the others. So
only sets of half the vertices are needed, and on an undirected graph one table serves both halves.
"""

from collections.abc import Callable, Hashable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from doubling.algorithms.interface import Context, Limit
from doubling.arrays import Array
from doubling.problems import TSP

_END_BITS = 6
_END = (1 << _END_BITS) - 1
_MOST = 63 - _END_BITS
FITS_A_WORD = Limit(f"up to {_MOST} cities", lambda tsp: tsp.n <= _MOST)


class Step(NamedTuple):
    """From the paths of k arcs to those of k + 1. A state is a set of vertices, and the last one.

    State ``targets[j]``, which ends at ``heads[j]``, extends the earlier states from ``starts[j]``
    up to ``stops[j]``. Those have the same set, and state i ends at ``tails[i]``.
    """

    targets: Array
    heads: Array
    starts: Array
    stops: Array
    tails: Array


class HalfTours:
    """The states that some path reaches. ``allowed[p]`` is the set of vertices for place p.

    The steps ``out`` follow the arcs from vertex 0 to the place ``middle``, and the steps ``back``
    go there against them. The last states ``pairs[0, i]`` and ``pairs[1, i]`` make up whole tours.
    If ``is_symmetric``, the steps out are the first steps back. ``size`` is in bytes.
    """

    def __init__(
        self, problem: TSP, context: Context, allowed: list[int] | None = None, middle: int = 0
    ) -> None:
        n, self._everyone = problem.n, (1 << problem.n) - 2
        self._problem, self._context, self.size = problem, context, 0
        self._allowed, self._middle = allowed or [1] + [self._everyone] * (n - 1), middle or n // 2
        self.is_symmetric = not (problem.directed or allowed)
        arcs = problem.matrix(np.ones(len(problem.ends), bool), missing=False)
        self.back, returning = self._steps(arcs.T, self._allowed[: self._middle - 1 : -1])
        if self.is_symmetric:
            self.out, leaving = self.back[: self._middle], returning[: self._middle]
        else:
            self.out, leaving = self._steps(arcs, self._allowed[1 : self._middle + 1])
        self._keys, ends = leaving[-1], leaving[-1] & _END
        wanted = (self._everyone ^ self._keys >> _END_BITS | 1 << ends) << _END_BITS | ends
        partners = np.searchsorted(returning[-1], wanted)
        matched = np.flatnonzero(np.append(returning[-1], -1)[partners] == wanted)
        self.pairs = np.stack([matched, partners[matched]])
        self.widest = max(1, *map(len, leaving + returning))

    def _steps(self, arcs: Array, allowed: list[int]) -> tuple[list[Step], list[Array]]:
        """The steps, and after each its states in order, with a set and its end in one word."""
        vertices, steps, layers = np.arange(len(arcs)), [], [np.zeros(1, np.int64)]
        successors = arcs @ (1 << vertices)
        for permitted in allowed:
            sets, tails = layers[-1] >> _END_BITS, layers[-1] & _END
            bounds = np.flatnonzero(np.diff(sets, prepend=-1, append=-1)).astype(np.int32)
            sets = sets[bounds[:-1]]
            free = np.bitwise_or.reduceat(successors[tails], bounds[:-1]) & ~sets & permitted
            count = int(np.bitwise_count(free).sum())
            self._context.reserve(
                self.size + 80 * count + 64 * len(sets), f"{count:,} states of paths"
            )
            members = np.unpackbits(free.astype("<i8").view(np.uint8), bitorder="little")
            groups, heads = np.divmod(np.flatnonzero(members), 64)
            keys = (sets[groups] | 1 << heads) << _END_BITS | heads
            order, targets = keys.argsort(), np.empty(count, np.int32)
            targets[order] = np.arange(count)
            small = heads.astype(np.int8), tails.astype(np.int8)
            steps.append(Step(targets, small[0], bounds[groups], bounds[groups + 1], small[1]))
            layers.append(keys[order])
            self.size += 22 * count
        return steps, layers[1:]

    def tour(self, pair: int, choose: Callable[["HalfTours"], int]) -> list[Hashable]:
        """Recover a wanted tour, given a ``pair`` that has one, and what chooses such a pair.

        A pair tells which vertices come before the middle. That leaves few states, and the longest
        stretch that is still open is halved in the same way.
        """
        key, middle = int(self._keys[self.pairs[0, pair]]), self._middle
        visited, vertex = key >> _END_BITS, 1 << (key & _END)
        allowed = [1, *(mask & visited & ~vertex for mask in self._allowed[1:middle]), vertex]
        allowed += [mask & ~visited for mask in self._allowed[middle + 1 :]]
        stretches = groupby(range(len(allowed)), key=allowed.__getitem__)
        longest = max((list(places) for _, places in stretches), key=len)
        if len(longest) == 1:
            return self._problem.named(mask.bit_length() - 1 for mask in allowed)
        narrower = HalfTours(self._problem, self._context, allowed, longest[len(longest) // 2])
        return narrower.tour(choose(narrower), choose)


def products(problem: TSP) -> int:
    """An estimate of the arcs between states. On a sparse graph, few sets are reached."""
    n = problem.n
    most = (n * n << n) // (8 if problem.directed else 16)
    if problem.is_complete:
        return most
    degree = len(problem.ends) * (1 if problem.directed else 2) / n
    return min(most, int(n * degree * max(1.0, degree - 1) ** min(n // 2, 64)))
