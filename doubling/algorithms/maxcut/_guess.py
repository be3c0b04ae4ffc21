"""A guess at a cut of a given weight. The closer it is, the sooner a witness is found from it."""

import math
import random

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algorithms.arcs import Arcs, arcs
from doubling.arrays import Array
from doubling.problems import MaxCut

_SWEEPS_PER_VERTEX, _MOST_SWEEPS = 40, 40_000
_RUNS, _CLOSE = 16, 1e-7
_HOT, _COLD = 0.55, 0.15
"""The first and last temperature, in units of the mean size of a weight."""


def guess_cut(problem: MaxCut, value: int, rng: random.Random) -> Array:
    """The side of each vertex, by simulated annealing. Some weight must differ from 0."""
    sizes = [abs(weight) for weight in problem.weights if weight]
    total = sum(sizes)
    weights = np.array([weight * len(sizes) / total for weight in problem.weights])
    edges = np.flatnonzero(weights)
    graph, weights = arcs(problem.ends[edges], problem.n), weights[edges]
    heats = np.geomspace(_HOT, _COLD, min(_SWEEPS_PER_VERTEX * problem.n, _MOST_SWEEPS))
    best, least = np.ones(problem.n), math.inf
    for _ in range(_RUNS):
        spins = np.ones(problem.n)
        excess = -value * len(sizes) / total
        miss = _anneal(spins, graph, weights, heats, excess, rng.getrandbits(32))
        if miss < least:
            best, least = spins, miss
        if least < _CLOSE:
            break
    return best < 0


@kernel
def _anneal(
    spins: Array, graph: Arcs, weights: Array, heats: Array, excess: float, seed: int
) -> float:
    """Flip spins by the heat-bath rule. ``excess`` is the cut's weight less the one wanted.

    Returns its size at the end, which comes early if that is about 0.
    """
    starts, heads, edges = graph
    for heat in heats:
        for v in range(len(spins)):
            if abs(excess) < _CLOSE:
                return abs(excess)
            after = excess
            for arc in range(starts[v], starts[v + 1]):
                after += weights[edges[arc]] * spins[v] * spins[heads[arc]]
            seed = (seed * 1664525 + 1013904223) & 0xFFFFFFFF
            if seed * (1 + math.exp((abs(after) - abs(excess)) / heat)) < 1 << 32:
                spins[v], excess = -spins[v], after
    return abs(excess)
