"""docs/asv.md is followed as it is written, up to its comparison of two commits."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from doubling.algebra.jit import cache_folder
from tests.project.test_docs import BLOCK, ROOT


def changes(table):
    """The mark and the ratio of each benchmark that asv lists."""
    rows = re.findall(r"^\| ([-+!x*]?) +\|.*\| *([\d.]+|n/a) *\| (.*?) *\|$", table, re.MULTILINE)
    return {name: (mark, float(ratio)) for mark, ratio, name in rows}


@pytest.mark.slow
@pytest.mark.skipif(not all(map(shutil.which, ["valgrind", "cc"])), reason="needs Valgrind and cc")
def test_asv_reports_the_two_slowed_solvers_and_nothing_else(tmp_path):
    folder = tmp_path / "my solvers"
    folder.mkdir()
    shutil.copy(ROOT / "examples/programs/tours.c", folder)
    blocks = BLOCK.findall((ROOT / "docs/asv.md").read_text())
    for _, title, text in blocks:
        if title:
            (folder / title).write_text(text)
    commands, table, *_ = [text for _, title, text in blocks if not title]
    (tmp_path / ".gitconfig").write_text("[user]\nname = A\nemail = a@example.org\n")
    environment = os.environ | {
        "HOME": str(tmp_path),
        "NUMBA_CACHE_DIR": str(Path(cache_folder()).parent),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    done = subprocess.run(
        ["bash", "-ec", commands], cwd=folder, env=environment, capture_output=True, text=True
    )
    said = done.stdout + done.stderr
    assert done.returncode == 1 and "PERFORMANCE DECREASED" in said, said
    assert len(changes(table)) == 2
    assert changes(said) == dict.fromkeys(changes(table), ("+", pytest.approx(2, 0.15))), said
    status = subprocess.check_output(["git", "status", "--porcelain"], cwd=folder, text=True)
    assert not (folder / "tours").exists() and ".asv" not in status
