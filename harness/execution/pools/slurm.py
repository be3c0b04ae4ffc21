"""Workers that the sweep starts itself, as Slurm jobs, through dask-jobqueue."""

import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from doubling.errors import DoublingError, InputError
from doubling.wording import counted
from harness.execution.worker.tasks import Outcome, Task
from harness.model import units
from harness.model.limits import Limits
from harness.plugins.neighbours import PluginFile

_ON_CTRL_C = signal.getsignal(signal.SIGINT)
try:
    import dask
    from dask_jobqueue import SLURMCluster

    from harness.execution.pools.cluster import ClusterPool
except ImportError:
    raise InputError("--slurm needs dask-jobqueue: pip install 'doubling[cluster]'") from None
# Importing dask-jobqueue makes Ctrl-C exit in silence, with code 0.
signal.signal(signal.SIGINT, _ON_CTRL_C)

_POLL_SECONDS = 10
_WORKER_BYTES = 1 << 30
"""What a job needs for each worker, beside the memory of its run."""
_FAILURES = 3
"""If each job has been replaced so often, with no run finished meanwhile, the sweep stops."""


class SlurmPool:
    """A `Pool` that keeps so many ``jobs`` in the queue, from when there is first work for them.

    dask-jobqueue provides the scheduler and writes the job script. It would not replace a job that
    has ended, so the jobs are submitted and watched here.
    """

    def __init__(
        self,
        plugins: Sequence[PluginFile],
        most_runs: int | None,
        jobs: int,
        threads: int,
        limits: Limits,
        logs: Path,
        note: Callable[[str], None],
    ) -> None:
        if not shutil.which("sbatch"):
            raise InputError("--slurm: there is no sbatch here; run this on the cluster")
        self._jobs, self._logs, self._note = jobs, logs.absolute(), note
        self._ids: set[str] = set()
        self._polled, self._ended, self._waiting = -float("inf"), 0, ""
        self._logs.mkdir(exist_ok=True)
        try:
            self._cluster = SLURMCluster(**_settings(threads, limits, self._logs))
            self._script: str = self._cluster.job_script()
        except (ValueError, TypeError, OSError, RuntimeError) as error:
            raise InputError(f"--slurm: in Dask's settings under jobqueue.slurm: {error}") from None
        self._pool = ClusterPool(self._cluster, plugins, most_runs)

    def capacity(self) -> int:
        slots = self._pool.capacity()
        if time.monotonic() - self._polled > _POLL_SECONDS:
            self._polled = time.monotonic()
            self._refill(is_idle=not slots)
        return slots

    def _refill(self, is_idle: bool) -> None:
        listing = _slurm("squeue", "--me", "--noheader", "--format=%i %T %r")
        if listing.returncode:  # The controller is busy. It is asked again soon.
            return
        rows = (line.split(maxsplit=2) for line in listing.stdout.splitlines())
        alive = {row[0]: row[1:] for row in rows if row[0] in self._ids and row[1] != "COMPLETING"}
        ended, self._ids = len(self._ids) - len(alive), set(alive)
        self._ended += ended
        if self._ended >= _FAILURES * self._jobs:
            raise DoublingError(
                f"{counted(self._ended, 'Slurm job')} in a row ended before a run was finished; "
                f"their output is in {self._logs}"
            )
        if ended:
            self._note(f"{counted(ended, 'Slurm job')} ended, and will be replaced")
        while len(self._ids) < self._jobs:
            self._ids.add(self._submit_job())
        reasons = {reason for state, reason in alive.values() if state == "PENDING"} - {"None"}
        why = f" ({', '.join(sorted(reasons))})" if reasons else ""
        waiting = f"Waiting for Slurm to start {counted(self._jobs, 'job')}{why}" if is_idle else ""
        if waiting and waiting != self._waiting:
            self._note(waiting)
        self._waiting = waiting

    def _submit_job(self) -> str:
        script = self._script.replace("dummy-name", "doubling-$SLURM_JOB_ID")
        done = _slurm("sbatch", "--parsable", text=script)
        if done.returncode:
            raise InputError(f"--slurm: Slurm refused the job: {' '.join(done.stderr.split())}")
        return done.stdout.split()[-1].partition(";")[0]

    def submit(self, slot: int, task: Task) -> None:
        self._pool.submit(slot, task)

    def collect(self, seconds: float) -> list[tuple[int, Outcome]]:
        finished = self._pool.collect(seconds)
        if any(not outcome.accident for _, outcome in finished):
            self._ended = 0
        return finished

    def close(self) -> None:
        if self._ids:
            _slurm("scancel", *self._ids)
        self._pool.close()
        self._cluster.close()


def _slurm(*words: str, text: str = "") -> "subprocess.CompletedProcess[str]":
    return subprocess.run(words, input=text, capture_output=True, text=True, check=False)


def _settings(threads: int, limits: Limits, logs: Path) -> dict[str, Any]:
    """The site's own settings hold. Where it has none, a job takes one run at a time."""
    site = dask.config.get("jobqueue.slurm")
    cores = max(site.get("cores") or 1, threads)
    runs, walltime = cores // threads, str(site.get("walltime") or "")
    if walltime.count(":") == 2 and "-" not in walltime and units.seconds(walltime) <= limits.time:
        raise ValueError(f"the walltime {walltime} is too short for a run's time limit")
    # Anyone who can reach a scheduler can run code through it, so it takes only our own workers.
    is_open = str(site.get("protocol")).lower().removesuffix("://") == "tcp"
    secure = {} if is_open else {"security": True}
    scheduler = {"dashboard_address": "127.0.0.1:0", **(site.get("scheduler-options") or {})}
    return secure | {
        "cores": runs,
        "processes": 1,
        "job_cpu": site.get("job-cpu") or cores,
        "memory": site.get("memory") or runs * (limits.memory + _WORKER_BYTES),
        "log_directory": site.get("log-directory") or str(logs),
        "shared_temp_directory": site.get("shared-temp-directory") or str(logs),
        "scheduler_options": scheduler,
        "silence_logs": "critical",
    }
