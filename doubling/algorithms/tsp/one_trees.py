"""The kernels of the branch and bound for tours: 1-trees under penalties on the vertices.

A 1-tree is a spanning tree of all vertices but 0, and two edges at 0; every tour is one. Adding
``penalties[u] + penalties[v]`` to each edge adds twice their sum to every tour. So the lightest
1-tree, less that, is a lower bound for any penalties. It is computed in integers, with no rounding.
"""

from typing import NamedTuple

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import get, put
from doubling.arrays import Array

FORBIDDEN, FREE, FORCED = -1, 0, 1
INFEASIBLE = 1 << 62
COST_BITS = 50
"""A tour's cost stays below this power of two; penalties stay below four times that over n."""

_FIRST = 1 << 60
"""Taken off the key of a forced edge, so that it comes before all others."""


class Node(NamedTuple):
    """A part of the search: the tours with each forced edge of ``states``, and no forbidden one."""

    states: Array
    penalties: Array


class OneTree(NamedTuple):
    """A spanning tree with one more edge, whose weight bounds that of a tour.

    ``ends`` are its n edges: first the two at vertex 0, then each vertex after its parent. The
    other arrays are scratch: rows of n, the heaviest free edge between any two vertices, and the
    direction in which the penalties move.
    """

    ends: Array
    degrees: Array
    rows: Array
    heaviest: Array
    direction: Array


@inline
def _set(states: Array, u: int, v: int, state: int) -> None:
    """Keep the matrix symmetric."""
    states[u, v] = states[v, u] = state


@inline
def _propagate(states: Array, far: Array, lengths: Array) -> bool:
    """Apply what follows from a tour's having two edges at each vertex, and no shorter cycle.

    Returns whether a tour may be left. ``far`` and ``lengths`` describe the paths of forced edges,
    at their ends: the other end, and the number of vertices.
    """
    n, changed = len(states), True
    while changed:
        changed = False
        for u in range(n):
            forced = free = 0
            for v in range(n):
                forced += states[u, v] == FORCED
                free += states[u, v] == FREE
            if forced > 2 or forced + free < 2:
                return False
            if free and (forced == 2 or forced + free == 2):
                changed = True
                for v in range(n):
                    if states[u, v] == FREE:
                        _set(states, u, v, FORBIDDEN if forced == 2 else FORCED)
            far[u], lengths[u] = u, 1
        for u in range(0 if changed else n):
            for v in range(u):
                if states[u, v] == FORCED:
                    if far[u] == v:
                        return bool(lengths[u] == n)
                    a, b, length = far[u], far[v], lengths[u] + lengths[v]
                    far[u] = far[v] = -1
                    far[a], far[b], lengths[a], lengths[b] = b, a, length, length
        for u in range(0 if changed else n):
            if far[u] > u and lengths[u] < n and states[u, far[u]] == FREE:
                _set(states, u, far[u], FORBIDDEN)
                changed = True
    return True


@inline
def _key(costs: Array, node: Node, u: int, v: int) -> int:
    """An edge's cost with its penalties; far less if it is forced, and more if it is forbidden."""
    penalty = get(node.penalties, 0, u) + get(node.penalties, 0, v)
    return get(costs, u, v) + penalty - get(node.states, u, v) * _FIRST


@inline
def _lightest(costs: Array, node: Node, tree: OneTree) -> int:
    """Prim's algorithm. Returns the bound, or `INFEASIBLE` if a forbidden edge would be needed."""
    n, ends, degrees = len(costs), tree.ends, tree.degrees
    keys, parents, done = tree.rows[0], tree.rows[1], tree.rows[2]
    first, second = (1, 2) if _key(costs, node, 0, 1) <= _key(costs, node, 0, 2) else (2, 1)
    for v in range(n):
        keys[v], done[v], degrees[v] = INFEASIBLE, 0, 0
        if v > 2 and _key(costs, node, 0, v) < _key(costs, node, 0, second):
            better = _key(costs, node, 0, v) < _key(costs, node, 0, first)
            first, second = (v, first) if better else (first, v)
    ends[0, 0], ends[0, 1], ends[1, 0], ends[1, 1] = 0, first, 0, second
    done[0], u = 1, 1
    for edge in range(2, n):
        keys[u], done[u], least = INFEASIBLE, 1, INFEASIBLE
        for v in range(n):
            key, old = _key(costs, node, u, v), get(keys, 0, v)
            closer = (key < old) & (get(done, 0, v) == 0)
            put(parents, 0, v, u if closer else get(parents, 0, v))
            put(keys, 0, v, key := key if closer else old)
            least = min(least, key)
        u = 1
        while get(keys, 0, u) != least:
            u += 1
        ends[edge, 0], ends[edge, 1] = parents[u], u
    bound = 0
    for edge in range(n):
        u, v = ends[edge, 0], ends[edge, 1]
        if node.states[u, v] == FORBIDDEN:
            return INFEASIBLE
        bound += costs[u, v]
        degrees[u] += 1
        degrees[v] += 1
    for v in range(n):
        bound += (degrees[v] - 2) * node.penalties[v]
    return bound


@inline
def _eliminate(costs: Array, node: Node, tree: OneTree, slack: int) -> None:
    """Forbid each edge whose exchange into the tree would add more than ``slack`` to the bound.

    It would replace the heaviest free edge on the tree's path between its ends, or at vertex 0.
    """
    n, ends, heaviest, states = len(costs), tree.ends, tree.heaviest, node.states
    heaviest[1, 1] = -INFEASIBLE
    for edge in range(2, n):
        parent, v = ends[edge, 0], ends[edge, 1]
        key, heaviest[v, v] = _key(costs, node, parent, v), -INFEASIBLE
        for earlier in range(1, edge):
            u = ends[earlier, 1] if earlier > 1 else 1
            heaviest[u, v] = heaviest[v, u] = max(heaviest[parent, u], key)
            if states[u, v] == FREE and _key(costs, node, u, v) - heaviest[u, v] > slack:
                _set(states, u, v, FORBIDDEN)
    for v in range(1, n):
        if (
            states[0, v] == FREE
            and _key(costs, node, 0, v) - _key(costs, node, 0, ends[1, 1]) > slack
        ):
            _set(states, 0, v, FORBIDDEN)


@inline
def _is_tour(degrees: Array) -> bool:
    """Whether each vertex has two edges."""
    off = 0
    for degree in degrees:
        off |= degree ^ 2
    return off == 0


@kernel
def ascend(costs: Array, node: Node, tree: OneTree, limit: int, stride: float, steps: int) -> int:
    """Raise a node's bound for up to so many steps, and return it; early, if it passes ``limit``.

    This is Barahona and Anbil's volume algorithm. Each step starts at the best penalties so far,
    and follows a running mean of the degrees' excess over 2, aiming ``stride`` higher. Floats only
    choose the penalties. The node is left with the best ones, and without the edges that no tour
    within the limit has; ``tree`` is their 1-tree.
    """
    n, penalties, degrees, mean = len(costs), node.penalties, tree.degrees, tree.direction
    if not _propagate(node.states, tree.rows[0], tree.rows[1]):
        return INFEASIBLE
    kept, most, patience = tree.rows[3], (4 << COST_BITS) // n, 2 + int(steps**0.5 / 2)
    best, stalled = -INFEASIBLE, 0
    for step in range(steps):
        bound, norm, agreement = _lightest(costs, node, tree), 0.0, 0.0
        if bound > limit or _is_tour(degrees):
            return bound
        share = max(1 / (step + 1), 0.5 / patience)
        for v in range(n):
            mean[v] = share * (degrees[v] - 2) + ((1 - share) * mean[v] if step else 0.0)
            norm, agreement = norm + mean[v] ** 2, agreement + mean[v] * (degrees[v] - 2)
        stalled = 0 if bound > best else stalled + 1
        if bound > best:
            best, stride = bound, stride * (1.1 if agreement >= 0 else 1.0)
            for v in range(n):
                kept[v] = penalties[v]
        elif stalled % patience == 0:
            stride *= 0.66
        for v in range(n):
            penalties[v] = int(max(-most, min(most, kept[v] + stride * mean[v] / (norm + 1e-3))))
    for v in range(n):
        penalties[v] = kept[v]
    _lightest(costs, node, tree)
    _eliminate(costs, node, tree, limit - best)
    return best
