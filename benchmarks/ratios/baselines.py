"""The specialists' algorithms, each on what it is made for."""

import csv
import random
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
from scipy import optimize, sparse

import doubling
from benchmarks.ratios.timing import (
    Row,
    duration,
    faster,
    instance,
    public,
    same,
    side_by_side,
    slower,
    solving,
    within,
)

_SEARCH = ("naive", "branch-and-bound")


def tours(quick: bool) -> Iterator[Row]:
    n, seeds = (10, 1) if quick else (40, 10)
    families = [
        {"type": "uniform", "bits": 200},
        {"type": "ap", "size": 4, "bits": 200},
        {"type": "gap", "dimension": 2, "bound": 3, "bits": 200},
    ]
    for shape in ({}, {"graph": "bipartite"}, {"directed": True}, {"layout": "adversarial"}):
        times = [
            side_by_side(solving(problem, *_SEARCH), budget=0.01)[0]
            for weights in families
            for seed in range(1 if "layout" in shape else seeds)
            for problem in [instance({"type": "tsp", "n": n} | shape, weights, seed)]
        ]
        measured = f"median {duration(float(np.median(times)))}, slowest {duration(max(times))}"
        what = f"`branch-and-bound`: {len(times)} tours of {n} cities, 200-bit weights, {shape}"
        yield Row(what, measured, *(() if "layout" in shape else ("under 1 s", max(times) < 1)))


def cliques(quick: bool) -> Iterator[Row]:
    plain: Any = doubling.read("clique", public("**/C125.9.clq")[0], k=4 if quick else 8)
    weighted = plain.with_weights((u + v) % 200 + 1 for u, v, _ in plain.edges())
    for name, problem in (("no weights", plain), ("weights (i + j) mod 200 + 1", weighted)):
        (seconds,) = side_by_side(solving(problem, *_SEARCH), budget=1)
        what = f"`branch-and-bound`: C125.9, k = {plain.k}, {name}"
        yield Row(what, duration(seconds), "under 1 s", seconds < 1)


def cuts(quick: bool) -> Iterator[Row]:
    """The smallest Biq Mac instances, and others drawn as they were."""
    for name, n, density, weights, optimum, limit in (
        ("g05_60.0", 60, 0.5, [1], 536, 2),
        ("pm1s_80.0", 80, 0.1, [-1, 1], 79, 10),
        ("w01_100.0", 100, 0.1, range(-10, 11), 651, 60),
    )[: 1 if quick else None]:
        job = solving(doubling.read("maxcut", public(f"**/{name}")[0]), *_SEARCH)
        same(job(), optimum)
        (seconds,) = side_by_side(job, budget=0.01 if quick else 1)
        yield Row(f"`branch-and-bound`: {name}", duration(seconds), f"{limit} s", seconds < limit)
        times, pairs = [], list(combinations(range(n), 2))
        for rng in map(random.Random, range(1 if quick else 10)):
            ends = rng.sample(pairs, int(density * len(pairs)))
            graph = doubling.EdgeList(range(n), [(u, v, rng.choice(weights)) for u, v in ends])
            times += side_by_side(solving(doubling.MaxCut(graph), *_SEARCH), budget=0.01)
        measured = f"median {duration(float(np.median(times)))}, slowest {duration(max(times))}"
        yield Row(f"`branch-and-bound`: {len(times)} random graphs of that family", measured)


def pace(quick: bool) -> Iterator[Row]:
    """Solve the PACE instances.

    ``DOUBLING_PACE`` names a folder whose ``index.csv`` has a ``path`` and an ``optimum``.
    """
    (index,), limit = public("index.csv", "DOUBLING_PACE"), 10
    with index.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))[: 2 if quick else None]
    for algorithm in ("pruned-dp", "dreyfus-wagner"):
        solved = 0
        for row in rows:
            job = solving(doubling.read("steiner", index.parent / row["path"]), "naive", algorithm)
            if (value := within(job, limit)) is not None:
                same(value, int(row["optimum"]))
                solved += 1
        what = f"`{algorithm}`: PACE 2018 Track 1, within {limit} s each"
        target = ("85%", solved >= 0.85 * len(rows)) if algorithm == "pruned-dp" else ()
        yield Row(what, f"{solved} of {len(rows)}", *target)


def dijkstra(quick: bool) -> Iterator[Row]:
    side = 5 if quick else 40
    shape = {"type": "apsp", "graph": "grid", "n": side**2}
    problem = instance(shape, {"type": "uniform", "bits": 16})
    matrix = sparse.csr_array((np.array(problem.weights, float), problem.ends.T), (side**2,) * 2)

    def theirs() -> Any:
        return sparse.csgraph.dijkstra(matrix, directed=False, return_predecessors=True)[0]

    ours = solving(problem, "naive", "dijkstra")
    same(ours(), theirs().tolist())
    what = f"`dijkstra` against SciPy, {side} × {side} grid, with predecessors"
    yield slower(what, *side_by_side(ours, theirs, agree=False), 1.5)


def highs(quick: bool) -> Iterator[Row]:
    name = "gr17" if quick else "berlin52"
    problem = doubling.read("tsp", public(f"**/{name}.tsp")[0])
    ours, plain = side_by_side(solving(problem, "naive", "highs"), lambda: _subtour_loop(problem))
    yield slower(f"`highs` against a plain subtour loop, {name}", ours, plain, 1.5)
    times = side_by_side(solving(problem, *_SEARCH), solving(problem, "naive", "highs"))
    yield faster(f"`branch-and-bound` against `highs`, {name}", *times, None)


def _subtour_loop(problem: Any) -> int:
    """Solve in integers, forbid each subtour, and repeat."""
    n, ends, costs = problem.n, problem.ends, np.array(problem.weights)
    degrees = sparse.csr_array((np.ones(ends.size), (ends.ravel(), np.arange(ends.size) // 2)))
    rows = [optimize.LinearConstraint(degrees, 2, 2)]
    settings = {"integrality": 1, "bounds": (0, 1), "options": {"mip_rel_gap": 0}}
    while True:
        used = optimize.milp(costs, constraints=rows, **settings).x > 0.5
        graph = sparse.csr_array((np.ones(n), ends[used].T), (n, n))
        count, parts = sparse.csgraph.connected_components(graph, directed=False)
        if count == 1:
            return int(costs[used].sum())
        inside = parts == np.arange(count)[:, None]
        within = sparse.csr_array(inside[:, ends].all(axis=2).astype(float))
        rows.append(optimize.LinearConstraint(within, ub=inside.sum(axis=1) - 1))
