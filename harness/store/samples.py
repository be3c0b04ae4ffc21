"""A run's samples, one from each round, and what they say of the machine's noise.

Noise only ever slows a solve, so the least sample is the estimate. The second least tells how far
to trust it.
"""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from harness.store.records import Record

SETTLED = 1.1
"""A run has settled when a second sample is within this factor of its least."""
_RESOLUTION = 1e-9


def sample_columns(samples: Sequence[float]) -> Record:
    columns: Record = {"seconds": min(samples), "samples": list(samples)}
    if len(samples) > 1:
        columns["spread"] = round(_over_least(samples)[-1], 4)
        columns["settled"] = _over_least(samples)[1] <= SETTLED
    return columns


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
