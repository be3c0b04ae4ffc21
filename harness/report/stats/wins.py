"""The one definition of a win: when a solver beats another on some instances."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from harness.model.measures import Measure
from harness.model.statuses import UNCOUNTED, statuses_with
from harness.report.stats.censored import CONFIDENCE

_ASSUMED_DEVIATION = 0.25
"""Of the logarithm of a time, where no run has two rounds to measure it by."""
_FAILURE = 100.0
"""A run that fails before its time limit counts as so many times slower than one that answers."""


@dataclass(frozen=True)
class WinTest:
    """Student's t-test that a speed-up exceeds the factor ``least``, if the instances agree on it.

    The logarithm of one round's time has the standard ``deviation``, estimated with so many
    degrees of ``freedom``. The level of 5% is shared among the ``comparisons`` (Bonferroni).
    A ratio of up to ``noise`` is what two rounds of the same run show.
    """

    least: float
    deviation: float
    freedom: float
    comparisons: int
    noise: float = 1.0

    @classmethod
    def of(
        cls, runs: Iterable[Sequence[float]], measure: Measure, comparisons: int, noise: float = 1.0
    ) -> "WinTest":
        """Pool the variance between the two fastest rounds of each run. Counts have none.

        Noise only slows a solve, so the slower rounds say little about the least time.
        """
        logs = [np.log(sorted(each)[:2]) for each in runs if len(each) > 1 and min(each) > 0]
        if not logs:
            deviation = _ASSUMED_DEVIATION if measure.is_time else 0.0
            return cls(measure.least_change, deviation, math.inf, comparisons, noise)
        variance = np.var(logs, axis=1, ddof=1).mean()
        return cls(measure.least_change, math.sqrt(variance), len(logs), comparisons, noise)

    @property
    def tie(self) -> float:
        """A ratio up to this is a tie, however many instances show it: it is small, or noise."""
        return max(self.least, self.noise)

    def without_noise(self) -> "WinTest":
        return replace(self, deviation=0.0, noise=1.0)

    def verdicts(
        self, first: pd.DataFrame, second: pd.DataFrame, by: str, paired_on: str = "instance"
    ) -> "pd.Series[int]":
        """The `winners` that a report may name: they exceed a `tie`, or solve more."""
        sums = self._sums(first, second, by, paired_on)
        winners = self._significant(sums)
        is_clear = sums["gain"].abs() > sums["pairs"] * math.log(self.tie)
        solves_more = sums["only_first"].where(winners > 0, sums["only_second"]) > 0
        return winners.where(is_clear | solves_more, 0)

    def winners(
        self, first: pd.DataFrame, second: pd.DataFrame, by: str, paired_on: str = "instance"
    ) -> "pd.Series[int]":
        """For each value of ``by``: 1 if the first runs win, −1 if the second do, and else 0.

        Both are rows of a `Runs.frame`. An instance that neither solved tells nothing.
        """
        return self._significant(self._sums(first, second, by, paired_on))

    def _sums(
        self, first: pd.DataFrame, second: pd.DataFrame, by: str, paired_on: str
    ) -> pd.DataFrame:
        ours, theirs = _costs(first, by, paired_on).align(_costs(second, by, paired_on), "inner")
        # Of the speed-ups that an unsolved run allows, the one nearest to a tie counts.
        gain = (theirs["log"] - ours["log"]).clip(-math.log(_FAILURE), math.log(_FAILURE))
        gain = gain.where((gain > 0) & ours["solved"] | (gain < 0) & theirs["solved"], 0)
        margin = math.log(self.least)
        facts = {
            "pairs": 1,
            "gain": gain,
            "won": gain > margin,
            "lost": gain < -margin,
            "only_first": ours["solved"] & ~theirs["solved"],
            "only_second": theirs["solved"] & ~ours["solved"],
            "variance": self.deviation**2 * (1 / ours["rounds"] + 1 / theirs["rounds"]),
        }
        return pd.DataFrame(facts)[ours["solved"] | theirs["solved"]].groupby(level=0).sum()

    def _significant(self, sums: pd.DataFrame) -> "pd.Series[int]":
        pairs, level = sums["pairs"], (1 - CONFIDENCE) / 2
        critical = -special.stdtrit(self.freedom, level / max(self.comparisons, 1))
        needed = math.log(self.least) * pairs + critical * np.sqrt(sums["variance"])

        def agree(won: "pd.Series[int]", lost: "pd.Series[int]") -> np.ndarray:
            by_sign_test = special.bdtr(pairs - won, pairs, 0.5) < level
            return np.asarray((4 * won >= 3 * pairs) & (lost == 0) | by_sign_test)

        ahead = (sums["gain"] > needed) & agree(sums["won"], sums["lost"])
        behind = (sums["gain"] < -needed) & agree(sums["lost"], sums["won"])
        return pd.Series(np.select([ahead, behind], [1, -1]), sums.index)


def _costs(runs: pd.DataFrame, by: str, paired_on: str) -> pd.DataFrame:
    """The logarithm of the least that each run can have cost, and how many rounds back it."""
    status, limit = runs["status"], runs["floor"]
    lacked_time = status.isin(statuses_with(limit="time"))
    least = runs["measured"].mask(lacked_time & limit.notna(), limit)
    costs = runs[["solved"]].assign(
        log=np.log(least.mask(status == UNCOUNTED)), rounds=runs["samples"].map(len).clip(1, 2)
    )
    costs.index = pd.MultiIndex.from_arrays([runs[by], runs[paired_on]], names=["by", "pair"])
    return costs[~costs.index.duplicated(keep="last")]
