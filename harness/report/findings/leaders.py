"""Who is ahead at the largest size, on files, and against the baseline; where the lead changes."""

from collections.abc import Callable, Iterator

import pandas as pd

from harness.report.findings.wording import (
    Finding,
    bracketed,
    factors,
    listed,
    number,
    scope,
    sizes,
)
from harness.report.runs import BITS, Runs, axis_name
from harness.report.standings import standings
from harness.report.stats.leads import LEAD, LEVEL, UNSOLVED
from harness.report.text import counted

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
    """In each series, the standing at the largest size that several ran and one solved."""
    axis, rows = (
        runs.swept_size(problem),
        _contested(runs.standings if table is None else table, problem),
    )
    rows = rows[rows["verdict"] != UNSOLVED].sort_values(axis, kind="stable")
    return rows.drop_duplicates(_series(runs, axis), keep="last").sort_index()


def alike(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Standings that one sentence can tell, the commonest first."""
    leading = rows["verdict"] == LEAD
    keys = [
        rows["leader"].where(leading, ""),
        leading & (rows["rival"] == ""),
        leading & rows["trivial"],
    ]
    return sorted((own for _, own in rows.groupby(keys, sort=False)), key=len, reverse=True)


def at_the_largest_size(runs: Runs, problem: str) -> Iterator[Finding]:
    return _sentences(runs, problem, finals(runs, problem), f"{_BEST}, ")


def against_the_baseline(runs: Runs, problem: str) -> Iterator[Finding]:
    frame = runs.of_problem[problem]
    for pair in runs.pairs(problem) if runs.baseline in runs.times[problem] else []:
        table = standings(frame[frame["label"].isin(pair)], runs.axes, runs.margins)
        start = f"with only {pair[1]} and the baseline {pair[0]} compared"
        for finding in [
            *_sentences(runs, problem, finals(runs, problem, table), ""),
            *on_files(runs, problem, table),
        ]:
            yield Finding(problem, f"{start}, {finding.text}")


def _sentences(runs: Runs, problem: str, ends: pd.DataFrame, rival: str) -> Iterator[Finding]:
    axis = runs.swept_size(problem)
    for rows in alike(ends):
        size, which = sizes(axis, rows[axis]), scope(runs, rows, ends, axis)
        place, leader = f"at {size}{bracketed(which)}", rows["leader"].iloc[0]
        short = ", ".join(filter(None, [size, which * (len(rows) < len(ends))]))
        if rows["verdict"].iloc[0] == LEVEL:
            yield Finding(problem, f"{place}, no solver clearly leads: {_close(rows)}", "", short)
            continue
        solved, instances = rows["solved"].sum(), rows["instances"].sum()
        trivial = bool(rows["trivial"].iloc[0])
        if rows["rival"].iloc[0]:
            lead = f"{'at least ' * any(rows['more_than'])}{factors(rows['lead'])} times"
            text = (
                f"{leader} is {lead} {runs.measure.less} than {rival}{listed(rows['rival'], 'or')}"
            )
            if solved < instances or rows["more_than"].any():
                text += (
                    f" (they solve {solved:,} and {rows['rival_solved'].sum():,} of {instances:,})"
                )
        else:
            others = listed(name for names in rows["entrants"] for name in names if name != leader)
            lead = "the only one to solve any"
            text = f"{leader} solves {solved:,} of {instances:,}, against none for {others}"
        brief = f"{lead} at {short}{'; trivial instances' * trivial}"
        yield Finding(problem, f"{place}, {text}{_TRIVIAL * trivial}", leader, brief)


def _close(rows: pd.DataFrame) -> str:
    """Those whom the best does not beat, with what they solved if that is not all."""
    tally = (
        pd.DataFrame([entry for close in rows["close"] for entry in close])
        .groupby(0, sort=False)
        .sum()
    )
    if (tally[1] == tally[2]).all():
        return f"{listed(tally.index)} are within noise, or win on different instances"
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
        leads, alone, trivial = own["lead"].dropna(), own["lead"].isna().sum(), own["trivial"].sum()
        facts = [sizes("n", own["n"].dropna())] if own["n"].notna().any() else []
        facts += [f"{factors(leads)} times {runs.measure.less} than the next"] if len(leads) else []
        facts += [f"alone on {alone:,}"] * bool(alone) + [f"{trivial:,} trivial"] * bool(trivial)
        parts.append(f"{leader} leads on {len(own):,} ({'; '.join(facts)})")
    for verdict, words in (LEVEL, "no solver clearly leads on"), (UNSOLVED, "none solves"):
        if count := (rows["verdict"] == verdict).sum():
            parts.append(f"{words} {count:,}")
    yield Finding(problem, f"of {counted(len(rows), 'file')}, {listed(parts, most=6)}")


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
            yield Finding(problem, text + _TRIVIAL * bool(alike_rows["trivial"].any()))


def always_behind(runs: Runs) -> Iterator[Finding]:
    """The solvers that the best one beats wherever they ran, over all problems."""
    table = runs.standings
    table = table[table["contested"].astype(bool) & (table["verdict"] != UNSOLVED)]
    ran = {label for names in table["entrants"].unique() for label in names}
    close = {label for entries in table["close"] for label, _, _ in entries}
    if len(table) > 1 and (behind := [label for label in runs.labels if label in ran - close]):
        count = sum(not set(behind).isdisjoint(names) for names in table["entrants"])
        verb, they = ("is", "it") if len(behind) == 1 else ("are", "they")
        text = f"{listed(behind, most=8)} {verb} clearly behind the best solver wherever {they} ran"
        yield Finding("", f"{text} ({counted(count, 'setting')})")
