"""Real interruptions, and what a later sweep reuses."""

import json
import resource
import shutil
import signal
import sys
from collections import Counter

import psutil
import pytest

from harness import load, store
from harness.model.limits import Limits
from harness.plugins import digests
from harness.sweep.pruning import Pruner
from harness.sweep.resume import Policy, backlog
from tests.runner.conftest import alive, naive, wait_for

pytestmark = pytest.mark.slow


def assert_each_run_once(lab, runs):
    counts = Counter(json.loads(line)["run_id"] for line in lab.lines())
    assert len(counts) == runs and set(counts.values()) == {1}


@pytest.mark.parametrize("number, code", [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_killed_sweep_leaves_no_process_and_goes_on(lab, number, code):
    # Pruning puts the sizes in order, so that two runs are recorded before the gate.
    lab.configure(naive("gate"), n=[5, 6, 7, 8], prune=True)
    sweep = lab.start(preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_for(lambda: lab.pids("waiting"))
    tree = [process.pid for process in psutil.Process(sweep.pid).children(recursive=True)]
    assert set(lab.pids("waiting")) < set(tree)
    if number == signal.SIGINT:
        assert "another sweep is using this folder" in lab.run(code=2)
    sweep.send_signal(number)
    lab.finish(sweep, code)
    daemons = lab.pids("daemon-*") if sys.platform == "linux" else []
    wait_for(lambda: not any(map(alive, tree + daemons)))
    before = lab.lines()
    assert len(before) == 2

    (lab.folder / "open").touch()
    assert "2 done, 2 to do" in lab.run()
    assert lab.lines()[:2] == before
    assert_each_run_once(lab, 4)


def test_a_full_disk_tears_a_line_and_loses_nothing(lab):
    lab.configure(naive("brute"), seeds=12)
    full = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))  # noqa: E731
    lab.environment["PYTHONDONTWRITEBYTECODE"] = "1"
    assert "runs.jsonl: cannot write" in lab.run(code=2, preexec_fn=full)
    assert (lab.out / "runs.jsonl").stat().st_size == 5000
    assert 0 < len(load(lab.out)) < 12
    lab.run()
    assert_each_run_once(lab, 12)


def test_results_of_changed_code_are_repeated_unless_reused(lab):
    lab.configure(["naive", *naive("brute")], n=[5, 6, 7])
    lab.run()
    with (lab.folder / "misbehaving.py").open("a") as plugin:
        plugin.write("CHANGED = True\n")
    assert "reusing 3 results from code that has changed" in lab.run("--reuse-stale")
    assert "3 will run again because the solver's code changed" in lab.run()
    frame = load(lab.out)
    sweeps = {sweep["sweep_id"]: sweep for sweep in store.read_sweeps(lab.out)}
    assert len(frame) == 6 and set(frame["sweep_id"]) == set(sweeps) and len(sweeps) == 2
    assert set(frame[frame["sweep_id"] == list(sweeps)[-1]]["algorithm"]) == {"brute"}
    latest = list(sweeps.values())[-1]
    assert latest["config"] == (lab.folder / "sweep.yaml").read_text()
    assert latest["planned"] == 6 and {"numpy", "numba"} <= latest["versions"].keys()
    assert set(frame["host"]) == {latest["host"]} and latest["cpu"] and "commit" in latest


def test_raised_limits_and_retry(lab):
    lab.configure(naive("nap", "flaky"), limits={"time": "0.5s"})
    lab.run(code=1)
    assert lab.statuses() == {"nap": "timeout", "flaky": "crashed"}
    (lab.folder / "open").touch()
    lab.configure(naive("nap", "flaky"), limits={"time": "1m"})
    assert "the time limit was raised" in lab.run("--retry", "crashed")
    assert lab.statuses() == {"nap": "ok", "flaky": "ok"}


def test_pruning_is_recorded_and_can_be_undone(lab):
    settings = {"n": [8, 5, 7, 6], "limits": {"time": "1s"}}
    lab.configure(naive("slow_from_six"), prune=True, **settings)
    lab.run()
    assert lab.statuses("n") == {5: "ok", 6: "timeout", 7: "pruned", 8: "pruned"}
    assert lab.by("n")[8]["message"] == "skipped after a timeout at n=6"
    assert "0 to do" in lab.run("--dry-run")
    lab.configure(naive("slow_from_six"), **settings)
    assert "2 to do" in lab.run("--dry-run")


@pytest.mark.parametrize(
    "stored, policy, again",
    [
        ({"status": "ok"}, Policy(Limits(99, 99)), False),
        ({"status": "timeout"}, Policy(Limits(10, 99)), False),
        ({"status": "timeout"}, Policy(Limits(11, 10)), True),
        ({"status": "memout"}, Policy(Limits(99, 10)), False),
        ({"status": "memout"}, Policy(Limits(10, 11)), True),
        ({"status": "memout", "stopped_seconds": 8}, Policy(Limits(9, 10)), False),
        ({"status": "memout", "stopped_seconds": 8}, Policy(Limits(7, 10)), True),
        ({"status": "refused"}, Policy(Limits(10, 11)), True),
        ({"status": "crashed"}, Policy(Limits(99, 99), ["wrong"]), False),
        ({"code": "other"}, Policy(Limits(10, 10)), True),
        ({"code": "other"}, Policy(Limits(10, 10), reuse_stale=True), False),
        ({"instance_id": "other"}, Policy(Limits(10, 10)), True),
        ({"instance_id": "other", "file": "a"}, Policy(Limits(10, 10), reuse_stale=True), True),
    ],
)
def test_which_results_stand(plan, stored, policy, again):
    (run,) = plan("problems: {type: tsp, n: 5}\nweights: unit\nsolvers: naive")
    record = {"status": "ok", "time_limit": 10, "memory_limit": 10}
    record |= {"instance_id": run.instance.instance_id, "code": digests.solver_code()}
    work = backlog([run], {run.run_id: record | stored}, policy, Pruner([]))
    assert (work.pending, work.done) == (([run], []) if again else ([], [run]))


def test_an_edit_to_any_file_that_a_solve_may_run_changes_the_digest(tmp_path, monkeypatch):
    library = tmp_path / "doubling"
    shutil.copytree(digests.package_folder("doubling"), library)
    (library / "later").mkdir()
    (library / "later" / "moved.py").touch()
    monkeypatch.setattr(digests, "package_folder", lambda name: tmp_path / name)
    before, ignored = digests.solver_code.__wrapped__(), set()
    for path in library.rglob("*.py"):
        path.write_text(path.read_text() + "EDITED = True\n")
        if before == (before := digests.solver_code.__wrapped__()):
            ignored.add(path.relative_to(library).parts[0])
    assert ignored == {"analysis", "formats"}
