"""Times are warm, CPU time is measured and limited, and a busy machine causes no time-out."""

import json
import os
import sys

import pytest

from harness import load
from harness.execution.isolation.cpu import delay
from harness.store.merging import merge
from tests.programs.conftest import bench, on_square, program, script
from tests.runner.conftest import naive

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]

__all__ = ["bench"]

SPIN = "while :; do :; done"


@pytest.fixture
def crowd(lab):
    """Keeps one core busy with three processes. Returns what puts a sweep on that core too."""

    def pin():
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])

    def start():
        return [lab.spawn("-S", "-c", "while True: pass", preexec_fn=pin) for _ in range(3)]

    return start, pin


@pytest.mark.parametrize("min_time", [0, "1ms"])
def test_the_first_solve_of_a_process_counts_only_if_it_is_long(lab, min_time):
    lab.script("slow_start", "nap", min_time=min_time)
    lab.run()
    runs = lab.by("algorithm")
    assert runs["slow_start"]["seconds"] < 0.2 and runs["slow_start"]["warm"]
    assert runs["nap"]["repeats"] == 1


def test_the_times_of_an_older_version_are_replaced_and_never_joined(lab):
    lab.script("brute")
    lab.run()
    (record,) = lab.records()
    older = {key: record[key] for key in record.keys() - {"warm", "cpu_samples"}}
    (lab.out / "runs.jsonl").write_text(json.dumps(older | {"seconds": 1e-9, "samples": [1e-9]}))
    (old := lab.folder / "old").mkdir()
    (old / "runs.jsonl").write_bytes((lab.out / "runs.jsonl").read_bytes())

    lab.run("--reuse-stale", "--rounds", "2")
    assert lab.records()[0]["samples"] == [1e-9]
    assert "1 will run again because an older version timed" in lab.run("--rounds", "2")
    assert lab.records()[0]["rounds"] == 2 and lab.records()[0]["seconds"] > 1e-9
    assert merge([old, lab.out], lab.folder / "both").apart == 1


def test_the_cpu_limit_counts_all_threads_and_processes_but_no_sleep(bench):
    script(bench.folder, "spins", f"({SPIN}) & ({SPIN}) & wait")
    script(bench.folder, "hides", f"(setsid sh -c '{SPIN}' &); sleep 120")
    stopped = ["burns", "burns_in_threads", "burns_in_children"]
    solvers = [*naive(*stopped, "nap", "compiling"), program("./spins"), program("./hides")]
    bench.configure(solvers, plugins=["scripted.py"], limits={"cpu": 0.3})
    bench.run()
    runs = bench.by("algorithm")
    assert [runs.pop(name)["status"] for name in ("nap", "compiling")] == ["ok", "ok"]
    assert len(runs) == 5
    for run in runs.values():
        assert (run["status"], run["message"]) == ("timeout", "stopped at the CPU limit of 0.3 s")
        assert run["cpu_seconds"] > run["cpu_limit"] == 0.3
        assert 0 < run["stopped_seconds"] < run["time_limit"] and "seconds" not in run


def test_a_run_that_the_wall_time_stops_has_its_cpu_time(lab):
    lab.script("burns_from_six", "sleeps", n=6, limits={"time": 1, "cpu": 30})
    lab.run()
    runs = lab.by("algorithm")
    assert {run["message"] for run in runs.values()} == {"stopped at the time limit of 1 s"}
    assert runs["burns_from_six"]["cpu_seconds"] > 0.5 > runs["sleeps"]["cpu_seconds"]


def test_a_heuristic_may_answer_at_the_cpu_limit_and_a_helper_that_is_left_behind_counts(bench):
    on_square_only = "grep -q '^4 1 6\\|^1 4 6' || exit"
    script(bench.folder, "anytime", f"{on_square_only}; echo told $1 >&2; echo 1 3; {SPIN}")
    burn = "import time\nwhile time.process_time() < 0.4: pass\nopen('done', 'w')\ntime.sleep(120)"
    helper = f'rm -f done; {sys.executable} -S -c "{burn}" &'
    script(bench.folder, "helped", f"{helper}\nuntil [ -e done ]; do sleep 0.1; done; echo 1 3")
    anytime = program("./anytime {time_limit}", heuristic=True, metrics={"told": r"told (\S+)"})
    on_square(bench, [anytime, program("./helped")], limits={"cpu": 0.8})
    bench.run()
    runs = bench.by("algorithm")
    assert bench.statuses() == {"anytime": "ok", "helped": "ok"}
    assert runs["anytime"]["cpu_seconds"] > runs["anytime"]["detail.told"] == 0.8
    assert runs["helped"]["cpu_seconds"] > 0.35


def test_a_wait_for_a_core_is_told_and_counts_towards_no_limit(lab, crowd):
    start, pin = crowd
    script(lab.folder, "dozes", "sleep 0.5; exit 3")
    solvers = [*naive("burns", "nap", "sleeps"), program("./dozes", exit_codes={3: "timeout"})]
    lab.configure(solvers, plugins=["scripted.py"], limits={"time": 1})
    start()
    said = " ".join(lab.run(preexec_fn=pin).split())
    assert lab.statuses() == {"burns": "ok", "nap": "ok", "sleeps": "timeout", "dozes": "timeout"}
    burns = lab.by("algorithm")["burns"]
    assert burns["seconds"] > 1 > burns["seconds"] - burns["waited_seconds"]
    assert "warning: 1 run waited for a core" in said


def test_a_time_out_on_a_busy_machine_neither_stands_nor_prunes(lab, crowd):
    start, pin = crowd
    lab.script("burns_from_six", n=[5, 6, 7], prune=True, limits={"time": 0.25})
    hogs = start()
    assert "had to wait for a core" in " ".join(lab.run(preexec_fn=pin, code=1).split())
    assert lab.statuses("n") == {5: "ok"}
    for hog in hogs:
        hog.kill()
    lab.doubling("report", "out", "--figures", "cactus")
    assert "lacks 2 runs that ran out of time while" in (lab.out / "report.html").read_text()
    lab.script("burns_from_six", n=[5, 6, 7], prune=True, limits={"cpu": 0.25})
    lab.run()
    assert load(lab.out).sort_values("n")["status"].tolist() == ["ok", "timeout", "pruned"]


@pytest.mark.parametrize(
    ("threads", "cores", "expected"),
    [
        ([], 2, 0),
        ([(0.1, 0)], 2, 0),
        ([(0.1, 0.3)], 16, 0.3),
        ([(0.25, 0.75)] * 8, 2, 0),
        ([(0.25, 0.75)] * 8, 4, 0.5),
        ([(0.25, 0.75)] * 8, 16, 0.75),
    ],
)
def test_only_other_work_delays_a_run(threads, cores, expected):
    cpu = sum(ran for ran, _ in threads)
    assert delay(threads, cpu, 1, cores) == pytest.approx(expected)
