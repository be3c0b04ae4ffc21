"""What `auto` picks, and what a refusal says would work."""

import re
from dataclasses import replace

import networkx as nx
import pytest

import doubling
from doubling.algebra.budget import OverBudget, new_budget
from doubling.algorithms import get_algorithm
from doubling.algorithms.auto import operations
from generators import generate


def drawn(name, n, bits=12, **shape):
    return generate({"type": name, "n": n} | shape, {"type": "uniform", "bits": bits}, 0).problem


@pytest.mark.parametrize(
    ("problem", "picked"),
    [
        (drawn("tsp", 8), "held-karp"),
        (drawn("tsp", 35), "branch-and-bound"),
        (drawn("tsp", 70), "highs"),
        (drawn("tsp", 70, bits=200), "branch-and-bound"),
        (drawn("maxcut", 81, graph="grid"), "frontier-dp"),
        (drawn("maxcut", 40), "branch-and-bound"),
        (drawn("clique", 80, k=8), "branch-and-bound"),
        (drawn("steiner", 100, graph="grid", terminals=25), "pruned-dp"),
        (drawn("apsp", 900, graph="grid"), "dijkstra"),
        (doubling.MinPlusConvolution([0, 5] * 2**15), "scan"),
    ],
    ids=lambda value: value if isinstance(value, str) else value.name,
)
def test_the_pick_follows_the_instance_and_is_told(problem, picked):
    solution = doubling.solve(problem, "naive", "auto")
    assert solution.details["picked"] == picked and solution.message == f"auto picked {picked}"


def test_a_pick_that_does_not_fit_the_memory_is_passed_over_aloud():
    problem = drawn("tsp", 16)
    solution = doubling.solve(problem, "naive", "auto", memory=10**5)
    assert solution.message.startswith("auto picked branch-and-bound; held-karp was refused: ")
    assert solution.value == doubling.solve(problem).value


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (drawn("tsp", 52), ["naive"]),
        (drawn("tsp", 9, bits=200), ["embedding"]),
        (drawn("tsp", 9, bits=200), ["gap"]),
        (drawn("tsp", 9, bits=200), ["naive", "highs"]),
        (drawn("tsp", 6, bits=2, directed=True), ["gap", "bjorklund"]),
        (drawn("steiner", 64, graph="grid", terminals=45), ["naive"]),
        (doubling.MaxCut(nx.cycle_graph(60)), ["naive"]),
    ],
)
def test_what_a_refusal_names_does_work(problem, method):
    with pytest.raises(doubling.Refused) as refusal:
        doubling.solve(problem, *method)
    named = re.search(r"solver (\S+) with the algorithm ([\w-]+)", str(refusal.value))
    guess = named[2] == "auto"
    assert ("is expected to work" in str(refusal.value)) != guess
    assert guess or not get_algorithm(problem.name, named[2]).cost.worst_case
    assert doubling.solve(problem, *named.groups()).status == "ok"


def test_a_refusal_says_so_if_nothing_would_work():
    with pytest.raises(doubling.Refused, match="No other algorithm is expected to end"):
        doubling.solve(drawn("maxcut", 500))


def test_a_search_that_stalls_gets_the_sure_cost_and_no_more(monkeypatch):
    allowed = []

    def stall(search, guess):
        allowed.append(int(search._context.budget[0]))
        search._context.spend(10**15)

    monkeypatch.setattr("doubling.algorithms.tsp.branch_and_bound._Search.look_within", stall)
    problem = drawn("tsp", 20)
    solution = doubling.solve(problem, "naive", "auto")
    assert solution.message.startswith("auto picked held-karp; branch-and-bound was stopped after")
    assert 0 < sum(allowed) <= operations(get_algorithm("tsp", "held-karp"), problem)


def test_with_no_sure_cost_the_searches_take_turns(monkeypatch):
    monkeypatch.setattr(
        "doubling.algorithms.tsp.branch_and_bound._Search.look_within",
        lambda search, guess: search._context.spend(10**15),
    )
    assert doubling.solve(drawn("tsp", 50), "naive", "auto").details["picked"] == "highs"


FEW = {"type": "ap", "size": 8}


@pytest.mark.parametrize(
    ("shape", "weights", "algorithms"),
    [
        ({"type": "tsp", "n": 12}, FEW, ["branch-and-bound", "highs"]),
        ({"type": "maxcut", "n": 12}, FEW, ["branch-and-bound", "highs"]),
        ({"type": "clique", "n": 12}, FEW, ["branch-and-bound", "enumeration", "triangle-scan"]),
        ({"type": "steiner", "n": 12}, FEW, ["pruned-dp", "highs"]),
        *(
            ({"type": name, "n": n}, weights, ["scan"])
            for name, n in [("minplus-conv", 300), ("minplus-product", 20), ("subset-conv", 8)]
            for weights in (FEW, {"type": "uniform"})
        ),
    ],
)
def test_each_search_stops_at_its_budget_and_always_counts_the_same(shape, weights, algorithms):
    problem = generate(shape, weights | {"bits": 16}, 0).problem
    for algorithm in (get_algorithm(problem.name, name) for name in algorithms):

        def left(budget, algorithm=algorithm):
            context = doubling.Context(2**30, 0, 0, 1, algorithm.default_options)
            context = replace(context, budget=new_budget(budget))
            algorithm.run(problem, context)
            return int(context.budget[0])

        needed = 10**12 - left(10**12)
        assert left(needed) == 0
        with pytest.raises(OverBudget):
            left(needed // 2)
