"""What the machine does to a run leads to another attempt or a clear stop, never to a result."""

import contextlib
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import networkx
import pytest

import doubling
from doubling import memory
from harness.execution.isolation import memory as child_memory
from harness.execution.isolation.pauses import RunningClock
from harness.model.limits import Limits
from tests.runner.conftest import DATA, naive, tree_of, wait_for

pytestmark = pytest.mark.slow

GIB = 1 << 30
TEAM = "int team(void) { int n = 0;\n#pragma omp parallel reduction(+:n)\nn++; return n; }\n"


def send(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def pause(pids, seconds):
    send(pids, signal.SIGSTOP)
    time.sleep(seconds)
    send(pids, signal.SIGCONT)


@pytest.mark.parametrize("seconds, whole", [(4, True), (0.1, True), (0.5, False)])
def test_a_run_that_was_paused_is_done_again(lab, seconds, whole):
    lab.script("first_waits", n=[5, 6], prune=True, limits={"time": 3})
    sweep = lab.start()
    child = wait_for(lambda: lab.pids("first_waits"))
    pause([sweep.pid, *tree_of(sweep)] if whole else child, seconds)
    (lab.folder / "open").touch()
    lab.finish(sweep)
    assert lab.statuses("n") == {5: "ok", 6: "ok"}
    assert len(lab.pids("first_waits")) == 3 and len(lab.lines()) == 2


def test_a_solver_that_sleeps_or_stops_itself_still_times_out(lab):
    lab.script("sleeps", "stops_itself", limits={"time": 1.5})
    sweep = lab.start()
    wait_for(lambda: lab.pids("sleeps"))
    pause([sweep.pid, *tree_of(sweep)], 0.3)
    lab.finish(sweep)
    assert lab.statuses() == {"sleeps": "timeout", "stops_itself": "timeout"}


def test_a_freeze_without_a_signal_is_noticed():
    with contextlib.closing(RunningClock(0.01)) as clock:
        before = clock.now()
        time.sleep(0.3)
        assert clock.now() == pytest.approx(before, abs=1e-6) and clock.lost >= 0.3


@pytest.mark.parametrize("victims", [slice(None), slice(1, 2), slice(2, 3)])
def test_sigterm_to_the_workers_or_the_run_is_no_crash(lab, victims):
    lab.script("first_waits")
    sweep = lab.start()
    wait_for(lambda: lab.pids("first_waits"))
    send(tree_of(sweep)[victims], signal.SIGTERM)
    lab.finish(sweep)
    assert [json.loads(line)["status"] for line in lab.lines()] == ["ok"]


def test_a_run_that_is_evicted_every_time_stays_to_do(lab):
    lab.script("sleeps")
    sweep = lab.start()
    for attempt in range(1, 6):
        wait_for(lambda: len(lab.pids("sleeps")) == attempt)  # noqa: B023
        send(tree_of(sweep)[:1], signal.SIGTERM)
    assert "its worker was killed by SIGTERM" in lab.finish(sweep, code=1)
    assert not lab.records()


def test_a_solver_that_finds_the_disk_full_has_not_crashed(lab):
    lab.script("no_room", "brute")
    assert "No space left on device" in lab.run(code=1)
    assert lab.statuses() == {"brute": "ok"}
    (lab.folder / "open").touch()
    assert "1 done, 1 to do" in lab.run()


def test_plug_ins_may_keep_pools_of_threads(lab):
    (lab.folder / "team.c").write_text(TEAM)
    build = ["cc", "-fopenmp", "-shared", "-fPIC", "team.c", "-o", "team.so"]
    if not shutil.which("cc") or subprocess.run(build, cwd=lab.folder).returncode:
        pytest.skip("needs a C compiler with OpenMP")
    shutil.copy(DATA / "threaded.py", lab.folder)
    solvers = [{"type": "naive", "algorithm": ["openmp", "pool"], "threads": 2}]
    lab.configure(solvers, n=[5, 6], plugins=["threaded.py"], limits={"time": 10})
    lab.run()
    assert {record["status"] for record in lab.records()} == {"ok"}
    assert lab.by("algorithm")["openmp"]["detail.team"] == 2


def test_a_missing_library_stops_the_sweep_before_any_run(lab):
    lab.configure(["naive", *naive("cpsat")])
    lab.hide("ortools")
    for options in ([], ["--dry-run"]):
        output = lab.run(*options, code=2)
        assert "sweep.yaml:10: cpsat needs ortools" in output and "pip install" in output
    assert not lab.out.exists()


def test_a_full_disk_costs_the_new_report_only(lab):
    lab.configure(["naive"])
    lab.run()
    lab.doubling("report", "out")
    before = {path: path.read_bytes() for path in lab.out.rglob("*") if path.is_file()}
    lab.environment["PYTHONDONTWRITEBYTECODE"] = "1"
    for size in (500, 5000, len(before[lab.out / "report.html"]) - 1):

        def full(size=size):
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        output = lab.finish(lab.spawn("-m", "harness", "report", "out", preexec_fn=full), code=2)
        assert output.startswith("doubling: out/") and "cannot write" in output
        assert {p: p.read_bytes() for p in lab.out.rglob("*") if p.is_file()} == before


def container(root, monkeypatch, cgroup, files):
    for name, text in {"../../../proc/self/cgroup": cgroup, **files}.items():
        path = (root / "sys/fs/cgroup" / name).resolve()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n")
    monkeypatch.setattr(memory, "_ROOT", root)


@pytest.mark.parametrize(
    "cgroup, files",
    [
        (
            "0::/job/step",
            {
                "job/step/memory.max": "max",
                "job/memory.max": GIB,
                "job/memory.current": GIB - 1000,
                "job/memory.stat": "anon 5\ninactive_file 3000",
            },
        ),
        (
            "5:cpu:/other\n4:memory:/docker/unseen\n0::/",
            {
                "memory/memory.limit_in_bytes": GIB,
                "memory/memory.usage_in_bytes": GIB - 1000,
                "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 3000",
            },
        ),
    ],
)
def test_tables_are_sized_for_the_container(tmp_path, monkeypatch, cgroup, files):
    container(tmp_path, monkeypatch, cgroup, files)
    assert (memory.capacity(), memory.free()) == (GIB, 4000)
    assert child_memory.fitted(Limits()).memory == GIB // 2
    assert child_memory.fitted(Limits(memory=1 << 20)).memory == 1 << 20
    with pytest.raises(doubling.Refused, match=r"4,?000 are available"):
        doubling.solve(doubling.TSP(networkx.complete_graph(14)))


def test_a_run_records_the_memory_that_it_could_have(lab):
    lab.configure(naive("grab"), limits={"memory": "1024 TiB"})
    assert "the memory limit is lowered" in lab.run()
    assert lab.records()[0]["memory_limit"] < memory.capacity()
    assert "0 to do" in lab.run("--dry-run")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_kill_for_want_of_memory_is_an_accident(lab):
    script = (
        "import itertools, os\n"
        "from harness.execution.isolation import fork, memory\n"
        "memory.oom_kills = itertools.count(memory.oom_kills()).__next__\n"
        "print(fork.isolated(lambda _: os.kill(os.getpid(), 9), 60).kind)"
    )
    assert lab.finish(lab.spawn("-c", script)) == "accident\n"
