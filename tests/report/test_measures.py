"""Reports of instructions and of CPU time, and what a report of times says of noise."""

import re

import pytest

import harness
from harness.report import build
from harness.report.comparison import compare
from harness.store.limit_effects import mixed_limits
from harness.store.samples import sample_columns
from tests.report.sweeps import folder, frame, read_csv, run


def test_counts_have_a_report_of_their_own(tmp_path):
    records = [
        run(n=n, seed=seed, instructions=1000 * n * n * 2**n, count_limit=60.0)
        for n in (8, 10, 12, 14)
        for seed in (0, 1)
    ]
    records += [run(n=16, count_limit=60.0, count_message="stopped"), run(n=18)]
    page = build(folder(tmp_path, records))
    assert 'href="instructions/report.html"' in page.read_text()
    counts = tmp_path / "instructions"
    (fit,) = read_csv(counts / "tables/growth-in-size.csv")
    assert float(fit["estimate"]) == pytest.approx(2, 0.001)
    summary = {row["n"]: row for row in read_csv(counts / "summary.csv")}
    assert summary["8"]["median_instructions"] == str(1000 * 64 * 256)
    assert summary["16"]["uncounted"] == "1" and "18" not in summary
    assert (counts / "figures/instructions-vs-n.png").exists()
    tables = "".join(path.read_text() for path in counts.glob("tables/*"))
    assert not re.search(r"seconds|\(s\)|PAR2", tables)


def test_the_page_states_the_noise_and_marks_what_never_settled(tmp_path):
    samples = {8: [1.0, 1.02, 1.5], 9: [2.0, 3.0, 3.0]}
    page = build(folder(tmp_path, [run(n=n, **sample_columns(s)) for n, s in samples.items()]))
    assert "slowest round took 1.50 times" in page.read_text()
    assert "In 1 of 2 runs they differ by more than 10%" in page.read_text()
    assert [row["unsettled"] for row in read_csv(tmp_path / "summary.csv")] == ["0", "1"]


def timed(label, seconds, cpu, **fields):
    return run(label, warm=True, **sample_columns([seconds] * 2, [cpu] * 2), **fields)


def threaded_race(cpu=4.0):
    """`gap` takes half of the wall time of `naive`, and on its threads twice the CPU time."""
    times = {"naive": (2.0, 2.0), "gap": (1.0, cpu)}
    return [
        timed(label, wall * n, used * n, n=n, seed=seed)
        for label, (wall, used) in times.items()
        for n in (1, 2, 3)
        for seed in range(4)
    ]


def test_cpu_time_has_its_own_winner_and_its_own_changes():
    old, new = frame(threaded_race()), frame(threaded_race(cpu=8.0))
    assert set(harness.tables(old)["leaders"]["leader"]) == {"gap"}
    tables = harness.tables(old, "cpu_seconds")
    assert tables["leaders"][["leader", "lead"]].to_numpy().tolist() == [["naive", 2]] * 3
    assert tables["summary"]["median_cpu_seconds"].tolist() == [2, 4, 4, 8, 6, 12]
    assert compare(old, new).times.empty
    assert set(compare(old, new, measure="cpu_seconds").times["ratio"].round(6)) == {2}


@pytest.mark.slow
def test_cpu_time_has_a_report_of_its_own(tmp_path):
    records = [record | {"waited_seconds": record["seconds"] / 2} for record in threaded_race()]
    build(folder(tmp_path, records), figures=["time"])
    page = build(tmp_path, "cpu_seconds")
    assert page == tmp_path / "cpu_seconds/report.html"
    for words in ("naive is the fastest", "CPU time against", 'href="../report.html"'):
        assert words in page.read_text()
    assert "24 runs waited for a core on a busy machine, for up to 50%" in page.read_text()
    assert not (page.parent / "figures/phases.png").exists()


@pytest.mark.parametrize(("measure", "lead"), [("seconds", 2.5), ("cpu_seconds", 10)])
def test_a_run_that_met_the_cpu_limit_counts_as_the_time_that_it_had(measure, lead):
    limits = {"time_limit": 60.0, "cpu_limit": 10.0}
    stopped = run("gap", None, cpu_seconds=10.01, stopped_seconds=2.5, **limits)
    solved = [timed("naive", 1.0, 1.0, seed=seed, **limits) for seed in (0, 1)]
    solved.append(timed("gap", 2.0, 2.0, seed=1, **limits))
    tables = harness.tables(frame([*solved, stopped]), measure)
    assert tables["leaders"]["greatest"].tolist() == [lead]
    assert tables["summary"]["par2_seconds"].tolist() == [1, 11]


def test_unequal_cpu_limits_matter_only_if_one_decided_a_result():
    free, limited = timed("naive", 5.0, 5.0), timed("gap", 1.0, 1.0, cpu_limit=2.0)
    stopped = run("gap", None, cpu_seconds=2.01, cpu_limit=2.0)
    assert not mixed_limits([free, limited])[1]
    assert mixed_limits([free, stopped])[1]
