"""Giving each job physical cores of its own, so that no two jobs share a core's threads."""

import os
from contextlib import suppress
from pathlib import Path

from doubling.errors import InputError
from doubling.wording import counted
from harness.execution.isolation import processes

_PROCESSORS = Path("/sys/devices/system/cpu")
_ALIKE = 0.9
"""Cores of one kind differ a little in their top speed, and so in their capacity."""


def physical_cores() -> list[list[int]]:
    """The processors that this process may use, grouped by the core whose threads they are."""
    cores: dict[str, list[int]] = {}
    for number in sorted(os.sched_getaffinity(0)):
        siblings = str(number)
        with suppress(OSError):
            siblings = (_PROCESSORS / f"cpu{number}/topology/thread_siblings_list").read_text()
        cores.setdefault(siblings, []).append(number)
    return list(cores.values())


def kinds_of_core() -> list[list[list[int]]]:
    """The `physical_cores` by kind, the fast kind first. Only a hybrid processor has several."""
    fast = _listed(_PROCESSORS.parents[1] / "cpu_core/cpus")

    def speed(core: list[int]) -> tuple[bool, int]:
        capacity = 0
        with suppress(OSError):
            capacity = int((_PROCESSORS / f"cpu{core[0]}/cpu_capacity").read_text())
        return core[0] in fast, capacity

    kinds, cores = [], physical_cores()
    while cores:
        is_fast, capacity = max(map(speed, cores))
        kinds.append([core for core in cores if speed(core) >= (is_fast, _ALIKE * capacity)])
        cores = [core for core in cores if core not in kinds[-1]]
    return kinds


def _listed(path: Path) -> set[int]:
    """The processors in one of the kernel's lists, such as ``0-3,8``."""
    numbers: set[int] = set()
    with suppress(OSError, ValueError):
        for span in path.read_text().split(","):
            first, _, last = span.partition("-")
            numbers.update(range(int(first), int(last or first) + 1))
    return numbers


def share_out(jobs: int, threads: int) -> list[list[int]]:
    """Each job's processors, all of the fastest kind that has enough cores.

    The first core is given last, since the system favours it.
    """
    if not processes.LINUX:
        raise InputError("--pin needs Linux, where a process can choose its cores")
    kinds, needed = kinds_of_core(), jobs * threads
    cores = next((kind[::-1] for kind in kinds if len(kind) >= needed), None)
    if cores is None:
        alike = " of one kind, since this processor has faster and slower ones" if kinds[1:] else ""
        raise InputError(
            f"--pin: {counted(jobs, 'job')} of {counted(threads, 'thread')} need {needed:,} "
            f"physical cores, and this process may use {max(map(len, kinds)):,}{alike}"
        )
    shares = (cores[job * threads : (job + 1) * threads] for job in range(jobs))
    return [sorted(number for core in share for number in core) for share in shares]
