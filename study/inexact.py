"""What is lost by rounding: on purpose in `scaled`, and unawares in HiGHS."""

from pathlib import Path

import pandas as pd

from harness.report.figures.cost import TIME
from harness.report.figures.panels import curves
from harness.report.runs import BITS
from harness.report.style import looks
from study.sweeps import PROBLEMS, Answer, medians, span, sweep
from study.weights import along_bits


def scaled(folder: Path) -> Answer:
    frame, panels, rows, behind = sweep(folder, "scaled").whole, [], [], []
    for problem in PROBLEMS:
        own = frame[frame["problem"] == problem]
        panels.append(along_bits(problem, own))
        exact, embedding = (
            medians(own[own["solver"] == s], [BITS]) for s in ("naive", "embedding")
        )
        for epsilon, rounding in own[own["solver"] == "scaled"].groupby("solver.epsilon"):
            time = medians(rounding, [BITS])
            behind += [*(time / exact)]
            ahead = min(time.index[time < embedding], default=None)
            rows.append([problem, epsilon, rounding["excess"].max(), time[200] / exact[200], ahead])
    inexact = frame[(frame["solver"] == "scaled") & frame["solved"]]
    head = ["problem", "epsilon", "greatest_excess", "time_over_naive_at_200_bits"]
    table = pd.DataFrame(rows, columns=[*head, "faster_than_embedding_from_bits"])
    facts = {
        "answers": len(inexact),
        "optimal": (inexact["excess"] == 0).sum(),
        "worst": (100 * inexact.groupby("solver.epsilon")["excess"].max()).to_dict(),
        "behind": span(behind),
    }
    return Answer({"scaled": curves(panels, looks(frame), TIME.axis)}, {"scaled": table}, facts)


def big_m(folder: Path) -> Answer:
    frame = sweep(folder, "big-m").whole
    frame = frame.assign(power=(frame[BITS] - 1) // 2)
    exact = frame[frame["label"] == "naive"].set_index("instance")["value"]
    frame["is_wrong"] = frame["solved"] & (frame["value"] != frame["instance"].map(exact))
    unguarded, shrunk = frame[frame["heuristic"]], frame[frame["solver"] == "shrink"]
    groups = unguarded.groupby(["problem", "weights.bound", "power"])
    table = groups.agg(runs=("solved", "size"), solved=("solved", "sum"), wrong=("is_wrong", "sum"))
    facts = {
        "first": f"{unguarded['power'][unguarded['is_wrong']].min():.0f}",
        "wrong": unguarded["is_wrong"].sum(),
        "instances": len(exact),
        "right_after": (shrunk["solved"] & ~shrunk["is_wrong"]).sum(),
    }
    return Answer({}, {"big-m": table.rename_axis(index={"power": "log2_m"}).reset_index()}, facts)
