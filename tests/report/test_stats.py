"""The statistics, on synthetic data whose answers are known."""

import itertools
import math
import statistics

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from harness.report.runs import Runs
from harness.report.stats import (
    extrapolated_crossover,
    fit_growth,
    measured_crossover,
    paired_speedup,
    performance_ratios,
)
from harness.report.stats.change import paired_tests
from harness.report.stats.fitting import LEAST_RISE
from tests.report.sweeps import frame, run

NAN = math.nan
OUTCOMES = st.lists(
    st.tuples(st.none() | st.sampled_from([1.0, 2.0, 4.0, 9.0]), st.sampled_from([3.0, 10.0])),
    min_size=1,
    max_size=7,
)


def noisy(times, rng, spread=0.1):
    return times * np.exp(rng.normal(0, spread, np.shape(times)))


@given(OUTCOMES)
def test_a_median_is_defined_just_when_no_completion_of_the_time_outs_moves_it(outcomes):
    choices = [[limit, limit + 0.5, 1e9] if time is None else [time] for time, limit in outcomes]
    medians = {statistics.median(times) for times in itertools.product(*choices)}
    expected = pytest.approx(medians.pop() if len(medians) == 1 else NAN, nan_ok=True)
    records = [run(seconds=t, time_limit=limit, seed=i) for i, (t, limit) in enumerate(outcomes)]
    assert Runs(frame(records)).cells["median_seconds"].item() == expected


def summary(*times):
    return Runs(frame(run(seconds=time, seed=i) for i, time in enumerate(times))).cells.iloc[0]


def test_the_median_counts_unsolved_runs_without_taking_them_as_times():
    assert summary(1, 5, None)["median_seconds"] == 5
    assert math.isnan(summary(1, 5, None, None)["median_seconds"])


def test_par2_and_performance_ratios():
    assert summary(1, 3, None)["par2_seconds"] == 8
    ratios = performance_ratios([[1, 4], [NAN, 2], [NAN, NAN]])
    assert ratios.tolist() == [[1, 4], [math.inf, 1], [math.inf, math.inf]]


def test_a_speedup_is_paired_and_counts_what_it_leaves_out():
    found = paired_speedup([2, 800, NAN, NAN, 1, NAN], [1, 100, 1, 1, NAN, NAN])
    assert found.ratio == pytest.approx(4)
    assert (found.pairs, found.only_solver, found.only_baseline, found.neither) == (2, 2, 1, 1)
    assert math.isnan(found.low)
    assert math.isnan(paired_speedup([NAN], [1]).ratio)


def test_a_fit_removes_the_known_factor():
    n = np.arange(8, 20.0)
    times = 1e-6 * 1.657**n * n**4
    assert fit_growth(n, times, log_factor=4 * np.log(n)).estimate == pytest.approx(1.657)
    assert fit_growth(n, times).estimate > 2


@pytest.mark.parametrize("overhead", [0, 5e-3])
def test_a_fit_is_not_fooled_by_overhead_and_its_interval_covers(overhead):
    rng = np.random.default_rng(1)
    n = np.repeat(np.arange(6, 22.0, 2), 3)
    times = overhead + 1e-9 * 2**n * n**2
    fits = [fit_growth(n, noisy(times, rng), log_factor=2 * np.log(n)) for _ in range(100)]
    assert np.mean([fit.low <= 2 <= fit.high for fit in fits]) >= 0.9
    assert np.median([fit.estimate for fit in fits]) == pytest.approx(2, abs=0.01)
    assert np.median([fit.high - fit.low for fit in fits]) < 0.2
    assert np.median([fit.overhead for fit in fits]) == pytest.approx(overhead, abs=3e-4)


def test_a_power_law_gives_its_degree():
    n = 2.0 ** np.arange(4, 12)
    assert fit_growth(n, 1e-4 + 1e-9 * n**3, "power").estimate == pytest.approx(3, abs=1e-3)


def test_a_size_with_an_unsolved_run_does_not_bend_the_fit():
    fit = fit_growth([1, 2, 3, 4, 4], [2, 4, 8, 9, NAN])
    assert (fit.estimate, fit.sizes) == (pytest.approx(2), (1, 2, 3))
    assert fit_growth([1, 2, 3], [2, 4, NAN]) is None


def test_flat_times_say_that_they_are_flat():
    fit = fit_growth([2, 64, 1024, 1024], [1.0, 1.0, 1.0, 1.0])
    assert fit.rise < LEAST_RISE
    assert fit.estimate == pytest.approx(1)


def test_measured_crossovers():
    found = measured_crossover([30, 10, 20], [16, 1, 4], [8, 4, 8])
    assert (found.kind, found.size, found.low, found.high) == ("measured", 25, 20, 30)
    assert found.winner == 1
    censored = measured_crossover([1, 2, 3], [2, 2, NAN], [1, NAN, NAN])
    assert (censored.low, censored.high, censored.winner) == (1, 2, 0)
    assert math.isnan(censored.size)
    assert measured_crossover([1, 2, 3], [1, 1.05, 1], [1.05, 1, 1.05]) is None
    assert measured_crossover([1, 2], [1, 2], [3, 4]) is None


def test_an_extrapolated_crossover_allows_for_the_factors():
    n = np.repeat(np.arange(10, 22.0, 2), 3)
    rng = np.random.default_rng(2)

    def steep(n):
        return 1e-9 * 2**n * n**2

    def gentle(n):
        return 4e-3 + 1e-8 * 1.414**n * n**4

    truth = next(size for size in np.arange(20, 90, 0.01) if gentle(size) < steep(size))
    first = fit_growth(n, noisy(steep(n), rng, 0.03), log_factor=2 * np.log(n))
    second = fit_growth(n, noisy(gentle(n), rng, 0.03), log_factor=4 * np.log(n))
    found = extrapolated_crossover(first, second)
    assert (found.kind, found.winner) == ("extrapolated", 1)
    assert truth - 1.5 < found.low < truth < found.high < truth + 1.5
    assert extrapolated_crossover(second, first).winner == 0


def test_an_overhead_that_fades_is_no_crossover():
    rng = np.random.default_rng(3)
    n = np.repeat(np.arange(6, 20.0, 2), 3)
    fast, slow = 1e-8 * 2**n, 5e-3 + 1e-6 * 2**n
    fits = [[fit_growth(n, noisy(times, rng)) for times in (fast, slow)] for _ in range(40)]
    assert sum(extrapolated_crossover(*pair) is not None for pair in fits) <= 1


def test_paired_tests_agree_with_scipy():
    logs = pd.Series(np.random.default_rng(4).normal(0.2, 0.3, 13))
    groups = pd.Series([0] * 4 + [1] * 8 + [2])
    found = paired_tests(logs, groups)
    for group in (0, 1):
        oracle = stats.ttest_1samp(logs[groups == group], 0)
        expected = [oracle.pvalue, *np.exp(oracle.confidence_interval())]
        assert found.loc[group, ["p", "low", "high"]].tolist() == pytest.approx(expected)
    assert math.isnan(found.loc[2, "p"])
