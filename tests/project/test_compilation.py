"""Compiled code: complete after a warm-up, kept on disk, and tied to no instruction set."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]

# Numba takes this lock to compile, and to load from its cache.
AFTER_WARM_UP = """
import doubling
from numba.core import event
from generators import generate
from tests.solvers.cases import cases
from tests.solvers.test_contract import TRIPLES

for name, solver, algorithm in TRIPLES:
    if algorithm not in ("cpsat", "highs"):
        doubling.warm_up(name, solver, algorithm)
        problems = [
            generate({"type": name, "n": 6}, {"type": "ap", "size": 3, "bits": bits}, 0).problem
            for bits in (3, 40, 200)[: 1 if solver == "embedding" else 3]
        ]
        if solver == "naive":
            problems += [case.problem for case in cases(name, sizes=(4, 7))]
            problems += [
                generate({"type": name, "n": 11}, {"type": family, "bits": bits}, 0).problem
                for family in ("ap", "uniform")
                for bits in (16, 200)
            ]
        listed = doubling.algorithms.get_algorithm(name, algorithm)
        if listed.counts:  # Unrelated weights give too many sums to list.
            problems = [p for p in problems if p.n < 11 or len(p.values) < 20]
        for problem in (p for p in problems if all(limit.holds(p) for limit in listed.limits)):
            with event.install_recorder("numba:compiler_lock") as recorder:
                doubling.solve(problem, solver, algorithm)
            assert not recorder.buffer, (name, solver, algorithm, problem.values[-1])
print("nothing compiled")
"""
SOLVE = """
import doubling, networkx
from doubling.algorithms.tsp.path_table import _fill

assert doubling.solve(doubling.TSP(networkx.complete_graph(5))).value == 5
print(doubling.__file__, len(_fill.stats.cache_hits))
"""


def python(*words, cwd=ROOT, **variables):
    environment = {key: value for key, value in os.environ.items() if "PYTEST" not in key}
    done = subprocess.run(
        [sys.executable, *words],
        cwd=cwd,
        env=environment | variables,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_warm_up_leaves_nothing_to_compile():
    assert python("-c", AFTER_WARM_UP) == "nothing compiled\n"


def test_code_is_cached_outside_the_install(tmp_path):
    site = tmp_path / "site"
    shutil.copytree(ROOT / "doubling", site / "doubling", ignore=shutil.ignore_patterns("*.pyc"))
    before = sorted(site.rglob("*"))
    variables = {"HOME": str(tmp_path), "XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": ""}
    runs = [python("-B", "-c", SOLVE, cwd=site, **variables).split() for _ in range(2)]
    assert runs == [[str(site / "doubling/__init__.py"), hits] for hits in "01"]
    assert sorted(site.rglob("*")) == before


@pytest.mark.parametrize(
    "selection",
    [
        "test_agrees_with_brute_force and -gap- ",
        "test_agrees_with_brute_force and naive and (held-karp or minplus-product)",
    ],
)
def test_the_kernels_are_right_without_any_extension_of_the_instruction_set(selection):
    tests = ("-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/solvers/test_contract.py")
    assert " passed" in python(*tests, "-k", selection, NUMBA_CPU_NAME="generic")


KERNEL = """
import resource, sys
from doubling.algebra.jit import kernel

@kernel
def answer():
    return {}

if sys.argv[1:]:
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
print(answer())
"""


def test_a_full_or_damaged_cache_costs_only_time(tmp_path):
    def answer(*room):
        return int(python("-B", str(source), *room, NUMBA_CACHE_DIR=str(tmp_path / "cache")))

    source = tmp_path / "source.py"
    source.write_text(KERNEL.format(1))
    assert [answer("0"), answer()] == [1, 1]
    # There is room for the index but not for the code, and the old code is still there.
    (index,) = tmp_path.rglob("*.nbi")
    source.write_text(KERNEL.format(22))
    assert [answer(str(index.stat().st_size + 100)), answer()] == [22, 22]
    for pattern in ("*.nbc", "*.nbi"):
        next(tmp_path.rglob(pattern)).write_bytes(b"")
        assert answer() == 22
