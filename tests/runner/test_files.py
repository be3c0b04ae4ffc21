"""Instance files: globs in a config, and the files that ``doubling generate`` writes."""

import csv

import pytest

import doubling
import generators
from harness import load, store
from harness.sweep.export import export

pytestmark = pytest.mark.slow

TRIANGLE = "a b 1\nb c 1\nc a {}\n"
GENERATED = """
problems:
  - {type: [tsp, maxcut, steiner, apsp], n: 5}
  - {type: clique, n: 6, k: 4, sense: min}
  - {type: [minplus-conv, minplus-product, subset-conv], n: 3}
weights: [{type: gap, bits: [8, 200]}]
exclude: {problem: tsp, bits: 8}
"""
TOURS = "problems: {type: tsp, n: [5, 6]}\nweights: {type: gap, bits: 200}\nseeds: 2\n"


def test_a_glob_names_the_same_runs_wherever_its_folder_is(plan, tmp_path, monkeypatch):
    found = []
    for name in ("here", "there [2]"):
        for file in ("a.txt", "deep/b.txt", "deep/c.md"):
            (tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / file).write_text(TRIANGLE.format(3))
        monkeypatch.setenv("DOUBLING_CORPUS", str(tmp_path / name))
        runs = plan("files: {type: tsp, path: $DOUBLING_CORPUS/**/*.txt}\nsolvers: naive")
        found.append([(run.columns["file"], run.run_id, run.instance.instance_id) for run in runs])
    assert found[0] == found[1] and [name for name, _, _ in found[0]] == ["a.txt", "b.txt"]


def test_unreadable_files_stop_a_sweep_unless_skipped_and_changed_ones_run_again(lab):
    (lab.folder / "good.txt").write_text(TRIANGLE.format(3))
    (lab.folder / "bad.txt").write_text(TRIANGLE.format("3x"))
    entry = {"type": "tsp", "path": f"{lab.folder}/*.txt"}
    lab.configure(["naive"], problems=None, weights=None, files=[entry])
    output = lab.run(code=2)
    assert "bad.txt:3:" in output and "skip_unreadable" in output and not lab.lines()

    lab.configure(["naive"], problems=None, weights=None, files=[entry | {"skip_unreadable": True}])
    assert "bad.txt:3:" in lab.run()
    assert [(r["file"], r["n"], r["value"]) for r in lab.records()] == [("good.txt", 3, "5")]
    assert store.read_sweeps(lab.out)[0]["skipped"] == ["bad.txt"]
    assert not any(str(lab.folder) in path.read_text() for path in lab.out.iterdir())

    (lab.folder / "good.txt").write_text(TRIANGLE.format(4))
    assert "1 will run again because the instance file changed" in lab.run("--dry-run")


def test_a_sweep_of_the_corpus_gives_the_published_optima(lab, corpus):
    optima = {"burma14.tsp": "3323", "gr17.tsp": "2085"}
    lab.environment["DOUBLING_CORPUS"] = str(corpus)
    files = {"type": "tsp", "path": [f"$DOUBLING_CORPUS/**/{name}" for name in optima]}
    lab.configure(["naive"], problems=None, weights=None, files=files)
    lab.run()
    assert {record["file"]: record["value"] for record in lab.records()} == optima


def test_generated_files_hold_the_instances_of_the_config(plan, tmp_path):
    instances = {run.instance.instance_id: run.instance for run in plan(GENERATED + "solvers: gap")}
    assert export(tmp_path / "sweep.yaml", tmp_path / "made") == len(instances) == 15
    with (tmp_path / "made" / "instances.csv").open() as index:
        rows = list(csv.DictReader(index))
    assert {row["instance_id"] for row in rows} == instances.keys()
    for row in rows:
        recipe = instances[row["instance_id"]].recipe
        expected = generators.generate(recipe.problem, recipe.weights, recipe.seed).problem
        assert doubling.read(row["problem"], tmp_path / "made" / row["file"]) == expected


def test_a_sweep_of_generated_files_gives_the_answers_of_the_config(lab):
    (lab.folder / "sweep.yaml").write_text(TOURS)
    assert "4 instances" in lab.doubling(
        "generate", "sweep.yaml", "--out", "a", "--format", "tsplib"
    )
    files = "files: {type: tsp, path: a/*.tsp}\nsolvers: naive\nmin_time: 0"
    (lab.folder / "sweep.yaml").write_text(TOURS + files)
    lab.run()
    values = load(lab.out).groupby("weights")["value"].agg(set)
    assert values["file"] == values["gap"] and len(values["gap"]) == 4


def test_a_format_that_cannot_hold_an_instance_is_refused(tmp_path):
    (tmp_path / "sweep.yaml").write_text(TOURS.replace("n: [5, 6]", "n: 5, directed: true"))
    with pytest.raises(doubling.InputError, match=r"rudy|directed"):
        export(tmp_path / "sweep.yaml", tmp_path / "made", "rudy")
    assert not list(tmp_path.glob("made/*"))


def test_the_names_of_columns_keep_their_case(lab):
    (lab.folder / "e.csv").write_text("From,To,t,T,On\na,b,1,10,100\nb,c,2,20,200\n")
    files = [{"type": "maxcut", "path": "e.csv", "weight": ["T", "t", "On"], "ends": "FROM,To"}]
    lab.configure(["naive"], files=files, problems=None, weights=None)
    lab.run()
    values = {name: record["value"] for name, record in lab.by("problem.weight").items()}
    assert values == {"T": "30", "t": "3", "On": "300"}
