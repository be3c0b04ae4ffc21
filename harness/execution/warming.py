"""Warming a worker up, in such a way that its forks still work.

A fork has none of its parent's threads, so a library whose pool was started in the worker may wait
for it for ever.
"""

import contextlib
import gc
import time
from functools import partial

import psutil

from doubling.solvers.dispatch import warm_up
from harness.config.limits import Limits
from harness.config.method import Method
from harness.config.plugins import origin_of
from harness.execution import processes
from harness.execution.clock import Clock
from harness.execution.isolation import Watch, isolated
from harness.execution.lacks import algorithm_of

# The bounds on the seconds that a plug-in gets for the tiny instances of its warm-up.
_TRIAL_SECONDS = (2.0, 60.0)


def warm_worker(method: Method, limits: Limits) -> bool:
    """Warm this process up if that is safe. Return whether each fork must warm up too.

    A plug-in is first tried in a child. If a warm-up fails, the run will say why.
    """
    threaded = method.settings["threads"] > 1
    if origin_of(method):
        trial = isolated(partial(_trial, method, limits), limits.setup)
        if trial.kind != "returned":
            return False
        if not trial.value:
            return True
    warm(method)
    processes.end_openmp_threads()
    processes.end_descendants()
    gc.collect()
    gc.freeze()  # A child's collector then leaves the inherited pages alone.
    return threaded and bool(origin_of(method))  # So that its threads start before the timing.


def warm(method: Method) -> None:
    with contextlib.suppress(Exception):
        _warm_up(method)


def _warm_up(method: Method) -> None:
    algorithm = algorithm_of(method) if method.program else method.algorithm
    warm_up(method.problem, method.solver, algorithm, **method.keywords)


def _trial(method: Method, limits: Limits, watch: Watch) -> bool:
    """Warm up, and return whether a fork can then do so again."""
    clock, start = Clock(watch, limits), time.monotonic()
    clock.start(min(max(limits.time, _TRIAL_SECONDS[0]), _TRIAL_SECONDS[1]))
    _warm_up(method)
    clock.stop()
    processes.end_openmp_threads()
    if psutil.Process().num_threads() == 1:
        return True
    patience = _TRIAL_SECONDS[0] + time.monotonic() - start - clock.compiling
    watch.stage("warming up", patience + limits.setup, limits.setup_memory)
    return isolated(lambda _: _warm_up(method), patience).kind == "returned"
