"""From the way a child ended to the outcome of its run: the solver's doing, or an accident."""

from dataclasses import replace

from harness.execution.isolation.clock import SOLVING
from harness.execution.isolation.cpu import Usage
from harness.execution.isolation.fork import Ending
from harness.execution.worker.tasks import Outcome
from harness.model.limits import Limits
from harness.model.records import Record, first_line
from harness.model.statuses import ANSWERED, CRASHED, MEMOUT, MISSED, TIMEOUT
from harness.model.units import show_seconds, show_size
from harness.programs.drivers import Driver
from harness.store.samples import has_waited

_HARMLESS_PAUSE = 0.01
"""A run is done again if it was paused for more than this share of its time."""
_BEARABLE_WAIT = 0.4
"""A time-out is not stored if the run waited for a core for more than this share of its time.

The limit leaves the wait out, but a crowded machine also slows a run while it has a core.
"""
_STARVED = (
    "it ran out of time on a busy machine, where it had to wait for a core. Use fewer jobs or a "
    "quieter machine, or limit the CPU time with `limits.cpu`"
)


def outcome_of_run(ending: Ending, driver: Driver) -> Outcome:
    method, limits = driver.method, driver.limits
    if ending.kind != "returned":
        return _unfinished(ending, limits)
    columns, usage = ending.value, ending.usage
    if columns["status"] == MEMOUT:
        return _unfinished(replace(ending, kind=MEMOUT, stage=SOLVING), limits)
    if "seconds" in columns:
        seconds, used = columns["seconds"], columns["cpu_seconds"]
        if ending.paused > _HARMLESS_PAUSE * seconds:
            return Outcome(accident=f"it was paused for {show_seconds(ending.paused)}")
        # The wait is known for all repeats together. The fastest waited at most while it was idle.
        idle = max(seconds - used / method.settings["threads"], 0)
        waited = min(usage.waited / columns["repeats"], idle)
        columns["waited_seconds"] = round(waited, 9)
        may_answer_late = method.grace(limits.time) > 0
        if limits.stop(seconds - waited, used) and not may_answer_late:
            late = replace(ending, kind=TIMEOUT, stage=SOLVING, usage=Usage(seconds, used, waited))
            return _unfinished(late, limits)
        if may_answer_late and columns["status"] == MISSED and has_waited(seconds, waited):
            return _starved()
        columns["peak_bytes"] = driver.with_others(columns["peak_bytes"], ending.others_bytes)
    # Of what a program told on the way, a run that answered needs only the metrics.
    told = {key: fact for key, fact in ending.facts.items() if key.startswith("detail.")}
    return Outcome((told if columns["status"] in ANSWERED else ending.facts) | columns)


def _unfinished(ending: Ending, limits: Limits) -> Outcome:
    """A run that a limit stopped keeps the time that it had, unless other work took too much."""
    usage = ending.usage
    if ending.stage != SOLVING or ending.kind not in (TIMEOUT, MEMOUT):
        return outcome_of_failure(ending, limits)
    if ending.kind == TIMEOUT and usage.cpu > limits.cpu:
        ending = replace(ending, message=f"stopped at the CPU limit of {show_seconds(limits.cpu)}")
    elif ending.kind == TIMEOUT:
        # A program that gives up by its own clock has not been given back what it waited.
        gave_up = bool(ending.message) and has_waited(usage.wall, usage.waited)
        if gave_up or usage.waited > _BEARABLE_WAIT * usage.wall:
            return _starved()
    times = {
        "stopped_seconds": usage.wall,
        "cpu_seconds": usage.cpu,
        "waited_seconds": usage.waited,
    }
    return outcome_of_failure(replace(ending, facts=ending.facts | times), limits)


def _starved() -> Outcome:
    return Outcome(accident=_STARVED, starved=True)


def outcome_of_failure(ending: Ending, limits: Limits) -> Outcome:
    if ending.kind == "accident":
        return Outcome(accident=ending.message)
    if ending.kind == "missing":
        return Outcome(missing=ending.message)
    columns = ending.facts | _failure(ending, limits)
    return Outcome(columns, accident=first_line(columns) if ending.suspect else None)


def _failure(ending: Ending, limits: Limits) -> Record:
    """Only a solver can time out or run out of memory; any other step that does so has crashed."""
    if ending.stage == SOLVING:
        messages = {
            TIMEOUT: f"stopped at the time limit of {show_seconds(limits.time)}",
            MEMOUT: f"needed more than the memory limit of {show_size(limits.memory)}",
        }
        return {"status": ending.kind, "message": ending.message or messages[ending.kind]}
    messages = {
        TIMEOUT: f"it took more than the setup limit of {show_seconds(limits.setup)}",
        MEMOUT: f"it needed more than {show_size(limits.setup_memory)}",
    }
    cause = ending.message or messages[ending.kind]
    met = {"setup_limit": limits.setup} if ending.kind == TIMEOUT and not ending.message else {}
    return {"status": CRASHED, "message": f"while {ending.stage}: {cause}", **met}
