"""Who is fastest at the largest size, on files and against the baseline, and where that changes."""

from collections.abc import Iterator

import pandas as pd

from doubling.wording import counted, listed
from harness.report.findings.unsolved import what_happened
from harness.report.findings.wording import (
    Finding,
    bracketed,
    factors,
    number,
    scope,
    series_keys,
    sizes,
    some_of,
)
from harness.report.normalising import group_numbers
from harness.report.runs import BITS, Runs
from harness.report.standings import LEAD, LEVEL, UNSOLVED, standings
from harness.report.text import duration

_TRIVIAL = "These are largely trivial instances, whose answer takes no search."
_TIED = "no solver is clearly ahead"


def _contested(table: pd.DataFrame, problem: str, files: bool = False) -> pd.DataFrame:
    return table[
        (table["problem"] == problem) & table["contested"] & ((table["file"] != "") == files)
    ]


def finals(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> pd.DataFrame:
    """In each series, the standing at the largest size that several ran and one mostly solved.

    A leader that solves a larger size alone, but too near the time limit to win, keeps its lead.
    ``absent`` names the solvers that did not run there, but are among the best somewhere else.
    """
    axis, rows = (
        runs.swept_size(problem),
        _contested(runs.standings if table is None else table, problem),
    )
    rows = rows[rows["verdict"] != UNSOLVED].sort_values(axis, kind="stable")
    strong = dict.fromkeys(label for close in rows["close"] for label, _, _ in close)
    keys, alone = series_keys(runs, axis), (rows["verdict"] == LEVEL) & (rows["rival"] == "")
    led = rows["leader"].where(rows["verdict"] == LEAD, "").mask(alone)
    keeps = alone & (led.groupby(group_numbers(rows, keys)).ffill() == rows["leader"])
    rows = rows[~keeps].drop_duplicates(keys, keep="last").sort_index()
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
    return _by_leader(runs, problem, runs.once(finals, problem), runs.standings)


def last_leads(runs: Runs, problem: str) -> Iterator[Finding]:
    """In the series that end in a tie."""
    ends, table = runs.once(finals, problem), runs.standings
    before = finals(runs, problem, table[table["verdict"] == LEAD])
    return _by_leader(runs, problem, before[~before.index.isin(ends.index)], table)


def against_the_baseline(runs: Runs, problem: str) -> Iterator[Finding]:
    frame, labels = runs.of_problem[problem], runs.times[problem].columns
    for pair in runs.pairs(problem) if runs.baseline in labels and len(labels) > 2 else []:
        table = standings(frame[frame["label"].isin(pair)], runs.axes, runs.win_test)
        found = [
            *_by_leader(runs, problem, finals(runs, problem, table), table),
            *on_files(runs, problem, table),
        ]
        if found:
            start = f"Here {pair[1]} is compared only with the baseline, {pair[0]}."
            yield Finding(problem, " ".join([start, *(each.text for each in found)]))


def _by_leader(
    runs: Runs, problem: str, ends: pd.DataFrame, table: pd.DataFrame
) -> Iterator[Finding]:
    """A finding for each solver that leads in some of the `finals`, and one for the ties."""
    axis, leaders = runs.swept_size(problem), ends["leader"].where(ends["verdict"] == LEAD, "")
    groups = ends.groupby([leaders, "absent"], sort=False)
    series = len(_contested(table, problem).drop_duplicates(series_keys(runs, axis)))
    for (leader, absent), rows in sorted(groups, key=lambda item: -len(item[1])):
        claim = f"{leader} is the {runs.measure.best} solver" if leader else _TIED
        since, parts = _leads_since(runs, rows, table, axis) if leader else None, alike(rows)
        sentences = []
        if since is not None:
            last = number(rows[axis].max()) if rows[axis].nunique() == 1 else "the largest compared"
            span = f"from {sizes(axis, [since])} to {last}"
            sentences.append(f"{claim} {span}{scope(runs, rows, axis)}.")
        for part in parts:
            size = sizes(axis, part[axis])
            size = size if part[axis].nunique() < 2 else f"the largest sizes compared ({size})"
            which = scope(runs, part, axis) if since is None or len(parts) > 1 else ""
            outcome = _lead(runs, part) if leader else _tie(part, runs.measure.is_time)
            sentences.append(f"At {size}{which}, {outcome}")
        if absent:
            sentences.append(f"This comparison leaves out {absent}, which did not run there.")
            claim = f"in the comparisons that leave out {absent}, {claim}"
        brief = _brief(rows, series - (ends["absent"] != absent).sum(), "settings")
        yield Finding(
            problem,
            " ".join(sentences),
            f"On the largest instances, {claim}",
            brief,
            len(rows) if leader else 0,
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


def _factor(runs: Runs, rows: pd.DataFrame) -> str:
    """As in "at least 3 to 5 times faster". Some of the rows must have a ``lead``."""
    rows = rows.dropna(subset="lead")
    bound = "at least " if any(rows["more_than"]) else ""
    return f"{bound}{factors(rows['lead'])} times {runs.measure.less}"


def _brief(rows: pd.DataFrame, total: int, things: str) -> str:
    """What qualifies a claim about some standings, out of ``total``."""
    led = rows[rows["verdict"] == LEAD]
    timed = led.dropna(subset="lead")
    bound = "at least " if any(timed["more_than"]) else ""
    ways = [f"by a factor of {bound}{factors(timed['lead'])}"] if len(timed) else []
    ways += ["by solving more"] if len(timed) < len(led) else []
    facts = [
        " or ".join(ways),
        f"in {len(rows):,} of {total:,} {things}" if len(rows) < total else "",
    ]
    if any(led["trivial"]):
        facts.append(f"{'' if all(led['trivial']) else 'partly '}on trivial instances")
    return ", ".join(filter(None, facts))


def _lead(runs: Runs, rows: pd.DataFrame) -> str:
    """The end of a sentence on standings that are `alike`, and any sentences that qualify it."""
    first = rows.iloc[0]
    solved, instances, theirs, pairs = rows[["solved", "instances", "rival_solved", "pairs"]].sum()
    leader, rival = first["leader"], listed(rows["rival"], "or")
    share = f"{leader} solved {some_of(solved, instances, 'instance')}"
    if not first["rival"]:
        text = f"{share}{_alone(runs, rows)}."
    elif pd.isna(first["lead"]):
        text = f"{share}, and the next best solver, {rival}, only {theirs:,}."
    else:
        is_duel = all(len(names) == 2 for names in rows["entrants"])
        than = rival if is_duel else f"the next best solver, {rival}"
        text = f"{leader} is {_factor(runs, rows)} than {than}."
        if solved < instances or any(rows["more_than"]):
            text += f" {share}, and {rival} solved {theirs:,}."
        elif pairs < 3:
            text += f" That rests on only {counted(pairs, 'instance')}."
    return f"{text} {_TRIVIAL}" if first["trivial"] else text


def _alone(runs: Runs, rows: pd.DataFrame) -> str:
    """How long the only solver to answer took, and what became of the others."""
    frame = runs.frame.merge(rows[["setting", "machine"]])
    entrants = {name for names in rows["entrants"] for name in names}
    own = frame[(frame["label"] == rows["leader"].iloc[0]) & frame["solved"]]
    others: dict[str, list[str]] = {}
    for label in runs.labels:
        if label in entrants and label != rows["leader"].iloc[0]:
            others.setdefault(what_happened(frame[frame["label"] == label]), []).append(label)
    fates = "; ".join(f"{listed(labels)} {deed}" for deed, labels in others.items())
    if not runs.measure.is_time:
        return f", while {fates}"
    time = duration(own["measured"].max())
    return f" in {f'at most {time} each' if len(own) > 1 else time}, while {fates}"


def _tie(rows: pd.DataFrame, is_time: bool) -> str:
    """Those whom the best does not beat, with what they solved if that is not all."""
    entries = pd.DataFrame([entry for close in rows["close"] for entry in close])
    tally = entries.groupby(0, sort=False).sum()
    if (tally[1] == tally[2]).all():
        return f"{listed(tally.index)} are tied for first place."
    shares = (
        f"{label} solved {some_of(solved, ran, 'instance')}"
        for label, solved, ran in tally.itertuples()
    )
    near = (tally[1] > 0).sum() == 1
    why = f", but {tally.index[0]} came too near the time limit" if near and is_time else ""
    return f"{_TIED}: {listed(shares)}{why}."


def on_files(runs: Runs, problem: str, table: pd.DataFrame | None = None) -> Iterator[Finding]:
    rows = _contested(runs.standings if table is None else table, problem, files=True)
    if (rows["verdict"] == UNSOLVED).all():
        return
    sentences = []

    def files(count: int) -> str:
        return some_of(count, len(rows), "file")

    led = sorted(rows[rows["verdict"] == LEAD].groupby("leader"), key=lambda item: -len(item[1]))
    for leader, own in led:
        size = bracketed(sizes("n", own["n"]) if own["n"].notna().any() else "")
        sentences.append(f"{leader} is the {runs.measure.best} on {files(len(own))}{size}.")
        timed, alone = own["lead"].count(), (own["rival"] == "").sum()
        facts = [f"{_factor(runs, own)} than the next best solver"] if timed else []
        if 0 < timed < len(own):
            facts[0] += f" on {timed:,} of them"
        if alone:
            which = f"{alone:,} more" if timed else f"{alone:,} of them"
            whole = "them" if alone > 1 else "it"
            facts.append(f"the only one to solve {which if alone < len(own) else whole}")
        if facts:
            sentences.append(f"It is {', and '.join(facts)}.")
        if trivial := own["trivial"].sum():
            sentences.append(f"Its wins include {counted(trivial, 'trivial instance')}.")
    if tied := (rows["verdict"] == LEVEL).sum():
        sentences.append(f"The best solvers are tied on {files(tied)}.")
    if len(left := rows[rows["verdict"] == UNSOLVED]):
        mostly = " in at least half of their runs" if any(left["solved"]) else ""
        sentences.append(f"All solvers failed{mostly} on {files(len(left))}.")
    leader, own = led[0] if led else ("", rows)
    claim = f"{leader} is the {runs.measure.best} solver" if led else _TIED
    brief = _brief(own, len(rows), "files")
    yield Finding(
        problem,
        " ".join(sentences),
        f"On the instance files, {claim}",
        brief,
        len(own) if led else 0,
    )


def changes_of_lead(runs: Runs, problem: str) -> Iterator[Finding]:
    """The last change in each series, between two solvers that both ran on both sides of it."""
    table = _contested(runs.standings, problem)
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
        for (new, old), alike_rows in rows.loc[met].groupby(["leader", "old"]):
            start, end = sizes(axis, [alike_rows["since"].min()]), number(alike_rows[axis].max())
            text = (
                f"{new} overtakes {old} between {start} and {end}{scope(runs, alike_rows, axis)}."
            )
            if alike_rows["again"].any():
                text += " That is the last of several changes of lead."
            yield Finding(problem, f"{text} {_TRIVIAL}" if alike_rows["trivial"].any() else text)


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
        text = f"{listed(behind, most=8)} {'was' if len(behind) == 1 else 'were'} clearly behind"
        yield Finding("", f"{text} the best solver in {some_of(count, count, 'comparison')}.")
