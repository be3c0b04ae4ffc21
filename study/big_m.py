"""How often HiGHS is misled by a big M, and whether `shrink` cures that."""

from pathlib import Path

from harness.report.runs import BITS
from study.sweeps import Answer, sweep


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
