"""STP, DIMACS, rudy, GraphML, edge lists and matrices."""

from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest

from doubling import APSP, TSP, InputError, MaxCut, formats
from tests.formats.samples import EDGES, MATRIX, ROWS, SAMPLES

STP = SAMPLES["stp"][0]
TRIANGLE = [(1, 2, 5), (1, 3, 9), (2, 3, 4)]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 2 1\n2 3 1\n1 3 3\n", [(1, 2, 1), (1, 3, 3), (2, 3, 1)]),
        ("0 1 1\n1 2 1\n0 2 3\n", [(0, 1, 1), (0, 2, 3), (1, 2, 1)]),
        ("1 2 3\n2 3 1\n3 1 2\n", [(1, 2, 3), (1, 3, 2), (2, 3, 1)]),
        ("1 2 7\n", [(1, 2, 7)]),
        ("a b\nb c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("u v\nv w\nw u\n", [("u", "v", 1), ("u", "w", 1), ("v", "w", 1)]),
        ("u v\n3 2\n1 2\n1 3\n", [(1, 2, 1), (1, 3, 1), (2, 3, 1)]),
        ("a b weight\na b 1\nb c 2\n", [("a", "b", 1), ("b", "c", 2)]),
        ("hub 1 5\n1 2 6\n2 3 7\n", [("hub", 1, 5), (1, 2, 6), (2, 3, 7)]),
        ('"Bonn, DE",New York,1\n', [("Bonn, DE", "New York", 1)]),
        ("Road survey 2024\na,b,1\nb,c,2\n", [("a", "b", 1), ("b", "c", 2)]),
        ("x y 9\na b 1\nb\tc\t2\n", [("x", "y", 9), ("a", "b", 1), ("b", "c", 2)]),
        ("La Paz\tNew York\t1\n", [("La Paz", "New York", 1)]),
        ("cost,to,from,note\n5,2,1,x\n9,3,1,\n4,3,2,y\n", TRIANGLE),
        ("from,to,minutes\n1,2,5\n1,3,9\n2,3,4\n", TRIANGLE),
        ("1.0e+00 2.0e+00 5.0e+00\n01 03 9\n2.0 3 4\n", TRIANGLE),
        ("3 3\n1 2 5\n1 3 9\n2 3 4\n", TRIANGLE),
        ("3 2\n0 1 5\n1 2 4\n", [(0, 1, 5), (1, 2, 4)]),
        ("0 5 9\n5 0 4\n9 4 0\n", TRIANGLE),
        ("999 5 9\n5 999 4\n9 4 999\n", TRIANGLE),
        ("- 5 9\n5 - 4\n9 4 -\n", TRIANGLE),
        (",5,9\n5,,4\n9,4,\n", TRIANGLE),
        ("3\n0 5 9\n5 0 4\n9 4 0\n", TRIANGLE),
        ("0\n5 0\n9 4 0\n", TRIANGLE),
        ("0 5 9\n0 4\n0\n", TRIANGLE),
        ("0,5,9\n,0,4\n,,0\n", TRIANGLE),
        ("city,1,2,3\n1,0,5,9\n2,5,0,4\n3,9,4,0\n", TRIANGLE),
        ("x y z\n0 5 9\n5 0 4\n9 4 0\n", [("x", "y", 5), ("x", "z", 9), ("y", "z", 4)]),
        ("0 5 inf\n5 0 4\ninf 4 0\n", [(1, 2, 5), (2, 3, 4)]),
        ("0 5\n5 0\n", [(1, 2, 5)]),
        (",0,1\n0,0,5\n1,5,0\n", [(0, 1, 5)]),
        ("0\n", []),
    ],
)
def test_tables(parse, text, edges):
    problem = parse("tsp", text)
    assert (problem.edges(), problem.directed) == (edges, False)


@pytest.mark.parametrize(
    "text",
    [
        "# directed\n1 2 5\n2 1 7\n",
        "Source,Target,Type,Weight\n1,2,Directed,5\n2,1,Directed,7\n",
        "2\n0 5\n7 0\n",
        "p sp 2 2\na 1 2 5\na 2 1 7\n",
    ],
)
def test_directed(parse, text):
    problem = parse("apsp", text)
    assert (problem.edges(), problem.directed) == ([(1, 2, 5), (2, 1, 7)], True)


def test_what_networkx_and_pandas_write(tmp_path):
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, float(w)) for u, v, w in EDGES)
    path = tmp_path / "graph"
    for write in [
        lambda: nx.write_edgelist(graph, path),
        lambda: nx.write_weighted_edgelist(graph, path),
        lambda: nx.write_graphml(graph, path),
        lambda: nx.to_pandas_edgelist(graph).to_csv(path),
        lambda: nx.to_pandas_adjacency(graph).to_csv(path),
        lambda: nx.to_pandas_adjacency(graph).to_csv(path, index=False),
        lambda: pd.DataFrame(nx.to_numpy_array(graph)).to_csv(path, index=False, header=False),
    ]:
        write()
        assert formats.read("tsp", path) == TSP(graph), path.read_text()


def test_networkx_reads_our_graphml(tmp_path):
    problem = SAMPLES["edges-named"][1]
    formats.write(problem, tmp_path / "cities.graphml")
    assert TSP(nx.read_graphml(tmp_path / "cities.graphml")) == problem


def test_networkx_reads_a_third_rounded_and_we_read_it_exactly(tmp_path):
    from fractions import Fraction

    path, problem = tmp_path / "third.graphml", TSP(nx.Graph([(1, 2, {"weight": Fraction(1, 3)})]))
    formats.write(problem, path)
    graph = nx.read_graphml(path)
    assert graph["1"]["2"]["weight"] == 1 / 3 and formats.read("tsp", path) == problem
    graph["1"]["2"]["weight"] = 0.5
    nx.write_graphml(graph, path)
    assert [weight for *_, weight in formats.read("tsp", path).edges()] == [Fraction(1, 2)]


def graphml(body, keys='<key id="d" for="edge" attr.name="weight"><default>0.1</default></key>'):
    nodes = '<node id="a"/><node id="b"/><node id="c"/>'
    return f'<graphml>{keys}\n<graph edgedefault="undirected">{nodes}\n{body}</graph></graphml>'


def test_graphml_is_exact_and_has_defaults(parse):
    body = '<edge source="a" target="b"/><edge source="b" target="c"><data key="d">{}</data></edge>'
    problem = parse("tsp", graphml(body.format("0.30000000000000000001")))
    assert problem.edges() == [
        ("a", "b", Fraction(1, 10)),
        ("b", "c", Fraction(3 * 10**19 + 1, 10**20)),
    ]


def test_graphml_that_declares_its_encoding(parse):
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml('<node id="Köln"/>')
    assert parse("tsp", text.encode("latin-1")).labels[-1] == "Köln"


@pytest.mark.parametrize("lines", [2, 70_000])
def test_a_fault_in_xml_names_its_line(parse, lines):
    text = '\n<?xml version="1.0"?>' + graphml("\n" * lines + "<node/>").lstrip()
    line = text.count("\n", 0, text.index("<node/>")) + 1
    with pytest.raises(InputError, match=f":{line}: <node> lacks the attribute 'id'"):
        parse("tsp", text)


def test_terminals_of_a_table(parse):
    assert parse("steiner", "terminals: 1, 4\n" + ROWS) == SAMPLES["stp"][1]
    assert parse("steiner", MATRIX, terminals=[1, 4]) == SAMPLES["stp"][1]


def test_arguments_override_the_file(parse):
    problem = parse("clique", SAMPLES["dimacs"][0], k=2, sense="min")
    assert (problem.k, problem.sense) == (2, "min")
    assert parse("apsp", "0 1 5\n2 0 3\n1 2 0\n", format="matrix").directed


def test_any_graph_format_serves_any_graph_problem(parse):
    assert parse("maxcut", STP) == SAMPLES["rudy"][1]
    assert parse("apsp", SAMPLES["tsplib-explicit"][0]) == SAMPLES["edges"][1]


def test_vertex_weights_are_ignored_aloud(parse, caplog):
    assert parse("clique", "p edge 2 1\nn 1 9\nn 2 9\ne 1 2\n", k=2).evaluate([1, 2]) == 1
    assert "vertex weights" in caplog.text


def test_stated_direction_settles_reversed_edges(parse):
    text = "# undirected\na b 1\nb a 2\nb c 4\nc b 4\n"
    assert parse("maxcut", text) == MaxCut(
        nx.Graph([("a", "b", {"weight": 3}), ("b", "c", {"weight": 8})])
    )
    assert isinstance(parse("apsp", text), APSP)


@pytest.mark.parametrize(
    ("problem", "text", "message"),
    [
        ("tsp", "0 1 5\n2 0 3\n1 2 0\n", ":1: these rows may be 3 edges or a 3 × 3 matrix"),
        ("tsp", "3 2\n1 2\n1 3\n", ":1: '3 2' may be an edge, or the numbers"),
        ("tsp", ",1,2\n1,,3\n2,3,\n", ":1: this row may number the columns"),
        ("tsp", "a;b;1,250\n", ":1: '1,250' is ambiguous: write 1250 or 1.250"),
        ("tsp", "a;b;1,5\nb;c;4.000\n", ":2: '4.000' is ambiguous"),
        ("tsp", 'a,b,"1,250.5"\n', "leave out thousands separators"),
        ("apsp", "a b 1\nb a 2\n", ":2: .* add a line '# directed'"),
        ("maxcut", "a b 1\nb a 1\nb c 2\nc b 2\n", "listed in both directions"),
        ("tsp", "a b 1x\nb c 2\nc a 3\n", ":1: '1x' is not a number"),
        ("tsp", "a b\nb c 2\nc a 3\n", ":2: all edges or none need a weight, .* line 1"),
        ("tsp", "a b 1\nb c 2\nc\n", ":3: expected an edge"),
        ("tsp", "to,weight\na,1\nb,2\n", ":1: an edge list needs two columns"),
        ("tsp", "from,to,x,y\n1,2,3,4\n", ":1: it is not clear which column"),
        ("tsp", "NaN" + MATRIX[1:], ":1: 'NaN' is not a number"),
        ("tsp", MATRIX[:-5], ":4: this row of the matrix has 2 entries"),
        ("tsp", MATRIX[:-10], ":3: the matrix has 3 rows of 4 entries"),
        ("tsp", "%%MatrixMarket matrix\n2 2 1\n1 2 5\n", "Matrix Market"),
        ("maxcut", "2\n0 1\n2 0\n", "defined on undirected graphs"),
        ("maxcut", "3 3\n1 2 1\n2 3 1\n", ":3: line 1 declares 3 edges, but there are 2"),
        ("maxcut", "3 1\n1 2 1\n2 3 1\n", ":3: line 1 declares 1 edges, but there are 2"),
        ("maxcut", "3 1\n1 4 1\n", ":2: vertex 4 is not between 1 and 3"),
        ("maxcut", "p edge 3 1\ne 0 1\n", ":2: vertex 0 is not between 1 and 3"),
        ("maxcut", "e 1 2\ne 2 3\ne 1 3\n", "'p edge VERTICES EDGES' is missing"),
        ("clique", "p edge 3 1\ne 1 2\n", "give k"),
        ("steiner", ROWS, "names no terminals"),
        ("steiner", STP.replace("E 2 4 0", "E 2 4 -1"), r":9: edge \(2, 4\) has a negative"),
        ("steiner", STP.replace("T 4", "T 5"), ":15: vertex 5 is not between"),
        ("steiner", STP.replace("T 4", "TP 4 9"), ":15: prizes"),
        ("steiner", STP.replace("Edges", "Arcs"), ":4: directed arcs"),
        ("steiner", STP.replace("EOF", "SECTION MaximumDegrees"), ":17: SECTION MaximumDegrees"),
        ("tsp", graphml('<edge source="a" target="x"/>'), ":3: the target 'x' is not a node"),
        ("tsp", graphml("<hyperedge/>"), ":3: hyperedges"),
        ("tsp", graphml("", '<key id="d" for="edge" attr.type="int"/>'), "but no 'weight'"),
        ("tsp", '<!DOCTYPE g [<!ENTITY a "b">]>' + graphml(""), "entities"),
        ("minplus-conv", STP, "holds a graph, but minplus-conv needs another kind"),
    ],
)
def test_refusals(parse, problem, text, message):
    with pytest.raises(InputError, match=message) as caught:
        parse(problem, text)
    assert "input.dat" in str(caught.value)


def test_an_empty_column_does_not_make_a_matrix_of_four_edges(parse):
    edges = "1,2,5\n2,3,6\n1,3,7\n1,4,2\n"
    assert parse("tsp", "".join(f",{row}" for row in edges.splitlines(True))) == parse("tsp", edges)
