"""Ordinary files that are easy to misread, through the command line."""

import sys
from pathlib import Path

import pytest

from harness.cli import main
from harness.config.reader import read_config

FOLDER = Path(__file__).parent / "misreads"
LISTS = FOLDER / "lists"
ONE_TO_FOUR = "value:\n  0 1 2 3\n"

# The arguments, and what must be printed.
ANSWERED = {
    "solve tsp coords-xy.csv": ["value: 160\n", "euclidean", "--rounding"],
    "solve tsp matrix.txt.zst": ["value: 72\n"],
    "solve tsp coords-id-x-y.csv": ["value: 160\n"],
    "solve tsp matrix-columns-in-other-order.csv": ["value: 43\n", "matched by name"],
    "solve tsp matrix-numeric-ids.csv": ["value: 43\n", "tour: 33 58 17 104\n"],
    "solve tsp triangle-without-diagonal.txt": ["value: 39\n", "5 vertices", "--diagonal true"],
    "solve tsp triangle-without-diagonal.txt --diagonal true": ["value: 53\n", "4 loops dropped"],
    "solve tsp triangle-zero-filled.txt": ["value: 9\n", "all zeros", "--direction undirected"],
    "solve tsp triangle-zero-filled.txt --direction undirected": ["value: 43\n"],
    "solve clique adjacency-0-1.txt --k 3": ["value: 2\n", "--zero missing"],
    "solve clique adjacency-0-1.txt --k 3 --zero missing": ["status: infeasible"],
    "solve tsp atsp-3-sentinel.txt": ["value: 3\n", "as matrix: directed"],
    "solve maxcut networkx-two-attributes.edgelist": ["value: 57\n", "'color' is not used"],
    "solve maxcut edges-id-column.csv": ["value: 4\n", "column 'id' is not used"],
    "solve maxcut edges-id-column.csv --weight id": ["value: 10\n"],
    "solve maxcut edges-length-and-weight.csv": ["value: 10\n", "'length' is not used"],
    "solve maxcut edges-length-and-weight.csv --weight length": ["value: 1000\n"],
    "solve maxcut edges-pandas-012-header.csv": ["--header true"],
    "solve maxcut edges-pandas-012-header.csv --header true": ["value: 57\n"],
    "solve maxcut edges-commented-header.txt": ["value: 57\n"],
    "solve apsp pajek-arcs.net": [ONE_TO_FOUR],
    "solve apsp one-percent-header.mtx": [ONE_TO_FOUR],
    "solve maxcut both-directions.col": ["value: 2\n", "counts once"],
    "solve tsp weight-key-for-node.graphml": ["value: 21\n"],
    "check tsp five.tsp tour-closed.json": ["feasible\nvalue: 160\n"],
    "check tsp five.tsp solve-output.txt --strict": ["feasible\nvalue: 160\n"],
    "solve tsp r-write-csv.csv": ["value: 43\n"],
    "solve tsp pandas-named-columns.csv": ["value: 43\n", "Lyon"],
    "solve maxcut gephi-unweighted.csv": ["value: 4\n"],
    "solve maxcut networkx-tuple-names.edgelist": ["value: 4\n"],
    "solve steiner road-both-ways.gr --terminals 1,3": ["value: 9\n", "symmetric"],
    "solve clique geometry-lines.col --k 3": ["value: 3\n", "'v' lines"],
    "solve steiner or-library-steiner.txt": ["value: 7\n"],
    "solve maxcut metis.graph": ["value: 9\n"],
    "solve maxcut graph.gml": ["value: 57\n"],
    "solve tsp matrix.json": ["value: 43\n"],
    "solve tsp matrix.json --json": ['"reading": {"summary": "matrix: undirected, 4 vertices'],
    "analyze edges-id-column.csv": ["as edges: 4 edges; no weights", "'id' is not used"],
    "analyze matrix.json": ["as matrix: 6 edges"],
    "analyze coords-xy.csv --distance manhattan": ["as points", "manhattan"],
    "solve tsp minus-one-zero-diagonal.txt": [
        "value: 5\n",
        "if -1 means no edge, give --missing -1",
    ],
    "solve tsp minus-one-zero-diagonal.txt --missing -1": ["value: 22\n", "-1 read as no edge"],
    "solve tsp points-whole-square.txt --format points": ["value: 140\n"],
    "solve tsp points-whole-square.txt --format edges": ["value: 4\n"],
    "solve tsp points-count-first.txt --format points": ["value: 140\n"],
    "solve tsp origins-nested.json": ["value: 72\n"],
    "solve tsp jobs-and-matrices.json": ["value: 72\n", "'matrices.bike.durations'"],
    "solve tsp one-way-streets.csv": ["value: 14\n", "'reverse_cost' for the opposite arcs"],
    "solve tsp osrm-durations.json": ["value: 720\n"],
    "solve tsp places-and-matrix.json": ["value: 72\n", "'places' are not used"],
    "solve tsp google-matrix.json --weight distance": ["value: 9388\n"],
    "solve tsp google-matrix.json --weight rows.elements.duration.value": ["value: 720\n"],
    "solve tsp google-routes.json --direction directed": ["value: 9388\n"],
    "solve tsp vroom.json": ["value: 720\n"],
    "solve maxcut counts-on-two-lines.txt": ["value: 23\n"],
    "analyze counts-on-two-lines.txt": ["as rudy: undirected, 5 vertices, 6 edges"],
    "solve tsp name-ends-in-line-break-semicolon.csv": ["value: 72\n"],
    "solve tsp matrix.npy": ["value: 72\n"],
    "solve tsp matrix-n-slash-a.csv": ["value: 23\n", "N/A read as no edge"],
    "solve tsp matrix-n-slash-a.csv --missing N/A": ["value: 23\n"],
    "solve tsp matrix-names-last.tsv": ["value: 91.5\n"],
    "solve apsp mutual.gexf": ["value:\n  0 2 5\n  inf 0 3\n  inf 3 0\n"],
    "solve apsp twomode.net": ["undirected, 5 vertices, 4 edges", "value:\n  0 6 1 9 2\n"],
    "solve apsp negative.net": ["value:\n  0 1 1\n  1 0 1\n"],
    "solve apsp ncon0.graph": ["value:\n  0 5 11\n"],
    "solve apsp oneline.gml": ["value:\n  0 3\n"],
    "analyze twelve-numbers.txt": ["a list of 4 weights", "--format list"],
    "analyze twelve-numbers.txt --format list": ["a list of 12 weights"],
}
# These and the next are in the folder lists/.
ANSWERED_LISTS = {
    "solve subset-sum n-first.txt --target 5": "1: 5 is read as data; if it is the number of items",
    "solve subset-sum n-first.txt --target 5 --header true": "status: infeasible",
    "solve subset-sum n-and-target.txt --target 41": "status: infeasible",
    "solve subset-sum n-and-target.txt": "no solution has the value 41",
    "solve subset-sum n-and-target.txt --question optimum": "value: 79\n",
    "solve subset-sum n-and-target.txt --question count": "solutions: 32 ",
    "solve subset-sum target-labelled.txt --target 41": "status: infeasible",
    "solve subset-sum target-labelled.txt --target 19": "subset: 0 1\n",
    "solve subset-sum target-above-list.txt --header true": "no solution has the value 41",
    "solve subset-sum invoice-amount.csv --weight amount": "value: 49.75\n",
    "solve subset-sum numbered-items.txt": "value: 79\n",
    "solve subset-sum profit-weight-pairs.txt --target 14 --weight 2": "status: infeasible",
    "solve subset-sum trailing-comma.csv": "value: 49\n",
    "solve subset-sum betraege.txt": "value: 49.85\n",
    "solve subset-sum target-comment.txt": "value: 40\n",
    "solve subset-sum target-comment.txt --question exact --solver gap": "value: 40\n",
    "solve subset-sum weights-and-target.json": "value: 40\n",
    "solve subset-sum weights-and-target.json --target 40": "value: 40\n",
    "solve subset-sum amount-then-text.csv": "value: 640.2\n",
    "solve subset-sum records.json": "value: 19.75\n",
    "solve subset-sum text-on-both-sides.csv": "value: 49.75\n",
    "check subset-sum five.txt from-one.sol --numbering from-1": "value: 28\n",
    "check subset-sum five.txt zero-one.sol": "value: 39\n",
    "check subset-sum five.txt zero-one.sol --target 39": "feasible\n",
    "check spanning-tree parallel.txt tree-with-weights.sol": "a third number is no weight",
    "solve apsp negative-arcs.txt --direction directed": "value:\n  0 -3 2 1\n",
    "solve clique counts-on-two-lines.txt --k 3": "value: 3\n",
}
REFUSED_LISTS = {
    "solve subset-sum target-above-list.txt --target 41": ":1: 41 is not the number of items",
    "solve subset-sum invoice-amount.csv": "'invoice', 'amount' but no 'weight'; give --weight",
    "solve subset-sum profit-weight-pairs.txt --target 14": ":4: several columns have numbers",
    "solve subset-sum first-name-has-space.txt": ":1: expected 2 cell(s), as in most rows (quote",
    "solve subset-sum grouped-digits.txt": "without thousands separators",
    "solve subset-sum five.txt --question exact": "the question exact needs a target",
    "solve apsp negative-arcs.txt": "for arcs, give --direction directed",
    "solve clique model.dat --k 3": ":1: this is AMPL's or MathProg's format",
    "solve tsp matrix-and-notes.csv": ":1: the column 'note' has no row; delete it",
    "run cost-beside-bks.yaml --dry-run": "bks.csv:2: the optimum 19 is above the best known value",
}
REFUSED = {
    "solve maxcut qbsolv.qubo": "qbsolv.qubo:2: 'p qubo' is not supported",
    "solve maxcut last-digit-asymmetry.txt": ":3: the weights from 2 to 3 and back differ",
    "run unquoted-glob.yaml --dry-run": ':3: YAML gives * a meaning; quote the pattern: "*.tsp"',
    "run range-with-dash.yaml --dry-run": ":3: n: write the range 8-12 as 8..12",
    "check tsp five.tsp graph.gml": "graph.gml:",
    "solve tsp matrix.json --zero none": "zero must be 'edge' or 'missing'",
    "solve tsp points-whole-square.txt": "if they are points, give --format points",
    "solve tsp points-count-first.txt": ":1: this looks like the size of a matrix, but no matrix",
    "solve tsp points-german.csv": "head their columns x and y, or lat and lon",
    "solve apsp minus-one-zero-diagonal.txt": "if -1 means no edge, give --missing -1",
    "solve tsp thousands-beside-text.csv": ":4: '1.250' is ambiguous",
    "solve tsp google-matrix.json": "'rows.elements.distance.value', 'rows.elements.duration",
    "solve tsp vroom.json --weight distances": "no matrix is called 'distances'",
    "solve clique small.clq.b --k 3": "binary DIMACS",
    "solve maxcut ten.col.b": "binary DIMACS",
    "solve tsp matrix.tar.gz": "a tar archive; unpack it",
    "solve tsp matlab-literal.m": ":1: this is an assignment or a call, as in MATLAB",
    "solve tsp matlab-display-scale.txt": ":3: this is MATLAB's printed format",
    "solve apsp timestamps.gexf": ":5: dynamic graphs",
}


@pytest.fixture
def command(monkeypatch, capsys):
    def run(arguments, *more, folder=FOLDER):
        monkeypatch.chdir(folder)
        monkeypatch.setattr(sys, "argv", ["doubling", *arguments.split(), *map(str, more)])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("arguments", ANSWERED)
def test_answered(command, arguments):
    code, said = command(arguments)
    assert code == 0 and all(part in said for part in ANSWERED[arguments]), said


@pytest.mark.parametrize("arguments", REFUSED)
def test_refused(command, arguments):
    code, said = command(arguments)
    assert code == 2 and REFUSED[arguments] in said and said.count("\n") == 1, said


@pytest.mark.parametrize("arguments", ANSWERED_LISTS)
def test_answered_lists(command, arguments):
    code, said = command(arguments, folder=LISTS)
    assert code == 0 and ANSWERED_LISTS[arguments] in said, said


@pytest.mark.parametrize("arguments", REFUSED_LISTS)
def test_refused_lists(command, arguments):
    code, said = command(arguments, folder=LISTS)
    assert code == 2 and REFUSED_LISTS[arguments] in said, said


@pytest.mark.parametrize(
    ("arguments", "target"), [("five.txt --target 40", 40), ("n-and-target.txt", 41)]
)
def test_a_solution_must_have_the_target(command, arguments, target):
    code, said = command(f"check subset-sum {arguments} zero-one.sol", folder=LISTS)
    assert code == 1 and f"does not have the target {target}\nvalue: 39" in said


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("minus-one", [{"optimum": "16"}, {"lower_bound": "30", "upper_bound": "36"}]),
        ("flag-column", [{"optimum": "16"}, {"upper_bound": "34"}]),
        ("spaced-header", [{"best_known": "16"}, {"best_known": "34"}]),
        ("long-title", [{"best_known": "16"}, {"best_known": "34"}]),
        ("scip", [{"optimum": "16"}, {"best_known": "34"}]),
        ("compact", [{"optimum": "16"}, {"optimum": "34"}]),
        ("two-decimals", [{"optimum": "3.78"}]),
    ],
)
def test_a_config_has_the_listed_optima(name, known):
    assert [file.known for file in read_config(LISTS / f"{name}.yaml").files] == known


def test_a_sweep_takes_each_files_target_and_a_rounded_optimum(command, tmp_path):
    from harness import load

    (tmp_path / "sweep.yaml").write_text(
        f"rounds: 1\nsolvers: naive\nfiles:\n"
        f"- {{type: subset-sum, path: '{LISTS}/*-target.*', question: exact}}\n"
        f"- {{type: spanning-tree, path: {LISTS}/real1.rud, optima: {LISTS}/two-decimals.csv}}\n"
    )
    code, said = command("run sweep.yaml --no-report --out out", folder=tmp_path)
    assert code == 0 and "'instance' as the name and 'optimum' as the optimum" in said, said
    runs = load(tmp_path / "out").sort_values("file")
    assert [*runs["status"]] == ["infeasible", "ok", "ok"]
    assert [*map(str, runs["target"].dropna())] == ["41", "40"]


def test_a_sweep_names_the_file_that_states_no_target(command, tmp_path):
    entry = f"{{type: subset-sum, path: {LISTS}/five.txt, question: exact}}"
    (tmp_path / "sweep.yaml").write_text(f"solvers: naive\nfiles: {entry}")
    code, said = command("run sweep.yaml", folder=tmp_path)
    assert code == 2 and "sweep.yaml:2: " in said and "five.txt states none" in said


def test_a_config_tells_columns_apart_by_their_case(command, tmp_path):
    from harness import load

    command("run column-case.yaml --no-report --out", tmp_path / "out")
    assert [str(value) for value in load(tmp_path / "out")["value"]] == ["60"]


@pytest.mark.parametrize(
    ("arguments", "part"), [("solve tsp -", "value: 72\n"), ("analyze -", "10 edges")]
)
def test_standard_input(command, monkeypatch, arguments, part):
    with (FOLDER / "matrix.npy").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        code, said = command(arguments)
    assert code == 0 and part in said


@pytest.mark.parametrize(
    ("text", "options", "code", "part"),
    [
        ("3 8\n20 5\n14 30\n8 14\n", "", 2, "--format points"),
        ("0.5 1\n1 2\n2 0.5\n1 1\n", "", 2, "decimal numbers"),
        ("1 50 60\n2 70 15\n3 25 90\n4 60 70\n", "", 2, "--format points"),
        ("Ost,Nord\n12,7\n42,7\n42,47\n12,47\n", "", 2, "x and y"),
        ('[{"id": 1, "stop": 0}, {"id": 2, "stop": 1}, {"id": 3, "stop": 2}]', "", 2, "not edges"),
        ('[{"a": {"x": 1}, "b": {"x": 2}, "km": 3}]', "", 2, "nested objects"),
        ("array([[0, 1, 2],\n       [1, 0, 3],\n       [2, 3, 0]])\n", "", 2, "Python"),
        ("1 2\n2 3\n3 4\n", "--json", 0, "; the file was read as edges: undirected, 4 vert"),
        ("1 2\n2 3\n3 4\n4 1\n", "", 0, "value: 4\n"),
        ("id,from,to,km\n1,1,2,4\n2,2,3,4\nTotal,3,5,8\n", "", 2, ":4: this row is a total"),
        ("from,to,km\n1E+00,2,4\n2E+00,3,5\n3E+00,1,6\n", "", 0, "value: 15\n"),
        ("a,b,c,city,\n0,1,2,a,\n1,0,3,b,\n2,3,0,c,\n", "", 0, "value: 6\n"),
        ("a c x\na b 1\nb c 2\nc d 3\nd a 4\n", "--missing x", 0, "value: 10\n"),
        ("a b 1\nb c 2\nc a 3\nc d x\n", "--missing x", 0, "4 vertices, 3 edges"),
        ("0 4 ? 9\n4 0 6 ?\n? 6 0 3\n9 ? 3 0\n", "", 2, "--missing"),
    ],
)
def test_doubts_and_marks(command, tmp_path, text, options, code, part):
    (tmp_path / "input").write_text(text)
    found, said = command(f"solve tsp {options}", tmp_path / "input")
    assert found == code and part in said, said


def test_shrink_passes_its_options_on_to_check(command, tmp_path):
    options = "--header true --read-as edges --out"
    code, said = command(f"shrink maxcut edges-pandas-012-header.csv {options}", tmp_path / "small")
    assert code == 0 and "4 vertices" in said and "--header true --format edges" in said


def test_a_sweep_shows_and_records_each_reading(command, tmp_path):
    from harness import load

    config = tmp_path / "sweep.yaml"
    config.write_text(
        f"files: [{{type: maxcut, path: {FOLDER}/edges-length-and-weight.csv, weight: length}}]\n"
        "solvers: naive\nrounds: 1\n"
    )
    summary = "edges: undirected, 4 vertices, 4 edges; weights from the column 'length'"
    note = "the column 'weight' is not used"
    _, said = command("run --dry-run", config)
    assert summary in said and note in said
    _, said = command("run --no-report", config, "--out", tmp_path / "out")
    (run,) = load(tmp_path / "out").itertuples()
    assert (str(run.value), run.reading, run.reading_notes) == ("1000", summary, note)
    assert note in said


@pytest.mark.parametrize(
    ("options", "code"),
    [("", 3), ("--solver gap", 3), ("--algorithm auto", 3), ("--algorithm highs", 2)],
)
def test_a_header_can_rule_a_run_out(command, tmp_path, options, code):
    """The body is damaged, so only a run that is refused from the header exits with 3."""
    path = tmp_path / "large.tsp"
    path.write_text("DIMENSION: 3000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n")
    found, said = command(f"solve tsp {options}", path)
    assert found == code and ("on 3,000 vertices" in said) == (code == 3)
