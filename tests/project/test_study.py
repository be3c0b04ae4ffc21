"""The study's page is what its published records give."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import doubling
import harness
from doubling.errors import InputError
from harness.report.runs import Runs
from study import page
from study.__main__ import take
from study.contests import Contest
from study.survey import surveyed
from tests.report.sweeps import folder, frame, run

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
RECORDS, PAGE = ROOT / "results/study", ROOT / "docs/study.md"


@pytest.fixture(scope="module")
def answers():
    return page.answer(RECORDS)


def test_the_page_and_its_tables_are_made_from_the_records(answers):
    assert page.render(answers, RECORDS, PAGE) == PAGE.read_text("utf-8")
    assert "None" not in PAGE.read_text("utf-8")
    stored = {path.name: path.read_text("utf-8") for path in RECORDS.glob("tables/*")}
    assert page.csv_files(answers) == stored


def test_a_machine_whose_runs_were_timed_once_has_no_noise(answers, tmp_path):
    shutil.copytree(RECORDS / "big-m", tmp_path / "big-m")
    assert "| big-m | each was timed once | not measured |" in page.render(answers, tmp_path, PAGE)


@pytest.mark.parametrize("lacking", [dict.fromkeys, lambda facts: {}])
def test_a_sentence_that_the_records_lack_a_result_for_is_named(answers, lacking):
    other = answers | {"public": replace(answers["public"], facts=lacking(answers["public"].facts))}
    with pytest.raises(InputError, match="Rewrite the sentence") as caught:
        page.render(other, RECORDS, PAGE)
    assert "public." in page.TEMPLATE.read_text("utf-8").splitlines()[caught.value.line - 1]


def test_the_records_bear_out_the_conclusions_of_the_page_and_the_readme(answers):
    def winners(question):
        return {kind for kind, contest in answers[question].facts["of"].items() if contest.wins}

    assert winners("count") == {"maxcut", "spanning-tree", "grid"}
    assert {each.last.verdict for each in answers["count"].facts["of"].values()} == {
        "faster",
        "tied",
    }
    assert winners("planar") == {"2"} and winners("shrink") == {"maxcut"}
    shrunk = answers["shrink"].facts["of"].items()
    assert {k for k, each in shrunk if each.between("shrink", "naive").wins} == {"parity", "maxcut"}
    assert winners("exact") == set() and [*answers["race"].facts["verdicts"]] == ["slower"]
    for name in ("count", "planar"):
        (table,) = answers[name].tables.values()
        assert not table["trivial"][table["verdict"] == "faster"].any()
    pairs = answers["matched"].facts["of"]
    gainers = {name for name, row in pairs.items() if row["duels"]["naive", 2].verdict == "faster"}
    assert gainers == {"tsp", "spanning-tree"}
    assert all(
        row["rise"] < 1.5 and row["with_range"] > row["with_doubling"] for row in pairs.values()
    )
    assert all(row["most"]["gap"] < 6.5 for row in pairs.values())
    on_sidon = {name for name, row in pairs.items() if row["most"].get("sumset") == 6.5}
    assert on_sidon == {"clique", "spanning-tree"}
    assert answers["public"].facts["wins"] == answers["pace"].facts["wins"] == 0
    assert answers["big_m"].facts["right_after"] == answers["big_m"].facts["instances"]


def contest(times, samples=lambda time: [time, time]):
    """``times`` has, for each size, those of gap and of two baselines. None is a time-out."""
    names = [("gap", "kirchhoff"), ("naive", "a"), ("sumset", "kirchhoff")]
    rows = [
        run(f"{solver} {algorithm}", time, solver=solver, algorithm=algorithm, n=n, seed=seed)
        | ({"samples": samples(time)} if time else {"status": "timeout", "time_limit": 10.0})
        for n, own in times.items()
        for (solver, algorithm), time in zip(names, own, strict=True)
        for seed in range(40)
    ]
    runs = Runs(frame(rows))
    return Contest("", runs, runs.frame)


def test_a_contest_is_against_the_best_baseline_of_any_solver():
    found = contest(
        {4: (1, 3, 4), 5: (2, 8, 1), 6: (2, 2.1, 9), 7: (2, None, 6), 8: (3, None, None)}
        | {9: (None, None, None)}
    )
    verdicts = ["2 times slower", "tied", "3 times faster", "faster", "undecided"]
    assert [*map(str, found.duels.values())] == ["3 times faster", *verdicts]
    assert (found.wins, found.common, found.last.rival) == ([4, 7, 8], 7, "sumset")
    assert found.gains == "3 times faster at 4 and 7, and the only one to finish at 8"
    assert (found.reach("gap"), found.reach("baseline")) == ("8", "7")


def test_a_ratio_within_the_noise_is_a_tie_however_many_seeds_show_it():
    times = {5: (1, 1.6, 9)}
    assert contest(times).duels[5].verdict == "faster"
    assert contest(times, lambda time: [time, 1.7 * time]).duels[5].verdict == "tied"


def test_each_config_has_its_records_and_no_wrong_answer():
    configs = sorted(ROOT.glob("configs/study/*.yaml"))
    assert configs
    for config in configs:
        statuses = set(harness.load(RECORDS / config.stem)["status"])
        assert "ok" in statuses and not statuses & {"wrong", "crashed", "missed"}


def test_a_folder_without_records_gets_a_message(tmp_path):
    command = [sys.executable, "-m", "study", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 2
    assert str(tmp_path) in done.stderr and "Traceback" not in done.stderr


def test_the_published_files_stay_small():
    listed = subprocess.run(
        ["git", "ls-files", "-z", RECORDS], cwd=ROOT, capture_output=True, text=True
    )
    if listed.returncode:
        pytest.skip("this is no git checkout")
    assert 0 < sum((ROOT / name).stat().st_size for name in listed.stdout.split("\0")[:-1]) < 10**7


def test_new_records_replace_those_of_their_sweep_alone(tmp_path):
    for place, times in {"old/a": [1], "old/b": [2], "new/a": [4, 3]}.items():
        folder(tmp_path / place, [run(seconds=time) for time in times])
    for source in ("new", "old"):
        take(tmp_path / source, tmp_path / "old")
    assert [
        json.loads(path.read_text())["seconds"] for path in sorted(tmp_path.glob("old/*/*"))
    ] == [3, 2]


def test_the_survey_tells_a_big_m_from_a_common_divisor(tmp_path):
    def gain(weights):
        graph = doubling.EdgeList(range(1, 9), [(i, i + 1, w) for i, w in enumerate(weights, 1)])
        doubling.write(doubling.SteinerTree(graph, [1, 8]), path := tmp_path / "a.stp")
        found = surveyed(path)
        return int(found["plain_range"]) / int(found["encoded_range"])

    assert gain([1000 * w for w in range(1, 8)]) == 1
    assert gain([1, 2, 3, 4, 10**6, 10**6 + 1, 10**6 + 2]) > 1000
