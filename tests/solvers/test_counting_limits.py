"""Counting stays within its memory, and does no work where the answer is plain."""

import pickle
import tracemalloc

import networkx as nx
import pytest

import doubling
from doubling import TSP, Clique, Refused, SpanningTree, SubsetSum
from generators import generate

MERSENNE = 2**61 - 1
SOLVERS = ["naive", "embedding", "gap", "sumset"]


def drawn(name, n, bits=64, **more):
    return generate({"type": name, "n": n, **more}, {"type": "uniform", "bits": bits}, 0).problem


def count(problem, *method, **keywords):
    return doubling.solve(problem, *method, question="count", **keywords)


def peak_unless_refused(problem, solver, memory):
    tracemalloc.start()
    try:
        count(problem, solver, memory=memory, verify=False)
        return tracemalloc.get_traced_memory()[1]
    except Refused:
        return None
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        (drawn("subset-sum", 13), "naive"),
        (drawn("subset-sum", 12, bits=2000), "naive"),
        (SubsetSum(f"{weight}/1001" for weight in drawn("subset-sum", 12).weights), "naive"),
        (drawn("maxcut", 14), "naive"),
        (drawn("clique", 28, k=4), "naive"),
        (TSP(nx.complete_graph(13)), "naive"),
        (SubsetSum(2**i * 3**4000 for i in range(12)), "gap"),
    ],
    ids=["sums", "long sums", "fractions", "cuts", "cliques", "arcs", "gap"],
)
def test_the_least_memory_that_is_not_refused_is_enough(problem, solver):
    count(problem, solver)
    memory = 1 << 19
    while (peak := peak_unless_refused(problem, solver, memory)) is None:
        memory += memory // 4
    assert memory / 3 < peak <= memory


def test_the_two_halves_share_the_memory():
    powers = [2**i for i in range(26)]
    small, large = SubsetSum([0] * 13 + powers[:13]), SubsetSum(powers)
    assert doubling.solve(small, target=5, memory=900_000).status == "ok"
    with pytest.raises(Refused, match="bytes"):
        doubling.solve(large, target=5, memory=900_000)


def test_values_that_python_hashes_alike_are_not_put_into_a_dict():
    weights = [3, *(2**i for i in range(9))]
    plain = count(SubsetSum(weights)).polynomial
    solution = count(SubsetSum(MERSENNE * weight for weight in weights))
    terms = pickle.loads(pickle.dumps(solution.polynomial))
    assert type(plain) is dict and not isinstance(terms, dict)
    assert [*terms.items()] == [(MERSENNE * value, number) for value, number in plain.items()]
    assert terms[3 * MERSENNE] == 2 and not any(v in terms for v in (-1, 1, MERSENNE**2))
    assert solution.witness_at(4 * MERSENNE) in ([0, 1], [3])


@pytest.mark.parametrize(
    ("problem", "memory", "advice"),
    [
        (drawn("tsp", 30), 1 << 32, "No other algorithm is expected to end"),
        (drawn("tsp", 9), 1 << 32, "held-karp-count, if few sums are distinct"),
        (drawn("maxcut", 40), 1 << 32, "gray-code-count, if few sums are distinct"),
    ],
)
def test_a_refusal_promises_no_count_that_may_not_fit(problem, memory, advice):
    with pytest.raises(Refused, match=advice):
        count(problem, "embedding", memory=memory)


@pytest.mark.parametrize(
    ("problem", "name"),
    [(drawn("tsp", 14), "held-karp"), (drawn("steiner", 30, terminals=6), "dreyfus-wagner")],
)
def test_a_refusal_names_no_table_that_is_too_large(problem, name):
    for memory in (1 << 30, 1000):
        with pytest.raises(Refused) as refusal:
            doubling.solve(problem, "embedding", memory=memory)
        assert (name in str(refusal.value)) == (memory > 1000)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", ["tsp", "maxcut", "spanning-tree", "subset-sum"])
def test_a_target_beyond_all_sums_is_infeasible_at_any_size(name, solver):
    problem = drawn(name, 70)
    low, high = problem.sums().bounds(problem.values)
    for target in (low - 1, high + 1, f"{2 * low + 1}/2"):
        solution = doubling.solve(problem, solver, target=target, memory=10**6)
        assert (solution.status, solution.message) == ("infeasible", "no algorithm was needed")


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (TSP(nx.path_graph(200)), "has degree 1"),
        (TSP(nx.grid_2d_graph(9, 9)), "one of 40 vertices to one of the 41"),
        (Clique(nx.complete_bipartite_graph(60, 60), k=30), "bipartite"),
        (SpanningTree(nx.disjoint_union_all([nx.complete_graph(40)] * 2)), "not connected"),
    ],
)
def test_a_graph_that_plainly_has_no_solution_counts_none_at_any_size(problem, reason, solver):
    solution = count(problem, solver, memory=1000)
    assert solution.polynomial == {} and reason in solution.message
    assert doubling.solve(problem, solver, target=problem.n, memory=1000).status == "infeasible"


def test_no_obstacle_is_seen_in_a_graph_with_a_solution():
    for graph in map(nx.graph_atlas, range(1, 53)):  # All graphs of up to five vertices.
        assert TSP(graph).is_bipartite == nx.is_bipartite(graph)
        for problem in TSP(graph), TSP(graph.to_directed()), Clique(graph, 2), Clique(graph, 3):
            assert not problem.obstacle() or doubling.solve(problem).value is None


def test_a_plug_ins_obstacle_only_explains():
    class Own(TSP):
        def obstacle(self):
            return "there is no tour"

    assert count(Own(nx.cycle_graph(5))).polynomial == {5: 1}
