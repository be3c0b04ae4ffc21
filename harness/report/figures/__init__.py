"""The figures. Each kind looks at what the sweep varies, and yields the drawings that suit it."""

from collections.abc import Callable, Iterator

from harness.report.figures import (
    cactus,
    clouds,
    curves,
    phases,
    profile,
    quality,
    scatter,
    winners,
)
from harness.report.figures.canvas import Drawing
from harness.report.runs import Runs

KINDS: list[Callable[[Runs], Iterator[Drawing]]] = [
    curves.time_curves,
    clouds.time_clouds,
    quality.draw,
    winners.draw,
    cactus.draw,
    profile.draw,
    scatter.draw,
    phases.draw,
    curves.memory_curves,
    clouds.memory_clouds,
]
