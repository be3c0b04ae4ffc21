"""The bases of the exponential algorithms, in time and in instructions."""

from pathlib import Path
from typing import Any

import pandas as pd

from harness.report.figures.intervals import intervals
from harness.report.measures import INSTRUCTIONS
from harness.report.runs import Runs
from harness.report.stats import fit_growth
from harness.report.style import shades
from harness.report.tables.growth import in_size
from study.sweeps import Answer, interval, medians, sweep, table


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
    rows = [
        [
            name,
            f"{fit['first']:.0f} to {fit['last']:.0f}",
            fit["factor"],
            fit["base"],
            count["base"][str(name)],
            f"{fit['theory']:.4g}",
        ]
        for name, fit in time.to_dict("index").items()
    ]
    head = [
        "algorithm",
        "sizes timed",
        "factor divided out",
        "base of the time",
        "of the instructions",
    ]
    both = pd.concat([time.assign(label="time"), count.assign(label="instructions")])
    figure = intervals(
        both.reset_index(), shades(["time", "instructions"]), "base, with its interval"
    )
    seconds, instructions = (
        medians(runs.frame[runs.frame["algorithm"] == "dreyfus-wagner"], ["problem.terminals"])
        for runs in (timed, counted)
    )
    each = 1e9 * seconds / instructions
    speeds = [
        ["instructions, over those at two terminals fewer"]
        + [f"{rise:.1f}" if rise > 0 else "" for rise in instructions / instructions.shift()],
        ["nanoseconds an instruction", *(f"{value:.2f}" for value in each)],
    ]
    terminals = ["Dreyfus–Wagner: terminals", *(f"{at:.0f}" for at in each.index)]
    facts = {"time": time["base"].to_dict(), "count": count["base"].to_dict()}
    tours = counted.frame[counted.frame["problem.graph"] == "complete"]
    tours = tours[tours["algorithm"] == "bjorklund"]
    work = fit_growth(tours["n"], tours["detail.work"])
    facts["work"] = {"bjorklund": interval(work.estimate, work.low, work.high) if work else ""}
    return Answer(
        {"growth": figure}, [table([*head, "theory"], rows), table(terminals, speeds)], facts
    )
