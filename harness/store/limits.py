"""Which results a limit decided, and whether results under different limits can be compared."""

from collections.abc import Iterable, Mapping
from typing import Any

from harness.config.units import show_seconds, show_size
from harness.store.records import ANSWERED

_NEARLY_ALL = 0.99


def hangs_on_time(record: Mapping[str, Any]) -> bool:
    """Whether more time might have given another result.

    That is so after a time-out, and for a program that ran until it was stopped or was told its
    limit. An exact answer is the same under any limit.
    """
    if record["status"] in ("timeout", "pruned"):
        return True
    if record["status"] in ANSWERED and not record.get("heuristic"):
        return False
    texts = [record.get(f"solver.{key}") for key in ("command", "stdin")]
    told = any("{time_limit}" in str(text) for text in texts)
    slowest = max(record.get("samples") or [record.get("seconds") or 0])
    stopped = bool(record.get("heuristic")) and slowest >= _NEARLY_ALL * record["time_limit"]
    return told or (stopped and isinstance(texts[0], str))


def hangs_on_memory(record: Mapping[str, Any]) -> bool:
    return record["status"] in ("memout", "refused")


def mixed_limits(records: Iterable[Mapping[Any, Any]]) -> tuple[str, bool]:
    """A sentence on each limit that differs among the runs, and whether that affects a result."""
    runs, sentences, matters = list(records), [], False
    for name, used, shown, hangs_on in (
        ("time", "seconds", show_seconds, hangs_on_time),
        ("memory", "peak_bytes", show_size, hangs_on_memory),
    ):
        key = f"{name}_limit"
        stated = [run for run in runs if run.get(key)]
        if len(limits := sorted({run[key] for run in stated})) < 2:
            continue
        sentence = f"These runs had different {name} limits ({', '.join(map(shown, limits))})"
        deciding = {run[key] for run in stated if hangs_on(run) and run["status"] != "pruned"}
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
