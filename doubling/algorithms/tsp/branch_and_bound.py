"""Branch and bound for tours, on the bounds of Held and Karp."""

from bisect import bisect_right

import numpy as np

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.tsp.one_trees import (
    COST_BITS,
    FORBIDDEN,
    FORCED,
    FREE,
    Node,
    OneTree,
    ascend,
)
from doubling.algorithms.tsp.sums_below import greatest_sum_below
from doubling.arrays import Array
from doubling.problems import TSP
from doubling.problems.base import ABSENT

_ROOT_STEPS, _STEPS = 20, 100
"""The steps of an ascent: at the root for each vertex, and at any other node in all."""
_HEADROOM = 12
"""The bits by which the weights that are told apart may exceed the lower bound."""


def _guess(problem: TSP) -> int:
    n = problem.n * (1 + problem.directed)
    return 10**7 + (3000 * n**2 << n // 7)


@algorithm(
    "tsp",
    "branch-and-bound",
    "combinatorial",
    cost=Cost("n^n", count=_guess, worst_case=True, each_word=False),
    memory="n^2 for each level of the search",
    source="Held and Karp 1971; Volgenant and Jonker 1982",
)
def branch_and_bound(problem: TSP, context: Context) -> Answer:
    """Search for the tours within a guess, which starts at the lower bound and rises until one is.

    Bounds use the top bits of the weights, rounded down, and each tour is weighed exactly. A
    directed graph becomes an undirected one with an entry and an exit for each vertex.
    """
    if problem.n < 3 or not problem.values:
        tour = problem.named(range(problem.n))
        return Answer(problem.score(tour), tour) if problem.is_complete else Answer(None)
    search = _Search(problem, context)
    weights, floor, slack = search.weights, 0, 0
    lightest = weights[min(1, len(weights) - 1)]
    while search.best is None and floor <= problem.n * weights[-1]:
        floor = search.raise_floor(floor, max(floor, lightest) << _HEADROOM)
        slack = max(slack * 3 // 2 + 1, floor >> 10) if search.passes else 0
        guess = min(floor + slack, problem.n * weights[-1])
        search.look_within(guess)
        # Beyond n times the weights so far, the next tour has a heavier edge.
        heavier = bisect_right(weights, guess)
        beyond = heavier < len(weights) and guess >= problem.n * weights[heavier - 1]
        floor = weights[heavier] if beyond else guess + 1
    details = {"nodes": search.nodes}
    if search.best is None:
        return Answer(None, details=details)
    tour = problem.named(search.best)
    return Answer(problem.score(tour), tour, details=details)


class _Search:
    """The state of one search.

    ``weights`` are the distinct ones, less the least. A cost is a weight times 2^``_shift``.
    """

    def __init__(self, problem: TSP, context: Context) -> None:
        self._problem, self._context = problem, context
        self.weights = [value - problem.values[0] for value in problem.values]
        n = size = problem.n
        size *= 1 + problem.directed
        context.reserve(40 * size**2, f"matrices of {size:,} × {size:,} costs")
        self._arcs = self._slots = problem.matrix(problem.slots)
        if problem.directed:  # Vertex v is the entry of a city, and n + v its exit.
            self._slots = np.full((size, size), ABSENT)
            self._slots[n:, :n], self._slots[:n, n:] = self._arcs, self._arcs.T
        states = np.where(self._slots == ABSENT, FORBIDDEN, FREE).astype(np.int8)
        if problem.directed:
            states[range(size), np.roll(range(size), n)] = FORCED
        self._root = Node(states, np.zeros(size, np.int64))
        rows = np.empty((6, size), np.int64)
        self._tree = OneTree(
            np.empty((size, 2), np.int64), rows[5], rows, np.empty_like(self._slots), np.empty(size)
        )
        self._cap = self._shift = self._root_bound = self.nodes = self.passes = 0
        self.best: list[int] | None = None

    def raise_floor(self, floor: int, cap: int) -> int:
        """A lower bound of at least ``floor``, from the root with no weight above ``cap``."""
        cap = min(cap, self.weights[-1]) + 1
        if cap <= self._cap << _HEADROOM // 2 and (cap <= self._cap or floor * 2 < self._cap):
            return floor
        self._cap, self._shift = cap, COST_BITS - (cap * len(self._slots)).bit_length()
        costs = [self._scaled(min(weight, cap)) for weight in self.weights]
        self._costs = np.array([*costs, 0])[self._slots]
        self._root.penalties.fill(0)
        dearest = self._scaled(cap * self._problem.n)
        usable = np.where(self._root.states == FREE, self._costs, dearest)
        stride = np.sort(usable, axis=1)[:, :3].clip(max=self._scaled(cap)).sum() / 8 + 1.0
        for share in (1, 32):
            bound = ascend(
                self._costs,
                self._root,
                self._tree,
                dearest,
                stride / share,
                _ROOT_STEPS * len(usable),
            )
        self._root_bound = bound = min(bound, dearest + 1)
        unscaled = -(-bound >> self._shift) if self._shift >= 0 else bound << -self._shift
        return max(floor, unscaled)

    def look_within(self, guess: int) -> None:
        """Find the lightest tour of at most this weight, depth first."""
        self.passes += 1
        stack, limit = [(self._root, self._root_bound)], self._scaled(guess)
        while stack:
            (states, penalties), inherited = stack.pop()
            if inherited > limit:
                continue
            self.nodes += 1
            self._context.reserve(len(stack) * states.nbytes, "the stack of the search")
            node = Node(states.copy(), penalties.copy())
            stride = (limit - inherited) / 5 + limit / 5000 + 1
            bound = ascend(self._costs, node, self._tree, limit, stride, _STEPS)
            if bound > limit:
                continue
            if (
                self._tree.degrees.max() == 2
                and (weight := self._weigh(tour := self._tour())) <= guess
            ):
                self.best, guess = tour, greatest_sum_below(weight, self.weights, self._problem.n)
                limit = self._scaled(guess)
            stack += [(child, bound) for child in self._children(node)]

    def _children(self, node: Node) -> list[Node]:
        """With and without a free edge of the 1-tree: the dearest at a vertex of the most edges."""
        u, v = self._tree.ends[node.states[tuple(self._tree.ends.T)] == FREE].T
        if not len(u):
            return []
        degrees = np.maximum(self._tree.degrees[u], self._tree.degrees[v])
        edge = np.lexsort((self._costs[u, v], degrees))[-1]
        children = [Node(node.states.copy(), node.penalties) for _ in range(2)]
        for child, state in zip(children, (FORCED, FORBIDDEN), strict=True):
            child.states[u[edge], v[edge]] = child.states[v[edge], u[edge]] = state
        return children

    def _tour(self) -> list[int]:
        """The cities in order, from a 1-tree that is a cycle."""
        n, ends = self._problem.n, self._tree.ends
        both: Array = np.concatenate([ends, ends[:, ::-1]])
        neighbours = both[both[:, 0].argsort(), 1].reshape(-1, 2).tolist()
        cycle = [0, n if self._problem.directed else neighbours[0][0]]
        while len(cycle) < len(ends):
            cycle.append(sum(neighbours[cycle[-1]]) - cycle[-2])
        return [vertex for vertex in cycle if vertex < n]

    def _weigh(self, tour: list[int]) -> int:
        return sum(self.weights[slot] for slot in self._arcs[tour, np.roll(tour, -1)].tolist())

    def _scaled(self, weight: int) -> int:
        """Rounded down, and never beyond what a tour can cost."""
        weight = min(weight, self._cap * self._problem.n)
        return weight << self._shift if self._shift >= 0 else weight >> -self._shift
