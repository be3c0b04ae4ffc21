"""Counting solutions by value: `gap` against plain counters, FLINT and Graphillion."""

import random
from collections.abc import Iterator
from typing import Any

import networkx as nx
from flint import nmod_mat

import doubling
from benchmarks.ratios.peers import peer
from benchmarks.ratios.timing import Job, Row, faster, instance, public, same, side_by_side, solving
from doubling.algebra.fields import exact_fields

_GAP = {"type": "gap", "dimension": 2, "bound": 3, "bits": 200}


def _counting(problem: doubling.Problem, solver: str) -> Job:
    doubling.warm_up(problem.name, solver, question="count")
    return lambda: doubling.solve(problem, solver, question="count", verify=False).polynomial


def _race(what: str, problem: doubling.Problem) -> Row:
    ours, theirs = side_by_side(_counting(problem, "gap"), _counting(problem, "naive"))
    return faster(f"`gap` against `naive`, counting {what}", ours, theirs, None)


def counters(quick: bool) -> Iterator[Row]:
    """Where the algebraic algorithm is exponential too."""
    for what, shape, sizes in (
        ("tours", {"type": "tsp"}, (10, 15)),
        ("cuts", {"type": "maxcut"}, (11, 18)),
        ("triangles", {"type": "clique", "k": 3}, (300,)),
        ("6-cliques", {"type": "clique", "k": 6}, (24,)),
    ):
        for n in (6,) if quick else sizes:
            yield _race(f"{what}, n = {n}", instance(shape | {"n": n}, _GAP))


def burma14(quick: bool) -> Iterator[Row]:
    problem: Any = doubling.read("tsp", public("**/burma14.tsp")[0])
    if quick:
        problem = doubling.TSP(problem.graph.subgraph(range(1, 7)))
    yield _race(f"the tours of {problem.n} cities of burma14", problem)


def trees(quick: bool) -> Iterator[Row]:
    for graph, n in (
        [("complete", 5)]
        if quick
        else [*(("complete", n) for n in (8, 10, 12)), ("grid", 25), ("grid", 36)]
    ):
        problem = instance({"type": "spanning-tree", "graph": graph, "n": n}, _GAP)
        yield _race(f"spanning trees, {graph} graph, n = {n}", problem)


def subset_sums(quick: bool) -> Iterator[Row]:
    for n in (6,) if quick else (25, 50, 100):
        problem = instance({"type": "subset-sum", "n": n}, _GAP)
        yield _race(f"subset sums, n = {n}", problem)
        target = sum(random.Random(0).sample(problem.weights, n // 2))
        jobs = (solving(problem, solver, target=target) for solver in ("gap", "naive"))
        yield faster(f"`gap` against `naive`, one subset sum, n = {n}", *side_by_side(*jobs), None)


def flint(quick: bool) -> Iterator[Row]:
    """FLINT gets its matrices ready made, and takes as many determinants modulo each prime."""
    n, rng = 6 if quick else 50, random.Random(0)
    problem = instance({"type": "spanning-tree", "n": n}, _GAP)
    solution = doubling.solve(problem, "gap", question="count")
    same(sum((solution.polynomial or {}).values()), n ** (n - 2))
    fields = exact_fields(solution.encoded_range or 0, problem.most_trees())
    fields = fields[: solution.details["points"] // fields[0].points]
    size = n - 1
    matrices = [
        nmod_mat(size, size, [rng.randrange(f.prime) for _ in range(size**2)], f.prime)
        for f in fields
    ]

    def determinants() -> None:
        for matrix, field in zip(matrices, fields, strict=True):
            for _ in range(field.points):
                matrix.det()

    times = side_by_side(_counting(problem, "gap"), determinants, budget=10, agree=False)
    what = f"a whole count on K{n}, against FLINT's {solution.details['points']:,} determinants"
    yield faster(what, times[0], times[1], 2)


def graphillion(quick: bool) -> Iterator[Row]:
    """Its costs have 32 bits, so it is given the shrunk weights."""
    sets = peer("graphillion").GraphSet
    for graph, n in (
        [("complete", 5)] if quick else [("complete", 8), ("complete", 9), ("grid", 36)]
    ):
        problem = instance({"type": "spanning-tree", "graph": graph, "n": n}, _GAP)
        small: Any = doubling.shrink(problem).problem
        counts = doubling.solve(small, "gap", question="count").polynomial or {}
        value = max(counts, key=counts.__getitem__)
        costs = nx.get_edge_attributes(small.graph, "weight")

        def theirs(costs: Any = costs, value: Any = value, count: int = counts[value]) -> None:
            sets.set_universe(list(costs))
            same(sets.trees(is_spanning=True).cost_eq(costs, value).len(), count)

        times = side_by_side(_counting(problem, "gap"), theirs, agree=False)
        what = f"`gap` on all values against Graphillion on the commonest, {graph} graph, n = {n}"
        yield faster(what, times[0], times[1], None)
