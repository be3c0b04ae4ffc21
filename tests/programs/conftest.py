import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.runner.conftest import ROOT, lab, read

__all__ = ["lab", "read"]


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
