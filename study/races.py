"""The question `optimum`: `gap` and `shrink` against the best baseline."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from harness.report.figures.cost import TIME
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel, curves
from harness.report.runs import Runs
from harness.report.style import looks
from study.contests import Contest, all_sizes, contests, reaches, solver_looks
from study.duels import duel
from study.sweeps import Answer, sweep

_NAMES = {
    "tsp": "tours",
    "bipartite": "bipartite tours",
    "clustered": "clustered tours",
    "maxcut": "cuts",
    "clique": "cliques",
    "steiner": "Steiner trees",
    "subset-conv": "subset convolution",
    "minplus-product": "min-plus product",
    "minplus-conv": "min-plus convolution",
    "apsp": "all shortest paths",
}


def _contests(runs: Runs, solver: str) -> dict[str, Contest]:
    frame, kinds = runs.frame, runs.frame["problem"]
    for column, kind in {"problem.graph": "bipartite", "problem.layout": "clustered"}.items():
        kinds = kinds.mask(frame[column] == kind, kind)
    return contests(runs, kinds, _NAMES, solver)


def _tally(found: Iterable[Contest]) -> dict[str, int]:
    """How many settings had each verdict."""
    verdicts = [each.verdict for contest in found for each in contest.duels.values()]
    return {verdict: verdicts.count(verdict) for verdict in ("faster", "tied", "slower")}


def race(folder: Path) -> Answer:
    runs = sweep(folder, "race")
    gap, shrink = (_contests(runs, solver) for solver in ("gap", "shrink"))
    panels = [each.panel(["gap", "shrink"]) for each in gap.values()]
    tables = {
        "race": all_sizes([*gap.values(), *shrink.values()]),
        "race-largest": reaches(gap.values()),
    }
    facts = {"of": gap, "gap": _tally(gap.values()), "shrink": _tally(shrink.values())}
    return Answer({"race": curves(panels, solver_looks(runs), TIME.axis)}, tables, facts)


def shrinking(folder: Path) -> Answer:
    runs = sweep(folder, "shrink")
    found = _contests(runs, "shrink")
    figure = curves(
        [each.panel(["shrink"]) for each in found.values()], solver_looks(runs), TIME.axis
    )
    short = _contests(sweep(folder, "shrink-short"), "shrink")
    table = pd.concat(
        all_sizes(each.values()).assign(weights_fit_a_word=each is short) for each in (found, short)
    )
    return Answer({"shrink": figure}, {"shrink": table}, {"of": found, "short": short})


def convolution(folder: Path) -> Answer:
    runs = sweep(folder, "convolution")
    frame, panels, found = runs.frame, [], []
    for (layout, size), own in frame.groupby(["problem.layout", "weights.size"]):
        name = f"{layout}, {size:.0f} values"
        panels.append(Panel(name, points(TIME, "n", own), "n"))
        found.append(Contest(name, runs, own))
    largest = frame[(frame["problem.layout"] == "adversarial") & (frame["n"] == frame["n"].max())]
    ours, theirs = (largest[largest["algorithm"] == name] for name in ("ntt", "scan"))
    long = sweep(folder, "convolution-large")
    large = Contest("adversarial, 250 values", long, long.frame)
    facts = {"over_scan": duel(runs, ours, theirs), "few": _tally(found), "large": large}
    figure = curves(panels, looks(frame), TIME.axis)
    return Answer({"convolution": figure}, {"convolution": all_sizes([*found, large])}, facts)
