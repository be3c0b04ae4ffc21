"""``doubling init``, ``--version`` and ``merge``."""

from importlib.metadata import version

import pytest

import harness
from doubling import InputError
from harness.store.merging import merge
from harness.store.samples import sample_columns
from tests.report.sweeps import folder, run
from tests.runner.conftest import DATA


def test_the_first_sweep_is_valid_also_with_its_comments_taken_out(lab, read):
    assert "doubling run 'new one/sweep.yaml'" in lab.doubling("init", "new one")
    text = (lab.folder / "new one/sweep.yaml").read_text()
    assert "54 runs" in lab.doubling("run", "new one/sweep.yaml", "--dry-run")
    assert len(read(text.replace("  # - {", "  - {")).methods["tsp"]) == 6
    assert "is there already" in lab.doubling("init", "new one", code=2)
    assert lab.doubling("--version") == f"doubling {version('doubling')}\n"


def timed(*samples, host="a", value="7", **fields):
    facts = {"host": host, "cpu": "x", "rounds": len(samples), "repeats": len(samples)}
    answer = {"value": value, "score": [0, value], "verified": True, "error_bound": 0}
    return run(**fields) | facts | answer | sample_columns(samples)


def test_a_merge_joins_cpu_samples_and_keeps_the_higher_cpu_limit(tmp_path):
    first = timed(3.0, cpu_limit=5.0) | sample_columns([3.0], [1.0])
    second = timed(2.0, cpu_limit=9.0) | sample_columns([2.0], [1.5])
    third = timed(4.0) | sample_columns([4.0], [2.0])
    folders = [folder(tmp_path / str(i), [each]) for i, each in enumerate([first, second, third])]
    for count, limit in ((2, 9), (3, None)):
        merge(folders[:count], tmp_path / f"out{count}")
        (record,) = harness.store.read_runs(tmp_path / f"out{count}").values()
        assert (record["seconds"], record["cpu_seconds"], record.get("cpu_limit")) == (2, 1, limit)
        assert len(record["cpu_samples"]) == count


def test_one_machines_samples_are_joined_once(tmp_path):
    first = folder(tmp_path / "1", [timed(3.0, 4.0), timed(1.0, n=9)], started="1")
    second = folder(tmp_path / "2", [timed(2.0), timed(5.0, n=10)])
    for _ in range(2):
        merge([first, second, first], tmp_path / "out")
        runs = harness.load(tmp_path / "out")
        assert runs["samples"].tolist() == [(3, 4, 2), (1,), (5,)]
        assert runs["seconds"].tolist() == [2, 1, 5] and runs["machine"].isna().all()
    assert len(harness.store.read_sweeps(tmp_path / "out")) == 1


def test_machines_stay_apart_in_records_and_tables(tmp_path, lab):
    first = folder(tmp_path / "1", [timed(1.0), timed(1.0, seed=1)])
    second = folder(tmp_path / "2", [timed(9.0, host="b"), timed(9.0, host="b", seed=2)])
    assert "apart: a; b" in lab.doubling("merge", "1", "2", "--out", "out", "--no-report")
    merge([second, tmp_path / "out"], tmp_path / "out")
    summary = harness.tables(tmp_path / "out")["summary"]
    assert summary[["label", "runs", "median_seconds"]].to_numpy().tolist() == [
        ["naive @ a", 2, 1],
        ["naive @ b", 2, 9],
    ]
    assert merge([first, second], tmp_path / "alike", alike=True).runs == 3


def test_different_results_of_one_run_are_both_kept_and_judged(tmp_path):
    first = folder(tmp_path / "1", [timed(1.0), timed(1.0, n=9), timed(1.0, n=10, code="old")])
    others = [timed(1.0, value="8"), run(seconds=None, n=9, host="a", cpu="x"), timed(2.0, n=10)]
    merged = merge([first, folder(tmp_path / "2", others)], tmp_path / "out")
    runs = harness.load(tmp_path / "out")
    assert (merged.runs, merged.apart, merged.wrong) == (6, 3, 1)
    assert runs.query("label == 'naive [2]'")["status"].tolist() == ["wrong", "timeout", "ok"]


def test_a_folder_that_cannot_be_read_stops_all(tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        merge([folder(tmp_path / "1", [run()]), tmp_path / "2"], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_released_folder_comes_through_whole(tmp_path):
    merge([DATA / "format1"], tmp_path)
    assert harness.load(tmp_path).equals(harness.load(DATA / "format1"))
