"""A solve that Ctrl-C and a time limit can stop, also inside compiled code.

Python handles a signal only between its own instructions. So the solve runs in a fork, while this
process waits. Unlike a sweep's child, the fork keeps the terminal, for a plug-in to print or debug.
"""

import contextlib
import math
import os
import signal
import sys
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn, TypeVar

import psutil

from doubling.errors import DoublingError, TimedOut
from harness.execution.isolation import processes
from harness.execution.isolation.pauses import RunningClock
from harness.model.units import show_seconds
from harness.plugins.loading import fault_in_plugin

T = TypeVar("T")

_TICK = 0.02


def stoppable(function: Callable[[], T], seconds: float | None) -> T:
    """Return or raise what ``function`` does. Compiling does not count towards ``seconds``."""
    processes.end_openmp_threads()
    ours, theirs = Pipe(duplex=False)
    sys.stdout.flush()
    sys.stderr.flush()
    if (pid := os.fork()) == 0:
        _be_child(function, theirs)
    theirs.close()
    child = psutil.Process(pid)
    try:
        with ours, contextlib.closing(RunningClock(_TICK)) as clock:
            result: T = _await(child, ours, clock, seconds or math.inf)
            return result
    finally:
        with contextlib.suppress(psutil.Error):
            processes.kill([*child.children(recursive=True), child])
            child.wait()


def _await(child: psutil.Process, line: Connection, clock: RunningClock, seconds: float) -> Any:
    used, compilations, last = 0.0, 0, clock.now()
    while used <= seconds:
        ready = line.poll(_TICK)
        now = clock.now()
        used, last = used if compilations else used + now - last, now
        if not ready:
            if child.status() == psutil.STATUS_ZOMBIE and not line.poll():
                raise _death(child)
            continue
        try:
            kind, content = line.recv()
        except EOFError:
            raise _death(child) from None
        if kind == "returned":
            return content
        if kind == "raised":
            raise content
        compilations += content
    raise TimedOut(f"stopped at the time limit of {show_seconds(seconds)}")


def _death(child: psutil.Process) -> DoublingError:
    code = child.wait() or 0
    cause = processes.killed_by(-code) if code < 0 else f"exit code {code}"
    return DoublingError(f"the solver ended without an answer: {cause}")


def _be_child(function: Callable[[], Any], line: Connection) -> NoReturn:
    from doubling.algebra.jit import watch_compiler

    own = os.getpid()

    def send(kind: str, content: Any) -> None:
        if os.getpid() == own:
            with contextlib.suppress(OSError):
                sys.stdout.flush()
            line.send((kind, content))

    try:
        processes.die_with_parent()
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends it.
        watch_compiler(lambda: send("compiling", 1), lambda: send("compiling", -1))
        send("returned", function())
    except BaseException as error:
        send("raised", _portable(error))
    finally:
        os._exit(0)


def _portable(error: BaseException) -> BaseException:
    """An error loses its traceback on the way, and one of a plug-in's own class may not arrive."""
    if isinstance(error, MemoryError):
        return MemoryError(str(error))
    if isinstance(error, DoublingError) or (isinstance(error, OSError) and error.filename):
        return error
    return fault_in_plugin(error) or RuntimeError("".join(traceback.format_exception(error)))
