"""The effect of a program's parameters: its time, or a heuristic's excess, against each one."""

from collections.abc import Iterator
from functools import partial

from harness.report import plot  # It draws with this package, so only the module can be named.
from harness.report.figures.canvas import Drawing
from harness.report.runs import Runs, axis_name
from harness.report.text import capitalised, slug

_PERCENT = "excess (%)"
_CAPTION = "Each point is the median over all instances. The shading spans the solved runs."


def draw(runs: Runs) -> Iterator[Drawing]:
    if "solver.command" not in runs.whole:
        return
    programs = runs.whole[runs.whole["solver.command"] != ""]
    for column in runs.method_columns[2:]:
        names = plot.without_parameter(programs["label"], programs[column], column)
        tuned = programs[programs["label"].groupby(names).transform("nunique") > 1]
        tuned = tuned[tuned["solved"].groupby(names).transform("any")]
        rows = runs.loaded[runs.loaded["run_id"].isin(tuned["run_id"])]
        rough = rows[rows["heuristic"].isin([True])]
        for own, y, stem, word, log in (
            (rows, runs.measure.column, runs.measure.stem, runs.measure.title, None),
            (
                rough.assign(**{_PERCENT: 100 * rough["excess"]}),
                _PERCENT,
                "excess",
                "excess",
                False,
            ),
        ):
            if own[y].count():
                name, title = axis_name(column), f"{capitalised(word)} against {axis_name(column)}"
                figure = partial(plot.plot, own, column, y, "problem", log)
                yield Drawing(f"tuning-{slug(name)}-{stem}", title, _CAPTION, figure)
