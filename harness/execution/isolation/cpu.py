"""The CPU time that a run uses, and the time for which it waits for a core."""

import math
import os
import resource
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from harness.execution.isolation import processes


def of_children() -> float:
    """The CPU time of all the processes that this one has started, directly or not."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    others = processes.descendants() if processes.has_children() else []
    return ended.ru_utime + ended.ru_stime + _used_by(others)


def total() -> float:
    return of_children() + time.process_time()


def _used_by(members: Iterable[psutil.Process]) -> float:
    """A parent takes over the time of a child that has ended. So that no time counts twice,
    parents must come before their children.
    """
    seconds = 0.0
    for process in members:
        with suppress(psutil.Error):
            times = process.cpu_times()
            seconds += times.user + times.system + times.children_user + times.children_system
    return seconds


@dataclass(frozen=True)
class Account:
    """How a supervisor is to count the time of a solve.

    The solve's wall time is `time.monotonic` less ``wall_origin``, and its CPU time is `total` less
    ``cpu_origin``. While a ``program`` runs, the child only listens, so `of_children` counts.
    """

    wall_origin: float
    cpu_origin: float
    cpu_limit: float = math.inf
    program: bool = False


@dataclass(frozen=True)
class Usage:
    """The seconds that a solve has taken, and for how many of them it ``waited`` for a core."""

    wall: float = 0.0
    cpu: float = 0.0
    waited: float = 0.0


def delay(threads: Sequence[tuple[float, float]], cpu: float, elapsed: float, cores: int) -> float:
    """By how much other work delayed a run, in an interval in which it got so much CPU time.

    ``threads`` has the seconds for which each thread ran, and for which it was ready but had no
    core. Threads that wait for each other's cores are the run's own doing.

    >>> delay([(1, 3)], cpu=1, elapsed=4, cores=2)
    3.0
    >>> delay([(2, 2)] * 4, cpu=8, elapsed=4, cores=2)
    0.0
    """
    busy = min(elapsed, max(map(sum, threads), default=0))
    wanted = min(cpu + sum(waited for _, waited in threads), cores * busy)
    return busy * (1 - cpu / wanted) if wanted > cpu else 0.0


class Accountant:
    """Follows, from outside, the `Usage` of a child and of the processes that it starts."""

    def __init__(self, pid: int) -> None:
        self._child = psutil.Process(pid)
        self._account: Account | None = None
        self._is_solving = False
        self._threads: dict[str, tuple[int, int]] = {}
        self._read_at, self._total = time.monotonic(), 0.0
        self.usage = Usage()

    @property
    def cpu_limit(self) -> float:
        return self._account.cpu_limit if self._account and self._is_solving else math.inf

    def switch(self, account: Account | None, others: Sequence[psutil.Process]) -> None:
        """Begin a stage of the child's work. One without an ``account`` is no part of a solve."""
        if self._is_solving or account:
            self.read(others)
        self._account, self._is_solving = account or self._account, account is not None

    def read(self, others: Sequence[psutil.Process]) -> None:
        """Bring `usage` up to date. ``others`` are the child's descendants, parents first."""
        try:
            times = self._child.cpu_times()
        except psutil.Error:
            return
        own = times.user + times.system
        children = times.children_user + times.children_system + _used_by(others)
        account, now = self._account, time.monotonic()
        listens = self._is_solving and account is not None and account.program
        threads = self._progress(others if listens else [self._child, *others])
        if account and self._is_solving:
            got = max(own + children - self._total, sum(ran for ran, _ in threads))
            self.usage = Usage(
                wall=now - account.wall_origin,
                cpu=max(children + (0 if listens else own) - account.cpu_origin, 0),
                waited=self.usage.waited
                + delay(threads, got, now - self._read_at, processes.cores()),
            )
        if threads:  # Linux reports a wait only once it is over, so the interval goes on till then.
            self._read_at, self._total = now, own + children

    def _progress(self, members: Iterable[psutil.Process]) -> list[tuple[float, float]]:
        """For each thread that has run since the last call, the seconds that it ran and waited.

        Only Linux tells that. A thread that sleeps does neither.
        """
        found = []
        for process in members:
            with suppress(OSError, ValueError):
                for thread in os.listdir(f"/proc/{process.pid}/task"):  # noqa: PTH208
                    text = Path(f"/proc/{process.pid}/task/{thread}/schedstat").read_bytes()
                    ran, waited = map(int, text.split()[:2])
                    ran_before, waited_before = self._threads.get(thread, (0, 0))
                    self._threads[thread] = ran, waited
                    if ran > ran_before:
                        found.append(((ran - ran_before) / 1e9, (waited - waited_before) / 1e9))
        return found
