"""How good and how quick the finders are: ``python -m benchmarks.finder_quality``.

Every run draws a fresh seed and prints it; ``--seed`` repeats a run. Times are CPU time on one
thread. The exit code is 1 if a figure is beyond its bound.
"""

import argparse
import math
import random
import statistics
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from threadpoolctl import threadpool_limits

from doubling.additive.finders import find_gap
from doubling.additive.finders.bohr import follow_proof
from doubling.additive.gap import GAP
from doubling.errors import Refused
from doubling.exact import brief

TERMS = 12
BITS = (16, 20, 24, 32, 48, 64, 128, 256, 1024, 4096)
Verdict = tuple[str, bool | None]
"""A line of the report, and whether it meets its target, if it has one."""


@dataclass(frozen=True)
class Planted:
    """Shuffled weights, and the encoded range of the cover they were drawn from.

    That cover is the least box around the points drawn, with one more dimension for each outlier.
    """

    weights: list[int]
    encoded_range: int


def plant(rng: random.Random, dimension: int, bits: int, size: int, outliers: int) -> Planted:
    """Draw ``size`` distinct members of a random GAP, and then the outliers."""
    longest = max(12, math.ceil(3 * size ** (1 / dimension)))
    bounds = [0]
    while math.prod(bound + 1 for bound in bounds) < size:
        bounds = [rng.randint(1, longest) for _ in range(dimension)]
    steps = [rng.choice((-1, 1)) * rng.randrange(1 << (bits - 1), 1 << bits) for _ in bounds]
    gap = GAP(rng.getrandbits(bits), tuple(steps), tuple(bounds))
    points: dict[int, list[int]] = {}
    for _ in range(50 * size):
        point = [rng.randint(0, bound) for bound in bounds]
        points[gap.value(point)] = point
        if len(points) == size:
            break
    else:  # The GAP is improper, and has too few members.
        return plant(rng, dimension, bits, size, outliers)
    widths = [max(axis) - min(axis) for axis in zip(*points.values(), strict=True)]
    low, high = min(points), max(points)
    weights = set(points)
    while len(weights) < size + outliers:
        weights.add(rng.randint(2 * low - high, 2 * high - low))
    box = math.prod(TERMS * width + 1 for width in widths + [1] * outliers)
    return Planted(rng.sample(sorted(weights), len(weights)), box)


def timed(weights: list[int]) -> tuple[GAP, float]:
    start = time.process_time()
    gap = find_gap(weights, TERMS)
    return gap, time.process_time() - start


def quality(rng: random.Random, cases: int) -> Iterator[Verdict]:
    misses: Counter[tuple[int, int]] = Counter()
    worst = 1.0
    for case in range(cases):
        dimension, bits = case % 6 + 1, rng.choice(BITS)
        size = dimension * rng.choice((6, 6, 8, 12, 20))
        planted = plant(rng, dimension, bits, size, rng.randint(0, 3))
        found = find_gap(planted.weights, TERMS).encoded_range(TERMS)
        if found > planted.encoded_range:
            misses[dimension, bits] += 1
            worst = max(worst, math.log2(found) - math.log2(planted.encoded_range))
    hits = cases - misses.total()
    yield (
        f"planted range or less: {hits} of {cases}, {hits / cases:.1%} (target 98%)",
        hits >= 0.98 * cases,
    )
    if misses:
        listed = ", ".join(f"{n} at d={d}, {b} bits" for (d, b), n in sorted(misses.items()))
        yield f"missed, by a factor of at most 2^{math.ceil(worst)}: {listed}", None


def speed(rng: random.Random, size: int, cases: int, limit: float) -> Iterator[Verdict]:
    times, hits = [], 0
    for case in range(cases):
        outliers = rng.randint(0, 3)
        planted = plant(rng, case % 6 + 1, rng.choice(BITS), size - outliers, outliers)
        gap, seconds = timed(planted.weights)
        times.append(seconds)
        hits += gap.encoded_range(TERMS) <= planted.encoded_range
    found = f"planted range or less in {hits}"
    yield f"{size:,} weights: {_spread(times)} (target {limit} s); {found}", max(times) < limit


def common_cases(rng: random.Random, cases: int) -> Iterator[Verdict]:
    for size in (16, 200):
        for bits in (64, 1024):
            times = [timed(plant(rng, 2 + k % 2, bits, size, 0).weights)[1] for k in range(cases)]
            yield f"{size} weights, d = 2 or 3, {bits} bits: {_spread(times)}", None


def giving_up(rng: random.Random, cases: int) -> Iterator[Verdict]:
    times = [timed([rng.getrandbits(256) for _ in range(1000)])[1] for _ in range(cases)]
    yield f"1,000 unstructured 256-bit weights: {_spread(times)} (target 2 s)", max(times) < 2


def bohr(rng: random.Random) -> Iterator[Verdict]:
    for dimension, size in ((1, 16), (1, 256), (2, 16), (2, 64), (3, 27)):
        weights = plant(rng, dimension, 64, size, 0).weights
        name = f"bohr, {size} weights, d = {dimension}"
        try:
            proof = follow_proof(sorted(weights))
        except Refused as refusal:
            yield f"{name}: refused: {refusal}", None
            continue
        yield (
            f"{name}: Bohr set of {proof.bohr_size}, dimension {proof.cover.dimension}, "
            f"volume {brief(proof.cover.volume)} (lattice: {brief(find_gap(weights).volume)})",
            None,
        )


def _spread(times: list[float]) -> str:
    middle, most = 1000 * statistics.median(times), 1000 * max(times)
    return f"median {middle:,.1f} ms, most {most:,.1f} ms of {len(times)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the cases")
    parser.add_argument("--seed", type=int, default=random.SystemRandom().getrandbits(32))
    arguments = parser.parse_args()
    rng, scale = random.Random(arguments.seed), 1 if arguments.quick else 10
    print(f"seed {arguments.seed}, λ = {TERMS}")
    sections = (
        quality(rng, 300 * scale),
        speed(rng, 100, 30 * scale, 0.2),
        speed(rng, 10_000, 6 * scale, 2),
        common_cases(rng, 10 * scale),
        giving_up(rng, 2 * scale),
        bohr(rng),
    )
    missed = False
    with threadpool_limits(1):
        for section in sections:
            for line, met in section:
                mark = "" if met is None else "met" if met else "MISSED"
                print(f"{mark:7}{line}", flush=True)
                missed |= mark == "MISSED"
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
