"""Races of `gap` and `shrink` against the best of the baselines."""

from pathlib import Path

import pandas as pd

from harness.report.figures.cost import TIME
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel, curves
from harness.report.runs import Runs, axis_name
from harness.report.stats import fit_growth
from harness.report.style import looks
from study.duels import Duel, duel
from study.sweeps import (
    ALL_PROBLEMS,
    PROBLEMS,
    Answer,
    interval,
    medians,
    seconds,
    span,
    sweep,
    table,
)

_BASELINE = "best baseline"


def _against_baselines(runs: Runs, frame: pd.DataFrame, solver: str) -> Duel:
    return duel(runs, frame[frame["solver"] == solver], frame[frame["solver"] == "naive"])


def _with_best_baseline(frame: pd.DataFrame) -> pd.DataFrame:
    """A run for each solver and instance: of `naive`, the best."""
    best = frame.sort_values("measured").drop_duplicates(["instance", "solver"])
    return best.assign(label=best["solver"].replace("naive", _BASELINE))


def _trivial(frame: pd.DataFrame) -> str:
    return f"{frame['trivial'].mean():.0%}"


def race(folder: Path) -> Answer:
    runs = sweep(folder, "race")
    bipartite = runs.frame["problem.graph"] == "bipartite"
    kinds = runs.frame["problem.layout"].replace("", "random").mask(bipartite, "bipartite")
    panels, rows = [], []
    duels: dict[str, list[tuple[str, Duel]]] = {"gap": [], "shrink": []}
    for problem in (name for name in ALL_PROBLEMS if name in runs.of_problem):
        axis = runs.size_axes[problem]
        for kind, frame in runs.of_problem[problem].groupby(kinds, sort=False):
            name, best = f"{problem}, {kind}", _with_best_baseline(frame)
            panels.append(
                Panel(name, points(TIME, axis, best), axis_name(axis), TIME.limits(frame))
            )
            cells = []
            for solver, found in duels.items():
                whole = frame[frame["solver"] == solver].groupby(axis)["solved"].all()
                for size in whole.index[whole]:
                    at = f"{axis_name(axis)} = {size:.0f}"
                    found.append(
                        (
                            f"{name}, {at}",
                            _against_baselines(runs, frame[frame[axis] == size], solver),
                        )
                    )
                cells += [at, f"{found[-1][1]} than `{found[-1][1].rival}`"]
            rows.append([name, *cells, _trivial(frame[frame[axis] == frame[axis].max()])])
    facts = {
        solver: {
            "comparisons": len(found),
            "wins": [f"{name} ({each.factor})" for name, each in found if each.is_won],
            "losses": span(1 / each.speedup.ratio for _, each in found if each.speedup.high < 1),
        }
        for solver, found in duels.items()
    }
    head = ["instances", "`gap`: at", "it is", "`shrink`: at", "it is", "trivial"]
    figure = curves(panels, looks(_with_best_baseline(runs.frame)), TIME.axis)
    return Answer({"race": figure}, [table(head, rows)], facts)


def convolution(folder: Path) -> Answer:
    runs = sweep(folder, "convolution")
    frame, panels, rows = runs.frame, [], []
    for (layout, size), own in frame.groupby(["problem.layout", "weights.size"]):
        name, gap = f"{layout}, {size:.0f} values", own[own["solver"] == "gap"]
        panels.append(Panel(name, points(TIME, "n", own), "n"))
        fit = fit_growth(gap["n"], gap["measured"], "power")
        by_n = {
            n: _against_baselines(runs, own[own["n"] == n], "gap") for n in sorted(set(own["n"]))
        }
        cells = [str(by_n.get(2**power, "")) for power in (16, 18, 20)]
        rows.append(
            [name, interval(fit.estimate, fit.low, fit.high) if fit else "", *cells, _trivial(own)]
        )
    head = ["layout", "power of n in `gap`'s time", "n = 2¹⁶", "2¹⁸", "2²⁰", "trivial"]
    figure = curves(panels, looks(frame), TIME.axis)
    largest = frame[(frame["problem.layout"] == "adversarial") & (frame["n"] == frame["n"].max())]
    ours, theirs = (largest[largest["algorithm"] == name] for name in ("ntt", "scan"))
    over_scan = str(duel(runs, ours, theirs)).strip("*")
    return Answer({"convolution": figure}, [table(head, rows)], {"over_scan": over_scan})


def filters(folder: Path) -> Answer:
    runs = sweep(folder, "filters")
    frame, rows = runs.frame, []
    gains: dict[str, list[float]] = {"random": [], "lexicographic": []}
    for problem in PROBLEMS:
        for kind, found in gains.items():
            own = frame[(frame["problem"] == problem) & (frame["weights.generators"] == kind)]
            same = duel(runs, own[own["solver"] == "shrink"], own[own["label"] == "naive"])
            best = _against_baselines(runs, own, "shrink")
            found.append(same.speedup.ratio)
            time = seconds(medians(own, ["label"])["shrink"])
            rows.append([problem, kind, time, same, f"{best} than `{best.rival}`"])
    head = [
        "problem",
        "generators",
        "`shrink`",
        "against the same algorithm",
        "against the best baseline",
    ]
    return Answer({}, [table(head, rows)], {kind: span(found) for kind, found in gains.items()})
