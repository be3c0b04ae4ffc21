"""Reports of instructions, and what a report of times says of noise."""

import re

import pytest

from harness.report import build
from harness.store.samples import sample_columns
from tests.report.sweeps import folder, read_csv, run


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
