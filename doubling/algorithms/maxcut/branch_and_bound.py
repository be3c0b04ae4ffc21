"""Branch and bound for Max-Cut, on semidefinite bounds, in the manner of Biq Mac."""

import math
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from doubling.algebra.jit import kernel
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.maxcut.gray_code import gray_code
from doubling.algorithms.maxcut.relaxation import UNIT_BITS, Relaxation, folded
from doubling.arrays import Array
from doubling.problems import EdgeList, MaxCut
from doubling.problems.graph import tied_graph

ENUMERATED = 24
"""Below the root, a graph of at most so many vertices is left to `gray_code`."""
_STEPS, _ROUNDS, _PATIENCE = 10, 100, 10
_HYPERPLANES = 30
_BLURRED = 0.01
"""Within this share of the heaviest edge, the relaxation cannot tell a bound from the best cut."""


def _guess(problem: MaxCut) -> int:
    return 10**8 + (2000 * problem.n**3 << problem.n // 20)


def _examples() -> list[MaxCut]:
    """The first is settled by a proof at the root. The second has to branch, and to enumerate."""
    return [MaxCut(tied_graph()).with_values(values) for values in ([1, 2], [1000, 1001])]


@algorithm(
    "maxcut",
    "branch-and-bound",
    "combinatorial",
    cost=Cost("2^n", count=_guess, worst_case=True, each_word=False),
    examples=_examples,
    memory="n^2 for each level of the search",
    source="Goemans and Williamson 1995; Rendl, Rinaldi and Wiegele 2010",
)
def branch_and_bound(problem: MaxCut, context: Context) -> Answer:
    """Put two vertices on the same side or on opposite ones, which merges them, and go on.

    Cuts come from random hyperplanes and local search, and are weighed exactly. A bound prunes only
    once it has been proved in integers. Small merged graphs are enumerated.
    """
    n = problem.n
    context.reserve(30 * n**3, f"{n:,} levels of {n:,} × {n:,} matrices")
    search = _Search(context, n)
    weights = problem.matrix(np.array(problem.weights, object), missing=0)
    stack = [_Node(weights, 0, np.arange(n), np.ones(n, int))]
    with threadpool_limits(1, "blas"):  # More threads are slower on matrices of this size.
        while stack:
            stack += search.children(stack.pop())
    side = problem.named(np.flatnonzero(search.signs != search.signs[-1]))
    return Answer(problem.score(side), side, details={"nodes": search.nodes})


class _Node(NamedTuple):
    """A graph of merged vertices. Its cuts weigh ``offset`` more in the given graph.

    The given vertex v is part of ``groups[v]``, and on that one's side if ``signs[v]`` is 1.
    ``relaxation`` has a start for the bound, for the weights divided by 2^``bits``.
    """

    weights: Array
    offset: int
    groups: Array
    signs: Array
    relaxation: Relaxation | None = None
    bits: int = 0

    def merged(self, u: int, v: int, sign: int) -> "_Node":
        """With v on the side of u, or for the sign −1 on the other."""
        weights = folded(self.weights, u, v, sign)
        np.fill_diagonal(weights, 0)
        offset = self.offset + (self.weights[v].sum() if sign < 0 else 0)
        groups = np.where(self.groups == v, u, self.groups)
        signs = np.where(self.groups == v, sign, 1) * self.signs
        node = _Node(weights, offset, groups - (groups > v), signs)
        if self.relaxation is None or abs((bits := node.weight_bits()) - self.bits) > 3:
            return node
        gains = np.ldexp(node.gains(bits), -UNIT_BITS)
        start = self.relaxation.merged(u, v, sign, gains, 2.0 ** (self.bits - bits))
        return node._replace(relaxation=start, bits=bits)

    def weight_bits(self) -> int:
        return int(np.abs(self.weights).max()).bit_length()

    def gains(self, bits: int) -> Array:
        """Minus the weights over 2^``bits``, in a proof's units. Each is less than one unit off."""
        gains: Array = (-self.weights << UNIT_BITS >> bits).astype(np.int64)
        return gains

    def forced(self) -> tuple[int, int, int] | None:
        """A merge that some best cut has: along an edge that outweighs all others at one end."""
        sizes = np.abs(self.weights)
        dominated = np.flatnonzero(2 * sizes.max(axis=1) >= sizes.sum(axis=1))
        if len(dominated):
            v = int(dominated[0])
            u = max((u for u in range(len(sizes)) if u != v), key=sizes[v].__getitem__)
            return u, v, -1 if self.weights[u, v] > 0 else 1
        return None


class _Search:
    """The best cut so far weighs ``best``, and its sides are the ``signs``."""

    def __init__(self, context: Context, n: int) -> None:
        self._context, self._random = context, np.random.default_rng(context.seed)
        self.best, self.signs, self.nodes = 0, np.ones(n, int), 0

    def children(self, node: _Node) -> list[_Node]:
        """What is left to search of a node, the more promising last."""
        while len(node.weights) > 1 and (merge := node.forced()):
            node = node.merged(*merge)
        n, self.nodes = len(node.weights), self.nodes + 1
        if n == 1 or (self.nodes > 1 and n <= ENUMERATED):
            self._enumerate(node)
            return []
        if node.relaxation is None:
            bits = node.weight_bits()
            start = Relaxation.start(np.ldexp(node.gains(bits), -UNIT_BITS))
            node = node._replace(relaxation=start, bits=bits)
        assert node.relaxation is not None
        if (gap := self._gap(node, node.relaxation)) is None:
            return []
        # Branch where the relaxation is least decided. If it cannot see the gap, the heaviest edges
        # go first, and the lighter ones then come into view.
        primal, sizes = node.relaxation.primal, np.abs(node.relaxation.gains)
        degrees = np.sqrt(sizes.sum(axis=1))
        scores = sizes if gap < _BLURRED else (1.01 - np.abs(primal)) * np.outer(degrees, degrees)
        u, v = divmod(int(np.where(np.eye(n), -np.inf, scores).argmax()), n)
        likelier = 1 if primal[u, v] > 0 else -1
        return [node.merged(u, v, sign) for sign in (-likelier, likelier)]

    def _gap(self, node: _Node, relaxation: Relaxation) -> float | None:
        """Lower the bound while that may soon prune the node. ``None`` if it does.

        With gains G = −W, a cut weighs (ΣW + xᵀGx) / 4, and a multiple of the weights' divisor.
        """
        n, total, gaps = len(node.weights), node.weights.sum(), []
        divisor = math.gcd(*node.weights.ravel().tolist())
        for turn in range(_ROUNDS):
            self._context.spend(_STEPS * n * n * (1600 + 8 * n))
            relaxation.iterate(_STEPS)
            if turn % 4 == 1:
                self._round(node, relaxation)
            better = ((self.best - node.offset) // divisor + 1) * divisor
            needed = (4 * better - total) << UNIT_BITS >> node.bits
            capped = max(-n * n << UNIT_BITS, min(needed, (n * n + 1) << UNIT_BITS))
            gaps.append(relaxation.bound() - math.ldexp(capped, -UNIT_BITS))
            if gaps[-1] < 0 and relaxation.certified(node.gains(node.bits)) + n * n < needed:
                return None
            lowest = min(gaps[-3:])
            if turn > 5 and (
                lowest < _BLURRED / 10 or lowest > _PATIENCE * (min(gaps[:-3]) - lowest)
            ):
                break
            relaxation.separate(3 * n)
        return min(gaps)

    def _round(self, node: _Node, relaxation: Relaxation) -> None:
        factor = relaxation.factor
        cuts = np.where(
            self._random.normal(size=(_HYPERPLANES, factor.shape[1])) @ factor.T < 0, -1.0, 1.0
        )
        _improve(cuts, relaxation.gains, cuts @ relaxation.gains)
        self._offer(node, cuts[(cuts @ relaxation.gains * cuts).sum(axis=1).argmax()] > 0)

    def _enumerate(self, node: _Node) -> None:
        n, ends = len(node.weights), np.argwhere(np.triu(node.weights != 0)).tolist()
        self._context.spend(10**7 + 2**n // 8)
        small = MaxCut(EdgeList(range(n), [(u, v, node.weights[u, v]) for u, v in ends]))
        self._offer(node, np.isin(range(n), gray_code(small, self._context).witness))

    def _offer(self, node: _Node, side: Array) -> None:
        weight = node.offset + node.weights[side][:, ~side].sum()
        if weight > self.best:
            self.best, self.signs = weight, np.where(side, 1, -1)[node.groups] * node.signs


@kernel
def _improve(cuts: Array, gains: Array, fields: Array) -> None:
    """Move single vertices while that gains. ``fields`` is ``cuts @ gains``."""
    for cut in range(len(cuts)):
        moved = True
        while moved:
            moved = False
            for v in range(len(gains)):
                if cuts[cut, v] * fields[cut, v] < -1e-9:
                    moved, cuts[cut, v] = True, -cuts[cut, v]
                    for u in range(len(gains)):
                        fields[cut, u] += 2 * cuts[cut, v] * gains[v, u]
