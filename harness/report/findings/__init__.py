"""What the runs bear out, in sentences: for each problem, and the few that are the answer."""

from collections.abc import Iterable
from itertools import chain

from doubling.wording import listed
from harness.report.findings import leaders, single
from harness.report.findings.wording import Finding
from harness.report.runs import Runs
from harness.report.tables.table import Table

MOST_SENTENCES = 5


class Findings:
    """A report's sentences: up to five in ``answer``, and the others in ``of_problem``."""

    def __init__(self, runs: Runs, tables: Iterable[Table]) -> None:
        data = {table.name: table.by_task for table in tables}
        problems = [*runs.of_problem]

        def each(*kinds: leaders.Kind) -> list[Finding]:
            return [found for kind in kinds for name in problems for found in kind(runs, name)]

        everyone = sorted(runs.varied)
        heuristics, fits, solved = (
            [found for name in everyone for found in kind(data, name)]
            for kind in (single.heuristics, single.fits, single.solved)
        )
        leads = each(leaders.at_the_largest_size, leaders.on_files)
        others = [
            each(leaders.changes_of_lead),
            each(leaders.last_leads),
            each(leaders.against_the_baseline),
            each(single.in_the_weights),
            heuristics,
        ]
        uncontested = [found for found in solved if found.problem not in {f.problem for f in leads}]
        first = leads + uncontested
        answer = first if len(first) <= MOST_SENTENCES else _by_leader(first, runs.measure.less)
        # A kind of finding is told of all problems or of none, so that no case is picked out.
        for kind in [*others, [*leaders.always_behind(runs)], fits if uncontested else []]:
            answer = answer + kind if len(answer + kind) <= MOST_SENTENCES else answer
        self.answer = [*map(str, answer)]
        self.of_problem: dict[str, list[str]] = {name: [] for name in everyone}
        for found in chain(leads, *others, fits, solved):
            if len(everyone) > 1 or found not in answer:
                self.of_problem[found.problem].append(f"{found.text[0].upper()}{found.text[1:]}.")


def _by_leader(findings: list[Finding], less: str) -> list[Finding]:
    """A sentence for each of the solvers that lead most often, and one for all that is left."""
    led: dict[str, list[Finding]] = {}
    for found in findings:
        led.setdefault(found.leader, []).append(found)
    rest = led.pop("", [])
    ranked = sorted(led.values(), key=lambda own: -sum(found.settings for found in own))
    room = MOST_SENTENCES - bool(rest or len(ranked) > MOST_SENTENCES)
    sentences = [
        f"{own[0].leader} is {less} than the best other solver on {_places(own)}"
        for own in ranked[:room]
    ]
    rest += chain(*ranked[room:])
    if rest and all(found.brief and not found.leader for found in rest):
        sentences.append(f"No solver clearly leads on {_places(rest)}")
    elif rest:
        spare = max(0, room - len(sentences))
        sentences += [str(found).removesuffix(".") for found in rest[:spare]]
        rest = rest[spare:] or rest
        problems = listed((found.problem for found in rest), most=8)
        sentences.append(f"The sections on {problems} have further findings")
    return [Finding("", sentence) for sentence in sentences]


def _places(findings: list[Finding]) -> str:
    return listed((f"{found.problem} ({found.brief})" for found in findings), most=5)
