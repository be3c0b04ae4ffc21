"""A warm worker: it imports and compiles once, and forks a child for each piece of work."""

import contextlib
import gc
import resource
import signal
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from doubling.additive.sumsets import doubling_constant
from harness.execution.isolation import memory, processes
from harness.execution.isolation.fork import Ending, Watch, isolated
from harness.execution.worker import counting, making, valgrind, warming
from harness.execution.worker.compiling import announced
from harness.execution.worker.endings import outcome_of_failure, outcome_of_run
from harness.execution.worker.huge_pages import HugePages
from harness.execution.worker.measurement import Measurement, Solve
from harness.execution.worker.tasks import Outcome, PickledInstance, Task
from harness.execution.worker.warming import Warmth
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.plugins.loading import load_plugins
from harness.programs.drivers import driver_for
from harness.store.provenance import machine

_KEPT_BYTES = 16 << 20
"""The room for instances that are kept for their next round. More would make each fork slower."""
_ENTRY_BYTES = 2000
_DEADLOCK = (
    "hangs on a tiny instance, probably because a plug-in starts threads when it is loaded. Each "
    "run is a forked process, which lacks those threads, so start them inside the algorithm"
)


def serve(descriptor: int, scratch: Path) -> None:
    """Take the plug-ins, and then tasks until the connection closes."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    connection = Connection(descriptor)
    facts = machine()
    with announced(connection.send):
        load_plugins([making.local_copy(p.path, p.files, scratch) for p in connection.recv()])
        processes.end_openmp_threads()
        worker = _Worker(scratch)
        connection.send(facts)
        with contextlib.suppress(EOFError, ConnectionError):
            while True:
                connection.send(worker.do(connection.recv()))


class _Worker:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._warmed: list[tuple[Method, Warmth]] = []
        self._latest: tuple[Task, Ending] | None = None
        self._small: dict[tuple[str, bool], Ending] = {}
        self._room = _KEPT_BYTES
        self._huge_pages = HugePages()
        doubling_constant([0, 1, 3, 1 << 70])
        gc.freeze()

    def do(self, task: Task) -> Outcome:
        try:
            return self._do(replace(task, limits=memory.fitted(task.limits)))
        except OSError as error:
            return Outcome(accident=f"the worker could not start it: {error.strerror}")

    def _do(self, task: Task) -> Outcome:
        method, limits = task.method, task.limits
        if method and (missing := self._missing(task, method)):
            return Outcome(missing=missing)
        if task.action == "needs":
            return Outcome()
        if task.made and method:
            limits = counting.slowed(limits)
            count = counting.Count(self._solve(task, method, task.made))
            return counting.outcome(self._isolated(count, method, limits), limits)
        ending = self._instance(task)
        if ending.kind != "returned":
            return outcome_of_failure(ending, limits)
        made = ending.value
        if isinstance(made, str):
            return Outcome(bad_input=made)
        if task.action == "dump":
            return Outcome(text=isolated(partial(making.dump, made, task), limits.setup).value)
        return self._run(task, method, made) if method else Outcome(described=made.columns)

    def _run(self, task: Task, method: Method, made: PickledInstance) -> Outcome:
        limits = task.limits
        if task.action == "run":
            self._measure_doubling(made, limits)
        solve = self._solve(task, method, made)
        if task.action == "count":
            self._isolated(partial(counting.compile_for, solve), method, limits)
            return Outcome(made=made)
        with solve.driver.observing(wants_metrics=task.action == "run") as observed:
            ending = self._isolated(Measurement(solve), method, limits)
        outcome = outcome_of_run(ending, solve.driver)
        outcome.shared_files = observed.shared_files
        for thing in task.keep:
            if (path := solve.kept(thing)) and path.exists():
                outcome.kept[thing] = path.read_bytes()
                path.unlink()
        if outcome.columns:
            outcome.columns = made.columns | observed.columns | outcome.columns
            outcome.columns["memory_limit"] = limits.memory
        return outcome

    def _missing(self, task: Task, method: Method) -> str | None:
        if missing := method.missing() or (valgrind.missing() if task.counts else None):
            return missing
        if task.made:  # This worker is under Valgrind, and another has tried the method.
            return None
        return driver_for(method, task.limits, self._scratch).obstacle()

    def _solve(self, task: Task, method: Method, made: PickledInstance) -> Solve:
        return Solve(made, method, task.seed, task.limits, self._scratch, task.keep, task.target)

    def _instance(self, task: Task) -> Ending:
        """Make an instance, unless it has been kept.

        The last one is kept since its runs come one after another, and small ones are kept for the
        further rounds. Only bytes are kept, so no run can change what another gets.
        """
        if kept := self._small.get(key := (task.instance_id, task.needs_planted)):
            return kept
        if self._latest and _covers(self._latest[0], task):
            return self._latest[1]
        ending = isolated(partial(making.make, task, self._scratch), task.limits.setup)
        self._latest = None if ending.suspect or ending.kind == "accident" else (task, ending)
        if isinstance(made := ending.value, PickledInstance):
            size = len(made.problem) + len(made.planted or b"") + _ENTRY_BYTES
            if size <= min(self._room, _KEPT_BYTES // 64):
                self._small[key] = ending
                self._room -= size
        return ending

    def _measure_doubling(self, made: PickledInstance, limits: Limits) -> None:
        if "doubling" not in made.columns and making.quick_to_measure(made):
            measure = partial(making.doubling_of, made, limits)
            made.columns["doubling"] = isolated(measure, limits.setup).value

    def _isolated(self, work: Callable[[Watch], Any], method: Method, limits: Limits) -> Ending:
        """Do the work in a child that is warm for the method."""
        warmth = next((warmth for known, warmth in self._warmed if known == method), None)
        if warmth is None:
            warmth = warming.warm_worker(method, limits)
            self._warmed.append((method, warmth))
            self._huge_pages.gather()
        if warmth is Warmth.DEADLOCKED:
            return Ending("missing", message=f"{method.label} {_DEADLOCK}")

        def warmed(watch: Watch) -> Any:
            if warmth is Warmth.IN_EACH_RUN:
                watch.stage("warming up", limits.setup, limits.setup_memory)
                warming.warm(method)
            return work(watch)

        return isolated(warmed, limits.setup)


def _covers(earlier: Task, task: Task) -> bool:
    has_planted = earlier.needs_planted or not task.needs_planted
    return earlier.instance_id == task.instance_id and has_planted


if __name__ == "__main__":
    serve(int(sys.argv[1]), Path(sys.argv[2]))
