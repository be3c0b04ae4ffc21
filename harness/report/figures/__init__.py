"""The figures. Each kind looks at what the sweep varies, and yields the drawings that suit it."""

import re
from collections.abc import Callable, Iterator, Sequence

from harness.report.figures import (
    answer,
    cactus,
    clouds,
    curves,
    phases,
    profile,
    quality,
    scatter,
    tuning,
    winners,
)
from harness.report.figures.canvas import Drawing
from harness.report.runs import Runs

KINDS: list[Callable[[Runs], Iterator[Drawing]]] = [
    answer.draw,
    winners.draw,
    curves.time_curves,
    clouds.time_clouds,
    quality.draw,
    tuning.draw,
    cactus.draw,
    profile.draw,
    scatter.draw,
    phases.draw,
    curves.memory_curves,
    clouds.memory_clouds,
]


def chosen(runs: Runs, names: Sequence[str], remark: Callable[[str], None]) -> list[Drawing]:
    """The answer's figure, and those whose names begin with one of ``names``; without any, all."""
    drawings = [drawing for kind in KINDS for drawing in kind(runs)]

    def matching(name: str) -> set[str]:
        start = re.sub("^(time|instructions)", runs.measure.stem, name)
        return {each.name for each in drawings if f"{each.name}-".startswith(f"{start}-")}

    for name in (name for name in names if not matching(name)):
        known = ", ".join(each.name for each in drawings) or "none"
        remark(f"These runs give no figure {name!r}. They give: {known}")
    wanted = {answer.NAME}.union(*map(matching, names))
    return [drawing for drawing in drawings if drawing.name in wanted or not names]
