"""Importing and compiling before any timing, in such a way that the worker can still fork.

A fork has none of its parent's threads. If a library had started a pool of threads in the worker,
every run would wait for that pool for ever, and be recorded as a time-out.
"""

import contextlib
import gc
from dataclasses import replace
from enum import Enum, auto
from functools import partial

from doubling.solvers.dispatch import warm_up
from harness.execution.isolation import processes
from harness.execution.isolation.clock import Clock
from harness.execution.isolation.fork import Watch, isolated
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.model.statuses import TIMEOUT
from harness.plugins.loading import origin_of

# The bounds on the seconds that a plug-in gets for the tiny instances of its warm-up.
_TRIAL_SECONDS = (2.0, 60.0)


class Warmth(Enum):
    """What came of warming a worker up for a method."""

    DONE = auto()
    """Runs can start at once. If the warm-up failed, the run will say why."""
    IN_EACH_RUN = auto()
    """The method has threads, so each run warms itself up before it is timed."""
    DEADLOCKED = auto()
    """It hangs in a fork, and the worker has had threads since the plug-ins were loaded."""


def warm_worker(method: Method, limits: Limits) -> Warmth:
    """Warm this process up, unless a trial in a child shows that threads would be left in it.

    With one thread, the library's own algorithms leave none, and need no trial.
    """
    if origin_of(method) or method.settings["threads"] > 1:
        trial = isolated(partial(_leaves_threads, method, limits), limits.setup)
        if trial.kind == TIMEOUT and processes.await_threads() > 0:
            return Warmth.DEADLOCKED
        if trial.kind != "returned":
            return Warmth.DONE
        if trial.value:
            return Warmth.IN_EACH_RUN
    warm(method)
    processes.end_openmp_threads()
    processes.end_descendants()
    gc.collect()
    gc.freeze()  # A child's collector then leaves the inherited pages alone.
    processes.await_threads()
    threaded = origin_of(method) and method.settings["threads"] > 1
    return Warmth.IN_EACH_RUN if threaded else Warmth.DONE


def warm(method: Method) -> None:
    with contextlib.suppress(Exception):
        _warm_up(method)


def _warm_up(method: Method) -> None:
    algorithm = method.algorithm if method.registered else method.declared
    warm_up(method.problem, method.solver, algorithm, **method.keywords | method.asked)


def _leaves_threads(method: Method, limits: Limits, watch: Watch) -> bool:
    least, most = _TRIAL_SECONDS
    seconds = min(max(limits.time, least), most) if origin_of(method) else limits.setup
    clock = Clock(watch, replace(limits, memory=limits.setup_memory))
    clock.start(seconds)
    _warm_up(method)
    clock.stop()
    watch.stage("warming up", limits.setup, limits.setup_memory)
    processes.end_openmp_threads()
    return processes.await_threads() > 0
