"""Who is the best solver at the largest size of each series."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from doubling.wording import counted, listed
from harness.model.measures import Measure
from harness.report.findings.claims import TIED, Claim, Contest, Factor, Support
from harness.report.findings.finding import Extent, Scope, extent, scope_of, series_keys
from harness.report.findings.unsolved import Failures
from harness.report.findings.wording import at_size, sizes, some_of
from harness.report.normalising import group_numbers
from harness.report.runs import Runs
from harness.report.standings import LEAD, LEVEL, UNSOLVED
from harness.report.text import duration

TRIVIAL = "These are largely trivial instances, whose answer takes no search."


@dataclass(frozen=True)
class Share:
    """How many of its instances a solver solved."""

    label: str
    solved: int
    instances: int

    def text(self) -> str:
        return f"{self.label} solved {some_of(self.solved, self.instances, 'instance')}"


@dataclass(frozen=True)
class Ahead:
    """The leader beats the next best solver, which is one of ``rivals`` in each series.

    The ``factor`` is from so many ``pairs`` of runs. Without one, the leader solved more. In a
    duel, or if the finding has called the leader the best already, it ``needs_no_title``.
    """

    leader: Share
    rivals: tuple[str, ...]
    rival_solved: int
    factor: Factor | None
    pairs: int
    needs_no_title: bool

    def text(self, measure: Measure) -> str:
        leader, rival = self.leader, listed(self.rivals, "or")
        if self.factor is None:
            return (
                f"{leader.text()}, and the next best solver, {rival}, only {self.rival_solved:,}."
            )
        factor = self.factor.text()
        if self.needs_no_title:
            text = f"{leader.label} is {factor} times {measure.less} than {rival}."
        else:
            over = f" over {rival}" if len(self.rivals) == 1 else ""
            text = f"{leader.label} is the {measure.best} solver, by a factor of {factor}{over}."
        if leader.solved < leader.instances or self.factor.is_bound:
            return f"{text} {leader.text()}, and {rival} solved {self.rival_solved:,}."
        if self.pairs < 3:
            return f"{text} That rests on only {counted(self.pairs, 'instance')}."
        return text


@dataclass(frozen=True)
class Alone:
    """Only the leader answered, at a cost of at most ``slowest``. The ``others`` failed."""

    leader: Share
    slowest: float
    others: tuple[tuple[Failures, tuple[str, ...]], ...]

    def text(self, measure: Measure) -> str:
        text = self.leader.text()
        if measure.is_time:
            time = duration(self.slowest)
            text += f" in at most {time} each" if self.leader.solved > 1 else f" in {time}"
        fates = (f"{listed(labels)} {failures.text()}" for failures, labels in self.others)
        return f"{text}, while {'; '.join(fates)}."


@dataclass(frozen=True)
class Tie:
    """The best solver, and those that it does not beat."""

    shares: tuple[Share, ...]

    def text(self, measure: Measure) -> str:
        if all(share.solved == share.instances for share in self.shares):
            return f"{listed(share.label for share in self.shares)} are tied for first place."
        text = f"{TIED}: {listed(share.text() for share in self.shares)}"
        answering = [share.label for share in self.shares if share.solved]
        if len(answering) == 1 and measure.is_time:
            return f"{text}, but {answering[0]} came too near the time limit."
        return f"{text}."


@dataclass(frozen=True)
class Ending:
    """How some ``series`` end, of which some may be ``trivial``.

    Their ``scope`` is empty if it is that of the whole finding.
    """

    sizes: Extent
    scope: Scope
    outcome: Ahead | Alone | Tie
    series: int
    trivial: int

    def text(self, axis: str, measure: Measure) -> str:
        place = at_size(axis, self.sizes, self.scope.text())
        if len(self.sizes) > 1:
            place = f"At the largest sizes compared ({sizes(axis, self.sizes)}){self.scope.text()}"
        text = f"{place}, {self.outcome.text(measure)}"
        if self.trivial == self.series:
            return f"{text} {TRIVIAL}"
        if self.trivial:
            share = some_of(self.trivial, self.series, "setting")
            return f"{text} That includes {share} with largely trivial instances."
        return text


@dataclass(frozen=True)
class AtTheLargestSize(Contest):
    """The series in ``scope`` end alike. Their leader may have led ``since`` a smaller size."""

    axis: str
    sizes: Extent
    since: float | None
    scope: Scope
    endings: tuple[Ending, ...]

    def text(self, measure: Measure) -> str:
        sentences = []
        if self.since is not None:
            span = sizes(self.axis, [self.since, *self.sizes])
            if len(self.sizes) > 1:
                span = f"{sizes(self.axis, [self.since])} to the largest size compared"
            sentences.append(
                f"{self.claim.leader} is the {measure.best} solver from {span}{self.scope.text()}."
            )
        sentences += [ending.text(self.axis, measure) for ending in self.endings]
        if absent := listed(self.claim.absent):
            sentences.append(f"This comparison leaves out {absent}, which did not run there.")
        return " ".join(sentences)


def contested(table: pd.DataFrame, problem: str, files: bool = False) -> pd.DataFrame:
    return table[
        (table["problem"] == problem) & table["contested"] & ((table["file"] != "") == files)
    ]


def finals(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> pd.DataFrame:
    """In each series, the standing at the largest size that several ran and one mostly solved.

    A leader that solves a larger size alone, but too near the time limit to win, keeps its lead.
    ``absent`` names the solvers that did not run there, but are among the best somewhere else.
    """
    axis = runs.swept_size(problem)
    rows = contested(runs.standings if table is None else table, problem)
    rows = rows[rows["verdict"] != UNSOLVED].sort_values(axis, kind="stable")
    strong = dict.fromkeys(label for close in rows["close"] for label, _, _ in close)
    keys, alone = series_keys(runs, axis), (rows["verdict"] == LEVEL) & (rows["rival"] == "")
    led = rows["leader"].where(rows["verdict"] == LEAD, "").mask(alone)
    keeps = alone & (led.groupby(group_numbers(rows, keys)).ffill() == rows["leader"])
    rows = rows[~keeps].drop_duplicates(keys, keep="last").sort_index()
    absent = [tuple(label for label in strong if label not in ran) for ran in rows["entrants"]]
    return rows.assign(absent=pd.Series(absent, rows.index, dtype=object))


def alike(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Some of the `finals` that one sentence can tell, the commonest first."""
    leading = rows["verdict"] == LEAD
    best = rows["close"].map(lambda close: tuple(sorted(label for label, _, _ in close)))
    keys = [
        best,
        rows["absent"],
        leading,
        leading & rows["lead"].isna(),
        leading & (rows["rival"] == ""),
    ]
    return sorted((own for _, own in rows.groupby(keys, sort=False)), key=len, reverse=True)


def at_the_largest_size(runs: Runs, problem: str) -> Iterator[Contest]:
    return by_leader(runs, problem, runs.once(finals, problem), runs.standings)


def last_leads(runs: Runs, problem: str) -> Iterator[Contest]:
    """In the series that end in a tie."""
    ends, table = runs.once(finals, problem), runs.standings
    before = finals(runs, problem, table[table["verdict"] == LEAD])
    return by_leader(runs, problem, before[~before.index.isin(ends.index)], table)


def by_leader(
    runs: Runs, problem: str, ends: pd.DataFrame, table: pd.DataFrame
) -> Iterator[Contest]:
    """A finding for each solver that leads in some of the `finals`, and one for the ties."""
    axis, leaders = runs.swept_size(problem), ends["leader"].where(ends["verdict"] == LEAD, "")
    groups = [rows for _, rows in ends.groupby([leaders, "absent"], sort=False)]
    series = len(contested(table, problem).drop_duplicates(series_keys(runs, axis)))
    for rows in sorted(groups, key=len, reverse=True):
        claim = Claim(leaders[rows.index[0]], absent=rows["absent"].iloc[0])
        with_other_solvers = sum(absent != claim.absent for absent in ends["absent"])
        support = Support.of(rows, series - with_other_solvers)
        since = _leads_since(runs, rows, table, axis) if claim.leader else None
        parts, endings = alike(rows), []
        for part in parts:
            scope = scope_of(runs, part, axis) if since is None or len(parts) > 1 else Scope()
            outcome = _lead(runs, part, since is not None) if claim.leader else _tie(part)
            trivial = int(part["trivial"].sum()) if claim.leader else 0
            endings.append(Ending(extent(part[axis]), scope, outcome, len(part), trivial))
        scope = Scope() if since is None else scope_of(runs, rows, axis)
        yield AtTheLargestSize(
            problem, claim, support, axis, extent(rows[axis]), since, scope, tuple(endings)
        )


def _leads_since(runs: Runs, ends: pd.DataFrame, table: pd.DataFrame, axis: str) -> float | None:
    """The size from which the leader of ``ends`` leads in all their series, if that is before them.

    A smaller size counts only if the same rivals ran there, and it is no more trivial.
    """
    keys = series_keys(runs, axis)
    rows = table.merge(ends[[*keys, axis, "entrants", "trivial"]], on=keys, suffixes=("", "_end"))
    rows = rows[rows[axis] <= rows[f"{axis}_end"]]
    holds = (rows["verdict"] == LEAD) & (rows["leader"] == ends["leader"].iloc[0])
    holds &= rows["entrants"].map(set) >= rows["entrants_end"].map(set)
    holds &= rows["trivial"] <= rows["trivial_end"]
    since = rows[axis][~(rows[axis] <= rows[axis][~holds].max())].min()
    return float(since) if since < ends[axis].min() else None


def _lead(runs: Runs, rows: pd.DataFrame, is_named: bool) -> Ahead | Alone:
    """From standings that are `alike`."""
    leader = Share(rows["leader"].iloc[0], int(rows["solved"].sum()), int(rows["instances"].sum()))
    if not rows["rival"].iloc[0]:
        return _alone(runs, rows, leader)
    return Ahead(
        leader,
        rivals=tuple(rows["rival"].unique()),
        rival_solved=int(rows["rival_solved"].sum()),
        factor=Factor.of(rows),
        pairs=int(rows["pairs"].sum()),
        needs_no_title=is_named or all(len(names) == 2 for names in rows["entrants"]),
    )


def _alone(runs: Runs, rows: pd.DataFrame, leader: Share) -> Alone:
    frame = runs.frame.merge(rows[["setting", "machine"]])
    entrants = {name for names in rows["entrants"] for name in names}
    others: dict[Failures, tuple[str, ...]] = {}
    for label in runs.labels:
        if label in entrants and label != leader.label:
            failures = Failures.of(frame[frame["label"] == label])
            others[failures] = (*others.get(failures, ()), label)
    own = frame[(frame["label"] == leader.label) & frame["solved"]]
    return Alone(leader, own["measured"].max(), tuple(others.items()))


def _tie(rows: pd.DataFrame) -> Tie:
    entries = pd.DataFrame([entry for close in rows["close"] for entry in close])
    totals = entries.groupby(0, sort=False).sum()
    return Tie(tuple(Share(*total) for total in totals.itertuples()))
