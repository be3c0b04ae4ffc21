"""One execution of a program: its time, its memory and what it prints."""

import fcntl
import math
import os
import resource
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue

import psutil

from harness.execution.isolation import memory, processes
from harness.programs.output import Transcript

_TICK = 0.01
_TELL_TICK = 0.1
_PIPE_BYTES = 1 << 20
_TRICKLE_BYTES = 1 << 14
_TRICKLE_TICK = 0.001
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass
class Execution:
    """How to start a program, collect its answer and stop it.

    ``answer`` is a file, or ``None`` for standard output. It may have ``room`` bytes. If the
    program has ``grace``, all its processes get SIGTERM when its time is up, and so many seconds
    later SIGKILL. It may print solutions without end, of which the last ``room`` bytes are kept.
    """

    words: Sequence[str]
    folder: Path
    stdin: Path
    answer: Path | None
    room: int
    grace: float
    transcript: Transcript

    def __post_init__(self) -> None:
        self.printed, self.flooded, self.terminated = bytearray(), False, False
        self.killed = False
        self._signalled: list[psutil.Process] = []
        self.code = self.peak_bytes = 0
        self.seconds, self._kill_after = 0.0, math.inf

    def run(self, environment: dict[str, str], is_time_up: Callable[[], bool]) -> None:
        """Raises `OSError` if the program cannot be started. What it leaves behind is killed."""
        self._is_time_up = is_time_up
        with ExitStack() as stack:
            ended, signal_end = os.pipe()
            stack.callback(os.close, ended)
            stdin = stack.enter_context(self.stdin.open("rb"))
            started: SimpleQueue[subprocess.Popen[bytes] | None] = SimpleQueue()
            waiter = threading.Thread(target=self._wait, args=[started, signal_end], daemon=True)
            waiter.start()  # Before the clock, since that takes a tenth of a small program's time.
            stack.callback(started.put, None)
            self._start = time.perf_counter()
            child = subprocess.Popen(
                self.words,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=self.folder,
                env=environment,
                process_group=0,
            )
            started.put(child)
            stack.enter_context(child)
            stack.callback(processes.kill_group, child.pid)
            self._attend(child, ended)
            waiter.join()

    def _wait(
        self, started: "SimpleQueue[subprocess.Popen[bytes] | None]", signal_end: int
    ) -> None:
        """In a thread, so that the time ends with the program and not with its pipes."""
        if (child := started.get()) is None:
            return
        _, status, usage = os.wait4(child.pid, 0)
        self.code = child.returncode = os.waitstatus_to_exitcode(status)
        # SIGTERM ends a wrapper script at once, while the solver behind it has yet to answer.
        usages = [usage, *filter(None, map(_await_orphan, self._signalled))]
        self.seconds = time.perf_counter() - self._start
        # The kernel starts a program's peak at that of this process, so a lower one is unknown.
        peak = max(each.ru_maxrss for each in usages)
        if peak > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
            self.peak_bytes = peak * _RSS_UNIT
        processes.kill_group(child.pid)
        os.close(signal_end)

    def _attend(self, child: "subprocess.Popen[bytes]", ended: int) -> None:
        assert child.stdout and child.stderr
        stdout, pipes = child.stdout.fileno(), {child.stdout.fileno(), child.stderr.fileno()}
        next_check, next_tell, last_reads = _TICK, 0.0, 100
        while last_reads:
            ready, heard = select.select([*pipes, ended], [], [], _TICK)[0], 0
            for pipe in pipes.intersection(ready):
                if not (data := os.read(pipe, _PIPE_BYTES)):
                    pipes.remove(pipe)
                heard += len(data)
                self._hear(pipe, data, is_answer=pipe == stdout and self.answer is None)
            if ended in ready:  # A process that escaped its group may write on for ever.
                last_reads = last_reads - 1 if len(ready) > 1 else 0
            elif (elapsed := time.perf_counter() - self._start) > next_check:
                next_check = elapsed + _TICK / 2
                self._check(child.pid, elapsed)
                if elapsed >= next_tell:
                    next_tell = elapsed + _TELL_TICK
                    self.transcript.save()
            if 0 < heard < _TRICKLE_BYTES:  # To wake a reader for each line costs the writer time.
                select.select([ended], [], [], _TRICKLE_TICK)
        self.flooded |= self._size() > self.room

    def _hear(self, pipe: int, data: bytes, is_answer: bool) -> None:
        self.transcript.hear(pipe, data)
        if len(data) >= _TRICKLE_BYTES and processes.LINUX:
            with suppress(OSError):  # A large pipe lets the program go on while this one is busy.
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        if is_answer:
            self.printed += data
            if self.grace:
                del self.printed[: -self.room]

    def _check(self, pid: int, elapsed: float) -> None:
        self.peak_bytes = max(memory.peak(pid), self.peak_bytes)
        if self._size() > self.room:
            self.flooded = True
            processes.kill_group(pid)
        if self.grace and not self.terminated and self._is_time_up():
            self._kill_after = elapsed + self.grace
            self.terminated, self._signalled = True, processes.descendants()
            processes.signal_groups(self._signalled, signal.SIGTERM)
        if elapsed > self._kill_after and not self.killed:
            self.killed = True
            processes.signal_groups(self._signalled, signal.SIGKILL)

    def _size(self) -> int:
        with suppress(OSError):
            return self.answer.stat().st_size if self.answer else len(self.printed)
        return 0


def _await_orphan(process: psutil.Process) -> resource.struct_rusage | None:
    """Wait until a process has ended. Return what it used, if this process has adopted it."""
    while process.is_running():
        with suppress(ChildProcessError):
            return os.wait4(process.pid, 0)[2]
        if not processes.states([process]):
            break
        time.sleep(_TICK / 10)
    return None
