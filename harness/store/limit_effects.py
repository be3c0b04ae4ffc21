"""Which results a limit decided, and whether results under different limits can be compared."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from harness.model.statuses import ANSWERED, PRUNED, statuses_with
from harness.model.units import show_seconds, show_size

_NEARLY_ALL = 0.99
_WANT_TIME, _WANT_MEMORY = statuses_with(limit="time"), statuses_with(limit="memory")


def hangs_on_time(record: Mapping[str, Any]) -> bool:
    """Whether more time might have given another result.

    That is so after a time-out, and for a program that ran until it was stopped or was told its
    limit. An exact answer is the same under any limit.
    """
    if record["status"] in _WANT_TIME:
        return True
    if record["status"] in ANSWERED and not record.get("heuristic"):
        return False
    told = any("{time_limit}" in str(record[key]) for key in record if key.startswith("solver."))
    slowest = max(record.get("samples") or [record.get("seconds") or 0])
    used_all = slowest >= _NEARLY_ALL * record["time_limit"] or met_cpu_limit(record)
    is_program = isinstance(record.get("solver.command"), str)
    return told or (used_all and bool(record.get("heuristic")) and is_program)


def met_cpu_limit(record: Mapping[str, Any]) -> bool:
    return bool((record.get("cpu_seconds") or 0) > (record.get("cpu_limit") or math.inf))


def hangs_on_memory(record: Mapping[str, Any]) -> bool:
    return record["status"] in _WANT_MEMORY


def mixed_limits(records: Iterable[Mapping[Any, Any]]) -> tuple[str, bool]:
    """A sentence on each limit that differs among the runs, and whether that affects a result."""
    runs, sentences, matters = list(records), [], False
    timed = [run for run in runs if run.get("time_limit")]
    sized = [run for run in runs if run.get("memory_limit")]
    for name, stated, used, shown, hangs_on in (
        ("time", timed, "seconds", show_seconds, _hangs_on_wall_time),
        ("CPU", timed, "cpu_seconds", _show_cpu_limit, _hangs_on_cpu_time),
        ("memory", sized, "peak_bytes", show_size, hangs_on_memory),
    ):
        own: list[Any] = [run.get(f"{name.lower()}_limit") or math.inf for run in stated]
        if len(limits := sorted(set(own))) < 2:
            continue
        sentence = f"These runs had different {name} limits ({', '.join(map(shown, limits))})"
        deciding = {
            limit
            for run, limit in zip(stated, own, strict=True)
            if hangs_on(run) and run["status"] != PRUNED
        }
        common = max(deciding, default=limits[-1])
        most = max((run.get(used) or 0 for run in stated if not hangs_on(run)), default=0)
        if len(deciding) > 1 or most > common:
            sentences.append(f"{sentence}, so they cannot be compared fairly.")
            matters = True
        else:
            sentences.append(
                f"{sentence}, but each result would be the same under {shown(common)}."
            )
    return " ".join(sentences), matters


def _hangs_on_wall_time(record: Mapping[str, Any]) -> bool:
    return hangs_on_time(record) and not met_cpu_limit(record)


def _hangs_on_cpu_time(record: Mapping[str, Any]) -> bool:
    return hangs_on_time(record) and met_cpu_limit(record)


def _show_cpu_limit(limit: float) -> str:
    return show_seconds(limit) if limit < math.inf else "no limit"
