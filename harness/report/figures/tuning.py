"""The effect of a program's parameters: its time, or a heuristic's excess, against each one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from harness.report.coverage import Coverage
from harness.report.figures.canvas import Drawing
from harness.report.plot import plot, without_parameter
from harness.report.runs import Runs, axis_name
from harness.report.text import capitalised, exact_text, slug

_PERCENT = "excess (%)"
_CAPTION = "Each point is the median over all instances. The shading spans the solved runs."


def draw(runs: Runs) -> Iterator[Drawing]:
    if "solver.command" not in runs.whole:
        return
    programs = runs.whole[runs.whole["solver.command"] != ""]
    for column in runs.method_columns[2:]:
        names = without_parameter(programs["label"], programs[column], column)
        tuned = programs[programs["label"].groupby(names).transform("nunique") > 1]
        tuned = tuned.assign(**{_PERCENT: 100 * tuned["excess"]})
        about = Coverage(tuned)
        name, measure = axis_name(column), runs.measure
        about = about.only(tuned[column].map(exact_text) != "", f"without a value of “{name}”")
        if about.frame["solved"].any():
            title = f"{capitalised(measure.title)} against {name}"
            stem = f"tuning-{slug(name)}-{measure.stem}"
            yield _drawing(runs, about, column, measure.column, stem, title)
        rough = about.only(about.frame["heuristic"], "of exact programs")
        is_rated = rough.frame[_PERCENT].notna()
        if is_rated.any():
            rough = rough.only(is_rated | ~rough.frame["solved"], "without an excess")
            stem, title = f"tuning-{slug(name)}-excess", f"Excess against {name}"
            drawing = _drawing(runs, rough, column, _PERCENT, stem, title)
            yield replace(drawing, is_dull=not rough.frame[_PERCENT].any())


def _drawing(runs: Runs, shown: Coverage, x: str, y: str, name: str, title: str) -> Drawing:
    rows = runs.loaded[runs.loaded["run_id"].isin(shown.frame["run_id"])]
    rows = rows.assign(**{_PERCENT: 100 * rows["excess"]})
    figure = partial(plot, rows, x, y, "problem", False if y == _PERCENT else None)
    return Drawing(name, title, _CAPTION, figure, shown)
