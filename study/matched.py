"""Matched pairs: one recurrence on plain sums and under each encoding, as the weights change."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from harness.report.runs import BITS, Runs
from study.contests import by_solver
from study.duels import Duel, duel
from study.sweeps import Answer, medians, span, sweep

_NAMES = {
    "tsp": "counting tours",
    "maxcut": "counting cuts",
    "clique": "counting triangles",
    "steiner": "the best Steiner tree",
    "spanning-tree": "counting spanning trees",
    "subset-sum": "counting subset sums",
}
_CONSTANT, _SIZE = "doubling constant", "size of the generators (bits)"


def matched(folder: Path) -> Answer:
    runs = sweep(folder, "matched")
    frame = runs.frame
    # A Sidon set has the greatest doubling constant that there is.
    sidon = (frame["weights.size"] + 1) / 2
    frame = frame.assign(
        constant=frame["weights.constant"].mask(frame["weights"] == "sidon", sidon)
    )
    short, long = (frame[frame["constant"].notna() & (frame[BITS] == bits)] for bits in (10, 64))
    sized = frame[frame["weights"] == "gap"]

    def of(runs: pd.DataFrame, problem: str) -> pd.DataFrame:
        return runs[runs["problem_name"] == problem]

    sweeps = {
        "structure": (long, "constant", _CONSTANT),
        "structure-small": (short, "constant", _CONSTANT),
        "weight-size": (sized, BITS, _SIZE),
    }
    figures = {
        name: by_solver((title, axis, label, of(own, problem)) for problem, title in _NAMES.items())
        for name, (own, axis, label) in sweeps.items()
    }
    titles = "long weights", "short weights", "a 4 × 4 GAP"
    figures["headline"] = by_solver(
        (f"Counting tours: {title}", axis, name, of(own, "tsp"))
        for title, (own, axis, name) in zip(titles, sweeps.values(), strict=True)
    )
    rows = {problem: _row(runs, of(frame, problem)) for problem in _NAMES}
    facts: dict[str, Any] = {"of": rows}
    for key in "over_unweighted", "rise", "power", "with_range", "with_doubling":
        facts[key] = span(row[key] for row in rows.values())
    keys = ["problem_name", "weights", "constant", BITS, "solver", "algorithm"]
    named = frame.fillna({"constant": 0, BITS: 0})
    table = named.groupby(keys)[["range"]].median().assign(cpu_seconds=medians(named, keys))
    table = table.reset_index().replace({"constant": {0: np.nan}, BITS: {0: np.nan}})
    names = {"problem_name": "problem", BITS: "bits", "range": "encoded_range"}
    return Answer(figures, {"matched": table.rename(columns=names)}, facts)


def _row(runs: Runs, frame: pd.DataFrame) -> dict[str, Any]:
    """What one problem's runs say."""
    by = dict(list(frame.groupby("solver")))
    gap, embedding = by["gap"], by["embedding"]

    def against(solver: str, constant: int) -> Duel | None:
        own = frame[(frame["constant"] == constant) & (frame[BITS] == 64)]
        sides = [own[own["solver"] == each] for each in ("gap", solver)]
        return duel(runs, *sides) if solver in by else None

    def most(own: pd.DataFrame) -> float:
        whole = own[own[BITS] == 64].groupby("constant")["solved"].all()
        return float(max(whole.index[whole]))

    sizes = medians(gap[gap["weights"] == "gap"], [BITS])
    line = gap[(gap["constant"] == 2) & (gap[BITS] == 64)]["measured"].median()
    solved = gap[gap["solved"] & (gap["weights"] != "unit")]
    plain = embedding[embedding["solved"] & (embedding["weights"] == "gap") & (embedding[BITS] > 4)]
    return {
        "name": _NAMES[frame["problem_name"].iloc[0]],
        "plain": by["naive"]["algorithm"].iloc[0],
        "algebraic": gap["algorithm"].iloc[0],
        "duels": {(s, c): against(s, c) for s in ("naive", "sumset") for c in (2, 4)},
        "most": {solver: most(by[solver]) for solver in by if solver != "embedding"},
        "over_unweighted": line / gap[gap["weights"] == "unit"]["measured"].median(),
        "rise": sizes[1024] / sizes[16],
        "power": _slope(plain[BITS], np.log2(plain["measured"])),
        "with_range": stats.spearmanr(solved["range"], solved["measured"])[0],
        "with_doubling": stats.spearmanr(solved["doubling"], solved["measured"])[0],
    }


def _slope(x: "pd.Series[float]", y: Any) -> float:
    return float(np.polyfit(x, y, 1)[0]) if x.nunique() > 1 else np.nan
