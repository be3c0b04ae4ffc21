"""The bases of the exponential algorithms, in time and in instructions."""

from pathlib import Path
from typing import Any

import pandas as pd

from harness.model.measures import INSTRUCTIONS
from harness.report.runs import Runs
from harness.report.stats import fit_growth
from harness.report.style import shades
from harness.report.tables.growth import in_size
from harness.report.text import UNDEFINED
from study.intervals import intervals
from study.sweeps import Answer, interval, medians, sweep


def _name(row: dict[Any, Any]) -> str:
    problem = ("bipartite " if (row["problem.graph"] == "bipartite") else "") + row["problem"]
    product = ", strassen" if row["solver.product"] == "strassen" else ""
    return f"{problem}: {row['algorithm']}{product}"


def _fits(runs: Runs) -> pd.DataFrame:
    fits = in_size(runs).data
    fits["name"] = [*map(_name, fits.to_dict("records"))]
    fits["base"] = [*map(interval, fits["estimate"], fits["low"], fits["high"])]
    return fits.sort_values(["problem", "solver", "name"], ascending=False).set_index("name")


def growth(folder: Path) -> Answer:
    timed, counted = sweep(folder, "growth"), sweep(folder, "growth-counted", INSTRUCTIONS)
    time, count = _fits(timed), _fits(counted)
    both = pd.concat([time.assign(label="time"), count.assign(label="instructions")]).reset_index()
    figure = intervals(both, shades(["time", "instructions"]), "base, with its 95% interval")
    bases = both[["name", "label", "first", "last", "factor", "estimate", "low", "high", "theory"]]
    seconds, instructions = (
        medians(runs.frame[runs.frame["algorithm"] == "dreyfus-wagner"], ["problem.terminals"])
        for runs in (timed, counted)
    )
    speeds = pd.DataFrame(
        {"instructions": instructions, "nanoseconds_each": 1e9 * seconds / instructions}
    ).rename_axis("terminals")
    facts: dict[str, Any] = {"time": time["base"].to_dict(), "count": count["base"].to_dict()}
    tours = counted.frame[counted.frame["problem.graph"] == "complete"]
    tours = tours[tours["algorithm"] == "bjorklund"]
    work = fit_growth(tours["n"], tours["detail.work"])
    facts["sets"] = interval(work.estimate, work.low, work.high) if work else UNDEFINED
    tables = {
        "growth": bases.rename(columns={"name": "algorithm", "label": "measure"}),
        "dreyfus-wagner": speeds.reset_index(),
    }
    return Answer({"growth": figure}, tables, facts)
