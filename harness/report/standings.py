"""Who leads at each setting of a sweep, with the margins that its measured noise calls for."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from harness.report.columns import group_numbers
from harness.report.measures import SECONDS, UNCOUNTED, Measure
from harness.report.stats import leads
from harness.store.samples import Noise

TRIVIAL = 0.5
"""Instances are called trivial if at least this share of their answers takes no search."""

_UNMEASURED_DOUBT, _UNMEASURED_MARGIN = 1.5, 2.0
_ENOUGH_ROUNDS = 3


class Margins:
    """The ``least`` factor that is a difference, and the doubt of ``settled`` and ``rough`` times.

    A time is rough if it is a time-out, or has few rounds: it may then be as slow as any round.
    """

    def __init__(self, samples: Iterable[Sequence[float]], measure: Measure) -> None:
        self.least, self.settled, self.rough = measure.least_change, 1.0, 1.0
        if measure is not SECONDS:
            return
        rounds = [each for each in samples if len(each) > 1 and min(each) > 0]
        if noise := Noise.of(rounds):
            self.settled = noise.factor
            self.rough = float(np.quantile([max(each) / min(each) for each in rounds], 0.9))
        else:
            self.least = _UNMEASURED_MARGIN
            self.settled = self.rough = _UNMEASURED_DOUBT

    @property
    def usual(self) -> float:
        """For medians over a few seeds."""
        return max(self.least, self.settled**2)


def standings(frame: pd.DataFrame, axes: list[str], margins: Margins) -> pd.DataFrame:
    """`leads.standings` for each setting and machine of some rows of a `Runs.frame`."""
    frame = frame.drop_duplicates(["instance", "label"], keep="last")
    status, limit = frame["status"], frame["time_limit"]
    floor = frame["time"].mask(status.isin(["timeout", "pruned"]) & limit.notna(), limit)
    frame = frame.assign(
        contest=group_numbers(frame, ["setting", "machine"]),
        floor=floor.mask(status == UNCOUNTED, 0),
        doubt=np.where(frame["samples"].map(len) >= _ENOUGH_ROUNDS, margins.settled, margins.rough),
    )
    needed = ["contest", "instance", "label", "time", "floor", "doubt", "time_limit"]
    found = [
        leads.standings(rows[needed], margins.least, frame["contest"].nunique())
        for _, rows in frame.groupby("problem")
    ]
    names = frame.drop_duplicates("contest").set_index("contest")[[*axes, "setting", "machine"]]
    trivial = frame[frame["solved"]].groupby("contest")["trivial"].mean().reindex(names.index)
    results = pd.concat(found) if found else pd.DataFrame(columns=leads.COLUMNS)
    table = names.join(results).assign(trivial=trivial >= TRIVIAL)
    return table.assign(contested=table["entrants"].map(len) > 1).sort_index()
