"""The examples in the docs are run, a page at a time, in a scratch folder.

A block with ``title="name"`` is saved as that file, a ``python`` block is executed, and so is each
line of a ``console`` block that starts with ``$``. The lines that are shown under a command must be
among those that it prints, in that order.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT

import pytest

from docs import generate
from harness.config.reader import read_config

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def has_examples(page):
    return any(kind in ("console", "python") for kind, _, _ in BLOCK.findall(page.read_text()))


@pytest.mark.slow
@pytest.mark.parametrize("page", [*filter(has_examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(*command):
        environment = os.environ | {"PATH": path}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, stdout=PIPE, stderr=STDOUT, text=True
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout}"
        return done.stdout

    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            (tmp_path / title).write_text(text)
            if kind == "yaml":
                read_config(tmp_path / title)
        elif kind == "python":
            run(sys.executable, "-c", text)
        elif kind == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, *shown = example.splitlines()
                output = run("bash", "-o", "pipefail", "-c", command)
                printed = (line.split() for line in output.splitlines())
                for line in (line for line in shown if line != "..."):
                    assert line.split() in printed, f"{command}: no {line!r} in\n{output}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings}


def test_the_links_lead_somewhere():
    for page in PAGES:
        prose = BLOCK.sub("", page.read_text())
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            assert not anchor or anchor in anchors(target), (page.name, anchor)


def test_the_generated_tables_are_current():
    for page in generate.PAGES:
        text = page.read_text("utf-8")
        assert generate.current(text) == text, f"{page.name}: run python docs/generate.py"
