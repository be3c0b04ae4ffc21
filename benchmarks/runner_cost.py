"""What the runner itself costs: ``python -m benchmarks.runner_cost [--quick] [--only PART]``.

Isolation is the wall time of a round trip to a warm worker, less the solve. A further round is the
wall time of a sweep's rounds after the first, less the solves, for each run. Overshoot is how much
longer than its limit a spinning run takes. Scaling is CPU time, for two sizes of plan.

To compare with another commit, run this file by its path, with that checkout as ``PYTHONPATH``.
"""

import argparse
import contextlib
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import load, store
from harness.config.reader import read_config
from harness.execution.pools.local import LocalPool
from harness.execution.worker.tasks import Outcome, Task
from harness.sweep.listener import Listener, Tally
from harness.sweep.plan import Run, make_plan
from harness.sweep.runner import Options, run_sweep

PLUGIN = """
import doubling, numba

@numba.njit
def forever(x):
    while x:
        x = x * 3 % 7
    return x

@doubling.algorithm("tsp", "spin", "combinatorial")
def spin(problem, context):
    return doubling.Answer(forever(int(problem.n > 4)))
"""
CONFIG = """
problems: [{{type: tsp, n: 5}}]
weights: [{{type: gap, bits: 8}}]
seeds: {seeds}
solvers: [{solvers}]
min_time: 0
rounds: 1
plugins: [spin.py]
limits: {{time: 0.5s}}
"""
TEN_SOLVERS = "{type: naive, error: {from: 0.01, to: 0.1, step: 0.01}}"


def write_config(folder: Path, seeds: int, solvers: str) -> Path:
    (folder / "spin.py").write_text(PLUGIN)
    path = folder / "sweep.yaml"
    path.write_text(CONFIG.format(seeds=seeds, solvers=solvers))
    return path


def sweep(path: Path, out: Path) -> None:
    run_sweep(read_config(path), out, Options())


def round_trips(path: Path, times: int) -> list[tuple[float, Outcome]]:
    """Hand a config's first run to a warm worker again and again."""
    config = read_config(path)
    run = make_plan(config).runs[0]
    task = Task("run", run.instance.instance_id, run.instance.source(), config.limits, run.method)
    trips = []
    with contextlib.closing(LocalPool(config.plugins, 1)) as pool:
        for _ in range(times + 1):
            start = time.perf_counter()
            pool.submit(0, task)
            while not (finished := pool.collect(1)):
                pass
            trips.append((time.perf_counter() - start, finished[0][1]))
    return trips[1:]


def isolation(folder: Path, times: int) -> None:
    trips = round_trips(write_config(folder, 1, "naive"), times)
    costs = [1000 * (wall - outcome.columns["seconds"]) for wall, outcome in trips]
    print(
        f"isolation: median {statistics.median(costs):.1f} ms a run, "
        f"90th percentile {statistics.quantiles(costs, n=10)[-1]:.1f} ms ({times} runs)"
    )


class Stopwatch(Listener, Tally):
    """Adds up the wall time of the rounds after the first, without the pauses between them."""

    def __init__(self) -> None:
        super().__init__(0)
        self.seconds, self._further = 0.0, False

    def tally(self, total: int, things: str) -> Tally:
        self._further, self._start = "round" in things, time.perf_counter()
        return self

    def __exit__(self, *_: object) -> None:
        self.seconds += time.perf_counter() - self._start if self._further else 0


def further_rounds(folder: Path, seeds: int) -> None:
    config, watch = read_config(write_config(folder, seeds, "naive, embedding, gap")), Stopwatch()
    run_sweep(config, folder / "rounds", Options(rounds=5), watch)
    records = store.read_runs(folder / "rounds").values()
    solves = [seconds for record in records for seconds in record["samples"][1:]]
    print(
        f"further round: {1000 * (watch.seconds - sum(solves)) / len(solves):.1f} ms a run, beside "
        f"a solve of {1000 * statistics.mean(solves):.2f} ms (means of {len(solves)} rounds)"
    )


def overshoot(folder: Path, times: int) -> None:
    trips = round_trips(write_config(folder, 1, "{type: naive, algorithm: spin}"), times)
    assert all(outcome.columns["status"] == "timeout" for _, outcome in trips)
    late = [1000 * (wall - 0.5) for wall, _ in trips]
    print(
        f"overshoot: median {statistics.median(late):.0f} ms, "
        f"worst {max(late):.0f} ms ({times} runs in compiled code, isolation included)"
    )


def fill(out: Path, runs: list[Run], template: dict[str, object]) -> None:
    """Write a finished sweep without running it: one real record, under each run's name."""
    out.mkdir()
    with store.Journal(out / store.RUNS) as journal:
        journal.append(
            template | run.columns | {"run_id": run.run_id, "instance_id": run.instance.instance_id}
            for run in runs
        )


def cpu_time(action: Callable[[], object]) -> float:
    times = []
    for _ in range(2):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def costs_at(size: int, folder: Path, template: dict[str, object]) -> dict[str, float]:
    path, out = write_config(folder, size // 10, TEN_SOLVERS), folder / str(size)
    fill(out, make_plan(read_config(path)).runs, template)
    costs = {
        "plan": cpu_time(lambda: make_plan(read_config(path))),
        "resume": cpu_time(lambda: sweep(path, out)),
        "load": cpu_time(lambda: load(out)),
    }
    assert len((out / store.RUNS).read_bytes().splitlines()) == size
    return costs


def scaling(folder: Path, size: int) -> None:
    sweep(write_config(folder, 1, "naive"), folder / "one")
    (template,) = store.read_runs(folder / "one").values()
    small, large = (costs_at(runs, folder, template) for runs in (size, 10 * size))
    for step in small:
        print(
            f"{step}: {small[step]:.3f} s for {size:,} runs, {large[step]:.3f} s for "
            f"{10 * size:,} ({large[step] / small[step]:.1f} times)"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the work")
    parts = {
        "isolation": (isolation, 30),
        "rounds": (further_rounds, 2),
        "overshoot": (overshoot, 2),
        "scaling": (scaling, 1000),
    }
    parser.add_argument("--only", choices=parts, help="measure only this")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for measure, size in [parts[given.only]] if given.only else parts.values():
            measure(Path(name), size if given.quick else 10 * size)


if __name__ == "__main__":
    main()
