"""Which instances each solver left unsolved, and why. Wrong answers and crashes are among them."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from doubling.wording import counted, listed
from harness.model.measures import Measure
from harness.model.statuses import FAULTS, REFUSED, STATUSES, TIMEOUT, UNSOLVED
from harness.report.findings.finding import AtLeast, Finding, Values, values_apart, with_conditions
from harness.report.findings.wording import some_of
from harness.report.runs import Runs
from harness.report.text import duration

# Faults come first, and refusals last, since a sentence goes on with their reason.
_IN_A_SENTENCE = sorted(UNSOLVED, key=lambda status: (status not in FAULTS, status == REFUSED))


@dataclass(frozen=True)
class Faults(Finding):
    """The number of runs of each faulty status, label and problem, with the wrong answers first."""

    counts: tuple[tuple[str, str, str, int], ...]

    def text(self, measure: Measure) -> str:
        parts = (
            f"{label} {STATUSES[status].deed.format(counted(count, 'instance'))} of {problem}"
            for status, label, problem, count in self.counts
        )
        return f"{listed(parts)}. Such runs count as unsolved."


def faults(runs: Runs) -> Iterator[Finding]:
    counts = []
    for status in reversed(FAULTS):
        failed = runs.whole[runs.whole["status"] == status]
        for (label, problem), rows in failed.groupby(["label", "problem"]):
            counts.append((status, str(label), str(problem), len(rows)))
    if counts:
        yield Faults("", tuple(counts))


@dataclass(frozen=True)
class Failures:
    """How some runs of one solver ended, with ``counts`` if they ended in several ways.

    ``limit`` is the time limit that they met, if that is the same for all.
    """

    statuses: tuple[str, ...]
    counts: tuple[int, ...]
    limit: float | None
    is_one_run: bool

    @classmethod
    def of(cls, failed: pd.DataFrame) -> "Failures":
        found = failed["status"].value_counts()
        statuses = tuple(status for status in _IN_A_SENTENCE if status in found)
        counts = tuple(int(found[status]) for status in statuses) if len(found) > 1 else ()
        limits = failed["met"][failed["status"] == TIMEOUT].dropna().unique()
        return cls(statuses, counts, limits[0] if len(limits) == 1 else None, len(failed) == 1)

    def text(self) -> str:
        """As in "crashed on 2 and refused 3"."""
        pronoun = "it" if self.is_one_run else "them"
        limit = "" if self.limit is None else f" of {duration(self.limit)}"
        amounts = [f"{count:,}" for count in self.counts] or [pronoun]
        deeds = [
            STATUSES[status].deed.format(amount, limit=limit)
            for status, amount in zip(self.statuses, amounts, strict=False)
        ]
        return listed(deeds, most=len(deeds)).removesuffix(f" on {pronoun}")


@dataclass(frozen=True)
class Refusal:
    """Why a solver refused runs: for their encoded range, or as a ``quote`` of one says."""

    for_range: bool = False
    quote: str = ""
    varies: bool = False

    @classmethod
    def of(cls, failed: pd.DataFrame) -> "Refusal":
        refused = failed[failed["status"] == REFUSED]
        if len(refused) and (refused["range_limit"] != "").all():
            return cls(for_range=True)
        quotes = [_opening(message) for message in refused["message"] if message]
        return cls(quote=quotes[0], varies=len(set(quotes)) > 1) if quotes else cls()

    def text(self) -> str:
        if self.for_range:
            return " because the encoded range was too large"
        if self.quote:
            return f", {'for example ' if self.varies else ''}with the message “{self.quote}”"
        return ""


def _opening(message: str) -> str:
    """As much of a message as a finding quotes."""
    return message.partition("\n")[0].partition(". ")[0].rstrip(".")


@dataclass(frozen=True)
class Fate:
    """How a solver fared. All instances on which it ``failed`` meet the conditions in ``place``."""

    instances: int
    failed: int = 0
    place: tuple[Values | AtLeast, ...] = ()
    failures: Failures | None = None
    refusal: Refusal = Refusal()

    def text(self, labels: tuple[str, ...]) -> str:
        who = listed(labels, most=8)
        if self.failures is None:
            return f"{who} solved {some_of(self.instances, self.instances, 'instance')}."
        if self.failed == self.instances > 1:
            share = f"solved {some_of(0, self.instances, 'instance')}"
        else:
            share = f"did not solve {some_of(self.failed, self.instances, 'instance')}"
        if self.place:
            share += f",{' all' if self.failed > 1 else ''}{with_conditions(self.place)}"
        subject = "each" if len(labels) > 1 else "it"
        return f"{who} {share}: {subject} {self.failures.text()}{self.refusal.text()}."


@dataclass(frozen=True)
class Solved(Finding):
    """The labels of the solvers with each fate. Those that solved everything come last."""

    fates: tuple[tuple[Fate, tuple[str, ...]], ...]

    def text(self, measure: Measure) -> str:
        return " ".join(fate.text(labels) for fate, labels in self.fates)


def solved(runs: Runs, problem: str) -> Iterator[Finding]:
    frame = runs.of_problem[problem]
    groups: dict[Fate, tuple[str, ...]] = {}
    for label in runs.labels_in(frame):
        fate = _fate(runs, frame[frame["label"] == label])
        groups[fate] = (*groups.get(fate, ()), label)
    yield Solved(problem, tuple(sorted(groups.items(), key=lambda group: not group[0].failed)))


def _fate(runs: Runs, own: pd.DataFrame) -> Fate:
    failed = own[~own["solved"]]
    if failed.empty:
        return Fate(len(own))
    place: list[Values | AtLeast] = []
    for values in values_apart(runs, failed, own, ["file"]):
        column = failed[values.axis]
        if column.dtype != float or column.nunique() == 1:
            place.append(values)
        elif column.min() > own[values.axis].min():
            place.append(AtLeast(values.axis, column.min()))
    return Fate(len(own), len(failed), tuple(place), Failures.of(failed), Refusal.of(failed))
