"""What predicts the cost of `gap` and of `sumset`, and which of them is the faster."""

from pathlib import Path
from typing import Any

import pandas as pd
from scipy import stats

from harness.report.figures.cost import TIME
from harness.report.figures.panels import Panel, clouds
from harness.report.stats import fit_growth
from harness.report.style import looks
from harness.report.text import rounded
from study.sweeps import Answer, by_decade, interval, medians, seconds, span, sweep, table

_SOLVERS = ("gap", "sumset")


def _name(row: "pd.Series[Any]") -> str:
    if row["weights"] == "doubling":
        return f"16, chosen for doubling {row['weights.constant']:g}"
    if row["weights"] == "sidon":
        return f"16, Sidon: {row['weights.construction']}"
    if row["weights"] == "uniform":
        return f"{row['weights.size']:g} unrelated"
    flaw = "noise" if row["weights.noise"] else "outliers"
    return f"4 × 4 GAP, {flaw} {row[f'weights.{flaw}']:g}"


def structure(folder: Path) -> Answer:
    frame = sweep(folder, "structure").frame
    frame = frame.assign(name=[_name(row) for _, row in frame.iterrows()])
    of = {solver: frame[frame["solver"] == solver] for solver in _SOLVERS}
    panels, predictors = [], []
    for problem in ("tsp", "clique"):
        own = {solver: of[solver][of[solver]["problem"] == problem] for solver in _SOLVERS}
        for column, label in (("doubling", "doubling constant"), ("range", "encoded range")):
            series = {s: by_decade(rows.set_index(column)["measured"]) for s, rows in own.items()}
            panels.append(Panel.of(problem, series, label, TIME.limits(frame)))
        for solver, rows in own.items():
            known, solved = rows.dropna(subset="range"), rows[rows["solved"]]
            ranks = [
                stats.spearmanr(known[by], known["measured"])[0] for by in ("doubling", "range")
            ]
            fit = fit_growth(solved["range"], solved["solve_seconds"], "power")
            power = interval(fit.estimate, fit.low, fit.high) if fit else ""
            cells = [f"{len(solved)} of {len(rows)}", *(f"{rank:.2f}" for rank in ranks), power]
            predictors.append([problem, f"`{solver}`", *cells])
    head = ["problem", "solver", "solved", "rank correlation of time: with doubling"]
    head += ["with the encoded range", "power of the range in the solve phase"]
    both = frame.pivot(index="instance", columns="solver", values="measured").dropna()
    ratios = both["gap"] / both["sumset"]
    facts = {
        "ratios": span(ratios[ratios > 0]),
        "behind": span(both[[*_SOLVERS]].min(axis=1) / both["naive"]),
    }
    figure = clouds(panels, looks(frame), TIME.axis)
    return Answer({"structure": figure}, [table(head, predictors), _tours(frame)], facts)


def _tours(frame: pd.DataFrame) -> str:
    tours = frame[frame["problem"] == "tsp"]
    time = medians(tours, ["name", "solver"])
    size = tours.groupby(["name", "solver"])["range"].median()
    constants = tours.groupby("name")["doubling"].median().sort_values()
    rows = [
        [name, f"{constant:.1f}"]
        + [cell for s in _SOLVERS for cell in (rounded(size[name][s]), seconds(time[name][s]))]
        for name, constant in zip(constants.index, constants, strict=True)
    ]
    head = ["weights of an 8-city tour", "doubling", "`gap`: range", "time", "`sumset`: range"]
    return table([*head, "time"], rows)
