"""The questions `count` and `exact`, at sizes beyond brute force and at their edges."""

import copy
import math
import pickle
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import doubling
from doubling import InputError, Refused, SpanningTree, SubsetSum, WrongAnswer
from doubling.algorithms.interface import Algorithm
from generators import generate

GAP = {"type": "gap", "dimension": 2, "bound": 3, "bits": 200}
UNRELATED = {"type": "uniform", "bits": 200}


def count(problem, *method, **keywords):
    return doubling.solve(problem, *method, question="count", **keywords)


@pytest.mark.parametrize("n", [2, 9, 34, pytest.param(50, marks=pytest.mark.slow)])
def test_the_trees_of_a_complete_graph_add_up_to_cayleys_number(n):
    problem = generate({"type": "spanning-tree", "n": n}, GAP, seed=n).problem
    solution = count(problem, "gap")
    assert sum(solution.polynomial.values()) == n ** (n - 2)
    assert solution.value == doubling.solve(problem, "naive", "kruskal").value
    common = max(solution.polynomial, key=solution.polynomial.get)
    assert problem.evaluate(solution.witness_at(common)) == common


@pytest.mark.parametrize(
    "shape",
    [
        {"type": "tsp", "n": 11},
        {"type": "maxcut", "n": 14},
        {"type": "clique", "n": 16, "k": 5},
        {"type": "spanning-tree", "n": 49, "graph": "grid"},
        {"type": "spanning-tree", "n": 14, "graph": "regular"},
        {"type": "subset-sum", "n": 70},
    ],
    ids=lambda shape: f"{shape['type']}{shape['n']}",
)
def test_a_plain_counter_agrees_with_gap_where_tables_grow_and_counts_pass_a_word(shape):
    problem = generate(shape, GAP, seed=1).problem
    plain = count(problem, "naive")
    assert plain.polynomial == count(problem, "gap").polynomial
    for value in random.Random(0).sample(list(plain.polynomial), 3):
        assert problem.evaluate(plain.witness_at(value)) == value


@pytest.mark.parametrize(
    ("shape", "total"),
    [
        ({"type": "tsp", "n": 9}, math.factorial(8) // 2),
        ({"type": "maxcut", "n": 14}, 2**13),
        ({"type": "clique", "n": 20, "k": 4}, math.comb(20, 4)),
        ({"type": "spanning-tree", "n": 7}, 7**5),
        ({"type": "subset-sum", "n": 13}, 2**13),
    ],
)
def test_the_plain_counters_need_no_structure(shape, total):
    problem = generate(shape, UNRELATED, seed=0).problem
    solution = count(problem)
    assert Counter(solution.polynomial.values()) == {1: total}
    assert solution.value == doubling.solve(problem).value
    with pytest.raises(Refused, match="bytes"):
        count(problem, memory=150_000)


def test_a_vanishing_pivot_is_worked_around():
    # Vertex 1 has the edges 1 and x, whose sum is 0 at x = −1.
    graph = nx.Graph([(0, 1, {"weight": 0}), (1, 2, {"weight": 1}), (0, 2, {"weight": 0})])
    solution = count(SpanningTree(graph), "embedding")
    assert solution.polynomial == {0: 1, 1: 2} and solution.details["pivoted_points"] > 0


def test_decimal_targets_and_values_are_exact():
    problem = SubsetSum(["0.1", "0.2", Fraction(1, 3)])
    for solver in ("naive", "gap"):
        assert doubling.solve(problem, solver, target=0.3).witness == [0, 1]
        assert doubling.solve(problem, solver, target="0.33").status == "infeasible"
        assert count(problem, solver).witness_at("13/30") == [0, 2]


def test_witness_at_says_why_it_has_none():
    problem = SubsetSum([1, 2])
    with pytest.raises(InputError, match="no solution has the value 4"):
        count(problem).witness_at(4)
    with pytest.raises(InputError, match="needs the counts"):
        doubling.solve(problem).witness_at(3)
    for kept in pickle.loads(pickle.dumps(count(problem))), copy.deepcopy(count(problem)):
        assert kept.polynomial == {0: 1, 1: 1, 2: 1, 3: 1}
        with pytest.raises(Refused, match="no witnesses"):
            kept.witness_at(3)


@pytest.mark.parametrize(
    ("name", "method", "keywords", "words"),
    [
        ("tsp", ["naive", "held-karp"], {"question": "count"}, "run naive with held-karp-count"),
        ("tsp", ["gap", "bjorklund"], {"polynomial": True}, "sumset with inclusion-exclusion"),
        ("tsp", ["shrink"], {"target": 1}, "shrink changes the values"),
        ("tsp", ["scaled"], {"question": "count"}, "scaled changes the values"),
        ("steiner", ["gap", "lokshtanov-nederlof"], {"target": 1}, "steiner has no algorithm"),
        ("apsp", ["gap"], {"target": 1}, "apsp has no algorithm"),
        ("tsp", [], {"question": "exact"}, "needs a target"),
        ("tsp", [], {"question": "count", "target": 1}, "belongs to the question exact"),
        ("tsp", [], {"question": "cuont"}, "did you mean 'count'"),
        ("tsp", [], {"target": "many"}, "target: 'many' is not a number"),
    ],
)
def test_a_pair_that_cannot_answer_names_one_that_can(name, method, keywords, words):
    with pytest.raises(InputError, match=words):
        doubling.solve(doubling.problems.PROBLEMS[name].examples()[0], *method, **keywords)


def test_a_plug_in_needs_only_to_return_counts():
    def own(run, **facts):
        return Algorithm("subset-sum", "own", "combinatorial", run, **facts)

    problem, counting = SubsetSum([2]), own(lambda *_: {0: 1, 2: 1}, counts=True)
    assert count(problem, "naive", counting).polynomial == {0: 1, 2: 1}
    assert doubling.solve(problem, "naive", counting).value == 2
    assert doubling.solve(problem, "naive", counting, target=1).value is None
    deaf = own(lambda *_: doubling.Answer(2, [0]), questions=("exact",))
    with pytest.raises(WrongAnswer, match="not the target"):
        doubling.solve(problem, "naive", deaf, target=0)


def test_an_option_may_still_be_called_target():
    def run(problem, context):
        return doubling.Answer(2, [0], message=context.options["target"])

    own = Algorithm("subset-sum", "own", "combinatorial", run, options={"target": ("cpu", "gpu")})
    assert doubling.solve(SubsetSum([2]), "naive", own, target="gpu").message == "gpu"


def test_parallel_edges_make_different_trees_in_files_too(tmp_path):
    (tmp_path / "g.txt").write_text("a b 1\na b 5\nb c 2\n")
    problem = doubling.read("spanning-tree", tmp_path / "g.txt")
    solution = count(problem, "gap")
    assert solution.polynomial == {3: 1, 7: 1}
    assert solution.witness_at(7) == [("a", "b", 2), ("b", "c")]
    (tmp_path / "tree.txt").write_text("a b 2\nb c\n")
    assert doubling.formats.check(problem, tmp_path / "tree.txt").value == 7
    with pytest.raises(InputError, match="parallel edges"):
        doubling.write(problem, tmp_path / "g.tsp", "tsplib")
