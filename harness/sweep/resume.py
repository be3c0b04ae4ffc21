"""Which stored results still stand, and which runs are left to do."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from harness.model.limits import Limits
from harness.model.records import Record
from harness.model.statuses import ANSWERED, PRUNED, TIMEOUT
from harness.plugins.digests import solver_code
from harness.plugins.method_code import method_code
from harness.store import older
from harness.store.limit_effects import hangs_on_memory, hangs_on_time, met_cpu_limit
from harness.store.samples import is_cold
from harness.sweep.plan import Run
from harness.sweep.pruning import Pruner

CHANGED_CODE = "the solver's code changed"
CHANGED_GENERATOR = "their generator or its data changed"
TIMED_COLD = "an older version timed them without a warm-up"
_MAY_BE_REUSED = (CHANGED_CODE, CHANGED_GENERATOR, TIMED_COLD)


@dataclass(frozen=True)
class Policy:
    """Which stored results a sweep keeps.

    ``retry`` names statuses to run again. ``reuse_stale`` keeps results of other code.
    ``asked_memory`` is the config's limit, which this machine may be too small for.
    """

    limits: Limits
    retry: Collection[str] = ()
    reuse_stale: bool = False
    asked_memory: int = 0


@dataclass
class Backlog:
    """What a sweep still has to do.

    ``again`` counts the reasons to repeat a run. ``stale`` has results kept all the same. Those get
    no further round and no count, which would be of other code.
    """

    done: list[Run] = field(default_factory=list)
    pending: list[Run] = field(default_factory=list)
    again: Counter[str] = field(default_factory=Counter)
    stale: set[Run] = field(default_factory=set)

    @property
    def current(self) -> list[Run]:
        return [run for run in self.done if run not in self.stale]


def backlog(
    runs: Sequence[Run],
    records: Mapping[str, Record],
    policy: Policy,
    pruner: Pruner,
    remade: Mapping[str, Record] | None = None,
) -> Backlog:
    """Sort the runs, and tell the pruner of the results that stand.

    ``remade`` describes, by ``instance_id``, the instances that were made again to see if they
    have changed.
    """
    result, pruned = Backlog(), list[Run]()
    for run in runs:
        record = records.get(run.run_id)
        if record is None or record["status"] == PRUNED:
            (result.pending if record is None else pruned).append(run)
            continue
        change = _changed_instance(run, record, remade or {}) or changed_code(run, record)
        if not change and is_cold(record):
            change = TIMED_COLD
        if reason := _reason_to_repeat(run, record, change, policy):
            result.pending.append(run)
            result.again[reason] += 1
        else:
            result.done.append(run)
            if change:
                result.stale.add(run)
            pruner.observe(run, record["status"])
    for run in pruned:
        stands = PRUNED not in policy.retry and pruner.reason(run)
        (result.done if stands else result.pending).append(run)
    return result


def _reason_to_repeat(run: Run, record: Record, change: str | None, policy: Policy) -> str | None:
    status = record["status"]
    if change and not (policy.reuse_stale and change in _MAY_BE_REUSED):
        return change
    if record.get("heuristic", False) != run.method.heuristic:
        return "`heuristic` changed"
    if status in policy.retry:
        return f"of --retry {status}"
    if older.lacked_or_tools(record):
        return "OR-Tools was missing"
    return _changed_limit(record, policy)


def _changed_limit(record: Record, policy: Policy) -> str | None:
    """A time-out stands under a lower limit, as does an answer that came within it."""
    limits, on_time = policy.limits, hangs_on_time(record)
    is_timeout, by_cpu = record["status"] == TIMEOUT, met_cpu_limit(record)
    wall = "stopped_seconds" if "stopped_seconds" in record else "seconds"
    for name, limit, before, used, has_met in (
        ("time", limits.time, record["time_limit"], wall, not by_cpu),
        ("CPU", limits.cpu, record.get("cpu_limit", math.inf), "cpu_seconds", by_cpu),
    ):
        if limit > before and (has_met if is_timeout else on_time):
            return f"the {name} limit was raised"
        if limit < before and not is_timeout and (on_time or record.get(used, 0) > limit):
            return f"the {name} limit was lowered"
    if limits.memory > record["memory_limit"] and hangs_on_memory(record):
        return "the memory limit was raised"
    if (
        record.get("peak_bytes", 0)
        > max(limits.memory, policy.asked_memory)
        < record["memory_limit"]
    ):
        return "the memory limit was lowered"
    if older.with_limits(record).get("setup_limit", limits.setup) != limits.setup:
        return "the setup limit changed"
    return None


def is_on_instance(record: Record, instance_id: str, remade: Mapping[str, Record]) -> bool:
    """Whether a stored run had the instance that this id stands for today."""
    same_id, then = record["instance_id"] == instance_id, record.get("instance_digest")
    if instance_id not in remade:
        return bool(same_id)
    # A digest covers the weights, but not the progression that the generator planted.
    is_covered = then is not None and record.get("solver.finder") != "planted"
    return remade[instance_id].get("instance_digest") == then and (same_id or is_covered)


def _changed_instance(run: Run, record: Record, remade: Mapping[str, Record]) -> str | None:
    if is_on_instance(record, run.instance.instance_id, remade):
        return None
    if "file" not in record:
        return CHANGED_GENERATOR
    same_id = record["instance_id"] == run.instance.instance_id
    return "the instance file is now read differently" if same_id else "the instance file changed"


def changed_code(run: Run, record: Record) -> str | None:
    code = method_code(run.method, record.get("outputs", "").splitlines())
    # Version 0.1.0 stored a digest of the whole library, and a program's own in `plugin`. Its
    # other statuses for programs may be false.
    sound = record["status"] in ANSWERED or (
        record["status"] == TIMEOUT and not run.method.heuristic
    )
    same = record["code"] in (code, solver_code()) or (sound and record.get("plugin") == code)
    return None if same else CHANGED_CODE
