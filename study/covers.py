"""Questions 6 and 8: the covers that are found, for generated and for public instances."""

from pathlib import Path

import numpy as np

from harness.report.figures.panels import Panel, clouds, curves
from harness.report.figures.scale import Vertical
from harness.report.style import looks, shades
from harness.report.text import rounded
from study.sweeps import Answer, by_decade, label_of, span, sweep, table, times
from study.weights import PROBLEMS


def finders(folder: Path) -> Answer:
    runs = sweep(folder, "finders")
    frame = runs.frame
    ranges = frame.groupby(["weights.dimension", "label", "distinct_weights"])["range"].median()
    panels = [
        Panel.of(
            f"planted dimension {d}",
            {label: ranges[d][label] for label in runs.labels},
            "distinct weights",
        )
        for d in (1, 2)
    ]
    paired = frame.pivot(index="instance", columns="label", values="range")
    by = {name: label_of(frame, "gap", finder=name) for name in ("lattice", "bohr", "planted")}
    bohr = frame[(frame["solver.finder"] == "bohr") & frame["solved"]]
    facts = {
        "instances": len(paired),
        "as_good": (paired[by["lattice"]] <= paired[by["planted"]]).sum(),
        "bohr_solved": len(bohr),
        "bohr_trivial": (bohr["detail.found_dimension"] == bohr["distinct_weights"] - 1).sum(),
        "bohr_worst": rounded((paired[by["bohr"]] / paired[by["lattice"]]).max(), 2),
    }
    figure = curves(panels, looks(frame), Vertical("encoded range"))
    return Answer({"finders": figure}, [_savings(folder)], facts)


def _savings(folder: Path) -> str:
    """Geometric means of `paper` over `tight`, on the instances that both solved."""
    frame = sweep(folder, "dimension").frame
    frame = frame[(frame["weights"] == "gap") & frame["solved"]]
    keys = ["problem", "weights.dimension", "instance"]
    savings = []
    for column in ("range", "time"):
        paired = frame.pivot(index=keys, columns="solver.bounds", values=column).dropna()
        logs = (paired["paper"] / paired["tight"]).map(np.log)
        savings.append(logs.groupby(keys[:2]).mean().map(np.exp))
    rows = [[p, *(", ".join(map(times, each[p])) for each in savings)] for p in PROBLEMS]
    return table(["problem", "range saved by tight bounds; d = 1, 2, 3", "time saved"], rows)


def public(folder: Path) -> Answer:
    frame = sweep(folder, "public").frame
    ranges, seconds, status = (
        frame.pivot(index=["problem", "file", "distinct_weights"], columns="solver", values=column)
        for column in ("range", "time", "status")
    )
    measured = ranges[["embedding", "gap"]].dropna()
    gain = measured["embedding"] / measured["gap"]
    better = measured[gain > 1].join(status.add_suffix("_status")).reset_index()
    rows = [
        [
            f"{row['problem']}: {row['file']}",
            f"{row['distinct_weights']:.0f}",
            *(rounded(row[solver]) for solver in ("embedding", "gap")),
            times(row["embedding"] / row["gap"]),
            row["gap_status"],
            row["naive_status"],
        ]
        for row in better.to_dict("records")
    ]
    series = {
        problem: by_decade(gain[problem].set_axis(measured["embedding"][problem]))
        for problem in PROBLEMS
        if problem in gain.index
    }
    panel = Panel.of("", series, "embedding: encoded range")
    facts = {
        "files": len(measured),
        "better": len(better),
        "gains": span(gain[gain > 1]),
        "solved": np.isfinite(seconds).sum().to_dict(),
        "wins": (seconds["gap"] < seconds["naive"]).sum(),
    }
    head = ["file", "distinct weights", "range: `embedding`", "`gap`", "ratio", "`gap`", "`naive`"]
    figure = clouds([panel], shades(PROBLEMS), Vertical("its range over gap’s"))
    return Answer({"public": figure}, [table(head, rows)], facts)
