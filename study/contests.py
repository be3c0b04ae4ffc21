"""A solver against the best baseline on one kind of instance, as the instances grow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from doubling.wording import listed
from harness.report.figures.cost import TIME, Cost
from harness.report.figures.curves import points
from harness.report.figures.panels import Panel
from harness.report.runs import Runs, axis_name
from harness.report.style import Look, looks
from study.duels import Duel, duel, fastest
from study.sweeps import medians, span

BASELINE = "best baseline"


@dataclass(frozen=True)
class Contest:
    """``frame`` has the runs of every solver. The baselines are those of `naive`."""

    name: str
    runs: Runs
    frame: pd.DataFrame
    solver: str = "gap"

    @cached_property
    def axis(self) -> str:
        return self.runs.swept_size(self.frame["problem"].iloc[0])

    def of(self, solver: str) -> pd.DataFrame:
        """The solver's fastest run on each instance."""
        return fastest(self.frame[self.frame["solver"] == solver])

    def without(self, algorithm: str) -> "Contest":
        return replace(self, frame=self.frame[self.frame["algorithm"] != algorithm])

    @cached_property
    def duels(self) -> dict[int, Duel]:
        return {
            int(rows[self.axis].iloc[0]): duel(
                self.runs, rows[rows["solver"] == self.solver], rows[rows["solver"] == "naive"]
            )
            for _, rows in self.frame.groupby(self.axis)
        }

    def largest(self, solver: str) -> int:
        return _largest(self.of(solver), self.axis)

    def reach(self, solver: str) -> str:
        """`largest` in words. A plus says that no larger size was tried."""
        size = self.largest(solver)
        return f"{size:,}{'+' if size == max(self.duels) else ''}" if size else "none"

    @property
    def common(self) -> int:
        """The largest size at which both sides solved every instance."""
        return min(self.largest(self.solver), self.largest("naive"))

    @property
    def last(self) -> Duel:
        return self.duels[self.common]

    @property
    def wins(self) -> list[int]:
        return [size for size, each in self.duels.items() if each.verdict == "faster"]

    @property
    def gains(self) -> str:
        """Where the solver wins and by how much, as it reads in "shrink is …"."""
        if not self.wins:
            return "never faster"
        ratios = span(self.duels[size].speedup.ratio for size in self.wins)
        return f"{ratios} times faster at {listed(map(str, self.wins))}"

    @property
    def crossover(self) -> int | None:
        """The size from which the solver wins at every size that has a verdict."""
        decided = [size for size, each in self.duels.items() if each.verdict != "undecided"]
        behind = max(set(decided).difference(self.wins), default=0)
        return min((size for size in self.wins if size > behind), default=None)

    def median(self, solver: str, column: str = "measured") -> "pd.Series[float]":
        """By size."""
        return medians(self.of(solver), [self.axis], column)

    def table(self) -> pd.DataFrame:
        """A row for each size."""
        sides = {"solver": self.solver, "baseline": "naive"}
        speedups = [each.speedup for each in self.duels.values()]
        columns = {
            "instances": self.name,
            "solver": self.solver,
            "axis": axis_name(self.axis),
            "size": [*self.duels],
            "seeds": self.frame["seed"].nunique(),
            "baseline": [each.rival for each in self.duels.values()],
            "verdict": [each.verdict for each in self.duels.values()],
            "speedup": [each.ratio for each in speedups],
        }
        for side, solver in sides.items():
            columns[f"{side}_solved"] = [*self.of(solver).groupby(self.axis)["solved"].sum()]
            columns[f"{side}_seconds"] = [*self.median(solver)]
            columns[f"{side}_peak_bytes"] = [*self.median(solver, "peak_bytes")]
        columns["trivial"] = [*self.frame.groupby(self.axis)["trivial"].mean()]
        return pd.DataFrame(columns)

    def panel(self, solvers: Iterable[str], cost: Cost = TIME) -> Panel:
        names = {"naive": BASELINE} | {solver: solver for solver in solvers}
        best = pd.concat(self.of(solver).assign(label=name) for solver, name in names.items())
        limits = cost.limits(best) if cost is TIME else ()
        return Panel(self.name, points(cost, self.axis, best), axis_name(self.axis), limits)


def _largest(frame: pd.DataFrame, axis: str) -> int:
    """The largest size at which every one of these runs is solved, or 0."""
    whole = frame.groupby(axis)["solved"].all()
    return int(max(whole.index[whole], default=0))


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


def solver_looks(runs: Runs) -> dict[str, Look]:
    """One look for each solver, whatever its algorithm."""
    found = looks(runs.frame.assign(label=runs.frame["solver"]))
    return {BASELINE if solver == "naive" else solver: look for solver, look in found.items()}


def all_sizes(found: Iterable[Contest]) -> pd.DataFrame:
    return pd.concat((contest.table() for contest in found), ignore_index=True)


def reaches(found: Iterable[Contest]) -> pd.DataFrame:
    """For each algorithm by itself, the largest size at which it solved every instance."""
    rows = [
        [
            contest.name,
            label,
            own["algorithm"].mode()[0],
            _largest(own, contest.axis),
            int(own[contest.axis].max()),
        ]
        for contest in found
        for label, own in contest.frame.groupby("label")
    ]
    head = ["instances", "solver", "algorithm", "largest_solved", "largest_tried"]
    return pd.DataFrame(rows, columns=head)
