"""What a reading says, the options that settle it, and the formats beside the field's own."""

import math
import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import doubling
from doubling import APSP, TSP, Clique, EdgeList, InputError, MaxCut, SteinerTree, formats
from doubling.formats import distances, limits
from doubling.formats.text import columns, rows
from doubling.problems.edges import ranked

TRIANGLE = [(1, 2, 5), (1, 3, 9), (2, 3, 4)]
NAMED = [("a", "b", 5), ("a", "c", 9), ("b", "c", 4)]
BIG = 10**30 + 1


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("u v weight year\n1 2 5 1999\n1 3 9 2000\n2 3 4 2001\n", {}, TRIANGLE),
        ("weight,one,other\n5,1,2\n9,1,3\n4,2,3\n", {}, TRIANGLE),
        ("from,to,road,distance_km,lanes\n1,2,A1,5,2\n1,3,B2,9,2\n2,3,C,4,4\n", {}, TRIANGLE),
        ("actor,other,year\na,b,1999\n", {}, [("a", "b", 1)]),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n", {}, [(1, 2, 1), (2, 3, 1)]),
        ('"from" "to" "cost"\n"1" 1 2 5\n"2" 1 3 9\n"3" 2 3 4\n', {}, TRIANGLE),
        ('"","V1","V2","V3"\n"1",1,2,5\n"2",1,3,9\n"3",2,3,4\n', {}, TRIANGLE),
        ("5 1 2\n9 1 3\n4 2 3\n", {"weight": 1}, TRIANGLE),
        ("1 2 7 5\n1 3 7 9\n2 3 7 4\n", {"weight": "4"}, TRIANGLE),
        ("1 2 5\n", {"weight": "none"}, [(1, 2, 1)]),
        ("u v\nx y\n", {"header": False}, [("u", "v", 1), ("x", "y", 1)]),
        ("1 2 5\n2 3 0\n", {"zero": "missing"}, [(1, 2, 5)]),
        ('"a" "b" "c"\n"a" 0 5 9\n"b" 5 0 4\n"c" 9 4 0\n', {}, NAMED),
        ('"1" "2" "3"\n"1" 0 5 9\n"2" 5 0 4\n"3" 9 4 0\n', {}, TRIANGLE),
        (",X2,X1,X3\n1,5,0,9\n2,0,5,4\n3,4,9,0\n", {}, TRIANGLE),
        ("# a,b,c\n0,5,9\n5,0,4\n9,4,0\n", {}, NAMED),
        ("# a b c\n0 5 9\n5 0 4\n9 4 0\n", {"header": True}, NAMED),
        (",a,b,c\na,NA,5,9\nb,5,NA,4\nc,9,4,NA\n", {}, NAMED),
        (",a,b,c\na,,,\nb,5,,\nc,9,4,\n", {}, NAMED),
        ("3\na\nb 5\nc 9 4\n", {}, NAMED),
        ("3\n5 9\n4\n", {}, TRIANGLE),
        ("5 9\n4\n", {"diagonal": False, "format": "matrix"}, TRIANGLE),
        ("[[0, 5, 9],\n [5, 0, 4],\n [9, 4, 0]]", {}, TRIANGLE),
        ("// km\n[[null, 5, 9], [5, 0, 4], [9, 4, 0]]", {}, TRIANGLE),
        ("[[0 5 9]\n [5 0 4]\n [9 4 0]]", {}, TRIANGLE),
        ('{"u": 1, "v": 2, "w": 5}\n{"u": 2, "v": 3, "w": 4}\n', {}, [(1, 2, 5), (2, 3, 4)]),
        ("% sym posweighted\n% 3 3 3\n1 2 5 99\n1 3 9 99\n2 3 4 99\n", {}, TRIANGLE),
        ("% mesh\n3 3 011\n7 2 5 3 9\n7 1 5 3 4\n7 1 9 2 4\n", {}, TRIANGLE),
        ("4 1\n\n3\n2\n\n", {}, [(2, 3, 1)]),
        ('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 5 c Red\n1 3 9\n2 3 4\n', {}, NAMED),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", {}, [(1, 2, 1), (1, 3, 1)]),
        ("*Vertices 2\n*Matrix\n0 5\n5 0\n", {"direction": "undirected"}, [(1, 2, 5)]),
        (
            f"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value {BIG}.0 ] ]",
            {},
            [(1, 2, BIG)],
        ),
        (f"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 {BIG}\n", {}, [(1, 2, BIG)]),
        (
            f"1 2 {{'weight': Fraction({BIG}, 3), 'by': {{'weight': 1}}}}\n",
            {},
            [(1, 2, Fraction(BIG, 3))],
        ),
        ("from_name,from_id,to_id,to_name,weight\na,1,2,b,5\n", {}, [("a", "b", 5)]),
        ("start,end,source,target,weight\n7,8,a,b,5\n", {}, [("a", "b", 5)]),
        ("source,from,to,weight\nosm,a,b,5\n", {}, [("a", "b", 5)]),
        ("year,exporter,importer,value\n1999,a,b,5\n", {}, [("a", "b", 5)]),
        ("metro,station1,station2,distance\nU1,a,b,5\n", {}, [("a", "b", 5)]),
        ("airline,origin_port,destination_port,km\nLH,a,b,5\n", {}, [("a", "b", 5)]),
        ("good,seller,buyer,cost\ntea,a,b,5\nrum,a,c,9\nrum,b,c,4\n", {}, NAMED),
        ("p,q,r,cost\nx,a,b,5\n", {"ends": ("q", "r")}, [("a", "b", 5)]),
        ("5 1 2\n9 1 3\n4 2 3\n", {"ends": "2,3"}, TRIANGLE),
        *((f"from,to,{t}\n1,2,5\n", {}, [(1, 2, 5)]) for t in ("days", "units", "cost per unit")),
        ('{"0": {"source": 1, "target": 2, "weight": 5}}', {}, [(1, 2, 5)]),
        ("to,a,b,c\nfrom,,,\na,0,5,9\nb,5,0,4\nc,9,4,0\n", {}, NAMED),
        ("id,x_km,y_km\n1,0,0\n2,3,4\n", {}, [(1, 2, 5)]),
        ("city,easting,northing\na,0,0\nb,3,4\n", {}, [("a", "b", 5)]),
        ('{"coordinates": [[0, 0], [3, 4]]}', {}, [(1, 2, 5)]),
        ("stop_id,stop_lon,stop_lat\n1,17,0\n2,0,90\n", {}, [(1, 2, Fraction("10007.557"))]),
        ("X,Y\n17,0\n0,90\n", {"distance": "globe"}, [(1, 2, Fraction("10007.557"))]),
        ("name,x,y\na,0,0\nb,1,1\n", {}, [("a", "b", 1)]),
        ("name,x,y\na,0,0\nb,1,1\n", {"rounding": "up"}, [("a", "b", 2)]),
        ("name,x,y\na,0,0\nb,1,1\n", {"decimals": 3}, [("a", "b", Fraction("1.414"))]),
        ("y x\n0 0\n0.25 0.5\n", {"distance": "manhattan"}, [(1, 2, Fraction("0.75"))]),
        (f"0 0\n{3 * BIG} {4 * BIG}\n", {"format": "points"}, [(1, 2, 5 * BIG)]),
        # A quarter of a great circle.
        ("lon,lat\n17,0\n0,90\n", {}, [(1, 2, Fraction("10007.557"))]),
    ],
)
def test_undirected_readings(parse, text, options, edges):
    problem = parse("tsp", text, **options)
    assert (problem.edges(), problem.directed) == (edges, False)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("   a  b  c\nb 12\nc 30  7\nd  9 41 15\n", tuple("abcd")),
        ("   1  2  3\n2 12\n3 30  7\n4  9 41 15\n", (1, 2, 3, 4)),
        ("source,b,c,d\na,12,30,9\nb,,7,41\nc,,,15\n", tuple("abcd")),
    ],
)
def test_a_triangle_as_r_prints_it_and_pandas_pivots_it(parse, text, labels):
    problem = parse("tsp", text)
    assert problem.labels == labels and problem.evaluate(labels) == 43


@pytest.mark.parametrize("header", [",0", '"","x"', "id,size"])
def test_an_index_is_no_part_of_a_list(saved, header):
    assert formats.read_any(saved(f"{header}\n0,50\n1,70\n2,20\n")) == [50, 70, 20]


def test_a_graph_is_no_operand(parse):
    with pytest.raises(InputError, match="holds a graph, but minplus-product"):
        parse("minplus-product", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n")


@pytest.mark.parametrize(
    ("text", "options", "arcs"),
    [
        ("1 2 5\n", {"direction": "directed"}, [(1, 2, 5)]),
        ("%% asym posweighted\n2 1 5\n", {}, [(2, 1, 5)]),
        ("source,target,directed\n2,1,true\n", {}, [(2, 1, 1)]),
        ("*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3\n", {}, [(1, 2, 5), (2, 3, 1), (3, 2, 1)]),
        ("x,y\n0,0\n0,5\n", {"direction": "directed"}, [(1, 2, 5), (2, 1, 5)]),
    ],
)
def test_directed_readings(parse, text, options, arcs):
    problem = parse("apsp", text, **options)
    assert (problem.edges(), problem.directed) == (arcs, True)


@pytest.mark.parametrize(
    ("problem", "text", "note"),
    [
        ("maxcut", "Road survey\n1 2 5\n", "line 1: 'Road survey' is skipped as a title"),
        ("maxcut", "1 2 5\n2 2 7\n", "line 2: 1 loop dropped, the first at 2"),
        ("maxcut", "1 2 5\n2 3 1\n1 2 7\n3 4 1\n", "line 3: 1 edge repeated, such as that from 1"),
        ("steiner", "terminals: 1\n1 2 5\n1 2 7\n", "weights 5 and 7; the best is used"),
        ("apsp", "1 2 5\n", "for arcs, give --direction directed"),
        ("maxcut", "person,friend\na,b\nb,c\n", "if it is a header, give --header true"),
        ("maxcut", "1 2\n31 7\n32 42\n16 62\n", "give --format points"),
        ("tsp", "1 1 2\n2 3 2\n3 3 4\n4 1 4\n", "the first column looks like row numbers"),
        ("tsp", "99 1 99 2\n1 99 3 4\n99 3 99 5\n2 4 5 99\n", "give --missing 99"),
        ("tsp", "id,x,y,demand\n1,0,0,3\n2,0,1,4\n", "not used: 'demand'"),
        ("tsp", "p,q,r,cost\nx,a,b,5\n", "the columns 'p' and 'q'; --ends"),
        ("maxcut", "a,b,5\n#a,#b,5\n", "line 2: rows that begin with # are comments"),
        ("maxcut", "a;b;1.250\nb;c;980\n", "line 1: 1.250 is read as a decimal"),
        ("maxcut", "x,y,n\n1,2,5\n2,3,4\n", "--format edges"),
        ("apsp", "0 1 2\n0 2 3\n1 0 2\n2 3 0\n", "--format edges"),
        ("minplus-conv", "Run 7 of mine\n1 2 3\n", "is skipped as a title"),
        ("minplus-conv", "1 2 3\n", "used twice"),
    ],
)
def test_notes_are_kept_and_logged(parse, caplog, problem, text, note):
    assert any(note in each for each in parse(problem, text).reading.notes)
    assert note in caplog.text


def test_a_clean_file_has_no_note_but_an_idle_option_has(parse):
    text = "3 2\n1 2 5\n2 3 4\n"
    reading = parse("maxcut", text).reading
    assert reading.summary == "rudy: undirected, 3 vertices, 2 edges; weights as listed"
    assert reading.notes == ()
    assert "--rounding has no meaning" in parse("maxcut", text, rounding="up").reading.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("% bip unweighted\n1 1\n", ":1: KONECT's bip"),
        ("% sym unweighted\n% 2 3 3\n1 2\n", ":3: line 2 declares 2 edges, but there are 1"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 0\n", ":1: .* complex is not"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", ":2: the matrix is not square"),
        ("*Vertices 2\n*Partition\n1\n2\n", r":2: the section \*Partition"),
        ("*Arcs\n1 2 1\n", r":1: the line '\*Vertices N'"),
        ("digraph {\n1 -> 2\n}\n", ":1: this is Graphviz's DOT"),
        ("#-c\n# GMT Wed Dec 23 15:00:00 2026\n# \n0 1 2\n1 2\n2\n", "adjacency list"),
        ("@edges\n1 2 5\n", ":1: '@edges' belongs to a format"),
        ("graph [\nnode [ id 1\n", ":2: this node has no closing"),
        ("1.5 2.5\n3.5 4.5\n7.25 1\n", ":1: .* --format points"),
        ("a b 1 2\nb c 3 4\n", "--weight 3"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nd,2,3,0\n", ":4: the row 'd' has no column"),
        ("0 1 2\n3 4\n0\n", "--diagonal true or --diagonal false"),
        ("0 1 2 3\n1 0 NaN 5\n2 4 0 6\n3 5 6 0\n", r":3: .* differ \(NaN and 4\)"),
        ("p sp 2 2\na 1 2 5\na 2 1 6\n", ":2: .* the arc from 1 to 2 has no opposite"),
        ("id,x,y\n1,0,0\n2,3,4\nTotal,3,4\n", ":4: this row is a total"),
        (",a,b,c\n,-,-,-\n0,0,1,2\n1,1,0,3\n2,2,3,0\n", ":1: this row is as wide as the matrix"),
        ("c,b,a,\n2,1,0,0\n3,0,1,1\n0,3,2,2\n", "not square"),
        ("     [,1] [,2]\n[1,]    0    5\n[2,]    5    0\n", ":1: this is R's printed"),
        ("  (0, 1)\t5\n  (1, 2)\t4\n", ":1: this is SciPy's printed"),
        (",a,b,Total\na,0,5,5\nb,5,0,5\nTotal,5,5,10\n", ":4: this row is a total"),
        (
            "4\n1 2 5\n2 3 4\n3 4 1\n",
            ":1: .* no matrix follows; .* edges, delete this line",
        ),
        ("lat,lon\n91,0\n0,0\n", ":2: expected a latitude"),
        ("[[0, 1, 2, 3], [1, 0, 2, 3], [1, 2, 0, true], [1, 2, 3, 0]]", ": row 3: 'true' is not"),
        ('{"1": [2, 3], "2": [1, 3], "3": [1, 2]}', "this JSON is not an instance"),
    ],
)
def test_refusals(parse, text, message):
    with pytest.raises(InputError, match=message):
        parse("maxcut", text)


def test_a_weight_that_is_not_there(parse):
    with pytest.raises(InputError, match="unknown column 'cots'; did you mean 'cost'"):
        parse("maxcut", "u,v,cost\n1,2,3\n", weight="cots")


def test_the_edge_limit_holds_without_a_header(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 3)
    assert len(parse("maxcut", "a b\nb c\nc d\n").ends) == 3
    with pytest.raises(InputError, match="4 edges are beyond the limit of 3"):
        parse("maxcut", "a b\nb c\nc d\nd e\n")


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (TSP(nx.lollipop_graph(3, 1)), "vertex 3 has degree 1"),
        (TSP(nx.path_graph(3, nx.DiGraph)), "no arc leaves vertex 2"),
        (TSP(nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))), "both 0 and 3"),
        (TSP(nx.windmill_graph(2, 3)), "without vertex 0"),
        (TSP(nx.complete_bipartite_graph(2, 3)), "one of 2 vertices to one of the 3"),
        (Clique(nx.path_graph(3), 3), "there are 1"),
        (Clique(nx.cycle_graph(4), 3), "bipartite"),
        (SteinerTree(nx.empty_graph(2), [0, 1]), "no path joins the terminals 0 and 1"),
    ],
)
def test_an_infeasible_answer_has_its_reason(problem, reason):
    assert reason in doubling.solve(problem).message


def test_no_reason_is_given_against_a_feasible_instance():
    for seed in range(300):
        graph = nx.gnp_random_graph(1 + seed % 6, 0.6, seed, directed=seed % 4 == 0)
        for problem in [TSP(graph)] + ([] if graph.is_directed() else [Clique(graph, 3)]):
            assert problem.obstacle() is None or doubling.solve(problem).value is None


def test_columns_are_read_as_their_cells_are():
    rng, refused = random.Random(0), 0
    for _ in range(4000):
        cells = [
            "".join(rng.choices("0123456789" * 2 + "..,e-+E_", k=rng.randint(1, 5))) for _ in "ab"
        ]
        try:
            wanted = [rows.Row(1, []).number(cell) for cell in cells]
        except InputError:
            refused += 1
            with pytest.raises(InputError):
                columns.numbers(cells, [1, 2])
        else:
            found, scale = columns.numbers(cells, [1, 2])
            assert [Fraction(numerator, scale) for numerator in found] == wanted
    assert 0 < refused < 3500


def test_blocks_are_split_as_their_lines_are():
    rng = random.Random(0)
    for _ in range(20000):
        separator = rng.choice([",", ";", "\t", " ", ", "])
        pieces = ["1", "2.5", "a", '"b"', '"', " ", ",", *[separator] * 4]
        lines = ["".join(rng.choices(pieces, k=rng.randint(0, 6))) for _ in "ab"]
        wanted = [
            (at, cells) for at, cells in enumerate(map(rows.split_cells, lines), 1) if any(cells)
        ]
        found = rows._split_alike(lines)
        assert found is None or [pair for pair in enumerate(found, 1) if any(pair[1])] == wanted


def test_large_weights_are_ranked_exactly():
    rng = random.Random(0)
    weights = [(rng.randint(-2, 2) << 200) + rng.randint(-3, 3) for _ in range(200)]
    values, slots = ranked(weights)
    assert values.tolist() == sorted(set(weights)) and values[slots].tolist() == weights


@pytest.mark.parametrize("rounding", ["nearest", "up", "down"])
def test_distances_are_rounded_exactly(rounding):
    rng = random.Random(0)
    points = [[Fraction(rng.randint(-20, 20), 2) for _ in "xy"] for _ in range(30)]
    to_whole = {"nearest": lambda x: math.floor(x + 0.5), "up": math.ceil, "down": math.floor}
    for metric, length in {
        "euclidean": lambda x, y: math.sqrt(x * x + y * y),
        "manhattan": lambda x, y: x + y,
        "maximum": max,
    }.items():
        pairs = combinations(points, 2)
        wanted = [to_whole[rounding](length(abs(a - c), abs(b - d))) for (a, b), (c, d) in pairs]
        assert distances.exactly(metric, rounding, points).tolist() == wanted


SQUARE = EdgeList(range(1, 5), [(1, 2, 1), (2, 3, 2), (3, 4, 4), (4, 1, 8)])


@pytest.mark.parametrize(
    ("problem", "text", "value"),
    [
        (TSP(SQUARE), "[4, 0, 1, 2, 3]", 15),
        (TSP(SQUARE), "[4, 1, 2, 3, 4]", 15),
        (TSP(SQUARE), '{"tour": [[1, 2], [2, 3], [3, 4], [4, 1]]}', 15),
        (TSP(SQUARE), "1 2\n2 3\n3 4\n4 1\n", 15),
        *(
            (MaxCut(SQUARE), text, 9)
            for text in ("1\n2 3 4", "1 1\n2 0\n3 0\n4 0", "1 2 2 2", "0111")
        ),
        (MaxCut(SQUARE), "[1, 0, 0, 0]", 9),
        (MaxCut(SQUARE), "[true, false, false, false]", 9),
        (MaxCut(SQUARE), "[[1], [2, 3, 4]]", 9),
        (SteinerTree(SQUARE, [1, 3]), "[[1, 2, 1], [2, 3, 2]]", 3),
        (doubling.MinPlusConvolution([1, None], [2]), "[0, -1]", [3, None]),
    ],
)
def test_forms_of_solutions(saved, problem, text, value):
    assert formats.check(problem, saved(text)).value == value


@pytest.mark.parametrize(
    "text",
    ["1 2 oops 4", "1.5 2.5", '["x", "y"]', "[[1, 2], [3, 4]]", "[{}]", "status: infeasible\n"],
)
def test_what_is_no_solution_is_not_called_wrong(saved, text):
    with pytest.raises(InputError):
        formats.check(TSP(SQUARE), saved(text))


ODD = EdgeList(["a b", "c,d", (1, 2), "value:"], [("a b", "c,d", 0.5), ("c,d", (1, 2), 1)])


@pytest.mark.parametrize(
    "problem",
    [
        *(cls.examples()[0] for cls in list(doubling.problems.PROBLEMS.values())[:10]),
        *(MaxCut(ODD), APSP(ODD), Clique(ODD, 2), SteinerTree(ODD, ["a b", (1, 2)])),
        *(SteinerTree(ODD, []), MaxCut(nx.empty_graph(1)), doubling.MinPlusConvolution([1])),
    ],
    ids=repr,
)
def test_check_reads_what_solve_prints(saved, capsys, problem):
    from harness.cli.terminal.solution_text import Output, solve_and_print

    as_text = Output(as_json=False, whole=False, csv=None, plot=None)
    solve_and_print(problem, {"solver": "naive", "algorithm": None}, as_text, None)
    verdict = formats.check(problem, saved(capsys.readouterr().out), strict=True)
    assert verdict.status == "ok" and verdict.claimed == doubling.solve(problem).value


def test_fields_on_the_sites_are_named_and_not_used(parse):
    glass = parse("maxcut", "1 2 5\n2 3 -1\n1 1 0.5\n3 3 -2\n")
    assert glass.edges() == [(1, 2, 5), (2, 3, -1)]
    (note,) = glass.reading.notes
    assert "a field on its site. Fields are not used" in note
    assert "field" not in "".join(parse("tsp", "1 2 5\n2 3 1\n1 1 4\n3 3 2\n").reading.notes)


@pytest.mark.parametrize(
    "text",
    ["1 2 5\n2 3 1\n1 0.5\n", "1 1\n2 -1\n3 1\n1 2 5\n2 3 1\n", "3 2\n1 2 5\n2 3 1\n1 1\n2 -1\n"],
)
def test_rows_of_a_site_and_its_field_are_explained(parse, text):
    with pytest.raises(InputError, match=r"a field on a site\. Fields are not used"):
        parse("maxcut", text)
