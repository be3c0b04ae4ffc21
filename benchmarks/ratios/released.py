"""`gap` with `auto`, against `gap` as version 0.3.0 had it; and the replies of the baselines."""

import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import doubling
from benchmarks.ratios.timing import Row, Unavailable, faster, instance, same, side_by_side, solving

_RELEASE = "216c1a4"
_PLANE = {"type": "gap", "dimension": 2, "bound": 3, "bits": 200}
_LINE = {"type": "ap", "size": 4, "bits": 200}
_COUNT = {"question": "count"}
_HARD = {"layout": "adversarial"}
_STEINER = {"type": "steiner", "graph": "regular", "terminals": 12} | _HARD
_RACES: list[tuple[str, dict[str, Any], int, dict[str, Any], dict[str, Any], float]] = [
    ("counting tours, no witness", {"type": "tsp"}, 14, _PLANE, _COUNT | {"witness": False}, 20),
    ("best cut", {"type": "maxcut"}, 25, _LINE, {}, 100),
    ("best tour", {"type": "tsp"} | _HARD, 18, _LINE, {}, 15),
    ("best triangle", {"type": "clique", "k": 3} | _HARD, 1024, _LINE, {}, 3),
    ("counting triangles", {"type": "clique", "k": 3}, 512, _PLANE, _COUNT, 3),
    ("best Steiner tree, 12 terminals", _STEINER, 60, _LINE, {}, 1.7),
    ("counting spanning trees", {"type": "spanning-tree"}, 30, _PLANE, _COUNT, 1.7),
]
_TIMER = """
import json, sys, time
import doubling, generators

for shape, weights, seed, keywords in json.load(sys.stdin):
    problem = generators.generate(shape, weights, seed).problem
    doubling.warm_up(problem.name, "gap", **keywords)
    times = []
    while sum(times) < 1 and len(times) < 9:
        start = time.process_time()
        solution = doubling.solve(problem, "gap", verify=False, **keywords)
        times.append(time.process_time() - start)
    print(json.dumps([min(times), str((solution.value, solution.polynomial))]))
"""


def _timed(folder: Path, tasks: list[Any]) -> list[Any]:
    """The least CPU time and the answer of each task, under the packages in a folder."""
    done = subprocess.run(
        [sys.executable, "-c", _TIMER],
        input=json.dumps(tasks),
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
        check=True,
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def released(quick: bool) -> Iterator[Row]:
    project = Path(__file__).parents[2]
    with tempfile.TemporaryDirectory() as old:
        archive = Path(old, "release.tar")
        command = ["git", "archive", "--output", str(archive), _RELEASE, "doubling", "generators"]
        if subprocess.run(command, cwd=project, capture_output=True).returncode:
            raise Unavailable(f"the commit {_RELEASE} is not in this folder's history")
        subprocess.run(["tar", "-xf", archive], cwd=old, check=True)
        for what, shape, n, weights, keywords, target in _RACES[1:2] if quick else _RACES:
            seeds = range(1 if quick else 3)
            tasks = [[shape | {"n": 7 if quick else n}, weights, seed] for seed in seeds]
            before = _timed(Path(old), [[*task, keywords] for task in tasks])
            now = _timed(project, [[*task, keywords | {"algorithm": "auto"}] for task in tasks])
            for seed, ours, theirs in zip(seeds, now, before, strict=True):
                same(ours[1], theirs[1])
                yield faster(f"{what}, n = {n}, seed {seed}", ours[0], theirs[0], target)


def replies(quick: bool) -> Iterator[Row]:
    rng, n = random.Random(0), 12 if quick else 100
    amounts = doubling.SubsetSum(rng.sample(range(130_000), n))
    target = sum(rng.sample(amounts.weights, n // 3))
    jobs = (solving(amounts, "naive", name, target=target) for name in ("bit-set", None))
    yield faster(f"`bit-set` against `meet-in-the-middle`, n = {n}", *side_by_side(*jobs), None)
    graph = instance({"type": "clique", "k": 3, "n": 12 if quick else 512}, _PLANE)
    jobs = (solving(graph, "naive", name, **_COUNT) for name in ("histogram", None))
    what = f"`histogram` against `enumeration-count`, n = {graph.n}"
    yield faster(what, *side_by_side(*jobs), None)
