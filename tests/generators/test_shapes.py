from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from doubling import InputError, solve
from generators import generate


def shaped(problem, seed=0, **parameters):
    return generate({"type": problem, **parameters}, {"type": "unit"}, seed).problem


def has_tour(graph):
    def extends(path):
        if len(path) == len(graph):
            return graph.has_edge(path[-1], path[0])
        return any(extends([*path, v]) for v in graph[path[-1]] if v not in path)

    return extends([1])


def degrees(graph):
    views = (graph.in_degree, graph.out_degree) if graph.is_directed() else (graph.degree,)
    return {degree for view in views for _, degree in view}


def stays_in_its_family(graph, family):
    if family["graph"] == "regular":
        return degrees(graph) == {family["degree"]}
    return family["graph"] == "gnp" or nx.is_bipartite(graph)


SPARSE = [
    {"graph": "gnp", "p": 0},
    {"graph": "gnp", "p": 0.15},
    {"graph": "bipartite", "p": 0},
    {"graph": "bipartite", "p": 0.2},
    {"graph": "regular", "degree": 2},
    {"graph": "regular", "degree": 3},
    {"graph": "grid"},
]


@pytest.mark.parametrize(
    ("family", "n", "expected"),
    [
        ("complete", 1, nx.complete_graph(1)),
        ("complete", 7, nx.complete_graph(7)),
        ("bipartite", 7, nx.complete_bipartite_graph(4, 3)),
        ("grid", 12, nx.grid_2d_graph(3, 4)),
        ("grid", 7, nx.path_graph(7)),
    ],
)
def test_the_fixed_graphs(family, n, expected):
    assert nx.is_isomorphic(shaped("maxcut", graph=family, n=n).graph, expected)
    digraph = shaped("apsp", graph=family, n=n, directed=True).graph
    assert nx.is_isomorphic(digraph, expected.to_directed())


def test_gnp_has_its_density_and_grows_with_n_and_p():
    def edges(n, p, **more):
        return set(shaped("tsp", graph="gnp", n=n, p=p, **more).graph.edges)

    assert len(edges(200, 0.1)) == pytest.approx(1990, rel=0.1)
    assert edges(20, 0.3) < edges(30, 0.3) < edges(30, 0.4)
    arcs = edges(200, 0.1, directed=True)
    assert sum((v, u) in arcs for u, v in arcs) == pytest.approx(398, rel=0.3)


@pytest.mark.parametrize("directed", [False, True])
def test_regular_graphs_of_all_small_sizes(directed):
    for degree, n in combinations(range(11), 2):
        if n * degree % 2 and not directed:
            continue
        graph = shaped("tsp", graph="regular", n=n, degree=degree, directed=directed).graph
        assert degrees(graph) == {degree}


def test_regular_graphs_are_near_uniform():
    # Of the 70 cubic graphs on six labelled vertices, 10 are K3,3.
    graphs = [shaped("maxcut", seed, graph="regular", n=6, degree=3).graph for seed in range(700)]
    assert len({frozenset(graph.edges) for graph in graphs}) == 70
    assert 70 < sum(map(nx.is_bipartite, graphs)) < 130


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("family", SPARSE, ids=str)
def test_planted_tours_and_connection(family, directed):
    for seed, n in product(range(5), [4, 6, 10]):
        graph = shaped("tsp", seed, n=n, planted=True, directed=directed, **family).graph
        assert has_tour(graph) and stays_in_its_family(graph, family)
        graph = shaped("apsp", seed, n=n, connected=True, directed=directed, **family).graph
        assert nx.is_strongly_connected(graph.to_directed()) and stays_in_its_family(graph, family)


def test_connecting_adds_no_more_than_it_must():
    family = {"graph": "gnp", "n": 40, "p": 0.03}
    before, after = (shaped("maxcut", connected=c, **family).graph for c in (False, True))
    assert set(before.edges) < set(after.edges)
    assert len(after.edges) - len(before.edges) == nx.number_connected_components(before) - 1


@pytest.mark.parametrize(
    ("family", "k"),
    [
        ({"graph": "gnp", "p": 0.05}, 6),
        ({"graph": "bipartite", "p": 0}, 2),
        *(({"graph": "regular", "degree": d}, k) for d in range(2, 9) for k in range(1, min(d, 6))),
    ],
    ids=str,
)
def test_planted_cliques(family, k):
    for seed in range(3):
        problem = shaped("clique", seed, n=14, k=k, planted=True, sense="min", **family)
        assert (problem.k, problem.sense) == (k, "min")
        assert max(map(len, nx.find_cliques(problem.graph))) >= k
        assert stays_in_its_family(problem.graph, family)


def test_a_clique_is_planted_in_a_regular_graph_whenever_one_exists():
    exists = {
        (len(graph), min(degrees(graph)), k)
        for graph in nx.graph_atlas_g()[1:]
        if len(degrees(graph)) == 1
        for k in range(1, max(map(len, nx.find_cliques(graph))) + 1)
    }
    for n, degree, k in product(range(1, 8), range(7), range(1, 8)):
        request = {"graph": "regular", "n": n, "degree": degree, "k": k, "planted": True}
        if (n, degree, k) in exists:
            graph = shaped("clique", **request).graph
            assert degrees(graph) == {degree} and max(map(len, nx.find_cliques(graph))) >= k
        else:
            with pytest.raises(InputError):
                shaped("clique", **request)


def test_terminals_are_nested_and_connected():
    few, many = (shaped("steiner", graph="gnp", n=30, p=0.01, terminals=t) for t in (3, 8))
    assert (len(few.terminals), len(many.terminals)) == (3, 8)
    assert set(few.terminals) < set(many.terminals) and nx.is_connected(many.graph)


@pytest.mark.parametrize("same", [False, True])
@pytest.mark.parametrize(
    ("problem", "shape"),
    [("minplus-conv", (5,)), ("subset-conv", (32,)), ("minplus-product", (5, 5))],
)
def test_operands(problem, shape, same):
    built = generate({"type": problem, "n": 5, "self": same}, {"type": "gap"}, 0).problem
    left, right = built.operands()
    assert (built.n, built.left_shape, built.right_shape, left == right) == (5, shape, shape, same)


@pytest.mark.parametrize(
    "weights",
    [
        {"type": "uniform", "bits": 3},
        {"type": "uniform", "bits": 200},
        {"type": "gap", "bits": 200, "generators": "lexicographic", "signed": True, "offset": 0},
    ],
    ids=str,
)
@pytest.mark.parametrize("problem", ["minplus-conv", "subset-conv", "minplus-product"])
def test_operands_are_as_their_constructor_would_hold_them(problem, weights):
    for same in (False, True):
        built = generate({"type": problem, "n": 5, "self": same}, weights, 0).problem
        assert built == type(built)(*built.operands())


def test_the_hard_layout_uses_every_weight():
    for size, n in combinations([1, 2, 3, 4, 7, 16, 17, 100, 1000], 2):
        shape = {"type": "minplus-conv", "n": n, "self": True, "layout": "hard"}
        problem = generate(shape, {"type": "ap", "size": size}, 0).problem
        counts = Counter(problem.operands()[0])
        assert len(counts) == size and (size == 1 or counts[min(counts)] == 1)


@pytest.mark.parametrize(("problem", "n"), [("minplus-conv", 2048), ("minplus-product", 128)])
def test_the_least_sum_is_rare_in_the_hard_layout_only(problem, n):
    def share_at_the_least_sum(layout):
        shape = {"type": problem, "n": n, "layout": layout}
        operands = generate(shape, {"type": "ap", "size": 6, "bits": 1}, 0).problem.operands()
        a, b = ((np.array(side) == np.min(side)).astype(int) for side in operands)
        return np.mean((np.convolve(a, b)[:n] if a.ndim == 1 else a @ b) > 0)

    assert share_at_the_least_sum("random") > 0.9
    assert share_at_the_least_sum("hard") < 0.01


@pytest.mark.parametrize(
    ("problem", "parameters", "message"),
    [
        ("tsp", {"n": 7, "graph": "bipartite", "planted": True}, "has no tour"),
        ("tsp", {"n": 9, "graph": "grid", "planted": True}, "has no tour"),
        ("tsp", {"n": 7, "graph": "regular", "degree": 3}, "n or degree must be even"),
        ("tsp", {"n": 4, "graph": "regular"}, "degree < n"),
        ("tsp", {"n": 6, "graph": "regular", "degree": 1, "planted": True}, "needs degree 2"),
        ("tsp", {"n": 6, "p": 0.5}, "p is for graph: gnp"),
        ("tsp", {"n": 6, "degree": 3}, "degree is for graph: regular"),
        ("maxcut", {"n": 6, "directed": True}, "unknown key 'directed'"),
        ("clique", {"n": 6, "graph": "grid", "planted": True}, "no clique of 3"),
        ("clique", {"n": 2, "planted": True}, "cannot plant"),
        ("steiner", {"n": 3}, "4 terminals among 3"),
        ("tsp", {"n": 10**5}, "4,999,950,000 edges; the limit"),
        ("tsp", {"n": 10**5, "graph": "gnp", "p": 1e-6}, "pairs of vertices"),
        ("subset-conv", {"n": 1000}, "n: .* 22"),
        ("minplus-product", {"n": 10**6}, "n: .* 2048"),
    ],
)
def test_impossible_requests(problem, parameters, message):
    with pytest.raises(InputError, match=message):
        shaped(problem, **parameters)


@pytest.mark.parametrize("sides", [(3, 3), (3, 5), (4, 4), (5, 6)])
def test_a_torus_is_a_product_of_two_cycles(sides):
    request = {"type": "maxcut", "graph": "torus", "n": sides[0] * sides[1]}
    graph = generate(request, {"type": "unit"}, seed=0).problem.graph
    assert nx.is_isomorphic(graph, nx.grid_2d_graph(*sides, periodic=True))


def test_a_torus_needs_two_sides_of_three():
    with pytest.raises(InputError, match="product of two numbers of 3 or more, not 14"):
        generate({"type": "maxcut", "graph": "torus", "n": 14}, {"type": "unit"}, seed=0)


def test_by_parity_a_tour_of_odd_length_pays_the_big_m_once():
    weights = {"type": "gap", "generators": "lexicographic", "bound": 1, "bits": 61}
    problem = generate({"type": "tsp", "n": 9, "layout": "parity"}, weights, 0).problem
    assert all((weight > 2**60) == (u % 2 == v % 2) for u, v, weight in problem.edges())
    assert len(problem.values) == 4 and solve(problem).value >> 60 == 1
