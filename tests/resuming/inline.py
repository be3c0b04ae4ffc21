"""Whole sweeps in a few milliseconds: the real planning, resuming and judging, with no worker."""

import os
import pickle
import subprocess
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from unittest.mock import Mock

from doubling import Answer, solve
from harness.config.reader import read_config
from harness.execution.worker import making
from harness.execution.worker.measurement import _verdict
from harness.execution.worker.tasks import Outcome
from harness.programs.program import filled
from harness.store.provenance import machine
from harness.sweep.options import Options
from harness.sweep.runner import run_sweep

_SERIALS = count()
_WATCH = Mock(stage=lambda *_: None)


class InlinePool:
    """Does each task at once, in this process. Ctrl-C comes after ``patience`` runs."""

    def __init__(self, patience=None):
        self.patience, self.runs, self.checks, self._outcome = patience, 0, 0, None

    def capacity(self):
        return 1

    def submit(self, slot, task):
        self._outcome = self._do(task)
        self._outcome.machine = machine()

    def collect(self, seconds):
        return [(0, self._outcome)]

    def close(self):
        pass

    def _do(self, task):
        if task.action in ("needs", "dump"):
            return Outcome()
        self.checks += task.action == "check"
        if task.action == "run" and self.runs == self.patience:
            raise KeyboardInterrupt
        self.runs += task.action == "run"
        try:
            made = making.make(task, Path("no scratch"), _WATCH)
        except OSError as error:
            return Outcome({"status": "crashed", "message": str(error)})
        if isinstance(made, str):
            return Outcome(bad_input=made)
        if task.action == "check":
            return Outcome(described=made.columns)
        columns = self.result(task, pickle.loads(made.problem))
        return Outcome(made.columns | columns | {"detail.serial": next(_SERIALS)})

    def result(self, task, problem):
        method = task.method
        algorithm, target = method.algorithm, {} if task.target is None else {"target": task.target}
        if method.format:
            algorithm = method.program.algorithm(method.problem, lambda p, _: self.call(task, p))
        keywords = method.keywords | method.asked | target
        solution = solve(problem, method.solver, algorithm, verify=False, **keywords)
        timing = {"seconds": 0.01, "cpu_seconds": 0.01, "repeats": 1, "error_bound": 0.0}
        return _verdict(problem, solution, method) | timing

    def call(self, task, problem):
        """Run a program that prints a tour."""
        program = task.method.program
        values = task.method.placeholders("", "", task.seed, task.limits.shortest)
        printed = subprocess.check_output(
            [filled(word, values) for word in program.words],
            cwd=program.folder,
            env=os.environ | {name: filled(text, values) for name, text in program.env},
        )
        tour = [int(word) for word in printed.split()]
        return Answer(problem.score(tour), tour)


@dataclass(frozen=True)
class _InlineOptions(Options):
    inline: InlinePool = None

    def pool(self, *_):
        return self.inline


def sweep(config, out, pool=None, **options):
    config = read_config(Path(config)) if isinstance(config, str | Path) else config
    return run_sweep(config, Path(out), _InlineOptions(**options, inline=pool or InlinePool()))
