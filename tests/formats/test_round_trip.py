from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import doubling
from doubling import EdgeList, InputError, formats
from doubling.problems import PROBLEMS, GraphProblem
from tests.formats.strategies import COUNTED, problems

GOLDEN = Path(__file__).parent / "golden"
WRITERS = [(name, cls.format) for name, cls in PROBLEMS.items()]
WRITERS += [(name, "graphml") for name in ("tsp", "clique", "steiner")]
WRITERS += [("steiner", "edges"), ("maxcut", "edges"), ("apsp", "dimacs"), ("apsp", "tsplib")]


@pytest.mark.parametrize("name", PROBLEMS)
@settings(max_examples=30)
@given(data=st.data())
def test_json_holds_any_instance(name, data):
    problem = data.draw(problems(name))
    assert formats.loads(formats.dumps(problem)) == problem


@pytest.mark.parametrize(("name", "format"), WRITERS)
@settings(max_examples=30)
@given(data=st.data())
def test_vertices_from_1_read_back_the_same(saved, name, format, data):
    problem, path = data.draw(problems(name, COUNTED)), saved("")
    formats.write(problem, path, format)
    assert formats.read(name, path) == problem


@pytest.mark.parametrize(
    ("name", "format"), [pair for pair in WRITERS if issubclass(PROBLEMS[pair[0]], GraphProblem)]
)
@settings(max_examples=30)
@given(data=st.data())
def test_other_names_keep_the_graph(saved, name, format, data):
    problem, path = data.draw(problems(name)), saved("")
    formats.write(problem, path, format)
    back = formats.read(name, path)
    order = list(problem.labels)
    if format not in ("edges", "graphml") and all(isinstance(v, int) for v in order):
        order.sort()
    new = dict(zip(order, back.labels, strict=True))
    edges = [(new[u], new[v], weight) for u, v, weight in problem.edges()]
    kind = doubling.SpanningTree if name == "spanning-tree" else doubling.TSP
    assert kind(EdgeList(back.labels, edges, problem.directed)) == kind(back.graph)
    if name == "steiner":
        assert set(back.terminals) == {new[terminal] for terminal in problem.terminals}


@pytest.mark.parametrize(("name", "format"), [*WRITERS, *((name, "json") for name in PROBLEMS)])
def test_ten_thousand_digits(tmp_path, name, format):
    example = PROBLEMS[name].examples()[0]
    problem = example.with_values([value * 10**9999 + 1 for value in example.values])
    formats.write(problem, tmp_path / "huge.gz", format)
    assert formats.read(name, tmp_path / "huge.gz").weights == problem.weights


def test_version_1_still_opens():
    """These files are never rewritten: each later release must read them as they are."""
    edges = [("a", 7, Fraction(1, 4)), (7, (0, 1), Fraction(1, 3)), ("a", (0, 1), 10**30 + 1)]
    graph = EdgeList(["a", 7, (0, 1), "Köln"], edges)
    expected = [
        doubling.TSP(EdgeList(graph.vertices, edges, directed=True)),
        doubling.Clique(graph, 3, "min"),
        doubling.SteinerTree(graph, ["a", (0, 1)]),
        doubling.MinPlusProduct([[1, None]], [[-2.5], [0]]),
    ]
    for problem in expected:
        assert formats.read_any(GOLDEN / f"{problem.name}-v1.json") == problem


HEAD = '{"format": "doubling-instance", "version": 1, "problem": "tsp", "vertices": [1, 2], '


def test_json_numbers_are_not_rounded():
    problem = formats.loads(HEAD + '"edges": [[1, 2, 0.1000000000000000000001]]}')
    assert problem.edges() == [(1, 2, Fraction(10**21 + 1, 10**22))]
    assert formats.loads(HEAD + f'"edges": [[1, 2, 1{"0" * 9999}]]}}').values == (10**9999,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD.replace(": 1,", ": 2,") + '"edges": []}', "format version 2"),
        (HEAD.replace("tsp", "apsp") + '"edges": []}', "instance of apsp, not of tsp"),
        (HEAD + '"edges": [[1, 2]]}', r"edges\[0\] must be"),
        (HEAD + '"edges": [[1, 2, NaN]]}', r"edges\[0\]: 'NaN' is not a number"),
        (HEAD + '"edges": [[1, 3, 1]]}', "not a vertex"),
        (HEAD + '"arcs": []}', '"edges" is missing'),
        (HEAD + '\n"edges": [[1', ":2: the JSON is truncated"),
        ('{"nodes": []}', "not an instance"),
        pytest.param('{"a":' * 10**5, "nested too deeply", id="deep"),
    ],
)
def test_bad_json(parse, text, message):
    with pytest.raises(InputError, match=message):
        parse("tsp", text)


def test_what_a_format_cannot_hold_leaves_the_file_alone(saved):
    path = saved("precious")
    arc = doubling.TSP(EdgeList([1, 2], [(1, 2, 3)], directed=True))
    for format in "stp", "rudy", "operands", "matrix", "xlsx":
        with pytest.raises(InputError, match=format):
            formats.write(arc, path, format)
    assert path.read_text() == "precious"
