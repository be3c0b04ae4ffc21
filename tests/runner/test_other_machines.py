"""Machines with more cores, and other systems, each by a mock."""

import os
import shutil
import subprocess
import sys

import pytest

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.problems import PROBLEMS
from tests.runner.conftest import naive

pytestmark = pytest.mark.slow

SIXTEEN_CORES = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <sched.h>
#include <unistd.h>
int get_nprocs(void) { return 16; }
int get_nprocs_conf(void) { return 16; }
int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set) {
    CPU_ZERO_S(size, set);
    for (int core = 0; core < 16; core++) CPU_SET_S(core, size, set);
    return 0;
}
long sysconf(int name) {
    if (name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF) return 16;
    return ((long (*)(int))dlsym(RTLD_NEXT, "sysconf"))(name);
}
"""
WINDOWS = """
import os, signal, sys
import asyncio, subprocess, psutil  # These have their own code for Windows.
sys.modules["resource"] = sys.modules["fcntl"] = None
del os.fork, os.killpg, signal.SIGHUP, signal.SIGKILL, signal.SIGUSR1, signal.SIGCONT
"""
MACOS = """
import psutil
def denied(self):
    raise psutil.AccessDenied
psutil.Process.memory_full_info = denied
"""
SIZES = {"tsp": 7, "maxcut": 12, "clique": 14, "steiner": 20, "minplus-conv": 20}


def start_with(lab, source):
    (lab.folder / "site").mkdir()
    (lab.folder / "site/sitecustomize.py").write_text(source)
    lab.environment["PYTHONPATH"] += f"{os.pathsep}{lab.folder / 'site'}"


@pytest.fixture
def large(lab):
    if sys.platform != "linux" or not shutil.which("cc"):
        pytest.skip("needs Linux and a C compiler")
    (lab.folder / "cores.c").write_text(SIXTEEN_CORES)
    subprocess.run(
        ["cc", "-shared", "-fPIC", "cores.c", "-o", "cores.so"], cwd=lab.folder, check=True
    )
    lab.environment["LD_PRELOAD"] = str(lab.folder / "cores.so")
    assert lab.finish(lab.spawn("-c", "import os; print(os.cpu_count())")) == "16\n"
    return lab


def test_every_algorithm_ends_on_sixteen_cores(large):
    problems = [name for name, cls in PROBLEMS.items() if cls.__module__.startswith("doubling.")]
    algorithms = [get_algorithm(p, name) for p in problems for name in algorithm_names(p)]
    algorithms = [
        a for a in algorithms if a.run.__module__.startswith("doubling.") and not a.missing_module()
    ]
    solvers = [
        {"type": "naive" if a.kind == "combinatorial" else "gap", "algorithm": a.name}
        for a in algorithms
    ]
    unique = [entry for at, entry in enumerate(solvers) if entry not in solvers[:at]]
    shapes = [{"type": name, "n": SIZES.get(name, 5)} for name in problems]
    shapes[problems.index("minplus-conv")]["self"] = True
    weights = [{"type": "uniform", "bits": 4}]
    shapes.append({"type": "maxcut", "graph": "grid", "n": 9})
    keys = {"exclude": [{"algorithm": "pfaffian", "graph": "complete"}], "limits": {"time": 20}}
    large.configure(unique, problems=shapes, weights=weights, plugins=None, **keys)
    large.run()
    found = {(r["problem"], r["algorithm"], r["status"]) for r in large.records()}
    assert found == {(a.problem, a.name, "ok") for a in algorithms}


def test_highs_starts_the_threads_that_it_is_given_and_leaves_none(large):
    script = """
import doubling, generators, psutil, scipy.optimize, warnings
warnings.simplefilter("ignore")
from harness.execution.isolation.processes import await_threads
milp, seen = scipy.optimize.milp, []
def counting(*arguments, **keywords):
    result = milp(*arguments, **keywords)
    seen.append(psutil.Process().num_threads())
    return result
scipy.optimize.milp = counting
cut = generators.generate({"type": "maxcut", "n": 12}, {"type": "uniform", "bits": 4}, 0).problem
scipy.optimize.linprog([1], options={"threads": 1})  # The user's own call leaves a pool.
for threads in (4, 1):
    doubling.solve(cut, "naive", "highs", threads=threads)
    assert await_threads() == 0
print(seen[0] - seen[-1])
"""
    large.environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    assert large.finish(large.spawn("-c", script)) == "3\n"


def test_a_pool_that_a_plug_in_starts_when_it_loads_is_named(lab):
    (lab.folder / "early.py").write_text(
        "import doubling, concurrent.futures\n"
        "pool = concurrent.futures.ThreadPoolExecutor(1)\n"
        "pool.submit(int).result()\n"
        "@doubling.algorithm('tsp', 'early', 'combinatorial')\n"
        "def early(problem, context):\n"
        "    return pool.submit(doubling.Answer, None).result()\n"
    )
    lab.configure(naive("early"), plugins=["early.py"], limits={"time": 1})
    assert "start them inside the algorithm" in lab.run(code=2) and not lab.records()


def test_windows_solves_and_reads_results_and_is_sent_to_wsl_for_sweeps(lab):
    lab.configure(["naive"], plugins=None)
    lab.run()
    start_with(lab, WINDOWS)
    (lab.folder / "cut.txt").write_text("1 2 3\n2 3 4\n")
    assert "value: 7" in lab.doubling("solve", "maxcut", "cut.txt")
    assert "Compared 1 run" in lab.doubling("compare", "out", "out")
    lab.doubling("generate", "sweep.yaml", "--out", "made")
    for words in ("run sweep.yaml", "merge out --out more", "solve maxcut cut.txt --time-limit 1"):
        assert "WSL" in lab.doubling(*words.split(), code=2)


def test_a_limit_that_cannot_be_enforced_is_told_beforehand(lab):
    lab.configure([{"type": "naive", "command": "echo 1 2 3 4 5"}], plugins=None)
    assert "cannot be enforced" not in lab.run("--dry-run")
    start_with(lab, MACOS)
    assert "warning: this system" in lab.run("--dry-run").partition("cannot be enforced")[0]


def test_more_jobs_than_the_machine_has_room_for(lab):
    lab.configure(naive("brute"), seeds=2)
    assert "warning: --jobs is lowered to" in lab.run("--jobs", "1000000000")
    assert lab.statuses("seed") == {0: "ok", 1: "ok"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_file_name_that_is_not_utf_8(lab):
    lab.out = lab.folder / os.fsdecode(b"r\xe9sultats")
    for name in (b"caf\xe9.txt", b"caf\xe8.txt"):
        (lab.folder / os.fsdecode(name)).write_text("1 2 3\n2 3 4\n")
    files = [{"type": "maxcut", "path": "caf*.txt"}]
    lab.configure(["naive", "gap"], files=files, problems=None, weights=None, plugins=None)
    assert "4 to do" in lab.run("--dry-run") and "4 ok" in lab.run()
    assert set(lab.by("file")) == {r"caf\xe9.txt", r"caf\xe8.txt"}
    # Version 0.1.0 stored the byte as half a surrogate pair.
    (lab.out / "runs.jsonl").write_text("\n".join(lab.lines()).replace(r"\\xe9", r"\udce9"))
    lab.doubling("report", lab.out.name)
    assert r"caf\xe9.txt" in (lab.out / "runs.csv").read_text()
