"""Workers on this machine."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from multiprocessing.connection import Pipe, wait
from typing import Literal, TypeAlias

from doubling.errors import DoublingError
from harness.execution.isolation import memory, processes
from harness.execution.worker import valgrind
from harness.execution.worker.tasks import Outcome, Task
from harness.model.records import Record, without_folders
from harness.model.statuses import CRASHED
from harness.plugins.neighbours import PluginFile
from harness.programs.program import USER_PYTHONPATH

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "RAYON_NUM_THREADS",
)
_ALLOCATOR = "MALLOC_"
_START_SECONDS = 120
_STOP_SECONDS = 5
_KEEPER = "harness.execution.worker.keeper"

Role: TypeAlias = Literal["timing", "preparing", "counting"]
"""For a count, one worker makes the instance and compiles, and one under Valgrind solves."""
_Key: TypeAlias = tuple[int, int, Role]


def allocator_settings() -> dict[str, str]:
    """The environment variables that tune ``malloc``. They slow some algorithms and not others."""
    return {key: value for key, value in os.environ.items() if key.startswith(_ALLOCATOR)}


def _environment(threads: int, role: Role, allocator: Mapping[str, str]) -> dict[str, str]:
    return {
        **{key: value for key, value in os.environ.items() if not key.startswith(_ALLOCATOR)},
        **allocator,
        **dict.fromkeys(_THREAD_VARIABLES, str(threads)),
        **({} if role == "timing" else valgrind.environment()),
        "PYTHONPATH": os.pathsep.join(entry or "." for entry in sys.path),
        USER_PYTHONPATH: os.environ.get("PYTHONPATH", ""),
        "PYTHONHASHSEED": "0",
        # These two let a process fork after it has used threads, or Apple's frameworks.
        "NUMBA_THREADING_LAYER": "workqueue",
        "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",
    }


class _Worker:
    """The sweep's end of a keeper and its worker."""

    def __init__(
        self,
        plugins: Sequence[PluginFile],
        role: Role,
        environment: dict[str, str],
        cores: Sequence[int],
    ) -> None:
        self.connection, theirs = Pipe()
        self.machine: Record = {}
        self.oom_kills = memory.oom_kills()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.keeper = subprocess.Popen(
            [sys.executable, "-P", "-m", _KEEPER, str(theirs.fileno()), role, *map(str, cores)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=self._log,
            pass_fds=[theirs.fileno()],
            env=environment,
            start_new_session=True,
        )
        theirs.close()
        self.send(plugins)

    def send(self, message: object) -> None:
        with contextlib.suppress(ConnectionError):  # The next read will find it gone.
            self.connection.send(message)

    def last_words(self) -> str:
        size = self._log.seek(0, os.SEEK_END)
        self._log.seek(max(0, size - (1 << 16)))
        return without_folders(self._log.read().decode(errors="replace").strip())[-2000:]

    def dismiss(self) -> None:
        assert self.keeper.stdin is not None
        self.keeper.stdin.close()
        self.connection.close()

    def close(self) -> None:
        self.dismiss()
        try:
            self.keeper.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.keeper.kill()
            self.keeper.wait()
        self._log.close()


class LocalPool:
    """A `Pool` of processes. Libraries fix their threads and their processor when they load, so a
    slot has one worker for each number of threads and each role that it is asked for.

    ``allocator`` replaces this process's own `allocator_settings`. ``cores`` pins each slot.
    ``note`` gets each thing that the workers have to tell the user, once.
    """

    def __init__(
        self,
        plugins: Sequence[PluginFile],
        jobs: int,
        allocator: Mapping[str, str] | None = None,
        cores: Sequence[Sequence[int]] = (),
        note: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._note = cache(note)
        self._plugins, self._jobs, self._cores = list(plugins), jobs, cores
        self._allocator = allocator_settings() if allocator is None else allocator
        self._workers: dict[_Key, _Worker] = {}
        self._busy: dict[_Key, tuple[Task, float]] = {}

    def capacity(self) -> int:
        return self._jobs

    def submit(self, slot: int, task: Task) -> None:
        role: Role = (
            "counting" if task.made else "preparing" if task.action == "count" else "timing"
        )
        key = slot, task.method.settings["threads"] if task.method else 1, role
        if key in self._workers and self._workers[key].connection.poll():  # It died while idle.
            self._workers.pop(key).close()
        if key in self._workers:
            self._workers[key].send(task)
        else:
            environment = _environment(key[1], role, self._allocator)
            cores = self._cores[slot] if self._cores else ()
            self._workers[key] = _Worker(self._plugins, role, environment, cores)
        # A last resort, far beyond the sum of the limits that the worker enforces itself.
        limits = task.limits
        solving = limits.count if task.made else limits.time + limits.min_time
        self._busy[key] = task, time.monotonic() + _START_SECONDS + 10 * (limits.setup + solving)

    def collect(self, seconds: float) -> list[tuple[int, Outcome]]:
        ready = wait([self._workers[key].connection for key in self._busy], seconds)
        finished = []
        for key, (task, deadline) in list(self._busy.items()):
            if self._workers[key].connection in ready:
                outcome = self._receive(key, task)
            elif time.monotonic() > deadline:
                outcome = self._lost(key, "the worker stopped responding")
            else:
                continue
            if outcome is not None:
                del self._busy[key]
                if outcome.made:
                    self.submit(key[0], replace(task, made=outcome.made))
                else:
                    finished.append((key[0], outcome))
        return finished

    def _receive(self, key: _Key, task: Task) -> Outcome | None:
        """A new worker first describes its machine, and only then gets its task."""
        worker = self._workers[key]
        try:
            message = worker.connection.recv()
        except (EOFError, OSError):
            return self._lost(key, "the worker died")
        if isinstance(message, Outcome):
            message.machine = worker.machine
            return message
        if isinstance(message, str):
            self._note(message)
        else:
            worker.machine = message
            worker.send(task)
        return None

    def _lost(self, key: _Key, cause: str) -> Outcome:
        worker = self._workers.pop(key)
        story = f"{cause}\n{worker.last_words()}".strip()
        with contextlib.suppress(subprocess.TimeoutExpired):
            worker.keeper.wait(1)  # Unless it is killed, its exit code names the signal.
        worker.close()
        code = worker.keeper.returncode
        if (number := -code if code < 0 else code - 128) in processes.EVICTIONS:
            return Outcome(accident=f"its worker was {processes.killed_by(number)}")
        if memory.oom_kills() > worker.oom_kills:
            return Outcome(accident=memory.EXHAUSTED)
        if not worker.machine:
            raise DoublingError(f"could not start a worker: {story}")
        columns = {"status": CRASHED, "message": story}
        return Outcome(columns, accident=cause, machine=worker.machine)

    def close(self) -> None:
        for worker in self._workers.values():
            worker.dismiss()
        while self._workers:
            self._workers.popitem()[1].close()
        self._busy.clear()
