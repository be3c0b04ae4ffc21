"""A heuristic is never blamed for a feasible answer, and its answer is evidence."""

import math

import pytest

from harness.store.answers import answer_columns
from harness.store.frame import to_frame
from harness.store.judge import revisions
from tests.runner.conftest import naive


def judged(*answers, sense="min"):
    """Each answer is a value, and letters: h for a heuristic, v for a verified witness, and g for
    a guarantee of 1.1.
    """
    records = {}
    for number, (value, kind) in enumerate(answers):
        names = dict.fromkeys(["run_id", "label", "algorithm"], str(number))
        flags = {"heuristic": "h" in kind, "verified": "v" in kind, "error_bound": 0}
        flags |= {"guarantee": 0.1} if "g" in kind else {}
        records[str(number)] = names | flags | answer_columns(value, sense) | {"status": "ok"}
        records |= {record["run_id"]: record for record in revisions([*records.values()])}
    assert not revisions([*records.values()])
    frame = to_frame(records.values())
    return [
        s if math.isnan(e) or s != "ok" else e
        for s, e in zip(frame["status"], frame["excess"], strict=True)
    ]


@pytest.mark.parametrize(
    "answers, expected",
    [
        ([(15, "hv"), (12, "hv"), (10, "v")], [0.5, 0.2, "ok"]),
        ([(15, "hv"), (10, "hv")], [0.5, 0]),
        ([(12, "v"), (10, "hv")], ["wrong", 0]),
        ([(None, ""), (10, "hv")], ["wrong", 0]),
        ([(10, ""), (12, "hv"), (12, "hv")], ["ok", 0.2, 0.2]),
        ([(9, "h"), (11, "h"), (10, "v")], ["wrong", 0.1, "ok"]),
        ([(-5, "hv"), (-10, "v")], [0.5, "ok"]),
        ([(1, "hv"), (0, "v"), (0, "hv")], [math.inf, "ok", 0]),
        ([(10**999 + 1, "hv"), (10**999, "v")], [5e-324, "ok"]),
        ([(10**999, "hv"), (1, "v")], [math.inf, "ok"]),
        ([(11 * 10**30, "hvg"), (10**31, "v")], [0.1, "ok"]),
        ([(11 * 10**30 + 1, "hvg"), (10**31, "hv")], ["wrong", 0]),
        ([(None, "hg"), (10, "v")], ["wrong", "ok"]),
        ([([1, 5], "hv"), ([1, 3], "v")], [0.5, "ok"]),
    ],
)
def test_status_and_excess(answers, expected):
    assert judged(*answers) == expected
    assert judged(*answers[::-1]) == expected[::-1]


def test_excess_where_more_is_better():
    assert judged((8, "hv"), (10, "v"), sense="max") == [0.2, "ok"]
    assert judged((100, "hvg"), (99, "hvg"), (110, "v"), sense="max")[:2] == [1 / 11, "wrong"]


def test_epsilon_is_an_axis(lab):
    lab.configure(["naive", "sumset", {"type": "scaled", "epsilon": [1, 0.01]}])
    lab.run()
    runs = [r for r in lab.records() if r["solver"] == "scaled"]
    assert {(r["label"], r["guarantee"]) for r in runs} == {
        ("scaled (epsilon=1.0)", 1),
        ("scaled (epsilon=0.01)", 0.01),
    }
    assert all(r["status"] == "ok" and 0 <= r["excess"] <= r["guarantee"] for r in runs)


def test_plug_ins_and_unguarded_highs(lab):
    highs = {"type": "naive", "algorithm": "highs", "guard": ["on", "off"]}
    lab.configure([*naive("worst", "brute"), highs])
    lab.run(code=1)
    assert lab.by("label")["naive (highs, guard=off)"]["heuristic"]
    assert not lab.by("label")["naive (highs)"]["heuristic"]
    lab.configure([naive("worst", "forge")[0] | {"heuristic": True}, *naive("brute")])
    assert "1 will run again because `heuristic` changed" in lab.run(code=1)
    runs = lab.by("algorithm")
    assert runs["worst"]["excess"] > 0 and (runs["worst"]["status"], runs["forge"]["status"]) == (
        "ok",
        "wrong",
    )


def test_a_lone_heuristic_is_not_praised(lab):
    lab.configure([naive("worst")[0] | {"heuristic": True}])
    output = lab.run()
    assert "nothing to be compared with" in output and "best value known" not in output
