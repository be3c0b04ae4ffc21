"""The effect of a program's parameters: its time, or a heuristic's excess, against each one."""

from collections.abc import Iterator
from functools import partial

from harness.report.figures.canvas import Drawing
from harness.report.plot import plot, without_parameter
from harness.report.runs import Runs, axis_name
from harness.report.text import capitalised, slug

_PERCENT = "excess (%)"
_CAPTION = "Each point is the median over all instances. The shading spans the solved runs."


def draw(runs: Runs) -> Iterator[Drawing]:
    if "solver.command" not in runs.whole:
        return
    programs = runs.whole[runs.whole["solver.command"] != ""]
    for column in runs.method_columns[2:]:
        names = without_parameter(programs["label"], programs[column], column)
        tuned = programs[programs["label"].groupby(names).transform("nunique") > 1]
        tuned = tuned[tuned["solved"].groupby(names).transform("any")]
        rows = runs.loaded[runs.loaded["run_id"].isin(tuned["run_id"])]
        rough = rows[rows["heuristic"].isin([True])]
        rough = rough.assign(**{_PERCENT: 100 * rough["excess"]})
        name, measure = axis_name(column), runs.measure
        if rows[measure.column].count():
            title = f"{capitalised(measure.title)} against {name}"
            figure = partial(plot, rows, column, measure.column, "problem", None)
            yield Drawing(f"tuning-{slug(name)}-{measure.stem}", title, _CAPTION, figure)
        if rough[_PERCENT].count():
            figure = partial(plot, rough, column, _PERCENT, "problem", False)
            yield Drawing(f"tuning-{slug(name)}-excess", f"Excess against {name}", _CAPTION, figure)
