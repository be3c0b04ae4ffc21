"""Whether one solver is ahead of all others at a setting, beyond noise and counting the unsolved.

Noise only ever slows a run. So a solver wins an instance if its time, times a margin, is below
all that the other's time can be.
"""

import math
from itertools import permutations

import numpy as np
import pandas as pd
from scipy import special

from harness.report.stats.censored import CONFIDENCE, Floats

LEAD, LEVEL, UNSOLVED = "lead", "level", "unsolved"
COLUMNS = ["verdict", "leader", "rival", "lead", "least", "greatest", "more_than"]
COLUMNS += ["instances", "solved", "rival_solved", "entrants", "close", "pairs"]

_ENOUGH = 0.75
"""The share of the instances that a solver must win, if it loses none."""


def standings(runs: pd.DataFrame, least_margin: float, contests: int) -> pd.DataFrame:
    """A row for each ``contest`` of the runs, out of so many ``contests`` in the whole report.

    A run has a ``time``, infinite if it is unsolved; a ``floor`` that its time is known to reach;
    and the ``doubt``, the factor by which noise raises one such time in ten.

    The ``leader`` has solved the most, and then taken least. The ``verdict`` is `LEAD` if it beats
    all other ``entrants``, `LEVEL` if it does not beat those ``close``, and `UNSOLVED` if it solved
    no more than half. Its ``lead`` over the best ``rival`` is a geometric mean over the instances,
    from ``least`` to ``greatest``. It is ``more_than`` that if the rival left some unsolved,
    and NaN if only those put the leader ahead. ``pairs`` counts the instances that it is from.
    """
    wide = runs.pivot(index=["contest", "instance"], columns="label")
    labels = wide["time"].columns.to_numpy()
    time, floor, doubt, limit = (
        wide[name].to_numpy(float) for name in ("time", "floor", "doubt", "time_limit")
    )
    numbers, starts, at = np.unique(wide.index.get_level_values(0), True, True)

    def total(values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values.astype(float), starts))

    ran, solved = total(~np.isnan(time)), total(np.isfinite(time))
    beats = np.zeros((len(numbers), len(labels), len(labels)), bool)
    for one, other in permutations(range(len(labels)), 2):
        pair = time[:, [one, other]]
        decided = total(~np.isnan(pair).any(axis=1) & np.isfinite(pair).any(axis=1))
        needed = np.maximum(1, np.ceil(_ENOUGH * decided))
        # If a factor is passed once in ten, its k-th power is passed once in 10^k.
        power = np.maximum(1, math.log10(contests / (1 - CONFIDENCE)) / needed)[at]
        won, lost = (
            total(time[:, a] * np.maximum(least_margin, doubt[:, b] ** power) < floor[:, b])
            for a, b in ((one, other), (other, one))
        )
        by_sign_test = special.bdtr(decided - won, decided.astype(int), 0.5) < (1 - CONFIDENCE) / 2
        beats[:, one, other] = ((won >= needed) & (lost == 0)) | by_sign_test
    able = 2 * solved > ran
    unbeaten = (ran > 0)[:, None, :] & ~beats & ~np.eye(len(labels), dtype=bool)
    leads = able & ~unbeaten.any(axis=2)
    mean_log = total(np.log(np.where(np.isfinite(time), time, 1))) / np.maximum(solved, 1)
    share = np.where(ran > 0, solved / np.maximum(ran, 1), -1)

    def entry(contest: int, label: int) -> tuple[str, int, int]:
        return labels[label], int(solved[contest, label]), int(ran[contest, label])

    rows = []
    for i, part in enumerate(np.split(np.arange(len(time)), starts[1:])):
        top = np.lexsort((mean_log[i], -share[i], ~leads[i]))[0]
        close = [top, *np.flatnonzero(unbeaten[i, top])]
        row = {
            "verdict": LEAD if leads[i, top] else LEVEL if able[i, top] else UNSOLVED,
            "leader": labels[top],
            "instances": int(ran[i, top]),
            "solved": int(solved[i, top]),
            "entrants": tuple(labels[ran[i] > 0]),
            "close": tuple(entry(i, j) for j in close),
        }
        rivals = [j for j in np.flatnonzero(solved[i]).tolist() if j != top]
        if ratios := {j: r for j in rivals if len(r := _ratios(time[part], limit[part], top, j))}:
            rival = min(ratios, key=lambda j: np.log(ratios[j]).mean())
            own = ratios[rival]
            row |= {"rival": labels[rival], "rival_solved": int(solved[i, rival])}
            row |= {"lead": math.exp(np.log(own).mean()), "least": own.min(), "greatest": own.max()}
            row |= {"more_than": bool(solved[i, rival] < ran[i, rival]), "pairs": len(own)}
            if row["lead"] < least_margin and row["more_than"]:
                row["lead"] = math.nan
            elif row["lead"] <= 1 and leads[i, top]:
                row |= {"verdict": LEVEL, "close": (*row["close"], entry(i, rival))}
        rows.append({"rival": "", "rival_solved": 0, "more_than": False, "pairs": 0} | row)
    return pd.DataFrame(rows, numbers, COLUMNS)


def _ratios(time: Floats, limit: Floats, leader: int, rival: int) -> Floats:
    """On the instances that the leader solved. An unsolved run of the rival counts as its limit."""
    theirs = np.where(np.isinf(time[:, rival]), limit[:, rival], time[:, rival])
    ratios: Floats = theirs / time[:, leader]
    return ratios[ratios > 0]
