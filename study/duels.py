"""One method against the best of some others, instance by instance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harness.report.findings.wording import factors
from harness.report.runs import Runs
from harness.report.stats import Speedup, paired_speedup
from harness.report.text import UNDEFINED, at_least_one


@dataclass(frozen=True)
class Duel:
    """How one method did against the best of the others; ``rival`` was most often that best."""

    speedup: Speedup
    rival: str
    is_won: bool

    @property
    def factor(self) -> str:
        """Above 1, with its interval."""
        ratio, *ends = at_least_one(self.speedup.ratio, self.speedup.low, self.speedup.high)
        interval = f" [{factors(ends).replace(' to ', ', ')}]" if np.isfinite(ends).all() else ""
        return f"{factors([ratio])}×{interval}"

    def __str__(self) -> str:
        if not self.speedup.pairs:
            return "unsolved" if self.speedup.only_baseline else UNDEFINED
        if self.speedup.ratio < 1:
            return f"{self.factor} slower"
        return f"**{self.factor} faster**" if self.is_won else f"{self.factor} faster"


def duel(runs: Runs, ours: pd.DataFrame, others: pd.DataFrame) -> Duel:
    """Each instance's least time among ``others`` counts, so no one baseline could do better."""
    best = others.sort_values("measured").drop_duplicates("instance")
    theirs = best.set_index("instance")["measured"][ours["instance"]]
    is_won = (runs.win_test.winners(ours, best, "problem") > 0).any()
    return Duel(paired_speedup(theirs, ours["measured"]), best["algorithm"].mode()[0], bool(is_won))
