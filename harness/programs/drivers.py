"""The one interface through which a worker runs a method, be it an algorithm or a program."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from doubling.algorithms.interface import Algorithm
from harness.execution.isolation.clock import Clock
from harness.execution.isolation.fork import Ending, Watch, isolated
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.model.records import Record
from harness.programs import output
from harness.programs.calling import Call, startup
from harness.programs.named_files import is_code, work_files, written_files
from harness.programs.program import Program
from harness.programs.program_method import ProgramMethod

# What this worker has learnt by trying each program once on a tiny instance.
_TRIALS: dict[tuple[str, Program], Ending] = {}
_OUTPUTS: dict[Program, set[str]] = {}


@dataclass
class Observed:
    """What the worker saw of a run: further ``columns``, and files written to a shared folder."""

    columns: Record = field(default_factory=dict)
    shared_files: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Driver:
    """Runs an algorithm of the library or of a plug-in, within the run's own process."""

    method: Method
    limits: Limits
    scratch: Path

    def obstacle(self) -> str | None:
        """Why the method does not work on this machine, if a trial shows that."""
        return None

    def algorithm(self, clock: Clock, is_first: bool, log: Path | None) -> str | Algorithm:
        """For one call of `doubling.solve`. The first leaves its ``log``, if there is one."""
        return self.method.algorithm

    @contextmanager
    def observing(self, wants_metrics: bool) -> Iterator[Observed]:
        """Around the fork that does a run. What it yields is complete after the block."""
        yield Observed()

    def peak_bytes(self, clock: Clock, own: Callable[[], int]) -> int:
        """The memory of a solve, given how to measure that of the run's ``own`` process."""
        return own()

    def with_others(self, peak: int, others: int) -> int:
        """That memory, given the most that was seen in the processes that the run started."""
        return peak + others


@dataclass(frozen=True)
class _ProgramDriver(Driver):
    method: ProgramMethod

    def obstacle(self) -> str | None:
        """The system's own programs may differ between the nodes of a cluster, but no others."""
        if (trial := self._trial()).kind == "missing":
            return trial.message
        named = self.method.inputs(_OUTPUTS[self.method.program])
        own = [file for file in named if os.sep in file.place and is_code(file.place)]
        return next(filter(None, (file.fault() for file in own)), None)

    def algorithm(self, clock: Clock, is_first: bool, log: Path | None) -> Algorithm:
        files = (log, self._spool) if is_first else ()
        call = Call(self.method, clock, self.scratch, self.limits.shortest, *files)
        return self.method.program.algorithm(self.method.problem, call)

    @contextmanager
    def observing(self, wants_metrics: bool) -> Iterator[Observed]:
        program, seen = self.method.program, Observed({"startup_seconds": self._trial().value})
        with written_files(program, code_too=False) as written, work_files(program) as shared:
            yield seen
        seen.shared_files = shared
        seen.columns["outputs"] = "\n".join(sorted(written | _OUTPUTS[program])) or None
        if wants_metrics and self._spool.exists():  # In a fork, since a pattern may take for ever.
            matching = isolated(
                lambda _: output.in_file(self._spool, program.metrics), self.limits.setup
            )
            seen.columns |= matching.value or {}
        self._spool.unlink(missing_ok=True)

    def peak_bytes(self, clock: Clock, own: Callable[[], int]) -> int:
        return clock.peak

    def with_others(self, peak: int, others: int) -> int:
        return max(peak, others)

    @property
    def _spool(self) -> Path:
        return self.scratch / "spool"

    def _trial(self) -> Ending:
        def measure(watch: Watch) -> float | Ending | None:
            clock = Clock(watch, self.limits)
            return startup(Call(self.method, clock, self.scratch, self.limits.shortest))

        program = self.method.program
        if (key := (self.method.problem, program)) not in _TRIALS:
            with written_files(program, code_too=True) as written:
                _TRIALS[key] = isolated(measure, self.limits.setup)
            _OUTPUTS.setdefault(program, set()).update(written)
        return _TRIALS[key]


def driver_for(method: Method, limits: Limits, scratch: Path) -> Driver:
    if isinstance(method, ProgramMethod):
        return _ProgramDriver(method, limits, scratch)
    return Driver(method, limits, scratch)
