"""Owning a tree of processes, without cgroups or root."""

import contextlib
import ctypes
import os
import signal
import sys
import time
from collections.abc import Iterable

import psutil
from threadpoolctl import threadpool_info

LINUX = sys.platform == "linux"
EVICTIONS = (
    signal.SIGTERM,
    signal.SIGHUP,
    signal.SIGINT,
    signal.SIGUSR1,
    signal.SIGUSR2,
    signal.SIGXCPU,
)
"""The signals by which users and batch systems ask a job to end."""

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_OMP_PAUSE_SOFT = 1
_THREAD_EXIT_SECONDS = 0.2
_LIBC = ctypes.CDLL(None)


def _prctl(option: int, value: int) -> None:
    if LINUX:
        _LIBC.prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def adopt_orphans() -> None:
    """On Linux, become the parent of any descendant whose own parent ends."""
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)


def die_with_parent() -> None:
    """On Linux, have the kernel kill this process when its parent ends."""
    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if LINUX else os.cpu_count() or 1


def killed_by(number: int) -> str:
    names = {known.value: known.name for known in signal.Signals}
    return f"killed by {names.get(number, f'signal {number}')}"


def ended_by(code: int) -> str:
    return killed_by(-code) if code < 0 else f"the process exited with code {code}"


def descendants(pid: int | None = None) -> list[psutil.Process]:
    """Those of a child that has not been reaped, or of this process. Parents come first."""
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).children(recursive=True)
    return []


def has_children() -> bool:
    """It costs one system call, where `descendants` reads the whole process table."""
    if LINUX:
        with contextlib.suppress(ChildProcessError):
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
            return True
        return False
    return bool(descendants())


def kill(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()


def kill_group(leader: int, number: int = signal.SIGKILL) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, number)


def signal_groups(members: Iterable[psutil.Process], number: int) -> None:
    """Signal the process group of each member, once. ``timeout`` starts a group of its own."""
    groups = set()
    for member in members:
        with contextlib.suppress(ProcessLookupError):
            groups.add(os.getpgid(member.pid))
    for group in groups - {os.getpgrp()}:
        kill_group(group, number)


def states(members: Iterable[psutil.Process]) -> set[str]:
    """Which of psutil's states, such as running or stopped, the living members are in."""
    found: set[str] = set()
    for member in members:
        with contextlib.suppress(psutil.Error):
            found.add(member.status())
    return found - {psutil.STATUS_ZOMBIE}


def await_threads() -> int:
    """Give this process's other threads a moment to end. Return how many are left."""
    deadline = time.monotonic() + _THREAD_EXIT_SECONDS
    while (others := psutil.Process().num_threads() - 1) and time.monotonic() < deadline:
        time.sleep(0.002)
    return others


def end_descendants() -> None:
    """Kill and reap until this process has no child. It costs one system call if there is none."""
    with contextlib.suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                kill(descendants())


def end_session() -> None:
    """Kill the rest of the session that this process leads: on macOS, orphans are only there."""
    for process in psutil.process_iter():
        with contextlib.suppress(OSError):
            if process.pid != os.getpid() == os.getsid(process.pid):
                kill([process])


def end_openmp_threads() -> None:
    """Before a fork, which would wait for them for ever. From OpenMP 5 on, a runtime can give up
    its threads, and starts new ones when it needs them.
    """
    if psutil.Process().num_threads() > 1:
        for library in threadpool_info():
            if library["user_api"] == "openmp":
                with contextlib.suppress(OSError, AttributeError):
                    ctypes.CDLL(library["filepath"]).omp_pause_resource_all(_OMP_PAUSE_SOFT)
