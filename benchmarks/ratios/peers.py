"""Our textbook algorithms against other packages. Each side gets its input in its own form."""

import logging
import statistics
import time
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

import doubling
from benchmarks.ratios.timing import (
    Row,
    Unavailable,
    duration,
    factor,
    faster,
    instance,
    peak_gib,
    public,
    same,
    side_by_side,
    solving,
)

_SHORT = {"type": "uniform", "bits": 16}


def peer(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise Unavailable(f"{module} is not installed; `make ratios` installs it") from None


def python_tsp(quick: bool) -> Iterator[Row]:
    exact, n = peer("python_tsp.exact"), 9 if quick else 16
    problem = instance({"type": "tsp", "n": n}, _SHORT)
    matrix = problem.matrix(np.array(problem.weights), missing=0)
    times = side_by_side(solving(problem), lambda: exact.solve_tsp_dynamic_programming(matrix)[1])
    yield faster(f"Held–Karp against python-tsp, n = {n}", *times, 1000)


def fri26(quick: bool) -> Iterator[Row]:
    name, optimum = ("gr17", 2085) if quick else ("fri26", 937)
    problem = doubling.read("tsp", public(f"**/{name}.tsp")[0])
    seconds, _ = side_by_side(solving(problem), lambda: optimum, budget=0.1)
    measured = f"{duration(seconds)}, {peak_gib():.2f} GiB"
    yield Row(f"Held–Karp on {name}", measured, "within 8 GiB", peak_gib() <= 8)


def dimod(quick: bool) -> Iterator[Row]:
    module, n = peer("dimod"), 10 if quick else 20
    problem = instance({"type": "maxcut", "n": n}, _SHORT)
    couplings = {(u, v): weight for u, v, weight in problem.edges()}
    model = module.BinaryQuadraticModel.from_ising({}, couplings)

    def theirs() -> Any:
        return (sum(problem.weights) - module.ExactSolver().sample(model).record.energy.min()) / 2

    times = side_by_side(solving(problem), theirs)
    yield faster(f"Max-Cut enumeration against dimod's ExactSolver, n = {n}", *times, 1000)


def _steinerpy_solve(
    module: Any, graph: Any, terminals: list[Any], limit: float
) -> tuple[float, int | None]:
    """The seconds taken, and the optimum if it was proved within the limit."""
    start = time.perf_counter()
    try:
        solution = module.SteinerProblem(graph, [terminals]).get_solution(
            time_limit=limit, threads=1
        )
    except RuntimeError:
        # At its limit, steinerpy raises this if it has no tree yet.
        if (elapsed := time.perf_counter() - start) < limit:
            raise
        return elapsed, None
    elapsed = time.perf_counter() - start
    return elapsed, round(solution.objective) if elapsed < limit else None


def steinerpy(quick: bool) -> Iterator[Row]:
    """A run that steinerpy does not finish counts with the time it took, which favours it."""
    module, limit = peer("steinerpy"), 20
    logging.disable(logging.INFO)
    ratios, unsolved = [], 0
    for path in public("**/pace2018/*.gr")[: 1 if quick else None]:
        problem: Any = doubling.read("steiner", path)
        graph, ours = problem.graph, solving(problem)
        (seconds,) = side_by_side(ours, budget=0.5)
        elapsed, value = _steinerpy_solve(module, graph, list(problem.terminals), limit)
        ratios.append(elapsed / seconds)
        if value is None:
            unsolved += 1
        else:
            same(ours(), value)
    mean = statistics.geometric_mean(ratios)
    yield Row(
        f"Dreyfus–Wagner against steinerpy, {len(ratios)} PACE instances",
        f"{factor(mean)} in the geometric mean ({factor(min(ratios))} to {factor(max(ratios))}); "
        f"steinerpy stopped at {limit} s on {unsolved}",
        "10× faster",
        mean >= 10,
    )


def tropical_gemm(quick: bool) -> Iterator[Row]:
    module, n = peer("tropical_gemm"), 64 if quick else 1024
    problem = instance({"type": "minplus-product", "n": n}, {"type": "uniform", "bits": 48})
    a, b = (np.array(operand, np.int64) for operand in problem.operands())
    ours = solving(problem, "naive", witness=False)
    same(ours(), module.minplus_matmul_2d_i64(a, b).tolist())
    times = side_by_side(ours, lambda: module.minplus_matmul_2d_i64(a, b), agree=False)
    yield faster(f"min-plus product against tropical-gemm, {n}², int64, no witnesses", *times, 2)
