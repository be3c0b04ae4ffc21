"""Does `auto` keep up with the best single algorithm, whatever the shape and the weights?"""

import math
import statistics
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import doubling
from benchmarks.ratios.timing import (
    Job,
    Row,
    duration,
    faster,
    instance,
    same,
    side_by_side,
    solving,
    within,
)
from doubling.algorithms import expected_best

_LIMIT = 10
_SEEDS = (2, 3)
"""The algorithms' guesses were fitted on the seeds 0 and 1."""
_FACTOR, _MARGIN = 3, 0.05
WEIGHTS: dict[str, dict[str, Any]] = {
    "uniform": {"type": "uniform", "bits": 16},
    "tied": {"type": "ap", "size": 3, "bits": 8},
    "big-M": {"type": "gap", "generators": "lexicographic", "bound": [141, 1], "bits": 31},
    "lexicographic": {"type": "gap", "generators": "lexicographic", "bound": 7, "bits": 200},
}
SHAPES: list[dict[str, Any]] = [
    *({"type": "tsp", "n": n, "layout": "clustered"} for n in (22, 30, 60)),
    *({"type": "tsp", "n": n} for n in (18, 40)),
    {"type": "tsp", "n": 22, "directed": True},
    {"type": "tsp", "n": 40, "graph": "gnp", "p": 0.15, "planted": True},
    *({"type": "tsp", "n": n, "layout": "adversarial"} for n in (20, 24)),
    *({"type": "maxcut", "n": n} for n in (28, 36)),
    {"type": "maxcut", "n": 50, "graph": "regular"},
    {"type": "maxcut", "n": 64, "graph": "grid"},
    {"type": "clique", "n": 600, "k": 3},
    {"type": "clique", "n": 100, "k": 6},
    {"type": "clique", "n": 400, "k": 4, "graph": "gnp", "p": 0.2},
    {"type": "clique", "n": 80, "k": 6, "layout": "adversarial"},
    {"type": "steiner", "n": 100, "graph": "grid", "terminals": 16},
    {"type": "steiner", "n": 60, "terminals": 14},
    {"type": "steiner", "n": 60, "terminals": 14, "layout": "adversarial"},
    *({"type": "minplus-conv", "n": 2**16, "layout": x} for x in ("random", "adversarial")),
    *({"type": "minplus-product", "n": 512, "layout": x} for x in ("random", "adversarial")),
    {"type": "subset-conv", "n": 16},
]


def _timed(job: Job) -> tuple[float, Any]:
    start, value = time.perf_counter(), job()
    return time.perf_counter() - start, hash(str(value))


def _once(problem: Any, solver: str, algorithm: str, limit: float) -> tuple[float, Any] | None:
    """The seconds and the answer of one run, or ``None`` if it is late."""
    job = partial(doubling.solve, problem, solver, algorithm, verify=False)
    result: tuple[float, Any] | None = within(lambda: _timed(lambda: job().value), limit)
    return result


def _race(problem: Any) -> tuple[float, float, str]:
    """The seconds of `auto`, and the least of any algorithm, with its name."""
    run = partial(_once, problem, "naive")
    ours, value = run("auto", _LIMIT) or (float("inf"), None)
    best, winner = ours, "auto"
    for algorithm in expected_best(problem):
        if found := run(algorithm.name, min(best, _LIMIT) + _MARGIN):
            same(found[1], value or found[1])
            best, winner = min((best, winner), (found[0], algorithm.name))
    return ours, best, winner


def auto(quick: bool) -> Iterator[Row]:
    count = near = 0
    for shape in SHAPES[:1] if quick else SHAPES:
        doubling.warm_up(shape["type"], "naive", "auto")
        for name, weights in WEIGHTS.items():
            for seed in _SEEDS[: 1 if quick else None]:
                ours, best, winner = _race(instance(shape, weights, seed))
                kept_up = ours < _LIMIT and ours <= _FACTOR * best + _MARGIN
                count, near = count + 1, near + kept_up
                if not kept_up:
                    seen = duration(ours) if ours < _LIMIT else f"over {_LIMIT} s"
                    rival = f"`{winner}` {duration(best)}" if best < _LIMIT else "so do all others"
                    yield Row(f"`auto` on {shape}, {name} weights, seed {seed}", f"{seen}; {rival}")
    what = f"`auto` within {_FACTOR}× plus {duration(_MARGIN)} of the best single algorithm"
    yield Row(what, f"{near} of {count} instances", "95%", near >= 0.95 * count)


def scales(quick: bool) -> Iterator[Row]:
    """On tours whose weights have two scales, how much is left for `shrink` to gain?"""
    n, seeds = (12, 1) if quick else (40, 10)
    for name, layout in ("big-M", "clustered"), ("lexicographic", "random"):
        shape = {"type": "tsp", "n": n, "layout": layout}
        problems = [instance(shape, WEIGHTS[name], seed) for seed in range(seeds)]
        for solver in "naive", "shrink":
            doubling.warm_up("tsp", solver, "branch-and-bound")
            runs = (_once(problem, solver, "branch-and-bound", _LIMIT) for problem in problems)
            times = sorted(run[0] if run else math.inf for run in runs)
            slowest = duration(times[-1]) if times[-1] < math.inf else f"over {_LIMIT} s"
            what = (
                f"`{solver}` with `branch-and-bound`: {seeds} {layout} tours of {n} cities, {name}"
            )
            yield Row(what, f"median {duration(statistics.median(times))}, slowest {slowest}")


def narrow(quick: bool) -> Iterator[Row]:
    shape = {"type": "minplus-conv", "n": 2 ** (10 if quick else 18), "layout": "adversarial"}
    problem = instance(shape, {"type": "ap", "size": 250, "bits": 48})
    rivals = {"`direct`": ("naive", "direct"), "`scan`": ("naive", "scan"), "`gap`": ("gap",)}
    jobs = [solving(problem, *method) for method in [("naive", "narrow-direct"), *rivals.values()]]
    ours, *others = side_by_side(*jobs, budget=1)
    for name, seconds in zip(rivals, others, strict=True):
        what = f"`narrow-direct` against {name}: adversarial, n = {problem.n:,}, 250 values"
        yield faster(what, ours, seconds, None)
