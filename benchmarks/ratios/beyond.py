"""Ratios of `sumset` to `gap` and of `scaled` to exact solves, and `shrink_objective`."""

import random
from collections.abc import Iterator
from fractions import Fraction

import doubling
from benchmarks.ratios.timing import Row, duration, faster, instance, side_by_side, slower, solving
from benchmarks.ratios.wins import against_all


def sumset(quick: bool) -> Iterator[Row]:
    shape = {"type": "tsp", "n": 5 if quick else 12}
    full = {"type": "gap", "dimension": 2, "bound": 3, "bits": 200}
    for what, weights, compare, target in (
        ("six unrelated weights", {"type": "uniform", "size": 6, "bits": 200}, faster, 10),
        ("a 4 × 4 GAP with three outliers", full | {"outliers": 3}, faster, 2),
        ("a full 4 × 4 GAP", full, slower, 1.3),
    ):
        problem = instance(shape, weights)
        times = side_by_side(solving(problem, "sumset"), solving(problem, "gap"))
        yield compare(
            f"`sumset` against `gap`: {problem.n} cities, {what}", times[0], times[1], target
        )
    yield against_all("the last", problem, ("sumset",))


def scaled(quick: bool) -> Iterator[Row]:
    for shape, n in ({"type": "tsp"}, 12), ({"type": "maxcut"}, 18):
        problem = instance(shape | {"n": 5 if quick else n}, {"type": "uniform", "bits": 200})
        for epsilon in 0.5, 0.05:
            jobs = solving(problem, "scaled", epsilon=epsilon), solving(problem, "naive", "auto")
            excess = float(abs(Fraction(jobs[0](), jobs[1]()) - 1))
            what = f"ε = {epsilon} against `auto`: {problem.name} {problem.n}; excess {excess:.2%}"
            ours, exact = side_by_side(*jobs, agree=False)
            yield faster(what, ours, exact, None)


def objective(quick: bool) -> Iterator[Row]:
    rng, count = random.Random(0), 100 if quick else 100_000
    generators = [rng.getrandbits(200) for _ in range(3)]
    given = [sum(x * rng.randint(0, 50) for x in generators) for _ in range(count)]
    bits = max(map(abs, doubling.shrink_objective(given))).bit_length()
    (seconds,) = side_by_side(lambda: doubling.shrink_objective(given))
    what = f"{count:,} coefficients from a 51 × 51 × 51 GAP of 200 bits"
    yield Row(what, f"{duration(seconds)}, to {bits} bits")
