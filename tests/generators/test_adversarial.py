"""Adversarial layouts keep the weights, and take the optimum away from its obvious bound."""

import networkx as nx
import pytest

import doubling
from generators import generate

WEIGHTS = {"type": "ap", "size": 4, "bits": 70}


def trivial(problem):
    return problem.trivial_share(doubling.solve(problem, "naive", "auto").value)


def both(shape):
    return [
        generate(shape | {"layout": name}, WEIGHTS, 1).problem for name in ("random", "adversarial")
    ]


@pytest.mark.parametrize("same", [False, True])
@pytest.mark.parametrize(
    ("name", "n"), [("minplus-conv", 4096), ("subset-conv", 14), ("minplus-product", 200)]
)
def test_light_values_are_plentiful_and_miss_half_of_the_outputs(name, n, same):
    easy, hard = both({"type": name, "n": n, "self": same})
    assert hard.values == easy.values and (hard.slots == 0).mean() > 0.15
    assert trivial(hard) < 0.5 < 0.75 < trivial(easy)


@pytest.mark.parametrize(
    "shape",
    [
        {"type": "tsp", "n": 30},
        {"type": "clique", "n": 60, "k": 4},
        {"type": "clique", "n": 60, "k": 4, "sense": "min"},
    ],
)
def test_a_graph_has_no_solution_of_only_the_best_weight(shape):
    easy, hard = both(shape)
    assert hard.values == easy.values and (trivial(easy), trivial(hard)) == (1, 0)


@pytest.mark.parametrize(
    ("shape", "algorithm", "count"),
    [
        ({"type": "tsp", "n": 30}, "branch-and-bound", "nodes"),
        ({"type": "clique", "n": 60, "k": 6}, "branch-and-bound", "nodes"),
        ({"type": "steiner", "graph": "regular", "n": 200, "terminals": 10}, "pruned-dp", "labels"),
    ],
)
def test_a_search_prunes_less(shape, algorithm, count):
    easy, hard = (doubling.solve(p, "naive", algorithm).details[count] for p in both(shape))
    assert hard > 2 * easy


def test_a_tour_that_cannot_hold_the_trap_is_bad_input():
    with pytest.raises(doubling.InputError, match="complete graph of 10 or more"):
        both({"type": "tsp", "n": 9})


def path(*weights):
    return nx.Graph([(i, i + 1, {"weight": weight}) for i, weight in enumerate(weights)])


@pytest.mark.parametrize(
    ("problem", "share"),
    [
        (doubling.MinPlusConvolution([0, 2**80, None, None], [0, 2**80]), 1 / 3),
        (doubling.MaxCut(path(3, -1, 2)), 1),
        (doubling.MaxCut(nx.cycle_graph(5)), 0),
        (doubling.SteinerTree(path(1, 5), [0, 1, 2]), 1),
        (doubling.SteinerTree(path(1, 5, 1), [0, 3]), 0),
        (doubling.APSP(path(1, 5)), 2 / 3),
        (doubling.Clique(path("0.5", "0.25"), 2), 1),
    ],
)
def test_the_trivial_share(problem, share):
    assert trivial(problem) == share
