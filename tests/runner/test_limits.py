"""One sweep of really misbehaving algorithms, and what each of them must come to."""

import sys

import psutil
import pytest

from harness import load
from tests.runner.conftest import Lab, alive, naive

pytestmark = pytest.mark.slow

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs a subreaper")

EXPECTED = {
    "brute": "ok",
    "spin": "timeout",
    "always-spin": "timeout",
    "always-segfault": "crashed",
    "segfault": "crashed",
    "killed": "crashed",
    "kill_worker": "crashed",
    "leave": "crashed",
    "flaky": "crashed",
    "daemon": "ok",
    "twin": "ok",
    "chatty": "ok",
    "compiling": "ok",
}


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("limits"))
    lab.configure(naive(*EXPECTED), limits={"time": "1.5s"})
    lab.output = lab.run(code=1)
    return lab


def test_each_failure_costs_one_run(sweep):
    assert sweep.statuses() == EXPECTED
    assert len(sweep.lines()) == len(EXPECTED)
    assert len({r["value"] for r in sweep.records() if r["status"] == "ok"}) == 1


def test_a_crash_is_explained(sweep):
    runs = sweep.by("algorithm")
    assert "SIGSEGV" in runs["segfault"]["message"]
    assert 'File "misbehaving.py"' in runs["segfault"]["message"]
    assert "SIGKILL" in runs["killed"]["message"]
    assert runs["flaky"]["message"].startswith("RuntimeError: no luck in here.txt\nTraceback")


def test_records_hold_no_absolute_path(sweep):
    text = "".join(path.read_text() for path in sweep.out.glob("*.jsonl"))
    assert str(sweep.folder) not in text and sys.prefix not in text and 'File \\"/' not in text


def test_only_answers_have_seconds(sweep):
    frame = load(sweep.out)
    assert (frame["seconds"].notna() == (frame["status"] == "ok")).all()


def test_compilation_is_neither_timed_nor_limited(sweep):
    assert sweep.by("algorithm")["compiling"]["seconds"] < 1.5


def test_what_a_solver_prints_stays_out_of_the_output(sweep):
    assert "noise" not in sweep.output and "\x1b" not in sweep.output


@linux_only
def test_no_process_is_left(sweep):
    solves = sweep.by("algorithm")["daemon"]["repeats"]
    assert len(sweep.pids("daemon-*")) == solves + 3  # Who kills the worker gets three attempts.
    assert not any(map(alive, sweep.pids("daemon-*") + sweep.pids("spin")))


def test_memory_is_limited_and_measured(lab):
    lab.configure(naive("grow", "grab", "grow_in_child", "hold", "brute"), limits={"memory": "99M"})
    lab.run()
    runs = lab.by("algorithm")
    assert {runs[name]["status"] for name in ("grow", "grab", "grow_in_child")} == {"memout"}
    assert 45 << 20 < runs["hold"]["peak_bytes"] < 60 << 20
    assert runs["brute"]["peak_bytes"] < 8 << 20


def test_fast_runs_are_repeated_on_one_thread_unless_asked(lab):
    solvers = [*naive("brute", "nap"), {"type": "naive", "algorithm": "threads", "threads": [1, 2]}]
    lab.configure(solvers, min_time="0.5s")
    lab.run()
    runs = lab.by("label")
    assert runs["naive (brute)"]["repeats"] == len(lab.pids("brute")) > 1
    nap = runs["naive (nap)"]
    assert nap["repeats"] == 1 and nap["seconds"] >= 0.6 > 2 * nap["cpu_seconds"]
    assert runs["naive (threads)"]["detail.threads"] == 1
    assert runs["naive (threads, threads=2)"]["detail.threads"] == min(2, cores())


def cores():
    return len(psutil.Process().cpu_affinity()) if sys.platform == "linux" else psutil.cpu_count()


FAMILIES = """
import ctypes, generators, doubling

@generators.weight_family("odd")
def odd(rng, *, fate: str):
    while fate == "hang":
        pass
    if fate == "segfault":
        ctypes.string_at(0)
    if fate == "impossible":
        raise doubling.InputError("there is no such set")
    return [1, 2, 3]
"""


def test_a_generator_cannot_hang_or_end_the_sweep(lab):
    (lab.folder / "families.py").write_text(FAMILIES)
    fates = {"type": "odd", "fate": ["hang", "segfault", "impossible", "fine"]}
    plugins = ["misbehaving.py", "families.py"]
    lab.configure(naive("brute"), weights=[fates], plugins=plugins, limits={"setup": "2s"})
    output = lab.run(code=1)
    assert lab.statuses("weights.fate") == {"hang": "crashed", "segfault": "crashed", "fine": "ok"}
    assert "while generating the instance" in lab.by("weights.fate")["hang"]["message"]
    assert "sweep.yaml:" in output and "there is no such set" in output


def test_a_run_that_is_stopped_has_its_encoded_range(lab):
    weights = [{"type": "ap", "size": 3, "bits": 70}]
    lab.configure([{"type": "gap", "bounds": "paper"}], n=30, weights=weights, limits={"time": 0.5})
    lab.run()
    (record,) = lab.records()
    assert (record["status"], record["encoded_range"]) == ("timeout", "61")
