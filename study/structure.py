"""What predicts the cost of `gap` and of `sumset`, and which of them is the faster."""

from pathlib import Path
from typing import Any

import pandas as pd
from scipy import stats

from harness.report.figures.cost import TIME
from harness.report.figures.panels import Panel, clouds
from harness.report.stats import fit_growth
from harness.report.style import looks
from study.sweeps import Answer, by_decade, medians, span, sweep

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
            power = [fit.estimate, fit.low, fit.high] if fit else []
            predictors.append([problem, solver, len(solved), len(rows), *ranks, *power])
    head = ["problem", "solver", "solved", "runs", "correlation_with_doubling"]
    table = pd.DataFrame(
        predictors, columns=[*head, "correlation_with_range", "power_of_range", "low", "high"]
    )
    both = frame.pivot(index="instance", columns="solver", values="measured").dropna()
    ratios = both["gap"] / both["sumset"]
    facts = {
        "with_doubling": span(table["correlation_with_doubling"]),
        "with_range": span(table["correlation_with_range"]),
        "ratios": span(ratios[ratios > 0]),
        "behind": span(both[[*_SOLVERS]].min(axis=1) / both["naive"]),
    }
    figure = clouds(panels, looks(frame), TIME.axis)
    tables = {"predictors": table, "weight-families": _tours(frame)}
    return Answer({"structure": figure}, tables, facts)


def _tours(frame: pd.DataFrame) -> pd.DataFrame:
    tours = frame[frame["problem"] == "tsp"]
    sizes = tours.groupby(["name", "solver"])[["doubling", "range"]].median()
    table = sizes.assign(seconds=medians(tours, ["name", "solver"])).reset_index()
    table = table.rename(columns={"name": "weights", "range": "encoded_range"})
    return table.sort_values("doubling", kind="stable")
