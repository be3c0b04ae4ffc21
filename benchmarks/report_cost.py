"""What a report costs: ``python -m benchmarks.report_cost [--quick] [--out DIR]``.

The runs are synthetic. Their times follow each algorithm's textbook law, with noise.
"""

import argparse
import math
import random
import resource
import tempfile
import time
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from harness.model.values import identity
from harness.store import RUNS, Journal

LIMIT = 10.0
_ALGORITHMS = {
    "tsp": ("held-karp", 2, "inclusion-exclusion", 3),
    "maxcut": ("gray-code", 0, "williams", 0),
}


def synthetic_runs(
    problems: Sequence[str] = ("tsp",),
    sizes: Sequence[int] = (8, 10, 12, 14),
    bits: Sequence[int] = (2, 4, 6, 8, 12, 64, 1024),
    bounds: Sequence[int] = (3,),
    seeds: int = 3,
    noise_seed: int = 0,
) -> Iterator[dict[str, Any]]:
    """The records of a sweep of ``naive``, ``embedding`` and ``gap``."""
    rng = random.Random(noise_seed)
    for point in product(problems, sizes, bits, bounds, range(seeds)):
        problem, n, size, bound, seed = point
        instance = {"instance_id": identity(point), "problem": problem, "n": n, "seed": seed}
        instance |= {"weights": "gap", "weights.bits": size, "weights.bound": bound}
        instance |= {"max_weight_bits": size + 2, "doubling": 4 - 3 / (bound + 1)}
        instance |= {"time_limit": LIMIT, "memory_limit": 2**31}
        ranges = {"embedding": n << size + 2, "gap": min(n << size + 2, (n * bound) ** 2)}
        for solver in ("naive", "embedding", "gap"):
            run = _outcome(problem, n, solver, ranges.get(solver), rng)
            if run["status"] == "ok":
                run["value"] = str((n + seed) << size)
            names = {"run_id": identity(point, solver), "solver": solver, "label": solver}
            yield instance | names | run


def _outcome(
    problem: str, n: int, solver: str, span: int | None, rng: random.Random
) -> dict[str, Any]:
    algorithm, power = _ALGORITHMS[problem][2:] if span else _ALGORITHMS[problem][:2]
    run = {"algorithm": algorithm, "encoded_range": span and str(span)}
    if span and span > 2**27:
        return run | {"status": "refused", "message": "the table would not fit"}
    noise = math.exp(rng.gauss(0, 0.05))
    solve = (5e-5 + 1e-10 * 2**n * n ** int(power) * (span or 1)) * noise
    find = 4e-3 * noise if solver == "gap" else 0.0
    if solve + find > LIMIT:
        return run | {"status": "timeout"}
    times = {"seconds": solve + find, "solve_seconds": solve, "find_seconds": find}
    return run | times | {"status": "ok", "peak_bytes": 2**22 + 64 * (span or n << n)}


def measure(name: str, folder: Path, runs: list[dict[str, Any]]) -> None:
    from harness.report import build

    folder.mkdir(parents=True, exist_ok=True)
    (folder / RUNS).unlink(missing_ok=True)
    with Journal(folder / RUNS) as journal:
        journal.append(runs)
    wall, cpu = time.perf_counter(), time.process_time()
    page = build(folder)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    figures = list(folder.glob("figures/*"))
    size = sum(path.stat().st_size for path in [page, *figures, *folder.glob("tables/*")])
    print(
        f"{name}: {len(runs):,} runs, {cpu:.1f} s of CPU, {wall:.1f} s by the clock; "
        f"the page, tables and {len(figures) // 2} figures take {size / 1000:,.0f} kB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the small sweep")
    parser.add_argument("--out", type=Path, help="keep the reports in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        out = arguments.out or Path(scratch)
        measure("small, with imports", out / "small", list(synthetic_runs(seeds=6)))
        if not arguments.quick:
            bits = (2, 3, 4, 6, 8, 12, 16, 64, 256, 1024)
            runs = synthetic_runs(list(_ALGORITHMS), range(6, 20), bits, range(1, 25), seeds=5)
            measure("large", out / "large", list(runs))
    print(f"peak memory (ru_maxrss): {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:,}")


if __name__ == "__main__":
    main()
