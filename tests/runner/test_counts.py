"""Instruction counts. Valgrind takes a minute to start a worker, so there is one real sweep."""

import shutil

import pytest

from harness import load
from harness.sweep.rounds import needs_count, with_count
from tests.runner.conftest import Lab, naive

pytestmark = pytest.mark.slow

STEPS = ["steps_0", "steps_200000", "steps_400000"]


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    if not shutil.which("valgrind"):
        pytest.skip("needs Valgrind")
    lab = Lab(tmp_path_factory.mktemp("counts"))
    twice = {"type": "naive", "algorithm": ["held-karp", STEPS[1]], "error": [1e-6, 1e-7]}
    solvers = [twice, *naive(*STEPS, "program", "forks", "slow_to_count")]
    for steps in (0, 3000):
        loop = f"i=0; while [ $i -lt {steps} ]; do i=$((i+1)); done; echo 1 2 3 4 5"
        entry = {"command": ["sh", "-c", loop], "heuristic": True, "label": f"sh {steps}"}
        solvers.append({"type": "naive", **entry})
    lab.configure(solvers, plugins=["scripted.py"])
    lab.run()
    lab.timed = load(lab.out)
    lab.configure(solvers, plugins=["scripted.py"], count="instructions", limits={"count": 8})
    lab.output = lab.run()
    lab.counts = load(lab.out).groupby("algorithm")["instructions"].agg(list)
    return lab


def test_counts_repeat_and_follow_the_work(sweep):
    first, second = sweep.counts[STEPS[1]]
    assert abs(first - second) < 0.005 * first
    none, one, two = (sweep.counts[name][0] for name in STEPS)
    assert (two - none) / (one - none) == pytest.approx(2, 0.01)
    assert 50 < (one - none) / 200_000 < 1000 and 0 < none < one / 4


def test_a_count_has_no_start_up_and_no_compilation(sweep):
    assert all(10**4 < count < 10**7 for count in sweep.counts["held-karp"])


def test_a_program_that_a_plug_in_starts_is_counted(sweep):
    assert sweep.counts["program"][0] > sweep.counts["steps_0"][0] + 3000 * 1000


def test_a_program_is_counted_without_its_files(sweep):
    idle, busy = sorted(sweep.counts["sh"])
    own = sweep.counts["program"][0] - sweep.counts["steps_0"][0]
    assert busy - idle == pytest.approx(own, 0.1) and idle < 2 * min(sweep.counts["held-karp"])


def test_counting_leaves_times_and_statuses_alone(sweep):
    columns = ["status", "seconds", "samples", "cpu_seconds", "peak_bytes"]
    assert load(sweep.out)[columns].equals(sweep.timed[columns])
    assert "11 will get a count" in sweep.output and "counted in 9 runs" in sweep.output


def test_a_count_that_fails_says_why(sweep):
    runs = sweep.by("algorithm")
    for name, words in (("slow_to_count", "count limit of 8 s"), ("forks", "it forks")):
        assert words in runs[name]["count_message"] and words in sweep.output
        assert "instructions" not in runs[name]
    assert not needs_count(runs["forks"], 8) and needs_count(runs["slow_to_count"], 9)


def test_a_count_of_another_answer_is_none():
    record = {"value": "7", "instance_digest": "a"}
    assert with_count(record, record | {"instructions": 5}, 1)["instructions"] == 5
    for other in ({"value": "8"}, {"instance_digest": "b"}):
        assert "instructions" not in with_count(record, record | other | {"instructions": 5}, 1)


@pytest.mark.parametrize("options", [[], ["--dry-run"]])
def test_without_valgrind_the_config_is_refused(lab, options):
    lab.configure(["naive"], count="instructions")
    lab.environment["PATH"] = str(lab.folder)
    output = lab.run(*options, code=2)
    assert "sweep.yaml:1:" in output and "apt-get install valgrind" in output
    assert not lab.out.exists()
