"""Results under different limits: which stand, how they merge, and what a reader is told."""

import pytest

import harness
from harness.model.limits import Limits
from harness.plugins.method_code import method_code
from harness.report import build
from harness.report.comparison import compare
from harness.store.merging import merge
from harness.sweep.pruning import Pruner
from harness.sweep.resume import TIMED_COLD, Policy, backlog
from tests.programs.conftest import on_square, program, use
from tests.programs.test_folders import timed
from tests.report.sweeps import folder, frame, read_csv, run

pytestmark = pytest.mark.slow

STOPPED = {"heuristic": True, "seconds": 10.2}
OUT_OF_CPU = {"status": "timeout", "cpu_limit": 3, "cpu_seconds": 3.01}
TOLD = {"solver.command": "sh {time_limit}"}
SETUP = "while reading the instance: it took more than the setup limit of 5 s"


def test_two_identical_programs_have_one_status_under_a_lowered_limit(bench):
    use(bench, "lowered-limit")
    bench.run()
    on_square(bench, [program("./slow-a"), program("./slow-b")], limits={"time": 1})
    assert "1 will run again because the time limit was lowered" in bench.run()
    assert bench.statuses() == {"slow-a": "timeout", "slow-b": "timeout"}


@pytest.mark.parametrize(
    "stored, limits, reason",
    [
        ({"seconds": 2}, Limits(3, 100), None),
        ({"seconds": 2}, Limits(1, 100), "the time limit was lowered"),
        ({"status": "timeout"}, Limits(1, 100), None),
        (STOPPED, Limits(10, 100), None),
        (STOPPED, Limits(20, 100), "the time limit was raised"),
        (STOPPED | {"status": "missed"}, Limits(20, 100), "the time limit was raised"),
        (STOPPED | {"seconds": 2}, Limits(20, 100), None),
        (STOPPED | TOLD | {"seconds": 2}, Limits(5, 100), "the time limit was lowered"),
        (TOLD | {"seconds": 2}, Limits(20, 100), None),
        ({"seconds": 2, "cpu_seconds": 4}, Limits(10, 100, cpu=5), None),
        ({"seconds": 2, "cpu_seconds": 4}, Limits(10, 100, cpu=3), "the CPU limit was lowered"),
        (OUT_OF_CPU, Limits(20, 100, cpu=3), None),
        (OUT_OF_CPU, Limits(10, 100, cpu=2), None),
        (OUT_OF_CPU, Limits(10, 100, cpu=4), "the CPU limit was raised"),
        (OUT_OF_CPU, Limits(10, 100), "the CPU limit was raised"),
        (OUT_OF_CPU | {"cpu_seconds": 0.1}, Limits(10, 100), None),
        (OUT_OF_CPU | {"cpu_seconds": 0.1}, Limits(20, 100, cpu=3), "the time limit was raised"),
        (
            OUT_OF_CPU | {"status": "ok", "heuristic": True},
            Limits(10, 100),
            "the CPU limit was raised",
        ),
        ({"seconds": 0.01, "warm": None}, Limits(10, 100), TIMED_COLD),
        ({"seconds": 2, "warm": None}, Limits(10, 100), None),
        ({"peak_bytes": 60}, Limits(10, 70), None),
        ({"peak_bytes": 60}, Limits(10, 50), "the memory limit was lowered"),
        ({"status": "crashed", "message": SETUP}, Limits(10, 100, setup=5), None),
        ({"status": "crashed", "message": SETUP}, Limits(10, 100), "the setup limit changed"),
    ],
)
def test_which_results_a_new_limit_brings_back(plan, stored, limits, reason):
    entry = f"{{type: naive, command: sh, heuristic: {'heuristic' in stored}}}"
    (one,) = plan(f"problems: {{type: tsp, n: 5}}\nweights: unit\nsolvers: {entry}")
    record = one.columns | {"status": "ok", "warm": True, "time_limit": 10, "memory_limit": 100}
    record |= {"instance_id": one.instance.instance_id, "code": method_code(one.method)}
    work = backlog([one], {one.run_id: record | stored}, Policy(limits), Pruner([]))
    assert [*work.again] == ([reason] if reason else [])


def test_every_form_of_every_table_tells_of_unequal_limits(tmp_path):
    records = [run("naive", 5.0), run("gap", None, time_limit=1.0), run("embedding", 0.5)]
    page = build(folder(tmp_path, records), figures=[])
    told = "different time limits (1 s, 10 s), so they cannot be compared fairly"
    assert f'<p class="caution">These runs had {told}' in page.read_text()
    assert told in read_csv(tmp_path / "summary.csv")[0]["caution"]
    for path in (tmp_path / "tables").iterdir():
        lines = path.read_text().replace("\\", "").splitlines()
        assert any(told in line and not line.startswith("%") for line in lines), path


def test_a_limit_that_decided_nothing_is_only_noted(tmp_path):
    build(folder(tmp_path, [run("naive", 0.5, time_limit=1.0), run("gap", None)]), figures=[])
    assert "would be the same under 10 s" in (tmp_path / "tables/solvers.md").read_text()
    assert "caution" not in read_csv(tmp_path / "summary.csv")[0]


@pytest.mark.parametrize("order", [1, -1])
def test_merge_keeps_the_result_that_got_further(tmp_path, order):
    place = {"host": "a", "cpu": "x"}
    short = [run(seconds=None, seed=seed, time_limit=1.0, **place) for seed in (0, 1)]
    short += [run(seconds=None, status="pruned", seed=2, time_limit=1.0, **place)]
    short += [timed(0.5, seed=3, time_limit=1.0)]
    long = [timed(5.0), run(seconds=None, seed=1, **place), timed(6.0, seed=2), timed(0.6, seed=3)]
    both = [folder(tmp_path / "short", short), folder(tmp_path / "long", long)]
    merged = merge(both[::order], tmp_path / "out")
    runs = harness.load(tmp_path / "out").sort_values("seed")
    assert (merged.superseded, merged.joined, merged.apart) == (3, 1, 0)
    assert runs["status"].tolist() == ["ok", "timeout", "ok", "ok"]
    assert set(runs["label"]) == {"naive"} and set(runs["time_limit"]) == {10}


@pytest.mark.parametrize("other", [{"host": "b"}, {"code": "new"}])
def test_merging_two_merges_adds_nothing(tmp_path, other):
    a, b = folder(tmp_path / "a", [timed(1.0)]), folder(tmp_path / "b", [timed(2.0, **other)])
    merge([a, b], tmp_path / "ab")
    merge([b, a], tmp_path / "ba")
    merge([tmp_path / "ab", tmp_path / "ba"], tmp_path / "all")
    assert harness.load(tmp_path / "all").equals(harness.load(tmp_path / "ab"))


def test_compare_says_when_both_sides_are_one_measurement():
    def notes(sweep, seconds):
        new = [timed(1.0, sweep_id="one"), timed(seconds, sweep_id=sweep, seed=1)]
        old = [timed(1.0, sweep_id="one", seed=seed) for seed in (0, 1)]
        return " ".join(compare(frame(old), frame(new)).notes)

    assert "in 2 runs both sides hold the very same measurement" in notes("one", 1.0)
    assert "in 1 run both sides hold the very same measurement" in notes("two", 1.0)
