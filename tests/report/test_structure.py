"""The paper's own question: what the structure of the weights does to each solver."""

import math
import random

import numpy as np
import pandas as pd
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


def series(times, label="gap", **fields):
    return [
        run(
            label,
            time,
            seed=seed,
            weights="doubling",
            doubling=c,
            **{"weights.constant": c},
            **fields,
        )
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
        ([0.01, 1, 0.02], "gap varies by a factor of 100 with no clear trend."),
        ([0.001, 0.3, 0.1], "gap gets 100 times slower."),
        ([0.01, 1, None, None], "slower up to the constant 3. gap fails with constant = 4 or 5."),
    ],
)
def test_a_trend_is_claimed_only_as_far_as_it_goes(times, words):
    assert first_finding(series(times)).text(SECONDS).endswith(words)


def test_failures_at_a_larger_size_are_told_and_drawn():
    records = series([0.01, 0.1, 1], n=8) + series([0.1, None, None], n=9)
    ending = "gap gets 100 times slower. At n = 9, gap fails with constant = 3 or 4."
    assert first_finding(records).text(SECONDS).endswith(ending)
    (drawing,) = clouds.time_clouds(Runs(frame(records)))
    assert len(drawing.runs.frame) == len(records)


def test_the_trend_is_at_the_largest_weights_that_show_one():
    records = series([0.01, 0.1, 1], **{"weights.bits": 10})
    records += series([0.01, None, None], **{"weights.bits": 64})
    assert first_finding(records).text(SECONDS) == (
        "At n = 8 on weights of 10 bits, as the doubling constant grows from 2 to 4, gap gets 100 "
        "times slower. gap fails on weights of 64 bits with constant = 3 or 4."
    )


def test_a_solver_is_said_to_fail_only_where_it_ran():
    records = series([0.01, 0.1, 1]) + series([None], "x")
    assert first_finding(records).text(SECONDS).endswith("x fails with constant = 2.")


def test_frames_can_be_joined_and_a_panel_may_have_no_place_for_any_run():
    solved = frame([run(encoded_range="9", seed=seed) for seed in range(2)])
    runs = pd.concat([solved, frame([run(seconds=None, n=9, **{"weights.bits": 8})])])
    assert len(harness.tables(runs)["settings"]) == 2
    ticks = harness.plot(runs, x="encoded_range").axes[1].get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["", "?"]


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
