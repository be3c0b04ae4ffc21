"""Call a function in a forked child, under hard limits of time and memory.

The limits are enforced from outside with SIGKILL, so they hold inside compiled code.
"""

import contextlib
import errno
import faulthandler
import math
import os
import pickle
import select
import signal
import struct
import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import psutil

from harness.execution.isolation import cpu, memory, processes
from harness.execution.isolation.last_words import out_of_memory, quoted
from harness.execution.isolation.pauses import RunningClock
from harness.model.records import without_folders
from harness.model.statuses import CRASHED, MEMOUT, TIMEOUT

_TICK = 0.01
_TREE_TICK = 0.1
_OUTPUT_KEPT = 1 << 16
_STORY_LENGTH = 3000
_HEADER = struct.Struct("!Q")
# From Python 3.14 on, a C stack would push the cause of a crash out of the text that is kept.
_PYTHON_STACK_ONLY: dict[str, Any] = {"c_stack": False} if sys.version_info >= (3, 14) else {}
_LONGEST_STOP = 2.0
"""A run that a signal has suspended for longer than this, while its supervisor runs, is ended."""
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)


@dataclass(frozen=True)
class Ending:
    """How a call ended, and in which stage.

    Its ``kind`` is ``returned``, ``accident``, ``missing``, or the status of a run that ended so.
    ``value`` is what it returned, and ``message`` the story of a crash. ``others_bytes`` is the
    most memory seen in processes that the child started, and ``facts`` what it sent on the way.
    ``paused`` is the seconds in which it could not run, and ``usage`` the time that it spent on
    solving. Neither a pause nor a wait for a core counts towards a limit.

    An ``accident`` is the machine's doing, and ``missing`` says what to install. An ending
    that is ``suspect`` came by a signal that anyone may have sent.
    """

    kind: str
    stage: str = ""
    value: Any = None
    message: str = ""
    others_bytes: int = 0
    facts: dict[str, Any] = field(default_factory=dict)
    paused: float = 0.0
    suspect: bool = False
    usage: cpu.Usage = field(default_factory=cpu.Usage)


class Watch:
    """The child's line to its supervisor."""

    def __init__(self, pipe: int) -> None:
        self._pipe = pipe
        self._pid = os.getpid()

    def stage(
        self, name: str, seconds: float, size: int, account: cpu.Account | None = None
    ) -> memory.Meter:
        """From now on, allow so many seconds, and so many bytes above what is in use.

        A stage that is part of a solve has an ``account``.
        """
        meter = memory.Meter()
        self.send("stage", (name, time.monotonic() + seconds, meter.baseline + size, account))
        return meter

    def send(self, kind: str, content: Any) -> None:
        if os.getpid() != self._pid:  # A solver forked, and both copies came back.
            os._exit(0)
        data = pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL)
        rest = memoryview(_HEADER.pack(len(data)) + data)
        while rest:
            rest = rest[os.write(self._pipe, rest) :]


def isolated(
    function: Callable[[Watch], Any], seconds: float, keeps_terminal: bool = False
) -> Ending:
    """Call ``function`` in a child, which has ``seconds`` until it declares its first stage.

    The function may return an `Ending` of its own. Unless the child ``keeps_terminal``, its output
    is captured, and afterwards all descendants of this process are ended, whoever started them.
    """
    messages, output = os.pipe(), os.pipe()
    sys.stdout.flush()
    sys.stderr.flush()
    pid = os.fork()
    if pid == 0:
        _be_child(function, messages[1], None if keeps_terminal else output[1])
    os.close(messages[1])
    os.close(output[1])
    supervisor = _Supervisor(pid, messages[0], output[0], seconds)
    try:
        ending, usage = supervisor.watch(), supervisor.accountant.usage
        return replace(ending, facts=supervisor.facts, paused=supervisor.clock.lost, usage=usage)
    finally:
        if keeps_terminal:
            supervisor.scan()  # No process group holds what the child has started.
        supervisor.clean_up()
        if not keeps_terminal:
            processes.end_descendants()


def _be_child(function: Callable[[Watch], Any], messages: int, output: int | None) -> NoReturn:
    watch = Watch(messages)
    try:
        processes.die_with_parent()
        processes.adopt_orphans()
        memory.volunteer_for_oom_killer()
        if output is None:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # Its parent gets Ctrl-C too, and ends it.
        else:
            os.setpgid(0, 0)
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.dup2(output, 1)
            os.dup2(output, 2)
            faulthandler.enable(2, all_threads=False, **_PYTHON_STACK_ONLY)
        watch.send("returned", function(watch))
    except MemoryError:
        watch.send(MEMOUT, None)
    except BaseException as error:
        text = _tail("".join(traceback.format_exception(error, limit=-12)))
        # The error itself comes first, since a sweep prints only the first line of a message.
        gist = quoted(traceback.format_exception_only(error)[0].splitlines()[0])
        no_room = isinstance(error, OSError) and error.errno in _NO_ROOM
        watch.send(*(("accident", gist) if no_room else (CRASHED, f"{gist}\n{text}")))
    finally:
        os._exit(0)


def _tail(text: str) -> str:
    """Folders go first: a path that has been cut can no longer be recognised."""
    return without_folders(text.strip())[-_STORY_LENGTH:]


def death(code: int, printed: str, stage: str, oom_kills: int) -> Ending:
    """Judge a process that ended with no answer. ``oom_kills`` is from before it began."""
    printed = printed.partition("\nExtension modules")[0]
    if complaint := out_of_memory(printed):
        return Ending(MEMOUT, stage, message=f"it ran out of memory, and said: {complaint}")
    printed = _tail(printed)
    if -code == signal.SIGKILL and memory.oom_kills() > oom_kills:
        return Ending("accident", stage, message=memory.EXHAUSTED)
    if code and os.strerror(errno.ENOSPC) in printed:
        return Ending("accident", stage, message=os.strerror(errno.ENOSPC))
    cause = processes.ended_by(code)
    suspect = -code in (*processes.EVICTIONS, signal.SIGKILL)
    return Ending(CRASHED, stage, message=f"{cause}\n{printed}".strip(), suspect=suspect)


class _Supervisor:
    def __init__(self, pid: int, messages: int, output: int, seconds: float) -> None:
        self.facts: dict[str, Any] = {}
        self._pid = pid
        self._messages, self._output = messages, output
        self._poll = select.poll()
        for pipe in (messages, output):
            self._poll.register(pipe, select.POLLIN)
        self._received, self._printed = bytearray(), b""
        self._stage, self._deadline, self._ceiling = "start", time.monotonic() + seconds, None
        self._exit_code: int | None = None
        self.clock = RunningClock(_TICK)
        self.accountant = cpu.Accountant(pid)
        self._child_stopped = False
        self._stopped_since: float | None = None
        self._oom_kills = memory.oom_kills()
        self._others: list[psutil.Process] = []
        self._others_now = self._others_peak = 0
        self._next_check = time.monotonic() + _TICK
        self._next_scan = time.monotonic() + _TREE_TICK

    def watch(self) -> Ending:
        while True:
            active = self._receive(_TICK if self._exit_code is None else 0)
            ending = self._reported()  # Before the child is reaped, which discards its times.
            self._ask_kernel()
            if ending:
                return ending
            if self._exit_code is not None:
                if not (active or self._receive(0)):
                    printed = self._printed.decode(errors="replace")
                    return death(self._exit_code, printed, self._stage, self._oom_kills)
            elif time.monotonic() >= self._next_check and (ending := self._check()):
                return ending

    def _ask_kernel(self) -> None:
        """Learn whether the run has ended, stopped or gone on, and keep the clock up with it."""
        held = self._stopped_since is not None
        if self._exit_code is None:
            pid, status = os.waitpid(self._pid, os.WNOHANG | os.WUNTRACED | os.WCONTINUED)
            if pid and (os.WIFSTOPPED(status) or os.WIFCONTINUED(status)):
                held, self._child_stopped = True, os.WIFSTOPPED(status)
            elif pid:
                self._exit_code = os.waitstatus_to_exitcode(status)
        # If some of its processes still work, the solver has suspended the others on purpose.
        states = processes.states(self._others)
        others_stopped = psutil.STATUS_STOPPED in states and psutil.STATUS_RUNNING not in states
        if self._child_stopped or others_stopped:
            held, self._stopped_since = True, self._stopped_since or time.monotonic()
        else:
            self._stopped_since = None
        self.clock.now(held)

    def _receive(self, seconds: float) -> bool:
        """Read what there is. Return whether more of a message may be waiting."""
        active = False
        for pipe, _ in self._poll.poll(seconds * 1000):
            data = os.read(pipe, 1 << 20)
            if not data:
                self._poll.unregister(pipe)
            elif pipe == self._messages:
                self._received += data
                active = True
            else:
                self._printed = (self._printed + data)[-_OUTPUT_KEPT:]
        return active

    def _reported(self) -> Ending | None:
        while len(self._received) >= _HEADER.size:
            end = _HEADER.size + _HEADER.unpack_from(self._received)[0]
            if len(self._received) < end:
                break
            kind, content = pickle.loads(self._received[_HEADER.size : end])
            del self._received[:end]
            if kind == "stage":
                self._stage, self._deadline, self._ceiling, account = content
                self.accountant.switch(account, self._others)
            elif kind == "facts":
                self.facts |= content
            elif kind in (CRASHED, "accident"):
                return Ending(kind, self._stage, message=content)
            else:
                self.accountant.switch(None, self._others)
                if isinstance(content, Ending):
                    return content
                return Ending(kind, self._stage, content, others_bytes=self._others_peak)
        return None

    def _check(self) -> Ending | None:
        now = time.monotonic()
        self._next_check = now + _TICK / 2
        stopped_for = 0 if self._stopped_since is None else now - self._stopped_since
        if stopped_for > _LONGEST_STOP and self._deadline < math.inf:
            return Ending(TIMEOUT, self._stage, message="stopped by a signal", suspect=True)
        if now >= self._next_scan:
            self.scan()
        elif self.accountant.cpu_limit < math.inf:
            self.accountant.read(self._others)
        if not self._exceeded():
            return None
        self.scan()  # The run is judged and recorded by what it has used up to now.
        kind = self._exceeded()
        # A message that is still in the pipe may move the limits.
        return Ending(kind, self._stage) if kind and not self._receive(0) else None

    def _exceeded(self) -> str | None:
        used, usage = memory.resident(self._pid) + self._others_now, self.accountant.usage
        if self._ceiling is not None and used > self._ceiling:
            return MEMOUT
        is_late = self.clock.now() - usage.waited > self._deadline
        return TIMEOUT if is_late or usage.cpu > self.accountant.cpu_limit else None

    def scan(self) -> None:
        """Find what the child has started. This reads the whole process table, so it is rare."""
        start = time.monotonic()
        found = processes.descendants(self._pid) if self._exit_code is None else []
        # Only Linux keeps an orphan among the descendants.
        self._others = list(dict.fromkeys([*found, *(p for p in self._others if p.is_running())]))
        self.accountant.read(self._others)
        self._others_now = memory.private(self._others)
        self._others_peak = max(self._others_peak, self._others_now)
        self._next_scan = start + max(_TREE_TICK, 20 * (time.monotonic() - start))

    def clean_up(self) -> None:
        self.clock.close()
        processes.kill_group(self._pid)
        processes.kill(self._others)
        if self._exit_code is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)
        os.close(self._messages)
        os.close(self._output)
