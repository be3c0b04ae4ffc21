"""The table of instances, and tables whose solvers did not all run on the same instances."""

import math
import re
import subprocess
import sys

import pytest

import harness
from doubling import InputError
from harness.report import build
from harness.report.runs import Runs
from harness.report.tables import make_tables
from tests.report.sweeps import folder, frame, read_csv, run

HUGE = str(2**200 + 1)


def on(file, n, label, seconds, **more):
    return run(label, seconds, file=file, n=n, weights="file", **more)


RECORDS = [
    on("b.tsp", 5, "a", 1.0, optimum=HUGE, value=HUGE, **{"detail.nodes": 12}),
    on("b.tsp", 5, "b", 3.0, optimum=HUGE, value=HUGE),
    on("b.tsp", 5, "h", 0.1, optimum=HUGE, value=HUGE + "0", heuristic=True, excess=0.03),
    on("a.tsp", 9, "a", None, best_known="6"),
    on("a.tsp", 9, "b", None, best_known="6", status="memout"),
    on("a.tsp", 9, "h", 0.1, best_known="6", heuristic=True, excess=0.15),
]


def tables(records, *columns):
    return {table.name: table for table in make_tables(Runs(frame(records)), columns)}


def test_rows_totals_and_bold():
    table = tables(RECORDS)["instances"]
    means = [f"{math.sqrt(a * b) - 1:.3g}" for a, b in ((2, 11), (4, 11), (4, 16))]
    assert table.rows == [
        ["b.tsp", "5", HUGE, "1", "3", "3", "0.1"],
        ["a.tsp", "9", "≤ 6", "timeout", "memout", "15", "0.1"],
        ["solved", "", "", "1", "1", "2", ""],
        ["shifted geom. mean", "", "", *means, ""],
    ]
    assert re.findall(r"\*\*(.*?)\*\*", table.markdown()) == ["1", means[0]]
    assert "".join(re.findall(r"textbf\{(.*?)\}", table.latex())) == "1" + means[0]


def test_settings_have_a_row_each_and_the_best_solver_in_bold():
    times = {("gap", 8): (0.002, 0.0105), ("gap", 64): (0.002, 0.001), ("sidon", 64): (0.002, None)}
    records = [
        run(label, time, weights=family, seed=seed, **{"weights.bits": bits})
        for (family, bits), pair in times.items()
        for label, time in zip(["naive", "gap"], pair, strict=True)
        for seed in range(2)
    ]
    table = tables(records)["settings"]
    assert table.markdown().splitlines()[:5] == [
        "| problem | n | weights | naive (ms) | gap (ms) |",
        "|---|--:|---|--:|--:|",
        "| tsp | 8 | GAP, 8 bits | **2** | 10.5 |",
        "| tsp | 8 | GAP, 64 bits | 2 | **1** |",
        "| tsp | 8 | Sidon, 64 bits | **2** | timeout |",
    ]
    assert not re.search("excess|2/3|≤", table.note)
    data = harness.tables(frame(records))["settings"]
    assert data["gap: seconds"].tolist() == pytest.approx([0.0105, 0.001, math.nan], nan_ok=True)
    # The digits line up: what follows the units stands in boxes of one width.
    boxes = re.findall(r"(\d+)}?\\makebox\[(.*?)\]\[l\]{(.*?)}", table.latex())
    assert boxes == [("10", boxes[0][1], ".5"), ("1", boxes[0][1], "")]


def test_seeds_give_a_median_and_hide_no_fault():
    records = [on("f", 5, "a", time, seed=seed) for seed, time in enumerate([1.0, 2.0, None])]
    records += [on("f", 5, "b", 1.0, seed=0), on("f", 5, "b", 1.0, seed=1)]
    records += [on("f", 5, "b", None, seed=2, status="wrong")]
    table = tables(records)["instances"]
    assert [row[3:] for row in table.rows] == [["2 (2/3)", "wrong (2/3)"], ["1", "0"], ["2", "10"]]


def test_the_optimum_is_from_all_runs_and_a_refuted_one_is_marked():
    exact = on("f", 5, "a", 1.0, value="4")
    rough = on("f", 5, "h", 1.0, value="8", heuristic=True, excess=1.0)
    shown = make_tables(Runs(frame([rough]), everything=frame([exact, rough])))[1]
    assert shown.rows[0] == ["f", "5", "4", "100", "1"]
    assert tables([rough | {"optimum": "9"}])["instances"].rows[0][2] == "≤ 8 (listed: 9)"
    assert tables([rough | {"lower_bound": "3"}])["instances"].rows[0][2] == "[3, 8]"


def test_columns_can_be_chosen():
    table = tables(RECORDS, "nodes", "value", "value")["instances"]
    assert [column.heading for column in table.columns][:3] == ["instance", "a: nodes", "a: value"]
    assert table.rows[1][:3] == ["b.tsp", "12", HUGE]
    assert harness.tables(frame(RECORDS), columns=["value"])["instances"]["a: value"][1] == HUGE
    with pytest.raises(InputError, match="columns: unknown column 'node'; did you mean 'nodes'"):
        tables(RECORDS, "node")


def test_a_table_says_when_its_solvers_had_different_instances():
    assert not any(table.caution for table in tables(RECORDS).values())
    made = tables([record for record in RECORDS if record is not RECORDS[4]])
    for name in ("solvers", "instances", "speedups"):
        assert "b ran on only some" in made[name].caution
        assert "b ran on only some" in made[name].latex().splitlines()[-2]
    assert not made["summary"].caution
    assert "over 1 of 2 rows" in made["instances"].caution
    assert made["instances"].rows[-1][3:5] == ["1", "3"]


def test_a_lone_heuristic_is_not_said_to_reach_the_best_value(tmp_path):
    records = [on("f", 5, "h", 0.1, seed=seed, heuristic=True, excess=0.0) for seed in range(3)]
    records = [record | {"instance_id": "f"} for record in records]
    page = build(folder(tmp_path, records), figures=["answer"]).read_text()
    assert "no other value to rate" in page and "found the best" not in page


def test_the_folders_readme_reads_values_whole(tmp_path):
    build(folder(tmp_path, RECORDS), figures=["answer"])
    assert read_csv(tmp_path / "tables/instances.csv")[0]["optimum"] == HUGE
    readme = (tmp_path / "README.md").read_text()
    code = re.search("```python\n(.*?)```", readme, re.DOTALL)[1] + "print(runs['value'][0])"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.split()[-1] == HUGE and "read_json" in readme
