"""Doing a part of a sweep, reporting on its current runs, and pinning its jobs."""

import os

import pytest

import harness
from doubling import InputError
from harness.execution.isolation import processes
from harness.execution.pools import pinning
from tests.programs.conftest import script
from tests.report.sweeps import read_csv


@pytest.mark.slow
def test_where_and_current(lab):
    def reported(*options):
        lab.doubling("report", "out", "--figures", "answer", *options)
        sizes = [row["n"] for row in read_csv(lab.out / "summary.csv")]
        return sizes, (lab.out / "report.html").read_text()

    lab.configure(["naive"], n=[5, 6, 7])
    assert "leaves 1 run of the config for later" in lab.run("--where", "n=5..6")
    sizes, page = reported("--current")
    assert sizes == ["5", "6"] and "2 of 3 planned runs" in page
    assert "no run has n = 9" in lab.run("--where", "n=9", code=2)
    assert "unknown key 'm'" in lab.run("--where", "m=9", code=2)
    lab.configure(["naive"], n=[6, 7])
    runs = harness.run(lab.folder / "sweep.yaml", lab.out, where={"n": 7}, report=False)
    assert sorted(runs["n"]) == [5, 6, 7]
    sizes, page = reported()
    assert sizes == ["5", "6", "7"] and "includes 1 run that the config no longer has" in page
    sizes, page = reported("--current")
    assert sizes == ["6", "7"] and "unfinished" not in page


def test_no_two_jobs_share_a_core(tmp_path, monkeypatch):
    for number in range(16):
        (topology := tmp_path / f"cpu{number}/topology").mkdir(parents=True)
        (topology / "thread_siblings_list").write_text(f"{number % 8},{number % 8 + 8}\n")
    monkeypatch.setattr(pinning, "_PROCESSORS", tmp_path)
    monkeypatch.setattr(processes, "LINUX", True)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {*range(16)} - {0, 8}, raising=False)
    assert pinning.share_out(3, 2) == [[6, 7, 14, 15], [4, 5, 12, 13], [2, 3, 10, 11]]
    with pytest.raises(InputError, match="need 8 physical cores, and this process may use 7"):
        pinning.share_out(4, 2)


@pytest.mark.parametrize(
    ("files", "fast", "slow"),
    [
        ({"cpu_core/cpus": "0-1,2\n"}, [2, 1, 0], [7, 6, 5, 4]),
        (
            {
                f"system/cpu/cpu{i}/cpu_capacity": c
                for i, c in enumerate([400] * 5 + [1024, 1000] * 2)
            },
            [7, 6, 5],
            [4, 3, 2, 1],
        ),
    ],
)
def test_all_jobs_get_one_kind_of_core(tmp_path, monkeypatch, files, fast, slow):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(str(text))
    monkeypatch.setattr(pinning, "_PROCESSORS", tmp_path / "system/cpu")
    monkeypatch.setattr(processes, "LINUX", True)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {*range(8)}, raising=False)
    assert pinning.share_out(3, 1) == [[core] for core in fast]
    assert pinning.share_out(4, 1) == [[core] for core in slow]
    with pytest.raises(InputError, match=r"need 6 physical cores, .* may use 5 of one kind"):
        pinning.share_out(3, 2)


@pytest.mark.slow
@pytest.mark.skipif(not processes.LINUX, reason="only Linux can pin")
def test_a_pinned_program_has_one_core(lab):
    script(lab.folder, "where", "taskset -cp $$; exit 1")
    lab.configure([{"command": "./where"}])
    lab.run("--pin", code=1)
    said = lab.records()[0]["output"].split()[-1]
    assert said.replace("-", ",") == ",".join(map(str, pinning.physical_cores()[-1]))
