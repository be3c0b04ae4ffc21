"""A built wheel runs a sweep outside the checkout."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from harness import load

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
CONFIG = "problems: [{type: tsp, n: 5}]\nweights: [{type: gap, bits: 4}]\nsolvers: [naive]\n"
RUN = "import harness.cli as cli; print(cli.__file__); cli.main()"


def test_the_wheel_holds_all_that_a_sweep_and_its_report_need(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    (tmp_path / "one.yaml").write_text(CONFIG)
    done = subprocess.run(
        [sys.executable, "-c", RUN, "run", "one.yaml"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(str(tmp_path / "site"))
    assert load(tmp_path / "results/one")["status"].tolist() == ["ok"]
    assert (tmp_path / "results/one/report.html").exists()


def test_help_works_under_the_oldest_typer_allowed_and_the_newest_click(tmp_path):
    (oldest,) = re.findall(r'"typer>=([0-9.]+)"', (ROOT / "pyproject.toml").read_text())
    install = ["pip", "install", "--retries=0", "--target", tmp_path, f"typer=={oldest}"]
    done = subprocess.run([sys.executable, "-m", *install], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for words, code in ((["--help"], 0), (["solve", "--help"], 0), (["solve"], 2)):
        done = subprocess.run(
            [sys.executable, "-m", "harness", *words],
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == code and "Traceback" not in done.stderr, done.stderr
