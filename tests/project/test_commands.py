"""``doubling solve``, ``shrink`` and ``list``, as a user calls them."""

import json
import random
import sys
from itertools import combinations

import networkx as nx
import pytest

import doubling
from doubling.algorithms import algorithm_names
from doubling.exact import format_value
from doubling.problems import PROBLEMS
from generators import generate
from harness import cli
from tests.solvers.cases import big, progression
from tests.solvers.oracles import Case


@pytest.fixture
def call(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words, code=0):
        monkeypatch.setattr(sys, "argv", ["doubling", *map(str, words)])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        out, err = capsys.readouterr()
        assert ending.value.code == code, out + err
        return out if code == 0 or "--json" in words else err

    return run


def test_a_hidden_progression_is_solved_by_gap_and_refused_by_embedding(call, tmp_path):
    rng = random.Random(0)
    palette = progression(big(rng), (big(rng), big(rng)), (3, 3))
    edges = [(u, v, rng.choice(palette)) for u, v in combinations(range(10), 2)]
    (tmp_path / "cities").write_text("".join(f"{u} {v} {w}\n" for u, v, w in edges))
    optimum = Case("tsp", (nx.Graph([(u, v, {"weight": w}) for u, v, w in edges]),)).optimum
    answer = json.loads(call("solve", "tsp", "cities", "--solver", "gap", "--json"))
    assert (answer["status"], answer["value"], answer["gap_dimension"]) == ("ok", str(optimum), 2)
    refusal = json.loads(call("solve", "tsp", "cities", "--solver", "embedding", "--json", code=3))
    assert (refusal["status"], refusal["value"]) == ("refused", None)
    assert "encoded range is about 2^" in refusal["message"]


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_solution_of_the_shrunk_file_is_optimal_for_the_original(call, tmp_path, name):
    weights = {"type": "gap", "bits": 200, "offset": "random"}
    problem = generate({"type": name, "n": 6}, weights, seed=0).problem
    doubling.write(problem, "large.json")
    assert "weights shrunk from 20" in call("shrink", name, "large.json", "--out", "small")
    assert max(doubling.read(name, "small").values) < 2**31
    (tmp_path / "solution").write_text(call("solve", name, "small", "--json"))
    verdict = json.loads(call("check", name, "large.json", "solution", "--json"))
    assert verdict["value"] == format_value(doubling.solve(problem).value)


def test_the_text_answer_uses_the_files_names_and_units(call, tmp_path):
    (tmp_path / "roads").write_text("from,to,weight\nNew York,b,0.25\nb,c,0.5\nc,New York,1\n")
    lines = call("solve", "tsp", "roads", "--solver", "gap", "--polynomial").splitlines()
    assert lines[:2] == ["status: ok", "value: 1.75"]
    assert lines[2].startswith('tour: "New York" ') and lines[-1] == "  1.75 1"
    assert "value: 0.75" in call("solve", "steiner", "roads", "--terminals", "New York, c")


def test_shrink_names_a_check_that_works(call, tmp_path):
    far = 2**100
    (tmp_path / "roads").write_text(f"a b {far}\nb c {2 * far}\na c {4 * far}\n")
    hint = call("shrink", "steiner", "roads", "--terminals", "a,c", "--out", "small")
    (tmp_path / "SOLUTION").write_text(call("solve", "steiner", "small", "--json"))
    assert f"value: {3 * far}" in call(*hint.partition(": doubling ")[2].split())


def test_no_tour_is_an_answer(call, tmp_path):
    (tmp_path / "path").write_text("1 2 5\n2 3 5\n3 4 5\n")
    answer = json.loads(call("solve", "tsp", "path", "--json"))
    assert (answer["status"], answer["value"]) == ("infeasible", None)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "tps", "edges"], "did you mean 'tsp'"),
        (["solve", "tsp", "nowhere"], "nowhere"),
        (["solve", "tsp", "edges", "--option", "product"], "KEY=VALUE"),
        (["solve", "tsp", "edges", "--polynomial", "--solver", "shrink"], "count"),
        (["solve", "clique", "edges"], "--k"),
        (["shrink", "tsp", "edges", "--out", "edges"], "another file"),
    ],
)
def test_bad_input_gets_one_line(call, tmp_path, words, cause):
    (tmp_path / "edges").write_text("1 2 5\n2 3 6\n1 3 7\n")
    (line,) = call(*words, code=2).splitlines()
    assert cause in line


def test_the_list_states_every_algorithms_costs(call):
    text = call("list")
    count = sum(len(algorithm_names(problem)) for problem in PROBLEMS)
    assert [text.count(f" {key}: ") for key in ("time", "memory", "source")] == [count] * 3
    assert "bjorklund: for embedding, gap and scaled; Monte Carlo" in text


@pytest.mark.parametrize(
    ("solver", "name", "path", "optimum"),
    [(solver, "tsp", "tsplib/burma14.tsp", "3323") for solver in ("naive", "shrink")]
    + [
        (solver, "steiner", "steiner/steinlib/b01.stp", "82")
        for solver in ("naive", "embedding", "gap", "shrink")
    ],
)
def test_public_instances_under_each_solver(call, corpus, solver, name, path, optimum):
    answer = json.loads(call("solve", name, corpus / path, "--solver", solver, "--json"))
    assert answer["value"] == optimum


def test_only_a_comment_that_names_the_problem_sets_a_parameter(call, tmp_path):
    edges = "a b 3\nb c 5\na c 7\nc d 1\na d 2\n"
    for comment, value in [("# Sense: min", 15), ("# k=2", 15), ("# clique sense=min", 10)]:
        (tmp_path / "edges").write_text(f"{comment}\n{edges}")
        assert f"value: {value}\n" in call("solve", "clique", "edges", "--k", 3)


def test_solve_turns_to_auto_only_where_the_default_is_out_of_reach(call, tmp_path):
    for n, algorithm in [(10, "held-karp"), (40, "auto")]:
        ring = [(i, j, 1 if j - i in (1, n - 1) else 5) for i, j in combinations(range(n), 2)]
        (tmp_path / "ring").write_text("".join(f"{u} {v} {w}\n" for u, v, w in ring))
        answer = json.loads(call("solve", "tsp", "ring", "--json"))
        assert (answer["value"], answer["algorithm"]) == (str(n), algorithm)
    assert answer["message"] == "auto picked branch-and-bound"
    assert "auto picked branch-and-bound" in call("solve", "tsp", "ring")
    refusal = call("solve", "tsp", "ring", "--solver", "naive", code=3)
    assert "the algorithm auto. It begins with branch-and-bound, a search whose" in refusal


def test_solve_shrinks_long_structured_weights_for_auto_and_says_so(call, tmp_path):
    ring = [(i, j, 1 if j - i in (1, 39) else 5) for i, j in combinations(range(40), 2)]
    (tmp_path / "ring").write_text("".join(f"{u} {v} {w * 10**30}\n" for u, v, w in ring))
    answer = json.loads(call("solve", "tsp", "ring", "--json"))
    assert (answer["solver"], answer["value"]) == ("shrink", str(40 * 10**30))
    assert "weights shrunk from 102 bits" in answer["message"]
    assert "naive with auto" in call("solve", "tsp", "ring", "--algorithm", "auto")


def test_an_algorithm_given_as_a_solver_is_shown_its_place(call):
    assert "--solver naive --algorithm cpsat" in call(
        "solve", "tsp", "x", "--solver", "cpsat", code=2
    )
