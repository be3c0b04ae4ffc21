import json
import random
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pytest

import doubling
from doubling import formats
from doubling.additive import _representations
from doubling.analysis import analyze
from doubling.errors import InputError
from doubling.exact import format_number, parse_number
from doubling.problems import PROBLEMS
from doubling.solvers.dispatch import solve

X, Y = 3**100, 7**80
GRID = [10**50 + a * X + b * Y for a in range(4) for b in range(3)]


def run(*arguments):
    command = [sys.executable, "-m", "harness", "analyze", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def weighted(graph, weights):
    rng = random.Random(0)
    nx.set_edge_attributes(graph, {edge: rng.choice(weights) for edge in graph.edges}, "weight")
    return graph


def test_a_list_from_the_command_line(tmp_path):
    path = tmp_path / "weights.txt"
    path.write_text("\n".join(map(str, GRID + GRID[:3])))
    report = json.loads(run(path, "--json", "--terms", 10).stdout)
    assert (report["size"], report["sumset_size"], report["doubling"]) == (12, 35, 35 / 12)
    assert report["energy"] == 44 * 19
    assert report["gap"] == {
        "dimension": 2,
        "offset": str(10**50),
        "generators": [str(X), str(Y)],
        "bounds": ["3", "2"],
        "volume": "12",
    }
    assert report["exponent_range"] == {
        "embedding": str(30 * X + 20 * Y + 1),
        "gap": "651",
        "sumset": "651",
    }
    assert report["estimates"]["embedding"]["operations"] is None
    assert "dimension 2, volume 12" in run(path).stdout


def test_a_bad_file_gets_one_message(tmp_path):
    path = tmp_path / "weights.txt"
    path.write_text("1\n2\nthree\n")
    result = run(path)
    assert result.returncode == 2
    assert "weights.txt" in result.stderr
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_ranges_are_those_that_the_solvers_use(name):
    example = PROBLEMS[name].examples()[0]
    problem = example.with_values([1 + j // 2 + 200 * (j % 2) for j in range(len(example.values))])
    analysis = analyze(problem)
    for solver in ("embedding", "gap"):
        assert analysis.ranges[solver] == solve(problem, solver, witness=False).encoded_range


@pytest.mark.parametrize(
    ("graph", "weights", "expected"),
    [
        (nx.complete_graph(8), GRID, ("naive", "held-karp")),
        (nx.complete_graph(22), GRID, ("naive", "branch-and-bound")),
        (nx.complete_graph(90), range(100), ("naive", "highs")),
        (nx.complete_bipartite_graph(40, 40), [X, 2 * X, 3 * X], ("shrink", "highs")),
    ],
)
def test_the_expected_solver_for_tours(graph, weights, expected):
    cheapest = analyze(doubling.TSP(weighted(graph, weights))).cheapest
    assert (cheapest.solver, cheapest.algorithm) == expected


@pytest.mark.parametrize(("length", "expected"), [(100, "direct"), (2**18, "scan")])
def test_the_expected_solver_for_convolutions(length, expected):
    problem = doubling.MinPlusConvolution(random.Random(0).choices(GRID, k=length))
    assert analyze(problem).cheapest.algorithm == expected


def test_fractions_are_reported_in_the_users_units():
    gap = analyze([Fraction(1, 2), Fraction(3, 4), 1, Fraction(3, 2)]).as_json()["gap"]
    assert (gap["offset"], gap["generators"], gap["bounds"]) == ("0.5", ["0.25"], ["4"])


def test_weights_of_any_size():
    analysis = analyze([0, 1, 10**6000])
    assert format_number(10**6000) in analysis.as_json()["gap"]["generators"]
    assert parse_number(analysis.as_json()["exponent_range"]["embedding"]) == 12 * 10**6000 + 1
    assert "6,001 digits" in str(analysis)


@pytest.mark.parametrize(
    "source", [[7], doubling.TSP(nx.empty_graph(1)), doubling.MaxCut(nx.empty_graph(3))]
)
def test_degenerate_input(source):
    analysis = analyze(source)
    assert analysis.as_json()["exponent_range"] == {"embedding": "1", "gap": "1", "sumset": "1"}
    assert "expected cheapest" in str(analysis)


def test_a_set_too_large_to_count_is_still_analyzed(monkeypatch):
    monkeypatch.setattr(_representations, "MAX_PAIRED", 50)
    analysis = analyze([3**i for i in range(100)])
    assert analysis.as_json()["doubling"] is None
    assert "the limit is 50" in str(analysis)


def test_bad_arguments():
    with pytest.raises(InputError, match="--terms must be"):
        analyze(GRID, terms=0)
    with pytest.raises(InputError, match="sets its own"):
        analyze(doubling.TSP.examples()[0], terms=3)
    with pytest.raises(InputError, match="no planted progression"):
        analyze(GRID, finder="planted")


def test_a_public_instance_with_big_m_edges(corpus):
    analysis = analyze(formats.read_any(corpus / "steiner/pace2018/instance053.gr"))
    assert analysis.gap.dimension == 2
    assert 10 * analysis.ranges["gap"] < analysis.ranges["embedding"]
