"""What a run really takes: the least time of a loop in this process, with no harness around it."""

import os
import pickle
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable

from threadpoolctl import threadpool_limits

import doubling
import generators
from doubling.formats.solutions.exchange import Exchange
from harness.programs.program_method import ProgramMethod
from harness.sweep.plan import Run

_SECONDS = 0.1
_LEAST_TURNS = 2


def true_times(runs: Iterable[Run]) -> dict[str, float]:
    """By ``run_id``."""
    return {run.run_id: _true_seconds(run) for run in runs}


def _true_seconds(run: Run) -> float:
    recipe, method = run.instance.recipe, run.method
    problem = generators.generate(recipe.problem, recipe.weights, recipe.seed).problem
    if isinstance(method, ProgramMethod):
        return _of_program(run, Exchange.of(problem, method.program.format).text())
    keywords = method.keywords | method.asked | {"seed": recipe.seed, "memory": 4 << 30}
    pickled = pickle.dumps(problem)

    def solve() -> float:
        fresh = pickle.loads(pickled)
        start = time.perf_counter()
        doubling.solve(fresh, method.solver, method.algorithm, verify=False, **keywords)
        return time.perf_counter() - start

    with threadpool_limits(1):
        solve()  # It may have to compile.
        return _least(solve)


def _of_program(run: Run, instance: str) -> float:
    """Its output goes to a file, which never makes it wait."""
    program = run.method.program
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile() as printed:
        print(instance, file=given, flush=True)

        def execute() -> float:
            for file in (given, printed):
                os.lseek(file.fileno(), 0, os.SEEK_SET)
            streams = {"stdin": given, "stdout": printed, "stderr": printed}
            start = time.perf_counter()
            subprocess.run(program.words, cwd=program.folder, check=True, **streams)
            return time.perf_counter() - start

        return _least(execute)


def _least(timed: Callable[[], float]) -> float:
    times = []
    while len(times) < _LEAST_TURNS or sum(times) < _SECONDS:
        times.append(timed())
    return min(times)
