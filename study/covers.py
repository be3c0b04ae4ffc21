"""The GAPs that the finders return, for generated and for public instances."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from harness.report.figures.panels import Panel, curves
from harness.report.figures.scale import Vertical
from harness.report.runs import Runs
from harness.report.style import looks
from harness.report.text import rounded
from study.survey import SURVEY
from study.sweeps import Answer, label_of, span, sweep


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
    facts = {
        "instances": len(paired),
        "as_good": (paired[by["lattice"]] <= paired[by["planted"]]).sum(),
        "bohr_worst": rounded((paired[by["bohr"]] / paired[by["lattice"]]).max(), 2),
    }
    savings = _savings(folder)
    cuts = savings["problem"] == "maxcut"
    facts |= {"cuts": span(savings["time"][cuts]), "others": span(savings["time"][~cuts])}
    figure = curves(panels, looks(frame), Vertical("encoded range"))
    return Answer({"finders": figure}, {"tight-bounds": savings}, facts)


def _savings(folder: Path) -> pd.DataFrame:
    """Geometric means of `paper` over `tight`, on the instances that both solved."""
    frame = sweep(folder, "dimension").frame
    frame = frame[(frame["weights"] == "gap") & frame["solved"]]
    keys = ["problem", "weights.dimension", "instance"]
    savings = {}
    for name, column in {"range": "range", "time": "measured"}.items():
        paired = frame.pivot(index=keys, columns="solver.bounds", values=column).dropna()
        logs = (paired["paper"] / paired["tight"]).map(np.log)
        savings[name] = logs.groupby(keys[:2]).mean().map(np.exp)
    return pd.DataFrame(savings).reset_index()


def _tally(runs: Runs) -> dict[str, Any]:
    """How many files each solver solved, and on how many `gap` beat `naive`."""
    gap, naive = (runs.frame[runs.frame["solver"] == solver] for solver in ("gap", "naive"))
    return {
        "solved": runs.frame.groupby("solver")["solved"].sum().to_dict(),
        "wins": (runs.win_test.winners(gap, naive, "instance") > 0).sum(),
    }


def public(folder: Path) -> Answer:
    runs = sweep(folder, "public")
    ranges = runs.frame.pivot(index=["problem", "file"], columns="solver", values="range")
    gain = (ranges["embedding"] / ranges["gap"]).dropna()
    table = gain[gain > 1].rename("embedding_range_over_gap_range").reset_index()
    facts = {"files": len(ranges), "better": len(table), **_tally(runs)}
    return Answer({}, {"public": table}, facts)


def pace(folder: Path) -> Answer:
    runs = sweep(folder, "pace")
    frame = runs.frame
    survey = [*map(json.loads, (folder / "pace" / SURVEY).read_text("utf-8").splitlines())]
    time = frame.pivot(index="file", columns="solver", values="measured")
    gains = {each["file"]: int(each["plain_range"]) / int(each["encoded_range"]) for each in survey}
    structured = [each for each in survey if gains[each["file"]] > 1]
    table = pd.DataFrame(
        {
            "file": each["file"],
            "distinct_weights": each["distinct_weights"],
            "generators": " ".join(each["generators"]),
            "range_saved": gains[each["file"]],
            **time.loc[each["file"]].add_suffix("_seconds"),
        }
        for each in structured
    )
    facts = {"files": len(survey), "structured": len(structured), **_tally(runs)}
    return Answer({}, {"pace": table}, facts)
