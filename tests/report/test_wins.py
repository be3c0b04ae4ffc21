"""The one definition of a win, against SciPy's t-test."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from harness.report.runs import Runs
from harness.store.samples import sample_columns
from tests.report.sweeps import frame, run


def winner(ours, theirs):
    """Each side has the samples of its runs, by seed."""
    sides = {"a": ours, "b": theirs}
    runs = Runs(
        frame(
            run(label, **sample_columns(samples), seed=seed)
            for label, side in sides.items()
            for seed, samples in enumerate(side)
        )
    )
    first, second = (runs.frame[runs.frame["label"] == label] for label in sides)
    return runs.win_test.winners(first, second, "problem").item()


def test_on_one_instance_it_is_students_test_on_the_two_fastest_rounds():
    rng, found = random.Random(0), set()
    for _ in range(30):
        times = 1, rng.uniform(1, 1.8)
        ours, theirs = ([time * rng.uniform(1, 1.2) for _ in range(4)] for time in times)
        facts = [(min(s), np.log(sorted(s)[:2]).std(ddof=1), 2) for s in (ours, theirs)]
        a, b = ((math.log(least), *rest) for least, *rest in facts)
        test = stats.ttest_ind_from_stats(a[0] + math.log(1.2), *a[1:], *b, alternative="less")
        assert winner([ours], [theirs]) == -winner([theirs], [ours]) == (test.pvalue < 0.025)
        found.add(bool(test.pvalue < 0.025))
    assert found == {True, False}


@pytest.mark.parametrize(("theirs", "expected"), [([1.19] * 3, 0), ([1.3] * 3, 1), ([1, 1, 99], 0)])
def test_a_win_needs_the_least_factor_on_most_instances(theirs, expected):
    assert winner([[1.0, 1.001]] * 3, [[time, time * 1.001] for time in theirs]) == expected
