"""What a minimum spanning tree says about a tour, at any size of weight.

If the edges lighter than w leave c ≥ 2 components, a tour has at least c edges of weight w or more.
A 1-tree has only c − 1. On clustered cities with a big M between the clusters, it is then a whole M
too light, and an ascent does not find the penalties that would make up for that. These are the
moats of Jünger and Pulleyblank: they count M exactly, and leave the search a small one.
"""

from bisect import bisect_right
from itertools import accumulate, pairwise

import numpy as np

from doubling.arrays import Array


class Layers:
    """For ``weights`` that ascend from 0, and the matrix of each edge's place among them.

    No tour weighs less than ``bound``: the tree, with its heaviest edge counted twice.
    """

    def __init__(self, weights: list[int], slots: Array) -> None:
        self._weights, self._n, tree = weights, len(slots), _tree_slots(slots)
        self.connected = tree[-1] < len(weights)
        self._tree = [weights[slot] for slot in tree] if self.connected else [0]
        self.bound = sum(self._tree) + self._tree[-1]
        self._gaps = sorted(high - low for low, high in pairwise(weights))

    def next_after(self, weight: int) -> int:
        """The least that a heavier tour can weigh. It may need a heavier edge."""
        at = bisect_right(self._weights, weight)
        needs_one = at < len(self._weights) and weight >= self._n * self._weights[at - 1]
        return self._weights[at] if needs_one else weight + 1

    def horizon(self, floor: int) -> int:
        """How far to look for a tour of at least this weight, before the weights are set anew."""
        slack = max(2 * (floor - self.bound), self._n * self._tree[len(self._tree) // 2], 1)
        small = bisect_right(self._gaps, slack)
        if small < len(self._gaps) and slack > 2 * self._n * sum(self._gaps[:small]):
            slack = 4 * self._gaps[small]  # The smaller differences cannot add up to the floor.
        return self.bound + slack

    def narrowed(self, horizon: int) -> tuple[list[int], int]:
        """Smaller weights, and what they take off each tour that weighs at most ``horizon``.

        Where the tree's weights jump by more than the horizon is above the bound, such a tour has
        exactly c edges beyond the jump. The jump is cut down to what still rules out one more.
        """
        jumps = (high - low for low, high in pairwise([0, *self._tree]))
        cuts = [max(0, jump - (horizon - self.bound + 1)) for jump in jumps]
        below = [0, *accumulate(cuts)]
        weights = [weight - below[bisect_right(self._tree, weight)] for weight in self._weights]
        return weights, sum(cut * (self._n - at) for at, cut in enumerate(cuts))


def _tree_slots(slots: Array) -> list[int]:
    """The tree's slots in rising order, by Prim's algorithm. A missing edge is a huge number."""
    ranks = np.minimum(slots.view(np.uint64), slots.view(np.uint64).T)
    rest, nearest, chosen = np.arange(1, len(ranks)), ranks[0].copy(), []
    while len(rest):
        vertex = rest[nearest[rest].argmin()]
        chosen.append(int(nearest[vertex]))
        rest, nearest = rest[rest != vertex], np.minimum(nearest, ranks[vertex])
    return sorted(chosen)
