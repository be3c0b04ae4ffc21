"""Shrinking keeps the order of all solutions, ties included."""

import random
from itertools import combinations

import networkx as nx
import pytest

import doubling
from doubling.problems import PROBLEMS, GraphProblem
from tests.solvers.cases import BUILDERS, big, cases, progression
from tests.solvers.oracles import SOLUTIONS, Case


def with_weights_of(case, problem):
    """The same case, for the brute force, on the weights of ``problem``."""
    if isinstance(problem, GraphProblem):
        return Case(case.name, (problem.graph, *case.arguments[1:]))
    return Case(case.name, (problem.weights,) if case.name == "subset-sum" else problem.operands())


def ranking(case):
    values = {frozenset(key) if case.name == "steiner" else key: v for key, v in solutions(case)}
    ranks = {value: rank for rank, value in enumerate(sorted(set(values.values())))}
    return {key: ranks[value] for key, value in values.items()}


def solutions(case):
    for key, value in case.solutions.items():
        yield (map(frozenset, key) if case.name == "steiner" else key), value


def four_dimensional(name):
    for seed in range(6):
        rng = random.Random(seed)
        generators = (big(rng), -big(rng), 1, 2**400) if seed % 2 else [big(rng) for _ in range(4)]
        palette = progression(big(rng, 205), generators, (1, 1, 1, 1))
        yield Case(name, BUILDERS[name](rng, 7, palette))


@pytest.mark.parametrize("name", SOLUTIONS)
def test_all_solutions_keep_their_ranks(name):
    gains = 0
    for case in [*cases(name, sizes=(3, 5, 6), seed=1), *four_dimensional(name)]:
        shrunk = doubling.shrink(case.problem)
        assert ranking(with_weights_of(case, shrunk.problem)) == ranking(case), case
        gains += shrunk.bits < 40 < shrunk.original_bits
    assert gains >= 20


@pytest.mark.parametrize("name", ["minplus-conv", "subset-conv", "minplus-product"])
def test_all_sums_of_two_entries_keep_their_ranks(name):
    def ranks(problem):
        left, right = (half.ravel() for half in problem.halves(problem.spread(problem.values)))
        sums = [x + y for x in left[:30] for y in right[:30] if x is not None and y is not None]
        place = {value: rank for rank, value in enumerate(sorted(set(sums)))}
        return [place[value] for value in sums]

    for case in [*cases(name, sizes=(3, 5), seed=1), *four_dimensional(name)]:
        assert ranks(doubling.shrink(case.problem).problem) == ranks(case.problem), case


def test_the_shortest_paths_stay_the_same():
    def shortest(graph):
        best = {}
        for u in graph:
            for v in graph:
                paths = list(nx.all_simple_paths(graph, u, v))
                lengths = [nx.path_weight(graph, path, "weight") for path in paths]
                best[u, v] = {
                    tuple(p) for p, w in zip(paths, lengths, strict=True) if w == min(lengths)
                }
        return best

    for case in [*cases("apsp", sizes=(4, 5), seed=1), *four_dimensional("apsp")]:
        assert shortest(doubling.shrink(case.problem).problem.graph) == shortest(case.arguments[0])


@pytest.mark.parametrize("name", PROBLEMS)
def test_weights_never_grow(name):
    for case in cases(name, sizes=(2, 6), seed=2):
        before, after = case.problem.values, doubling.shrink(case.problem).problem.values
        assert max(map(abs, after), default=0) <= max(map(abs, before), default=0)


def test_the_result_says_when_there_is_nothing_to_gain():
    rng = random.Random(0)
    graph = nx.Graph([(u, v, {"weight": big(rng, 64)}) for u, v in combinations(range(12), 2)])
    problem = doubling.MaxCut(graph)
    solution = doubling.solve(problem, "shrink")
    assert "nothing to gain" in solution.message
    assert solution.value == Case("maxcut", (graph,)).optimum


def test_cpsat_takes_the_shrunk_weights_that_it_refuses_as_given():
    pytest.importorskip("ortools")
    rng = random.Random(0)
    palette = progression(big(rng), (big(rng), big(rng)), (15, 15))
    graph = nx.Graph(
        [(*pair, {"weight": rng.choice(palette)}) for pair in combinations(range(14), 2)]
    )
    problem = doubling.TSP(graph)
    with pytest.raises(doubling.Refused, match=r"2\^53"):
        doubling.solve(problem, "naive", "cpsat")
    assert doubling.solve(problem, "shrink", "cpsat").value == doubling.solve(problem).value
