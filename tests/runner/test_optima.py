"""Known optima: reading them, and judging runs by them."""

from fractions import Fraction
from pathlib import Path

import pytest

from doubling import InputError
from harness.config.optima_lists import read_optima
from harness.store import read_runs
from harness.store.answers import answer_columns
from harness.store.judge import revisions
from harness.store.merging import merge
from harness.store.optima import surprises, unchecked
from tests.report.sweeps import folder

OPTIMUM, BEST = {"optimum": "7542"}, {"best_known": "7542"}
PAIR = {"lower_bound": "7500", "upper_bound": "7542"}


@pytest.fixture
def optima(tmp_path):
    def read(text, *names):
        (tmp_path / "optima.txt").write_text(text, encoding="utf-8")
        files = [Path("set", name) for name in names or ["berlin52.tsp"]]
        known, remarks = read_optima(tmp_path / "optima.txt", files)
        return [known.get(file) for file in files], remarks

    return read


@pytest.mark.parametrize(
    ("text", "known"),
    [
        ("a280 : 2579\nberlin52 : 7542\nEOF\n", OPTIMUM),
        ("Optimal solutions\n\n# TSPLIB\nberlin52: 7542 (EUC_2D)  # proved\n", OPTIMUM),
        ("berlin52.tsp,7542\r\n", OPTIMUM),
        ('"Berlin52";"7542"', OPTIMUM),
        ("berlin52.txt\t7542.0", OPTIMUM),
        ("tsplib/berlin52.tsp 7542", OPTIMUM),
        ("berlin52 = 7542", OPTIMUM),
        ('n,Instance,Optimum,source\n52,berlin52,7542,"Reinelt, 1991"; see: x\n', OPTIMUM),
        ("name  n  opt\nberlin52  52  7542", OPTIMUM),
        ("instance;LB;UB\nberlin52;7542;7542", OPTIMUM),
        ("instance,best known,optimal\nberlin52,7542,yes", OPTIMUM),
        ("instance,value,optimal\nberlin52,7542,no", BEST),
        ("instance,value,kind\nberlin52,7542,best known", BEST),
        ("instance,optimum,best_known\nberlin52,,7542", BEST),
        ("berlin52 : 7542 (best known)", BEST),
        ("berlin52,7542,BKS", BEST),
        ("berlin52 : 7542 (not proven)", BEST),
        ("name,value,optimal\nberlin52,7542,", BEST),
        ("name,best,optimal\nberlin52,7600,7542", OPTIMUM),
        ("berlin52 : 7542 (upper bound)", {"upper_bound": "7542"}),
        ("berlin52 : [7500,7542]", PAIR),
        ("berlin52,7500..7542", PAIR),
        ("instance,lower,upper\nberlin52,7500,7542", PAIR),
        ("berlin52 : <= 7542", {"upper_bound": "7542"}),
        ("name,optimal,value\nberlin52,1,7542", OPTIMUM),
        ("name,value,optimal\nberlin52,7600,7542", OPTIMUM),
        ("name,value,status\nberlin52,7542,2", BEST),
        ("name,opt,lb,ub\nberlin52,-1.0,7500.0,7542.0", PAIR),
        ("berlin52 -1\nother -2", {"optimum": "-1"}),
        ("berlin52 -1", {"optimum": "-1"}),
        ("berlin52 3.70", {"optimum": "3.70"}),
        ("berlin52 4.0\nother 4.5", {"optimum": "4.0"}),
        ("name,opt,lb\nberlin52,3.78,3.7811", {"optimum": "3.78"}),
        ('name,note,opt\nberlin52,"two\nlines",7542', OPTIMUM),
        ("Optima, from TSPLIB\nname,opt\nberlin52,7542", OPTIMUM),
        ("Name Best known\nberlin52 7542", BEST),
        ("=unkn= berlin5\n=best= berlin52 7542\n=bestdual= berlin52 7500", BEST),
        ('[{"n": 52, "instance": "berlin52", "lb": 7500, "ub": 7542}]', PAIR),
        ('{"berlin52": {"n": 52, "optimum": 7542}}', OPTIMUM),
        ('{"optimum": {"berlin52": 7542}}', OPTIMUM),
        ('{"name": ["berlin52"], "bks": [7542]}', BEST),
        ('[["a280", 2579], ["berlin52", 7542]]', OPTIMUM),
        ("berlin52;12,5", {"optimum": "12.5"}),
        (f"berlin52,{'9' * 5000}", {"optimum": "9" * 5000}),
    ],
    ids=lambda case: str(case)[:40],
)
def test_optima_as_people_have_them(optima, text, known):
    assert optima(text)[0] == [known]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x : 1\nberlin52 : 7542*", "2: cannot read '7542\\*'"),
        ("berlin52,52,7542", "1: cannot read .* needs a header"),
        ("berlin52 : 7542 (Smith's)", "1: cannot read"),
        ("name,time\nberlin52,7542", "1: no column is headed"),
        ("berlin52 : 7,542", "1: '7,542' is ambiguous"),
        ("berlin52 : [9, 8]", "1: the lower bound 9 is above"),
        ("berlin52 : 1\nberlin52 : 2", "2: line 1 has another value"),
        ("name,opt\nberlin52,[1,2]", "2: this row has more cells"),
        ("name,opt,length\nberlin52,1,2", "1: two columns"),
        ("name,opt,lb,ub\nberlin52,9,30,36", "2: the lower bound 30 is above the optimum 9"),
        ("Name Best value n\nberlin52 7542 52", "1: the rows have 3 cells"),
        ('{"a280": 1, "berlin52": "many"}', " row 2: cannot read 'many'"),
        ("berlin5 : 7542", " it has no value for any of the files"),
    ],
)
def test_a_doubtful_value_is_refused(optima, text, words):
    with pytest.raises(InputError, match=f"optima.txt:{words}"):
        optima(text)


def test_a_best_known_value_bounds_the_optimum_by_the_sense(tmp_path):
    (tmp_path / "optima").write_text("name,opt,bks\ng,19,16")
    assert read_optima(tmp_path / "optima", [Path("g")], "max")[0] == {Path("g"): {"optimum": "19"}}


@pytest.mark.parametrize(("kind", "optimum"), [("EUC_2D", "18659688"), ("CEIL_2D", "18660188")])
def test_the_files_distance_chooses_between_two_lines(tmp_path, kind, optimum):
    (file := tmp_path / "dsj1000.tsp").write_text(f"EDGE_WEIGHT_TYPE : {kind}\n")
    (tmp_path / "optima").write_text("dsj1000 : 18659688 (EUC_2D)\ndsj1000 : 18660188 (CEIL_2D)\n")
    assert read_optima(tmp_path / "optima", [file])[0] == {file: {"optimum": optimum}}


def test_names_match_exactly_but_for_suffixes_and_folders(optima):
    names = "g05_60.0", "g05_60.1", "C125.9.clq.gz", "a/g.txt", "b/g.txt"
    known, remarks = optima("g05_60.0 1\nC125.9 2\na/g 3\nb/g.txt 4\ngone 5", *names)
    assert [each and each["optimum"] for each in known] == ["1", None, "2", "3", "4"]
    assert (
        remarks[0].endswith("used, as no file is named gone")
        and "no value for g05_60.1" in remarks[1]
    )
    assert optima("b/g.txt 4", *names)[0][3:] == [None, {"optimum": "4"}]
    assert optima("x.tsp 1", "x.tsp", "x.atsp", "x.other.tsp")[0][1:] == [None, None]
    with pytest.raises(InputError, match=r"g may be either of a/g\.txt and b/g\.txt"):
        optima("g 3", *names)


@pytest.mark.parametrize(
    ("entry", "words"),
    [("type: clique, k: [3, 4]", "depends on `k`"), ("type: apsp", "is a list")],
)
def test_a_file_has_one_optimum(read, tmp_path, entry, words):
    (tmp_path / "g.txt").write_text("g 1")
    with pytest.raises(InputError, match=words):
        read(f"files: [{{{entry}, path: g.txt, optima: g.txt}}]\nsolvers: naive")


def answer(value, sense="min", label="a", **more):
    record = {"run_id": label, "instance_id": "i", "label": label, "algorithm": label, "file": "f"}
    record |= {"status": "ok", "verified": True, "error_bound": 0.0, "sense": sense}
    return record | answer_columns(value, sense) | more


def judged(*records):
    changed = {record["run_id"]: record for record in revisions(records)}
    return [changed.get(record["run_id"], record) for record in records]


@pytest.mark.parametrize(
    ("run", "status"),
    [
        (answer(7542, **OPTIMUM), "ok"),
        (answer(8710, **OPTIMUM), "wrong"),
        (answer(8710, **BEST), "wrong"),
        (answer(None, **OPTIMUM), "wrong"),
        (answer(8710, **OPTIMUM, error_bound=0.1), "missed"),
        (answer(7541, **OPTIMUM, verified=False), "wrong"),
        (answer(7541, **OPTIMUM, verified=False, heuristic=True), "wrong"),
        (answer(7541, **OPTIMUM), "ok"),
        (answer(7520, **PAIR), "ok"),
        (answer(7543, **PAIR), "wrong"),
        (answer(7520, "max", **PAIR), "ok"),
        (answer(7499, "max", **PAIR), "wrong"),
        (answer(0, "max", **BEST), "wrong"),
        (answer(Fraction("3.785"), optimum="3.78"), "ok"),
        (answer(Fraction("3.775"), optimum="3.78", verified=False), "ok"),
        (answer(Fraction("3.776"), "max", best_known="3.78"), "ok"),
        (answer(Fraction("3.7851"), optimum="3.78"), "wrong"),
        (answer(Fraction("3.781"), optimum="3.780"), "wrong"),
        (answer(Fraction("4.1"), optimum="4"), "wrong"),
        (answer(2**200 + 1, optimum=str(2**200)), "wrong"),
    ],
)
def test_an_exact_run_is_held_to_the_list(run, status):
    assert judged(run)[0]["status"] == status


@pytest.mark.parametrize(("known", "optimal"), [(OPTIMUM, True), (BEST, False), (PAIR, False)])
def test_a_heuristics_excess_is_over_the_listed_value(known, optimal):
    (run,) = judged(answer(8710, heuristic=True, **known))
    assert (run["status"], run["best_is_optimal"]) == ("ok", optimal)
    assert run["excess"] == pytest.approx(8710 / 7542 - 1)


def test_a_witness_that_beats_the_list_is_reported_and_refutes_those_who_agree_with_it():
    better, other = judged(answer(7541, **OPTIMUM), answer(7542, label="b", **OPTIMUM))
    assert (better["status"], other["status"]) == ("ok", "wrong")
    (warning,), contradicted = surprises([better, other])
    assert contradicted and "7541, which beats the known optimum 7542" in warning
    (warning,), contradicted = surprises([answer(7543, "max", **BEST)])
    assert not contradicted and "new record" in warning
    assert surprises([answer(7542, **OPTIMUM)]) == ([], False)


def test_answers_that_round_to_the_listed_value_are_still_compared():
    runs = [answer(Fraction(value), label=value, optimum="3.78") for value in ("3.776", "3.781")]
    assert [run["status"] for run in judged(*runs)] == ["ok", "wrong"]
    assert surprises(runs) == ([], False)


def test_of_two_lists_for_a_file_the_same_one_counts_in_any_order():
    runs = [answer(8, optimum="8"), answer(8, label="b", optimum="7")]
    assert judged(*runs) == judged(*runs[::-1])[::-1]


def test_an_answer_is_unchecked_without_a_list_or_another_solver():
    assert unchecked([answer(1), answer(2, run_id="seed")]) == {"a", "seed"}
    assert unchecked([answer(1), answer(1, label="b")]) == unchecked([answer(1, **BEST)]) == set()
    assert unchecked([answer(1), answer(1, label="tuned", algorithm="a")]) == {"a", "tuned"}
    assert unchecked([answer(1, "max", upper_bound="5")]) == {"a"}


def test_folders_with_different_lists_are_not_merged(tmp_path):
    first, second, third = (
        folder(tmp_path / name, [answer(7542, label=name, **known)])
        for name, known in zip("abc", [OPTIMUM, {}, {"optimum": "9"}], strict=True)
    )
    merge([second, first], tmp_path / "ab")
    assert {run["optimum"] for run in read_runs(tmp_path / "ab").values()} == {"7542"}
    with pytest.raises(InputError, match="different optima for f"):
        merge([first, third], tmp_path / "ac")


@pytest.mark.slow
def test_a_changed_list_judges_stored_runs_again(lab):
    (lab.folder / "g.txt").write_text("1 2 3\n2 3 4\n1 3 5\n")
    entry = {"type": "maxcut", "path": "g.txt"}

    def run(code, text=None, *options):
        (lab.folder / "Optima.csv").write_text(text or "")
        files = [entry | ({"optima": "Optima.csv"} if text else {})]
        lab.configure(["naive"], files=files, problems=None, weights=None)
        said = lab.run(*options, code=code)
        page = lab.doubling("report", "out", "--figures", "answer") and lab.out / "report.html"
        return said, page.read_text(), lab.records()[0]

    said, page, _ = run(0)
    assert "1 of 1 answers could not be compared" in said and "could not be compared" in page
    said, page, record = run(1, "g,8")
    assert record["status"] == "ok" and "WARNING" in said and "beats the known optimum 8" in page
    assert "0 to do" in said and "could not be compared" not in said + page
