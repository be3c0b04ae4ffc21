"""The algorithms that prune or filter, at sizes where they do, and on weights that nearly tie."""

import random

import networkx as nx
import pytest

import doubling
from generators import generate
from tests.formats import corpus as public
from tests.solvers import oracles
from tests.solvers.cases import big, progression, random_graph

# In the last three, the top bits are all alike or point the wrong way.
PALETTES = {
    "unrelated": lambda rng: [big(rng) for _ in range(200)],
    "small": lambda rng: range(5),
    "two levels": lambda rng: progression(0, (1, 2**200), (9, 1)),
    "carries": lambda rng: [2**200 * i + rng.choice([-1, 1]) * big(rng, 150) for i in [1, 2] * 30],
    "thirds": lambda rng: [2**200 // 3 * i + rng.randrange(9) for i in [0, 1, 2, 3] * 9],
}


@pytest.fixture(params=[(name, seed) for name in PALETTES for seed in range(2)], ids=str)
def graphs(request):
    rng = random.Random(str(request.param))
    palette = PALETTES[request.param[0]](rng)
    return lambda n, **shape: random_graph(rng, n, palette, **shape)


def values(problem, *algorithms):
    return {doubling.solve(problem, "naive", algorithm).value for algorithm in algorithms}


@pytest.mark.parametrize("directed", [False, True])
def test_tours(graphs, directed):
    graph = graphs(10, directed=directed, density=0.9)
    assert values(doubling.TSP(graph), "held-karp", "branch-and-bound") == {
        oracles.shortest_tour(graph)
    }


def test_cuts(graphs, monkeypatch):
    graph = graphs(11, density=0.6)
    monkeypatch.setattr("doubling.algorithms.maxcut.branch_and_bound.ENUMERATED", 3)
    best = max(oracles.cuts(graph).values())
    assert values(doubling.MaxCut(graph), "gray-code", "branch-and-bound") == {best}


@pytest.mark.parametrize("sense", [min, max])
def test_cliques(graphs, sense):
    graph = graphs(17, density=0.85)
    best = sense(oracles.cliques(graph, 5).values())
    problem = doubling.Clique(graph, 5, sense.__name__)
    assert values(problem, "enumeration", "branch-and-bound") == {best}


def test_trees(graphs):
    graph = graphs(16, density=0.35)
    problem = doubling.SteinerTree(graph, list(graph)[:8])
    assert values(problem, "dreyfus-wagner", "pruned-dp") == {
        oracles.lightest_tree(graph, list(graph)[:8])
    }


def test_trees_with_more_terminals_than_a_word_has_bits():
    rng, graph = random.Random(0), nx.ladder_graph(38)
    nx.set_edge_attributes(graph, {edge: big(rng, 90) for edge in graph.edges}, "weight")
    terminals = rng.sample(list(graph), 70)
    problem = doubling.SteinerTree(graph, terminals)
    assert values(problem, "pruned-dp") == {oracles.lightest_tree(graph, terminals)}


def test_distances_with_negative_arcs_on_cycles(graphs):
    graph, rng = graphs(20, directed=True, density=0.15), random.Random(0)
    heights = {v: big(rng, 205) for v in graph}
    for u, v, data in graph.edges(data=True):
        data["weight"] += heights[u] - heights[v]
    found = doubling.solve(doubling.APSP(graph), "naive", "dijkstra").value
    assert found == oracles.distances(graph)


@pytest.mark.parametrize(
    ("name", "n", "key", "filtered"),
    [
        ("tsp", 12, "exact_arcs", 24),
        ("maxcut", 12, "top_bits_sufficed", True),
        ("clique", 12, "top_bits_sufficed", True),
    ],
)
def test_unrelated_long_weights_are_decided_by_their_top_bits(name, n, key, filtered):
    problem = generate({"type": name, "n": n}, {"type": "uniform", "bits": 1024}, 0).problem
    assert doubling.solve(problem).details[key] == filtered


@pytest.mark.parametrize(
    ("build", "heavy"), [(doubling.MaxCut, 25), (lambda graph: doubling.Clique(graph, 4), 6)]
)
def test_too_many_near_ties_are_weighed_in_whole(build, heavy):
    """An idle edge of weight 0 keeps the others from being lowered to small numbers."""
    rng, graph = random.Random(0), nx.complete_graph(10)
    nx.set_edge_attributes(graph, {edge: rng.getrandbits(40) for edge in graph.edges}, "weight")
    graph.add_edge("x", "y", weight=0)
    light = graph.copy()
    for _, _, data in light.edges(data=True):
        data["weight"] += 2**50 * bool(data["weight"])
    for _, _, data in graph.edges(data=True):
        data["weight"] += 2**200 * bool(data["weight"])
    solution = doubling.solve(build(graph))
    assert solution.details == {"top_bits_sufficed": False}
    assert solution.value - heavy * 2**200 == doubling.solve(build(light)).value - heavy * 2**50


def test_published_optima_beyond_the_textbook_algorithms(corpus):
    largest, solved = {"tsp": 52, "atsp": 52, "steiner": 200}, 0
    for row, load in public.instances(corpus):
        if int(row["n"]) <= largest.get(row["problem"], 0):
            algorithms = (
                ["pruned-dp"] if row["problem"] == "steiner" else ["branch-and-bound", "highs"]
            )
            assert values(load(), *algorithms) == {public.optimum(row)}, row
            solved += 1
    assert solved
