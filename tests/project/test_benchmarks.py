"""The suites that are configs cover every solver, and each other one runs at its smallest size."""

import inspect
import pkgutil
import shutil
import subprocess
import sys
from importlib import import_module
from itertools import product

import pandas as pd
import pytest

import benchmarks
from benchmarks import bench_solvers
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS
from harness.config.reader import read_config
from harness.sweep.plan import make_plan
from tests.runner.conftest import ROOT

pytestmark = pytest.mark.slow


def smallest_cases():
    for found in pkgutil.iter_modules(benchmarks.__path__):
        if found.name.startswith("bench_"):
            module = import_module(f"benchmarks.{found.name}")
            for name, suite in inspect.getmembers(module, inspect.isclass):
                if suite.__module__ == module.__name__ and not name.startswith("_"):
                    *axes, sizes = suite.params
                    yield from ((suite, (*point, sizes[0])) for point in product(*axes))


CASES = list(smallest_cases())


@pytest.mark.parametrize(("suite", "point"), CASES, ids=lambda x: getattr(x, "__name__", str(x)))
def test_a_benchmark_runs(suite, point):
    instance = suite()
    names = [name for name in dir(suite) if name.startswith(("time_", "peakmem_", "track_"))]
    assert names and suite.param_names[-1] == "size"
    getattr(instance, "setup", lambda *_: None)(*point)
    try:
        for name in names:
            result = getattr(instance, name)(*point)
            assert result > 0 if name.startswith("track_") else result is None
    finally:
        getattr(instance, "teardown", lambda *_: None)(*point)


def test_the_calibration_runs(tmp_path):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    command = [sys.executable, "-m", "benchmarks.calibration", "--quick", "--only", "program"]
    command += ["--csv", tmp_path / "t"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    times = pd.read_csv(tmp_path / "t")
    assert set(times["sweep"]) == {"program"} and (times[["seconds", "truth"]] > 0).all(axis=None)
    assert "of the truth" in said


def test_every_problem_and_solver_has_one():
    configs = sorted(ROOT.glob("configs/bench/*.yaml"))
    suites = [suite for suite in vars(bench_solvers).values() if inspect.isclass(suite)]
    assert {s.track_time.pretty_source for s in suites} == {path.read_text() for path in configs}
    runs = [run for path in configs for run in make_plan(read_config(path)).runs]
    covered = {(run.method.problem, run.method.solver) for run in runs}
    assert covered == {(p, s) for p, s in product(PROBLEMS, SOLVERS) if SOLVERS[s].algorithms(p)}
