"""Lists of items, their targets, and their solutions."""

import json

import pytest

from doubling import InputError, SubsetSum, formats
from tests.formats.samples import SAMPLES

ITEMS = SubsetSum([12, 7, 30, 21, 9])
COLUMN = "12\n7\n30\n21\n9\n"


@pytest.mark.parametrize(
    ("text", "options", "target"),
    [
        ("5\n12 7 30 21 9", {}, None),
        ("41 5\n12 7 30\n21 9", {}, "41"),
        ("5\n41\n12,7,30,21,9", {}, "41"),
        ("5 41\n" + COLUMN, {}, "41"),
        ("5\n41\n" + COLUMN, {"header": True}, "41"),
        ("41\n" + COLUMN, {"header": True}, "41"),
        ("0\n" + COLUMN, {"header": True}, None),
        ("12\n7 30 21 9", {"header": False}, None),
        ("12 7\n30 21\n9", {}, None),
        ("# mine\n[12,\n 7, 30, 21, 9]", {}, None),
        ("My five items\n12 7 30\n21 9", {}, None),
        (COLUMN + "target = 0", {}, "0"),
        (f"# Target: {2**200}\nweight\n" + COLUMN, {}, str(2**200)),
        ("Stock,,\nPosten,Betrag,Notiz\na,12,x\nb,7,\nc,30\nd,21,x\ne,9,x", {}, None),
        ("12;a\n7;b\n30;c\n21;d\n9;e", {}, None),
        ("1,12,5,0\n2,7,5,0\n3,30,5,1\n4,21,5,0\n5,9,5,1", {"weight": 2}, None),
        ('{"a": 12, "b": 7, "c": 30, "d": 21, "e": 9}', {}, None),
        ('{"name": "x", "numbers": [12, 7, 30, 21, 9], "target": 0.5}', {}, "0.5"),
        ('{"weights": [12, 7, 30, 21, 9], "solution": [0, 1]}', {}, None),
        ('[["a", 12], ["b", 7], ["c", 30], ["d", 21], ["e", 9]]', {}, None),
        (formats.dumps(ITEMS).replace("{", '{"target": "1/3",'), {}, "1/3"),
    ],
    ids=lambda case: str(case)[:30],
)
def test_only_the_items_are_items(parse, text, options, target):
    problem = parse("subset-sum", text, **options)
    assert (problem, problem.reading.target) == (ITEMS, target)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("12,50\n7,25\n", {}, ":1: '12,50' may be one number or several"),
        ("Betrag\n1,250\n7,25\n", {}, ":2: '1,250' is ambiguous"),
        ("12\n7\n1 250\n9\n", {}, ":3: expected 1 cell"),
        ("n: 3\n12\n7\n30\n", {}, ":1: expected 1 cell"),
        ("6\n12 7 30 21 9\n", {}, ":1: 6 is not the number of items"),
        ("Target: 1,250\n" + COLUMN, {}, ":1: '1,250' is ambiguous"),
        ("item,amount\nPaper,12,50\nInk,7\n", {}, ":2: expected a value for each column"),
        (COLUMN, {"weight": "price"}, ":1: --weight: .*'price'"),
    ],
)
def test_a_doubtful_list_is_refused(parse, text, options, words):
    with pytest.raises(InputError, match=words):
        parse("subset-sum", text, **options)


def test_a_list_that_runs_on_keeps_all_its_numbers(parse):
    assert parse("subset-sum", "3 5 8 13").reading.notes == ()
    wrapped = parse("subset-sum", "4 5 6 7\n" * 3)
    assert wrapped.n == 12 and "--weight takes one column" in wrapped.reading.notes[0]
    assert parse("subset-sum", "4 5\n" * 3, format="list").n == 6
    assert "left out" in parse("subset-sum", "4\ninf\n5").reading.notes[0]


def test_a_graph_states_its_target_only_after_the_problems_name(parse):
    triangle = "1 2 3\n2 3 4\n1 3 5\n"
    assert parse("tsp", "# tsp target=12\n" + triangle).reading.target == "12"
    assert parse("tsp", "# target: 3\n" + triangle).reading.target is None


def test_indices_may_count_from_1(saved):
    verdict = formats.check(SAMPLES["matrices"][1], saved("1 1\n2 2\n"), numbering="from-1")
    assert verdict.value == [[6, 7], [11, 12]]
    assert formats.check(ITEMS, saved("0 2"), numbering="from-1").status == "wrong"


@pytest.mark.parametrize("text", ["0 0 1 0 1", "[0, 0, 1, 0, 1]", "2 4"])
def test_a_subset_as_marks_or_indices(saved, text):
    verdict = formats.check(ITEMS, saved(text), target=39)
    assert (verdict.status, verdict.witness) == ("ok", [2, 4])


@pytest.mark.parametrize(
    ("weight", "arcs"),
    [(None, [(0, 1, 0), (1, 0, 900)]), ("duration", [(0, 1, 3.5), (1, 0, 160)])],
)
def test_googles_routes_leave_out_zeros_and_routes(parse, weight, arcs):
    found = {"status": {}, "condition": "ROUTE_EXISTS"}
    reply = [
        found | {"duration": "0s"},
        found | {"destinationIndex": 1, "duration": "3.5s"},
        found | {"originIndex": 1, "distanceMeters": 900, "duration": "160s"},
        found | {"destinationIndex": 2, "condition": "ROUTE_NOT_FOUND"},
    ]
    problem = parse("apsp", json.dumps(reply), weight=weight)
    assert (problem.n, problem.edges()) == (3, arcs)
