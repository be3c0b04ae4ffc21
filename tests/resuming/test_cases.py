"""Edits after which a resumed sweep once differed from a fresh one."""

import shutil
from collections import Counter
from pathlib import Path

import pytest

from doubling import InputError
from harness.report.source import Source
from harness.store import read_runs
from harness.store.merging import merge
from tests.resuming.inline import InlinePool, sweep


def column(name, folder="out", by="label"):
    return {record[by]: record.get(name) for record in read_runs(folder).values()}


def labels(folder="out"):
    return Counter(record["label"] for record in read_runs(folder).values())


def replace_in(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def test_a_file_in_two_entries_keeps_the_optimum_of_each(case):
    case("optima-twice")
    for _ in range(3):
        records = [record for _, record in sweep("s.yaml", "out").records]
        found = Counter((r["question"], r["status"], r.get("optimum")) for r in records)
        assert found[("optimum", "wrong", "4")] == found[("exact", "ok", None)] == 5


def test_a_witness_that_only_old_code_accepted_is_no_evidence(case):
    case("old-evidence")
    assert sweep("s1.yaml", "out").exit_code == 1
    replace_in("spaced.py", "STRICT = False", "STRICT = True")
    result = sweep("s2.yaml", "out")
    assert [(r["status"], r["value"]) for _, r in result.records] == [("ok", "16")]
    (warning,) = result.warnings
    assert "gives 16, but naive (take-all) gives 27" in warning


def test_a_limit_in_the_environment_counts(case):
    case("limit-in-env")
    sweep("s.yaml", "out")
    assert column("value") == {"by-env": "20", "by-command": "20"}
    sweep("s5.yaml", "out")
    assert column("value") == {"by-env": "4", "by-command": "4"}


@pytest.mark.parametrize("depends", ["", ", depends='w.txt'", ", depends=['*.txt']"])
def test_an_instance_that_comes_out_differently_brings_its_runs_back(case, depends):
    case("family-data")
    replace_in("mine.py", '"fromfile"', f'"fromfile"{depends}')
    sweep("s.yaml", "out")
    sweep("s.yaml", "out", again := InlinePool())
    assert (again.runs, again.checks) == (0, 0 if depends else 1)
    Path("w.txt").write_text("100 200 300")
    sweep("s2.yaml", "out", rounds=2)
    assert column("value") == {"naive": "1200", "gap": "1200"}
    Path("w.txt").write_text("100  200  300\n")
    sweep("s2.yaml", "out", again := InlinePool())
    assert again.runs == 0


def test_runs_that_got_different_instances_come_back_though_depends_lacks_the_file(case):
    case("family-data")
    replace_in("mine.py", '"fromfile"', '"fromfile", depends=[]')
    sweep("s.yaml", "out")
    Path("w.txt").write_text("100 200 300")
    sweep("s2.yaml", "out")
    sweep("s2.yaml", "out", again := InlinePool())
    assert again.runs == 1 and column("value") == {"naive": "1200", "gap": "1200"}


def test_a_missing_file_under_depends_is_named(case):
    case("family-data")
    replace_in("mine.py", '"fromfile"', '"fromfile", depends="v.txt"')
    with pytest.raises(InputError, match=r"s\.yaml:4: .*fromfile depends on v\.txt"):
        sweep("s.yaml", "out")


def test_a_result_that_could_not_be_replaced_is_not_current(case):
    case("family-data")
    sweep("s.yaml", "out")
    Path("w.txt").write_text("")
    assert sweep("s.yaml", "out").exit_code == 2
    assert Source(Path("out"), {}).outside == 1


def test_a_new_label_reaches_all_runs_of_its_method(case):
    case("renamed")
    sweep("before.yaml", "out")
    sweep("after.yaml", "out", again := InlinePool())
    assert labels() == {"Held-Karp": 6} and again.runs == 0


def test_a_new_label_leaves_apart_what_a_merge_kept_apart(case):
    case("merged")
    sweep("A2.yaml", "out")
    replace_in("p.sh", "1 2 3 4", "2 3 4 1")
    sweep("A2.yaml", "later")
    merge([Path("later")], Path("out"))
    replace_in("A2.yaml", "mine", "ours")
    sweep("A2.yaml", "out")
    assert labels() == {"ours": 1, "mine [later]": 1}


def test_a_new_label_does_not_reach_a_program_of_that_name_in_another_folder(case, tmp_path):
    case("merged")
    for build in ("old", "new"):
        Path(build).mkdir()
        shutil.copy("p.sh", build)
        replace_in(f"{build}/p.sh", "echo", f"# {build}\necho")
        shutil.copy("A2.yaml", "s.yaml")
        replace_in("s.yaml", "./p.sh 1, label: mine", f"{tmp_path}/{build}/p.sh, label: {build}")
        sweep("s.yaml", "out")
    assert labels() == {"old": 1, "new": 1}


@pytest.mark.parametrize("folders, out", [("AB", "M"), ("BA", "M"), ("B", "A"), ("A", "B")])
def test_a_merged_folder_knows_the_current_runs_of_each_part(case, folders, out):
    case("merged")
    for config, folder in ("A.yaml", "A"), ("A2.yaml", "A"), ("B.yaml", "B"):
        sweep(config, folder)
    merge([*map(Path, folders)], Path(out))
    merge([Path(out)], Path("again"))
    for folder in (out, "again"):
        source = Source(Path(folder), {"current": True})
        assert len(source.whole) == 3
        assert sorted(source.shown["file"]) == ["a.tsp", "b.tsp"]
        assert set(source.shown["label"]) == {"mine"}


def test_a_merge_judges_by_the_current_runs_and_lists_alone(case):
    case("merged")
    Path("best.txt").write_text("a 3")
    replace_in("A.yaml", "a.tsp}", "a.tsp, optima: best.txt}")
    assert sweep("A.yaml", "A").exit_code == 1
    sweep("B.yaml", "A")
    assert merge([Path("A")], Path("alone")).wrong == 2
    Path("best.txt").write_text("a 4")
    sweep("A.yaml", "B")
    assert merge([Path("A"), Path("B")], Path("out")).wrong == 0
    assert column("optimum", by="file") == {"a.tsp": "4", "b.tsp": None}
