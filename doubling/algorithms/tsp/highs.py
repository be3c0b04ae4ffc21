"""The travelling salesman problem for HiGHS."""

import networkx as nx
import numpy as np

from doubling.algorithms.highs import Model, highs_algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.arrays import Array
from doubling.problems import TSP

_TOLERANCE = 1e-6
_FIRST_EDGES = 8


@highs_algorithm("tsp", "subtour cuts", lambda problem: 300 * problem.n**3 << problem.n // 25)
def highs(problem: TSP, context: Context) -> Answer:
    """Two edges at each vertex, and a cut against each subtour that a solution has.

    Cuts are first found on the linear relaxation, whose solves are cheap; there, blossoms are too.
    """
    n, ends = problem.n, problem.ends
    if n < 3 or not len(ends):
        tour = problem.named(range(n))
        return Answer(problem.score(tour), tour) if problem.is_complete else Answer(None)
    context.reserve(1000 * len(ends), f"a model of {len(ends):,} variables")
    model, edges = Model(problem.weights, context), np.tile(np.arange(len(ends)), 2)
    if problem.directed:  # One arc leaves each vertex, and one enters it.
        rows, degrees = ends.T + np.array([[0], [n]]), np.full(2 * n, 1)
    else:
        rows, degrees = ends.T, np.full(n, 2)
    model.add(rows.ravel(), edges, 1, degrees, degrees)
    used = _without_subtours(model, problem, False)
    if used is not None and np.abs(used - used.round()).max() > _TOLERANCE:
        used = _whole(model, problem)
    if used is None:
        return Answer(None)
    kind: type[nx.Graph[int]] = nx.DiGraph if problem.directed else nx.Graph
    graph = kind(ends[used > 0.5].tolist())
    tour = problem.named(u for u, *_ in nx.find_cycle(graph, 0))
    return Answer(problem.score(tour), tour, details={"solves": model.solves})


def _whole(model: Model, problem: TSP) -> Array | None:
    """The best tour, from ever more edges in the order of their reduced costs.

    A tour with an edge costs at least the relaxation plus that edge's reduced cost. So a tour is
    optimal once all edges that could improve on it have been allowed.
    """
    floor, reduced = model.reduced_costs()
    ascending, count = np.sort(reduced), _FIRST_EDGES * problem.n
    margin = 0.5 + _TOLERANCE * np.abs(model.costs).max()
    while True:
        allowed = reduced <= ascending[min(count, len(reduced)) - 1]
        used = _without_subtours(model, problem, True, allowed)
        if used is None and allowed.all():
            return None
        needed = (
            2 * count if used is None else (reduced <= model.costs @ used - floor + margin).sum()
        )
        if used is not None and needed <= allowed.sum():
            return used
        count = needed


def _without_subtours(
    model: Model, problem: TSP, whole: bool, allowed: Array | int = 1
) -> Array | None:
    while (used := model.solve(whole, allowed)) is not None:
        if not _cut(model, problem, used := used.round() if whole else used):
            break
    return used


def _cut(model: Model, problem: TSP, used: Array) -> bool:
    """Add constraints that every tour meets and this solution does not. Returns whether any are."""
    ends = problem.ends
    subtours = _subtours(problem.n, ends, used)
    for inside in subtours:
        within = np.flatnonzero(np.isin(ends, inside).all(axis=1))
        model.add(np.zeros_like(within), within, 1, -np.inf, len(inside) - 1)
    if subtours or problem.directed:
        return bool(subtours)
    # Blossoms: a set with an odd number of whole edges out of it.
    whole, found = used > 1 - _TOLERANCE, False
    for handle in nx.connected_components(nx.Graph(ends[(used > _TOLERANCE) & ~whole].tolist())):
        inside = np.isin(ends, list(handle)).sum(axis=1)
        teeth = whole & (inside == 1)
        if teeth.sum() % 2:
            edges, found = np.flatnonzero(teeth | (inside == 2)), True
            model.add(np.zeros_like(edges), edges, 1, -np.inf, len(handle) + teeth.sum() // 2)
    return found


def _subtours(n: int, ends: Array, used: Array) -> list[list[int]]:
    """The lesser side of some cuts whose edges add up to less than 2, if there are any."""
    graph: nx.Graph[int] = nx.empty_graph(n)
    support = used > _TOLERANCE
    for (u, v), share in zip(ends[support].tolist(), used[support].tolist(), strict=True):
        graph.add_edge(u, v, weight=share + graph.get_edge_data(u, v, {"weight": 0})["weight"])
    sides = [*map(sorted, nx.connected_components(graph))]
    if len(sides) == 1:
        sides = _light_cuts(nx.to_numpy_array(graph))
    return [side if 2 * len(side) <= n else sorted(set(graph) - set(side)) for side in sides]


def _light_cuts(weights: Array) -> list[list[int]]:
    """Stoer and Wagner's phases: each gives a cut, and the lightest cut is among them."""
    groups, cuts = [[v] for v in range(len(weights))], []
    while len(groups) > 1:
        pull, before, last = np.zeros(len(groups)), 0, 0
        for _ in groups:
            before, last = last, int(pull.argmax())
            pull += weights[last]
            pull[last] = -np.inf
        if weights[last].sum() < 2 - 1000 * _TOLERANCE:
            cuts.append(groups[last])
        groups[before] = groups[before] + groups[last]
        weights[before] += weights[last]
        weights[:, before] += weights[:, last]
        weights[before, before] = 0
        weights = np.delete(np.delete(weights, last, 0), last, 1)
        del groups[last]
    return cuts
