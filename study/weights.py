"""How the size and the dimension of the weights tell."""

from pathlib import Path

import numpy as np
import pandas as pd

from harness.report.figures.cost import TIME
from harness.report.figures.curves import points as points_of
from harness.report.figures.panels import Panel, curves
from harness.report.figures.scale import Vertical
from harness.report.measures import INSTRUCTIONS
from harness.report.runs import BITS
from harness.report.style import looks, shades
from harness.report.tables.growth import in_weight
from study.sweeps import (
    ALL_PROBLEMS,
    PROBLEMS,
    Answer,
    interval,
    label_of,
    medians,
    span,
    sweep,
    table,
    times,
)

_DIMENSIONS = (1, 2, 3)


def weight_size(folder: Path) -> Answer:
    runs, counted = sweep(folder, "weight-size"), sweep(folder, "weight-size-counted", INSTRUCTIONS)
    whole, counts = (medians(each.frame, ["problem", "label", BITS]) for each in (runs, counted))
    fitted = in_weight(runs).data.to_dict("records")
    fits = {fit["problem"]: fit for fit in fitted if fit["solver"] == "embedding"}
    rows, panels, ratios = [], [], []
    for problem in ALL_PROBLEMS:
        own = runs.of_problem[problem]
        points = points_of(TIME, BITS, own)
        panels.append(Panel(problem, points, "size of the weights (bits)", TIME.limits(own)))
        fit, time, count = fits[problem], whole[problem], counts[problem]
        ratios.append(
            {
                "time": time["gap"][1024] / time["gap"][16],
                "count": count["gap"][1024] / count["gap"][16],
                "naive": count["naive"][1024] / count["naive"][16],
                "behind": time["gap"][1024] / time["naive"][1024],
            }
        )
        last = time["embedding"].replace(np.inf, np.nan).last_valid_index()
        exponent = interval(fit["estimate"], fit["low"], fit["high"])
        rises = [f"{ratios[-1][key]:.2f}×" for key in ("time", "count", "naive")]
        rows.append([problem, exponent, f"{last:.0f}", *rises, times(ratios[-1]["behind"])])
    head = ["problem", "`embedding`: power of W", "most bits solved", "rise of `gap`: time"]
    head += ["instructions", "rise of `naive`: instructions", "`gap` over `naive`, at 1,024 bits"]
    facts = {str(key): span(column) for key, column in pd.DataFrame(ratios).items()}
    facts["exponents"] = span(fit["estimate"] for fit in fits.values())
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
    """The power through the last three points."""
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
                ", ".join(f"{_slope(wider[d]):z.1f}" for d in names),
            ]
        )
    head = ["problem", "largest λ solved", "slow-down there; d = 1, 2, 3"]
    head += ["power of λ in the range's rise"]
    facts = {f"d{d}": span(column) for d, column in zip(names, np.array(worst).T, strict=True)}
    figure = curves(panels, shades([*names.values()]), Vertical("time over the unweighted"))
    return Answer({"dimension": figure}, [table(head, rows)], facts)
