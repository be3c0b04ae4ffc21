"""Compare the answers to one instance, and blame the runs that are contradicted.

A verified witness is proof that no worse value is optimal. Among the values that no witness
refutes there is no proof, so the evidence is weighed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from doubling.exact import Number
from harness.model.records import Record, without
from harness.model.statuses import ANSWERED, INFEASIBLE, MISSED, OK, WRONG
from harness.store.answers import score_of
from harness.store.excess import rated
from harness.store.optima import Known

_SHOWN_DIGITS = 40


@dataclass(frozen=True)
class _Claim:
    """A value, and the runs that gave it."""

    score: tuple[int, Number]
    runs: list[Record]

    @property
    def verified(self) -> bool:
        return any(run["verified"] for run in self.runs)

    @property
    def exact_runs(self) -> list[Record]:
        return [run for run in self.runs if not (run["error_bound"] or run.get("heuristic"))]

    @property
    def support(self) -> tuple[int, bool, int]:
        """Built-in algorithms count first, then a witness, then all algorithms."""
        built_in = {run["algorithm"] for run in self.runs if not run.get("plugin")}
        return len(built_in), self.verified, len({run["algorithm"] for run in self.runs})

    def __str__(self) -> str:
        run = max(self.runs, key=lambda run: (run["verified"], not run["error_bound"]))
        proof = "a verified witness" if run["verified"] else "no witness"
        return f"{run['label']} gives {shown_value(run['value'])}, with {proof}"


def revisions(records: Sequence[Record]) -> list[Record]:
    """New records for the runs whose status or ``excess`` the answers change."""
    by_target: dict[str | None, list[Record]] = {}
    for record in (record for record in records if "score" in record):
        by_target.setdefault(record.get("target"), []).append(record)
    changed = []
    for target, answers in by_target.items():
        revised = _by_values(answers, Known() if target else Known.of(answers))
        current = {run["run_id"]: run for run in [*answers, *revised]}
        current |= {run["run_id"]: run for run in _by_counts([*current.values()])}
        changed += [current[run["run_id"]] for run in answers if current[run["run_id"]] != run]
    return changed


def _by_counts(answers: Sequence[Record]) -> list[Record]:
    """No witness bears out a count, so the polynomial with the most support stands."""
    groups: dict[str, list[Record]] = {}
    for run in answers:
        if "polynomial" in run and run["status"] in ANSWERED:
            groups.setdefault(run["polynomial"], []).append(run)
    claims, verdicts = [_Claim(score_of(runs[0]), runs) for runs in groups.values()], []
    if len(claims) < 2:
        return []
    for claim in claims:
        rival = max((other for other in claims if other is not claim), key=lambda c: c.support)
        if rival.support >= claim.support:
            ours, theirs = (shown_value(each.runs[0]["solutions"]) for each in (claim, rival))
            story = f"counts {ours} solutions, and {rival.runs[0]['label']} counts {theirs}"
            story += ", at other values" if ours == theirs else ""
            story += "; nothing tells which is right" if rival.support == claim.support else ""
            verdicts += [(run, WRONG, story) for run in claim.runs]
    return _revised(verdicts)


def _by_values(answers: Sequence[Record], known: Known) -> list[Record]:
    if not known.ideal and not known.reached:
        return _among(answers, known)
    if any(run["verified"] and known.beaten_by(run) is known.ideal for run in answers):
        known = replace(known, ideal=None)  # A witness outweighs any list.
    verdicts = [(run, *_against_list(run, known)) for run in answers]
    rest = [run for run, blame, _ in verdicts if blame is None]
    return _revised([verdict for verdict in verdicts if verdict[1]]) + _among(rest, known)


def _against_list(run: Record, known: Known) -> tuple[str | None, str]:
    gives = f"gives {shown_value(run.get('value'))}"
    if known.ideal and score_of(run) < known.ideal.score:
        return WRONG, f"{gives} with no witness, which is better than {known.ideal.words}"
    if known.reached and score_of(run) > known.reached.score and not run.get("heuristic"):
        status = MISSED if run["error_bound"] else WRONG
        return status, f"{gives}, which is worse than {known.reached.words}"
    return None, ""


def _among(answers: Sequence[Record], known: Known) -> list[Record]:
    by_value: dict[str | None, list[Record]] = {}
    for record in answers:
        if record["verified"] or not record.get("heuristic"):
            by_value.setdefault(record.get("value"), []).append(record)
    exact = [record for record in answers if not record.get("heuristic")]
    if len(by_value) < 2 and len(exact) == len(answers):
        return _revised([(run, None, "") for run in exact])
    claims = {value: _Claim(score_of(runs[0]), runs) for value, runs in by_value.items()}
    verdicts = [(r, *_verdict(r, claims[r.get("value")], [*claims.values()])) for r in exact]
    standing = [run for run, blame, _ in verdicts if blame is None]
    heuristics = [record for record in answers if record.get("heuristic")]
    pairs = zip(heuristics, rated(heuristics, standing, known), strict=True)
    return _revised(verdicts) + [new for old, new in pairs if new != old]


def _verdict(run: Record, claim: _Claim, claims: list[_Claim]) -> tuple[str | None, str]:
    rival = _refutation(claim, claims)
    if rival is None:
        standing = [c for c in claims if c is not claim and _contends(c, claims)]
        rival = max(sorted(standing, key=lambda c: c.score), key=lambda c: c.support, default=None)
        if rival is None or (claim.support > rival.support and _contends(claim, claims)):
            return None, ""
    story = f"gives {shown_value(run.get('value'))}, but {rival}"
    if run["error_bound"] and rival.score <= claim.score and _may_be_miss(claim, rival):
        return MISSED, f"{story}; a miss has probability at most {run['error_bound']:.2g}"
    if rival.support == claim.support and _refutation(claim, claims) is None:
        story += "; nothing tells which is right"
    return WRONG, story


def _refutation(claim: _Claim, claims: list[_Claim]) -> _Claim | None:
    """Another answer with a witness that is no worse, so that this one cannot be the optimum."""
    proofs = [c for c in claims if c is not claim and c.verified and c.score <= claim.score]
    return min(proofs, key=lambda c: c.score, default=None)


def _contends(claim: _Claim, claims: list[_Claim]) -> bool:
    """Heuristics and Monte Carlo runs are no evidence against a better value."""
    if _refutation(claim, claims) is not None:
        return False
    return bool(claim.exact_runs) or all(claim.score <= other.score for other in claims)


def _may_be_miss(claim: _Claim, rival: _Claim) -> bool:
    """Two lists of equal score are both beaten somewhere, unless one is not feasible at all."""
    return rival.score < claim.score or claim.verified


def _revised(verdicts: Sequence[tuple[Record, str | None, str]]) -> list[Record]:
    changed = []
    for run, blame, message in verdicts:
        status = blame or (INFEASIBLE if run.get("value") is None else OK)
        if status != run["status"] or (blame and message != run.get("message")):
            changed.append(without(run, merge="judged") | {"status": status, "message": message})
    return changed


def shown_value(value: str | None) -> str:
    if value is None:
        return "no solution"
    if value.startswith("sha256:"):
        return f"the list {value[:15]}"
    half = _SHOWN_DIGITS // 2
    return value if len(value) <= _SHOWN_DIGITS else f"{value[:half]}...{value[-half:]}"
