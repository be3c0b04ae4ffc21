"""Each 95% interval holds the truth that often, and each test is wrong at most 5% of the time.

The sweeps are simulated from fixed seeds. The bounds allow for the error of the simulation.
"""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from harness.model.measures import SECONDS
from harness.report.runs import Runs
from harness.report.stats import extrapolated_crossover, fit_growth, paired_speedup
from harness.report.stats.change import paired_tests
from harness.report.stats.wins import WinTest
from harness.report.tables import crossovers, growth
from tests.report.sweeps import frame, run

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


def test_three_sizes_cannot_tell_an_overhead_from_slower_growth():
    """The manual warns of this shortfall."""
    rng, n = np.random.default_rng(3), np.array([10.0, 12, 14])
    fits = [fitted(n, 1 + 2 ** (n - 10), rng) for _ in range(1000)]
    assert 0.82 <= np.mean([fit.low <= 2 <= fit.high for fit in fits]) <= 0.92


def share_holding(table, truth):
    assert len(table.data) >= 100
    return ((table.data["low"] <= truth) & (table.data["high"] >= truth)).mean()


def test_a_base_beside_a_known_factor():
    """Held–Karp takes n² 2ⁿ steps. Each number of bits is a series of its own."""
    rng, n = np.random.default_rng(2), np.arange(8, 18, 2)
    records = [
        run(label, time, n=size, seed=place % SEEDS, **{"weights.bits": bits})
        for label, bits in product("ab", range(100))
        for place, time in enumerate(measured(1e-8 * n**2 * 2.0**n, rng).tolist())
        for size in [int(n[place // SEEDS])]
    ]
    assert 0.91 <= share_holding(growth.in_size(Runs(frame(records))), 2) <= 0.99


@pytest.mark.parametrize("values", [3, 5])
def test_an_exponent_of_the_largest_weight(values):
    """The largest weight varies with the seed. Each n is a series of its own."""
    rng, records = np.random.default_rng(values), []
    for label, n, bits in product("ab", range(100), range(8, 8 + 4 * values, 4)):
        shared = rng.normal(0, 0.1)
        for seed, largest in enumerate((bits - rng.integers(0, 3, SEEDS)).tolist()):
            time = 1e-8 * 2**largest * float(np.exp(shared + rng.normal(0, 0.03)))
            columns = {"weights.bits": bits, "max_weight_bits": largest}
            records.append(run(label, time, n=n, seed=seed, **columns))
    assert share_holding(growth.in_weight(Runs(frame(records))), 1) >= 0.91


def test_a_measured_crossover():
    """Near the crossing, the noise sometimes reverses the order of the two times."""
    rng, n = np.random.default_rng(4), np.arange(9, 19)
    curves = {"a": 1e-3 * 1.4 ** (n - 13.5), "b": 1e-3 * 1.4 ** (13.5 - n)}
    records = [
        run(label, time * np.exp(rng.normal(0, 0.2)).item(), n=size, **{"weights.size": series})
        for series, label in product(range(120), curves)
        for size, time in zip(n.tolist(), curves[label].tolist(), strict=True)
    ]
    assert share_holding(crossovers.crossovers(Runs(frame(records))), 13.5) >= 0.95


@pytest.mark.parametrize("law", ["exponential", "power"])
def test_an_extrapolated_crossover(law):
    rng = np.random.default_rng(1)
    n = np.arange(10, 20.0, 2) if law == "exponential" else 2.0 ** np.arange(-1, 4)
    curves = (3**n, 1.5**25 * 2**n) if law == "exponential" else (n**3, 25 * n**2)
    pairs = [[fitted(n, times, rng, law) for times in curves] for _ in range(100)]
    found = [crossover for pair in pairs if (crossover := extrapolated_crossover(*pair))]
    assert len(found) > 60
    assert np.mean([crossover.low <= 25 <= crossover.high for crossover in found]) >= 0.95


@pytest.mark.parametrize("pairs", [5, 40])
def test_a_speedup(pairs):
    rng = np.random.default_rng(pairs)
    hardness = np.exp(rng.normal(0, 2, (1000, 1, pairs)))
    times = hardness * np.exp(rng.normal(0, 0.1, (1000, 2, pairs)))
    found = [paired_speedup(3 * baseline, solver) for baseline, solver in times]
    assert 0.93 <= np.mean([its.low <= 3 <= its.high for its in found]) <= 0.97
    assert np.median([its.high / its.low for its in found]) < 1.5


def test_a_speedup_from_few_skewed_ratios():
    """The manual warns of this shortfall. The logarithms of the ratios are exponential."""
    ratios = np.exp(np.random.default_rng(5).exponential(1, (2000, 5)))
    found = [paired_speedup(each, np.ones(5)) for each in ratios]
    assert 0.85 <= np.mean([its.low <= np.e <= its.high for its in found]) <= 0.91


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
        return pd.DataFrame(columns).assign(status="ok", solved=True, floor=np.nan)

    first, second = runs(1), runs(lead)
    test = WinTest.of([*first["samples"], *second["samples"]], SECONDS, comparisons=1)
    assert fewest <= (test.winners(first, second, "setting") != 0).mean() <= most
