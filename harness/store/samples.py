"""A run's samples, one from each round, and what they say of the machine's noise.

Noise only ever slows a solve, so the least sample is the estimate. The second least tells how far
to trust it.
"""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from doubling.wording import counted
from harness.model.records import Record
from harness.model.statuses import ANSWERED

SETTLED = 1.1
"""A run has settled when a second sample is within this factor of its least."""
_RESOLUTION = 1e-9
# (seconds, solves): a solve is done as often as the first pair says whose time it is under.
_SOLVES = ((0.0005, 12), (0.002, 6), (0.04, 3), (0.4, 2))
_HARMLESS_SHARE, _HARMLESS_WAIT = 0.1, 0.002


def solves_to_warm(seconds: float) -> int:
    """How often a new process must do a solve of this length until one takes its warm time.

    The first solve in a fork loses up to some 25 ms to page faults, and the next ones ever less.
    """
    return next((count for longest, count in _SOLVES if seconds < longest), 1)


def is_cold(record: Mapping[str, Any]) -> bool:
    """Whether a solved run's time may be too long, since versions up to 0.3.0 did not warm up."""
    is_old = record["status"] in ANSWERED and not record.get("warm")
    return is_old and solves_to_warm(record.get("seconds", math.inf)) > 1


def has_waited(seconds: float, waited: float) -> bool:
    """Whether so much of a time was spent waiting for a core that it matters."""
    return waited > _HARMLESS_SHARE * seconds and waited > _HARMLESS_WAIT


def waiting_warning(times: Iterable[tuple[float, float]]) -> str:
    """Given the seconds and the wait of each solved run, a sentence on those that `has_waited`."""
    shares = [waited / seconds for seconds, waited in times if has_waited(seconds, waited)]
    if not shares:
        return ""
    share = max(shares)
    return (
        f"{counted(len(shares), 'run')} waited for a core on a busy machine, for up to {share:.0%} "
        "of the time. That makes the wall times too long, while `cpu_seconds` leaves the wait out."
    )


def sample_columns(samples: Sequence[float], cpu_samples: Sequence[float] = ()) -> Record:
    columns: Record = {"seconds": min(samples), "samples": list(samples)}
    if cpu_samples:
        columns |= {"cpu_seconds": min(cpu_samples), "cpu_samples": list(cpu_samples)}
    if len(samples) > 1:
        columns["spread"] = round(_over_least(samples)[-1], 4)
        columns["settled"] = is_settled(samples)
    return columns


def is_settled(samples: Sequence[float]) -> bool:
    return _over_least(samples)[1] <= SETTLED


def _over_least(samples: Sequence[float]) -> list[float]:
    ordered = [max(sample, _RESOLUTION) for sample in sorted(samples)]
    return [sample / ordered[0] for sample in ordered]


@dataclass(frozen=True)
class Noise:
    """Of the ``runs`` that have two samples or more: their median ``spread``, the ``factor`` within
    which nine in ten repeat their least sample, and how many are ``unsettled``.
    """

    runs: int
    spread: float
    factor: float
    unsettled: int

    @classmethod
    def of(cls, runs: Iterable[Sequence[float] | None]) -> "Noise | None":
        ratios = [_over_least(samples) for samples in runs if samples and len(samples) > 1]
        if not ratios:
            return None
        seconds = sorted(each[1] for each in ratios)
        spread = statistics.median(each[-1] for each in ratios)
        unsettled = sum(ratio > SETTLED for ratio in seconds)
        return cls(len(ratios), spread, seconds[(9 * len(seconds) - 1) // 10], unsettled)
