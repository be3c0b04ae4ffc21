"""Time and memory against what is measured rather than set, with one point for each run."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from harness.report.coverage import Coverage
from harness.report.figures import layout
from harness.report.figures.canvas import Drawing
from harness.report.figures.cost import MEMORY, Cost, cost_of, memory_varies
from harness.report.figures.panels import FAMILY_MARKERS, Panel, clouds, thinned
from harness.report.findings.structure import structure_cells
from harness.report.runs import BITS, Runs, Slice, family_name
from harness.report.style import looks
from harness.report.text import capitalised, exact_text


@dataclass(frozen=True)
class _Measure:
    stem: str
    name: str
    label: str
    logs: Callable[[pd.DataFrame], "pd.Series[float]"]
    meaning: str = ""
    of_files: bool = False


def _logs_of(column: str) -> Callable[[pd.DataFrame], "pd.Series[float]"]:
    return lambda frame: frame[column].where(frame[column] > 0).map(math.log10).astype(float)


_DOUBLING = _Measure(
    "doubling",
    "doubling constant",
    "doubling constant |A + A| / |A|",
    _logs_of("doubling"),
    "A is the set of an instance's weights. ",
)
_RANGE = _Measure(
    "encoded-range",
    "encoded range",
    "encoded range R",
    lambda frame: frame["encoded_range_bits"] * math.log10(2),
    "The encoded range is the number of exponents that a solver's polynomial may have. ",
)
_FILE_N = _Measure("n-of-files", "size", "instance size n", _logs_of("n"), of_files=True)
_FILE_BITS = _Measure(
    "weight-size-of-files",
    "weight size",
    "largest weight (bits)",
    _logs_of("max_weight_bits"),
    of_files=True,
)


def structure(runs: Runs) -> Iterator[Drawing]:
    """What the findings on the structure of the weights say, with a panel for each problem."""
    cells = [own for name in runs.of_problem if len(own := runs.once(structure_cells, name))]
    if not cells:
        return
    cost, chosen = cost_of(runs.measure), pd.concat(cells)
    shown = runs.exact().generated()
    shown = shown.only(shown.frame["cell"].isin(chosen.index), "at other problems or sizes")
    shown = thinned(_placed(shown, _DOUBLING), [shown.frame["problem"]])
    panels = []
    for own in cells:
        first = own.iloc[0].to_dict()
        title = runs.title_at_size(first, runs.problem_axes)
        frame = shown.frame[shown.frame["problem"] == first["problem"]]
        compared = own[own["compared"]]
        lines = compared[["label"]].assign(
            x=_DOUBLING.logs(compared), y=compared[runs.measure.median]
        )
        panels.append(replace(_panel(cost, _DOUBLING, title, frame), lines=lines))
    caption = _caption(_DOUBLING, panels) + " A line joins the medians that the finding compares."
    title = f"{capitalised(cost.name)} against the structure of the weights"
    yield Drawing("structure", title, caption, partial(_figure, runs, cost, panels), shown)


def time_clouds(runs: Runs) -> Iterator[Drawing]:
    return _clouds(runs, cost_of(runs.measure), [_FILE_N, _FILE_BITS, _DOUBLING, _RANGE])


def memory_clouds(runs: Runs) -> Iterator[Drawing]:
    return _clouds(runs, MEMORY, [_FILE_N, _RANGE] if runs.measure.is_time else [])


def _clouds(runs: Runs, cost: Cost, measures: Sequence[_Measure]) -> Iterator[Drawing]:
    for problem in runs.of_problem:
        for measure in measures:
            shown = cost.known(_placed(runs.exact(problem), measure))
            parts = _parts(runs, shown.frame, measure)
            telling = [part.frame for part in parts if part.frame["solved"].any()]
            if not any(cost is not MEMORY or memory_varies(frame) for frame in telling):
                continue
            few = f"at sizes with fewer than three values of the {measure.name}"
            shown = shown.among((part.frame for part in parts), few)
            numbers = [pd.Series(at, part.frame.index) for at, part in enumerate(parts)]
            numbered = pd.concat(numbers)
            shown = thinned(shown, [numbered])
            panels = [
                _panel(cost, measure, part.title, frame)
                for part, (_, frame) in zip(parts, shown.frame.groupby(numbered), strict=True)
            ]
            title = f"{capitalised(cost.name)} against the {measure.name}"
            if measure.of_files:
                title += " of the instance files"
            caption = _caption(measure, panels) + layout.pooling(parts)
            draw = partial(_figure, runs, cost, panels)
            name = f"{cost.stem}-vs-{measure.stem}"
            drawing = Drawing(name, title, caption, draw, shown, of_files=measure.of_files)
            yield layout.of_problem(runs, problem, drawing)


def _placed(runs: Coverage, measure: _Measure) -> Coverage:
    """An unsolved run may lack a value that the other runs of its solver have."""
    if measure.of_files:
        runs = runs.only(runs.frame["file"] != "", "on generated instances")
    known = measure.logs(runs.frame).notna()
    is_unknown = ~runs.frame["solved"] & known.groupby(runs.frame["label"]).transform("any")
    return runs.only(known | is_unknown, f"that have no {measure.name}")


def _parts(runs: Runs, frame: pd.DataFrame, measure: _Measure) -> list[Slice]:
    """Files differ in every way, so all of one problem share a panel, whatever their n."""
    x = measure.logs(frame)
    frame = frame.assign(
        n=frame["n"].where(frame["file"] == ""),
        x=x,
        # Seeds alone do not make an axis: a panel needs settings that differ.
        placed=frame["setting"].where(x.notna()),
    )
    along = ["x", "placed"]
    parts = layout.panels(runs, frame, runs.problem_axes, along, False)
    if measure is _DOUBLING and BITS in runs.axes:
        # Each size of the weights gets its own panel, unless that would cost a run its place.
        finer = layout.panels(runs, frame, [*runs.problem_axes, BITS], along, False)
        if sum(len(part.frame) for part in finer) == sum(len(part.frame) for part in parts):
            return finer
    return parts


def _panel(cost: Cost, measure: _Measure, title: str, frame: pd.DataFrame) -> Panel:
    points = frame[["label"]].assign(
        x=measure.logs(frame),
        y=cost.shown(frame[cost.column]).where(frame["solved"]),
        status=frame["status"].mask(frame["solved"], ""),
    )
    if (frame["file"] == "").any():
        points["family"] = _families(frame)
    return Panel(title, points, measure.label, cost.limits(frame))


def _families(frame: pd.DataFrame) -> "pd.Series[str]":
    """With the size of the weights, if that differs and the markers are enough."""
    families = frame["weights"].map(family_name)
    if BITS not in frame or frame[BITS].nunique() < 2:
        return families
    bits = frame[BITS].map(exact_text)
    named = families.mask(bits != "", families + ", " + bits + " bits")
    return named if named.nunique() <= len(FAMILY_MARKERS) else families


def _caption(measure: _Measure, panels: Sequence[Panel]) -> str:
    caption = f"{measure.meaning}Each point is one run."
    points = pd.concat(panel.points for panel in panels)
    if "family" in points:
        caption += " Its colour gives the solver, and its shape the family of the weights."
    if (points["status"] != "").any():
        caption += " Unsolved runs are in the grey band."
    if points["x"].isna().any():
        caption += f" Those above “?” ended before their {measure.name} was known."
    return caption


def _figure(runs: Runs, cost: Cost, panels: Sequence[Panel]) -> Figure:
    return clouds(panels, looks(runs.frame), cost.axis)
