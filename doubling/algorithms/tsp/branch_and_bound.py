"""Branch and bound for tours, on the bounds of Held and Karp."""

import numpy as np

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.tsp.layers import Layers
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
from doubling.algorithms.tsp.zoom import View
from doubling.arrays import Array
from doubling.problems import TSP
from doubling.problems.base import ABSENT

_ROOT_STEPS, _STEPS = 20, 100
"""The steps of an ascent: at the root for each vertex, and at any other node in all."""
_STEP_COST = 3
"""The operations of a step, for each entry of the matrix."""
_PROGRESS = 0.7
_LONG = 40
_BLURRED = 1 << 16
"""Where a bound is within so many units of the limit, the rounding of the costs matters."""


def _guess(problem: TSP) -> int:
    n = 2 * problem.n if problem.directed else problem.n
    return 10**7 + (3000 * n**2 << n // 10)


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

    Bounds use the top bits of the weights, rounded down, and each tour is weighed exactly. `Layers`
    and `View` deal with weights of several scales. A directed graph becomes an undirected one with
    an entry and an exit for each vertex.
    """
    if problem.n < 3 or not problem.values:
        tour = problem.named(range(problem.n))
        return Answer(problem.score(tour), tour) if problem.is_complete else Answer(None)
    search = _Search(problem, context)
    layers = Layers(search.weights, search.arcs)
    floor, horizon, step = layers.bound, -1, 0
    greedy = _nearest_neighbours(search.arcs)
    ceiling = search.weigh(greedy) if greedy else problem.n * search.weights[-1] + 1
    while layers.connected and search.best is None and floor < ceiling:
        if floor > horizon:
            horizon = layers.horizon(floor)
            floor = max(floor, search.start(*layers.narrowed(horizon), horizon))
            continue
        search.look_within(guess := min(floor + step, horizon, ceiling - 1))
        floor, step = (
            layers.next_after(guess),
            max(step * 3 // 2 + 1, (horizon - layers.bound) >> 10),
        )
    details = {"nodes": search.nodes}
    if not (best := search.best or greedy):
        return Answer(None, details=details)
    tour = problem.named(best)
    return Answer(problem.score(tour), tour, details=details)


def _nearest_neighbours(slots: Array) -> list[int] | None:
    """A greedy tour. Where weights tie, it often meets the bound, and the search would wander."""
    tour, rest = [0], np.arange(1, len(slots))
    while len(rest):
        tour.append(int(rest[slots.view(np.uint64)[tour[-1], rest].argmin()]))
        rest = rest[rest != tour[-1]]
    return None if (slots[tour, np.roll(tour, -1)] == ABSENT).any() else tour


class _Search:
    """The state of one search.

    ``weights`` are the distinct ones, less the least, and ``arcs`` has each arc's place among them.
    """

    def __init__(self, problem: TSP, context: Context) -> None:
        self._problem, self._context = problem, context
        self.weights = [value - problem.values[0] for value in problem.values]
        n = problem.n
        size = 2 * n if problem.directed else n
        context.reserve(40 * size**2, f"matrices of {size:,} × {size:,} costs")
        self.arcs = self._slots = problem.matrix(problem.slots)
        if problem.directed:  # Vertex v is the entry of a city, and n + v its exit.
            self._slots = np.full((size, size), ABSENT)
            self._slots[n:, :n], self._slots[:n, n:] = self.arcs, self.arcs.T
        states = np.where(self._slots == ABSENT, FORBIDDEN, FREE).astype(np.int8)
        if problem.directed:
            states[range(size), np.roll(range(size), n)] = FORCED
        self._edges = states
        rows = np.empty((6, size), np.int64)
        self._tree = OneTree(
            np.empty((size, 2), np.int64), rows[5], rows, np.empty_like(self._slots), np.empty(size)
        )
        self.nodes = 0
        self.best: list[int] | None = None

    def start(self, weights: list[int], offset: int, horizon: int) -> int:
        """Take these weights, on which tours lack ``offset``. Returns the root's lower bound."""
        cap = min(horizon - offset, max(weights)) + 1
        capped = np.array([*(min(weight, cap) for weight in weights), 0], object)
        self._view = view = View.of(capped, self._slots, offset)
        self._root = Node(self._edges.copy(), np.zeros(len(self._slots), np.int64))
        limit, steps = view.scaled(horizon), _ROOT_STEPS * len(self._slots)
        usable = np.where(self._root.states == FREE, view.costs, view.costs.max())
        stride = np.sort(usable, axis=1)[:, :3].sum() / 8 + 1.0
        for share in (1, 32):
            self._context.spend(steps * usable.size * _STEP_COST)
            self._root_bound = ascend(
                view.costs, self._root, self._tree, limit, stride / share, steps
            )
            if self._root_bound > limit:
                return horizon + 1
        return view.unscaled(self._root_bound)

    def look_within(self, guess: int) -> None:
        """Find the lightest tour of at most this weight, depth first.

        A tour that closes most of the gap lets the root's bound be refined further than before. The
        search then starts again, so that not every node has to do that for itself.
        """
        self._guess = guess
        stack = [(self._view, self._root, self._root_bound)]
        root, gap, long_from = None, 0, self.nodes + _LONG
        while stack:
            if root and 8 * (root[0].scaled(self._guess) - root[2]) < gap:
                stack, root = [root], None
            view, (states, penalties), inherited = stack.pop()
            self._context.reserve(len(stack) * states.nbytes, "the stack of the search")
            if inherited > view.scaled(self._guess):
                continue
            self.nodes += 1
            if self.nodes == long_from:  # Now it pays to ask which weights a tour can have.
                self._guess = greatest_sum_below(self._guess + 1, self.weights, self._problem.n)
            found = self._refined(view, Node(states.copy(), penalties.copy()), inherited)
            if found:
                view, node, bound = found
                if root is None:
                    root, gap = found, view.scaled(self._guess) - bound
                stack += [(view, child, bound) for child in self._children(view, node)]

    def _refined(self, view: View, node: Node, bound: int) -> tuple[View, Node, int] | None:
        """Raise a node's bound while that closes much of the gap; ``None`` if it closes all."""
        while True:
            limit = view.scaled(self._guess)
            gap, stride = limit - bound, (limit - bound) / 5 + 1
            self._context.spend(_STEPS * node.states.size * _STEP_COST)
            bound = ascend(view.costs, node, self._tree, limit, stride, _STEPS)
            if bound > limit:
                return None
            if self._tree.degrees.max() == 2:
                if (weight := self.weigh(tour := self._tour())) <= self._guess:
                    self.best = tour
                    self._guess = greatest_sum_below(weight, self.weights, self._problem.n)
                    limit = view.scaled(self._guess)
                if bound > limit or not (node.states == FREE).any():
                    return None
            blurred = view.shift < 0 and limit - bound < _BLURRED
            if blurred and (closer := view.zoomed(node, self._guess)).shift > view.shift:
                view, node = closer, Node(node.states, 0 * node.penalties)
                bound = ascend(view.costs, node, self._tree, 1 << COST_BITS, 0.0, 1)
                if bound > view.scaled(self._guess):
                    return None
            elif self._tree.degrees.max() == 2 or limit - bound >= _PROGRESS * gap:
                return view, node, bound

    def _children(self, view: View, node: Node) -> list[Node]:
        """With and without a free edge of the 1-tree: the dearest at a vertex of the most edges."""
        u, v = self._tree.ends[node.states[tuple(self._tree.ends.T)] == FREE].T
        if not len(u):
            return []
        degrees = np.maximum(self._tree.degrees[u], self._tree.degrees[v])
        edge = np.lexsort((view.costs[u, v], degrees))[-1]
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

    def weigh(self, tour: list[int]) -> int:
        return sum(self.weights[slot] for slot in self.arcs[tour, np.roll(tour, -1)].tolist())
