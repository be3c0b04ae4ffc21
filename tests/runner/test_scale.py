"""Serial, parallel and Dask sweeps. The cluster is real, and listens on loopback only."""

import json
import subprocess

import pytest

from harness import store
from tests.runner.conftest import alive, naive, tree_of, wait_for

pytestmark = pytest.mark.slow

SQUARE = "a b 1\nb c 2\nc d 3\nd e 4\ne a 5\n" + "".join(
    f"{u} {v} 9\n" for u, v in ["ac", "ad", "bd", "be", "ce"]
)


def answers(lab):
    return {r["run_id"]: (r["instance_id"], r["status"], r.get("value")) for r in lab.records()}


@pytest.fixture
def cluster(lab):
    """The address of a scheduler, and a function that starts a worker."""
    pytest.importorskip("distributed")
    elsewhere = lab.folder / "elsewhere"
    elsewhere.mkdir()
    quiet = {"stdout": subprocess.DEVNULL, "cwd": elsewhere}
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    notice = elsewhere / "scheduler.json"
    options = [*loopback, "--port", "0", "--scheduler-file", str(notice)]
    lab.scheduler = lab.spawn("-m", "distributed.cli.dask_scheduler", *options, **quiet)
    wait_for(lambda: notice.exists() and notice.read_text().rstrip().endswith("}"))
    address = json.loads(notice.read_text())["address"]
    options = [*loopback, "--nthreads", "1", "--no-nanny", "--local-directory", str(elsewhere)]
    start = ["-m", "distributed.cli.dask_worker", address, *options]
    return address, lambda: lab.spawn(*start, **quiet)


def test_serial_parallel_and_dask_agree_though_a_worker_is_killed(lab, cluster):
    address, start_worker = cluster
    (lab.folder / "square.txt").write_text(SQUARE)
    files = [{"type": "tsp", "path": "square.txt"}]
    lab.configure(["naive", *naive("gate", "grab")], n=[5, 6, 7], files=files, rounds=2)
    sweep = lab.start("--scheduler", address)
    wait_for(lab.out.exists)
    # The workers come late, and cannot see the plug-in's file.
    plugin = (lab.folder / "misbehaving.py").rename(lab.folder / "hidden")
    workers = [start_worker(), start_worker()]
    (waiting,) = wait_for(lambda: lab.pids("waiting"))
    (victim,) = [worker for worker in workers if waiting in tree_of(worker)]
    tree = tree_of(victim)
    victim.kill()
    wait_for(lambda: not any(map(alive, tree)))
    (lab.folder / "open").touch()
    lab.finish(sweep)
    plugin.rename(lab.folder / "misbehaving.py")
    on_dask = answers(lab)
    assert len(lab.lines()) == 12 and lab.statuses()["grab"] == "memout"
    assert {r.get("value") for r in lab.records() if "file" in r} == {"15", None}
    assert store.read_sweeps(lab.out)[0]["cluster"]
    assert {len(r["samples"]) for r in lab.records() if r["status"] == "ok"} == {2}

    for jobs in ("1", "2"):
        lab.out = lab.folder / f"jobs-{jobs}"
        lab.run("--jobs", jobs)
        assert answers(lab) == on_dask

    # When the sweep itself is killed, the cluster drops its run.
    (survivor,) = [worker for worker in workers if worker is not victim]
    for name in ("open", "waiting"):
        (lab.folder / name).unlink()
    lab.out = lab.folder / "abandoned"
    lab.configure(naive("gate"), n=7, limits={"time": "1h"})
    sweep = lab.start("--scheduler", address)
    wait_for(lambda: lab.pids("waiting"))
    sweep.kill()
    wait_for(lambda: not any(map(alive, tree_of(survivor))))


def test_two_jobs_run_at_once(lab):
    lab.configure(naive("gate"), n=7, seeds=2)
    sweep = lab.start("--jobs", "2")
    wait_for(lambda: len(lab.pids("waiting")) == 2)
    (lab.folder / "open").touch()
    lab.finish(sweep)
    assert lab.statuses("seed") == {0: "ok", 1: "ok"}


def test_a_cluster_that_lacks_a_library_takes_no_run(lab, cluster):
    address, start_worker = cluster
    lab.configure(["naive", *naive("cpsat")])
    sweep = lab.start("--scheduler", address)
    lab.hide("ortools")
    start_worker()
    assert "cpsat needs ortools" in lab.finish(sweep, code=2)
    assert not lab.records()


def test_a_worker_with_another_build_is_turned_away(lab, cluster):
    address, start_worker = cluster
    lab.configure(["naive", {"type": "naive", "command": "mine"}])
    for name in ("here", "there"):
        (lab.folder / name).mkdir()
        (lab.folder / name / "mine").write_text(f"#!/bin/sh\necho {name}\n")
        (lab.folder / name / "mine").chmod(0o755)
        lab.environment["PATH"] = f"{lab.folder / name}:{lab.environment['PATH']}"
        started = lab.start("--scheduler", address) if name == "there" else start_worker()
    assert "mine is another build" in lab.finish(started, code=2)
    assert not lab.records()


def test_a_dask_worker_runs_with_the_sweeps_allocator(lab, cluster):
    address, start_worker = cluster
    (lab.folder / "tells").write_text("#!/bin/sh\nenv | grep MALLOC_ > seen; echo 1 2 3 4 5\n")
    (lab.folder / "tells").chmod(0o755)
    lab.configure([{"type": "naive", "command": "./tells", "heuristic": True}])
    lab.environment["MALLOC_ARENA_MAX"] = "3"
    sweep = lab.start("--scheduler", address)
    lab.environment["MALLOC_TRIM_THRESHOLD_"] = "65536"  # As Dask's nanny does.
    start_worker()
    lab.finish(sweep)
    assert (lab.folder / "seen").read_text() == "MALLOC_ARENA_MAX=3\n"


@pytest.mark.parametrize("stop", ["kill", "terminate"])
@pytest.mark.parametrize("working", [True, False])
def test_a_lost_scheduler_is_one_message(lab, cluster, stop, working):
    address, start_worker = cluster
    lab.configure(naive("gate"), n=7)
    sweep = lab.start("--scheduler", address)
    working and start_worker()
    wait_for(lambda: lab.pids("waiting") if working else (lab.out / "sweeps.jsonl").exists())
    wait_for(lambda: store.read_sweeps(lab.out))
    getattr(lab.scheduler, stop)()
    output = lab.finish(sweep, code=1)
    assert output.splitlines()[-1].startswith("doubling: lost the Dask scheduler")
    assert "distributed" not in output and "tornado" not in output
