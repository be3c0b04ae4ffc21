import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.runner.conftest import ROOT, lab, plan, read

__all__ = ["lab", "plan", "read"]


def actor(folder, *words, **keys):
    """An entry of ``solvers`` that runs actor.py."""
    shutil.copy(Path(__file__).with_name("actor.py"), folder)
    command = [sys.executable, "-S", "actor.py", *words]
    return {"type": "naive", "command": command, "label": words[0], "format": "json"} | keys


def build_example(folder, *flags):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    source = ROOT / "examples/programs/tours.c"
    subprocess.run(
        ["cc", "-O2", "-Wall", "-Werror", *flags, "-o", folder / "tours", source], check=True
    )


@pytest.fixture
def bench(lab):
    """A lab with the small programs, instances and configs of data/."""
    shutil.copytree(Path(__file__).with_name("data"), lab.folder, dirs_exist_ok=True)
    return lab


def use(lab, name):
    shutil.copy(lab.folder / f"{name}.yaml", lab.folder / "sweep.yaml")


def on_square(lab, solvers, **more):
    """Sweep a cut whose optimum is 18, with the side `1 3`."""
    files = [{"type": "maxcut", "path": "square.txt"}]
    lab.configure(
        solvers, **{"files": files, "problems": None, "weights": None} | more, plugins=None
    )


def program(command, **keys):
    return {"type": "naive", "command": command} | keys


def script(folder, name, text):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(f"#!/bin/sh\n{text}\n")
    (folder / name).chmod(0o755)
