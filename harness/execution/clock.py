"""The time limit of a solve, which stands still while Numba compiles or files are written."""

import resource
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from doubling.algebra.jit import watch_compiler
from harness.config.limits import Limits
from harness.execution.isolation import Watch
from harness.execution.memory import Meter
from harness.store.records import Record

SOLVING = "solving"


def cpu_seconds() -> float:
    """The CPU time of this process, and of those that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


class Clock:
    """A warm-up cannot foresee every type that a kernel meets, so compilation is watched for.

    ``compiling`` is the seconds spent on it, or on loading compiled code, since `start`.
    ``untimed`` and ``untimed_cpu`` are those spent `aside`, less those of programs, and ``peak`` is
    the memory of these. ``edge`` is called on the way into and out of `aside`.
    """

    def __init__(self, watch: Watch, limits: Limits) -> None:
        self._watch, self._limits = watch, limits
        self._depth = 0
        self._deadline = self._paused = self.compiling = 0.0
        self.untimed = self.untimed_cpu = self.left = 0.0
        self.peak = 0
        self.edge: Callable[[], None] = lambda: None
        self.stop = watch_compiler(self._pause, self._resume)

    def start(self, seconds: float) -> Meter:
        self._deadline, self.compiling = time.monotonic() + seconds, 0.0
        return self._watch.stage(SOLVING, seconds, self._limits.memory)

    def tell(self, facts: Record) -> None:
        """Columns for the record, should the run fail."""
        self._watch.send("facts", facts)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Stop the clock, with so many seconds ``left``."""
        start, cpu = time.perf_counter(), cpu_seconds()
        self.edge()
        self.left = self._deadline + self.compiling - time.monotonic()
        self._watch.stage("writing the instance", self._limits.setup, self._limits.setup_memory)
        yield
        # The program has had its time. What follows only weighs its answer.
        self._watch.stage(SOLVING, max(self.left, 0) + 1, self._limits.setup_memory)
        self.edge()
        self._deadline += time.perf_counter() - start
        self.untimed_cpu += cpu_seconds() - cpu
        self.untimed += time.perf_counter() - start

    @contextmanager
    def program(self, grace: float) -> Iterator[None]:
        """Within `aside`, hold a program to the limits."""
        self._watch.stage(SOLVING, self.left + grace, self._limits.memory)
        yield
        self._watch.stage("reading the answer", self._limits.setup, self._limits.setup_memory)

    def add(self, seconds: float, cpu: float, peak: int) -> None:
        """Count what a program took."""
        self.untimed -= seconds
        self.untimed_cpu -= cpu
        self.peak = max(self.peak, peak)

    def _pause(self) -> None:
        self._depth += 1
        if self._depth == 1:
            self._paused = time.monotonic()
            left = self._limits.setup - self.compiling
            self._watch.stage("compiling", left, self._limits.setup_memory)

    def _resume(self) -> None:
        self._depth -= 1
        if self._depth == 0:
            now = time.monotonic()
            self.compiling += now - self._paused
            left = self._deadline + self.compiling - now
            self._watch.stage(SOLVING, left, self._limits.memory)
