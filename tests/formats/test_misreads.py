"""Ordinary files that are easy to misread, through the command line."""

import sys
from pathlib import Path

import pytest

from harness.cli import main

FOLDER = Path(__file__).parent / "misreads"
ONE_TO_FOUR = "value:\n  0 1 2 3\n"

# The arguments, and what must be printed.
ANSWERED = {
    "solve tsp coords-xy.csv": ["value: 160\n", "euclidean", "--rounding"],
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
}
REFUSED = {
    "solve maxcut qbsolv.qubo": "qbsolv.qubo:2: 'p qubo' is not supported",
    "solve maxcut last-digit-asymmetry.txt": ":3: the weights from 2 to 3 and back differ",
    "run unquoted-glob.yaml --dry-run": ':3: YAML gives * a meaning; quote the pattern: "*.tsp"',
    "run range-with-dash.yaml --dry-run": ":3: n: write the range 8-12 as 8..12",
    "check tsp five.tsp graph.gml": "graph.gml:",
    "solve tsp matrix.json --zero none": "zero must be 'edge' or 'missing'",
}


@pytest.fixture
def command(monkeypatch, capsys):
    def run(arguments, *more):
        monkeypatch.chdir(FOLDER)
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
