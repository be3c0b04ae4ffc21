"""What the published optima say about a run's answer, and which answers nothing else checks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from doubling.exact import Number, parse_number
from harness.columns import column_names
from harness.store.answers import score_of
from harness.store.records import Record, only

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
        """From the records of one instance."""
        listed = next(filter(None, (only(run, belongs_to="optimum") for run in answers)), {})
        if not listed or any(str(run.get("value")).startswith("sha256:") for run in answers):
            return cls()
        sign = -1 if any(map(_maximises, answers)) else 1
        marks = {
            name: Mark((0, sign * parse_number(text)), f"{_WORDS[name]} {text}")
            for name, text in listed.items()
        }
        below, above = ["lower_bound", "upper_bound"][::sign]
        reached = [marks[name] for name in ("optimum", "best_known", above) if name in marks]
        return cls(marks.get("optimum") or marks.get(below), min(reached, default=None))

    def beaten_by(self, run: Record) -> Mark | None:
        marks = (mark for mark in (self.ideal, self.reached) if mark)
        return next((mark for mark in marks if score_of(run) < mark.score), None)


def _maximises(run: Record) -> bool:
    """Older records do not state their sense, but their score is the negated value."""
    if "sense" in run or run.get("value") is None:
        return run.get("sense") == "max"
    return bool(run["score"][1] != run["value"])


def surprises(records: Iterable[Record]) -> tuple[list[str], bool]:
    """A warning for each file on which a run beats a listed value, and whether that was proved."""
    best: dict[str, tuple[Score, str]] = {}
    contradicted = False
    for run in records:
        if run["status"] != "ok" or not (run.get("verified") and "file" in run):
            continue
        known = Known.of([run])
        if mark := known.beaten_by(run):
            meaning = "That is a new record"
            if mark is known.ideal:
                meaning = "Either the listed value is wrong, or the file is read in another way"
                contradicted = True
            story = (
                f"{run['label']} found a solution of {run['file']} with the value {run['value']}"
            )
            found = score_of(run), f"{story}, which beats {mark.words}. {meaning}."
            best[run["instance_id"]] = min(found, best.get(run["instance_id"], found))
    return [warning for _, warning in best.values()], contradicted


def unchecked(records: Iterable[Mapping[Any, Any]]) -> set[str]:
    """The ids of the answers that have neither a listed value nor another solver's to meet."""
    answers: dict[str, list[Mapping[Any, Any]]] = {}
    for run in records:
        if run.get("value") or run["status"] == "infeasible":
            answers.setdefault(run.get("instance_id", ""), []).append(run)
    listed = column_names(belongs_to="optimum")
    return {
        run["run_id"]
        for runs in answers.values()
        if len({run.get("label") for run in runs}) == 1
        for run in runs
        if run["status"] != "wrong" and not any(run.get(name) for name in listed)
    }


def unchecked_warning(count: int, total: int) -> str:
    return (
        f"{count:,} of {total:,} answers had only their own witness to check them, which shows "
        "that a solution is feasible but not that it is optimal. Add a second solver, or give "
        "known values by `optima`."
    )
