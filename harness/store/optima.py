"""What the published optima say about a run's answer, and which answers nothing else checks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from doubling.algorithms.questions import OPTIMUM
from doubling.exact import Number, format_number, parse_number
from harness.model.records import Record, only
from harness.model.statuses import ANSWERED, INFEASIBLE, OK
from harness.model.values import rounds_to
from harness.store.answers import score_of

Score = tuple[int, Number]

_WORDS = {
    "optimum": "the known optimum",
    "best_known": "the best known value",
    "lower_bound": "the known lower bound",
    "upper_bound": "the known upper bound",
}


@dataclass(frozen=True, order=True)
class Mark:
    """A listed value, as a score, of which less is better."""

    score: Score
    words: str


@dataclass(frozen=True)
class Known:
    """No solution is better than ``ideal``, and some solution is as good as ``reached``."""

    ideal: Mark | None = None
    reached: Mark | None = None

    @classmethod
    def of(cls, answers: Sequence[Record]) -> "Known":
        """From the records of one instance, in any order, even if their lists disagree."""
        lists = (only(run, belongs_to="optimum").items() for run in answers)
        listed = dict(sorted((name, text) for each in lists for name, text in each if text))
        if not listed or any(str(run.get("value")).startswith("sha256:") for run in answers):
            return cls()
        sign = -1 if any(map(_maximises, answers)) else 1
        values = [parse_number(run["value"]) for run in answers if run.get("value")]
        marks = {}
        for name, text in listed.items():  # A decimal stands for each answer that rounds to it.
            agreeing = [value for value in values if rounds_to(value, text)] or [parse_number(text)]
            marks[name] = [Mark((0, sign * x), f"{_WORDS[name]} {text}") for x in agreeing]
        below, above = ["lower_bound", "upper_bound"][::sign]
        reached = [max(marks[name]) for name in ("optimum", "best_known", above) if name in marks]
        ideal = marks.get("optimum") or marks.get(below, [])
        return cls(min(ideal, default=None), min(reached, default=None))

    def beaten_by(self, run: Record) -> Mark | None:
        marks = (mark for mark in (self.ideal, self.reached) if mark)
        return next((mark for mark in marks if score_of(run) < mark.score), None)


def _maximises(run: Record) -> bool:
    """Older records do not state their sense, but their score is the negated value."""
    if run.get("sense") or not (run.get("value") and "score" in run):
        return run.get("sense") == "max"
    return bool(run["score"][1] != run["value"])


def surprises(records: Iterable[Record]) -> tuple[list[str], bool]:
    """A warning for each file on which a run beats a listed value, and whether that was proved."""
    best: dict[str, tuple[Score, str]] = {}
    contradicted = False
    for run in records:
        if run["status"] != OK or not (run.get("verified") and "file" in run):
            continue
        known = Known.of([run])
        if mark := known.beaten_by(run):
            meaning = "That is a new record" if "best_known" in run else "That improves the bound"
            if mark is known.ideal:
                meaning = "Either the listed value is wrong, or the file is read in another way"
                contradicted = True
            story = (
                f"{run['label']} found a solution of {run['file']} with the value {run['value']}"
            )
            found = score_of(run), f"{story}, which beats {mark.words}. {meaning}."
            best[run["instance_id"]] = min(found, best.get(run["instance_id"], found))
    return [warning for _, warning in best.values()], contradicted


def by_question(records: Iterable[Record]) -> dict[tuple[str, ...], list[Record]]:
    """The records of each instance that answer the same question."""
    groups: dict[tuple[str, ...], list[Record]] = {}
    for run in records:
        key = run.get("instance_id") or "", run.get("question") or OPTIMUM, run.get("target") or ""
        groups.setdefault(key, []).append(run)
    return groups


def unchecked(records: Iterable[Record]) -> set[str]:
    """The ids of the answers that neither a listed solution nor another solver's could refute.

    A program is one solver under all its parameters. A witness settles the question ``exact``.
    """
    alone: set[str] = set()
    for runs in by_question(records).values():
        answers = [run for run in runs if run.get("value") or run["status"] == INFEASIBLE]
        solvers = {(r.get("solver"), r.get("algorithm"), bool(r.get("heuristic"))) for r in answers}
        if len(solvers) == 1 and (answers[0].get("polynomial") or not Known.of(answers).reached):
            found = (run for run in answers if not (run.get("target") and run.get("value")))
            alone |= {run["run_id"] for run in found if run["status"] in ANSWERED}
    return alone


def best_value(runs: Sequence[Record]) -> str:
    """What is known of an instance's optimum: ``7``; or ``≤ 7``, ``≥ 7`` or ``[5, 7]``."""
    answers = [run for run in runs if run["status"] in ANSWERED and not run.get("target")]
    if any(str(run.get("value")).startswith("sha256:") for run in answers):
        return ""
    known, alone, sign = Known.of(runs), unchecked(runs), -1 if any(map(_maximises, runs)) else 1
    values = [sign * parse_number(run["value"]) for run in answers if run.get("value")]
    best = min([*values, known.reached.score[1]] if known.reached else values, default=None)
    ideal = known.ideal.score[1] if known.ideal else None
    # A program or plug-in that nothing checks may only claim to be exact.
    proved = any(
        not (run.get("heuristic") or (run.get("error_bound") or 0) > 0)
        and not (run.get("plugin") and run["run_id"] in alone)
        for run in answers
    )
    if best is None:
        return "none" if proved else ""
    text = format_number(sign * best)
    shown = text if proved or best == ideal else f"{'≤' if sign > 0 else '≥'} {text}"
    if ideal is not None and best < ideal:
        return f"{shown} (listed: {format_number(sign * ideal)})"
    if ideal is not None and shown != text:
        return f"[{', '.join([format_number(sign * ideal), text][::sign])}]"
    return shown


def unchecked_warning(count: int, total: int) -> str:
    return (
        f"{count:,} of {total:,} answers could not be compared with another solver's. Their "
        "solutions are feasible, but nothing confirms that the answers are right. To check them, "
        "add a second solver, or give the known values with the key `optima`."
    )
