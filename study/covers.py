"""The GAPs in public instances, and whether any method profits from them."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from harness.report.runs import Runs
from study.duels import baselines, fastest
from study.survey import SURVEY
from study.sweeps import Answer, sweep


def _tally(runs: Runs) -> dict[str, Any]:
    """How many files each solver solved, and on how many `gap` beat the best baseline."""
    gap, best = fastest(runs.frame[runs.frame["solver"] == "gap"]), fastest(baselines(runs.frame))
    return {
        "solved": runs.frame.groupby("solver")["solved"].sum().to_dict(),
        "wins": (runs.win_test.winners(gap, best, "instance") > 0).sum(),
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
