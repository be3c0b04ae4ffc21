"""What the library says to bad arguments and bad witnesses."""

import networkx as nx
import pytest

import doubling
from doubling import EdgeList, InputError, InvalidWitness

SQUARE = nx.cycle_graph(4)
NEGATIVE = nx.Graph([(0, 1, {"weight": -1})])
NEGATIVE_CYCLE = nx.DiGraph([(0, 1, {"weight": -2}), (1, 0, {"weight": 1})])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: doubling.TSP(nx.Graph()), "no vertices"),
        (lambda: doubling.TSP([[0, 1], [1, 0]]), "expected a networkx graph"),
        (lambda: doubling.TSP(nx.Graph([(0, 1, {"weight": 1}), (1, 2)])), "has no 'weight'"),
        (lambda: doubling.TSP(nx.Graph([(0, 1, {"weight": float("nan")})])), "not a number"),
        (lambda: doubling.MaxCut(nx.DiGraph(SQUARE)), "undirected"),
        (lambda: doubling.Clique(SQUARE, True), "whole number"),
        (lambda: doubling.Clique(SQUARE, 2, "best"), "'max' or 'min'"),
        (lambda: doubling.SteinerTree(SQUARE, None), "list of terminals"),
        (lambda: doubling.SteinerTree(SQUARE, [[0]]), "not a vertex"),
        (lambda: doubling.SteinerTree(NEGATIVE, [0]), "count such an edge more than once"),
        (lambda: doubling.APSP(NEGATIVE), "walked again and again"),
        (lambda: doubling.APSP(NEGATIVE_CYCLE), "cycle of negative weight"),
        (lambda: doubling.MinPlusConvolution({0: 5}), "where a list should be"),
        (lambda: doubling.MinPlusConvolution([]), "empty"),
        (lambda: doubling.MinSumSubsetConvolution([1, 2, 3]), "power of two"),
        (lambda: doubling.MinPlusProduct([[1, 2]], [[1, 2]]), "2 columns"),
        (lambda: doubling.TSP(SQUARE).with_values([1, 2]), "expected 1 weights"),
        (lambda: doubling.TSP(SQUARE).with_values([None]), "not a number"),
        (lambda: doubling.SteinerTree(SQUARE, [0]).with_values([-1]), "negative weight"),
        (lambda: doubling.APSP(SQUARE).with_values([-1]), "walked again and again"),
        (lambda: doubling.APSP(nx.DiGraph(SQUARE)).with_values([-1]), "cycle of negative weight"),
        (lambda: doubling.APSP(SQUARE).with_weights([1, 2, -1, 3]), "walked again and again"),
        (lambda: doubling.APSP(EdgeList([None, 1], [(None, 1, 5)])), "None cannot be the name"),
        (lambda: doubling.TSP(EdgeList([float("nan")], [])), "nan cannot be the name"),
        (lambda: doubling.TSP(EdgeList([[1]], [])), "cannot be the name"),
    ],
)
def test_bad_instances(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"solver": "gaps"}, "did you mean 'gap'"),
        ({"algorithm": "heldkarp"}, "did you mean 'held-karp'"),
        ({"solver": "gap", "algorithm": "held-karp"}, "gap runs algebraic algorithms"),
        ({"polynomial": True, "algorithm": "held-karp"}, "does not count solutions"),
        ({"solver": "gap", "finder": "planted"}, "only on generated instances"),
        ({"error": 0}, "strictly between"),
        ({"product": "blas"}, "unknown option of held-karp"),
    ],
)
def test_bad_choices(keywords, cause):
    with pytest.raises(InputError, match=cause):
        doubling.solve(doubling.TSP(SQUARE), **keywords)


@pytest.mark.parametrize(
    ("problem", "witness", "cause"),
    [
        (doubling.TSP(SQUARE), [0, 1, 2], "3 of the 4"),
        (doubling.TSP(SQUARE), [0, 2, 1, 3], "no edge"),
        (doubling.TSP(SQUARE), [0, 1, 1, 3], "twice"),
        (doubling.MaxCut(SQUARE), [([],)], "not a vertex"),
        pytest.param(doubling.MaxCut(SQUARE), [10**5000], "not a vertex", id="long"),
        (doubling.Clique(SQUARE, 2), [0, 2], "no edge"),
        (doubling.SteinerTree(SQUARE, [0, 2]), [(0, 1)], "do not connect"),
        (doubling.SteinerTree(SQUARE, [0, 2]), list(SQUARE.edges), "closes a cycle"),
        (doubling.MinPlusConvolution([1, 2]), [1, 0], "two finite entries"),
        (doubling.APSP(nx.path_graph(3)), [[None, 2, 1]] + [[None] * 3] * 2, "lead back"),
        (doubling.APSP(nx.path_graph(2)), [[None] * 2] * 2, "no path from 0 to 1 is given"),
        (doubling.MinPlusConvolution([1, 2]), [0, None], r"no choice is given at \[1\]"),
        (doubling.MinPlusProduct([[1, None]], [[2], [3]]), [[None]], "a finite sum exists"),
        (doubling.MinSumSubsetConvolution([1, None]), [None, None], "a finite sum exists"),
    ],
)
def test_bad_witnesses(problem, witness, cause):
    with pytest.raises(InvalidWitness, match=cause):
        problem.evaluate(witness)


def test_a_value_that_its_witness_does_not_bear_out_is_wrong():
    problem = doubling.TSP(SQUARE)
    solution = doubling.solve(problem)
    solution.value -= 1
    with pytest.raises(doubling.WrongAnswer, match="claims 3, but its witness gives 4"):
        doubling.verify(problem, solution)


@pytest.mark.parametrize(
    ("problem", "value"),
    [
        (doubling.MaxCut(SQUARE), None),
        (doubling.TSP(nx.complete_graph(3)), None),
        (doubling.Clique(SQUARE, 5), 0),
        (doubling.SteinerTree(SQUARE, [0, 2]), None),
        (doubling.SteinerTree(nx.empty_graph(2), [0, 1]), 0),
        (doubling.MinPlusConvolution([1, None]), [2, 3]),
        (doubling.MinPlusConvolution([1, 2]), [2]),
        (doubling.APSP(nx.path_graph(2, nx.DiGraph)), [[0, 1], [1, 0]]),
        (doubling.APSP(nx.empty_graph(1)), [[None]]),
    ],
)
def test_an_impossible_value_is_wrong_even_without_a_witness(problem, value):
    doubling.verify(problem, doubling.solve(problem, witness=False))
    with pytest.raises(doubling.WrongAnswer, match="impossible answer"):
        doubling.verify(problem, doubling.Solution("naive", "mine", value))


def test_edges_from_an_iterator_serve_two_problems():
    graph = EdgeList(range(3), ((v, (v + 1) % 3, 2) for v in range(3)))
    assert doubling.solve(doubling.TSP(graph)).value == 6
    assert doubling.solve(doubling.MaxCut(graph)).value == 4
