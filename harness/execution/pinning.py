"""Giving each job physical cores of its own, so that no two jobs share a core's threads."""

import os
from contextlib import suppress
from pathlib import Path

from doubling.errors import InputError
from doubling.wording import counted
from harness.execution import processes

_PROCESSORS = Path("/sys/devices/system/cpu")


def physical_cores() -> list[list[int]]:
    """The processors that this process may use, grouped by the core whose threads they are."""
    cores: dict[str, list[int]] = {}
    for number in sorted(os.sched_getaffinity(0)):
        siblings = str(number)
        with suppress(OSError):
            siblings = (_PROCESSORS / f"cpu{number}/topology/thread_siblings_list").read_text()
        cores.setdefault(siblings, []).append(number)
    return list(cores.values())


def share_out(jobs: int, threads: int) -> list[list[int]]:
    """Each job's processors. The first core is given last, since the system favours it."""
    if not processes.LINUX:
        raise InputError("--pin needs Linux, where a process can choose its cores")
    cores = physical_cores()[::-1]
    if jobs * threads > len(cores):
        raise InputError(
            f"--pin: {counted(jobs, 'job')} of {counted(threads, 'thread')} need "
            f"{jobs * threads:,} physical cores, and this process may use {len(cores):,}"
        )
    shares = (cores[job * threads : (job + 1) * threads] for job in range(jobs))
    return [sorted(number for core in share for number in core) for share in shares]
