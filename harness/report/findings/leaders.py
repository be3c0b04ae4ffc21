"""Who is ahead at the largest size, on files, and against the baseline; where the lead changes."""

from collections.abc import Callable, Iterator

import pandas as pd

from doubling.wording import counted, listed
from harness.report.findings.wording import (
    Finding,
    bracketed,
    factors,
    number,
    scope,
    sizes,
)
from harness.report.runs import BITS, Runs, axis_name
from harness.report.standings import LEAD, LEVEL, UNSOLVED, standings

Kind = Callable[[Runs, str], Iterator[Finding]]

_BEST = "the best other solver"
_TRIVIAL = ", but on trivial instances"


def _contested(table: pd.DataFrame, problem: str, files: bool = False) -> pd.DataFrame:
    return table[
        (table["problem"] == problem) & table["contested"] & ((table["file"] != "") == files)
    ]


def _series(runs: Runs, axis: str) -> list[str]:
    return [*(other for other in runs.axes if other != axis), "machine"]


def finals(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> pd.DataFrame:
    """In each series, the standing at the largest size that several ran and one mostly solved.

    ``absent`` names the solvers that did not run there, but are among the best somewhere else.
    """
    axis, rows = (
        runs.swept_size(problem),
        _contested(runs.standings if table is None else table, problem),
    )
    rows = rows[rows["verdict"] != UNSOLVED].sort_values(axis, kind="stable")
    strong = dict.fromkeys(label for close in rows["close"] for label, _, _ in close)
    rows = rows.drop_duplicates(_series(runs, axis), keep="last").sort_index()
    return rows.assign(
        absent=[listed(s for s in strong if s not in ran) for ran in rows["entrants"]]
    )


def alike(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Some of the `finals` that one sentence can tell, the commonest first."""
    leading = rows["verdict"] == LEAD
    best = rows["close"].map(lambda close: repr(sorted(label for label, _, _ in close)))
    keys = [
        best,
        rows["absent"],
        leading,
        leading & rows["lead"].isna(),
        leading & (rows["rival"] == ""),
        leading & rows["trivial"],
    ]
    return sorted((own for _, own in rows.groupby(keys, sort=False)), key=len, reverse=True)


def at_the_largest_size(runs: Runs, problem: str) -> Iterator[Finding]:
    ends = runs.once(finals, problem)
    return _sentences(runs, problem, ends, ends, f"{_BEST}, ")


def last_leads(runs: Runs, problem: str) -> Iterator[Finding]:
    """In the series that end without a leader."""
    ends, table = runs.once(finals, problem), runs.standings
    before = finals(runs, problem, table[table["verdict"] == LEAD])
    return _sentences(runs, problem, before[~before.index.isin(ends.index)], ends, f"{_BEST}, ")


def against_the_baseline(runs: Runs, problem: str) -> Iterator[Finding]:
    frame = runs.of_problem[problem]
    for pair in runs.pairs(problem) if runs.baseline in runs.times[problem] else []:
        table = standings(frame[frame["label"].isin(pair)], runs.axes, runs.win_test)
        ends = finals(runs, problem, table)
        start = f"with only {pair[1]} and the baseline {pair[0]} compared"
        for finding in [
            *_sentences(runs, problem, ends, ends, ""),
            *on_files(runs, problem, table),
        ]:
            yield Finding(problem, f"{start}, {finding.text}")


def _sentences(
    runs: Runs, problem: str, told: pd.DataFrame, ends: pd.DataFrame, rival: str
) -> Iterator[Finding]:
    axis = runs.swept_size(problem)
    for rows in alike(told) if len(told) else []:
        first = rows.iloc[0]
        size, which = sizes(axis, rows[axis]), scope(runs, rows, ends, axis)
        absent = f", where {first['absent']} did not run" if first["absent"] else ""
        place = f"at {size}{bracketed(which)}{absent}"
        short = ", ".join(filter(None, [size, (which if (len(rows) < len(ends)) else "")])) + absent
        if first["verdict"] == LEVEL:
            yield Finding(problem, f"{place}, no solver clearly leads: {_close(rows)}", "", short)
            continue
        text, lead = _lead(rows, runs.measure.less, rival)
        trivial = bool(first["trivial"])
        brief = f"{lead} at {short}{'; trivial instances' if trivial else ''}"
        yield Finding(
            problem,
            f"{place}, {text}{_TRIVIAL if trivial else ''}",
            first["leader"],
            brief,
            len(rows),
        )


def _lead(rows: pd.DataFrame, less: str, rival: str) -> tuple[str, str]:
    """In full, and in brief."""
    first, (solved, instances, theirs, pairs) = (
        rows.iloc[0],
        rows[["solved", "instances", "rival_solved", "pairs"]].sum(),
    )
    leader, rivals = first["leader"], f"{rival}{listed(rows['rival'], 'or')}"
    share = f"{leader} solves {solved:,} of {instances:,}, against"
    if not first["rival"]:
        others = listed(name for names in rows["entrants"] for name in names if name != leader)
        return f"{share} none for {others}", "the only one to solve any"
    if pd.isna(first["lead"]):
        return f"{share} {theirs:,} for {rivals}", "solves more"
    lead = f"{'at least ' if any(rows['more_than']) else ''}{factors(rows['lead'])} times"
    text = f"{leader} is {lead} {less} than {rivals}"
    if solved < instances or any(rows["more_than"]):
        text += f" (they solve {solved:,} and {theirs:,} of {instances:,})"
    elif pairs < 3:
        text += f" (on {counted(pairs, 'instance')})"
    return text, lead


def _close(rows: pd.DataFrame) -> str:
    """Those whom the best does not beat, with what they solved if that is not all."""
    tally = (
        pd.DataFrame([entry for close in rows["close"] for entry in close])
        .groupby(0, sort=False)
        .sum()
    )
    if (tally[1] == tally[2]).all():
        return f"the runs do not settle the order of {listed(tally.index)}"
    return listed(
        f"{label} solves {solved:,} of {ran:,}" for label, solved, ran in tally.itertuples()
    )


def on_files(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> Iterator[Finding]:
    rows = _contested(runs.standings if table is None else table, problem, files=True)
    if (rows["verdict"] == UNSOLVED).all():
        return
    parts = []
    for leader, own in sorted(
        rows[rows["verdict"] == LEAD].groupby("leader"), key=lambda item: -len(item[1])
    ):
        leads, alone, trivial = (
            own["lead"].dropna(),
            (own["rival"] == "").sum(),
            own["trivial"].sum(),
        )
        facts = [sizes("n", own["n"].dropna())] if own["n"].notna().any() else []
        facts += [f"{factors(leads)} times {runs.measure.less} than the next"] if len(leads) else []
        facts += [f"alone on {alone:,}"] if alone else []
        facts += [f"{trivial:,} trivial"] if trivial else []
        parts.append(f"{leader} leads on {len(own):,} ({'; '.join(facts)})")
    for verdict, words in (LEVEL, "no solver clearly leads on"), (UNSOLVED, "none solves"):
        if count := (rows["verdict"] == verdict).sum():
            parts.append(f"{words} {count:,}")
    text, led = (
        f"of {counted(len(rows), 'file')}, {listed(parts, most=6)}",
        rows[rows["verdict"] == LEAD],
    )
    if led.empty:
        yield Finding(problem, text, "", counted(len(rows), "file"))
        return
    own = led[led["leader"] == led["leader"].mode()[0]]
    brief = f"{len(own):,} of {counted(len(rows), 'file')}"
    brief += f"; {own['trivial'].sum():,} trivial" if any(own["trivial"]) else ""
    yield Finding(problem, text, own["leader"].iloc[0], brief, len(own))


def changes_of_lead(runs: Runs, problem: str) -> Iterator[Finding]:
    """The last change in each series, between two solvers that both ran on both sides of it."""
    table = _contested(runs.standings, problem)
    for axis in (runs.swept_size(problem), BITS):
        if axis not in runs.varied[problem] or table[axis].dtype != float:
            continue
        keys, own = _series(runs, axis), table.dropna(subset=axis)
        rows = own[own["verdict"] == LEAD].sort_values(axis, kind="stable")
        before = rows.groupby(keys, dropna=False)[["leader", "entrants", axis]].shift()
        rows = rows.assign(old=before["leader"], since=before[axis], earlier=before["entrants"])
        rows = rows[rows["old"].notna() & (rows["old"] != rows["leader"])].drop_duplicates(
            keys, keep="last"
        )
        met = [
            row["old"] in row["entrants"] and row["leader"] in row["earlier"]
            for row in rows.to_dict("records")
        ]
        for (new, old), alike_rows in rows.loc[met].groupby(["leader", "old"]):
            between = f"{number(alike_rows['since'].min())} and {number(alike_rows[axis].max())}"
            which = bracketed(scope(runs, alike_rows, own.drop_duplicates(keys), axis))
            text = (
                f"the lead passes from {old} to {new} between {axis_name(axis)} = {between}{which}"
            )
            yield Finding(problem, text + (_TRIVIAL if alike_rows["trivial"].any() else ""))


def always_behind(runs: Runs) -> Iterator[Finding]:
    """The solvers that the best one beats wherever they ran, over all problems of one question."""
    questions = runs.whole.drop_duplicates("problem").set_index("problem")["question"]
    table = runs.standings[runs.standings["contested"]]
    for question, rows in table.groupby(table["problem"].map(questions)):
        start = f"For the question {question}, " if questions.nunique() > 1 else ""
        yield from (Finding("", start + found.text) for found in _behind(runs, rows))


def _behind(runs: Runs, table: pd.DataFrame) -> Iterator[Finding]:
    close = {label for entries in table["close"] for label, solved, _ in entries if solved}
    table = table[table["verdict"] != UNSOLVED]
    ran = {label for names in table["entrants"].unique() for label in names}
    if len(table) > 1 and (behind := [label for label in runs.labels if label in ran - close]):
        count = sum(not set(behind).isdisjoint(names) for names in table["entrants"])
        text = f"{listed(behind, most=8)} {'is' if len(behind) == 1 else 'are'} clearly behind"
        yield Finding(
            "", f"{text} the best solver in every comparison ({counted(count, 'setting')})"
        )
