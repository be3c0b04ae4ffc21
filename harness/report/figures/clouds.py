"""Time and memory against what is measured rather than set, with one point for each run.

The runs of a panel differ in more than their abscissa, so no line joins them.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from harness.report.figures.canvas import (
    Drawing,
    selection_note,
)
from harness.report.figures.cost import MEMORY, Cost, cost_of, memory_varies
from harness.report.figures.panels import ASIDES, MOST_POINTS, Panel, clouds
from harness.report.measures import SECONDS
from harness.report.runs import BITS, Runs, Slice
from harness.report.style import looks
from harness.report.text import counted


@dataclass(frozen=True)
class _Measure:
    stem: str
    words: str
    label: str
    logs: Callable[[pd.DataFrame], "pd.Series[float]"]


def _logs_of(column: str) -> Callable[[pd.DataFrame], "pd.Series[float]"]:
    return lambda frame: frame[column].where(frame[column] > 0).map(math.log10)


_DOUBLING = _Measure(
    "doubling", "the doubling constant", "doubling constant |A + A| / |A|", _logs_of("doubling")
)
_RANGE = _Measure(
    "encoded-range",
    "the encoded range",
    "encoded range R (exponents)",
    lambda frame: frame["log_range"] / math.log(10),
)
_FILE_N = _Measure("n-of-files", "n, for files", "instance size n", _logs_of("n"))
_FILE_BITS = _Measure(
    "weight-size-of-files",
    "weight size, for files",
    "largest weight (bits)",
    _logs_of("max_weight_bits"),
)


def time_clouds(runs: Runs) -> Iterator[Drawing]:
    return _clouds(runs, cost_of(runs.measure), 6)


def memory_clouds(runs: Runs) -> Iterator[Drawing]:
    if runs.measure is SECONDS:
        yield from _clouds(runs, MEMORY, 3)


def _clouds(runs: Runs, cost: Cost, most: int) -> Iterator[Drawing]:
    from_file = runs.frame["file"] != ""
    files = runs.frame[from_file]
    # Files differ in every way, so all of one problem share a panel, whatever their n.
    pooled = runs.frame.assign(n=runs.frame["n"].mask(from_file))
    shape = runs.problem_axes
    plans = [
        (_FILE_N, files, [axis for axis in shape if axis != "n"]),
        (_FILE_BITS, files, [axis for axis in shape if axis != "n"]),
        (_DOUBLING, pooled, [*shape, *([BITS] if BITS in runs.axes else [])]),
        (_RANGE, pooled, shape),
    ]
    for measure, frame, fixed in plans:
        frame = frame.assign(x=measure.logs(frame).astype(float))
        # Seeds alone do not make an axis: a panel needs settings that differ.
        frame["placed"] = frame["setting"].where(frame["x"].notna())
        slices, total = runs.slices(frame, fixed, "placed", most)
        if any(part.frame["x"].nunique() > 1 for part in slices) and (
            cost is not MEMORY or any(memory_varies(part.frame) for part in slices)
        ):
            yield _drawing(runs, cost, measure, slices, total)


def _drawing(runs: Runs, cost: Cost, measure: _Measure, slices: list[Slice], total: int) -> Drawing:
    labels = {label for part in slices for label in part.frame.dropna(subset="x")["label"].unique()}
    panels = []
    for part in slices:
        frame = part.frame[part.frame["label"].isin(labels)]
        frame = frame[frame["x"].notna() | ~frame["solved"]]
        points = frame[["label", "x"]].assign(
            y=cost.shown(frame[cost.column]).where(frame["solved"]),
            status=frame["status"].mask(frame["solved"], ""),
        )
        panels.append(Panel(part.title, points, measure.label, cost.limits(frame)))
    figure, asides = clouds(panels, looks(runs.frame), cost.axis)
    caption = f"One point for each run, thinned to {MOST_POINTS} for a solver in a panel."
    for tick, count in asides.items():
        caption += f" Above “{tick}”: {counted(count, 'unsolved run')} {ASIDES[tick]}."
    title = f"{cost.name.capitalize()} against {measure.words}"
    caption += selection_note(len(slices), total)
    return Drawing(f"{cost.name}-vs-{measure.stem}", title, caption, figure)
