"""examples/matching, as it stands."""

import json
import shutil

import pytest

from tests.plugins.conftest import answer
from tests.report.sweeps import read_csv
from tests.runner.conftest import ROOT

pytestmark = pytest.mark.slow

PLUGIN = ("--plugin", "matching.py")
OPTIMUM = "5000000000023"


@pytest.fixture
def example(lab):
    shutil.copytree(ROOT / "examples/matching", lab.folder, dirs_exist_ok=True)
    return lab


def test_every_solver_agrees_with_brute_force(lab):
    cases, infeasible = map(
        int, lab.finish(lab.spawn("-m", "tests.plugins.matching_cases")).split()
    )
    assert 20 < infeasible < cases - 60


def test_the_sweep_gets_checked_answers_fits_and_a_report_that_needs_no_plugin(example):
    example.doubling("run", "sweep.yaml", "--out", "out", "--rounds", "1")
    for record in example.records():
        too_wide = (record["solver"], record["weights.bits"]) == ("embedding", 200)
        assert (record["status"], record.get("verified")) == (
            ("refused", None) if too_wide else ("ok", True)
        )
        assert record["solver"] != "scaled" or 0 <= record["excess"] <= 1
    growth = example.out / "tables/growth-in-size.csv"
    fits = {(r["solver"], r["quantity"], r["theory"], r["factor"]) for r in read_csv(growth)}
    factors = {"naive": "1", "shrink": "1", "embedding": "R", "gap": "R", "sumset": "R"}
    assert fits == {(solver, "degree in n", "3", factor) for solver, factor in factors.items()}
    before = [path.read_bytes() for path in (growth, example.out / "report.html")]
    example.doubling("report", "out")
    assert [path.read_bytes() for path in (growth, example.out / "report.html")] == before


def test_the_commands_on_one_instance_take_it(example):
    solved = example.doubling("solve", "matching", "jobs.txt", "--solver", "gap", *PLUGIN)
    assert f"value: {OPTIMUM}\npairs:\n" in solved
    hint = example.doubling("shrink", "matching", "jobs.txt", "--out", "small", *PLUGIN)
    assert "weights shrunk from 42 bits" in hint
    small = example.doubling("solve", "matching", "small", "--json", *PLUGIN)
    (example.folder / "SOLUTION").write_text(answer(small))
    assert f"value: {OPTIMUM}" in example.doubling(*hint.partition(": doubling ")[2].split())

    (example.folder / "pairs").write_text("lathe axle\nmill axle\npress cog\n")
    verdict = example.doubling("check", "matching", "jobs.txt", "pairs", *PLUGIN, code=1)
    assert "exactly one pair" in verdict
    words = ("analyze", "jobs.txt", "--problem", "matching", "--json", *PLUGIN)
    estimates = json.loads(answer(example.doubling(*words)))["estimates"]
    assert estimates["naive"] == {"algorithm": "hungarian", "operations": str(6**3 // 8)}
    assert estimates["gap"]["algorithm"] == "determinant"


def test_a_graph_that_is_not_bipartite_is_blamed(example):
    (example.folder / "odd").write_text("a b 1\nb c 1\nc a 1\nc d 2\n")
    (line,) = example.doubling("solve", "matching", "odd", *PLUGIN, code=2).splitlines()
    assert line.startswith("doubling: odd: matching needs a bipartite graph")
