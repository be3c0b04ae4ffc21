"""Solving an instance: pair a solver with an algorithm, and run them."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from doubling.additive.gap import GAP
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.auto import AUTO, candidates
from doubling.algorithms.interface import Algorithm, Context
from doubling.algorithms.questions import COUNT, EXACT, OPTIMUM, QUESTIONS, question_of
from doubling.algorithms.remembered import forget
from doubling.discovery import is_built_in
from doubling.encoding.covers import FINDER
from doubling.encoding.exponents import BOUNDS
from doubling.errors import InputError, Refused, WrongAnswer
from doubling.exact import Number, simplest
from doubling.memory import free as free_memory
from doubling.problems import Problem, problem_class
from doubling.problems.base import weight_of
from doubling.solvers.advice import what_would_work
from doubling.solvers.choice import choose, choose_algorithm, is_own_key
from doubling.solvers.job import Job
from doubling.solvers.registry import ERROR, THREADS, WITNESS, Solver, get_solver
from doubling.solvers.solution import Solution, explain
from doubling.solvers.solution import verify as verify_solution

_FOR_OPTIMUM: dict[str, Any] = {"question": None, "target": None}


def solve(
    problem: Problem,
    solver: str = "naive",
    algorithm: str | Algorithm | None = None,
    *,
    finder: str = FINDER.default,
    planted: GAP | None = None,
    bounds: str = BOUNDS.default,
    question: str | None = None,
    target: Any = None,
    polynomial: bool = False,
    witness: bool = WITNESS.default,
    verify: bool = True,
    error: float = ERROR.default,
    seed: int = 0,
    memory: int | None = None,
    threads: int = THREADS.default,
    on_encoded: Callable[[int], None] | None = None,
    on_progress: Callable[[float], None] | None = None,
    **options: Any,
) -> Solution:
    """Solve an instance, and return the optimal value with a solution that attains it.

    Args:
        problem: the instance, such as a `TSP`.
        solver: how the weights are treated: ``naive``, ``embedding``, ``gap``, ``shrink``,
            ``sumset``, ``scaled``, or a plug-in's solver.
        algorithm: the name of one of the problem's algorithms, or an ``Algorithm`` that is not
            registered. By default the problem's first algorithm for this solver runs.
        finder: how ``gap`` and ``shrink`` find the GAP: ``lattice``, ``bohr`` or ``planted``.
        planted: the GAP to use with ``finder="planted"``.
        bounds: how far a solution's coordinates may go. ``tight`` works that out from the
            instance, and ``paper`` uses the paper's λLᵢ.
        question: ``optimum``, ``count`` or ``exact``. ``count`` also gives the number of solutions
            at every value. ``exact`` looks for a solution whose value is ``target``.
        target: the value to look for. Giving one implies ``question="exact"``.
        polynomial: the same as ``question="count"``.
        witness: whether to recover a solution, and not only its value.
        verify: whether to check the value against that solution.
        error: the probability with which a Monte Carlo algorithm may miss the optimum.
        seed: the seed of a randomised algorithm.
        memory: the bytes that the algorithm's tables may take. By default, all free memory.
        threads: the number of threads for HiGHS and CP-SAT. BLAS keeps the threads that your
            process gives it.
        on_encoded: a function to call with the encoded range before an algebraic algorithm starts.
        on_progress: a function that some algorithms call with the share of their work that is done.
        options: options of the algorithm, such as ``product="strassen"``, and settings of the
            solver, such as ``epsilon=0.1`` for ``scaled``.

    Raises:
        InputError: an argument is invalid, or the arguments do not go together.
        Refused: the method does not apply, or would need too much time or memory.
        WrongAnswer: the solution does not have the value that the algorithm reported.

    >>> from doubling import TSP, EdgeList
    >>> triangle = TSP(EdgeList("abc", [("a", "b", 10**30), ("b", "c", 1), ("a", "c", 1)]))
    >>> solution = solve(triangle, "gap")
    >>> solution.value == 10**30 + 2, solution.encoded_range
    (True, 1)
    >>> from doubling import SubsetSum
    >>> solve(SubsetSum([2, 3, 5]), "gap", question="count").polynomial
    {0: 1, 2: 1, 3: 1, 5: 2, 7: 1, 8: 1, 10: 1}
    >>> solve(SubsetSum([2, 3, 5]), target=7).witness
    [0, 2]
    """
    if seed < 0:
        raise InputError("the seed must be at least 0")
    given = {"finder": finder, "bounds": bounds, "error": error, "threads": int(threads)}
    given |= {"witness": bool(witness), **options}
    asked = {"question": question, "target": target}
    for key in [key for key, value in asked.items() if value is not None]:
        if is_own_key(key, problem.name, solver, algorithm):
            given[key], asked[key] = asked[key], None
    question = question_of(asked["question"], polynomial, asked["target"] is not None)
    goal = None if asked["target"] is None else weight_of(asked["target"], "target")
    chosen = choose(problem.name, solver, algorithm, given, question)
    available = free_memory() if memory is None else memory
    scaled = None if goal is None else simplest(goal * problem.scale)
    context = Context(available, error, seed, int(threads), chosen.options, question, scaled)
    context = replace(context, witness=bool(witness), progress=on_progress or context.progress)
    solution = Solution(solver, chosen.algorithm.name, question=question, target=goal)
    counts = QUESTIONS[question].counts
    job = Job(
        problem, chosen.algorithm, chosen.settings, context, solution, planted, counts, on_encoded
    )
    forget()
    try:
        chosen.solver.check(chosen.algorithm)
        if question != OPTIMUM and _is_plainly_infeasible(problem, scaled):
            solution.polynomial, job.has_run = {} if counts else None, True
            solution.message = "no algorithm was needed"
        else:
            chosen.solver.run(job)
    except Refused as refusal:
        advice = what_would_work(problem, chosen, context, solution.encoded_range)
        advised = Refused(f"{refusal}. {advice}")
        advised.encoded_range, advised.range_limit = solution.encoded_range, refusal.range_limit
        raise advised from None
    if not job.has_run and solution.value is None:
        raise WrongAnswer(f"the solver {solver} ran no algorithm; call job.run or job.run_encoded")
    if counts and not witness and solution.recover is None:
        solution.recover = _by_counting_again(chosen.solver, job)
    if verify:
        verify_solution(problem, solution)
        explain(problem, solution)
    return solution


def _by_counting_again(solver: Solver, job: Job) -> Callable[[Number], Any]:
    """What recovers witnesses after a count that kept no tables for them."""

    @cache
    def counted() -> Solution:
        solution = Solution(solver.name, job.algorithm.name)
        solver.run(replace(job, context=replace(job.context, witness=True), solution=solution))
        return solution

    return lambda value: counted().witness_at(value)


def _is_plainly_infeasible(problem: Problem, target: Number | None) -> bool:
    """Whether it takes no search to see that there is no solution, or none with this value."""
    if target is not None:
        low, high = problem.sums().bounds(problem.values)
        if target.denominator != 1 or not low <= target <= high:
            return True
    exists = problem.has_solution()
    # A plug-in's obstacle may take for granted that there is no solution.
    if exists is None and is_built_in(type(problem).obstacle):
        return problem.obstacle() is not None
    return exists is not None and not exists


def warm_up(
    problem: str, solver: str, algorithm: str | Algorithm | None = None, **keywords: Any
) -> None:
    """Compile the code that a solve needs, so that compiling does not count when you time it.

    ``problem`` is the name of a problem. The other arguments are those of `solve`.

    >>> warm_up("tsp", "naive", "held-karp")
    """
    keywords |= {"verify": False, "memory": None}
    if keywords.get("finder") == "planted":
        keywords["finder"] = "lattice"
    # Combinatorial kernels are compiled for 32-bit, 64-bit and multi-word sums. A solver may make
    # the examples' weights smaller than it can make real ones, so they also run as they are.
    combinatorial = get_solver(solver).kind == "combinatorial"
    asked = keywords.get("question") or (EXACT if "target" in keywords else OPTIMUM)
    question = COUNT if keywords.get("polynomial") else asked if asked in QUESTIONS else OPTIMUM
    stages = dict.fromkeys(["naive", solver] if combinatorial else [solver])
    if algorithm == AUTO:
        others = [get_algorithm(problem, name) for name in algorithm_names(problem)]
        for other in candidates(others, question, get_solver(solver).kind):
            warm_up(problem, solver, other.name, **keywords)
    own = choose_algorithm(problem, get_solver(solver), algorithm, question)
    shifts = (0, 40, 100) if combinatorial else (0,)
    for example in problem_class(problem).examples() + own.examples():
        for bits in shifts:
            instance = example.with_equivalent_values([value << bits for value in example.values])
            for stage in stages:
                with contextlib.suppress(Refused):
                    if question == EXACT:  # The optimum is a target that has a witness.
                        best = solve(instance, stage, own, **keywords | _FOR_OPTIMUM).value
                        keywords["target"] = best or 0
                    solve(instance, stage, own, **keywords)
