"""Best against best: `gap` or `shrink` against the best baseline, as the instances grow."""

import math
from pathlib import Path

import pandas as pd

from harness.report.runs import Runs
from study.contests import Contest, all_sizes, contests, growth
from study.sweeps import Answer, sweep

_NAMES = {
    "tsp": "tours",
    "bipartite": "bipartite tours",
    "parity": "tours by parity",
    "maxcut": "cuts",
    "clique": "triangles",
    "steiner": "Steiner trees",
    "spanning-tree": "spanning trees of Kₙ",
    "grid": "spanning trees of square grids",
    "subset-sum": "subset sums",
    "subset-conv": "subset convolution",
    "minplus-product": "min-plus product",
    "minplus-conv": "min-plus convolution",
    "apsp": "all shortest paths",
}
_COUPLINGS = {"1": "planar cuts, ±1", "2": "planar cuts, two couplings"}
_COUPLINGS["3"] = "planar cuts, three couplings"


def _contests(runs: Runs, solver: str = "gap") -> dict[str, Contest]:
    """By problem, unless the graph or the layout has a name of its own."""
    kinds = runs.frame["problem_name"]
    for column in runs.frame.columns.intersection(["problem.graph", "problem.layout"]):
        kinds = kinds.mask(runs.frame[column].isin(_NAMES), runs.frame[column])
    return contests(runs, kinds, _NAMES, solver)


def _answer(name: str, found: dict[str, Contest]) -> Answer:
    verdicts = [each.verdict for contest in found.values() for each in contest.duels.values()]
    facts = {"of": found, "verdicts": pd.Series(verdicts).value_counts().to_dict()}
    return Answer({name: growth(found.values())}, {name: all_sizes(found.values())}, facts)


def counting(folder: Path) -> Answer:
    return _answer("counting", _contests(sweep(folder, "counting")))


def planar(folder: Path) -> Answer:
    runs = sweep(folder, "planar")
    kinds = runs.frame["weights.size"].map(math.floor).astype(str)
    return _answer("planar", contests(runs, kinds, _COUPLINGS))


def exact(folder: Path) -> Answer:
    return _answer("exact", _contests(sweep(folder, "exact")))


def race(folder: Path) -> Answer:
    return _answer("race", _contests(sweep(folder, "race")))


def shrinking(folder: Path) -> Answer:
    return _answer("shrink", _contests(sweep(folder, "shrink"), "shrink"))
