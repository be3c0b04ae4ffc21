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
from urllib.parse import unquote

import pytest

import doubling
import generators
import harness
from doubling.formats import OPTIONS
from harness.cli import COMMANDS
from harness.config.reader import read_config
from harness.config.report_keys import Report
from harness.model.columns import COLUMNS
from harness.programs.program_keys import ProgramKeys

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

    for folder in ("examples", "configs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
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
    for paper in tmp_path.glob("*.tex") if shutil.which("pdflatex") else ():
        assert "Overfull" not in run("pdflatex", "-halt-on-error", paper.name)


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
    """In a process of its own, since other tests register plug-ins, which would be listed."""
    code = "from docs import generate; print(*generate.stale_pages(), end='')"
    stale = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert not stale, "run python docs/generate.py"


def test_the_reference_has_every_command_key_column_and_exported_name():
    expected = {
        "cli.md": [f"\n| [`{name}" for name in COMMANDS],
        "formats.md": [f"`--{name}`" for name in OPTIONS],
        "programs.md": [f"`{key}`" for key in ProgramKeys.model_fields],
        "reports.md": [f"\n| `{key}` |" for key in Report.model_fields],
        "results.md": [f" `{re.sub('[.]$', '.*', column.name)}`" for column in COLUMNS],
        "api-reference.md": [
            f"\n- `{package.__name__}.{name}`"
            for package in (doubling, generators, harness)
            for name in package.__all__
        ],
    }
    for page, entries in expected.items():
        text = (ROOT / "docs" / page).read_text()
        assert [entry for entry in entries if entry not in text] == []


def build_site(source, site, *flags):
    pytest.importorskip("myst_parser")
    words = ["--quiet", *flags, "--conf-dir", ROOT / "docs", source, site]
    return subprocess.run([sys.executable, "-m", "sphinx", *words], capture_output=True, text=True)


@pytest.mark.slow
def test_the_site_has_a_copy_of_each_linked_file_and_warns_of_a_missing_one(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    files = ["results/tables/wins.csv", "results/figures/wins.png", "results/race/runs.jsonl"]
    for name in [*files, "docs/index.md"]:
        (source / name).parent.mkdir(parents=True)
        (source / name).write_text(name)
    targets = [*files[:2], "results/race", "results/tables/lost.csv"]
    links = "".join(f"[link](../{target})\n" for target in targets)
    (source / "docs/index.md").write_text(f"# Study\n\n{links}")
    done = build_site(source, site, "--fail-on-warning")
    assert done.returncode == 1 and done.stderr.count("WARNING") == 1 and "lost.csv" in done.stderr
    assert [(site / name).read_text() for name in files] == files
    page = (site / "docs/index.html").read_text("utf-8")
    assert all(f'href="../{name}"' in page for name in [*files[:2], "results/race.html"])
    assert 'href="race/runs.jsonl"' in (site / "results/race.html").read_text("utf-8")


@pytest.mark.slow
def test_the_site_is_whole_without_a_network(tmp_path):
    """`make docs` fails on warnings. This checks what Sphinx does not: the files that it wrote."""
    done = build_site(ROOT, tmp_path)
    assert done.returncode == 0, done.stderr
    pages = {path: path.read_text("utf-8") for path in tmp_path.rglob("*.html")}
    for path, html in pages.items():
        assert not re.search(r'<(script|link|img)\b[^>]*"(https?:)?//', html), path
        for file, anchor in re.findall(r' (?:href|src)="(?!\w+:)([^"#?]*)[^"#]*#?([^"]*)"', html):
            target = (path.parent / unquote(file)).resolve() if file else path
            assert target.is_file() and target.is_relative_to(tmp_path), (path, file)
            assert anchor in ("", "top") or f'id="{anchor}"' in pages[target], (path, anchor)
    assert "witness_at" in (tmp_path / "searchindex.js").read_text("utf-8")
    assert re.search("code-block-caption.*example.yaml", pages[tmp_path / "docs/configs.html"])
    reference = pages[tmp_path / "docs/api-reference.html"]
    assert 'id="doubling.Solution.witness_at"' in reference
    assert not re.search("&lt;factory|&lt;lambda|~typing|>Type<", reference)
