"""Which stored results still stand, and which runs are left to do."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from harness.config.digests import digest
from harness.config.limits import Limits
from harness.config.method import Method
from harness.config.plugins import origin_of
from harness.store.fingerprint import solver_code
from harness.store.records import Record
from harness.sweep.plan import Run
from harness.sweep.pruning import Pruner

CHANGED_CODE = "the solver's code changed"
CHANGED_GENERATOR = "the generators' code changed"
_RELEASED_LACK = "cpsat needs OR-Tools"
"""Version 0.1.0 stored this as a refusal."""


def code_of(method: Method, library: str) -> str:
    """The digest of all code behind a method, given that of the library."""
    plugin = origin_of(method)
    parts = [library, *filter(None, [plugin, method.build])]
    return digest(" ".join(parts).encode()) if parts[1:] else library


@dataclass(frozen=True)
class Policy:
    """``retry`` names statuses to run again. ``reuse_stale`` keeps results of other code."""

    limits: Limits
    retry: Collection[str] = ()
    reuse_stale: bool = False


@dataclass
class Backlog:
    """``again`` counts the reasons to repeat a run. ``stale`` has results kept all the same.

    Those get no further round and no count, which would be of other code.
    """

    done: list[Run] = field(default_factory=list)
    pending: list[Run] = field(default_factory=list)
    again: Counter[str] = field(default_factory=Counter)
    stale: set[Run] = field(default_factory=set)

    @property
    def current(self) -> list[Run]:
        return [run for run in self.done if run not in self.stale]


def backlog(
    runs: Sequence[Run], records: Mapping[str, Record], policy: Policy, pruner: Pruner
) -> Backlog:
    """Sort the runs, and tell the pruner of the results that stand."""
    result, pruned = Backlog(), []
    for run in runs:
        record = records.get(run.run_id)
        if record is None:
            result.pending.append(run)
        elif record["status"] == "pruned":
            pruned.append(run)
        elif reason := _reason_to_repeat(run, record, policy):
            result.pending.append(run)
            result.again[reason] += 1
        else:
            result.done.append(run)
            if _change(run, record):
                result.stale.add(run)
            pruner.observe(run, record["status"])
    for run in pruned:
        stands = "pruned" not in policy.retry and pruner.reason(run)
        (result.done if stands else result.pending).append(run)
    return result


def _reason_to_repeat(run: Run, record: Record, policy: Policy) -> str | None:
    status, change = record["status"], _change(run, record)
    if change and not (policy.reuse_stale and change in (CHANGED_CODE, CHANGED_GENERATOR)):
        return change
    if record.get("heuristic", False) != run.method.heuristic:
        return "`heuristic` changed"
    if status in policy.retry:
        return f"of --retry {status}"
    if status == "refused" and record.get("message", "").startswith(_RELEASED_LACK):
        return "OR-Tools was missing"
    if status == "timeout" and policy.limits.time > record["time_limit"]:
        return "the time limit was raised"
    if status in ("memout", "refused") and policy.limits.memory > record["memory_limit"]:
        return "the memory limit was raised"
    return None


def _change(run: Run, record: Record) -> str | None:
    if record["instance_id"] != run.instance.instance_id:
        return "the instance file changed" if "file" in record else CHANGED_GENERATOR
    return CHANGED_CODE if record["code"] != code_of(run.method, solver_code()) else None
