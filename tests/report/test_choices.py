"""A config's `report`, and the options of `doubling report`."""

import re

import pytest
from PIL import Image
from typer.testing import CliRunner

import harness
from doubling import InputError
from harness.cli import build_app
from harness.config.reader import read_config
from tests.report.sweeps import folder, read_csv, run

SWEEP = "problems: {type: tsp, n: [5, 6, 7]}\nweights: unit\n"
SWEEP += "solvers: [naive, {type: shrink, label: Mine}]\n"


@pytest.fixture
def results(tmp_path):
    labels = ["naive", "gap", "gap (a, b)"]
    records = [run(label, 10.0**-at, n=n) for at, label in enumerate(labels) for n in range(5, 10)]
    return folder(tmp_path / "results", [*records, run("x", None, n=5, status="wrong")])


def report(*words):
    return CliRunner().invoke(build_app(), ["report", *map(str, words)])


def test_the_options(results, tmp_path):
    where = ["--where", "n=6..8,9", "--where", "label=naive", "--where", "label=gap (a, b)"]
    others = ["--figures", "time-vs-n,memory", "--baseline", "gap (a, b)", "--width", "8.5cm"]
    done = report(results, *where, *others, "--out", out := tmp_path / "paper")
    assert "no figure 'memory'" in done.output
    assert {path.stem for path in out.glob("figures/*")} == {"answer", "time-vs-n"}
    assert Image.open(out / "figures/time-vs-n.png").width == 334
    assert [row["baseline"] for row in read_csv(out / "tables/speedups.csv")] == ["gap (a, b)"]
    page = (out / "report.html").read_text("utf-8")
    assert "covers only the 8 of 16 runs with n = 6..8 or 9" in page
    assert "<b>wrong</b>: x on tsp: n=5" in page
    assert not (results / "report.html").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--where", "n"], "--where: write KEY=VALUE"),
        (["--where", "size=3"], "--where: unknown key 'size'"),
        (["--where", "n=a..b"], "--where: n: expected a number"),
        (["--where", "n=99"], "no run has n = 99"),
        (["--width", "8"], "--width: '8' is not a width"),
        (["--figures", "cacti"], "--figures: unknown figure 'cacti'"),
        (["--baseline", "naiv"], "unknown baseline 'naiv'"),
    ],
)
def test_a_bad_option_writes_nothing(results, words, message):
    done = report(results, *words)
    assert message in f"{done.output}{done.exception}"
    assert [path.name for path in results.iterdir()] == ["runs.jsonl"]


def test_a_rebuild_keeps_the_choices_of_the_config(tmp_path):
    config = tmp_path / "sweep.yaml"
    choices = "report: {figures: cactus, baseline: Mine, where: {N: {from: 6}}, width: column}"
    config.write_text(SWEEP + choices)
    harness.run(config, out := tmp_path / "out", rounds=1, report=False, progress=False)
    assert report(out).exit_code == 0
    assert Image.open(out / "figures/cactus.png").width == 330
    assert {row["n"] for row in read_csv(out / "summary.csv")} == {"6", "7"}
    assert len(read_csv(out / "runs.csv")) == 6
    assert read_csv(out / "tables/speedups.csv")[0]["baseline"] == "Mine"
    report(out, "--where", "n=5")
    assert {row["n"] for row in read_csv(out / "summary.csv")} == {"5"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{baseline: mine}", "unknown baseline 'mine'"),
        ("{measure: instructions}", "measure: this needs `count: instructions`"),
        ("{measure: joules}", "measure: unknown measure"),
        ("{where: {colour: red}}", "unknown key 'colour'"),
        ("{where: {}}", "`where` needs a condition"),
        ("{width: 1mm}", "width: '1mm' is not a width"),
        ("{figure: cactus}", "unknown key 'figure'"),
    ],
)
def test_a_bad_choice_is_blamed_before_any_run(tmp_path, text, message):
    (config := tmp_path / "sweep.yaml").write_text(f"{SWEEP}report: {text}")
    with pytest.raises(InputError, match=re.escape(f"sweep.yaml:4: {message}")):
        read_config(config)


def test_a_baseline_that_has_yet_to_run_stops_no_report(tmp_path):
    done = report(folder(tmp_path, [run()], report={"baseline": "gap", "figures": ["answer"]}))
    assert done.exit_code == 0 and "The report has no baseline" in done.output
