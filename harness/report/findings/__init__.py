"""What the runs show, in plain text: the main findings of a sweep, and those on each problem."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from doubling.wording import listed
from harness.report.findings import leads as leaders
from harness.report.findings import single, unsolved
from harness.report.findings.wording import Finding, bracketed
from harness.report.runs import Runs
from harness.report.tables.table import Table

MOST_FINDINGS = 5
_MOST_CHARACTERS = 1500
"""The main findings take in no further kind beyond this length, so that they fit on a screen."""


class Findings:
    """A report's findings, each a few sentences of plain text that can stand alone.

    ``answer`` has up to five, the most useful first: wrong answers and crashes, then who is
    fastest, then who left what unsolved. ``of_problem`` has each problem's section of the report.
    """

    def __init__(self, runs: Runs, tables: Iterable[Table]) -> None:
        data = {table.name: table.by_task for table in tables}

        def each(*kinds: Callable[[Runs, str], Iterator[Finding]]) -> list[Finding]:
            return [
                found for name in runs.of_problem for kind in kinds for found in kind(runs, name)
            ]

        everyone = sorted(runs.varied)
        leads, solved = each(leaders.at_the_largest_size, leaders.on_files), each(unsolved.solved)
        fits = [found for name in everyone for found in single.fits(runs, name, data)]
        earlier = each(leaders.last_leads)
        others = [
            each(leaders.changes_of_lead),
            each(leaders.against_the_baseline),
            each(single.in_the_weights),
            [found for name in everyone for found in single.heuristics(name, data)],
        ]
        compared = {found.problem for found in leads}
        failing = compared & {*runs.frame["problem"][~runs.frame["solved"]]}
        uncontested = [found for found in solved if found.problem not in compared]
        answer = [*unsolved.faults(runs)]
        answer += _shortened(leads + uncontested, MOST_FINDINGS - len(answer))
        # A kind of finding is told of all problems or of none, so that no case is picked out.
        for kind in [
            earlier,
            [found for found in solved if found.problem in failing],
            *others,
            [*leaders.always_behind(runs)],
            fits if uncontested else [],
        ]:
            longer = answer + kind
            if len(longer) <= MOST_FINDINGS and sum(len(f.text) for f in longer) < _MOST_CHARACTERS:
                answer = longer
        self.answer = [*map(str, answer)]
        self.of_problem: dict[str, list[str]] = {name: [] for name in everyone}
        for found in chain(leads, earlier, solved, *others, fits):
            if len(everyone) > 1 or found not in answer:
                self.of_problem[found.problem].append(found.text)


def _shortened(findings: list[Finding], room: int) -> list[Finding]:
    """If they are too many, a sentence for each of the commonest claims, and one for the rest."""
    if len(findings) <= room:
        return findings
    claims: dict[str, list[Finding]] = {}
    for found in findings:
        claims.setdefault(found.claim or str(found), []).append(found)
    ranked = sorted(claims.values(), key=lambda own: -sum(found.wins for found in own))
    kept = ranked if len(ranked) <= room else ranked[: room - 1]
    told = [_gathered(own) if own[0].claim else own[0] for own in kept]
    if rest := [found.problem for own in ranked[len(kept) :] for found in own]:
        told.append(Finding("", f"The report has further findings on {listed(rest, most=8)}."))
    return told


def _gathered(findings: list[Finding]) -> Finding:
    problems = (found.problem + bracketed(found.brief) for found in findings)
    return Finding("", f"{findings[0].claim} for {listed(problems, most=8)}.")
