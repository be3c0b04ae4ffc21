"""A config as an asv suite, called as asv calls it. tests/project has a run of asv itself."""

import json
import math
import runpy
import subprocess
import sys
from pathlib import Path
from statistics import fmean
from types import SimpleNamespace

import pytest
from asv.config import Config

from doubling.errors import InputError
from harness.asv import tracks
from harness.asv.environment import Borrowing
from harness.cli.commands import init
from harness.store import read_runs
from harness.sweep.plan import make_plan

SUITE = "import harness\nTours = harness.asv_suite('sweep.yaml')\n"
CONFIG = "problems: {type: tsp, n: [5, 6]}\nweights: unit\nsolvers: [naive, gap]\n"
FIVE, SIX = "tsp n=5", "tsp n=6"
PLUGIN = """
import itertools, doubling

def add(name, choose, **facts):
    @doubling.algorithm("tsp", name, "combinatorial", **facts)
    def run(problem, context):
        if name == "asv-small" and problem.n > 5:
            raise doubling.Refused("too many cities")
        tours = [[problem.labels[0], *rest] for rest in itertools.permutations(problem.labels[1:])]
        tour = choose(tours, key=problem.score)
        return doubling.Answer(problem.score(tour), tour)

add("asv-best", min)
add("asv-small", min)
add("asv-wrong", max)
add("asv-rough", max, heuristic=True)
"""


@pytest.fixture
def suite(tmp_path, monkeypatch):
    """Load a suite from a folder below its config."""
    monkeypatch.setattr(sys, "tracebacklimit", 1000, raising=False)

    def load(text):
        (tmp_path / "sweep.yaml").write_text(text)
        variables = {}
        exec(compile(SUITE, tmp_path / "suites/tours.py", "exec"), variables)
        return variables["Tours"]()

    return load


def tracked(suite):
    return {name.removeprefix("track_") for name in dir(suite) if name.startswith("track_")}


def test_a_suite_has_the_names_of_its_variable_settings_and_solvers(suite):
    tours = suite(f"{CONFIG}seeds: 3")
    assert type(tours).__name__ == "Tours" and tours.params == ([FIVE, SIX], ["naive", "gap"])
    varied = suite(CONFIG.replace("[5, 6]", "5").replace("unit", "{type: ap, bits: [4, 8]}"))
    assert varied.params[0] == ["tsp n=5 bits=4", "tsp n=5 bits=8"]
    assert tracked(tours) == {"time", "peak_memory", "encoded_range"}
    counted = suite(
        CONFIG.replace("gap", "{type: shrink, heuristic: true}") + "count: instructions"
    )
    assert tracked(counted) == {"time", "peak_memory", "instructions", "excess"}


def test_the_history_lasts_as_long_as_the_same_is_measured(suite, tmp_path):
    version = suite(CONFIG).version
    assert suite(f"# A note.\n{CONFIG}limits: {{time: 9s}}").version == version
    others = [f"{CONFIG}seeds: 2", CONFIG.replace("gap", "{type: gap, bounds: paper, label: gap}")]
    assert version not in [suite(text).version for text in others]
    versions = set()
    for weight in (1, 2):
        (tmp_path / "g.txt").write_text(f"a b {weight}\nb c 1\nc a 1\n")
        versions.add(suite("files: {type: tsp, path: g.txt}\nsolvers: naive").version)
    assert len(versions) == 2


def test_code_is_the_commits_and_instances_are_the_working_trees(suite, tmp_path, monkeypatch):
    monkeypatch.setenv("ASV_ENV_DIR", str(tmp_path / "env"))
    monkeypatch.setenv("ASV_CONF_DIR", str(tmp_path))
    (tmp_path / "g.txt").write_text("a b 1\nb c 1\nc a 1\n")
    (tmp_path / "mine.py").write_text("raise ValueError('from the working tree')")
    text = "files: {type: tsp, path: g.txt}\nsolvers: naive\nplugins: mine.py"
    with pytest.raises(SystemExit) as stop:
        suite(text)
    missing = f"there is no plug-in file {tmp_path}/env/project/mine.py"
    assert str(stop.value) == f"doubling: {tmp_path}/sweep.yaml:3: {missing}"
    (tmp_path / "env/project").mkdir(parents=True)
    versions = set()
    for commit in (1, 2):
        (tmp_path / "env/project/mine.py").write_text(f"COMMIT = {commit}")
        versions.add(suite(text).version)
    assert len(versions) == 1


@pytest.mark.slow
def test_a_sweep_gives_values_missing_values_and_failures(tmp_path):
    """In a process of its own, since its plug-in registers algorithms."""
    (tmp_path / "mine.py").write_text(PLUGIN)
    (tmp_path / "sweep.yaml").write_text(
        "plugins: mine.py\nproblems: {type: tsp, n: [5, 6]}\nweights: uniform\nseeds: 2\n"
        "min_time: 0\nrounds: 1\nexclude: {algorithm: [asv-wrong, asv-rough], n: 6}\n"
        "solvers: {type: naive, algorithm: [asv-best, asv-small, asv-wrong, asv-rough]}"
    )
    calls = """
import json
tours = Tours()
shared, ((five, six), (best, small, wrong, rough)) = tours.setup_cache(), tours.params
values = [tours.track_time(shared, *cell) for cell in [(five, best), (six, small), (six, rough)]]
values += [tours.track_excess(shared, five, rough), tours.track_peak_memory(shared, five, best)]
print(json.dumps(values))
tours.track_time(shared, five, wrong)
"""
    command = [sys.executable, "-c", SUITE + calls]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.count("\n") == 1, done.stderr
    assert (
        done.stderr.startswith("doubling: naive (asv-wrong) on tsp n=5")
        and "wrong: " in done.stderr
    )
    assert "seed 1: refused: too many cities" in done.stdout
    time, refused, excluded, excess, memory = json.loads(done.stdout.splitlines()[-1])
    assert math.isnan(refused) and math.isnan(excluded) and memory == 8 * 2**20
    (journal,) = tmp_path.glob("*/runs.jsonl")
    runs = [run for run in read_runs(journal.parent).values() if run["n"] == 5]
    first, second = (run["samples"] for run in runs if run["algorithm"] == "asv-best")
    assert time["samples"] == [fmean(pair) for pair in zip(first, second, strict=True)]
    assert len(first) == 5
    assert excess == fmean(run["excess"] for run in runs if run["algorithm"] == "asv-rough") > 0


@pytest.fixture
def sweeps(monkeypatch):
    """Stands in for the sweep. The nth one takes n seconds, and ``changes`` alter seed 1."""
    made = SimpleNamespace(configs=[], changes={})

    def run_sweep(config, folder, options):
        made.configs.append(config)
        record = {"status": "ok", "samples": [len(made.configs)], "instructions": 7}
        record["encoded_range"] = str(2**2000)
        records = [
            (run, record | (made.changes if run.columns["seed"] else {}))
            for run in make_plan(config).runs
        ]
        return SimpleNamespace(records=records, impossible=[])

    monkeypatch.setattr(tracks, "run_sweep", run_sweep)
    return made


def test_only_a_further_round_or_a_count_starts_a_further_sweep(suite, sweeps, tmp_path):
    tours = suite(f"{CONFIG}count: instructions")
    times = [tours.track_time(tmp_path, setting, "gap") for setting in (FIVE, SIX, FIVE, SIX)]
    assert [time["samples"] for time in times] == [[1], [1], [2], [2]]
    assert tours.track_encoded_range(tmp_path, FIVE, "gap") == 2000
    assert tours.track_instructions(tmp_path, FIVE, "gap") == 7
    assert [bool(config.keys.count) for config in sweeps.configs] == [False, False, True]


def test_one_stopped_seed_makes_the_value_missing(suite, sweeps, tmp_path):
    sweeps.changes["status"] = "timeout"
    assert math.isnan(suite(f"{CONFIG}seeds: 2").track_encoded_range(tmp_path, FIVE, "gap"))


def test_init_keeps_a_config_and_overwrites_nothing(tmp_path):
    (tmp_path / "sweep.yaml").write_text(CONFIG)
    init.command(tmp_path, asv=True)
    assert Config.load(tmp_path / "asv.conf.json").environment_type == Borrowing.tool_name
    made = runpy.run_path(str(tmp_path / "asv_suites/__init__.py"))
    assert made["Sweep"].params[0] == [FIVE, SIX]
    (tmp_path / "asv.conf.json").unlink()
    with pytest.raises(InputError, match=r"__init__\.py: this file is there already"):
        init.command(tmp_path, asv=True)
    assert not (tmp_path / "asv.conf.json").exists()


def test_an_editable_install_of_the_repository_gives_the_commits_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    environment = Borrowing(Config(), "3", {}, {})
    checkout = tmp_path / "env" / environment.dir_name / "project"
    for folder, origin in ((tmp_path, "working tree"), (checkout, "commit")):
        (folder / "src").mkdir(parents=True)
        (folder / "src/mine.py").write_text(f"print({origin!r})")
    monkeypatch.syspath_prepend(tmp_path / "src")
    environment.create()
    assert environment.run(["-c", "import mine, yaml"]) == "commit\n"
    (listing,) = checkout.parent.rglob("borrowed.pth")
    assert str(Path(json.__file__).parents[1]) not in listing.read_text().splitlines()
