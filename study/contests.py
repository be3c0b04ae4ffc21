"""A solver against the best baseline on one kind of instance, as the instances grow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd
from matplotlib.figure import Figure

from doubling.wording import listed
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel, curves
from harness.report.runs import Runs, axis_name
from harness.report.style import looks
from study.duels import Duel, baselines, duel, fastest
from study.sweeps import TIME, medians, span

BASELINE = "baseline"


@dataclass(frozen=True)
class Contest:
    """``frame`` has the runs of every solver."""

    name: str
    runs: Runs
    frame: pd.DataFrame
    solver: str = "gap"

    @cached_property
    def axis(self) -> str:
        return self.runs.swept_size(self.frame["problem"].iloc[0])

    def of(self, solver: str) -> pd.DataFrame:
        """The fastest run on each instance, of one solver or of any `BASELINE`."""
        own = self.frame[self.frame["solver"] == solver]
        return fastest(baselines(self.frame) if solver == BASELINE else own)

    def between(self, solver: str, rival: str) -> "Contest":
        """The contest of just these two solvers."""
        frame = self.frame[self.frame["solver"].isin([solver, rival])]
        return replace(self, frame=frame, solver=solver)

    @cached_property
    def duels(self) -> dict[int, Duel]:
        """At each size at which both sides ran."""
        others = baselines(self.frame[self.frame["solver"] != self.solver])
        theirs = dict(list(others.groupby(self.axis)))
        return {
            int(rows[self.axis].iloc[0]): duel(self.runs, rows, theirs[size])
            for size, rows in self.of(self.solver).groupby(self.axis)
            if size in theirs
        }

    def largest(self, solver: str) -> int:
        """The largest size at which it solved every instance, or 0."""
        whole = self.of(solver).groupby(self.axis)["solved"].all()
        return int(max(whole.index[whole], default=0))

    def reach(self, solver: str) -> str:
        """`largest` in words. A plus says that no larger size was tried."""
        size, tried = self.largest(solver), self.of(solver)[self.axis].max()
        return f"{size:,}{'+' if size == tried else ''}" if size else "none"

    @property
    def common(self) -> int:
        """The largest size at which both sides solved every instance."""
        others = replace(self, frame=self.frame[self.frame["solver"] != self.solver])
        return min(self.largest(self.solver), others.largest(BASELINE))

    @property
    def last(self) -> Duel:
        return self.duels[self.common]

    @property
    def wins(self) -> list[int]:
        return [size for size, each in self.duels.items() if each.verdict == "faster"]

    @property
    def gains(self) -> str:
        """Where the solver wins and by how much, as it reads in "shrink is …"."""
        timed = [size for size in self.wins if self.duels[size].speedup.pairs]
        alone = [size for size in self.wins if size not in timed]
        ratios = span(self.duels[size].speedup.ratio for size in timed)
        gains = [f"{ratios} times faster at {listed(map(str, timed))}"] if timed else []
        gains += [f"the only one to finish at {listed(map(str, alone))}"] if alone else []
        return ", and ".join(gains) or "never faster"

    def table(self) -> pd.DataFrame:
        """A row for each size."""
        duels = pd.Series(self.duels)
        columns = {
            "instances": self.name,
            "solver": self.solver,
            "axis": axis_name(self.axis),
            "baseline": duels.map(lambda each: each.rival),
            "verdict": duels.map(lambda each: each.verdict),
            "speedup": duels.map(lambda each: each.speedup.ratio),
        }
        for side, solver in {"solver": self.solver, "baseline": BASELINE}.items():
            own = self.of(solver).astype({self.axis: int})
            columns[f"{side}_solved"] = own.groupby(self.axis)["solved"].sum()
            columns[f"{side}_cpu_seconds"] = medians(own, [self.axis])
            columns[f"{side}_peak_bytes"] = medians(own, [self.axis], "peak_bytes")
        columns["trivial"] = (
            self.frame.astype({self.axis: int}).groupby(self.axis)["trivial"].mean()
        )
        return pd.DataFrame(columns).rename_axis("size").reset_index()


def contests(
    runs: Runs, kinds: "pd.Series[str]", names: Mapping[str, str], solver: str = "gap"
) -> dict[str, Contest]:
    """A contest for each of the ``kinds`` that the runs have, in the order of their ``names``."""
    groups = dict(list(runs.frame.groupby(kinds)))
    return {
        kind: Contest(name, runs, groups[kind], solver)
        for kind, name in names.items()
        if kind in groups
    }


def all_sizes(found: Iterable[Contest]) -> pd.DataFrame:
    return pd.concat((contest.table() for contest in found), ignore_index=True)


def by_solver(parts: Iterable[tuple[str, str, str, pd.DataFrame]]) -> Figure:
    """A panel for each title, axis, name of the axis and runs, with each solver's fastest runs."""
    panels, drawn = [], []
    for title, axis, name, frame in parts:
        best = pd.concat(fastest(own) for _, own in frame.groupby("solver"))
        drawn.append(best := best.assign(label=best["solver"]))
        panels.append(Panel(title, points(TIME, axis, best), name, TIME.limits(best)))
    return curves(panels, looks(pd.concat(drawn)), TIME.axis)


def growth(found: Iterable[Contest]) -> Figure:
    return by_solver((each.name, each.axis, axis_name(each.axis), each.frame) for each in found)
