"""The Pfaffian against brute force, and against published numbers of states of the Ising model."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import doubling
from doubling.algebra.support import Counting
from doubling.algorithms.maxcut import pfaffian

SOLVERS = ("embedding", "gap", "sumset")
ROOT_TWO = 141421356237
COUPLINGS = ([1], [-1, 1], [-2, 0, 0, 1, 3], [-(10**11), 10**11, -ROOT_TWO, ROOT_TWO])


def weighted(graph, couplings, rng):
    """The graph with random weights, and with its vertices under random names, in random order."""
    names = dict(zip(graph, rng.sample(range(10**4), len(graph)), strict=True))
    result = nx.Graph()
    result.add_nodes_from(sorted(names.values()))
    result.add_weighted_edges_from(
        (names[u], names[v], rng.choice(couplings)) for u, v in graph.edges
    )
    return result


def random_planar(rng):
    """From forests with isolated vertices up to triangulations."""
    graph = nx.empty_graph(n := rng.randint(1, 12))
    pairs = list(combinations(range(n), 2))
    for pair in rng.sample(pairs, min(len(pairs), rng.choice([n // 2, n, 2 * n, n * n]))):
        graph.add_edge(*pair)
        if not nx.is_planar(graph):
            graph.remove_edge(*pair)
    return graph


def torus(rows, columns):
    return nx.grid_2d_graph(rows, columns, periodic=True)


def brute_force(graph):
    masks = np.arange(1 << (len(graph) - 1))
    side, totals = {v: masks >> i & 1 for i, v in enumerate(graph)}, np.zeros_like(masks)
    for u, v, weight in graph.edges(data="weight"):
        totals += weight * (side[u] ^ side[v])
    return Counter(totals.tolist())


def count(graph, solver="gap", **keywords):
    return doubling.solve(doubling.MaxCut(graph), solver, "pfaffian", question="count", **keywords)


def check(graph, solver, rng):
    expected, solution = brute_force(graph), count(graph, solver)
    assert solution.polynomial == expected
    value = rng.choice(sorted(expected))
    assert nx.cut_size(graph, solution.witness_at(value), weight="weight") == value
    assert nx.cut_size(graph, solution.witness, weight="weight") == max(expected)
    return solution


def couplings_for(solver, rng):
    return rng.choice(COUPLINGS[:-1] if solver == "embedding" else COUPLINGS)


@pytest.mark.parametrize("solver", SOLVERS)
def test_random_planar_graphs(solver):
    rng = random.Random(solver)
    for _ in range(60):
        check(weighted(random_planar(rng), couplings_for(solver, rng), rng), solver, rng)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("sides", [(2, 7), (3, 3), (3, 4), (4, 4), (3, 5), (3, 6)])
def test_lattices_under_any_names(sides, periodic):
    rng, lattice = random.Random(str(sides)), nx.grid_2d_graph(*sides, periodic=periodic)
    for solver in SOLVERS * 2:
        check(weighted(lattice, couplings_for(solver, rng), rng), solver, rng)


@pytest.mark.parametrize("solver", ["gap", "sumset"])
def test_a_witness_is_found_from_any_guess(solver, monkeypatch):
    rng, guesses = random.Random(solver), []

    def at_random(problem, *_):
        guesses.append(np.array([rng.random() < 0.5 for _ in range(problem.n)]))
        assert len(guesses) <= 2, "a search has failed"
        return guesses[-1]

    monkeypatch.setattr(pfaffian, "guess_cut", at_random)
    for graph in [torus(3, 4), torus(4, 4), *(random_planar(rng) for _ in range(20))]:
        guesses.clear()
        check(weighted(graph, couplings_for(solver, rng), rng), solver, rng)


def test_the_paper_s_bounds_on_a_bipartite_graph():
    graph = weighted(nx.grid_2d_graph(3, 4), [-1, 2], random.Random(0))
    assert count(graph, bounds="paper").polynomial == brute_force(graph)


def test_a_symmetric_polynomial_takes_a_share_of_the_points():
    """Each count needs two primes. The 6 × 6 torus is bipartite, and its degrees are even."""
    solution = count(weighted(torus(6, 6), [-7, 5], random.Random(0)), "embedding")
    assert sum(solution.polynomial.values()) == 2**35
    assert solution.details["points"] < 2 * solution.encoded_range / 3


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(14), nx.grid_2d_graph(4, 4), nx.wheel_graph(9), torus(3, 4), torus(4, 4)],
)
def test_pivots_that_vanish(graph, monkeypatch):
    """Without the random shift, −1 and ±i are among the points."""
    monkeypatch.setattr(Counting, "shifted", lambda _, field: replace(field, shift=1))
    rng = random.Random(0)
    assert check(weighted(graph, [-1, 1], rng), "embedding", rng).details["vanished_pivots"] > 0


@pytest.mark.parametrize(
    ("side", "states"), [(4, 20524), (6, 13172279424), (8, 2627978003957146636)]
)
def test_the_ferromagnet_s_states_of_energy_zero(side, states):
    """From OEIS A364781. Such a state cuts half of the edges, and a cut stands for two states."""
    assert 2 * count(torus(side, side), witness=False).polynomial[side**2] == states


def test_the_ferromagnet_s_lowest_states():
    """P. D. Beale, Phys. Rev. Lett. 76 (1996), lists these for N = 1024: 2, 2048, 4096, 1057792.

    They are 2, 2N, 4N and N² + 9N on any large torus. The benchmark `beale` has the whole 32 × 32.
    """
    n, counts = 144, count(torus(12, 12), witness=False).polynomial
    assert [2 * counts[edges] for edges in (0, 4, 6, 8)] == [2, 2 * n, 4 * n, n * n + 9 * n]
    assert sum(counts.values()) == 2 ** (n - 1)


def test_a_large_planar_graph_has_the_moments_of_independent_edges():
    """Over all cuts, any two edges are cut independently, which fixes the mean and the variance."""
    rng, shares = random.Random(0), []
    graph = weighted(nx.triangular_lattice_graph(10, 18), [-1, 1, 2], rng)
    solution = count(graph, on_progress=shares.append)
    weights = [weight for _, _, weight in graph.edges(data="weight")]
    terms = [(2 * value - sum(weights), number) for value, number in solution.polynomial.items()]
    moments = [sum(number * energy**k for energy, number in terms) for k in range(3)]
    assert moments == [m << (len(graph) - 1) for m in (1, 0, sum(w * w for w in weights))]
    assert nx.cut_size(graph, solution.witness, weight="weight") == max(solution.polynomial)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_edges_of_weight_zero_need_not_be_drawn():
    graph = weighted(nx.complete_graph(9), [0], rng := random.Random(0))
    nx.add_cycle(graph, list(graph), weight=3)
    check(graph, "gap", rng)


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.complete_graph(5), "has 10 edges, where a planar one of its size has at most 9"),
        (nx.complete_graph(30), "has 435 edges"),
        (nx.petersen_graph(), "without crossings"),
        (nx.circulant_graph(25, [1, 5]), "is no such lattice"),
        (nx.complete_bipartite_graph(4, 4), "is no such lattice"),
        (nx.disjoint_union(torus(3, 3), torus(3, 3)), "is no such lattice"),
    ],
)
def test_other_graphs_are_refused(graph, reason):
    with pytest.raises(doubling.Refused, match=f"takes only planar graphs.*{reason}"):
        count(graph)


def test_memory_is_checked():
    with pytest.raises(doubling.Refused, match="matrices of a graph with 400 vertices"):
        count(torus(20, 20), memory=10**6)
