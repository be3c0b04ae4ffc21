"""Who leads, in short: a sweep with too many comparisons to print gathers them by their claim."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from doubling.wording import listed
from harness.model.measures import Measure
from harness.report.findings.finding import Extent, Finding, extent
from harness.report.findings.wording import bracketed, factors
from harness.report.standings import LEAD

TIED = "no solver is clearly ahead"


@dataclass(frozen=True)
class Factor:
    """By how much a solver leads. It ``is_bound`` if a rival left an instance unsolved."""

    ratios: Extent
    is_bound: bool

    @classmethod
    def of(cls, standings: pd.DataFrame) -> "Factor | None":
        timed = standings.dropna(subset="lead")
        return cls(extent(timed["lead"]), any(timed["more_than"])) if len(timed) else None

    def text(self) -> str:
        return f"at least {factors(self.ratios)}" if self.is_bound else factors(self.ratios)


@dataclass(frozen=True)
class Claim:
    """The ``leader`` is the best but for the solvers ``absent``. Without a leader, it is a tie."""

    leader: str
    on_files: bool = False
    absent: tuple[str, ...] = ()

    def text(self, measure: Measure) -> str:
        place = "On the instance files" if self.on_files else "On the largest instances"
        if self.absent:
            place += f", in the comparisons that leave out {listed(self.absent)}"
        verdict = f"{self.leader} is the {measure.best} solver" if self.leader else TIED
        return f"{place}, {verdict}"


@dataclass(frozen=True)
class Support:
    """A claim holds in ``count`` of a problem's ``total`` series or files.

    Of its ``wins``, some may be ``trivial``, and some only ``by_solving_more``.
    """

    count: int
    total: int
    wins: int
    trivial: int
    factor: Factor | None
    by_solving_more: bool

    @classmethod
    def of(cls, standings: pd.DataFrame, total: int) -> "Support":
        led = standings[standings["verdict"] == LEAD]
        trivial, untimed = int(led["trivial"].sum()), any(led["lead"].isna())
        return cls(len(standings), total, len(led), trivial, Factor.of(led), untimed)

    def text(self, things: str) -> str:
        ways = [f"by a factor of {self.factor.text()}"] if self.factor else []
        if self.by_solving_more:
            ways.append("by solving more")
        facts = [" or ".join(ways)] if ways else []
        if self.count < self.total:
            facts.append(f"in {self.count:,} of {self.total:,} {things}")
        if self.trivial:
            facts.append(f"{'partly ' if self.trivial < self.wins else ''}on trivial instances")
        return ", ".join(facts)


@dataclass(frozen=True)
class Contest(Finding):
    """A finding on who is the best solver."""

    claim: Claim
    support: Support


@dataclass(frozen=True)
class Gathered(Finding):
    """One claim, with its support in each problem."""

    claim: Claim
    supports: tuple[tuple[str, Support], ...]

    def text(self, measure: Measure) -> str:
        things = "files" if self.claim.on_files else "settings"
        problems = (name + bracketed(support.text(things)) for name, support in self.supports)
        return f"{self.claim.text(measure)} for {listed(problems, most=8)}."


@dataclass(frozen=True)
class Further(Finding):
    """There was no room for the findings on these problems."""

    problems: tuple[str, ...]

    def text(self, measure: Measure) -> str:
        return f"The report has further findings on {listed(self.problems, most=8)}."


def shortened(contests: list[Contest], others: list[Finding], room: int) -> list[Finding]:
    """If the findings are too many, gather them by claim, and keep those with the most wins."""
    if len(contests) + len(others) <= room:
        return [*contests, *others]
    by_claim: dict[Claim, list[Contest]] = {}
    for contest in contests:
        by_claim.setdefault(contest.claim, []).append(contest)
    ranked = sorted(by_claim.values(), key=lambda own: -sum(each.support.wins for each in own))
    told: list[Finding] = [
        Gathered("", own[0].claim, tuple((each.problem, each.support) for each in own))
        for own in ranked
    ]
    told += others
    if len(told) <= room:
        return told
    groups: list[Sequence[Finding]] = [*ranked, *([found] for found in others)]
    left = tuple(found.problem for own in groups[room - 1 :] for found in own)
    return [*told[: room - 1], Further("", left)]
