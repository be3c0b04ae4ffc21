"""The memory of a forked child, counted from a baseline."""

import contextlib
import os
import resource
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import psutil

from doubling.memory import capacity
from harness.execution.isolation.processes import LINUX, cores
from harness.model.limits import Limits

EXHAUSTED = "the machine ran out of memory"

_WORKER_BYTES = 512 << 20
"""The memory that a sweep and its worker need themselves, beside that of a run."""


def fitted(limits: Limits) -> Limits:
    """The limits, with no more memory than this machine or its container could give a run."""
    there = capacity()
    return replace(limits, memory=min(limits.memory, max(there - _WORKER_BYTES, there // 4)))


class Meter:
    """This process's peak resident memory, above what it has now."""

    def __init__(self) -> None:
        _write_if_possible("/proc/self/clear_refs", "5")  # Forget the peak so far.
        self.baseline = resident(os.getpid())

    def peak(self) -> int:
        if LINUX:
            return max(0, peak(os.getpid()) - self.baseline)
        return max(0, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - self.baseline)


def volunteer_for_oom_killer() -> None:
    """If the machine runs out of memory, let that cost this run and not the sweep."""
    _write_if_possible("/proc/self/oom_score_adj", "1000")


def oom_kills() -> int:
    """How many processes Linux has killed for want of memory, in any cgroup."""
    with contextlib.suppress(OSError, IndexError):
        return int(Path("/proc/vmstat").read_bytes().partition(b"\noom_kill ")[2].split()[0])
    return 0


def resident(pid: int) -> int:
    """Resident memory. On Linux, mapped files are left out: a fork maps the libraries' code again,
    page by page, which is not the solver's doing.
    """
    try:
        if LINUX:
            total, files = _status(pid, b"VmRSS:", b"RssFile:")
            return total - files
        return int(psutil.Process(pid).memory_info().rss)
    except (OSError, psutil.Error):
        return 0


def peak(pid: int) -> int:
    """The most that has been `resident`, on Linux; elsewhere, what is now."""
    if not LINUX:
        return resident(pid)
    with contextlib.suppress(OSError):
        highest, files = _status(pid, b"VmHWM:", b"RssFile:")
        return highest - files
    return 0


def _status(pid: int, *fields: bytes) -> list[int]:
    """Sizes from /proc, in bytes. A process that has ended has none."""
    text = Path(f"/proc/{pid}/status").read_bytes()
    return [1024 * int((text.partition(field)[2] or b"0").split(None, 1)[0]) for field in fields]


def private(processes: Iterable[psutil.Process]) -> int:
    """The memory that these processes share with no other, such as the one they forked from.

    Where the system does not tell that, it is all of their resident memory.
    """
    total = 0
    for process in processes:
        try:
            total += process.memory_full_info().uss
        except psutil.Error:
            total += resident(process.pid)
    return total


def limit_warning() -> str | None:
    """Why this system cannot hold the processes that a run starts to the memory limit, if so."""
    idle = [sys.executable, "-S", "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(idle, stdin=subprocess.PIPE) as child:
        try:
            psutil.Process(child.pid).memory_full_info()
        except psutil.Error:
            cause = "this system does not report a program's private memory, so "
            if resident(child.pid):
                return cause + "the memory limit cannot be enforced exactly: shared pages count too"
            return cause + "the memory limit cannot be enforced on programs"
    return None


def most_jobs() -> int:
    """How many workers this machine has the cores or the memory for."""
    return max(cores(), capacity() // _WORKER_BYTES)


def _write_if_possible(path: str, text: str) -> None:
    with contextlib.suppress(OSError):
        Path(path).write_bytes(text.encode())
