"""Sweeps on a real Slurm of one node, which these tests start. All of it is on loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
import yaml

from tests.programs.conftest import script
from tests.runner.conftest import wait_for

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
            "PartitionName": "short Nodes=ALL State=UP",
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
        return self.say("squeue", "--noheader", "--states=PENDING,RUNNING")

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


def use_site(lab, slurm, **settings):
    site = {"queue": "short", "walltime": "00:01:00", "interface": "lo"}
    site["worker-extra-args"] = ["--dashboard-address", "127.0.0.1:0"]
    (lab.folder / "dask.yaml").write_text(yaml.safe_dump({"jobqueue": {"slurm": site | settings}}))
    lab.environment |= slurm.environment | {"DASK_CONFIG": str(lab.folder / "dask.yaml")}


def test_a_sweep_outlasts_a_jobs_wall_time(lab, slurm):
    # In the first job, the run with seed 1 lasts until Slurm ends that job.
    first = 'test -e first || echo $SLURM_JOB_ID > first; test "$1$SLURM_JOB_ID" = "1$(cat first)"'
    script(lab.folder, "lasts", f'echo "job $SLURM_JOB_ID" >&2; {first} && sleep 999; echo 1 2 3 4')
    entry = {"command": "./lasts {seed}", "metrics": {"job": r"job (\d+)"}}
    use_site(lab, slurm, walltime="1")
    lab.configure([entry, "naive"], n=4, weights=["unit"], seeds=3, limits={"time": 300})
    said = lab.run("--slurm", "1")
    assert "Waiting for Slurm" in said and "1 Slurm job ended, and will be replaced" in said
    assert [run["status"] for run in lab.records()] == ["ok"] * 6
    (late,) = [run for run in lab.records() if run["seed"] == 1 and "detail.job" in run]
    assert late["detail.job"] > int((lab.folder / "first").read_text())
    assert not slurm.queue()


def test_ctrl_c_cancels_running_and_waiting_jobs(lab, slurm):
    use_site(lab, slurm)
    script(lab.folder, "hangs", 'test "$1" = 1 && touch started && sleep 999')
    lab.configure([{"command": "./hangs {seed}"}], seeds=[1], limits={"time": 50})
    sweep = lab.start(
        "--slurm", "2", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    wait_for((lab.folder / "started").exists)
    assert len(slurm.queue().splitlines()) == 2
    sweep.send_signal(signal.SIGINT)
    assert "Interrupted" in lab.finish(sweep, 130)
    assert not slurm.queue()


@pytest.mark.parametrize(
    ("settings", "code", "words"),
    [
        ({"queue": "long"}, 2, "Slurm refused the job: .*partition"),
        ({"walltime": "00:00:30"}, 2, "walltime 00:00:30 is too short"),
        ({"python": "/bin/false"}, 1, "3 Slurm jobs in a row ended"),
    ],
)
def test_jobs_that_cannot_work_stop_the_sweep(lab, slurm, settings, code, words):
    use_site(lab, slurm, **settings)
    lab.configure(["naive"], limits={"time": 40})
    assert re.search(words, lab.run("--slurm", "1", code=code))
