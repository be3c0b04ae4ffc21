"""Each 95% interval holds the truth that often, and each test is wrong at most 5% of the time.

The sweeps are simulated from fixed seeds. The bounds allow for the error of the simulation.
"""

import numpy as np
import pandas as pd
import pytest

from harness.report.measures import SECONDS
from harness.report.stats import extrapolated_crossover, fit_growth, paired_speedup
from harness.report.stats.change import paired_tests
from harness.report.stats.wins import WinTest

SEEDS = 5


def measured(times, rng, by_size=0.1):
    """Several runs of each size, which share that size's noise and have a little of their own."""
    shared = np.repeat(np.log(times) + rng.normal(0, by_size, len(times)), SEEDS)
    return np.exp(shared + rng.normal(0, 0.03, len(shared)))


def fitted(n, times, rng, law="exponential", by_size=0.1):
    return fit_growth(np.repeat(n, SEEDS), measured(times, rng, by_size), law)


@pytest.mark.parametrize(
    ("sizes", "overhead", "by_size"),
    [(3, 0, 0.1), (4, 0, 0.1), (5, 0, 0.1), (4, 1, 0.1), (5, 10, 0.1), (8, 10, 0.1), (5, 1, 0)],
)
def test_a_fitted_base(sizes, overhead, by_size):
    rng, n = np.random.default_rng(sizes), 10.0 + 2 * np.arange(sizes)
    fits = [fitted(n, overhead + 2 ** (n - 10), rng, by_size=by_size) for _ in range(200)]
    assert np.mean([fit.low <= 2 <= fit.high for fit in fits]) >= 0.91
    assert sizes < 5 or np.median([fit.high - fit.low for fit in fits]) < 1


@pytest.mark.parametrize("sizes", [3, 5])
def test_a_fitted_degree(sizes):
    rng, n = np.random.default_rng(sizes), 2.0 ** np.arange(4, 4 + sizes)
    fits = [fitted(n, n**3, rng, "power") for _ in range(200)]
    assert 0.91 <= np.mean([fit.low <= 3 <= fit.high for fit in fits]) <= 0.99


def test_an_extrapolated_crossover():
    rng, n = np.random.default_rng(1), np.arange(10, 20.0, 2)
    curves = 3**n, 1.5**25 * 2**n
    pairs = [[fitted(n, times, rng) for times in curves] for _ in range(100)]
    found = [crossover for pair in pairs if (crossover := extrapolated_crossover(*pair))]
    assert len(found) > 80
    assert np.mean([crossover.low <= 25 <= crossover.high for crossover in found]) >= 0.95


@pytest.mark.parametrize("pairs", [5, 40])
def test_a_speedup(pairs):
    rng = np.random.default_rng(pairs)
    hardness = np.exp(rng.normal(0, 2, (1000, 1, pairs)))
    times = hardness * np.exp(rng.normal(0, 0.1, (1000, 2, pairs)))
    found = [paired_speedup(3 * baseline, solver) for baseline, solver in times]
    assert 0.93 <= np.mean([its.low <= 3 <= its.high for its in found]) <= 0.97
    assert np.median([its.high / its.low for its in found]) < 1.5


@pytest.mark.parametrize("pairs", [2, 10])
def test_a_change_between_two_sweeps(pairs):
    logs = pd.Series(np.random.default_rng(pairs).normal(np.log(1.3), 0.1, 1000 * pairs))
    found = paired_tests(logs, pd.Series(np.arange(len(logs)) // pairs))
    assert 0.93 <= ((found["low"] <= 1.3) & (found["high"] >= 1.3)).mean() <= 0.97


@pytest.mark.parametrize(("lead", "fewest", "most"), [(1.0, 0, 0.01), (1.2, 0, 0.05), (2, 0.95, 1)])
def test_a_win_is_declared_only_beyond_the_least_lead(lead, fewest, most):
    """Noise only slows a round, by 20% on average."""
    rng, settings = np.random.default_rng(7), 400

    def runs(seconds):
        samples = seconds * np.exp(rng.exponential(0.2, (3 * settings, 5)))
        numbers = np.arange(len(samples))
        columns = {"measured": samples.min(axis=1), "samples": samples.tolist()}
        columns |= {"setting": numbers // 3, "instance": numbers}
        return pd.DataFrame(columns).assign(status="ok", solved=True, time_limit=np.nan)

    first, second = runs(1), runs(lead)
    test = WinTest.of([*first["samples"], *second["samples"]], SECONDS, comparisons=1)
    assert fewest <= (test.winners(first, second, "setting") != 0).mean() <= most
