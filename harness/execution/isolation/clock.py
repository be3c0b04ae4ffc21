"""The time limits of a solve, which stand still while Numba compiles or files are written."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from doubling.algebra.jit import watch_compiler
from harness.execution.isolation import cpu, processes
from harness.execution.isolation.fork import Watch
from harness.execution.isolation.memory import Meter
from harness.model.limits import Limits
from harness.model.records import Record

SOLVING = "solving"


class Clock:
    """A warm-up cannot foresee every type that a kernel meets, so compilation is watched for.

    ``compiling`` is the seconds spent on it, or on loading compiled code, since `start`.
    ``untimed`` and ``untimed_cpu`` are this process's seconds `aside`, of which it waited
    ``in_programs`` for programs whose memory was ``peak``. ``edge`` is called on the way into and
    out of `aside`.
    """

    def __init__(self, watch: Watch, limits: Limits) -> None:
        self._watch, self._limits = watch, limits
        self._depth = 0
        self._allowed = self._allowed_cpu = math.inf
        self._origin = self._cpu_origin = self._paused = self._paused_cpu = self._used_cpu = 0.0
        self.untimed = self.untimed_cpu = self.in_programs = self.left = self.compiling = 0.0
        self.peak = 0
        self.edge: Callable[[], None] = lambda: None
        self.stop = watch_compiler(self._pause, self._resume)

    def start(self, seconds: float, cpu_seconds: float = math.inf) -> Meter:
        self._allowed, self._allowed_cpu, self.compiling = seconds, cpu_seconds, 0.0
        self._origin, self._cpu_origin = time.monotonic(), cpu.total()
        return self._solve_on()

    def tell(self, facts: Record) -> None:
        """Columns for the record, should the run fail."""
        self._watch.send("facts", facts)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Stop the clock, with so many seconds ``left``."""
        start, own_cpu = time.perf_counter(), time.process_time()
        self.edge()
        self.left, self._used_cpu = self._time_left(), cpu.total() - self._cpu_origin
        self._watch.stage("writing the instance", self._limits.setup, self._limits.setup_memory)
        yield
        # The solver only has to evaluate the program's answer now, and gets a second for that.
        self._watch.stage(SOLVING, max(self.left, 0) + 1, self._limits.setup_memory)
        self.edge()
        own_cpu, seconds = time.process_time() - own_cpu, time.perf_counter() - start
        self._origin += seconds
        self._cpu_origin += own_cpu
        self.untimed += seconds
        self.untimed_cpu += own_cpu

    @contextmanager
    def program(self, grace: float) -> Iterator[Callable[[], bool]]:
        """Within `aside`, hold a program to the limits. Yields a test of whether its time is up.

        A program with seconds of ``grace`` is not killed at a limit, since it may still answer.
        """
        start, cpu_origin = time.monotonic(), cpu.of_children() - self._used_cpu
        next_look = (self._allowed_cpu - self._used_cpu) / processes.cores()

        def is_time_up() -> bool:
            """Finding the program's processes is slow, so it waits until they could be done."""
            nonlocal next_look
            elapsed, cpu_left = time.monotonic() - start, math.inf
            if elapsed > next_look:
                cpu_left = self._allowed_cpu - (cpu.of_children() - cpu_origin)
                next_look = elapsed + cpu_left / processes.cores()
            return elapsed > self.left or cpu_left < 0

        origin = start - (self._allowed - self.left)
        account = cpu.Account(origin, cpu_origin, math.inf if grace else self._allowed_cpu, True)
        self._watch.stage(SOLVING, self.left + grace, self._limits.memory, account)
        yield is_time_up
        self._watch.stage("reading the answer", self._limits.setup, self._limits.setup_memory)

    def add(self, seconds: float, peak: int) -> None:
        """Count what a program took."""
        self.in_programs += seconds
        self.peak = max(self.peak, peak)

    def _time_left(self) -> float:
        return self._origin + self._allowed - time.monotonic()

    def _solve_on(self) -> Meter:
        account = cpu.Account(self._origin, self._cpu_origin, self._allowed_cpu)
        return self._watch.stage(SOLVING, self._time_left(), self._limits.memory, account)

    def _pause(self) -> None:
        self._depth += 1
        if self._depth == 1:
            self._paused, self._paused_cpu = time.monotonic(), time.process_time()
            left = self._limits.setup - self.compiling
            self._watch.stage("compiling", left, self._limits.setup_memory)

    def _resume(self) -> None:
        self._depth -= 1
        if self._depth == 0:
            seconds = time.monotonic() - self._paused
            self.compiling += seconds
            self._origin += seconds
            self._cpu_origin += time.process_time() - self._paused_cpu
            self._solve_on()
