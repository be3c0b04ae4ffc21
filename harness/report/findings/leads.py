"""Who is best on files and against the baseline, who overtakes whom, and who is always behind."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from doubling.wording import counted, listed
from harness.model.measures import Measure
from harness.report.findings.claims import Claim, Contest, Factor, Support
from harness.report.findings.finding import Extent, Finding, Scope, extent, scope_of, series_keys
from harness.report.findings.largest import TRIVIAL, by_leader, contested, finals
from harness.report.findings.wording import bracketed, sizes, some_of
from harness.report.runs import BITS, Runs
from harness.report.standings import LEAD, LEVEL, UNSOLVED, standings


@dataclass(frozen=True)
class FilesWon:
    """A solver wins ``count`` files: ``timed`` of them by a factor, and some ``alone``."""

    label: str
    count: int
    sizes: Extent
    factor: Factor | None
    timed: int
    alone: int
    trivial: int

    def text(self, files: int, measure: Measure) -> str:
        size = bracketed(sizes("n", self.sizes)) if self.sizes else ""
        text = f"{self.label} is the {measure.best} on {some_of(self.count, files, 'file')}{size}."
        facts = []
        if self.factor:
            where = f" on {self.timed:,} of them" if self.timed < self.count else ""
            lead = f"{self.factor.text()} times {measure.less}"
            facts.append(f"{lead} than the next best solver{where}")
        if self.alone == self.count:
            facts.append(f"the only one to solve {'them' if self.alone > 1 else 'it'}")
        elif self.alone:
            facts.append(
                f"the only one to solve {self.alone:,} {'more' if self.timed else 'of them'}"
            )
        if facts:
            text += f" It is {', and '.join(facts)}."
        if self.trivial:
            text += f" Its wins include {counted(self.trivial, 'trivial instance')}."
        return text


@dataclass(frozen=True)
class OnFiles(Contest):
    """Each file is won, ``tied`` or ``unsolved``. Some runs on the last kind may have answered."""

    winners: tuple[FilesWon, ...]
    tied: int
    unsolved: int
    some_answered: bool

    def text(self, measure: Measure) -> str:
        files = self.support.total
        sentences = [winner.text(files, measure) for winner in self.winners]
        if self.tied:
            sentences.append(f"The best solvers are tied on {some_of(self.tied, files, 'file')}.")
        if self.unsolved:
            mostly = " in at least half of their runs" if self.some_answered else ""
            which = some_of(self.unsolved, files, "file")
            sentences.append(f"All solvers failed{mostly} on {which}.")
        return " ".join(sentences)


def on_files(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> Iterator[Contest]:
    rows = contested(runs.standings if table is None else table, problem, files=True)
    unsolved = rows[rows["verdict"] == UNSOLVED]
    if len(unsolved) == len(rows):
        return
    led = [own for _, own in rows[rows["verdict"] == LEAD].groupby("leader")]
    led.sort(key=len, reverse=True)
    winners = tuple(map(_files_won, led))
    yield OnFiles(
        problem,
        Claim(winners[0].label if led else "", on_files=True),
        Support.of(led[0] if led else rows, len(rows)),
        winners,
        tied=int((rows["verdict"] == LEVEL).sum()),
        unsolved=len(unsolved),
        some_answered=any(unsolved["solved"]),
    )


def _files_won(rows: pd.DataFrame) -> FilesWon:
    return FilesWon(
        rows["leader"].iloc[0],
        len(rows),
        extent(rows["n"]),
        Factor.of(rows),
        timed=int(rows["lead"].count()),
        alone=int((rows["rival"] == "").sum()),
        trivial=int(rows["trivial"].sum()),
    )


@dataclass(frozen=True)
class AgainstTheBaseline(Finding):
    """The ``contests`` that there would be if only these two solvers had run."""

    label: str
    baseline: str
    contests: tuple[Contest, ...]

    def text(self, measure: Measure) -> str:
        start = f"Here {self.label} is compared only with the baseline, {self.baseline}."
        return " ".join([start, *(contest.text(measure) for contest in self.contests)])


def against_the_baseline(runs: Runs, problem: str) -> Iterator[Finding]:
    frame, labels = runs.of_problem[problem], runs.times[problem].columns
    if runs.baseline not in labels or len(labels) <= 2:
        return
    for baseline, label in runs.pairs(problem):
        table = standings(frame[frame["label"].isin([baseline, label])], runs.axes, runs.win_test)
        contests = (
            *by_leader(runs, problem, finals(runs, problem, table), table),
            *on_files(runs, problem, table),
        )
        if contests:
            yield AgainstTheBaseline(problem, label, baseline, contests)


@dataclass(frozen=True)
class Overtaking(Finding):
    """The lead passes from ``old`` to ``new`` between two values, maybe not for the first time."""

    new: str
    old: str
    axis: str
    between: tuple[float, float]
    scope: Scope
    is_first: bool
    is_trivial: bool

    def text(self, measure: Measure) -> str:
        between = sizes(self.axis, self.between, "and")
        text = f"{self.new} overtakes {self.old} between {between}{self.scope.text()}."
        if not self.is_first:
            text += " That is the last of several changes of lead."
        return f"{text} {TRIVIAL}" if self.is_trivial else text


def changes_of_lead(runs: Runs, problem: str) -> Iterator[Finding]:
    """The last change in each series, between two solvers that both ran on both sides of it."""
    table = contested(runs.standings, problem)
    for axis in (runs.swept_size(problem), BITS):
        if axis not in runs.varied[problem] or table[axis].dtype != float:
            continue
        keys, own = series_keys(runs, axis), table.dropna(subset=axis)
        rows = own[own["verdict"] == LEAD].sort_values(axis, kind="stable")
        before = rows.groupby(keys, dropna=False)[["leader", "entrants", axis]].shift()
        rows = rows.assign(old=before["leader"], since=before[axis], earlier=before["entrants"])
        rows = rows[rows["old"].notna() & (rows["old"] != rows["leader"])]
        rows = rows.assign(again=rows.duplicated(keys)).drop_duplicates(keys, keep="last")
        met = [
            row["old"] in row["entrants"] and row["leader"] in row["earlier"]
            for row in rows.to_dict("records")
        ]
        for (new, old), changes in rows.loc[met].groupby(["leader", "old"]):
            yield Overtaking(
                problem,
                str(new),
                str(old),
                axis,
                between=(changes["since"].min(), changes[axis].max()),
                scope=scope_of(runs, changes, axis),
                is_first=not any(changes["again"]),
                is_trivial=any(changes["trivial"]),
            )


@dataclass(frozen=True)
class AlwaysBehind(Finding):
    """The best solver beats these on all the ``files`` and ``settings`` at which they ran."""

    labels: tuple[str, ...]
    problems: tuple[str, ...]
    settings: int
    files: int

    def text(self, measure: Measure) -> str:
        who = f"{listed(self.labels, most=8)} {'was' if len(self.labels) == 1 else 'were'}"
        places = [f"at {some_of(self.settings, self.settings, 'setting')}"] if self.settings else []
        if self.files:
            places.append(f"on {some_of(self.files, self.files, 'file')}")
        where = f"{' and '.join(places)} of {listed(self.problems)}"
        return f"{who} clearly behind the {measure.best} solver {where}."


def always_behind(runs: Runs) -> Iterator[Finding]:
    """A finding for each question, over all its problems."""
    questions = runs.whole.drop_duplicates("problem").set_index("problem")["question"]
    table = runs.standings[runs.standings["contested"]]
    for _, rows in table.groupby(table["problem"].map(questions)):
        close = {label for entries in rows["close"] for label, solved, _ in entries if solved}
        rows = rows[rows["verdict"] != UNSOLVED]
        behind = {label for names in rows["entrants"].unique() for label in names} - close
        if len(rows) > 1 and behind:
            lost = rows[~rows["entrants"].map(behind.isdisjoint)]
            files = int((lost["file"] != "").sum())
            yield AlwaysBehind(
                "",
                labels=tuple(label for label in runs.labels if label in behind),
                problems=tuple(lost["problem"].unique()),
                settings=len(lost) - files,
                files=files,
            )
