"""Costs in machine words that bound the tours within a limit, however long the weights are.

Big-M and lexicographic weights differ on several scales, and 50 bits show only the largest. Once
the bound at that scale has come close to the limit, the next scale can be brought into view.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from networkx.utils import UnionFind

from doubling.algorithms.tsp.one_trees import COST_BITS, FORBIDDEN, FREE, Node
from doubling.arrays import Array

_REACH = 4
"""So many times the slack is kept of each difference between two edges."""


@dataclass(frozen=True)
class View:
    """A tour within the limit weighs ``offset`` plus its ``exact`` edges, and others no less.

    ``costs`` is ``exact`` times 2^``shift``, rounded down.
    """

    exact: Array
    costs: Array
    shift: int
    offset: int = 0

    @classmethod
    def of(cls, weights: Array, slots: Array, offset: int) -> "View":
        """The view of ``weights[slots]``, in which the cost of any tour just fits."""
        shift = COST_BITS - (len(slots) * (weights.max() + 1)).bit_length()
        return cls(weights[slots], _shifted(weights, shift).astype(np.int64)[slots], shift, offset)

    def unscaled(self, cost: int) -> int:
        """A lower bound on the weight of a tour of at least this cost."""
        return self.offset - int(_shifted(-cost, -self.shift))

    def scaled(self, weight: int) -> int:
        """The limit on the costs of the tours of at most this weight."""
        cost = _shifted(weight - self.offset, self.shift)
        return int(max(-1, min(cost, 1 << COST_BITS)))

    def zoomed(self, node: Node, limit: int) -> "View":
        """The view for a node whose 1-tree is near the limit. Its penalties become part of it.

        Add the penalties to the weights, exactly. Take away from each sum a part that grows with
        it: the lightest 1-tree then loses the least of all tours. Only gaps wider than the slack
        are narrowed, so a tour that loses more than the 1-tree stays beyond the limit.
        """
        penalties = np.array([_shifted(p, -self.shift) for p in node.penalties.tolist()], object)
        keys = self.exact + penalties[:, None] + penalties
        ends = tuple(_lightest(keys, node.states).T)
        bound = self.offset + keys[ends].sum() - 2 * penalties.sum()
        reach = _REACH * max(1, limit - bound)
        free = node.states == FREE
        marks = np.unique(keys[ends][free[ends]])
        narrowed = np.array([0, *np.minimum(np.diff(marks), 2 * reach)], object).cumsum()
        below = np.maximum(np.searchsorted(marks, keys[free], "right") - 1, 0)
        above = np.minimum(below + 1, len(marks) - 1)
        rising = narrowed[below] + np.minimum(keys[free] - marks[below], reach)
        falling = narrowed[above] - np.minimum(marks[above] - keys[free], reach)
        nearer_above = (above > below) & (2 * keys[free] > marks[below] + marks[above])
        exact = np.zeros_like(keys)
        exact[free] = np.where(nearer_above, falling, rising)
        shift = COST_BITS - (len(keys) * (narrowed[-1] + reach)).bit_length()
        costs = _shifted(exact, shift).astype(np.int64)
        return View(exact, costs, shift, bound - exact[ends].sum())


def _shifted(number: Any, bits: int) -> Any:
    return number << bits if bits >= 0 else number >> -bits


def _lightest(keys: Array, states: Array) -> Array:
    """The edges of the lightest 1-tree with all the forced edges, by Kruskal's algorithm."""
    pairs = np.argwhere(np.triu(states != FORBIDDEN))
    places = tuple(pairs.T)
    order = sorted(zip((-states[places]).tolist(), keys[places], pairs.tolist(), strict=True))
    parts: UnionFind[int] = UnionFind()
    chosen = [(u, v) for _, _, (u, v) in order if u == 0][:2]
    for _, _, (u, v) in order:
        if u and parts[u] != parts[v]:
            parts.union(u, v)
            chosen.append((u, v))
    return np.array(chosen)
