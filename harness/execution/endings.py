"""From the way a child ended to the outcome of its run: the solver's doing, or an accident."""

from dataclasses import replace

from harness.config.limits import Limits
from harness.config.units import show_seconds, show_size
from harness.execution.clock import SOLVING
from harness.execution.isolation import Ending
from harness.execution.tasks import Outcome
from harness.store.records import ANSWERED, Record, first_line

_HARMLESS_PAUSE = 0.01
"""As a share of the time of a solve."""


def outcome_of_run(ending: Ending, limits: Limits, is_program: bool) -> Outcome:
    ending = unwrapped(ending)
    if ending.kind != "returned":
        return outcome_of_failure(ending, limits)
    columns: Record = ending.value
    if "seconds" in columns and ending.paused > _HARMLESS_PAUSE * columns["seconds"]:
        return Outcome(accident=f"it was paused for {show_seconds(ending.paused)}")
    if columns["status"] in ("timeout", "memout"):
        return outcome_of_failure(Ending(columns["status"], SOLVING, facts=ending.facts), limits)
    if "peak_bytes" in columns:
        peaks = columns["peak_bytes"], ending.others_bytes
        columns["peak_bytes"] = max(peaks) if is_program else sum(peaks)
    return Outcome(columns if columns["status"] in ANSWERED else ending.facts | columns)


def unwrapped(ending: Ending) -> Ending:
    """The ending of a program, if that is what the child returned."""
    return replace(ending.value, facts=ending.facts) if isinstance(ending.value, Ending) else ending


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
            "timeout": f"stopped at the time limit of {show_seconds(limits.time)}",
            "memout": f"needed more than the memory limit of {show_size(limits.memory)}",
        }
        return {"status": ending.kind, "message": ending.message or messages[ending.kind]}
    messages = {
        "timeout": f"it took more than the setup limit of {show_seconds(limits.setup)}",
        "memout": f"it needed more than {show_size(limits.setup_memory)}",
    }
    cause = ending.message or messages[ending.kind]
    return {"status": "crashed", "message": f"while {ending.stage}: {cause}"}
