"""What the runs show: the main findings of a sweep, and those on each problem."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TypeVar

from harness.report.findings import largest, leads, single, structure, unsolved
from harness.report.findings.claims import shortened
from harness.report.findings.finding import Finding
from harness.report.runs import Runs

F = TypeVar("F", bound=Finding)

MOST_FINDINGS = 5
_MOST_CHARACTERS = 1500
"""The main findings take in no further kind beyond this length, so that they fit on a screen."""


class Findings:
    """A report's findings."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._structure = self._each(structure.in_the_structure)
        self._contests = self._each(largest.at_the_largest_size, leads.on_files)
        self._earlier = self._each(largest.last_leads)
        self._solved = self._each(unsolved.solved)
        self._others = [
            self._each(leads.changes_of_lead),
            self._each(leads.against_the_baseline),
            self._each(single.in_the_weights),
            [found for name in sorted(runs.varied) for found in single.heuristics(runs, name)],
        ]

    def _each(self, *kinds: Callable[[Runs, str], Iterator[F]]) -> list[F]:
        runs = self._runs
        return [found for name in runs.of_problem for kind in kinds for found in kind(runs, name)]

    @cached_property
    def _fits(self) -> list[Finding]:
        return self._each(single.in_the_size)

    @cached_property
    def answer(self) -> list[Finding]:
        """The most useful first: faults, the effect of structure, who is fastest, and failures."""
        runs = self._runs
        compared = {found.problem for found in self._contests}
        failing = compared & {*runs.frame["problem"][~runs.frame["solved"]]}
        uncontested = [found for found in self._solved if found.problem not in compared]
        answer = [*unsolved.faults(runs), *self._structure]
        answer += shortened(self._contests, uncontested, max(2, MOST_FINDINGS - len(answer)))
        kinds: list[Sequence[Finding]] = [
            self._earlier,
            [found for found in self._solved if found.problem in failing],
            *self._others,
            [*leads.always_behind(runs)],
        ]
        if uncontested:
            kinds.append(self._fits)
        # A kind of finding is told of all problems or of none, so that no case is picked out.
        for kind in kinds:
            longer = [*answer, *kind]
            characters = sum(len(found.text(runs.measure)) for found in longer)
            if len(longer) <= MOST_FINDINGS and characters < _MOST_CHARACTERS:
                answer = longer
        return answer

    @cached_property
    def of_problem(self) -> dict[str, list[Finding]]:
        """Each problem's section of the report. That of a lone problem repeats no main finding."""
        sections: dict[str, list[Finding]] = {name: [] for name in sorted(self._runs.varied)}
        first = chain(self._structure, self._contests, self._earlier, self._solved)
        for found in chain(first, *self._others, self._fits):
            if len(sections) > 1 or found not in self.answer:
                sections[found.problem].append(found)
        return sections
