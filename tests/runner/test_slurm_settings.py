"""A site's Dask settings, and faults of the queue, with mocks of Slurm. All stays on loopback."""

import os
import re
import socket
import ssl

import pytest
import yaml

from doubling.errors import DoublingError, InputError
from harness.model.limits import Limits
from tests.programs.conftest import script
from tests.runner.slurm_site import WALLTIMES

pytestmark = pytest.mark.slow

SBATCH = "cat > job; echo '7|PENDING|Priority' > queue"
SQUEUE = 'case " $* " in *" --all "*) cat queue; esac'
"""The partition is hidden. The real Slurm hides nothing from root."""


@pytest.fixture(autouse=True)
def mocks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    (tmp_path / "queue").touch()
    for name, text in {"sbatch": SBATCH, "squeue": SQUEUE, "scancel": ": > queue"}.items():
        script(tmp_path, name, text)


def job_of(site, **settings):
    site.close()
    site.pool(**settings).capacity()
    return (site.folder / "job").read_text()


@pytest.mark.parametrize("protocol", [None, "tls://", "tls", "ucx://"])
def test_the_scheduler_answers_nobody_who_lacks_the_key(site, protocol):
    port = re.search(r" tls://127.0.0.1:(\d+)", job_of(site, protocol=protocol))[1]
    keyless = ssl.create_default_context(cafile=next(site.folder.glob("slurm/.*.pem")))
    keyless.check_hostname = False
    with (
        socket.create_connection(("127.0.0.1", int(port)), timeout=30) as plain,
        pytest.raises(ssl.SSLError, match="CERTIFICATE_REQUIRED"),
        keyless.wrap_socket(plain) as wrapped,
    ):
        wrapped.recv(1)


def test_the_scheduler_is_open_only_if_the_protocol_is_tcp(site):
    assert " tcp://127.0.0.1:" in job_of(site, protocol="tcp://")
    with pytest.raises(InputError, match="in Dask's settings"):
        site.pool(scheduler_options={"protocol": "tcp://"})
    assert not any(site.folder.glob("slurm/*"))


@pytest.mark.parametrize("dash", "-_")
def test_keys_may_have_dashes_or_underscores(site, dash):
    settings = {"job-cpu": 3, "log-directory": "logs", "shared-temp-directory": "keys"}
    settings["scheduler-options"] = {"host": "127.0.0.2"}
    job = job_of(site, **{key.replace("-", dash): value for key, value in settings.items()})
    assert "--cpus-per-task=3" in job and "tls://127.0.0.2:" in job
    assert f"-e {site.folder}/logs/" in job and f"--tls-key {site.folder}/keys/" in job
    site.close()
    assert not any((site.folder / "keys").iterdir())


def test_a_job_has_room_for_the_untimed_steps(site):
    assert "--mem=5G" in job_of(site, limits=Limits(memory=1 << 28))
    assert "--mem=18G" in job_of(site, limits=Limits(memory=8 << 30), cores=2)


@pytest.mark.parametrize(("walltime", "minutes"), [*WALLTIMES.items(), (30, 30)])
def test_a_wall_time_must_exceed_the_time_limit(site, walltime, minutes):
    site.settings |= {"walltime": walltime, "protocol": "tcp"}
    with pytest.raises(InputError, match=f"walltime {walltime} is too short"):
        site.pool(limits=Limits(time=60 * minutes))
    assert f"-t {walltime}\n" in job_of(site, limits=Limits(time=60 * minutes - 1))


@pytest.mark.parametrize("walltime", ["0", "00:00:00", "UNLIMITED"])
def test_a_wall_time_may_be_unlimited(site, walltime):
    assert f"-t {walltime}\n" in job_of(site, walltime=walltime, limits=Limits(time=10**7))


def test_a_directive_or_a_variable_overrides_the_wall_time(site, monkeypatch):
    site.settings["job-extra-directives"] = ["--time=2:00:00", "--time-min=1"]
    assert "--time=2:00:00" in job_of(site, limits=Limits(time=3600))
    monkeypatch.setenv("SBATCH_TIMELIMIT", "5")
    with pytest.raises(InputError, match="walltime 5 is too short"):
        site.pool(limits=Limits(time=3600))


def test_an_unquoted_wall_time_is_pointed_out(site):
    site.pool(**yaml.safe_load("walltime: '12:00:00'"))
    assert not site.notes
    site.pool(**yaml.safe_load("walltime: 12:00:00"))
    assert site.said("43200 minutes.*quote it")


def test_a_queue_that_cannot_be_read_ends_the_sweep_only_if_that_lasts(site):
    pool = site.pool()
    for squeue, polls in [(SQUEUE, 2), ("echo down >&2; exit 1", 29)] * 2:
        script(site.folder, "squeue", squeue)
        for _ in range(polls):
            pool.capacity()
    assert site.said("cannot read the queue: down; trying again") == 2
    with pytest.raises(DoublingError, match="cannot read the queue: down") as error:
        pool.capacity()
    assert not isinstance(error.value, InputError)


def test_a_command_that_hangs_is_a_fault(site, monkeypatch):
    monkeypatch.setattr("harness.execution.pools.slurm._ANSWER_SECONDS", 0.1)
    script(site.folder, "squeue", "exec sleep 999")
    site.pool().capacity()
    assert site.said("squeue gave no answer")


def test_a_job_that_a_failed_sbatch_has_queued_is_kept_and_cancelled_at_the_second_try(site):
    script(site.folder, "sbatch", f"echo >> submitted; {SBATCH}; echo timed out >&2; exit 1")
    script(site.folder, "scancel", "test -e tried && : > queue || ! touch tried")
    pool = site.pool()
    for _ in range(5):
        pool.capacity()
    site.close()
    assert (site.folder / "submitted").read_text() == "\n"
    assert (site.folder / "queue").read_text() == ""
