"""The number of states at each energy of Ising models on square lattices."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import networkx as nx

import doubling
from benchmarks.ratios.timing import Job, Row, duration, faster, same, side_by_side

_MEMORY = 1 << 30
_ONE, _TWO = [1], [1, Fraction("1.41421356")]
_BEALE = {0: 2, 4: 2048, 6: 4096, 8: 1057792, 10: 4218880, 12: 371621888, 14: 2191790080}
"""The ferromagnet's states on the 32 × 32 torus, by the number of edges that they cut.

From P. D. Beale, Phys. Rev. Lett. 76 (1996).
"""


def _glass(side: int, couplings: Sequence[Any], periodic: bool = False) -> doubling.Problem:
    rng, graph = random.Random(0), nx.grid_2d_graph(side, side, periodic=periodic)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = rng.choice([-1, 1]) * rng.choice(couplings)
    return doubling.MaxCut(graph)


def _counting(problem: doubling.Problem, solver: str, algorithm: str = "pfaffian") -> Job:
    doubling.warm_up("maxcut", solver, algorithm, question="count")

    def job() -> Any:
        return doubling.solve(
            problem, solver, algorithm, question="count", witness=False, memory=_MEMORY
        ).polynomial

    return job


def spin_glasses(quick: bool) -> Iterator[Row]:
    """The Pfaffian against the transfer matrix, without witnesses."""
    for side, couplings, name, target in ((15, _ONE, "±1", 50), (12, _TWO, "two couplings", 10)):
        side = 4 if quick else side
        problem, what = _glass(side, couplings), f"the {side} × {side} grid under {name}"
        gap, sumset, rival = side_by_side(
            _counting(problem, "gap"),
            _counting(problem, "sumset"),
            _counting(problem, "naive", "frontier-dp"),
        )
        yield faster(f"`pfaffian` under `gap` against `frontier-dp`, {what}", gap, rival, target)
        yield faster(f"`pfaffian` under `sumset` against the same, {what}", sumset, rival, None)
    side = 4 if quick else 16
    (seconds,) = side_by_side(_counting(_glass(side, _ONE, periodic=True), "gap"))
    yield Row(f"`pfaffian` under `gap`, the {side} × {side} torus under ±1", duration(seconds))


def beale(quick: bool) -> Iterator[Row]:
    """A cut stands for two states. The quick check is the 4 × 4 torus of OEIS A364781."""
    side, published = (4, {16: 20524}) if quick else (32, _BEALE)
    counting = _counting(doubling.MaxCut(nx.grid_2d_graph(side, side, periodic=True)), "gap")

    def checked() -> None:
        counts = counting()
        same({edges: 2 * counts[edges] for edges in published}, published)

    (seconds,) = side_by_side(checked)
    what = f"`pfaffian` under `gap`, the published states of the uniform {side} × {side} torus"
    yield Row(what, duration(seconds))
