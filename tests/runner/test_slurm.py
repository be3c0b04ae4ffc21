"""Sweeps on a real Slurm of one node, which these tests start. All of it is on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
import yaml

from doubling.errors import DoublingError, InputError
from tests.programs.conftest import script
from tests.runner.conftest import wait_for
from tests.runner.slurm_site import WALLTIMES, polled_until

PROGRAMS = ("munged", "mungekey", "slurmctld", "slurmd", "sbatch")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not all(map(shutil.which, PROGRAMS)), reason="needs Slurm and MUNGE"),
    pytest.mark.skipif(os.geteuid() != 0, reason="only root can start Slurm"),
]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Slurm:
    def __init__(self, folder):
        node = socket.gethostname().partition(".")[0]
        settings = {
            "ClusterName": "test",
            "SlurmctldHost": f"{node}(127.0.0.1)",
            "SlurmctldPort": free_port(),
            "SlurmdPort": free_port(),
            "CommunicationParameters": "NoCtldInAddrAny,NoInAddrAny",
            "SlurmUser": "root",
            "AuthInfo": f"socket={folder}/socket",
            "ProctrackType": "proctrack/linuxproc",
            "SelectType": "select/cons_tres",
            "SlurmdParameters": "config_overrides",
            "MailProg": "/bin/true",
            "NodeName": f"{node} NodeAddr=127.0.0.1 CPUs=1 RealMemory=64000",
            "SchedulerParameters": "batch_sched_delay=0,sched_interval=1,sched_min_interval=0",
            "PartitionName": "short Nodes=ALL State=UP MaxTime=60",
        }
        for key in ("StateSaveLocation", "SlurmdSpoolDir", "SlurmctldPidFile", "SlurmdPidFile"):
            settings[key] = folder / key
        (folder / "conf").write_text("".join(f"{key}={value}\n" for key, value in settings.items()))
        self.folder, self.daemons = folder, []
        self.environment = {"SLURM_CONF": str(folder / "conf")}

    def start(self):
        self.say("mungekey", f"--keyfile={self.folder}/key")
        files = [f"--{kind}-file={self.folder}/{kind}" for kind in ("key", "pid", "seed")]
        self.spawn("munged", "--foreground", "--force", f"--socket={self.folder}/socket", *files)
        wait_for((self.folder / "socket").exists)
        self.spawn("slurmctld", "-D")
        self.spawn("slurmd", "-D")
        wait_for(lambda: "idle" in self.say("sinfo", "--noheader"))

    def spawn(self, *words):
        with (self.folder / f"{words[0]}.log").open("w") as log:
            self.daemons.append(
                subprocess.Popen(words, env=os.environ | self.environment, stderr=log)
            )

    def say(self, *words):
        environment = os.environ | self.environment
        return subprocess.run(words, env=environment, capture_output=True, text=True).stdout

    def queue(self):
        return self.say(
            "squeue", "--all", "--noheader", "--states=PENDING,RUNNING", "--format=%i"
        ).split()

    def stop(self):
        self.say("scancel", "--me")
        wait_for(lambda: not self.say("squeue", "--noheader"))
        for daemon in reversed(self.daemons):
            daemon.terminate()
            daemon.wait()


@pytest.fixture(scope="module")
def slurm():
    with tempfile.TemporaryDirectory() as folder:  # A socket's path must be short.
        made = Slurm(Path(folder))
        try:
            made.start()
            yield made
        finally:
            made.stop()


QUICKLY = """
from harness import cli
from harness.execution.pools import slurm
slurm._POLL_SECONDS = 0.2
cli.main()
"""
ASLEEP = {"job-script-prologue": ["exec sleep 999"]}


@pytest.fixture
def real(slurm, site, monkeypatch):
    """A site with the real Slurm, whose jobs start no worker. Nothing may stay in its queue."""
    monkeypatch.setenv("SLURM_CONF", slurm.environment["SLURM_CONF"])
    site.settings |= ASLEEP
    yield site
    site.close()
    slurm.say("scontrol", "update", "PartitionName=short", "State=UP", "Hidden=NO")
    assert not slurm.queue()


def start(lab, slurm, jobs, **settings):
    site = {"queue": "short", "interface": "lo"}
    site["worker-extra-args"] = ["--dashboard-address", "127.0.0.1:0"]
    (lab.folder / "dask.yaml").write_text(yaml.safe_dump({"jobqueue": {"slurm": site | settings}}))
    lab.environment |= slurm.environment | {"DASK_CONFIG": str(lab.folder / "dask.yaml")}
    words = ["run", "sweep.yaml", "--out", lab.out.name, "--no-report", "--slurm", str(jobs)]

    def as_in_a_terminal():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    return lab.spawn("-c", QUICKLY, *words, preexec_fn=as_in_a_terminal, process_group=0)


def keys_in(folder):
    return [p for p in folder.rglob("*") if p.is_file() and b"PRIVATE KEY" in p.read_bytes()]


def test_a_sweep_outlasts_a_jobs_wall_time_in_a_folder_of_any_name(lab, slurm):
    # In the first job, the run with seed 1 lasts until Slurm ends that job.
    first = 'test "$1" = 1 && ! test -e first && echo $SLURM_JOB_ID > first'
    script(lab.folder, "lasts", f'echo "job $SLURM_JOB_ID" >&2; {first} && sleep 999; echo 1 2 3 4')
    entry = {"command": "./lasts {seed}", "metrics": {"job": r"job (\d+)"}}
    lab.configure([entry, "naive"], n=4, weights=["unit"], seeds=3, limits={"time": 300})
    lab.out = lab.folder / "Jo's 100%j #1 $HOME"
    sweep = start(lab, slurm, 1)
    (job,) = wait_for(lambda: lab.pids("first") or sweep.poll())
    slurm.say("scontrol", "update", f"JobId={job}", "EndTime=now")
    said = lab.finish(sweep)
    assert "Waiting for Slurm" in said and "1 Slurm job ended, and will be replaced" in said
    assert "TIME LIMIT" in (lab.out / f"slurm/dask-worker-{job}.err").read_text()
    assert [run["status"] for run in lab.records()] == ["ok"] * 6
    (late,) = [run for run in lab.records() if run["seed"] == 1 and "detail.job" in run]
    assert late["detail.job"] > job
    assert not slurm.queue() and not keys_in(lab.out)


@pytest.mark.parametrize("names", ["INT", "INT INT", "HUP", "KILL"])
def test_no_job_and_no_key_is_left_however_the_sweep_ends(lab, slurm, names):
    # The second signal comes while the jobs are being cancelled.
    script(
        lab.folder, "scancel", f'touch cancelling; sleep 0.3; exec {shutil.which("scancel")} "$@"'
    )
    lab.environment["PATH"] = f"{lab.folder}:{os.environ['PATH']}"
    lab.configure(["naive"])
    sweep = start(lab, slurm, 2, **ASLEEP)
    wait_for(lambda: len(slurm.queue()) == 2)
    assert [key.stat().st_mode & 0o777 for key in keys_in(lab.out)] == [0o600]
    for name in names.split():
        os.killpg(sweep.pid, number := signal.Signals[f"SIG{name}"])
        wait_for((lab.folder / "cancelling").exists)
    said = lab.finish(sweep, 130 if name == "INT" else -number)
    assert name != "INT" or "Interrupted" in said
    assert not slurm.queue() and not keys_in(lab.out)


def test_jobs_are_seen_and_cancelled_in_arrays_and_behind_filters(real, slurm, monkeypatch):
    slurm.say("scontrol", "update", "PartitionName=short", "Hidden=YES")
    with monkeypatch.context() as patch:
        patch.setenv("SQUEUE_STATES", "FAILED")
        patch.setenv("SCANCEL_PARTITION", "other")
        pool = real.pool(job_extra_directives=["--array=0-1", "--hold"])
        for _ in range(5):
            pool.capacity()
    assert len(slurm.queue()) == 1 and not real.said("ended") and real.said("JobHeldUser")


def test_a_job_is_requeued_only_by_force_and_is_then_cancelled_too(real, slurm):
    pool = real.pool()
    pool.capacity()
    (job,) = wait_for(lambda: slurm.say("squeue", "-h", "--states=RUNNING", "-o%i").split())
    assert "Requeue=0" in slurm.say("scontrol", "show", "job", job)
    slurm.say("scontrol", "update", f"JobId={job}", "Requeue=1")
    slurm.say("scontrol", "requeue", job)
    polled_until(pool, lambda: slurm.say("squeue", "-h", "-j", job, "-o%T") == "PENDING\n")
    pool.capacity()
    assert job in slurm.queue()


def test_a_drained_partition_costs_no_job_and_is_tried_again(real, slurm):
    pool = real.pool(jobs=2, job_extra_directives=["--hold"])
    pool.capacity()
    lost, healthy = sorted(slurm.queue())
    slurm.say("scontrol", "update", "PartitionName=short", "State=DRAIN")
    slurm.say("scancel", lost)
    for _ in range(40):
        pool.capacity()
    assert real.said("refused the job: .*drain.*trying again") == 1 and slurm.queue() == [healthy]
    slurm.say("scontrol", "update", "PartitionName=short", "State=UP")
    pool.capacity()
    assert len(slurm.queue()) == 2 and healthy in slurm.queue()


@pytest.mark.parametrize(
    ("settings", "error", "words"),
    [
        ({"queue": "long"}, InputError, "Slurm refused the job: .*partition"),
        ({"walltime": "2:00:00"}, InputError, "not start the jobs: Partition(Time|Config)"),
        ({"job-script-prologue": ["exit 1"]}, DoublingError, "3 Slurm jobs in a row ended"),
    ],
)
def test_jobs_that_cannot_work_stop_the_sweep(real, settings, error, words):
    with pytest.raises(error, match=words):
        polled_until(real.pool(**settings), lambda: False)


def test_wall_times_are_read_as_slurm_reads_them(real, slurm):
    for walltime, minutes in WALLTIMES.items():
        words = ["--parsable", "--hold", "-p", "short", "-t", walltime, "--wrap", "true"]
        job = slurm.say("sbatch", *words).strip()
        shown = slurm.say("squeue", "-h", "-j", job, "-o%l").strip()
        slurm.say("scancel", job)
        days, rest = divmod(minutes, 1440)
        expected = f"{days}-{rest // 60:02}:{rest % 60:02}:00"
        assert shown.lstrip("0-:") == expected.lstrip("0-:")
