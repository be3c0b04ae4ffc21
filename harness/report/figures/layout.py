"""Which runs go in which panel. Where panels are too many, some are joined."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from doubling.wording import counted, listed
from harness.report.figures.canvas import Drawing
from harness.report.findings.finding import values_apart
from harness.report.findings.single import FEWEST_VALUES
from harness.report.normalising import group_numbers
from harness.report.runs import Runs, Slice, axis_name, phrase
from harness.report.text import slug

_MOST_PANELS = 24
_MANY_RUNS = 3000
"""Beyond this, the problems share some tens of panels, so that a report stays quick."""
_MOST_GROUPS = 6


def of_problem(runs: Runs, problem: str, drawing: Drawing) -> Drawing:
    """In a sweep of several problems, the name ends in the problem's."""
    ending = f"-{slug(problem)}" if (len(runs.varied) > 1) else ""
    return replace(drawing, name=drawing.name + ending, problem=problem)


def pooling(parts: Sequence[Slice]) -> str:
    """What a caption must add if these panels were joined."""
    if not (axes := listed(map(axis_name, parts[0].pooled))):
        return ""
    return f" To save room, each panel pools the runs over all values of {axes}."


def panels(
    runs: Runs, frame: pd.DataFrame, fixed: Sequence[str], along: Sequence[str], is_main: bool
) -> list[Slice]:
    """Split one problem's runs by the ``fixed`` axes, and keep the parts that vary ``along`` some.

    While the parts are too many to draw in good time, they are joined along the weakest axis.
    """
    counts = frame.groupby(group_numbers(frame, fixed))[list(along)].transform("nunique")
    frame = frame[(counts >= FEWEST_VALUES).all(axis=1)]
    if frame.empty:
        return []
    most = _MOST_PANELS
    if len(runs.whole) > _MANY_RUNS:
        most = max(3, (30 if is_main else 8) // max(2, len(runs.varied)))
    free: list[str] = []
    kept = [axis for axis in fixed if axis == "problem" or frame[axis].nunique(dropna=False) > 1]
    while (parts := group_numbers(frame, kept)).max() >= most:
        free.append(_least_influential(frame, kept, along[0]))
        kept.remove(free[-1])
    joined = f"; over all {listed(map(axis_name, free))}" if free else ""
    named = [axis for axis in fixed if axis not in free]
    slices = []
    for _, rows in frame.groupby(parts):
        first = rows.iloc[0].to_dict()
        title = runs.title(first, named) + joined
        values = {axis: first[axis] for axis in named}
        slices.append(Slice(first["problem"], title, values, rows, tuple(free)))
    return slices


def _least_influential(frame: pd.DataFrame, axes: list[str], along: str) -> str:
    logs = pd.Series(
        np.log(frame["measured"].clip(upper=10 * frame["measured"][frame["solved"]].max()))
    )
    logs = logs.replace(np.inf, 0)

    def scatter(axis: str) -> float:
        others = [frame[name] for name in [*axes, along, "rank"] if name != axis]
        return float((logs - logs.groupby(others, dropna=False).transform("mean")).abs().mean())

    return min((axis for axis in axes if axis != "problem"), key=scatter)


def contests(runs: Runs) -> list[tuple[str, pd.DataFrame]]:
    """Titles and times, instances by labels, for each group of instances with the same solvers.

    Of very many groups, as in an unfinished sweep, the small ones are joined; a time is then NaN
    where a solver did not run.
    """
    found = []
    for problem, times in runs.times.items():
        instances = runs.of_problem[problem].drop_duplicates("instance").set_index("instance")
        who = group_numbers(times.isna(), list(times.columns))
        order = who.value_counts().index
        if len(order) > _MOST_GROUPS:
            who = who.where(who.isin(order[: _MOST_GROUPS - 1]), len(order))
        for _, own in times.groupby(who, sort=False):
            own = own.dropna(axis=1, how="all")
            apart = partial(values_apart, runs, instances.loc[own.index], instances)
            conditions = apart(["machine", "n"]) or apart(["machine"])
            which = ", ".join(phrase(values.axis, values.text()) for values in conditions)
            if own.isna().any(axis=None):
                which = "not all solvers ran"
            title = f"{', '.join(filter(None, [problem, which]))}: {counted(len(own), 'instance')}"
            if np.isfinite(own.to_numpy()).any():
                found.append((title, own))
    return found
