"""Time and memory against what is measured rather than set, with one point for each run.

The runs of a panel differ in more than their abscissa, so no line joins them.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from harness.report.figures import layout
from harness.report.figures.canvas import Drawing
from harness.report.figures.cost import MEMORY, Cost, cost_of, memory_varies
from harness.report.figures.panels import MOST_POINTS, Panel, clouds
from harness.report.runs import BITS, Runs, Slice
from harness.report.style import looks
from harness.report.text import capitalised

_CAPTION = (
    f"Each point is one run, and at most {MOST_POINTS} are drawn for a solver in a panel. Unsolved "
    "runs are marked in the grey band. They stand above “>” if they lie far to the right of the "
    "axis, and above “?” if their place on it is unknown."
)


@dataclass(frozen=True)
class _Measure:
    stem: str
    words: str
    label: str
    logs: Callable[[pd.DataFrame], "pd.Series[float]"]
    meaning: str = ""


def _logs_of(column: str) -> Callable[[pd.DataFrame], "pd.Series[float]"]:
    return lambda frame: frame[column].where(frame[column] > 0).map(math.log10)


_DOUBLING = _Measure(
    "doubling",
    "the doubling constant",
    "doubling constant |A + A| / |A|",
    _logs_of("doubling"),
    "The doubling constant is measured on the set A of each instance's weights. ",
)
_RANGE = _Measure(
    "encoded-range",
    "the encoded range",
    "encoded range R",
    lambda frame: frame["log_range"] / math.log(10),
    "The encoded range is the number of exponents that a solver's polynomial may have. ",
)
_FILE_N = _Measure("n-of-files", "the size of the instance files", "instance size n", _logs_of("n"))
_FILE_BITS = _Measure(
    "weight-size-of-files",
    "the weight size of the instance files",
    "largest weight (bits)",
    _logs_of("max_weight_bits"),
)


def time_clouds(runs: Runs) -> Iterator[Drawing]:
    return _clouds(runs, cost_of(runs.measure))


def memory_clouds(runs: Runs) -> Iterator[Drawing]:
    if runs.measure.is_time:
        yield from _clouds(runs, MEMORY)


def _clouds(runs: Runs, cost: Cost) -> Iterator[Drawing]:
    shape = runs.problem_axes
    for problem, whole in runs.of_problem.items():
        from_file = whole["file"] != ""
        # Files differ in every way, so all of one problem share a panel, whatever their n.
        pooled = whole.assign(n=whole["n"].mask(from_file))
        plans = [
            (_FILE_N, whole[from_file], [axis for axis in shape if axis != "n"]),
            (_FILE_BITS, whole[from_file], [axis for axis in shape if axis != "n"]),
            (_DOUBLING, pooled, [*shape, *([BITS] if BITS in runs.axes else [])]),
            (_RANGE, pooled, shape),
        ]
        for measure, frame, fixed in plans:
            if cost is MEMORY and measure not in (_FILE_N, _RANGE):
                continue
            frame = frame.assign(x=measure.logs(frame).astype(float))
            # Seeds alone do not make an axis: a panel needs settings that differ.
            frame["placed"] = frame["setting"].where(frame["x"].notna())
            frame["solved_at"] = frame["x"].where(frame["solved"])
            parts = layout.panels(runs, frame, fixed, ["solved_at", "placed"], False)
            if not parts:
                continue
            if cost is MEMORY and not any(memory_varies(part.frame) for part in parts):
                continue
            name = f"{cost.stem}-vs-{measure.stem}"
            title = f"{capitalised(cost.name)} against {measure.words}"
            caption = measure.meaning + _CAPTION
            if len(parts[0].fixed) < len(fixed):
                caption += layout.JOINED
            draw = partial(_figure, runs, cost, measure, parts)
            drawing = layout.of_problem(runs, problem, name, title, caption, draw)
            yield replace(drawing, of_files=measure in (_FILE_N, _FILE_BITS))


def _figure(runs: Runs, cost: Cost, measure: _Measure, parts: list[Slice]) -> Figure:
    labels = {label for part in parts for label in part.frame.dropna(subset="x")["label"].unique()}
    panels = []
    for part in parts:
        frame = part.frame[part.frame["label"].isin(labels)]
        frame = frame[frame["x"].notna() | ~frame["solved"]]
        points = frame[["label", "x"]].assign(
            y=cost.shown(frame[cost.column]).where(frame["solved"]),
            status=frame["status"].mask(frame["solved"], ""),
        )
        panels.append(Panel(part.title, points, measure.label, cost.limits(frame)))
    return clouds(panels, looks(runs.frame), cost.axis)
