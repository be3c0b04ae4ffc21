"""Loading plug-ins: from files, with their neighbours, and from entry points."""

import os
import re
import shutil

import pytest

from doubling import InputError
from harness.execution.worker.making import local_copy
from harness.plugins.loading import load_plugins
from harness.plugins.neighbours import read_plugin
from tests.runner.conftest import ROOT

INSTALLED = """
import doubling, generators

@generators.weight_family("Word")
def word(rng, *, Text: str):
    return [ord(letter) for letter in Text]

@doubling.algorithm("maxcut", "Pair", "combinatorial", options={"Mode": ("a", "B")})
def pair(problem, context):
    return doubling.Answer(sum(problem.weights), details=context.options)
"""


def test_the_example_of_the_docs_gets_embedding_and_gap(lab):
    page = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    for name, text in re.findall(r'```\w+ title="(.+?)"\n(.*?)```', page, re.DOTALL):
        (lab.folder / name).write_text(text)
    (command, shown), *_ = re.findall(r"```console\n\$ doubling (.+?)\n(.*?)```", page, re.DOTALL)
    assert shown.removesuffix("...\n") in lab.doubling(*command.split(), "--out", lab.out.name)
    runs = {(record["solver"], record["weights.bits"]): record for record in lab.records()}
    assert runs["naive", 6]["value"] == runs["embedding", 6]["value"] == runs["gap", 6]["value"]
    assert runs["naive", 200]["value"] == runs["gap", 200]["value"]
    assert int(runs["gap", 200]["encoded_range"]) < 200
    assert int(runs["embedding", 200]["encoded_range"]) > 2**190


def test_an_entry_point_joins_with_its_own_spelling_and_its_code_is_watched(lab):
    site = lab.folder / "site"
    for name, text in {
        "extra/__init__.py": INSTALLED,
        "extra-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: extra\nVersion: 1\n",
        "extra-1.dist-info/entry_points.txt": "[doubling.plugins]\nextra = extra\n",
    }.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_text(text)
    lab.environment["PYTHONPATH"] += f"{os.pathsep}{site}"
    lab.configure(
        [{"Type": "Naive", "algorithm": "Pair", "Mode": "B"}],
        problems={"type": "MaxCut", "n": 2},
        weights={"type": "Word", "Text": "Z"},
        plugins=None,
    )
    lab.run()
    (record,) = lab.records()
    assert (record["value"], record["detail.Mode"]) == (str(ord("Z")), "B")
    (site / "extra" / "helper.py").touch()
    assert "1 will run again" in lab.run("--dry-run")


@pytest.mark.parametrize(
    "source, words",
    [
        ("def broken(:", "SyntaxError"),
        ("import not_installed", "No module named 'not_installed'"),
        ("raise SystemExit", "SystemExit"),
        ("doubling.algorithm('tps', 'mine', 'algebraic')", "did you mean 'tsp'?"),
        ("doubling.algorithm('tsp', 'mine', 'algebra')", "did you mean 'algebraic'?"),
        (
            "doubling.algorithm('tsp', 'held-karp', 'combinatorial')(print)",
            "already has a built-in",
        ),
        ("doubling.algorithm('tsp', 'mine', 'algebraic', cos='n')", "did you mean 'cost'?"),
        ("doubling.algorithm('tsp', 'mine', 'algebraic', cost='n!')", "cannot read the cost"),
        ("doubling.algorithm('tsp', 'mine', 'combinatorial', cost='n R')", "choose from: n, m"),
        (
            "doubling.algorithm('tsp', 'a', 'algebraic', cost=doubling.Cost('n', bipartit='1'))",
            "did you mean 'bipartite'?",
        ),
        ("doubling.algorithm('tsp', 'a', 'algebraic', default=True)(print)", "already the default"),
        ("doubling.solver('gap', 'algebraic')(print)", "'gap' is a built-in solver"),
        ("doubling.solver('My Solver', 'algebraic')", "lower-case letters"),
        ("doubling.problem(type('A', (doubling.TSP,), {}))", "'tsp' is a built-in problem"),
        ("doubling.problem(type('A', (doubling.Problem,), {'name': 'a'}))", "score and sums"),
        ("doubling.Parameter('seed', int, 'mine')", "cannot be called 'seed'"),
        ("doubling.Parameter('lambda', int, 'mine')", "no keyword of Python"),
        ("doubling.Sums.of_any(2, 1)", "from 2 to 1 terms"),
        ("import generators; generators.shape('tsp')", "'tsp' is a built-in shape"),
    ],
)
def test_a_plugin_that_cannot_load_is_blamed_by_line(tmp_path, source, words):
    path = tmp_path / "broken.py"
    path.write_text(f"import doubling\n{source}\n")
    with pytest.raises(InputError, match=re.escape(words)) as caught:
        load_plugins([path])
    assert (caught.value.path, caught.value.line) == (path, 2)


USER = """
import doubling
from tools.words import NAME

@doubling.algorithm("tsp", NAME, "combinatorial")
def mine(problem, context):
    import lengths
    return doubling.Answer(lengths.LENGTH)
"""


def lay_out(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_a_plugin_imports_its_neighbours_and_they_are_watched(lab):
    files = {"user.py": USER, "tools/words.py": "NAME = 'mine'", "lengths.py": "LENGTH = 7"}
    lay_out(lab.folder / "own", files | {"unused.py": "", "json.py": "raise SystemExit"})
    lab.configure([{"type": "naive", "algorithm": "mine"}], plugins=["own/user.py"])
    lab.run()
    lay_out(lab.folder / "own", {"unused.py": "EDITED = True"})
    assert "0 to do" in lab.run("--dry-run")
    lay_out(lab.folder / "own", {"lengths.py": "LENGTH = 8"})
    assert "1 will run again" in lab.run()
    assert [record["value"] for record in lab.records()] == ["8"]


def test_a_worker_without_the_folder_gets_the_neighbours(tmp_path):
    files = {"user.py": USER, "tools/words.py": "import deep", "deep.py": "", "lengths.py": ""}
    lay_out(tmp_path / "own", files | {"unused.py": ""})
    plugin = read_plugin(tmp_path / "own/user.py")
    shutil.rmtree(tmp_path / "own")
    copy = read_plugin(local_copy(plugin.path, plugin.files, tmp_path))
    assert (copy.files.keys(), copy.digest) == (files.keys(), plugin.digest)


def test_a_plugin_that_another_imports_runs_once(lab):
    lay_out(lab.folder / "own", {"first.py": "print('ran')", "second.py": "import first"})
    plugins = ["--plugin", "own/first.py", "--plugin", "own/second.py"]
    assert lab.doubling("list", *plugins).splitlines().count("ran") == 1


def test_a_neighbour_is_blamed_by_its_own_line_and_two_may_not_share_a_name(lab):
    lay_out(lab.folder / "a", {"one.py": "import helper", "helper.py": "\n1 / 0"})
    lay_out(lab.folder / "b", {"two.py": "import helper", "helper.py": ""})
    said = lab.doubling("list", "--plugin", "a/one.py", code=2)
    assert said.startswith("doubling: a/helper.py:2: cannot load the plug-in: ZeroDivisionError")
    said = lab.doubling("list", "--plugin", "a/one.py", "--plugin", "b/two.py", code=2)
    assert "each import a 'helper'" in said


OLDER = """
import doubling, generators

@doubling.problem
class Mine(doubling.Problem):
    name = "subset-sum"
    def sums(self):
        return doubling.Sums.of_any(1, 1)
    def score(self, witness):
        return sum(self.weights[i] for i in self.indices(witness))

@doubling.algorithm("subset-sum", "least", "combinatorial")
def least(problem, context):
    return doubling.Answer(min(problem.weights), [problem.weights.index(min(problem.weights))])

@generators.shape("subset-sum")
def items(rng, *, n: int):
    return Mine([1] * n)

@doubling.algorithm("maxcut", "branch-and-bound", "combinatorial")
def mine(problem, context):
    return doubling.Answer(0, [], message="the plug-in's own")
"""


def test_a_plug_in_keeps_a_name_that_has_since_become_built_in(lab):
    (lab.folder / "older.py").write_text(OLDER)
    (lab.folder / "numbers").write_text("5\n3\n8\n")
    (lab.folder / "edges").write_text("a b 1\nb c 2\n")
    assert "value: 3" in lab.doubling("solve", "subset-sum", "numbers", "--plugin", "older.py")
    words = "solve maxcut edges --algorithm branch-and-bound --plugin older.py"
    assert "the plug-in's own" in lab.doubling(*words.split())
