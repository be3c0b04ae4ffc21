"""The searches on weights of several scales, with ties and near-ties, against a second method."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest

import doubling
from doubling.algorithms.maxcut.relaxation import UNIT_BITS, Relaxation
from doubling.algorithms.tsp.layers import Layers
from generators import generate

BIG_M = {"type": "gap", "generators": "lexicographic", "bound": [141, 1], "bits": 31}


def weigher(kind, rng, n, big):
    zones, halves = ([rng.randrange(count) for _ in range(n)] for count in (4, 2))
    return {
        "clustered": lambda u, v: big * (zones[u] != zones[v]) + rng.randrange(20),
        "nested": lambda u, v: (
            big * big * (halves[u] != halves[v]) + big * (zones[u] != zones[v]) + rng.randrange(9)
        ),
        "lexicographic": lambda u, v: big * rng.randrange(5) + rng.randrange(8),
        "tied": lambda u, v: big * rng.randrange(-1, 2),
        "near ties": lambda u, v: big * rng.randrange(-9, 10) + rng.randrange(2),
    }[kind]


KINDS = ["clustered", "nested", "lexicographic", "tied", "near ties"]


def graph(kind, seed, n, big, density=1.0, directed=False):
    """The same seed gives the same graph for each ``big``."""
    rng = random.Random(seed)
    weigh, pairs = weigher(kind, rng, n, big), (permutations if directed else combinations)
    edges = [(u, v, weigh(u, v)) for u, v in pairs(range(n), 2) if rng.random() < density]
    return doubling.EdgeList(range(n), edges, directed)


def searched(problem):
    return doubling.solve(problem, "naive", "branch-and-bound")


@pytest.mark.parametrize("kind", KINDS)
def test_small_tours_agree_with_held_karp(kind):
    for seed, big in enumerate([50, 2**40 + 1, 2**63 + 5, 3**130] * 3):
        edges = graph(kind, seed, 6 + seed % 6, big, [1, 0.6][seed % 2], directed=seed % 3 == 0)
        problem = doubling.TSP(edges)
        assert searched(problem).value == doubling.solve(problem).value, seed


@pytest.mark.parametrize(("kind", "n"), list(zip(KINDS, (40, 24, 30, 36, 20), strict=True)))
def test_large_tours_agree_with_highs_on_a_small_m(kind, n):
    small = doubling.TSP(graph(kind, n, n, 1000))
    found = searched(doubling.TSP(graph(kind, n, n, 3**130)))
    assert small.evaluate(found.witness) == doubling.solve(small, "naive", "highs").value
    assert found.details["nodes"] < 2000


@pytest.mark.parametrize("seed", range(3))
def test_the_clustered_layout_changes_zone_as_rarely_as_it_can(seed):
    problem = generate({"type": "tsp", "n": 30, "layout": "clustered"}, BIG_M, seed).problem
    found = searched(problem)
    lightest = problem.values[0]
    assert (found.value - 30 * lightest) // 10**9 == 4 and found.details["nodes"] < 500


def test_moats_keep_the_weight_of_each_tour_within_the_horizon_and_let_no_other_in():
    problem = doubling.TSP(graph("nested", 1, 7, 10**6))
    weights = [value - problem.values[0] for value in problem.values]
    slots = problem.matrix(problem.slots)
    layers = Layers(weights, slots)
    narrowed, offset = layers.narrowed(horizon := layers.bound + 60)
    within = 0
    for rest in permutations(range(1, 7)):
        used = slots[[0, *rest], [*rest, 0]].tolist()
        true, seen = sum(weights[s] for s in used), offset + sum(narrowed[s] for s in used)
        assert layers.bound <= true and (
            seen == true if true <= horizon else horizon < seen <= true
        )
        within += true <= horizon
    assert within and offset > 10**12


@pytest.mark.parametrize(("kind", "n"), list(zip(KINDS, (20, 26, 28, 30, 27), strict=True)))
def test_cuts_agree_with_the_gray_code(kind, n):
    problem = doubling.MaxCut(graph(kind, n, n, 2**40 + 1, 0.6))
    assert searched(problem).value == doubling.solve(problem, "naive", "gray-code").value


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "n"), list(zip(KINDS, (32, 34, 36, 40, 38), strict=True)))
def test_large_cuts_agree_with_cpsat_on_a_small_m(kind, n):
    pytest.importorskip("ortools")
    small = doubling.MaxCut(graph(kind, n, n, 5000, 0.15))
    found = searched(doubling.MaxCut(graph(kind, n, n, 3**130, 0.15)))
    assert small.evaluate(found.witness) == doubling.solve(small, "naive", "cpsat").value


@pytest.mark.parametrize("seed", range(5))
def test_a_certified_bound_holds_whatever_the_floats_are(seed):
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.integers(-(2**UNIT_BITS), 2**UNIT_BITS, (9, 9)), 1)
    gains = upper + upper.T
    best = max(int(x @ gains @ x) for x in map(np.array, product((1, -1), repeat=9)))
    relaxation = Relaxation.start(np.ldexp(gains, -UNIT_BITS))
    for _ in range(20):
        relaxation.iterate(10)
        relaxation.separate(30)
    assert best <= relaxation.certified(gains) < 1.05 * best
    relaxation.gains *= 0.5
    relaxation.multipliers -= 0.01
    assert best <= relaxation.certified(gains)


@pytest.mark.parametrize(
    ("name", "optimum"), [("g05_60.0", 536), ("pm1s_80.0", 79), ("w01_100.0", 651)]
)
def test_the_smallest_biq_mac_instances(corpus, name, optimum):
    assert searched(doubling.read("maxcut", next(corpus.glob(f"**/{name}")))).value == optimum
