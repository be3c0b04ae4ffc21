"""Every (problem, solver, algorithm) on every question that it answers, against brute force."""

import random
from fractions import Fraction
from functools import cache

import pytest

import doubling
from doubling.algorithms import get_algorithm
from doubling.encoding import gap_encoding
from doubling.encoding.covers import find_covers
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS
from tests.solvers.cases import SMALL, cases

TRIPLES = [
    (problem, solver, algorithm)
    for problem in PROBLEMS
    for solver in SOLVERS
    for algorithm in SOLVERS[solver].algorithms(problem)
]


@cache
def solved_cases(name):
    return [(case, case.optimum) for case in cases(name)]


def encoding_of(problem):
    sums = problem.sums()
    return gap_encoding(problem, sums, find_covers(problem, sums, "lattice"))


def may_refuse(case, solver, algorithm):
    if algorithm == "bjorklund" and case.arguments[0].is_directed():
        return True
    listed = get_algorithm(case.name, algorithm)
    if algorithm not in ("cpsat", "highs") and not all(
        x.holds(case.problem) for x in listed.limits
    ):
        return True
    if solver == "scaled":
        return min(case.problem.values, default=0) < 0
    if listed.ordered and solver == "gap":
        return case.note not in SMALL and not encoding_of(case.problem).is_ordered
    return case.note not in SMALL and (
        solver == "embedding" or (solver == "naive" and algorithm in ("cpsat", "highs"))
    )


@pytest.mark.parametrize(("name", "solver", "algorithm"), TRIPLES)
def test_agrees_with_brute_force(name, solver, algorithm):
    if algorithm == "cpsat":
        pytest.importorskip("ortools")
    counts = algorithm in SOLVERS[solver].algorithms(name, "count")
    for case, optimum in solved_cases(name):
        problem = case.problem
        try:
            solution = doubling.solve(problem, solver, algorithm, polynomial=counts, verify=False)
        except doubling.Refused:
            assert may_refuse(case, solver, algorithm), case
            continue
        if solver == "scaled" and optimum is not None:
            low, high = sorted([solution.value, optimum])
            assert 10 * high <= 11 * low, case
        else:
            assert solution.value == optimum, case
        assert solution.status == ("infeasible" if optimum is None else "ok")
        if optimum is not None:
            assert problem.evaluate(solution.witness) == solution.value, case
        if counts:
            assert solution.polynomial == case.polynomial, case
            for value in sorted(case.polynomial)[len(case.polynomial) // 2 :][:1]:
                assert problem.evaluate(solution.witness_at(value)) == value, case
        assert solution.error_bound <= (1e-6 if get_algorithm(name, algorithm).monte_carlo else 0)


@pytest.mark.parametrize(
    ("name", "solver", "algorithm"),
    [(p, s, a) for p, s, a in TRIPLES if a in SOLVERS[s].algorithms(p, "exact")],
)
def test_exact_agrees_with_brute_force(name, solver, algorithm):
    rng, statuses = random.Random(name), set()
    for case, _ in solved_cases(name)[::3]:
        values = sorted(case.polynomial) or [0]
        target = rng.choice(values) + rng.choice([0, 0, 0, 1, -1, Fraction(1, 2), 2**400])
        try:
            solution = doubling.solve(case.problem, solver, algorithm, target=target, verify=False)
        except doubling.Refused:
            assert may_refuse(case, solver, algorithm), case
            continue
        assert solution.value == (target if target in case.polynomial else None), case
        assert solution.value is None or case.problem.evaluate(solution.witness) == target, case
        statuses.add(solution.status)
    assert statuses == {"ok", "infeasible"}


@pytest.mark.parametrize("name", PROBLEMS)
def test_paper_bounds_give_the_same_answers_in_no_smaller_range(name):
    for case, optimum in solved_cases(name)[::4]:
        if case.note in ("space", "huge improper"):
            continue
        paper = doubling.solve(case.problem, "gap", bounds="paper")
        assert paper.value == optimum, case
        assert doubling.solve(case.problem, "gap").encoded_range <= paper.encoded_range, case


@pytest.mark.parametrize("name", ["tsp", "clique", "steiner"])
def test_the_cases_include_infeasible_and_feasible_ones(name):
    optima = [optimum for _, optimum in solved_cases(name)]
    assert 10 <= optima.count(None) <= len(optima) // 2
