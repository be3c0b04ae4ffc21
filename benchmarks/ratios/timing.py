"""What every comparison needs: instances, a stopwatch, and a row to report."""

import os
import resource
import statistics
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import doubling
from generators import generate
from harness.execution.isolation.fork import Watch, isolated

Job = Callable[[], Any]


class Unavailable(Exception):
    """A peer or a public instance is missing, so the comparison cannot be made."""


@dataclass(frozen=True)
class Row:
    """One measured figure. ``met`` is ``None`` for a figure that has no target."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None


def instance(shape: dict[str, Any], weights: dict[str, Any], seed: int = 0) -> Any:
    return generate(shape, weights, seed).problem


def solving(problem: doubling.Problem, *method: str, **keywords: Any) -> Job:
    """A whole solve, witness included, with its code already compiled. The job gives the value."""
    doubling.warm_up(problem.name, *(method or ["naive"]), **keywords)
    return lambda: doubling.solve(problem, *method, verify=False, **keywords).value


def side_by_side(*jobs: Job, budget: float = 3.0, agree: bool = True) -> list[float]:
    """Each job's median seconds. Jobs take turns, up to 25, until each has had its budget."""
    times: list[list[float]] = [[] for _ in jobs]
    answers: list[Any] = [None] * len(jobs)
    for _ in range(25):
        for i, job in enumerate(jobs):
            if sum(times[i]) < budget:
                answers[i] = None
                start = time.perf_counter()
                answers[i] = job()
                times[i].append(time.perf_counter() - start)
    if agree:
        same(*answers)
    return [statistics.median(seconds) for seconds in times]


def within(job: Job, limit: float) -> Any:
    """The job's value, or ``None`` if it is refused or late. A kernel must be killed to stop."""

    def run(_: Watch) -> Any:
        with suppress(doubling.Refused):
            return job()

    ending = isolated(run, limit)
    if ending.kind == "crashed":
        print(ending.message, file=sys.stderr)
    return ending.value


def same(first: Any, *others: Any) -> None:
    if any(other != first for other in others):
        raise doubling.WrongAnswer("the two sides of a comparison disagree")


def faster(what: str, ours: float, other: float, target: float | None) -> Row:
    ratio = f"{factor(other / ours)} faster" if ours < other else f"{factor(ours / other)} slower"
    measured = f"{ratio}: {duration(ours)} against {duration(other)}"
    if target is None:
        return Row(what, measured)
    return Row(what, measured, f"{target:,}× faster", other / ours >= target)


def slower(what: str, ours: float, other: float, target: float) -> Row:
    measured = f"{factor(ours / other)}: {duration(ours)} against {duration(other)}"
    return Row(what, measured, f"at most {target}× slower", ours / other <= target)


def factor(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:#.3g}×"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def peak_gib() -> float:
    """The most memory that this whole process has held."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**30


def public(pattern: str, variable: str = "DOUBLING_CORPUS") -> list[Path]:
    folder = os.environ.get(variable)
    if not folder or not (found := sorted(Path(folder).glob(pattern))):
        raise Unavailable(f"{variable} does not name a folder with {pattern}")
    return found
