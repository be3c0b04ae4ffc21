"""A new version of the library brings back only the runs that it could change."""

import json
import shutil

import pytest

from harness.model.limits import Limits
from harness.plugins.method_code import method_code
from harness.sweep.pruning import Pruner
from harness.sweep.resume import Policy, backlog
from tests.runner.conftest import ROOT, naive

pytestmark = pytest.mark.slow


@pytest.fixture
def edit(lab):
    """The lab runs a copy of the packages. This appends to a file of it, or replaces text there."""
    copy = lab.folder / "copy"
    for package in ("doubling", "generators", "harness"):
        shutil.copytree(ROOT / package, copy / package)
    lab.environment["PYTHONPATH"] = str(copy)

    def change(name, new, old=None):
        text = (copy / name).read_text()
        assert old is None or old in text
        (copy / name).write_text(text.replace(old, new, 1) if old else f"{text}\n{new}\n")

    return change


def test_only_the_code_that_a_run_uses_counts(lab, edit):
    (lab.folder / "cut.txt").write_text("1 2 3\n2 3 4\n")
    files = [{"type": "maxcut", "path": "cut.txt"}]
    outside = {"type": "naive", "command": "echo 2"}
    solvers = [*naive("brute"), outside]
    lab.configure(solvers, files=files, exclude=[{"problem": "tsp", "algorithm": "echo"}])
    lab.run()
    before = lab.by("algorithm")

    edit("doubling/problems/tsp.py", '"""Reworded. ', '"""')
    edit("../misbehaving.py", '"""Reworded. ', '"""')
    edit("generators/stream.py", "UNUSED = 1")
    edit("doubling/formats/tables/edge_list.py", "UNUSED = 1")
    assert "2 done, 0 to do" in lab.run("--dry-run") and "2 done, 0 to do" in lab.run()
    after = lab.by("algorithm")
    assert after["brute"]["seconds"] == before["brute"]["seconds"]
    assert after["brute"]["instance_id"] != before["brute"]["instance_id"]

    edit("doubling/solvers/dispatch.py", "CHANGED = 1")
    assert "1 will run again because the solver's code changed" in lab.run("--dry-run")
    edit("generators/instance.py", "_root(seed + 1)", "_root(seed)")
    edit(
        "doubling/formats/text/decoding.py",
        'return text.replace("4", "5")\n\n\n',
        "return text\n\n\n",
    )
    output = lab.run("--dry-run")
    assert "1 will run again because their generator or its data changed" in output
    assert "1 will run again because the instance file is now read differently" in output


@pytest.mark.parametrize(
    "edited, changed",
    [
        ("algorithms/tsp/path_table.py", {"held-karp", "auto"}),
        ("algorithms/tsp/one_trees.py", {"branch-and-bound", "auto"}),
        ("algebra/vectors.py", {"held-karp", "branch-and-bound", "auto"}),
        ("problems/tsp.py", {"held-karp", "branch-and-bound", "auto"}),
        ("problems/clique.py", set()),
        ("algorithms/maxcut/gray_code.py", set()),
        ("solvers/scaled.py", set()),
    ],
)
def test_an_edit_changes_the_digests_of_its_users(lab, edit, edited, changed):
    lab.configure(naive("held-karp", "branch-and-bound", "auto"), plugins=None)
    script = (
        "import json, pathlib\n"
        "from harness.config.reader import read_config\n"
        "from harness.plugins.method_code import method_code\n"
        "methods = read_config(pathlib.Path('sweep.yaml')).methods['tsp']\n"
        "print(json.dumps({m.algorithm: method_code(m) for m in methods}))"
    )
    before = json.loads(lab.finish(lab.spawn("-c", script)))
    edit(f"doubling/{edited}", "CHANGED = 1")
    after = json.loads(lab.finish(lab.spawn("-c", script)))
    assert {name for name in before if before[name] != after[name]} == changed


def test_the_library_imports_itself_in_the_one_form_that_is_followed():
    lines = (line.strip() for p in ROOT.glob("doubling/**/*.py") for line in p.open("rb"))
    assert not [line for line in lines if line.startswith((b"import doubling", b"from ."))]


@pytest.mark.parametrize("status, stands", [("ok", True), ("timeout", True), ("memout", False)])
def test_a_programs_record_of_the_last_release_stands_if_it_is_sound(plan, status, stands):
    (run,) = plan("problems: {type: tsp, n: 5}\nweights: unit\nsolvers: {type: naive, command: sh}")
    record = {"status": status, "time_limit": 60, "memory_limit": 4 << 30, "code": "of the library"}
    record |= {"instance_id": run.instance.instance_id, "plugin": method_code(run.method)}
    assert bool(backlog([run], {run.run_id: record}, Policy(Limits()), Pruner([])).done) == stands
