"""The paper's own question: what the structure of the weights does to each solver."""

import math
import random

import numpy as np
import pytest

import harness
from benchmarks.report_cost import synthetic_runs
from harness.model.measures import SECONDS
from harness.report import build
from harness.report.figures import clouds
from harness.report.figures.canvas import enclosing_ticks
from harness.report.findings import Findings
from harness.report.findings.structure import GrowthInDoubling
from harness.report.runs import Runs
from tests.report.sweeps import folder, frame, run, structure_sweep


def first_finding(records):
    return Findings(Runs(frame(records))).answer[0]


def series(times):
    return [
        run("gap", time, seed=seed, weights="doubling", doubling=c, **{"weights.constant": c})
        for c, time in enumerate(times, 2)
        for seed in range(3)
    ]


def test_the_first_finding_says_who_slows_down_and_who_stops():
    assert first_finding(structure_sweep()).text(SECONDS) == (
        "At n = 8 on doubling weights of 10 bits, as the doubling constant grows from 2 to 6, gap "
        "gets 140 times slower, and naive and embedding stay within a factor of 1.1. embedding and "
        "gap fail on Sidon weights of 64 bits."
    )


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ([1, 0.3, 0.1], "gap gets 10 times faster."),
        ([0.01, 1, 0.1], "gap varies by a factor of 100 with no clear trend."),
        ([0.01, 1, None, None], "slower (from 2 to 3). gap fails with constant = 4 or 5."),
    ],
)
def test_a_trend_is_claimed_only_as_far_as_it_goes(times, words):
    assert first_finding(series(times)).text(SECONDS).endswith(words)


def test_two_families_are_compared_and_named():
    records = [
        run("gap", time, seed=seed, weights=family, doubling=doubling)
        for family, doubling, time in (("gap", 3.06, 0.01), ("sidon", 8.5, 2))
        for seed in range(3)
    ]
    assert first_finding(records).text(SECONDS) == (
        "At n = 8, as the doubling constant grows from 3.1 (GAP weights) to 8.5 (Sidon weights), "
        "gap gets 200 times slower."
    )


def test_a_sweep_of_the_weights_size_does_not_vary_their_structure():
    records = [each | {"doubling": each["weights.bits"] + 1} for each in synthetic_runs(seeds=1)]
    assert not isinstance(first_finding(records), GrowthInDoubling)


def test_its_figure_stands_beside_the_findings(tmp_path):
    page = build(folder(tmp_path, structure_sweep()), figures=["structure"]).read_text("utf-8")
    assert 'id="figure-structure"' in page.partition('id="answer"')[2].partition("</section>")[0]


def test_the_figure_against_the_doubling_has_the_failures_and_the_families():
    (drawing,) = clouds.time_clouds(Runs(frame(structure_sweep())))
    figure = drawing.draw()
    keys = dict(zip(figure.legends[0].texts, figure.legends[0].legend_handles, strict=True))
    (marker,) = [key.get_marker() for text, key in keys.items() if "Sidon, 64" in text.get_text()]
    marks = [line for line in figure.axes[0].lines if line.get_fillstyle() == "none"]
    assert [(line.get_marker(), len(line.get_xdata())) for line in marks] == [(marker, 3)] * 2
    assert 10 ** figure.axes[0].get_xticks()[[0, -1]] == pytest.approx([2, 7])


def test_ticks_enclose_any_data():
    rng = random.Random(0)
    for _ in range(300):
        low = rng.choice([0, rng.uniform(-7, 3), rng.uniform(0, 900)])
        high = low + rng.choice([0, 1, rng.expovariate(3), rng.expovariate(0.02)])
        ticks = enclosing_ticks(low, high)
        assert min(ticks) <= low + 1e-9 and high - 1e-9 <= max(ticks) and len(ticks) < 12


def test_the_range_and_the_volume_have_their_logarithms_as_floats(tmp_path):
    records = [
        run(seconds=time, seed=seed, encoded_range=str(2**bits), gap_volume="16")
        for seed, (time, bits) in enumerate([(1.0, 3), (2.0, 2000)])
    ]
    runs = harness.load(folder(tmp_path, [*records, run(seed=2)]))
    assert runs["encoded_range_bits"].tolist() == pytest.approx([3, 2000, math.nan], nan_ok=True)
    assert np.exp2(runs["gap_volume_bits"][0]) == 16
    assert runs.corr(numeric_only=True)["seconds"]["encoded_range_bits"] == pytest.approx(1)
    page = build(tmp_path, figures=["answer"], where=[{"encoded_range_bits": {"to": "10"}}])
    assert "only the 1 of 3 runs" in page.read_text("utf-8")
