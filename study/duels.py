"""One method against the best of some others, instance by instance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harness.report.findings.wording import factors
from harness.report.measures import SECONDS
from harness.report.stats import Speedup, paired_speedup
from harness.report.text import UNDEFINED, at_least_one


@dataclass(frozen=True)
class Duel:
    """``rival`` is the algorithm that was most often the best of the others."""

    speedup: Speedup
    rival: str

    @property
    def is_won(self) -> bool:
        return not self.speedup.only_baseline and self.speedup.low > SECONDS.least_change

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


def duel(ours: pd.DataFrame, others: pd.DataFrame) -> Duel:
    """Each instance's least time among ``others`` counts, so no one baseline could do better."""
    best = others.sort_values("time").drop_duplicates("instance").set_index("instance")
    own = ours.set_index("instance")["time"]
    return Duel(paired_speedup(best["time"][own.index], own), best["algorithm"].mode()[0])
