import json
import random
import sys

import numpy as np
import pytest

from doubling import APSP, TSP, EdgeList, InputError, MaxCut, SteinerTree, formats, solve
from doubling.problems import PROBLEMS
from harness.cli import main
from tests.formats.samples import EDGES, NAMED, ROWS, SAMPLES

FROM_0 = EdgeList(range(4), [(u - 1, v - 1, w) for u, v, w in EDGES])
TOUR = "NAME : t\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n1\n2\n4\n3\n-1\nEOF\n"


@pytest.fixture
def check(saved):
    def run(problem, text, **options):
        problem = SAMPLES[problem][1] if isinstance(problem, str) else problem
        return formats.check(problem, saved(text, "solution"), **options)

    return run


@pytest.mark.parametrize("problem", [SAMPLES["matrix"][1], TSP(FROM_0), TSP(NAMED)])
@pytest.mark.parametrize(
    "text",
    [
        TOUR,
        TOUR.lower().replace("eof\n", "").encode("utf-16"),
        "4\n0 1 3 2\n",
        "4 4\n0 1 10\n1 3 0\n3 2 61\n2 0 20\n",
        "1 2 4 3",
        "0,1,3,2",
        "city\n1\n2\n4\n3\n1\n",
        "Tour: 1 2 4 3\n",
        "[1, 2, 4, 3]",
        '{"status": "ok", "value": "91", "witness": [1, 2, 4, 3]}',
    ],
)
def test_tours_in_any_form_and_numbering(check, problem, text):
    verdict = check(problem, text)
    assert (verdict.status, verdict.value) == ("ok", 91)


@pytest.mark.parametrize(
    ("sample", "text", "value"),
    [
        ("edges-named", "Köln\nBern\nOslo\nZürich\n", 91),
        ("edges-named", "Our best\ncity\nKöln\nBern\nOslo\nZürich\n", 91),
        ("edges-named", '["Ko\u0308ln", "Bern", "Oslo", "Zu\u0308rich"]', 91),
        ("stp", "VALUE 10\n1 2\n4 2\n", 10),
        ("stp", "u,v,weight\n1,4,35\n", 35),
        ("stp", "SECTION Finalsolution\nVertices 2\nV 1\nV 4\nEdges 1\nE 1 4\nEND\n", 35),
        ("rudy", "1\n", 65),
        ("rudy", "", 0),
        ("rudy", "1 0 0 0\n", 65),
        ("rudy", "-1 1 1 1\n", 65),
        ("dimacs", "1 3 4\n", 116),
        ("sequences", "0 0 1\n", [5, 6, 7.5]),
        ("matrices", "0 0\n1 1\n", [[6, 7], [11, 12]]),
    ],
)
def test_other_problems(check, sample, text, value):
    verdict = check(sample, text, strict=True)
    assert (verdict.status, verdict.value, verdict.notes) == ("ok", value, [])


def test_predecessors_follow_the_order_of_the_file(check):
    problem = APSP(EdgeList([9, 4], [(9, 4, 7)], directed=True))
    assert check(problem, "- 9\n- -\n").value == [[0, 7], [None, 0]]
    assert check(problem, "- -\n2 -\n").value == [[0, 7], [None, 0]]


def test_tuples_and_spaces_in_names(check):
    problem = MaxCut(EdgeList([(0, 1), "La Paz"], [((0, 1), "La Paz", 3)]))
    assert [check(problem, text).value for text in ('{"witness": [[0, 1]]}', "La Paz\n")] == [3, 3]


@pytest.mark.parametrize(
    ("sample", "text", "message"),
    [
        ("matrix", "1 2 3", "visits 3 of the 4"),
        ("matrix", "1 2 2 3", "vertex 2 occurs twice"),
        ("matrix", "1 2 3 9", "9 is not a vertex"),
        ("rudy", "0 2", "0 is not a vertex"),
        ("stp", "1 2\n", "do not connect"),
        ("dimacs", "1 2", "2 vertices, not 3"),
        ("sequences", "0 0 2", "two finite entries"),
        ("sequences", "0 0 -", "no choice is given at [2], but a finite sum exists"),
        ("matrices", "- -\n- -\n", "no choice is given at [0, 0]"),
        ("edges", "- - - -\n" * 4, "no path from 1 to 2 is given, but there is one"),
    ],
)
def test_wrong_solutions(check, sample, text, message):
    verdict = check(sample, text)
    assert (verdict.status, verdict.value) == ("wrong", None)
    assert message in verdict.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOUR[:-11], ":6: line 3 declares 4 cities, but there are 2"),
        (TOUR.replace("EOF", "4 3 2 1 -1"), ":9: the file holds several tours"),
        ('{"status": "infeasible", "value": null}', 'no "witness" .*infeasible'),
        ('// mine\n{"witness": [1, 2, 3, 4]}', ":1: the JSON is truncated or damaged"),
        ("", "holds no solution"),
    ],
)
def test_unreadable_solutions(check, text, message):
    with pytest.raises(InputError, match=message):
        check("matrix", text)


def sparse_instance(name, rng):
    def entries(count):
        return [rng.choice([None, rng.randrange(9)]) for _ in range(count)]

    if name == "apsp":
        arcs = [(rng.randrange(6), rng.randrange(6), rng.randrange(9)) for _ in range(6)]
        return APSP(EdgeList(range(6), arcs, directed=rng.random() < 0.5))
    if name == "minplus-product":
        return PROBLEMS[name]([entries(3) for _ in range(2)], [entries(4) for _ in range(3)])
    return PROBLEMS[name](entries(8), entries(8 if name == "subset-conv" else rng.randint(1, 11)))


@pytest.mark.parametrize("name", ["minplus-conv", "subset-conv", "minplus-product", "apsp"])
def test_an_entry_may_be_left_out_exactly_where_it_is_infinite(check, name):
    rng, statuses = random.Random(0), set()
    for _ in range(15):
        problem = sparse_instance(name, rng)
        witness = np.array(solve(problem).witness, dtype=object)
        for place in np.ndindex(witness.shape):
            fewer = witness.copy()
            fewer[place] = None
            status = check(problem, json.dumps(fewer.tolist()), numbering="names").status
            assert status == ("ok" if witness[place] is None else "wrong")
            statuses.add(status)
    assert statuses == {"ok", "wrong"}


def test_a_stated_value_is_compared(check):
    lenient, strict = (check("stp", "VALUE 9\n1 4\n", strict=flag) for flag in (False, True))
    assert (lenient.status, lenient.value, lenient.claimed) == ("ok", 35, 9)
    assert "states the value 9" in lenient.notes[0]
    assert (strict.status, strict.value) == ("wrong", 35)


def test_names_come_first_and_doubt_is_told(check):
    problem = MaxCut(FROM_0)
    verdict = check(problem, "1\n")
    assert verdict.value == 12.5
    assert "the value 65; give --numbering from-1" in verdict.notes[0]
    assert check(problem, "1\n", numbering="from-1").value == 65
    assert check(problem, '{"value": "12.5", "witness": [1]}').value == 12.5


@pytest.mark.parametrize("graph", [FROM_0, NAMED])
def test_solutions_of_a_written_file_with_other_weights(check, graph):
    first, second, *_ = graph.vertices
    assert check(MaxCut(graph), '{"value": "6", "witness": [1]}').value == 65
    assert check(SteinerTree(graph, [first, second]), "VALUE 2\n1 2\n").value == 10


@pytest.fixture
def command(saved, monkeypatch, capsys):
    def run(problem, solution, *options, instance=ROWS):
        paths = str(saved(instance)), str(saved(solution, "solution"))
        monkeypatch.setattr(sys, "argv", ["doubling", "check", problem, *paths, *options])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code, *capsys.readouterr()

    return run


def test_exit_codes(command):
    code, output, error = command("tsp", "1 2 3 4")
    assert (code, output) == (0, "feasible\nvalue: 108.5\n")
    assert "as edges: undirected, 4 vertices, 6 edges; weights from column 3\n" in error
    assert command("tsp", "1 2 3")[:2] == (1, "wrong: the tour visits 3 of the 4 vertices\n")
    assert command("tsp", "VALUE 1\n1 2 3 4", "--strict")[0] == 1
    code, _, error = command("tsp", '{"witness": [1,')
    assert code == 2 and "solution:1: the JSON is truncated" in error


def test_a_clique_may_have_any_size_unless_k_is_given(command):
    assert command("clique", "1 2")[:2] == (0, "feasible\nvalue: 10\n")
    assert command("clique", "1 2", "--k", "3")[0] == 1


def test_json_output_is_exact(command):
    digits = "7" * 10_000
    code, output, _ = command("maxcut", "a", "--json", instance=f"a b {digits}.5\n")
    answer = json.loads(output)
    assert (code, answer["status"], answer["value"]) == (0, "ok", f"{digits}.5")
