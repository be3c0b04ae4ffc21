"""The effect of a program's parameters: its time, or a heuristic's excess, against each one."""

from collections.abc import Iterator
from functools import partial

from harness.report import plot  # It draws with this package, so only the module can be named.
from harness.report.figures.canvas import Drawing
from harness.report.runs import Runs, axis_name
from harness.report.text import slug

_CAPTION = "The median over the instances and seeds, shaded from the least to the greatest run."


def draw(runs: Runs) -> Iterator[Drawing]:
    if "solver.command" not in runs.whole:
        return
    programs = runs.whole[runs.whole["solver.command"] != ""]
    for column in runs.method_columns[2:]:
        names = plot.without_parameter(programs["label"], programs[column], column)
        tuned = programs[programs["label"].groupby(names).transform("nunique") > 1]
        tuned = tuned[tuned["solved"].groupby(names).transform("any")]
        rows = runs.loaded[runs.loaded["run_id"].isin(tuned["run_id"])]
        for y, word in (runs.measure.column, runs.measure.stem), ("excess", "excess"):
            if (own := rows[rows["heuristic"].isin([True])] if y == "excess" else rows)[y].count():
                name, title = axis_name(column), f"{word.capitalize()} against {axis_name(column)}"
                figure = partial(plot.plot, own, column, y, "problem", None)
                yield Drawing(f"tuning-{slug(name)}-{word}", title, _CAPTION, figure)
