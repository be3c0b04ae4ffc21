"""The questions `count` and `exact`: `gap` against the best baseline, in time and in memory."""

import math
from pathlib import Path

import pandas as pd

from harness.report.figures.cost import MEMORY, TIME
from harness.report.figures.panels import curves
from harness.report.runs import Runs
from study.contests import Contest, all_sizes, contests, solver_looks
from study.duels import duel
from study.sweeps import Answer, span, sweep

_NAMES = {
    "trees": "spanning trees of Kₙ",
    "square": "spanning trees, square grids",
    "narrow": "spanning trees, narrow grids",
    "subset-sum": "subset sums",
    "tsp": "tours",
    "bipartite": "bipartite tours",
    "maxcut": "cuts",
    "clique": "triangles",
}
_UNMATCHED = ("trees", "square", "tsp")
"""In these races of counting, one side lacks its best algorithm, so they support no verdict."""


def _contests(runs: Runs, solver: str = "gap") -> dict[str, Contest]:
    frame = runs.frame
    is_square = frame["n"].map(lambda n: math.isqrt(int(n)) ** 2 == n)
    kinds = frame["problem_name"].replace("spanning-tree", "trees")
    kinds = kinds.mask(frame["problem.graph"] == "bipartite", "bipartite")
    kinds = kinds.mask(
        frame["problem.graph"] == "grid", is_square.map({True: "square", False: "narrow"})
    )
    return contests(runs, kinds, _NAMES, solver)


def _embedding(runs: Runs) -> dict[str, object]:
    own = runs.frame[runs.frame["solver"] == "embedding"]
    refused = own[own["status"] == "refused"]
    bits = int(refused["log_range"].min() / math.log(2))
    return {"runs": len(own), "refused": len(refused), "least_bits": bits}


def counting(folder: Path) -> Answer:
    runs = sweep(folder, "counting")
    found, style = _contests(runs), solver_looks(runs)
    figures = {
        name: curves([each.panel(["gap"], cost) for each in found.values()], style, cost.axis)
        for name, cost in {"counting": TIME, "counting-memory": MEMORY}.items()
    }
    strassen = {}
    for kind in ("maxcut", "clique"):
        own = found[kind].frame
        own = own[own[found[kind].axis] == found[kind].common]
        sides = own[own["solver.product"] == "strassen"], own[own["solver"] == "naive"]
        strassen[kind] = duel(runs, *sides)
    decided = {kind: each for kind, each in found.items() if kind not in _UNMATCHED}
    facts = {"of": found, "decided": decided, "embedding": _embedding(runs), "strassen": strassen}
    return Answer(figures, {"counting": all_sizes(found.values())}, facts)


def rivals(folder: Path) -> Answer:
    runs = sweep(folder, "counting-rivals")
    found, frame = _contests(runs), runs.frame
    ratios = [
        duel(runs, own[own["solver"] == "gap"], own[own["solver"] == "sumset"]).speedup.ratio
        for _, own in frame.groupby("setting")
    ]
    table = all_sizes([*found.values(), *_contests(runs, "sumset").values()])
    facts = {"of": found, "sumset": span(ratios)}
    return Answer({}, {"counting-rivals": table}, facts)


def dimension(folder: Path) -> Answer:
    runs = sweep(folder, "counting-dimension")
    kinds = runs.frame["weights.dimension"].astype(int).astype(str)
    found = contests(runs, kinds, {d: f"dimension {d}" for d in sorted(set(kinds))})
    return Answer({}, {"counting-dimension": all_sizes(found.values())}, {"of": found})


def exact(folder: Path) -> Answer:
    runs = sweep(folder, "exact")
    found = _contests(runs)
    complete = {
        kind: each.without("random-search")
        for kind, each in found.items()
        if "random-search" in set(each.frame["algorithm"])
    }
    table = pd.concat(
        all_sizes(each.values()).assign(with_random_search=each is found)
        for each in (found, complete)
    )
    panels = [each.panel(["gap"]) for each in found.values()]
    facts = {"of": found, "complete": complete}
    return Answer({"exact": curves(panels, solver_looks(runs), TIME.axis)}, {"exact": table}, facts)
