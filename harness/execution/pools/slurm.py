"""Workers that the sweep starts itself, as Slurm jobs, through dask-jobqueue."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
import uuid
from collections.abc import Callable, Sequence
from functools import partial
from operator import mul
from pathlib import Path
from subprocess import PIPE
from typing import Any

from doubling.errors import DoublingError, InputError
from doubling.wording import counted
from harness.execution.worker.tasks import Outcome
from harness.model.limits import Limits
from harness.plugins.neighbours import PluginFile

_ON_CTRL_C = signal.getsignal(signal.SIGINT)
try:
    import dask
    from dask.distributed import Security
    from dask_jobqueue import SLURMCluster

    from harness.execution.pools.cluster import ClusterPool
except ImportError:
    raise InputError("--slurm needs dask-jobqueue: pip install 'doubling[cluster]'") from None
# Importing dask-jobqueue makes Ctrl-C exit in silence, with code 0.
signal.signal(signal.SIGINT, _ON_CTRL_C)

_PLACE = "--slurm: in Dask's settings under jobqueue.slurm"
_POLL_SECONDS, _ANSWER_SECONDS = 10, 60
_WORKER_BYTES = 1 << 30
"""What a job needs for each worker, beside the memory of its run."""
_FAILURES = 3
"""If each job has been replaced so often, with no run finished meanwhile, the sweep stops."""
_FIRST_TRIES, _LATER_TRIES = 3, 30
"""So many faults in a row stop the sweep: before Slurm has held a job that can start, and after."""
_NEVER_STARTS = re.compile(r"Partition(\w+Limit|Config)|\w*Max\w+Per(Job|Node|Limit)|Invalid|Bad")
_GUARD = """trap '' HUP INT TERM PIPE; read -r line; rm -f -- "$2"
for pause in 0 1 5 20; do sleep $pause; scancel --me --name="$1" && exit; done
echo "doubling: jobs may be left in the queue; run scancel --name=$1" >&2"""
"""Removes the key and the jobs when its input ends, as it does even if the sweep is killed."""


class SlurmPool(ClusterPool):
    """A `Pool` that keeps so many ``jobs`` in the queue, from when there is first work for them.

    dask-jobqueue provides the scheduler and writes the job script. It would not replace a job that
    has ended, so the jobs are submitted and watched here. They are known by a name of their own,
    since ``sbatch`` may fail after it has queued one.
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
        _check_walltime(limits, note)
        self._wanted, self._note = jobs, note
        self._job_name = f"{_site('name')}-{uuid.uuid4().hex[:12]}"
        self._logs = Path(_site("log-directory") or logs).absolute()
        self._polled, self._ended, self._said = -float("inf"), 0, ""
        self._queued, self._faults, self._tries = 0, 0, _FIRST_TRIES
        shared = os.path.expandvars(_site("shared-temp-directory") or "") or logs
        key = Path(shared).expanduser().absolute() / f".{self._job_name}.pem"
        filters = ("SQUEUE_", "SCANCEL_")  # These variables would hide jobs.
        self._env = {k: v for k, v in os.environ.items() if not k.startswith(filters)}
        words = ["sh", "-c", _GUARD, "sh", self._job_name, str(key)]
        self._guard = subprocess.Popen(words, stdin=PIPE, env=self._env, start_new_session=True)
        try:
            self._cluster = SLURMCluster(**_settings(threads, limits, self._logs, key))
        except (ValueError, TypeError, OSError, RuntimeError) as error:
            self._guard.communicate(b"\n")
            raise InputError(f"{_PLACE}: {error}") from None
        self._script = _finished(self._cluster.job_script(), self._logs, key)
        super().__init__(self._cluster, plugins, most_runs)

    def capacity(self) -> int:
        slots = super().capacity()
        if time.monotonic() - self._polled > _POLL_SECONDS:
            self._poll(is_idle=not slots)
            self._polled = time.monotonic()
        return slots

    def _poll(self, is_idle: bool) -> None:
        news, reasons = "", set()
        try:
            reasons = self._look()
            words = ["sbatch", "--no-requeue", f"--job-name={self._job_name}"]
            while self._queued < self._wanted:
                self._call("Slurm refused the job", *words, text=self._script)
                self._queued += 1
            self._faults = 0
            if is_idle:
                why = ", ".join(sorted(reasons - {"None"}))
                news = f"Waiting for Slurm to start {counted(self._wanted, 'job')}"
                news += f" ({why})" if why else ""
        except _Fault as fault:
            # As long as the sweep has a worker, or a job that may yet start, it can go on.
            self._faults = self._faults + 1 if is_idle and not reasons else 0
            if self._faults >= self._tries:
                raise InputError(str(fault)) if self._tries == _FIRST_TRIES else fault from None
            news = f"{fault}; trying again"
        if news and news != self._said:
            self._note(news)
        self._said = news

    def _look(self) -> set[str]:
        """Count the jobs that have ended, and return the reasons for which the others wait."""
        words = ["--all", "--me", f"--name={self._job_name}", "--noheader", "--format=%F|%T|%r"]
        listing = self._call("cannot read the queue", "squeue", *words)
        rows = (line.split("|", 2) for line in listing.splitlines() if line.count("|") >= 2)
        alive = {job: reason for job, state, reason in rows if state != "COMPLETING"}
        ended, self._queued = max(0, self._queued - len(alive)), len(alive)
        self._ended += ended
        if self._ended >= _FAILURES * self._wanted:
            raise DoublingError(
                f"{counted(self._ended, 'Slurm job')} in a row ended before a run was finished; "
                f"their output is in {self._logs}"
            )
        if ended:
            self._note(f"{counted(ended, 'Slurm job')} ended, and will be replaced")
        if alive and all(map(_NEVER_STARTS.match, alive.values())):
            raise _Fault(f"--slurm: Slurm will not start the jobs: {min(alive.values())}")
        if alive:
            self._tries = _LATER_TRIES
        return set(alive.values())

    def _call(self, failure: str, *words: str, text: str = "") -> str:
        assert self._guard.stdin  # The guard waits for a command that outlives the sweep.
        options: dict[str, Any] = {"env": self._env, "pass_fds": [self._guard.stdin.fileno()]}
        options |= {"capture_output": True, "text": True, "timeout": _ANSWER_SECONDS}
        try:
            return str(subprocess.run(words, input=text, check=True, **options).stdout)
        except subprocess.CalledProcessError as error:
            raise _Fault(f"--slurm: {failure}: {' '.join(error.stderr.split())}") from None
        except subprocess.TimeoutExpired:
            raise _Fault(f"--slurm: {words[0]} gave no answer in {_ANSWER_SECONDS} s") from None

    def collect(self, seconds: float) -> list[tuple[int, Outcome]]:
        finished = super().collect(seconds)
        if any(not outcome.accident for _, outcome in finished):
            self._ended = 0
        return finished

    def close(self) -> None:
        self._guard.communicate(b"\n")
        super().close()
        self._cluster.close()


class _Fault(DoublingError):
    """Something is wrong with the queue, and may pass."""


def _site(key: str) -> Any:
    return dask.config.get(f"jobqueue.slurm.{key}", None)


def _settings(threads: int, limits: Limits, logs: Path, key: Path) -> dict[str, Any]:
    """The site's own settings hold. Where it has none, a job takes one run at a time."""
    cores = max(_site("cores") or 1, threads)
    runs = cores // threads
    # Anyone who can reach a scheduler can run code through it, so it takes only our own workers.
    is_open = str(_site("protocol")).lower().removesuffix("://") == "tcp"
    return {
        "security": None if is_open else _new_key(key),
        "cores": runs,
        "processes": 1,
        "python": _site("python") or shlex.quote(sys.executable),
        "job_cpu": _site("job-cpu") or cores,
        "memory": _site("memory") or runs * (limits.setup_memory + _WORKER_BYTES),
        "log_directory": str(logs),
        "scheduler_options": {
            "dashboard_address": "127.0.0.1:0",
            **(_site("scheduler-options") or {}),
        },
        "silence_logs": "critical",
    }


def _new_key(path: Path) -> Any:
    """The workers read key and certificate from one file, which only this user can open."""
    security = Security.temporary()
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "x", opener=partial(os.open, mode=0o600)) as file:
        file.write(security.tls_worker_key + security.tls_worker_cert)
    security.tls_ca_file = security.tls_worker_key = security.tls_worker_cert = str(path)
    return security


def _finished(script: str, logs: Path, key: Path) -> str:
    """dask-jobqueue quotes no path. In the name of a log, Slurm gives % a meaning."""
    script = script.replace("--name dummy-name", "--name doubling-$SLURM_JOB_ID")
    script = script.replace(str(key), shlex.quote(str(key)))
    quoted = shlex.quote(str(logs).replace("%", "%%"))
    for option in ("#SBATCH -e", "#SBATCH -o"):
        script = script.replace(f"{option} {logs}", f"{option} {quoted}")
    return script


def _check_walltime(limits: Limits, note: Callable[[str], None]) -> None:
    """Read it as sbatch does: M, M:S, H:M:S, D-H, D-H:M or D-H:M:S, and zero for no limit."""
    directives = " ".join(map(str, _site("job-extra-directives") or []))
    overriding = re.findall(r"(?:^| )(?:-t *|--time[= ]+)(\S+)", directives)
    walltime = os.environ.get("SBATCH_TIMELIMIT") or [_site("walltime"), *overriding][-1]
    if isinstance(walltime, int) and walltime >= 60:
        note(f"warning: the walltime is {walltime} minutes. If you wrote it with colons, quote it")
    if match := re.fullmatch(r"(?:(\d+)-)?(\d+(?::\d+){0,2})", str(walltime)):
        fields = [*map(int, match[2].split(":"))]
        units = (3600, 60, 1) if match[1] or len(fields) == 3 else (60, 1)
        if 0 < 86400 * int(match[1] or 0) + sum(map(mul, fields, units)) <= limits.time:
            raise InputError(f"{_PLACE}: the walltime {walltime} is too short for `limits.time`")
