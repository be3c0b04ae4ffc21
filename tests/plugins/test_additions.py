"""What a plug-in declares reaches the command line, configs, the schema and files."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest

from tests.plugins.conftest import answer

pytestmark = pytest.mark.slow

PLUGIN = ("--plugin", "additions.py")
ROUND_TRIPS = """
import doubling, networkx, additions
star = additions.Star(networkx.path_graph("abc"), hubs="ca", share=0.1, open_end=True, mode="Out")
pick = additions.Pick([10**700, "0.5", -3], count=2)
for problem, format in [(star, "json"), (star, "graphml"), (star, "edges"), (pick, "json")]:
    doubling.write(problem, "saved", format)
    assert doubling.read(problem.name, "saved") == problem, format
print(star.arguments)
"""


@pytest.fixture
def lab(lab):
    shutil.copy(Path(__file__).with_name("additions.py"), lab.folder)
    (lab.folder / "row.txt").write_text("# pick count=3\n5 1 9 2 7\n")
    return lab


def configure(lab, solvers, problems, **more):
    lab.configure(solvers, problems=problems, plugins=["additions.py"], **more)


def test_a_parameter_is_an_option_a_line_of_the_file_and_a_key(lab):
    assert "value: 8\n" in lab.doubling("solve", "pick", "row.txt", *PLUGIN)
    assert "value: 3\n" in lab.doubling("solve", "pick", "row.txt", "--count", "2", *PLUGIN)
    assert "how many to pick" in lab.doubling("check", *PLUGIN, "--help")
    said = lab.doubling("solve", "tsp", "row.txt", "--count", "2", *PLUGIN, code=2)
    assert said == "doubling: `count` belongs to pick, not to tsp\n"
    configure(
        lab,
        ["naive"],
        None,
        weights=None,
        files={"type": "pick", "path": "row.txt", "count": "1..2"},
    )
    lab.run()
    assert {r["problem.count"]: r["value"] for r in lab.records()} == {1: "1", 2: "3"}


def test_parameters_of_every_kind_survive_files(lab):
    said = lab.finish(lab.spawn("-c", ROUND_TRIPS))
    assert said == "{'hubs': ('a', 'c'), 'share': 0.1, 'open_end': True, 'mode': 'Out'}\n"


def test_a_solver_with_a_setting_joins_a_sweep_and_is_watched(lab):
    solvers = ["naive", {"type": "scaled-up", "factor": [2, 5]}]
    configure(lab, solvers, [{"type": "wheel", "n": 6}, {"type": "tsp", "n": 6}])
    lab.run()
    wheels = {r["label"]: r for r in lab.records() if r.get("problem.shape") == "wheel"}
    assert wheels.keys() == {"naive", "scaled-up", "scaled-up (factor=5)"}
    assert {(r["problem"], r["item_count"], r["value"]) for r in wheels.values()} == {
        ("tsp", 10, wheels["naive"]["value"])
    }
    assert wheels["scaled-up (factor=5)"]["detail.factor"] == 5
    with (lab.folder / "additions.py").open("a") as source:
        source.write("EDITED = True\n")
    assert "2 done, 4 to do" in lab.run("--dry-run")  # The wheel is as it was, so naive stands.


def test_the_schema_the_list_and_analyze_know_the_declarations(lab):
    validator = jsonschema.Draft7Validator(json.loads(lab.doubling("schema", *PLUGIN)))
    for value, valid in (3, True), (0, False):
        assert validator.is_valid({"solvers": {"type": "scaled-up", "factor": value}}) == valid
        assert validator.is_valid({"files": {"type": "pick", "path": "a", "count": value}}) == valid
    listed = lab.doubling("list", *PLUGIN)
    assert "scaled-up  Multiplies the weights." in listed and "time:   2^c n" in listed
    found = json.loads(
        answer(lab.doubling("analyze", "row.txt", "--count", "3", "--json", *PLUGIN))
    )
    counts = {solver: estimate["operations"] for solver, estimate in found["estimates"].items()}
    assert (counts["naive"], counts["scaled-up"], counts["gap"]) == ("40", "40", None)


def test_what_a_problem_lacks_is_said(lab):
    lack = "pick has no algebraic algorithm, which gap needs; choose from: naive, shrink, scaled-up"
    said = lab.doubling("solve", "pick", "row.txt", "--solver", "gap", *PLUGIN, code=2)
    assert said == f"doubling: {lack}\n"
    assert "add one with @doubling.algorithm" in lab.doubling("solve", "star", "x", *PLUGIN, code=2)
    configure(lab, ["gap"], [{"type": "pick", "n": 4}])
    assert lack in lab.run(code=2)
    configure(lab, ["gap", "naive"], [{"type": ["pick", "tsp"], "n": 4}])
    said = lab.run("--dry-run")
    assert "3 runs" in said and f"left out: {lack}" in said
    configure(lab, ["naive"], [{"type": "star", "n": 4}])
    assert "star has no shape" in lab.run(code=2)


@pytest.mark.parametrize("algorithm", ["nothing", "unproved", "denial", "silence"])
def test_a_min_plus_answer_of_nothing_is_wrong_with_no_rival(lab, algorithm):
    solvers = [{"type": ["naive", "shrink"], "algorithm": algorithm}]
    configure(lab, solvers, [{"type": "minplus-conv", "n": 5}])
    lab.run(code=1)
    assert lab.statuses("solver") == {"naive": "wrong", "shrink": "wrong"}


def test_an_index_beyond_the_list_is_a_wrong_solution(lab):
    (lab.folder / "chosen").write_text("0 1 99")
    said = lab.doubling("check", "pick", "row.txt", "chosen", *PLUGIN, code=1)
    assert answer(said) == "wrong: 99 is no index from 0 to 4\n"


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("pass", "the solver mine ran no algorithm"),
        ("1 / 0", "mine.py:4: ZeroDivisionError: division by zero"),
        ("raise doubling.DoublingError(job.settings['count'])", "2"),
    ],
)
def test_a_faulty_solver_gets_one_line_and_a_shared_name_reaches_both(lab, body, said):
    setting = "settings=[doubling.Parameter('count', int, 'mine', 7)]"
    source = f"import doubling\n@doubling.solver('mine', 'combinatorial', {setting})\ndef f(job):\n"
    (lab.folder / "mine.py").write_text(f"{source}    {body}\n")
    words = ["solve", "pick", "row.txt", "--count", "2", "--solver", "mine", "--plugin", "mine.py"]
    (line,) = answer(lab.doubling(*words, *PLUGIN, code=1)).splitlines()
    assert line.startswith(f"doubling: {said}")
