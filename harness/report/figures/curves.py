"""Median time and memory along each numeric axis of the sweep, all other axes held fixed."""

from collections.abc import Iterator

import pandas as pd

from harness.report.figures.canvas import (
    MOST_PANELS,
    Drawing,
    selection_note,
)
from harness.report.figures.cost import MEMORY, Cost, cost_of, memory_varies
from harness.report.figures.panels import Panel, curves
from harness.report.measures import SECONDS
from harness.report.runs import BITS, Runs, Slice, axis_name
from harness.report.style import looks
from harness.report.text import slug

_MOST_AXES = 5
_MOST_MEMORY_PANELS = 3
# Axis: its name in file names, in titles, and on the figure.
_NAMES = {
    BITS: ("weight-size", "weight size", "weight size (bits)"),
    "n": ("n", "n", "instance size n"),
    "weights.constant": ("target-doubling", "the target doubling", "target doubling constant"),
    "weights.size": ("distinct-weights", "the size of the weight set", "size of the weight set"),
}
_CAPTION = (
    "Each point is the median over seeds, with a bar from the least to the greatest solved run. "
    "A median is drawn only where most runs were solved; the band marks every setting with an "
    "unsolved run, and a dotted line leads to the first without a median."
)


def time_curves(runs: Runs) -> Iterator[Drawing]:
    return _curves(runs, cost_of(runs.measure), MOST_PANELS)


def memory_curves(runs: Runs) -> Iterator[Drawing]:
    if runs.measure is SECONDS:
        yield from _curves(runs, MEMORY, _MOST_MEMORY_PANELS)


def _curves(runs: Runs, cost: Cost, most: int) -> Iterator[Drawing]:
    varied = set().union(*runs.varied.values())
    axes = [axis for axis in dict.fromkeys([BITS, *runs.axes]) if axis in varied]
    if cost is MEMORY:  # The figure against the measured doubling constant shows the same.
        axes = [axis for axis in axes if axis != "weights.constant"]
    drawn = 0
    for axis in axes:
        slices, total = runs.series(axis, most)
        if cost is MEMORY and not any(memory_varies(part.frame) for part in slices):
            continue
        if slices and drawn < _MOST_AXES:
            drawn += 1
            yield _drawing(runs, cost, axis, slices, total)


def _drawing(runs: Runs, cost: Cost, axis: str, slices: list[Slice], total: int) -> Drawing:
    stem, words, x_label = _NAMES.get(axis, (slug(axis), axis_name(axis), axis_name(axis)))
    panels = [
        Panel(part.title, _points(runs, cost, axis, part.frame), x_label, cost.limits(part.frame))
        for part in slices
    ]
    title = f"{cost.name.capitalize()} against {words}"
    caption = _CAPTION + selection_note(len(slices), total)
    figure = curves(panels, looks(runs.frame), cost.axis)
    return Drawing(f"{cost.name}-vs-{stem}", title, caption, figure)


def _points(runs: Runs, cost: Cost, axis: str, frame: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell, and one for each way in which some of its runs went unsolved."""
    solved = frame[frame["solved"]]
    ends = cost.shown(solved[cost.column]).groupby(solved["cell"]).agg(low="min", high="max")
    cells = runs.cells.loc[frame["cell"].unique()].join(ends)
    values = cells[["label", axis, "low", "high"]].assign(
        y=cost.shown(cells[cost.median]), status=""
    )
    unsolved = frame.loc[~frame["solved"], ["label", axis, "status"]].drop_duplicates()
    return pd.concat([values, unsolved], ignore_index=True).rename(columns={axis: "x"})
