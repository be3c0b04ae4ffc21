"""The C program of the examples, and what decides whether its results stand."""

import itertools
import random
import subprocess

import networkx as nx
import pytest
import yaml

import doubling
from doubling.formats.solutions.exchange import Exchange
from harness import load
from tests.programs.conftest import actor, build_example
from tests.runner.conftest import ROOT, naive

pytestmark = pytest.mark.slow

EXACT = {"type": "naive", "command": "./tours exact {instance} {solution}", "format": "tsplib"}


def test_it_races_naive_on_plain_and_shrunk_weights(lab):
    (folder := lab.folder / "elsewhere").mkdir()
    build_example(folder)
    config = yaml.safe_load((ROOT / "examples/programs/sweep.yaml").read_text())
    config |= {"problems": {"type": "tsp", "n": [7, 9]}, "rounds": 2}
    (folder / "sweep.yaml").write_text(yaml.safe_dump(config))
    lab.doubling("run", "elsewhere/sweep.yaml", "--out", "out")
    runs = load(lab.out)
    assert set(runs["status"]) == {"ok"} and set(runs["rounds"]) == {2} and len(runs) == 42
    exact, greedy = runs[~runs["heuristic"]], runs[runs["heuristic"]]
    assert set(exact.groupby("instance_id")["value"].nunique()) == {1}
    assert max(map(int, exact.query("solver == 'shrink'")["value"])) > 2**200
    assert greedy["excess"].min() >= 0 and greedy["excess"].max() > 0
    assert (lab.out / "figures/quality.png").exists()
    for name in ("speedups", "solvers", "summary"):
        assert "greedy" not in (lab.out / f"tables/{name}.csv").read_text()
    assert "start (s)" in (lab.out / "tables/solvers.md").read_text()


def test_it_agrees_with_brute_force_on_sparse_and_directed_graphs(tmp_path):
    build_example(tmp_path)
    rng, values = random.Random(0), []
    for seed in range(40):
        graph = nx.gnp_random_graph(rng.randint(3, 6), 0.7, seed, directed=seed % 2)
        graph = nx.relabel_nodes(graph, lambda v: f"city {9 - v}")
        nx.set_edge_attributes(graph, {edge: rng.randint(-9, 9) for edge in graph.edges}, "weight")
        tours = ([*tour, tour[0]] for tour in itertools.permutations(graph))
        lengths = [nx.path_weight(graph, t, "weight") for t in tours if nx.is_path(graph, t)]
        exchange = Exchange.of(doubling.TSP(graph), "tsplib")
        (tmp_path / "in").write_text(exchange.text())
        subprocess.run(["./tours", "exact", "in", "out"], cwd=tmp_path, check=True)
        values.append(exchange.answer((tmp_path / "out").read_text()).value)
        assert values[-1] == min(lengths, default=None)
    assert None in values and len(set(values)) > 10


def test_a_new_build_or_a_changed_file_brings_the_runs_back(lab):
    build_example(lab.folder)
    for name in ("table.txt", "beside.txt"):
        (lab.folder / name).write_text("one")
    (lab.folder / "listing.py").write_text(
        "import doubling, misbehaving\n"
        "@doubling.algorithm('tsp', 'listing', 'combinatorial', depends='beside.txt')\n"
        "def listing(problem, context):\n    return misbehaving.honest(problem)\n"
    )
    solvers = ["naive", EXACT, actor(lab.folder, "honest", depends="table.*"), *naive("listing")]
    lab.configure(solvers, weights="unit", plugins=["listing.py"])
    lab.run()
    assert "4 done, 0 to do" in lab.run("--dry-run")
    build_example(lab.folder, "-O0")
    assert "1 will run again because the solver's code changed" in lab.run("--dry-run")
    for name, again in (("beside.txt", 2), ("table.txt", 3)):
        (lab.folder / name).write_text("two")
        assert f"{again} will run again" in lab.run("--dry-run")
    (lab.folder / "table.txt").write_text("one")
    with (lab.folder / "actor.py").open("a") as script:
        script.write("# edited\n")
    assert "3 will run again" in lab.run("--dry-run")


@pytest.mark.parametrize(
    "content, mode, words",
    [(None, 0, "there is no file"), ("#!/bin/sh", 0o644, "chmod +x"), ("?", 0o755, "cannot start")],
)
def test_a_program_that_cannot_run_stops_the_sweep(lab, content, mode, words):
    if content:
        (lab.folder / "tours").write_text(content)
        (lab.folder / "tours").chmod(mode)
    lab.configure(["naive", EXACT], weights="unit", seeds=3)
    output = lab.run(code=2)
    assert "sweep.yaml:" in output and "tours" in output and words in output
    assert not lab.out.exists() or not lab.records()


def test_a_pace_solver_works_as_it_is_with_names_and_decimals(lab):
    (lab.folder / "path.txt").write_text("# terminals: z a\nz m 0.5\nm a 1.25\n")
    files = {"type": "steiner", "path": "path.txt"}
    solver = actor(lab.folder, "pace", format="pace", type=["naive", "shrink"])
    lab.configure(["naive", solver], files=files)
    assert "left out: tsp cannot be written in the format pace" in lab.run()
    assert [r["value"] for r in lab.records() if "file" in r] == ["1.75"] * 3


@pytest.mark.parametrize(
    "entry, words",
    [
        ("command: ./a {instanse}", r"unknown placeholder \{instanse\}; write \{instance\}"),
        ("command: ./a 'open", "no closing quotation"),
        ("command: [./a, {instance}]", "put the text in quotes"),
        ("command: ./a\n  format: matrix", "unknown format 'matrix'"),
        ("command: ./a\n  format: stp", "tsp cannot be written"),
        ("command: ./a\n  algorithm: held-karp", "not both"),
        ("command: ./a\n  depends: nothing", "no file matches"),
        ("format: edges", "has no `command`"),
    ],
)
def test_mistakes_in_an_entry(read, entry, words):
    with pytest.raises(doubling.InputError, match=f"sweep.yaml:[56]: .*{words}"):
        read(f"problems: {{type: tsp, n: 5}}\nweights: unit\nsolvers:\n  type: naive\n  {entry}")


def test_a_program_takes_no_exponents(read):
    with pytest.raises(doubling.InputError, match="naive or shrink"):
        read("problems: {type: tsp, n: 5}\nweights: unit\nsolvers: {type: gap, command: ./a}")


def test_the_entries_in_the_docs_are_valid(read):
    text = (ROOT / "docs/programs.md").read_text().partition("## Well-known")[2]
    solvers = text.partition("```yaml\n")[2].partition("```")[0]
    config = read(f"problems: {{type: [tsp, steiner], n: 9}}\nweights: unit\n{solvers}")
    assert {m.algorithm for m in config.methods["tsp"]} == {"concorde", "lkh"}


def test_a_missing_script_stops_the_sweep(lab):
    lab.configure([{"type": "naive", "command": "sh nosuch.sh {instance}"}])
    assert "there is no file" in lab.run(code=2)
