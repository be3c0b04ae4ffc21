"""Counting the instructions of one solve, in a child of a worker that runs under Valgrind.

Cachegrind tells a count only when a process ends. A fork that ends at once thus reads the counter.
"""

import gc
import math
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from doubling.errors import DoublingError
from harness.execution.isolation.clock import SOLVING, Clock
from harness.execution.isolation.fork import Ending, Watch
from harness.execution.worker import valgrind
from harness.execution.worker.endings import outcome_of_failure
from harness.execution.worker.measurement import Solve
from harness.execution.worker.tasks import Outcome
from harness.model.limits import Limits
from harness.model.records import Record, first_line
from harness.model.statuses import TIMEOUT
from harness.model.units import show_seconds
from harness.programs.calling import Ended
from harness.store.answers import answer_columns, count_columns


def slowed(limits: Limits) -> Limits:
    """The limits under Valgrind, which takes time and memory of its own."""
    memory, setup = 2 * limits.setup_memory, max(limits.setup, limits.count)
    return replace(limits, time=limits.count, cpu=math.inf, memory=memory, setup=setup)


def compile_for(work: Solve, watch: Watch) -> None:
    """Solve once outside Valgrind, so that all the code that it takes is in Numba's cache."""
    clock = Clock(watch, work.limits)
    clock.start(work.limits.time)
    work.ready(clock)()


class Count:
    def __init__(self, work: Solve) -> None:
        self._work, self._folder = work, valgrind.counts(work.scratch)

    def __call__(self, watch: Watch) -> Record | Ending:
        limits = slowed(self._work.limits)
        clock = Clock(watch, limits)
        try:
            columns = self._counted(clock, watch, limits)
            if clock.compiling:
                columns = self._counted(clock, watch, limits)
        except Ended as ended:
            return ended.ending
        except DoublingError as error:
            return {"count_message": str(error)}
        if clock.compiling:
            return {"count_message": "it compiles code in every solve, which would be counted too"}
        return columns

    def _counted(self, clock: Clock, watch: Watch, limits: Limits) -> Record:
        for path in self._folder.iterdir():
            path.unlink()
        call = self._work.ready(clock)
        gc.collect()
        clock.start(limits.time)
        marks: list[Path] = []
        clock.edge = lambda: marks.append(self._mark())
        marks += [self._mark(), self._mark()]
        solution = call()
        marks.append(self._mark())
        watch.stage("reading the count", limits.setup, limits.setup_memory)
        (own, idle), *readings = map(valgrind.read, marks)
        others = [valgrind.read(path) for path in self._folder.iterdir() if path not in marks]
        if len({own, *(command for command, _ in others)}) <= len(others):
            return {
                "count_message": "it forks, or starts the same command twice, and such processes "
                "cannot be counted separately"
            }
        edges = [count for _, count in readings]
        spans = zip(edges[::2], edges[1::2], strict=True)
        count = sum(end - start - (edges[0] - idle) for start, end in spans)
        count += sum(count for _, count in others)
        value = answer_columns(solution.value, "min")["value"]
        answer = {"value": value, **count_columns(solution)}
        return {"instructions": count, **answer, **self._work.made.columns}

    def _mark(self) -> Path:
        """The file that has the count so far."""
        if (pid := os.fork()) == 0:
            os._exit(0)
        with suppress(ChildProcessError):
            os.waitpid(pid, 0)
        return self._folder / str(pid)


def outcome(ending: Ending, limits: Limits) -> Outcome:
    """A count that fails says why, and leaves the run's status alone."""
    if ending.kind == "returned":
        return Outcome(ending.value)
    if (ending.kind, ending.stage) == (TIMEOUT, SOLVING) and not ending.suspect:
        message = f"stopped at the count limit of {show_seconds(limits.time)}"
        return Outcome({"count_message": message})
    failure = outcome_of_failure(ending, limits)
    return replace(
        failure, columns=failure.columns and {"count_message": first_line(failure.columns)}
    )
