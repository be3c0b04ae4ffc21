"""Questions in configs, in judging, in reports and on the command line."""

import json
import re

import pytest

import harness
from doubling import InputError
from harness.report.comparison import compare
from tests.report.sweeps import frame, read_csv, run
from tests.report.test_findings import sentences
from tests.runner.conftest import ROOT
from tests.runner.test_optima import answer, judged

WEIGHTS = "weights: unit\n"


def test_questions_share_an_instance_and_each_has_its_algorithm(plan):
    runs = plan(
        WEIGHTS + "problems: {type: tsp, n: 5, question: [optimum, count, exact], target: [5, 6]}\n"
        "solvers: [naive, shrink]"
    )
    assert [
        (r.columns["question"], r.columns.get("problem.target"), r.method.algorithm) for r in runs
    ] == [
        ("optimum", None, "held-karp"),
        ("optimum", None, "held-karp"),
        ("count", None, "held-karp-count"),
        ("exact", 5, "held-karp-count"),
        ("exact", 6, "held-karp-count"),
    ]
    assert len({r.instance.instance_id for r in runs}) == 1 and len({r.run_id for r in runs}) == 5
    assert runs[0].run_id == plan(WEIGHTS + "problems: {type: tsp, n: 5}\nsolvers: naive")[0].run_id


@pytest.mark.parametrize(
    ("entry", "solver", "words"),
    [
        (
            "problems: {type: tsp, n: 5, question: count}",
            "shrink",
            "3: shrink changes .* naive with",
        ),
        ("problems: {type: tsp, n: 5, question: counts}", "naive", "2: unknown question"),
        ("problems: {type: tsp, n: 5, question: count, target: 1}", "naive", "2: `target` is only"),
        ("problems: {type: tsp, n: 5, target: big}", "naive", "2: target: 'big' is not a number"),
        ("files: {type: tsp, path: sweep.yaml, question: exact}", "naive", "2: .*needs a `target`"),
    ],
)
def test_a_mistake_is_named(read, entry, solver, words):
    with pytest.raises(InputError, match=rf"sweep\.yaml:{words}"):
        read(f"{WEIGHTS if 'problems' in entry else chr(10)}{entry}\nsolvers: {solver}")


def counted(label, digest, value=7, **more):
    return answer(value, label=label, question="count", polynomial=digest, solutions="9", **more)


@pytest.mark.parametrize(
    ("records", "statuses"),
    [
        ([counted("a", "x"), counted("b", "x"), answer(7, label="c")], "ok ok ok"),
        ([counted("a", "x"), counted("b", "y", plugin="p")], "ok wrong"),
        ([counted("a", "x"), counted("b", "y")], "wrong wrong"),
        ([counted("a", "x"), counted("b", "y", 8)], "ok wrong"),
        ([counted("a", "x"), answer(6, label="b")], "wrong ok"),
        ([answer(9, target="9"), answer(7, label="b", optimum="7")], "ok ok"),
        ([answer(9, target="9"), answer(None, label="b", target="9", verified=False)], "ok wrong"),
        (
            [
                answer(9, target="9"),
                answer(None, label="b", target="9", verified=False, error_bound=0.1),
            ],
            "ok missed",
        ),
    ],
)
def test_answers_are_compared_by_their_question(records, statuses):
    once = judged(*records)
    assert " ".join(record["status"] for record in once) == statuses
    assert judged(*once) == once


def test_no_finding_table_or_plot_pools_two_questions():
    times = {"optimum": (1e-3, 1.0), "count": (1.0, 1e-3)}
    records = [
        run(label, time, question=question) | {"run_id": f"{label} {question}"}
        for question, pair in times.items()
        for label, time in zip(("naive", "gap"), pair, strict=True)
    ]
    text = " ".join(sentences(records))
    assert "tsp: At n = 8, naive is 1,000" in text and "tsp (count): At n = 8, gap is 1,000" in text
    solvers = harness.tables(frame(records))["solvers"]
    assert solvers[["problem", "question"]].drop_duplicates().to_numpy().tolist() == [
        ["tsp", "optimum"],
        ["tsp", "count"],
    ]
    assert len(harness.plot(frame(records)).axes) == 2


def test_compare_notices_other_counts():
    old, new = (frame([run(question="count", polynomial=digest)]) for digest in "xy")
    assert compare(old, new).failed and not compare(old, old).failed


@pytest.mark.slow
def test_a_sweep_of_all_questions(lab):
    asked = {"question": ["optimum", "count", "exact"]}
    problems = [{"type": name, "n": [5, 6, 7], **asked} for name in ("spanning-tree", "subset-sum")]
    lab.configure(["naive", "gap", "shrink"], problems=problems, rounds=2)
    said = lab.run()
    assert "left out: shrink changes the values" in said and "could not be compared" not in said
    runs = harness.load(lab.out)
    trees = runs.query("problem == 'spanning-tree' and question == 'count'")
    assert len(trees) == 6 and (trees["solutions"] == trees["n"] ** (trees["n"] - 2)).all()
    subsets = runs.query("problem == 'subset-sum' and question == 'exact'")
    assert len(subsets) == 6 and (subsets["value"] == subsets["target"]).all()
    lab.doubling("report", "out", "--figures", "time-vs-n")
    assert (lab.out / "figures/time-vs-n-subset-sum-count.pdf").exists()
    assert len(read_csv(lab.out / "tables/solvers.csv")) == 14
    assert "0 to do" in lab.run()


@pytest.mark.slow
def test_solve_counts_and_finds_a_target(lab):
    (lab.folder / "w.txt").write_text("1 2 4 8 16 32\n")
    solve = ("solve", "subset-sum", "w.txt")
    said = lab.doubling(*solve, "--question", "count", "--csv", "p.csv", "--plot", "p.png")
    assert "solutions: 64 at 64 values" in said and "44 more values" in said
    assert len(read_csv(lab.folder / "p.csv")) == 64 and (lab.folder / "p.png").exists()
    assert len(re.findall(r"^  \d+ 1$", lab.doubling(*solve, "--polynomial"), re.MULTILINE)) == 64
    for target, subset in ("5", "subset: 0 2"), ("0", "subset:"):
        (lab.folder / "s.txt").write_text(
            lab.doubling(*solve, "--target", target).split("\n", 1)[1]
        )
        assert subset in (lab.folder / "s.txt").read_text().splitlines()
        assert f"value: {target}" in lab.doubling("check", "subset-sum", "w.txt", "s.txt")
    said = lab.doubling(*solve, "--target", "2^64", "--json", "--solver", "gap")
    assert json.loads(said.splitlines()[-1])["status"] == "infeasible"


@pytest.mark.slow
def test_the_matching_example_answers_exact(lab):
    problems = [{"type": "matching", "n": 6, "question": "exact"}]
    plugins = [str(ROOT / "examples/matching/matching.py")]
    lab.configure(["gap", "sumset"], problems=problems, plugins=plugins, seeds=6)
    lab.run()
    assert {run["status"] for run in lab.records()} == {"ok", "infeasible"}
    for each in lab.records():
        assert (each["error_bound"] > 0) == (each["status"] == "infeasible")
