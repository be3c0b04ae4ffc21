"""How far a heuristic's answer is from the best value known for its instance."""

import math
from collections.abc import Sequence
from fractions import Fraction

from doubling.exact import exact
from harness.model.records import Record, without
from harness.model.statuses import INFEASIBLE, MISSED, OK, WRONG
from harness.store.answers import score_of
from harness.store.optima import Known


def rated(heuristics: Sequence[Record], standing: Sequence[Record], known: Known) -> list[Record]:
    """The heuristics' records, given those of the other runs that nothing contradicts.

    A value with no witness is not known to be feasible: it sets no record, and is wrong if it is
    better than the optimum. A run with a ``guarantee`` is held to it.
    """
    feasible = [score_of(run) for run in (*standing, *(r for r in heuristics if r["verified"]))]
    best = min([*feasible, known.reached.score] if known.reached else feasible, default=None)
    optimal = any(score_of(run) == best and not run["error_bound"] for run in standing)
    optimal |= known.ideal is not None and known.ideal.score == best
    records = []
    for run in heuristics:
        record = without(run, merge="judged")
        if run["status"] in (WRONG, MISSED):
            record |= {"status": INFEASIBLE if run.get("value") is None else OK, "message": ""}
        if best is not None and "guarantee" in run and _breaks(run, best):
            cause = f"is not within 1 + {run['guarantee']} of the best value known"
            record |= {"status": MISSED if run["error_bound"] else WRONG, "message": cause}
        if best is not None and run.get("value") is not None:
            if score_of(run) >= best:
                record |= {"excess": _excess(score_of(run), best), "best_is_optimal": optimal}
            elif optimal:
                cause = "claims a value better than the optimum, with no witness"
                record |= {"status": WRONG, "message": cause}
        records.append(record)
    return records


def _breaks(run: Record, best: tuple[int, Fraction | int]) -> bool:
    """Where more is better, scores are negative."""
    (lacking, own), factor = score_of(run), 1 + exact(run["guarantee"])
    if lacking != best[0]:
        return lacking > best[0]
    return own > factor * best[1] if best[1] >= 0 else factor * own > best[1]


def _excess(score: tuple[int, Fraction | int], best: tuple[int, Fraction | int]) -> float | str:
    """It is 0 only for the best value itself. JSON has no infinity, so that is text."""
    if score == best:
        return 0.0
    try:
        if score[0] == best[0]:
            return max(abs(float(Fraction(score[1] - best[1], best[1]))), math.ulp(0))
    except (ZeroDivisionError, OverflowError):
        pass
    return "inf"
