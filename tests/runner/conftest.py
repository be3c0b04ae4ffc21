import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
import yaml

from harness import store
from harness.config.reader import read_config
from harness.sweep.plan import make_plan

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parents[2]
PATIENCE = 120


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return result


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def tree_of(process):
    return [child.pid for child in psutil.Process(process.pid).children(recursive=True)]


def naive(*algorithms):
    return [{"type": "naive", "algorithm": list(algorithms)}]


class Lab:
    """A folder with a config and the misbehaving plug-in, in which the real command runs."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"
        self.environment = os.environ | {"TEST_NOTES": str(folder), "PYTHONPATH": str(ROOT)}
        self.started = []
        for name in ("misbehaving.py", "scripted.py"):
            shutil.copy(DATA / name, folder)

    def configure(self, solvers, n=5, **more):
        config = {
            "plugins": ["misbehaving.py"],
            "problems": [{"type": "tsp", "n": n}],
            "weights": [{"type": "gap", "bits": 70}],
            "solvers": solvers,
            "min_time": 0,
            "rounds": 1,
        }
        kept = {key: value for key, value in (config | more).items() if value is not None}
        (self.folder / "sweep.yaml").write_text(yaml.safe_dump(kept))

    def script(self, *algorithms, **more):
        self.configure(naive(*algorithms), plugins=["scripted.py"], **more)

    def hide(self, package):
        """From now on, processes start as if the package were not installed."""
        (self.folder / "site").mkdir()
        (self.folder / "site" / "sitecustomize.py").write_text(
            f"import sys\nsys.modules[{package!r}] = None\n"
        )
        self.environment["PYTHONPATH"] += f"{os.pathsep}{self.folder / 'site'}"

    def spawn(self, *words, **keywords):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        options = {"cwd": self.folder, "env": self.environment} | pipes | keywords
        self.started.append(subprocess.Popen([sys.executable, *words], **options))
        return self.started[-1]

    def start(self, *options, **keywords):
        words = ["run", "sweep.yaml", "--out", self.out.name, "--no-report", *options]
        return self.spawn("-m", "harness", *words, **keywords)

    def finish(self, process, code=0):
        output = process.communicate(timeout=3 * PATIENCE)[0]
        assert process.returncode == code, output
        assert "Traceback (most" not in output
        return output

    def run(self, *options, code=0, **keywords):
        return self.finish(self.start(*options, **keywords), code)

    def doubling(self, *words, code=0):
        return self.finish(self.spawn("-m", "harness", *words), code)

    def records(self):
        return list(store.read_runs(self.out).values())

    def by(self, column):
        return {record.get(column): record for record in self.records()}

    def statuses(self, column="algorithm"):
        return {key: record["status"] for key, record in self.by(column).items()}

    def lines(self):
        return (self.out / "runs.jsonl").read_text().splitlines()

    def pids(self, pattern):
        return [int(pid) for path in self.folder.glob(pattern) for pid in path.read_text().split()]

    def close(self):
        for process in self.started:
            process.kill()
            process.communicate()


@pytest.fixture
def lab(tmp_path):
    made = Lab(tmp_path)
    yield made
    made.close()


@pytest.fixture
def read(tmp_path):
    """Read a config from its text."""

    def config_of(text):
        (tmp_path / "sweep.yaml").write_text(text, encoding="utf-8")
        return read_config(tmp_path / "sweep.yaml")

    return config_of


@pytest.fixture
def plan(read):
    return lambda text: make_plan(read(text)).runs


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A Slurm site. Its pools look at the queue whenever they are asked for their capacity."""
    from tests.runner.slurm_site import Site

    monkeypatch.setattr("harness.execution.pools.slurm._POLL_SECONDS", -1)
    made = Site(tmp_path)
    yield made
    made.close()
