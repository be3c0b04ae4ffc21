"""How the size of the weights and the dimension of their GAP affect the time."""

from pathlib import Path

import numpy as np
import pandas as pd

from harness.model.measures import INSTRUCTIONS
from harness.report.figures.cost import TIME
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel, curves
from harness.report.figures.scale import Vertical
from harness.report.runs import BITS
from harness.report.style import looks, shades
from harness.report.tables.growth import in_weight
from study.sweeps import ALL_PROBLEMS, PROBLEMS, Answer, label_of, medians, span, sweep

_DIMENSIONS = (1, 2, 3)


def along_bits(title: str, frame: pd.DataFrame) -> Panel:
    return Panel(title, points(TIME, BITS, frame), "size of the weights (bits)", TIME.limits(frame))


def weight_size(folder: Path) -> Answer:
    runs, counted = sweep(folder, "weight-size"), sweep(folder, "weight-size-counted", INSTRUCTIONS)
    times, counts = (medians(each.frame, ["problem", "label", BITS]) for each in (runs, counted))
    fitted = in_weight(runs).data.to_dict("records")
    fits = {fit["problem"]: fit for fit in fitted if fit["solver"] == "embedding"}
    table = pd.DataFrame(
        {
            "problem": problem,
            "embedding_power_of_w": fits[problem]["estimate"],
            "low": fits[problem]["low"],
            "high": fits[problem]["high"],
            "embedding_most_bits": time["embedding"].replace(np.inf, np.nan).last_valid_index(),
            "gap_rise_in_time": time["gap"][1024] / time["gap"][16],
            "gap_rise_in_instructions": count["gap"][1024] / count["gap"][16],
            "naive_rise_in_instructions": count["naive"][1024] / count["naive"][16],
            "gap_over_naive_at_1024_bits": time["gap"][1024] / time["naive"][1024],
        }
        for problem in ALL_PROBLEMS
        for time, count in [(times[problem], counts[problem])]
    )
    facts = {key: span(table[key]) for key in ("embedding_power_of_w", "gap_rise_in_instructions")}
    encoded = runs.frame[runs.frame["solver"] == "gap"]
    ranges = encoded.pivot(index=["problem", "seed"], columns=BITS, values="range")
    facts["same_range"] = f"{(ranges[16] == ranges[1024]).sum()} of {len(ranges)}"
    panels = [along_bits(problem, runs.of_problem[problem]) for problem in ALL_PROBLEMS]
    figure = curves(panels, looks(runs.frame), TIME.axis)
    return Answer({"weight-size": figure}, {"weight-size": table}, facts)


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
    rows, panels = [], []
    for problem in PROBLEMS:
        slower = {d: solving[problem][d] / solving[problem][0] for d in _DIMENSIONS}
        wider = {d: ranges[problem][d] / ranges[problem][0] for d in _DIMENSIONS}
        series = {names[d]: slower[d] for d in _DIMENSIONS}
        panels.append(Panel.of(problem, series, "terms in a sum, λ"))
        terms = pd.DataFrame(slower).replace(np.inf, np.nan).dropna().index[-1]
        rows += [[problem, d, terms, slower[d][terms], _slope(wider[d])] for d in _DIMENSIONS]
    head = ["problem", "dimension", "terms", "time_over_unweighted", "power_of_terms_in_range"]
    table = pd.DataFrame(rows, columns=head)
    facts = {f"d{d}": span(own) for d, own in table.groupby("dimension")["time_over_unweighted"]}
    figure = curves(panels, shades([*names.values()]), Vertical("time over the unweighted"))
    return Answer({"dimension": figure}, {"dimension": table}, facts)
