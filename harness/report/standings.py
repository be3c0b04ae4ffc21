"""Which solver leads at each setting of a sweep: the one that beats every other there."""

import math
from itertools import combinations

import numpy as np
import pandas as pd

from harness.report.normalising import group_numbers
from harness.report.stats.censored import Floats
from harness.report.stats.wins import WinTest

LEAD, LEVEL, UNSOLVED = "lead", "level", "unsolved"
TRIVIAL = 0.5
"""Instances are called trivial if at least this share of their answers takes no search."""

_COLUMNS = ["verdict", "leader", "rival", "lead", "least", "greatest", "more_than"]
_COLUMNS += ["instances", "solved", "rival_solved", "entrants", "close", "pairs"]


def standings(frame: pd.DataFrame, axes: list[str], test: WinTest) -> pd.DataFrame:
    """Rank the solvers, with a row for each setting and machine of some rows of a `Runs.frame`.

    The ``leader`` has solved the most, and then taken least. The ``verdict`` is `LEAD` if it beats
    all other ``entrants``, `LEVEL` if it does not beat those ``close``, and `UNSOLVED` if it solved
    no more than half. Its ``lead`` over the best ``rival`` is a geometric mean over the instances,
    from ``least`` to ``greatest``. It is ``more_than`` that if the rival left some unsolved,
    and NaN if only those put the leader ahead. ``pairs`` counts the instances that it is from.
    A lead of at most `WinTest.tie` makes the verdict `LEVEL`, which the report calls a tie.
    """
    frame = frame.drop_duplicates(["instance", "label"], keep="last")
    frame = frame.assign(contest=group_numbers(frame, ["setting", "machine"]))
    found = [_of_problem(rows, test) for _, rows in frame.groupby("problem")]
    names = frame.drop_duplicates("contest").set_index("contest")[[*axes, "setting", "machine"]]
    trivial = frame[frame["solved"]].groupby("contest")["trivial"].mean().reindex(names.index)
    results = pd.concat(found) if found else pd.DataFrame(columns=_COLUMNS)
    table = names.join(results).assign(trivial=trivial >= TRIVIAL)
    return table.assign(contested=table["entrants"].map(len) > 1).sort_index()


def _of_problem(runs: pd.DataFrame, test: WinTest) -> pd.DataFrame:
    costs = ["measured", "floor"]
    wide = runs.pivot(index=["contest", "instance"], columns="label", values=costs)
    labels = wide["measured"].columns.to_numpy()
    time, limit = (wide[name].to_numpy(float) for name in costs)
    numbers, starts = np.unique(wide.index.get_level_values(0), return_index=True)

    def total(values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values.astype(float), starts))

    ran, solved = total(~np.isnan(time)), total(np.isfinite(time))
    beats = np.zeros((len(numbers), len(labels), len(labels)), bool)
    of_label = [runs[runs["label"] == label] for label in labels]
    for one, other in combinations(range(len(labels)), 2):
        winners = test.winners(of_label[one], of_label[other], "contest").reindex(numbers)
        beats[:, one, other], beats[:, other, one] = winners > 0, winners < 0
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
            if row["lead"] <= test.tie and row["more_than"]:
                row["lead"] = math.nan
            elif row["lead"] <= test.tie and leads[i, top]:
                row |= {"verdict": LEVEL, "close": (*row["close"], entry(i, rival))}
        rows.append({"rival": "", "rival_solved": 0, "more_than": False, "pairs": 0} | row)
    return pd.DataFrame(rows, numbers, _COLUMNS)


def _ratios(time: Floats, limit: Floats, leader: int, rival: int) -> Floats:
    """On the instances that the leader solved. An unsolved run of the rival counts as its limit."""
    theirs = np.where(np.isinf(time[:, rival]), limit[:, rival], time[:, rival])
    ratios: Floats = theirs / time[:, leader]
    return ratios[ratios > 0]
