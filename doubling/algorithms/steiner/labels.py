"""The kernels of `pruned-dp`.

A *label* is a tree on a set S of terminals and a vertex u, at which the rest of a solution is to
be attached. Let d(v) be the weight of the lightest tree known on S and v. If the rest touched a
vertex with d(v) < d(u), attaching S there instead would be lighter. So the label is kept only if u
and all other terminals are connected among the vertices with d(v) ≥ d(u).
"""

from typing import NamedTuple

from doubling.algebra.heap import pop, push
from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import get, put
from doubling.algebra.words import add, copy, excess, has_bit, less
from doubling.arrays import Array

NONE = -1
_UNSEEN, _QUEUED, _BLOCKED, _FREE, _REACHED = range(5)


class Network(NamedTuple):
    """The graph for a kernel: `Arcs` with a weight each, and the vertex of each terminal."""

    starts: Array
    heads: Array
    weights: Array
    terminals: Array


class Labels(NamedTuple):
    """Set s has the terminals ``masks[s]``, and the labels from ``first[s]`` to ``first[s + 1]``.

    A label's ``links`` are its vertex and the two labels that it joins. If it extends one by an
    edge, the second is `NONE`; for a lone terminal, both are.
    """

    masks: Array
    first: Array
    links: Array
    weights: Array


class Search(NamedTuple):
    """Scratch, by vertex. Between two sets, each ``state`` is unseen and each ``held`` is `NONE`.

    ``origins`` are the two links of a vertex's best derivation, or for an extension the vertex
    before it and `NONE`. A vertex that is ``inside`` has a lighter tree that passes through it.
    """

    distances: Array
    origins: Array
    inside: Array
    state: Array
    held: Array
    heap: Array
    order: Array
    stack: Array


@inline
def _hold(labels: Labels, held: Array, subset: int, holding: bool) -> None:
    """Let ``held[v]`` be a set's label at each of its vertices, or undo that."""
    for label in range(labels.first[subset], labels.first[subset + 1]):
        put(held, 0, get(labels.links, label, 0), label if holding else NONE)


@inline
def _offer(search: Search, size: int, v: int, left: int, right: int, inside: bool) -> int:
    """Queue a vertex whose distance has just been lowered. Returns the heap's size."""
    search.state[v], search.inside[v] = _QUEUED, inside
    search.origins[v, 0], search.origins[v, 1] = left, right
    return push(search.heap, size, search.distances, 0, v)


@inline
def _join(labels: Labels, search: Search, size: int, one: int, other: int) -> int:
    """Offer the union of two sets' trees at each vertex where both have a label."""
    _hold(labels, search.held, one, True)
    weights, distances = labels.weights, search.distances
    for right in range(labels.first[other], labels.first[other + 1]):
        v = get(labels.links, right, 0)
        left = get(search.held, 0, v)
        if left == NONE:
            continue
        if search.state[v] == _UNSEEN or excess(weights, left, weights, right, distances, v) < 0:
            add(distances, v, weights, left, weights, right)
            size = _offer(search, size, v, left, right, False)
    _hold(labels, search.held, one, False)
    return size


@inline
def _spread_inside(labels: Labels, search: Search, size: int, root: int) -> int:
    """A tree serves each vertex on it: offer them the weight of the one that joins at ``root``."""
    stack, distances = search.stack, search.distances
    stack[0], stack[1], depth = search.origins[root, 0], search.origins[root, 1], 2
    while depth:
        depth -= 1
        label = stack[depth]
        while label != NONE:
            v = get(labels.links, label, 0)
            state = get(search.state, 0, v)
            if state == _UNSEEN or (state == _QUEUED and less(distances, root, distances, v)):
                copy(distances, v, distances, root)
                size = _offer(search, size, v, NONE, NONE, True)
            stack[depth] = get(labels.links, label, 2)
            depth += stack[depth] != NONE
            label = get(labels.links, label, 1)
    return size


@inline
def _settle(network: Network, labels: Labels, search: Search, size: int, subset: int) -> int:
    """Dijkstra's algorithm, up to the distance of the nearest other terminal.

    Nothing beyond that can be kept. Returns how many vertices are settled, in ``order``; they are
    left blocked, and all others unseen.
    """
    distances, state, held = search.distances, search.state, search.held
    for terminal in range(len(network.terminals)):
        if not has_bit(labels.masks, subset, terminal):
            held[network.terminals[terminal]] = 0
    settled, nearest = 0, NONE
    while size:
        u = pop(search.heap, size, distances, 0)
        size -= 1
        if nearest != NONE and less(distances, nearest, distances, u):
            state[u] = _UNSEEN
            break
        state[u], search.order[settled] = _BLOCKED, u
        settled += 1
        nearest = u if nearest == NONE and held[u] == 0 else nearest
        if search.origins[u, 1] != NONE:
            size = _spread_inside(labels, search, size, u)
        for arc in range(network.starts[u], network.starts[u + 1]):
            v = get(network.heads, 0, arc)
            seen = get(state, 0, v)
            if seen == _UNSEEN or (
                seen == _QUEUED and excess(distances, u, network.weights, arc, distances, v) < 0
            ):
                add(distances, v, distances, u, network.weights, arc)
                size = _offer(search, size, v, u, NONE, search.inside[u])
    for place in range(size):
        v = search.heap[0, place]
        state[v], search.heap[1, v] = _UNSEEN, NONE
    return settled


@inline
def _flood(network: Network, search: Search, source: int) -> int:
    """Reach all that is joined to a vertex and not blocked, and count its other terminals."""
    stack, state = search.stack, search.state
    stack[0], state[source], depth, terminals = source, _REACHED, 1, 0
    while depth:
        depth -= 1
        u = get(stack, 0, depth)
        terminals += get(search.held, 0, u) == 0
        for arc in range(get(network.starts, 0, u), get(network.starts, 0, u + 1)):
            v = get(network.heads, 0, arc)
            if get(state, 0, v) == _UNSEEN or get(state, 0, v) == _FREE:
                put(state, 0, v, _REACHED)
                put(stack, 0, depth, v)
                depth += 1
    return terminals


@inline
def _separate(network: Network, search: Search, settled: int) -> None:
    """Unblock the vertices from the farthest on, and mark as ``inside`` those that cannot be kept.

    Vertices of equal distance go together. The flood starts at the nearest other terminal, which
    is among the farthest, and ``missing`` counts those that it has yet to reach.
    """
    order, state, distances = search.order, search.state, search.distances
    missing, started = 0, False
    for vertex in network.terminals:
        missing += search.held[vertex] == 0
    while settled:
        low = settled - 1
        while low and not less(distances, order[low - 1], distances, order[low]):
            low -= 1
        for place in range(low, settled):
            state[order[place]] = _FREE
        for place in range(low, settled):
            u = order[place]
            joined = not started and search.held[u] == 0
            for arc in range(network.starts[u], network.starts[u + 1]):
                joined |= get(state, 0, get(network.heads, 0, arc)) == _REACHED
            if joined and state[u] == _FREE:
                missing -= _flood(network, search, u)
                started = True
        for place in range(low, settled):
            search.inside[order[place]] |= missing > 0 or state[order[place]] != _REACHED
        settled = low
    state[:] = _UNSEEN
    for vertex in network.terminals:
        search.held[vertex] = NONE


@kernel
def add_sets(
    network: Network, labels: Labels, search: Search, sets: int, pairs: Array, groups: Array
) -> int:
    """Append a set for each group of ``pairs`` with one union, unless it keeps no label.

    There are so many ``sets``, and room for the new ones; the new number is returned. A pair
    ``(t, NONE)`` stands for terminal t alone.
    """
    for group in range(len(groups) - 1):
        one, other, size = pairs[groups[group], 0], pairs[groups[group], 1], 0
        if other == NONE:
            labels.masks[sets, :] = 0
            labels.masks[sets, one >> 6] = 1 << (one & 63)
            copy(search.distances, network.terminals[one], labels.weights, 0)
            size = _offer(search, size, network.terminals[one], NONE, NONE, False)
        else:
            for word in range(labels.masks.shape[1]):
                labels.masks[sets, word] = labels.masks[one, word] | labels.masks[other, word]
            for pair in range(groups[group], groups[group + 1]):
                size = _join(labels, search, size, pairs[pair, 0], pairs[pair, 1])
        settled = _settle(network, labels, search, size, sets)
        _separate(network, search, settled)
        label = labels.first[sets]
        for place in range(settled):
            u = search.order[place]
            left, right = search.origins[u, 0], search.origins[u, 1]
            extends = left != NONE and right == NONE
            # What extends a label that is dropped is dropped too.
            if search.inside[u] or (extends and search.held[left] == NONE):
                continue
            labels.links[label, 0], labels.links[label, 2] = u, right
            labels.links[label, 1] = search.held[left] if extends else left
            copy(labels.weights, label, search.distances, u)
            search.held[u] = label
            label += 1
        labels.first[sets + 1] = label
        _hold(labels, search.held, sets, False)
        sets += label > labels.first[sets]
    return sets


@kernel
def meet(labels: Labels, held: Array, triples: Array, sums: Array, roots: Array) -> None:
    """Lower ``sums[0]`` to the lightest three trees, one on each set of a triple, at one vertex.

    ``roots`` gets their labels. ``held`` has two rows of scratch, and ``sums[1]`` is scratch.
    """
    weights = labels.weights
    for row in range(len(triples)):
        _hold(labels, held[0], triples[row, 0], True)
        _hold(labels, held[1], triples[row, 1], True)
        for third in range(labels.first[triples[row, 2]], labels.first[triples[row, 2] + 1]):
            first, second = held[0, labels.links[third, 0]], held[1, labels.links[third, 0]]
            if first != NONE and second != NONE:
                add(sums, 1, weights, first, weights, second)
                if excess(sums, 1, weights, third, sums, 0) < 0:
                    add(sums, 0, sums, 1, weights, third)
                    roots[0], roots[1], roots[2] = first, second, third
        _hold(labels, held[0], triples[row, 0], False)
        _hold(labels, held[1], triples[row, 1], False)
