"""The transfer matrix for Max-Cut, against enumeration and against closed forms."""

import math
import random
from collections import Counter
from itertools import product

import networkx as nx
import pytest

import doubling
from doubling.algorithms.maxcut import frontier_counts
from doubling.algorithms.maxcut.frontiers import narrow_order
from doubling.errors import Refused
from generators import generate


def solve(problem, **keys):
    return doubling.solve(problem, "naive", "frontier-dp", **keys)


def shuffled(graph, rng, weights=(1,)):
    names = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    copy = nx.empty_graph(len(graph))
    copy.add_weighted_edges_from((names[u], names[v], rng.choice(weights)) for u, v in graph.edges)
    return doubling.MaxCut(copy)


def enumerated(problem):
    edges = problem.edges()
    sides = ((0, *rest) for rest in product((0, 1), repeat=problem.n - 1))
    return Counter(sum(w for u, v, w in edges if side[u] != side[v]) for side in sides)


@pytest.mark.parametrize("block_words", [1, 256, 1 << 19])
@pytest.mark.parametrize("bits", [2, 40, 200])
def test_all_questions_agree_with_enumeration(bits, block_words, monkeypatch):
    monkeypatch.setattr(frontier_counts, "_BLOCK_WORDS", block_words)
    rng = random.Random(bits + block_words)
    for n in range(1, 12):
        graph = nx.gnp_random_graph(n, rng.choice([0.2, 0.4, 0.7]), rng.randrange(1000))
        weights = [rng.randint(-(1 << bits), 1 << bits) for _ in range(rng.randint(1, 5))]
        problem = shuffled(graph, rng, weights)
        expected = enumerated(problem)
        best, counted = solve(problem), solve(problem, question="count")
        assert best.value == problem.evaluate(best.witness) == max(expected)
        assert dict(counted.polynomial) == expected
        for value in rng.choices(list(expected), k=4):
            assert problem.evaluate(counted.witness_at(value)) == value
        assert solve(problem, target=min(expected)).value == min(expected)


def test_counts_of_many_words_are_exact():
    """A cut of a cycle is an even set of its edges."""
    n = 1000
    problem = doubling.MaxCut(nx.cycle_graph(n))
    counted = solve(problem, question="count")
    assert dict(counted.polynomial) == {k: math.comb(n, k) for k in range(0, n + 1, 2)}
    assert problem.evaluate(counted.witness_at(500)) == 500


@pytest.mark.parametrize("leaves", range(10))
def test_counts_that_double_at_every_step_do_not_overflow(leaves):
    """Each isolated vertex doubles all counts. The star shifts the steps at which words fill up."""
    star = [(0, leaf + 1, 1 << leaf) for leaf in range(leaves)]
    counted = solve(doubling.MaxCut(doubling.EdgeList(range(200), star)), question="count")
    assert dict(counted.polynomial) == dict.fromkeys(range(1 << leaves), 2 ** (199 - leaves))


def test_the_torus_has_the_published_number_of_states_of_energy_zero():
    """OEIS A364781, for the side 8."""
    problem = shuffled(nx.grid_2d_graph(8, 8, periodic=True), random.Random(0))
    counted = solve(problem, question="count", witness=False)
    assert 2 * counted.polynomial[64] == 2627978003957146636


@pytest.mark.parametrize(("periodic", "width"), [(False, 9), (True, 18)])
@pytest.mark.parametrize("length", [9, 30])
def test_the_order_does_not_depend_on_the_names(length, periodic, width):
    graph = nx.grid_2d_graph(9, length, periodic=periodic)
    for seed in range(3):
        assert max(narrow_order(shuffled(graph, random.Random(seed))).widths) <= width


def test_a_wide_graph_is_refused():
    with pytest.raises(Refused, match="a frontier of up to 32"):
        solve(doubling.MaxCut(nx.grid_2d_graph(40, 40)))


@pytest.mark.parametrize(
    ("shape", "question"),
    [
        ({"graph": "grid", "n": 625}, "optimum"),
        ({"graph": "grid", "n": 36}, "count"),
        ({"n": 14}, "count"),
    ],
)
def test_tables_beyond_the_memory_are_refused(shape, question):
    problem = generate({"type": "maxcut", **shape}, {"type": "uniform"}, seed=0).problem
    with pytest.raises(Refused, match=r"frontier of .* would take"):
        solve(problem, question=question, memory=1 << 24)


@pytest.mark.parametrize("question", ["optimum", "count"])
@pytest.mark.parametrize(
    ("shape", "narrow"), [({"graph": "torus", "n": 36}, True), ({"n": 18}, False)]
)
def test_auto_picks_it_only_on_narrow_graphs(shape, narrow, question):
    problem = generate({"type": "maxcut", **shape}, {"type": "couplings"}, seed=0).problem
    picked = doubling.solve(problem, "naive", "auto", question=question).details["picked"]
    assert (picked == "frontier-dp") == narrow


def test_it_is_not_the_default_for_counting():
    problem = doubling.MaxCut(nx.cycle_graph(5))
    assert doubling.solve(problem, question="count").algorithm == "gray-code-count"
