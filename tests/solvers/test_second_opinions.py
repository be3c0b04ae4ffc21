"""Beyond the reach of brute force, each of the faster algorithms agrees with an unrelated one."""

import random
from itertools import combinations, cycle

import networkx as nx
import pytest

import doubling
from doubling.algorithms.maxcut import pfaffian
from doubling.analysis.suggestion import suggestion
from tests.solvers.cases import progression, random_graph

HUGE = 2**200 + 235
ORDERED = {
    "ties": [HUGE, HUGE, HUGE, 2 * HUGE],
    "near ties": progression(0, (1, HUGE), (1, 2)),
    "mixed signs": progression(-3 * HUGE, (HUGE,), (7,)),
    "far from the bound": [0, *range(400, 900, 7)],
}
PLANE = progression(0, (HUGE, -(3**125)), (2, 2))


def graph_of(palette, n, directed=False, density=1, seed=0):
    return random_graph(random.Random(f"{palette} {n} {seed}"), n, palette, directed, density)


def agree(problem, ours, theirs, **keywords):
    """`solve` checks each witness."""
    one, other = (doubling.solve(problem, *method, **keywords) for method in (ours, theirs))
    assert (one.value, one.polynomial) == (other.value, other.polynomial)
    assert one.witness is not None
    for value in sorted(one.polynomial or [])[1 :: 1 + len(one.polynomial or []) // 3]:
        assert problem.evaluate(one.witness_at(value)) == value
    return one


@pytest.mark.parametrize("palette", ORDERED)
@pytest.mark.parametrize(("n", "directed", "density"), [(14, 0, 1), (13, 1, 0.8), (17, 0, 0.4)])
def test_the_first_term_of_the_tours(palette, n, directed, density):
    problem = doubling.TSP(graph_of(ORDERED[palette], n, directed, density))
    solution = agree(problem, ("gap", "truncated-series"), ("naive", "held-karp"))
    assert "terms" in solution.details
    assert palette != "far from the bound" or solution.details["terms"] > 63


def test_a_series_that_would_never_reach_its_first_term_says_what_ran():
    ring = doubling.EdgeList(range(12), [(v, (v + 1) % 12, 1 if v else HUGE) for v in range(12)])
    solution = doubling.solve(doubling.TSP(ring), "embedding", "truncated-series")
    assert solution.value == HUGE + 11 and "held-karp-points computed all" in solution.message


@pytest.mark.parametrize("solver", ["gap", "sumset"])
@pytest.mark.parametrize(("n", "directed", "density"), [(12, 0, 1), (11, 1, 0.9), (15, 0, 0.45)])
def test_counts_of_tours(solver, n, directed, density):
    problem = doubling.TSP(graph_of(PLANE, n, directed, density))
    agree(problem, (solver, "held-karp-points"), ("naive", "held-karp-count"), question="count")


def test_the_tours_of_a_sparse_graph_beyond_all_tables_of_sets():
    """The 6 × 6 grid has 1,072 tours: OEIS A003763."""
    solution = doubling.solve(doubling.TSP(nx.grid_2d_graph(6, 6)), "gap", "auto", question="count")
    assert solution.polynomial == {36: 1072}


def test_counts_of_tours_that_need_a_second_prime():
    solution = doubling.solve(doubling.TSP(nx.complete_graph(15)), "gap", "auto", question="count")
    assert solution.polynomial == {15: 43589145600}


@pytest.mark.parametrize("palette", ORDERED)
def test_the_best_cut_and_clique_from_one_real_point(palette):
    weights = ORDERED[palette]
    agree(doubling.MaxCut(graph_of(weights, 21)), ("gap", "real-point"), ("naive", "gray-code"))
    for n, k, density, sense in (200, 3, 0.1, "min"), (140, 3, 1, "max"), (30, 5, 0.8, "min"):
        problem = doubling.Clique(graph_of(weights, n, density=density), k, sense)
        agree(problem, ("gap", "real-point"), ("naive", "enumeration"))


@pytest.mark.parametrize("seed", range(5))
def test_weights_that_differ_far_below_the_precision_of_the_real_point(seed):
    weights = [sign * 2**42 + bit for sign in (-1, 0, 1) for bit in range(3)]
    cut = doubling.MaxCut(graph_of(weights, 16, seed=seed))
    agree(cut, ("embedding", "real-point"), ("naive", "gray-code"))
    clique = doubling.Clique(graph_of(weights, 25, seed=seed), 4)
    agree(clique, ("embedding", "real-point"), ("naive", "enumeration"))


@pytest.mark.parametrize(("n", "k", "density"), [(200, 3, 1), (150, 3, 0.3), (24, 5, 0.8)])
def test_counts_of_cliques(n, k, density):
    problem, theirs = doubling.Clique(graph_of(PLANE, n, density=density), k), "enumeration-count"
    for ours in ("naive", "histogram"), ("gap", "nesetril-poljak"):
        agree(problem, ours, ("naive", theirs), question="count")


def test_blocks_of_zeros_are_not_multiplied():
    solution = doubling.solve(doubling.Clique(nx.complete_graph(256), 3), "gap", question="count")
    assert solution.polynomial == {3: 256 * 255 * 254 // 6}
    assert solution.details["work"] < 256**3 / 3


@pytest.mark.parametrize("palette", ORDERED)
def test_steiner_trees(palette):
    graph = graph_of([abs(weight) for weight in ORDERED[palette]], 16, density=0.4)
    agree(doubling.SteinerTree(graph, list(graph)[:8]), ("gap", "auto"), ("naive", "pruned-dp"))


@pytest.mark.parametrize("seed", range(3))
def test_subset_sums_of_a_small_range(seed):
    rng = random.Random(seed)
    problem = doubling.SubsetSum([HUGE * rng.randint(-40, 60) * 3 for _ in range(70)] + [HUGE])
    counts = agree(problem, ("naive", "dense-table"), ("naive", "bellman"), question="count")
    for target in (HUGE * rng.randint(-900, 3000) + extra for extra in [0] * 12 + [1]):
        found = doubling.solve(problem, "naive", "bit-set", target=target)
        assert found.value == (target if target in counts.polynomial else None)


def test_a_count_without_witnesses_keeps_no_tables_but_still_finds_one():
    problem = doubling.SubsetSum([1 + i % 40 for i in range(600)])
    keywords = {"question": "count", "memory": 9 * 10**6}
    with pytest.raises(doubling.Refused):
        doubling.solve(problem, "naive", "bellman", **keywords)
    assert doubling.solve(problem, "naive", "bellman", witness=False, **keywords).value == 12300
    small = doubling.SubsetSum([2, 3, 9])
    assert doubling.solve(small, question="count", witness=False).witness_at(11) == [0, 2]


@pytest.mark.parametrize(
    ("problem", "solver", "question", "picked"),
    [
        (doubling.TSP(graph_of(range(9), 10)), "embedding", "optimum", "truncated-series"),
        (doubling.TSP(graph_of(range(9), 10)), "sumset", "optimum", "held-karp-points"),
        (doubling.TSP(graph_of(range(9), 10)), "gap", "count", "held-karp-points"),
        (doubling.TSP(graph_of(PLANE, 10)), "gap", "optimum", "held-karp-points"),
        (doubling.MaxCut(graph_of(range(2**30), 12)), "embedding", "optimum", "real-point"),
        (
            doubling.MaxCut(graph_of(progression(0, (10**5, 77777), (2, 2)), 9)),
            "gap",
            "optimum",
            "real-point",
        ),
        (doubling.MaxCut(graph_of(PLANE, 9)), "gap", "optimum", "williams"),
        (doubling.Clique(graph_of(PLANE, 200), 3), "naive", "count", "histogram"),
        (doubling.SubsetSum(range(1000, 1100)), "naive", "count", "dense-table"),
    ],
)
def test_auto_picks_the_cheapest_algorithm_that_can_answer(problem, solver, question, picked):
    solution = doubling.solve(problem, solver, "auto", question=question)
    assert solution.details["picked"] == picked and f"auto picked {picked}" in solution.message


def test_auto_turns_to_inclusion_exclusion_when_memory_is_short():
    problem = doubling.TSP(nx.complete_graph(13))
    solution = doubling.solve(problem, "gap", "auto", question="count", memory=10**5)
    assert solution.message.count("auto picked inclusion-exclusion; held-karp-points was refused")


def test_auto_passes_on_the_limit_of_the_range():
    weights = zip(combinations(range(6), 2), range(15), strict=True)
    problem = doubling.TSP(doubling.EdgeList(range(6), [(*uv, 7**i) for uv, i in weights]))
    with pytest.raises(doubling.Refused, match="the encoded range is") as refusal:
        doubling.solve(problem, "embedding", "auto")
    assert refusal.value.range_limit == 2**24


def test_a_first_term_just_beyond_those_kept_has_its_own_witness():
    free = [(0, 1), (1, 2), (4, 5), (5, 0), (2, 1), (1, 3), (3, 0), (5, 4)]
    graph = nx.DiGraph()
    graph.add_nodes_from(range(6))
    graph.add_weighted_edges_from([(2, 3, 30), (3, 4, 33), (0, 2, 40), *((*e, 0) for e in free)])
    assert doubling.solve(doubling.TSP(graph), "embedding", "truncated-series").value == 63


@pytest.mark.parametrize(
    ("problem", "method", "question", "advice"),
    [
        (doubling.TSP(graph_of(PLANE, 10)), ("embedding", "auto"), "optimum", "naive .* held-karp"),
        (doubling.MaxCut(nx.grid_2d_graph(16, 16, True)), ("gap",), "count", "gap .* pfaffian"),
    ],
)
def test_a_refusal_names_what_works_among_both_kinds(problem, method, question, advice):
    with pytest.raises(doubling.Refused, match=f"The solver {advice} is expected to work"):
        doubling.solve(problem, *method, question=question)


def test_gap_gives_up_the_order_if_the_real_point_would_not_fit():
    graph, weights = nx.grid_2d_graph(5, 5), cycle([3**20, 5**14, -(7**11), 11**9])
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=False)), "weight")
    picks = (
        doubling.solve(doubling.MaxCut(graph), "gap", "auto", memory=memory).details["picked"]
        for memory in (7 * 10**6, 10**9)
    )
    assert list(picks) == ["pfaffian", "real-point"]


def test_no_solve_profits_from_the_one_before(monkeypatch):
    drawn, draw = [], pfaffian.draw
    monkeypatch.setattr(pfaffian, "draw", lambda *graph: drawn.append(1) or draw(*graph))
    for _ in range(2):
        doubling.solve(doubling.MaxCut(nx.petersen_graph()), "gap", "auto")
    assert len(drawn) == 2


@pytest.mark.parametrize(
    ("problem", "question", "method"),
    [
        (doubling.MaxCut(nx.grid_2d_graph(3, 3)), "count", {}),
        (doubling.MaxCut(nx.grid_2d_graph(3, 40)), "count", {"algorithm": "auto"}),
        (
            doubling.MaxCut(nx.grid_2d_graph(24, 24)),
            "count",
            {"solver": "gap", "algorithm": "pfaffian"},
        ),
        (doubling.SubsetSum(range(10**5, 2 * 10**5, 999)), "exact", {"algorithm": "auto"}),
    ],
)
def test_the_command_line_chooses_for_every_question(problem, question, method):
    assert suggestion(problem, question)[0] == method
