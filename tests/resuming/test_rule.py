"""After any edits, a resumed sweep equals a fresh one, and it repeats no run needlessly.

Each seed gives one sequence of edits, interruptions, merges and sweeps. For more of them, set
DOUBLING_SEQUENCES to a number.
"""

import json
import os
import random
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
import yaml

from doubling import InputError
from harness.config.reader import config_of
from harness.store import read_runs
from harness.store.merging import merge
from tests.resuming.inline import sweep
from tests.resuming.world import World, WorldPool

SEQUENCES = int(os.environ.get("DOUBLING_SEQUENCES", 12))
STEPS = 5
COMPARED = ("status", "value", "label", "optimum", "best_known", "excess", "best_is_optimal")
COMPARED += ("instance_id", "instance_digest", "file")
LIMIT_OF = {"timeout": "time_limit", "memout": "memory_limit"}


def stored(folder):
    return read_runs(folder) if Path(folder).exists() else {}


def was_needed(old, new):
    if old["status"] == "pruned" or old["detail.causes"] != new["detail.causes"]:
        return True
    if limit := LIMIT_OF.get(old["status"]):
        return new[limit] > old[limit]
    return new["status"] in LIMIT_OF


def resume(config, folder, patience=None, **options):
    """Sweep, and check each run that was done again."""
    before, result = stored(folder), None
    with suppress(KeyboardInterrupt):
        result = sweep(config, folder, WorldPool(patience), **options)
    after = stored(folder)
    assert before.keys() <= after.keys()
    for run_id, old in before.items():
        new = after[run_id]
        if new["status"] != "pruned" and new.get("detail.serial") != old.get("detail.serial"):
            assert was_needed(old, new), (old, new)
    return result


def assert_equal_to_fresh(config, resumed):
    fresh = sweep(config, "fresh", WorldPool())
    shutil.rmtree("fresh")
    for (run, ours), (_, theirs) in zip(resumed.records, fresh.records, strict=True):
        if theirs["status"] == "pruned" and ours["status"] in LIMIT_OF:
            continue  # A result that was measured does not give way to `pruned`.
        assert [ours.get(key) for key in COMPARED] == [theirs.get(key) for key in COMPARED], run
    assert resumed.exit_code == fresh.exit_code


def assert_one_label_for_each_method(resumed):
    def method(record):
        keys = "problem", "question", "algorithm", "solver.command", "solver.env"
        return tuple(map(record.get, keys))

    labels = {method(record): record["label"] for _, record in resumed.records}
    for record in stored(resumed.folder).values():
        if not record["label"].endswith("]"):  # A merge has kept it apart.
            assert record["label"] == labels.get(method(record), record["label"])


@pytest.mark.parametrize("seed", range(SEQUENCES))
def test_a_resumed_sweep_equals_a_fresh_one(seed, monkeypatch):
    monkeypatch.setattr(yaml, "SafeLoader", yaml.CSafeLoader)  # It is faster.
    rng = random.Random(seed)
    world = World(rng)
    for step in range(STEPS):
        edits = [world.edit() for _ in range(rng.randint(0, 4))]
        config = config_of(json.dumps(world.config), Path("config.yaml"))
        action = rng.choice(["resume", "resume", "interrupt", "part", "elsewhere", "merge"])
        action = "resume" if step in (0, STEPS - 1) else action
        print(edits, action, world.config, sep="\n  ")
        if action == "interrupt":
            resume(config, "out", patience=rng.randrange(6))
        elif action == "part":
            resume(config, "out", where=[{"weights": "file"}] if has_file_runs(config) else [])
        elif action == "elsewhere":
            resume(config, "other")
        else:
            if action == "merge":
                resume(config, "other", patience=rng.choice([3, None]))
            if Path("other").exists():
                with suppress(InputError):  # The two have different lists of optima.
                    merge([Path("other")], Path("out"))
                shutil.rmtree("other")
            resumed = resume(config, "out")
            if step:
                assert_equal_to_fresh(config, resumed)
                assert_one_label_for_each_method(resumed)
    # A message may cite any of several runs that have the same value.
    before = [record | {"message": ""} for record in stored("out").values()]
    resume(config, "out")
    assert [record | {"message": ""} for record in stored("out").values()] == before


def has_file_runs(config):
    asked = {method.question for method in config.methods["spaced"]}
    return any(file.ask.question in asked for file in config.files)
