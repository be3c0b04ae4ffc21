"""What is lost by rounding: on purpose in `scaled`, and unawares in HiGHS."""

from pathlib import Path

import pandas as pd

from harness.report.figures.cost import TIME
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel, curves
from harness.report.runs import BITS
from harness.report.style import looks
from harness.report.text import rounded
from study.sweeps import PROBLEMS, Answer, medians, span, sweep, table, times


def scaled(folder: Path) -> Answer:
    frame, panels, rows, behind = sweep(folder, "scaled").whole, [], [], []
    for problem in PROBLEMS:
        own = frame[frame["problem"] == problem]
        panels.append(
            Panel(problem, points(TIME, BITS, own), "size of the weights (bits)", TIME.limits(own))
        )
        exact, embedding = (
            medians(own[own["solver"] == s], [BITS]) for s in ("naive", "embedding")
        )
        cells = []
        for _, rounding in own[own["solver"] == "scaled"].groupby("solver.epsilon"):
            time = medians(rounding, [BITS])
            behind += [*(time / exact)]
            ahead = time.index[time < embedding]
            excess = f"{rounded(100 * rounding['excess'].max(), 2)}%"
            bits = f"{ahead[0]:.0f}" if len(ahead) else "never"
            cells.append(f"{excess}; {times(time[200] / exact[200])}; {bits}")
        rows.append([problem, *cells])
    inexact = frame[(frame["solver"] == "scaled") & frame["solved"]]
    head = ["problem", *(f"ε = {epsilon:g}" for epsilon in sorted(set(inexact["solver.epsilon"])))]
    facts = {
        "answers": len(inexact),
        "optimal": (inexact["excess"] == 0).sum(),
        "share": f"{(inexact['excess'] / inexact['solver.epsilon']).max():.0%}",
        "behind": span(behind),
    }
    return Answer({"scaled": curves(panels, looks(frame), TIME.axis)}, [table(head, rows)], facts)


def _two_to(power: float) -> str:
    return f"2<sup>{power:.0f}</sup>"


def big_m(folder: Path) -> Answer:
    frame = sweep(folder, "big-m").whole
    frame = frame.assign(power=(frame[BITS] - 1) // 2)
    exact = frame[frame["label"] == "naive"].set_index("instance")["value"]
    frame["is_wrong"] = frame["solved"] & (frame["value"] != frame["instance"].map(exact))
    unguarded, shrunk = frame[frame["heuristic"]], frame[frame["solver"] == "shrink"]

    def cell(runs: pd.DataFrame) -> str:
        unsolved = (~runs["solved"]).sum()
        return f"{runs['is_wrong'].sum()}" + (f" (+ {unsolved})" if unsolved else "")

    rows = [
        [
            f"{problem}, {'ordinary' if bound == '3' else 'tied'}",
            *(cell(runs) for _, runs in own.groupby("power")),
        ]
        for (bound, problem), own in unguarded.groupby(["weights.bound", "problem"])
    ]
    head = ["wrong of 10, at M =", *(_two_to(power) for power in sorted(set(frame["power"])))]
    facts = {
        "first": _two_to(unguarded["power"][unguarded["is_wrong"]].min()),
        "wrong": unguarded["is_wrong"].sum(),
        "instances": len(exact),
        "right_after": (shrunk["solved"] & ~shrunk["is_wrong"]).sum(),
    }
    return Answer({}, [table(head, rows)], facts)
