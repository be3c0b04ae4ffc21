"""The study's page is what its published records give."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import doubling
import harness
from study import page
from study.__main__ import take
from study.survey import surveyed
from tests.report.sweeps import folder, run

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
RECORDS, PAGE = ROOT / "results/study", ROOT / "docs/study.md"


def test_the_page_is_made_from_the_records():
    assert page.render(page.answer(RECORDS), RECORDS, PAGE) == PAGE.read_text("utf-8")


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
