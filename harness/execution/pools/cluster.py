"""Workers on a Dask cluster.

Each Dask task hands its run to a `LocalPool` on its own machine, so the limits and measurements
are those of a local sweep. Plug-ins and instance files travel inside the tasks.

`_abandoned` reads a worker's private state, so pyproject.toml bounds the version of Dask.
"""

import contextlib
import logging
import threading
import time
import uuid
from collections.abc import Sequence
from concurrent.futures import CancelledError
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from doubling.errors import DoublingError, InputError
from harness.execution.pools.local import LocalPool, allocator_settings
from harness.execution.worker.tasks import Outcome, Task
from harness.plugins.digests import generator_code, solver_code
from harness.plugins.neighbours import PluginFile

try:
    import distributed
except ImportError:
    raise InputError("a cluster needs Dask: pip install 'doubling[cluster]'") from None

_CONNECT_SECONDS = 10
_CENSUS_SECONDS = 2
_IDLE_SECONDS = 5


class ClusterPool:
    """A `Pool` with a slot for each thread of the cluster's workers, up to ``jobs``.

    ``address`` is that of a scheduler, or a Dask cluster itself.
    """

    def __init__(self, address: Any, plugins: Sequence[PluginFile], jobs: int | None) -> None:
        # Dask logs a traceback for each attempt to reach a lost scheduler. We say that once.
        log = logging.getLogger("distributed.client")
        self._restore_log = partial(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            self._restore_log()
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._plugins, self._jobs = list(plugins), jobs
        self._name = uuid.uuid4().hex
        self._slots: dict[Any, int] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._threads, self._counted = 0, -float("inf")

    def capacity(self) -> int:
        if time.monotonic() - self._counted > _CENSUS_SECONDS:
            self._check_connection()
            try:
                self._threads = sum(self._client.nthreads().values())
            except OSError:
                raise _scheduler_lost() from None
            self._counted = time.monotonic()
        return min(self._threads, self._jobs or self._threads)

    def submit(self, slot: int, task: Task) -> None:
        self._check_connection()
        # The task goes inside the callable: Dask would search an argument for futures.
        future = self._client.submit(_Job(self._name, self._plugins, task), key=_new_key())
        self._slots[future] = slot
        future.add_done_callback(self._done.put)

    def collect(self, seconds: float) -> list[tuple[int, Outcome]]:
        try:
            future = self._done.get(timeout=seconds)
        except Empty:
            return []
        return [(self._slots.pop(future), self._outcome(future))]

    def _outcome(self, future: Any) -> Outcome:
        try:
            outcome: Outcome = future.result()
        except distributed.KilledWorker:
            return Outcome(accident="every Dask worker that took it died")
        except CancelledError:
            raise _scheduler_lost() from None
        except DoublingError:
            raise
        except Exception as error:
            raise DoublingError(
                f"a Dask worker could not take a run: {type(error).__name__}: {error}. "
                "Is the same version of doubling installed there?"
            ) from None
        if not outcome.machine:
            return outcome
        code = outcome.machine["solver_code"], outcome.machine["generator_code"]
        if code != (solver_code(), generator_code()):
            raise InputError(
                f"the worker on {outcome.machine['host']} runs other code than this machine; "
                "install the same version of doubling on both"
            )
        return outcome

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise _scheduler_lost()

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._client.close(timeout=2)
        self._restore_log()


def _new_key() -> str:
    return f"doubling-{uuid.uuid4().hex}"


def _scheduler_lost() -> DoublingError:
    return DoublingError(
        "lost the Dask scheduler. What is recorded is safe, and the same command goes on from there"
    )


class _Job:
    """A task, as it runs in a thread of a Dask worker.

    Dask tunes its workers' allocator, so the task brings the settings that a local run would have.
    """

    def __init__(self, sweep: str, plugins: list[PluginFile], task: Task) -> None:
        self._sweep, self._plugins, self._task = sweep, plugins, task
        self._allocator = allocator_settings()

    def __call__(self) -> Outcome:
        pool = _SHELF.take(self._sweep) or LocalPool(self._plugins, 1, self._allocator)
        try:
            pool.submit(0, self._task)
            while not (finished := pool.collect(0.2)):
                if _abandoned():
                    raise CancelledError
        except BaseException:
            pool.close()
            raise
        _SHELF.put(self._sweep, pool)
        return finished[0][1]


def _abandoned() -> bool:
    """Whether the scheduler has called off this thread's task, as it does when a client goes."""
    worker = distributed.get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    return state is None or state.state == "cancelled"


class _Shelf:
    """The warm pools of a Dask worker. One that lies idle is closed: its sweep may be gone."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: dict[LocalPool, tuple[str, threading.Timer]] = {}

    def take(self, sweep: str) -> LocalPool | None:
        with self._lock:
            pool = next((p for p, (owner, _) in self._idle.items() if owner == sweep), None)
            if pool is not None:
                self._idle.pop(pool)[1].cancel()
            return pool

    def put(self, sweep: str, pool: LocalPool) -> None:
        timer = threading.Timer(_IDLE_SECONDS, self._expire, [pool])
        timer.daemon = True
        with self._lock:
            self._idle[pool] = sweep, timer
        timer.start()

    def _expire(self, pool: LocalPool) -> None:
        with self._lock:
            expired = self._idle.pop(pool, None)
        if expired:
            pool.close()


_SHELF = _Shelf()
