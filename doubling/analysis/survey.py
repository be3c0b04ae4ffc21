"""From an instance, or a list of weights, to its `Analysis`."""

from collections.abc import Sequence
from typing import Any

from doubling.additive.sumsets import SumCounts, sum_counts
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.analysis.estimates import Estimator
from doubling.analysis.summary import Analysis
from doubling.encoding import Encoding, embedding_encoding, gap_encoding
from doubling.encoding.covers import FINDER
from doubling.errors import InputError, InvalidWitness, Refused
from doubling.exact import Number
from doubling.problems import TSP, Problem
from doubling.problems.base import Sums
from doubling.solvers import SOLVERS
from doubling.wording import counted

DEFAULT_TERMS = 12
MAX_TERMS = 100_000


class _AnyTour(Problem):
    """Some complete graph on ``n`` cities with these weights; no one says which edge has which."""

    name = TSP.name
    directed, is_complete = False, True

    def __init__(self, weights: Sequence[Number], n: int) -> None:
        super().__init__(weights)
        self.n = n

    def sums(self) -> Sums:
        return Sums.of_any(self.n, self.n)

    def score(self, witness: Any) -> int:
        raise InvalidWitness("a list of weights has no solutions")


def analyze(
    source: Problem | Sequence[Number], terms: int | None = None, finder: str = FINDER.default
) -> Analysis:
    """Analyze an instance, or a list as if it held the weights of a tour of ``terms`` cities.

    >>> analyze([10**30 * i + j for i in range(3) for j in range(3)]).ranges["gap"]
    625
    """
    if FINDER.check(finder) == "planted":
        raise InputError("a file holds no planted progression; choose the finder lattice or bohr")
    if isinstance(source, Problem):
        if terms is not None:
            raise InputError(
                f"--terms is for a list of weights; a {source.name} instance sets its own"
            )
        return _analysis(source, f"{source.name}, n = {source.n:,}", finder)
    terms = DEFAULT_TERMS if terms is None else terms
    if not source:
        raise InputError("there are no weights to analyze")
    if not 1 <= terms <= MAX_TERMS:
        raise InputError(f"--terms must be from 1 to {MAX_TERMS:,}, not {terms}")
    subject = f"a list of {counted(len(source), 'weight')}"
    return _analysis(_AnyTour(source, terms), subject, finder)


def _analysis(problem: Problem, subject: str, finder: str) -> Analysis:
    """The ranges are those of each exact solver's default algorithm."""
    estimator = Estimator(problem, finder)
    defaults = [get_algorithm(problem.name, n) for n in algorithm_names(problem.name, "algebraic")]
    sums = defaults[0].sums_of(problem) if defaults else problem.sums()
    covers = estimator.covers(sums)
    plain, best = embedding_encoding(problem, sums), gap_encoding(problem, sums, covers)
    ranges = {"embedding": plain.size, "gap": best.size}
    exact = [solver for solver in SOLVERS.values() if not solver.guarantee]
    unknown = {}
    for solver in (s for s in exact if s.kind == "algebraic" and s.name not in ranges):
        if names := solver.algorithms(problem.name):
            try:
                given = estimator.rehearse(solver, get_algorithm(problem.name, names[0]))[0]
                if isinstance(given, Encoding):
                    ranges[solver.name] = given.size
            except Refused as refusal:
                unknown[solver.name] = str(refusal)
    return Analysis(
        subject=subject,
        problem=None if isinstance(problem, _AnyTour) else problem.name,
        size=len(problem.values),
        scale=problem.scale,
        counts=_counts(problem.values),
        gap=best.gap if best.size < plain.size else covers[0],
        terms=sums.most * sums.fold,
        ranges=ranges,
        estimates=[estimator.estimate(solver) for solver in exact],
        unknown_ranges=unknown,
    )


def _counts(weights: Sequence[int]) -> SumCounts | str:
    try:
        return sum_counts(weights)
    except Refused as refusal:
        return str(refusal)
