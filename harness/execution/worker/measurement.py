"""One run, inside its child: solve and time, repeat until warm, and then verify."""

import json
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from doubling.algorithms.questions import EXACT
from doubling.errors import InputError, Refused, WrongAnswer
from doubling.exact import Number, exact, format_value
from doubling.problems import Problem
from doubling.solvers import get_solver
from doubling.solvers.dispatch import solve
from doubling.solvers.solution import Solution, explain, verify
from generators.targets import seeded_target
from harness.execution.isolation import cpu
from harness.execution.isolation.clock import Clock
from harness.execution.isolation.fork import Ending, Watch
from harness.execution.worker.tasks import PickledInstance
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.model.records import Record, prefixed
from harness.model.statuses import MEMOUT, MISSED, REFUSED, WRONG
from harness.model.values import plain
from harness.programs.calling import Ended
from harness.programs.drivers import Driver, driver_for
from harness.store.answers import answer_columns, count_columns
from harness.store.samples import solves_to_warm

MAX_REPEATS = 100

_NEGLIGIBLE = 0.01
_COPYING_SECONDS = 0.2
"""Copying a large instance can take far longer than solving it, and so ends the repeats early."""


@dataclass(frozen=True, order=True)
class _Timing:
    seconds: float
    cpu_seconds: float
    phases: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Solve:
    """A method on an instance.

    Each solve gets its own copy of the problem, so none gains from what another cached, and none
    can alter what its witness is checked against.
    """

    made: PickledInstance
    method: Method
    seed: int
    limits: Limits
    scratch: Path
    keep: frozenset[str] = frozenset()
    target: Number | None = None

    def kept(self, thing: str) -> Path | None:
        """Where the first solve leaves its solution or its log, if the sweep keeps those."""
        return self.scratch / thing if thing in self.keep else None

    @property
    def driver(self) -> Driver:
        return driver_for(self.method, self.limits, self.scratch)

    def ready(
        self, clock: Clock, on_encoded: Callable[[int], None] | None = None
    ) -> Callable[[], Solution]:
        """Copy the instance, and return the call that solves it. The first has ``on_encoded``."""
        method, made = self.method, self.made
        planted = made.planted if method.settings.get("finder") == "planted" else None
        keywords: dict[str, Any] = method.keywords
        keywords |= {"seed": self.seed, "memory": self.limits.memory, "on_encoded": on_encoded}
        keywords |= {"planted": planted and pickle.loads(planted), "verify": False}
        problem = pickle.loads(made.problem)
        keywords |= method.asked
        if method.question == EXACT:
            given = self.target
            if given is None and problem.reading and problem.reading.target:
                given = exact(problem.reading.target)
            keywords["target"] = seeded_target(problem, self.seed) if given is None else given
            clock.tell({"target": format_value(keywords["target"])})
        algorithm = self.driver.algorithm(clock, on_encoded is not None, self.kept("logs"))
        return partial(solve, problem, method.solver, algorithm, **keywords)


class Measurement:
    """One round of a run. Its ``seconds`` and ``cpu_seconds`` are the least of its repeats."""

    def __init__(self, work: Solve) -> None:
        self._work, self._limits = work, work.limits
        self._watch: Watch | None = None

    def __call__(self, watch: Watch) -> Record | Ending:
        try:
            return self._measure(watch)
        except Ended as ended:
            return ended.ending
        except WrongAnswer as error:
            return {"status": WRONG, "message": str(error)}

    def _measure(self, watch: Watch) -> Record:
        limits = self._limits
        clock = Clock(watch, limits)
        self._watch = watch
        try:
            solution, timing, peak = self._first(clock)
            if clock.compiling > _NEGLIGIBLE * timing.seconds:
                del solution
                watch.stage("copying the instance", limits.setup, limits.setup_memory)
                solution, timing, peak = self._first(clock)
        except Refused as refusal:
            return {
                "status": REFUSED,
                "encoded_range": format_value(refusal.encoded_range),
                "range_limit": format_value(refusal.range_limit),
                "message": str(refusal),
            }
        except InputError as error:
            return {"status": REFUSED, "message": str(error)}
        if peak > limits.memory:
            return {"status": MEMOUT}
        watch.stage("verifying", limits.setup, limits.setup_memory)
        counts = count_columns(solution)
        # Neither the counts nor the tables behind them may weigh on the repeats.
        solution.polynomial = solution.recover = None
        timings = self._repeats(clock, timing)
        clock.stop()
        least = min(timings)
        watch.stage("verifying", limits.setup, limits.setup_memory)
        problem = pickle.loads(self._work.made.problem)
        verdict = _verdict(problem, solution, self._work.method)
        if "trivial" in verdict and counts:
            verdict["trivial"] = float(counts["solutions"] == counts["optimal_solutions"])
        if (path := self._work.kept("solutions")) and verdict.get("verified"):
            found = {"value": format_value(solution.value), "witness": plain(solution.witness)}
            path.write_text(json.dumps(found) + "\n")
        return {
            **verdict,
            **counts,
            **prefixed("theory", _theory(problem, self._work.method)),
            "seconds": round(least.seconds, 9),
            "cpu_seconds": round(min(each.cpu_seconds for each in timings), 9),
            "peak_bytes": peak,
            "repeats": len(timings),
            **{f"{phase}_seconds": round(seconds, 9) for phase, seconds in least.phases},
            **_facts(solution),
        }

    def _note_range(self, size: int) -> None:
        """Tell the supervisor, once, so that a run that is stopped has its range."""
        if self._watch:
            self._watch.send("facts", {"encoded_range": format_value(size)})
            self._watch = None

    def _first(self, clock: Clock) -> tuple[Solution, _Timing, int]:
        call = self._work.ready(clock, self._note_range)
        meter = clock.start(self._limits.time, self._limits.cpu)
        solution, timing = _timed(call, clock, self._work.method)
        return solution, timing, self._work.driver.peak_bytes(clock, meter.peak)

    def _repeats(self, clock: Clock, first: _Timing) -> list[_Timing]:
        """Solve again until the process is warm, and the solves have filled ``min_time``."""
        limits, timings = self._limits, [first]
        is_over = limits.stop(first.seconds, first.cpu_seconds)
        if is_over and self._work.method.grace(limits.time):
            return timings  # It ran until it was stopped, which no warmth would change.
        budget = max(4 * limits.min_time, _COPYING_SECONDS + 3 * first.seconds)
        end = time.monotonic() + budget
        while self._needs_another(timings) and time.monotonic() < end:
            if len(timings) == 1:
                clock.start(limits.time + budget + 1)
            timings.append(_timed(self._work.ready(clock), clock, self._work.method)[1])
        return timings

    def _needs_another(self, timings: list[_Timing]) -> bool:
        if len(timings) < solves_to_warm(min(timings).seconds):
            return True
        total = sum(timing.seconds for timing in timings)
        return total < self._limits.min_time and len(timings) < MAX_REPEATS


def _timed(call: Callable[[], Solution], clock: Clock, method: Method) -> tuple[Solution, _Timing]:
    clock.untimed = clock.untimed_cpu = clock.in_programs = 0.0
    children, own, start = cpu.of_children(), time.process_time(), time.perf_counter()
    solution = call()
    seconds, own = time.perf_counter() - start, time.process_time() - own
    children = max(cpu.of_children() - children, 0)
    if not method.uses_library:
        seconds, own = clock.in_programs, 0.0
        solution.phases = dict.fromkeys(solution.phases, 0.0) | {"solve": seconds}
    else:
        left_out = clock.untimed - clock.in_programs
        seconds, own = seconds - left_out, max(own - clock.untimed_cpu, 0)
        solution.phases["solve"] -= left_out
    return solution, _Timing(seconds, own + children, tuple(solution.phases.items()))


def _verdict(problem: Problem, solution: Solution, method: Method) -> Record:
    may_miss = method.heuristic and method.guarantee is None
    if may_miss and solution.value is None and problem.has_solution() is not False:
        return {"status": MISSED, "message": "it found no solution"}
    try:
        columns = answer_columns(solution.value, problem.sense)
    except InputError as error:
        return {"status": WRONG, "message": f"its value is malformed: {error}"}
    try:
        verify(problem, solution)
    except WrongAnswer as error:
        return {"status": WRONG, "value": columns["value"], "message": str(error)}
    explain(problem, solution)
    verified = solution.witness is not None
    if method.guarantee is not None:
        columns["guarantee"] = method.guarantee
    if solution.target is not None:
        low, high = problem.sums().bounds(problem.values)
        columns["target"] = format_value(solution.target)
        columns["trivial"] = float(not low <= solution.target * problem.scale <= high)
    elif solution.value is not None and not method.heuristic:
        columns["trivial"] = round(problem.trivial_share(solution.value), 6)
    return {"status": solution.status, **columns, "verified": verified, "message": solution.message}


def _theory(problem: Problem, method: Method) -> Record:
    """What the declarations say, so that a report needs no plug-in."""
    cost = method.declared.cost
    return {
        **(cost.parameters(problem, method.options) if cost else {}),
        "cost": cost and cost.on(problem, method.options),
        "size_axis": problem.size_axis,
        "weight_exponent": get_solver(method.solver).weight_exponent,
    }


def _facts(solution: Solution) -> Record:
    return {
        "gap_dimension": plain(solution.gap_dimension),
        "gap_volume": format_value(solution.gap_volume),
        "encoded_range": format_value(solution.encoded_range),
        "error_bound": float(solution.error_bound),
        **prefixed("detail", solution.details),
    }
