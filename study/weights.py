"""Questions 1 to 3: how the size, the dimension and the structure of the weights tell."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from harness.report.figures.cost import TIME
from harness.report.figures.panels import Panel, clouds, curves
from harness.report.figures.scale import Vertical
from harness.report.runs import BITS
from harness.report.stats import fit_growth
from harness.report.style import looks, shades
from harness.report.tables.growth import in_weight
from harness.report.text import duration, rounded
from study.sweeps import Answer, by_decade, interval, label_of, medians, span, sweep, table, times

PROBLEMS = ["tsp", "maxcut", "clique", "steiner"]
_ALL = [*PROBLEMS, "minplus-conv", "subset-conv", "minplus-product", "apsp"]
_DIMENSIONS = (1, 2, 3)


def weight_size(folder: Path) -> Answer:
    runs = sweep(folder, "weight-size")
    whole = medians(runs.frame, ["problem", "label", BITS])
    fitted = in_weight(runs).data.to_dict("records")
    fits = {fit["problem"]: fit for fit in fitted if fit["solver"] == "embedding"}
    rows, panels, rises, leads = [], [], [], []
    for problem in _ALL:
        series = {label: whole[problem][label] for label in runs.labels}
        panels.append(Panel.of(problem, series, "generator size (bits)", TIME.limits(runs.frame)))
        fit, gap = fits[problem], series["gap"]
        rises.append(gap[1024] / gap[16])
        leads.append(gap[1024] / series["naive"][1024])
        exponent = interval(fit["estimate"], fit["low"], fit["high"])
        last = series["embedding"].replace(np.inf, np.nan).last_valid_index()
        cells = (duration(gap[16]), duration(gap[1024]), duration(series["naive"][1024]))
        rows.append([problem, exponent, f"{last:.0f}", *cells])
    head = ["problem", "`embedding`: exponent of W", "most bits solved"]
    head += ["`gap`, 16 bits", "`gap`, 1,024 bits", "`naive`, 1,024 bits"]
    exponents = [fit["estimate"] for fit in fits.values()]
    facts = {"exponents": span(exponents), "rises": span(rises), "leads": span(leads)}
    encoded = runs.frame[runs.frame["solver"] == "gap"]
    ranges = encoded.pivot(index=["problem", "seed"], columns=BITS, values="range")
    facts["same_range"] = f"{(ranges[16] == ranges[1024]).sum()} of {len(ranges)}"
    style = looks(runs.frame)
    figures = {
        "weight-size": curves(panels, style, TIME.axis),
        "headline": curves(panels[:2], style, TIME.axis),
    }
    return Answer(figures, [table(head, rows)], facts)


def _slope(values: "pd.Series[float]") -> float:
    """The power through the last three points, where fixed overheads matter least."""
    finite = values[np.isfinite(values)].tail(3)
    if len(finite) < 2:
        return np.nan
    return float(np.polyfit(np.log(finite.index.to_numpy(float)), np.log(finite), 1)[0])


def dimension(folder: Path) -> Answer:
    frame = sweep(folder, "dimension").frame
    frame = frame[frame["label"] == label_of(frame, "gap", bounds="tight")]
    frame = frame.assign(d=frame["weights.dimension"].fillna(0))
    solving, ranges = (
        medians(frame, ["problem", "d", "terms"], column) for column in ("solve_seconds", "range")
    )
    names = {d: f"d = {d}" for d in _DIMENSIONS}
    rows, panels, worst = [], [], []
    for problem in PROBLEMS:
        slower = {d: solving[problem][d] / solving[problem][0] for d in _DIMENSIONS}
        wider = {d: ranges[problem][d] / ranges[problem][0] for d in _DIMENSIONS}
        series = {names[d]: slower[d] for d in _DIMENSIONS}
        panels.append(Panel.of(problem, series, "terms in a sum, λ"))
        solved = pd.DataFrame(slower).replace(np.inf, np.nan).dropna()
        worst.append(solved.iloc[-1].tolist())
        rows.append(
            [
                problem,
                f"{solved.index[-1]:.0f}",
                ", ".join(map(times, worst[-1])),
                *(", ".join(f"{_slope(each[d]):z.1f}" for d in names) for each in (wider, slower)),
            ]
        )
    head = ["problem", "largest λ solved", "slow-down there; d = 1, 2, 3"]
    head += ["power of λ in the range's rise", "in the slow-down"]
    facts = {f"d{d}": span(column) for d, column in zip(names, np.array(worst).T, strict=True)}
    figure = curves(panels, shades([*names.values()]), Vertical("time over the unweighted"))
    return Answer({"dimension": figure}, [table(head, rows)], facts)


def _family(row: "pd.Series[Any]") -> tuple[str, str]:
    """The kind of a weight set, and its own name."""
    if row["weights"] == "doubling":
        return "chosen doubling", f"doubling {row['weights.constant']:g}"
    if row["weights"] == "sidon":
        return "Sidon", f"Sidon, {row['weights.construction']}"
    if row["weights.noise"]:
        return "GAP with noise", f"4 × 4 GAP, noise {row['weights.noise']:g}"
    return "GAP with outliers", f"4 × 4 GAP, outliers {row['weights.outliers']:g}"


def structure(folder: Path) -> Answer:
    frame = sweep(folder, "structure").frame
    frame = frame[frame["solver"] == "gap"]
    kinds, names = zip(*(_family(row) for _, row in frame.iterrows()), strict=True)
    frame = frame.assign(kind=kinds, name=names)
    panels, facts = [], {}
    for problem in ("tsp", "clique"):
        own = frame[frame["problem"] == problem]
        for column, label in (("doubling", "doubling constant"), ("range", "encoded range")):
            series = {
                str(k): by_decade(rows.set_index(column)["time"]) for k, rows in own.groupby("kind")
            }
            panels.append(Panel.of(problem, series, label, TIME.limits(own)))
            facts[f"{problem}_{column}"] = f"{stats.spearmanr(own[column], own['time'])[0]:.2f}"
        solved = own[own["solved"]]
        fit = fit_growth(solved["range"], solved["solve_seconds"], "power")
        facts[f"{problem}_power"] = interval(fit.estimate, fit.low, fit.high) if fit else ""
    tours = frame[frame["problem"] == "tsp"]
    tours = tours[(tours["kind"] != "chosen doubling") | tours["weights.constant"].isin([2, 8])]
    summary = tours.groupby(["kind", "name"])[["doubling", "range"]].median()
    summary = summary.assign(time=medians(tours, ["kind", "name"])).sort_values(["kind", "range"])
    rows = [
        [name, f"{constant:.1f}", rounded(size), duration(time) if time < np.inf else "unsolved"]
        for _, name, constant, size, time in summary.reset_index().itertuples(index=False)
    ]
    figure = clouds(panels, shades(sorted(set(kinds))), TIME.axis)
    head = ["weights of a 9-city tour", "doubling", "encoded range", "`gap`"]
    return Answer({"structure": figure}, [table(head, rows)], facts)
