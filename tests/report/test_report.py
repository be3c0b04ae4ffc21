"""Whole reports: as files, in a browser and through pdfLaTeX."""

import re
import shutil
import subprocess

import pytest
from typer.testing import CliRunner

from benchmarks.report_cost import synthetic_runs
from doubling.errors import InputError
from harness.cli import build_app
from harness.config.report_keys import inches
from harness.report import build
from harness.report.runs import Runs
from harness.report.tables import make_tables
from harness.report.text import latex_text
from tests.report.sweeps import HOSTILE, folder, frame, read_csv, run, structure_sweep

# A float cannot tell the last two apart, and as text the first is the greatest.
VALUES = ["9", "-3", str(10**400 + 1), str(10**400)]


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    records = [
        run(label, 1e-3 * (rank + 1) * 2**n, n=n, seed=seed, value=VALUES[n - 4], solver="gap")
        for rank, label in enumerate(HOSTILE)
        for n in range(4, 8)
        for seed in range(5)
    ]
    records[0] |= {"status": "crashed", "seconds": None, "value": None, "message": HOSTILE[-1]}
    records[1] |= {"status": "wrong", "seconds": None, "message": "=2+2"}
    sweep = {"name": HOSTILE[0], "config": HOSTILE[-1], "planned": 200, "cpu": "Abacus 9"}
    return build(folder(tmp_path_factory.mktemp("hostile"), records, **sweep)).parent


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("chromium is not installed")
    api = pytest.importorskip("playwright.sync_api")
    flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser, hostile, tmp_path):
    """The page, alone in a folder; any error, dialog or request for another file fails the test."""
    address = shutil.copy(hostile / "report.html", tmp_path / "alone.html").as_uri()
    page = browser.new_context(offline=True).new_page()
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda its: its.url.startswith((address, "data:")) or trouble.append(its))
    page.goto(address)
    yield page
    assert not trouble


def column(page, heading):
    place = page.locator("#run-table th").all_text_contents().index(heading) + 1
    return page.locator(f"#run-table td:nth-child({place})").all_text_contents()


def test_the_page_works_offline_and_keeps_text_as_text(page, hostile):
    assert page.locator("h1").text_content() == HOSTILE[0]
    assert set(column(page, "solver")) == set(HOSTILE)
    widths = page.evaluate("[...document.images].map((image) => image.naturalWidth)")
    assert len(widths) == len(list(hostile.glob("figures/*.pdf"))) >= 6
    assert min(widths) > 200
    text = page.locator("main").inner_text()
    order = ["1 wrong, 1 crashed", "120 of 200 planned", "At n = 7", "Cactus", "Abacus 9"]
    assert sorted(order, key=text.index) == order


def test_the_first_screen_has_the_answer_and_its_figure(browser, tmp_path):
    records = synthetic_runs(["tsp", "maxcut"], seeds=1)
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto(build(folder(tmp_path, records), figures=["answer"]).as_uri())
    assert 1 <= page.locator("#answer li").count() <= 5
    for part in page.locator("#answer ul"), page.locator("#answer img"):
        assert part.bounding_box()["y"] + part.bounding_box()["height"] < 720


def test_the_table_of_runs_sorts_exactly_filters_and_turns_pages(page):
    page.click("#next")
    assert len(column(page, "value")) == 20
    page.fill("#filter", "a_b% OK")
    heading = page.locator("#run-table th", has_text="value")
    heading.click()
    assert list(dict.fromkeys(column(page, "value"))) == sorted(VALUES, key=int)
    heading.click()
    assert list(dict.fromkeys(column(page, "value"))) == sorted(VALUES, key=int, reverse=True)
    assert set(column(page, "solver")) == {"a_b%"}


def test_no_csv_file_holds_a_formula(hostile):
    for path in hostile.glob("**/*.csv"):
        cells = {cell for row in read_csv(path) for cell in row.values()}
        cells |= {name.partition(":")[0] for name in read_csv(path)[0]}
        assert "'=1+1" in cells, path
        assert not [cell for cell in cells if cell.startswith("=")]


@pytest.fixture(scope="module")
def wide_tables():
    files = [
        run(f"{label} {i}", 1.234e-4 * n, n=n, file=f"{'W' * 50 * i}{n}.tsp", optimum="9" * 80)
        for label in HOSTILE
        for n in range(1, 9)
        for i in range(2)
    ]
    generated = [run(label, 1e-3 * 1.5**n, n=n) for label in HOSTILE for n in range(1, 21)]
    sweeps = [files, generated, synthetic_runs(bits=(2, 4, 6), seeds=1), structure_sweep()]
    return [table for each in sweeps for table in make_tables(Runs(frame(each))) if table.rows]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(("width", "option"), [(None, ""), (inches("column"), "twocolumn")])
def test_the_latex_tables_compile_and_fit(wide_tables, tmp_path, width, option):
    body = "\n\n".join(table.latex(width) for table in wide_tables)
    letters = [*range(0x500), *range(0x2000, 0x2300)]
    body += "".join(f"\n\n{latex_text(chr(code))}" for code in letters) + "\n"
    assert r"a\_b\%" in body
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass[{option}]{{article}}\usepackage{{booktabs}}\begin{{document}}"
        f"\n{body}\\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout
    log = (tmp_path / "paper.log").read_text(errors="replace")
    assert not re.findall("Missing character.*|Overfull.*", log)


@pytest.mark.parametrize(
    ("records", "words"),
    [
        ([], "No runs are recorded"),
        ([run(seconds=0.0, time_limit=None)], "naive solved the only instance"),
        (
            [run(label, None, n=n) for label in ("naive", "gap") for n in (8, 9)],
            "No run was solved",
        ),
        ([run(seconds=None, status="crashed", n=None, algorithm=None)], "1 crashed"),
        ([run("naive", cpu="A"), run("gap", n=9, cpu="B")], "2 kinds of processor"),
    ],
)
def test_any_sweep_has_a_report(tmp_path, records, words):
    assert words in build(folder(tmp_path, records)).read_text(encoding="utf-8")
    assert len(read_csv(tmp_path / "runs.csv")) == len(records)


def test_a_rebuild_removes_its_own_stale_files_and_no_others(tmp_path):
    build(folder(tmp_path, [run()]))
    assert (tmp_path / "figures/cactus.png").exists()
    (tmp_path / "figures/mine.png").touch()
    result = CliRunner().invoke(build_app(), ["report", str(folder(tmp_path, [run(seconds=None)]))])
    assert result.exit_code == 0
    assert "report.html" in result.output
    assert [path.name for path in tmp_path.glob("figures/*")] == ["mine.png"]


def test_a_folder_without_records_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="not a results folder"):
        build(tmp_path)
    assert not list(tmp_path.iterdir())
