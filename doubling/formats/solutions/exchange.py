"""An instance as another program is given it, and that program's answer."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

from doubling.algorithms.interface import Answer
from doubling.errors import InputError, WrongAnswer, shown
from doubling.exact import format_value
from doubling.formats.registry import writable_format
from doubling.formats.solutions import claims
from doubling.formats.solutions.checking import judge
from doubling.problems import GraphProblem, Problem

_INFEASIBLE = re.compile(r'\s*(status: *|\{\s*"status": *")?infeasible\b', re.IGNORECASE)
_COMMENT = re.compile(r"^[ \t]*(?:#|%|//).*\n?", re.MULTILINE)
_VALUE_LINE = r"^[ \t]*VALUE\b.*\n"
# Where one solution may end and the next begin.
_BOUNDARIES = [
    re.compile(pattern, re.MULTILINE | re.IGNORECASE)
    for pattern in (rf"(?={_VALUE_LINE})", _VALUE_LINE, r"^[ \t]*\n", r"^(?:EOF|[}\]])[ \t]*\n")
]


@dataclass(frozen=True)
class Exchange:
    """An instance as a program gets it: in a file format, with whole weights (see `of`)."""

    problem: Problem
    format: str

    @classmethod
    def of(cls, problem: Problem, format: str) -> "Exchange":
        return cls(problem.with_equivalent_values(problem.values), format)

    def text(self) -> str:
        render = writable_format(self.format).render
        assert render is not None
        return render(self.problem)

    def answer(self, text: str) -> Answer:
        """Raises `WrongAnswer` unless the text is a solution with the value that it states."""
        problem = self.problem
        if _INFEASIBLE.match(text):
            return Answer(None)
        try:
            claim = claims.parse(text, problem)
            own = "names" if writable_format(self.format).keeps_names(problem) else "from-1"
            verdict, known = judge(problem, claim, claim.numbering or own)
            if not known and problem.witness.form == "tour":
                # A tour lists every vertex, so it shows whether they are numbered from 0 or 1.
                tried = (judge(problem, claim, other) for other in ("from-0", "from-1"))
                verdict = next((other for other, fits in tried if fits), verdict)
        except InputError as error:
            raise WrongAnswer(f"its answer cannot be read: {error}") from None
        if not verdict.feasible:
            if self._uses_penalty(verdict.witness):
                return Answer(None)
            raise WrongAnswer(f"its answer is not feasible: {verdict.message}")
        if claim.value not in (None, verdict.value):
            stated, true = shown(format_value(claim.value)), shown(format_value(verdict.value))
            raise WrongAnswer(f"it states the value {stated}, but its solution has {true}")
        return Answer(verdict.value, verdict.witness)

    def last_answer(self, text: str, interrupted: bool) -> Answer:
        """Like `answer`, for a program that may have printed a series of improving solutions.

        The last one counts. If the program was ``interrupted`` while it may have been printing
        that one, the better of the last two counts. With no whole solution there is no value.
        """
        readings = [self._solution(text)]
        for pieces in _splittings(text, self.problem):
            last, before = self._solution(pieces[-1]), self._solution(pieces[-2])
            is_whole_line = "\n" not in pieces[-2].strip() and text.endswith("\n")
            if before:
                readings += [last, before] if interrupted and not is_whole_line else [last]
        if found := [reading for reading in readings if reading]:
            best = min if self.problem.sense == "min" else max
            scalar = not isinstance(found[0].value, list)
            return best(found, key=lambda answer: cast(int, answer.value)) if scalar else found[0]
        if interrupted and not text.endswith("\n"):
            return Answer(None)
        return self.answer(text)

    def _solution(self, text: str) -> Answer | None:
        with suppress(WrongAnswer):
            if (answer := self.answer(text)).value is not None:
                return answer
        return None

    def _uses_penalty(self, tour: list[object] | None) -> bool:
        """TSPLIB has a heavy edge for each missing one, so an optimal tour with one means none."""
        problem = self.problem
        if self.format != "tsplib" or problem.witness.form != "tour" or tour is None:
            return False
        return isinstance(problem, GraphProblem) and len(tour) == len(set(tour)) == problem.n


def _splittings(text: str, problem: Problem) -> Iterator[list[str]]:
    """Each way to cut the text into two solutions or more; the caller tries which is right.

    Solutions may begin or end with their ``VALUE``, or be parted by empty lines or ``EOF``. Without
    such marks, each is a line; or for a tour, as many lines as there are cities.
    """
    text = _COMMENT.sub("", text)
    marked = False
    for boundary in _BOUNDARIES:
        cuts = [0, *(match.end() for match in boundary.finditer(text)), len(text)]
        pieces = [text[start:end] for start, end in pairwise(cuts)]
        pieces = [piece for piece in pieces if piece.strip()]
        if len(pieces) > 1 and all(_has_data(piece) for piece in pieces[:-1]):
            marked = True
            yield pieces
    lines = text.strip().splitlines(keepends=True)
    if marked or len(lines) < 2 or problem.witness.form == "edges":
        return
    if any(len(re.split(r"[\s,;]+", line.strip())) > 1 for line in lines[-2:]):
        yield lines
    if problem.witness.form == "tour" and len(lines) > problem.n:
        yield ["".join(lines[at : at + problem.n]) for at in range(0, len(lines), problem.n)]


def _has_data(piece: str) -> bool:
    return bool(re.sub(_VALUE_LINE, "", piece, flags=re.MULTILINE | re.IGNORECASE).strip())
