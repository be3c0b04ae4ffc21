"""Instances made to trip the meta-algorithm, and counts that are known."""

import math
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import doubling
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.encoding import gap_encoding
from tests.solvers.cases import big, cases, progression, random_graph
from tests.solvers.oracles import Case
from tests.solvers.test_contract import TRIPLES

HUGE = 2**200


def weighted(edges):
    return nx.Graph([(u, v, {"weight": weight}) for u, v, weight in edges])


def methods(name):
    exact = [(s, a) for p, s, a in TRIPLES if p == name and (s, a) != ("naive", "highs")]
    return [(s, a) for s, a in exact if s not in ("embedding", "scaled") and a != "cpsat"]


@pytest.mark.parametrize(
    ("graph", "count"),
    [(nx.dodecahedral_graph(), 30), (nx.petersen_graph(), 0), (nx.hypercube_graph(4), 1344)],
)
def test_known_numbers_of_hamiltonian_cycles(graph, count):
    solution = doubling.solve(doubling.TSP(graph), "gap", polynomial=True)
    assert solution.polynomial == ({len(graph): count} if count else {})


def test_counts_beyond_one_prime_are_exact():
    solution = doubling.solve(doubling.TSP(nx.complete_graph(15)), "embedding", polynomial=True)
    assert solution.polynomial == {15: math.factorial(14) // 2}


@pytest.mark.parametrize("n", [1, 2, 9, 17])
def test_a_cut_polynomial_counts_every_cut_once(n):
    rng = random.Random(n)
    graph = random_graph(rng, n, progression(0, (big(rng),), (2,)), density=0.5)
    polynomial = doubling.solve(doubling.MaxCut(graph), "gap", polynomial=True).polynomial
    assert sum(polynomial.values()) == 2 ** (n - 1)


@pytest.mark.parametrize("name", ["tsp", "maxcut", "clique", "steiner"])
def test_the_contracts_cases_have_optima_that_are_not_the_extreme_exponent(name):
    """Decoding the least (or greatest) exponent must give a wrong value for some of them."""
    misled = 0
    for case in cases(name):
        problem = case.problem
        if "plane" not in case.note and case.note not in ("space", "order differs"):
            continue
        cover = doubling.find_gap(problem.values)
        encoding = gap_encoding(problem, problem.sums(), [cover])
        graph = problem.with_equivalent_values(encoding.codes).graph
        by_code = Case(name, (graph, *case.arguments[1:])).optimum
        if by_code is not None:
            misled += encoding.values(np.array([by_code - encoding.base]))[0] != case.optimum
    assert misled >= 2


@pytest.mark.parametrize("name", ["tsp", "maxcut", "clique"])
def test_the_permutation_and_ranking_the_support_agree(name):
    algorithm = get_algorithm(name, algorithm_names(name, "algebraic")[0])
    context = doubling.Context(2**30, 1e-6, 0, 1, {"product": "blas"})
    for case in cases(name, sizes=(5,)):
        problem = case.problem
        encoding = gap_encoding(problem, problem.sums(), [doubling.find_gap(problem.values)])
        support = algorithm.run(problem, encoding, context).positions
        if len(support):
            ranks = encoding.ranks[support]
            best = support[[ranks.argmin() if problem.sense == "min" else ranks.argmax()]]
            assert encoding.values(best)[0] == case.optimum, case


@pytest.mark.parametrize(("solver", "algorithm"), methods("steiner"))
@pytest.mark.parametrize(("direct", "edges"), [(2 * HUGE + 1, 1), (2 * HUGE + 3, 2)])
def test_trees_with_different_numbers_of_edges_are_compared(solver, algorithm, direct, edges):
    graph = weighted([(0, 1, HUGE + 1), (1, 2, HUGE + 1), (0, 2, direct)])
    solution = doubling.solve(doubling.SteinerTree(graph, [0, 2]), solver, algorithm)
    assert (solution.value, len(solution.witness)) == (min(direct, 2 * HUGE + 2), edges)


@pytest.mark.parametrize(("solver", "algorithm"), methods("maxcut"))
def test_the_offset_makes_a_cut_with_more_edges_win(solver, algorithm):
    """Without the offset, the three edges at vertex 0 would beat any four."""
    edges = [(u, v, HUGE + (9 if u == 0 else 0)) for u, v in combinations(range(4), 2)]
    solution = doubling.solve(doubling.MaxCut(weighted(edges)), solver, algorithm)
    assert solution.value == 4 * HUGE + 18


def test_gap_solves_what_embedding_refuses_with_the_numbers():
    rng = random.Random(1)
    graph = random_graph(rng, 8, progression(big(rng), (big(rng), big(rng)), (3, 3)), density=1)
    problem = doubling.TSP(graph)
    assert doubling.solve(problem, "gap").value == Case("tsp", (graph,)).optimum
    with pytest.raises(doubling.Refused, match=r"about 2\^20\d.*16,777,216") as refusal:
        doubling.solve(problem, "embedding")
    assert refusal.value.encoded_range > HUGE


def test_gap_never_has_a_larger_range_than_embedding():
    graph = nx.path_graph(30)
    nx.set_edge_attributes(graph, {e: (5, 13)[e[0] % 2] for e in graph.edges}, "weight")
    problem = doubling.SteinerTree(graph, [0, 7, 29])
    ranges = [doubling.solve(problem, solver).encoded_range for solver in ("gap", "embedding")]
    assert ranges[0] <= ranges[1]


NO_TABLE = ("cpsat", "gray-code", "bjorklund", "auto", "kruskal", "meet-in-the-middle")


@pytest.mark.parametrize(
    ("name", "solver", "algorithm"), [triple for triple in TRIPLES if triple[2] not in NO_TABLE]
)
def test_a_table_too_large_for_the_memory_is_refused(name, solver, algorithm):
    example = doubling.problems.PROBLEMS[name].examples()[0]
    if algorithm == "filtered-scan":
        example = doubling.MinPlusConvolution([1, 2])
    with pytest.raises(doubling.Refused, match="8 are available"):
        doubling.solve(example, solver, algorithm, memory=8)


@pytest.mark.parametrize(
    ("problem", "solver", "algorithm"),
    [
        (doubling.MaxCut(nx.cycle_graph(60)), "naive", "gray-code"),
        (doubling.MaxCut(nx.cycle_graph(56)), "gap", "williams"),
        (doubling.TSP(nx.complete_graph(50)), "gap", "inclusion-exclusion"),
        (doubling.TSP(nx.complete_graph(60)), "gap", "bjorklund"),
        (doubling.TSP(nx.complete_graph(300)), "gap", "bjorklund"),
        (doubling.SteinerTree(nx.cycle_graph(50), range(45)), "gap", "lokshtanov-nederlof"),
    ],
)
def test_a_hopeless_run_is_refused_with_its_count(problem, solver, algorithm):
    with pytest.raises(doubling.Refused, match=r"2\^\d+ (operations|sets)"):
        doubling.solve(problem, solver, algorithm)
