"""The algorithm `auto`, which every problem has: it tries the others, the cheapest first."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import Any

from doubling.algebra.budget import UNLIMITED, OverBudget, new_budget
from doubling.algebra.words import LIMB_BITS
from doubling.algorithms.interface import (
    MAX_OPERATIONS,
    Algorithm,
    Answer,
    Context,
    Kind,
    Least,
    Polynomial,
)
from doubling.algorithms.questions import OPTIMUM
from doubling.encoding import Encoding
from doubling.encoding.sumset import SumsetEncoding
from doubling.errors import Refused
from doubling.exact import brief
from doubling.problems import Problem

AUTO = "auto"
_GROWTH = 4


def operations(algorithm: Algorithm, problem: Problem, question: str = OPTIMUM) -> int | None:
    """What a combinatorial algorithm is expected to take on these weights, if it states a cost."""
    if algorithm.cost is None:
        return None
    count = algorithm.cost.operations(problem, algorithm.default_options, question=question)
    largest = max(map(abs, problem.values[:1] + problem.values[-1:]), default=0)
    words = math.ceil((largest * problem.n).bit_length() / LIMB_BITS)
    return count * max(1, words if algorithm.cost.each_word else min(words, 2))


def candidates(
    algorithms: Iterable[Algorithm], question: str, kind: Kind = "combinatorial"
) -> list[Algorithm]:
    """Those of a kind with a cost that surely answer.

    To list all sums only for the best of them is a last resort.
    """
    able = [
        a
        for a in algorithms
        if a.kind == kind and a.cost and a.answers(question)
        if not (a.monte_carlo or a.is_heuristic(a.default_options))
    ]
    if kind == "algebraic" or question != OPTIMUM:
        return able
    return [a for a in able if not a.counts or (a.cost and a.cost.counting)] or able


def ranked(algorithms: Iterable[Algorithm], problem: Problem, question: str) -> list[Algorithm]:
    """The combinatorial `candidates` that take the instance and should end, cheapest first."""
    counts = []
    for algorithm in candidates(algorithms, question):
        with suppress(Refused):
            algorithm.check_limits(problem, algorithm.default_options)
            counts.append((operations(algorithm, problem, question) or 0, algorithm))
    counts.sort(key=lambda pair: pair[0])
    return [algorithm for count, algorithm in counts if count <= MAX_OPERATIONS]


def is_guess(algorithm: Algorithm) -> bool:
    """Whether the algorithm's count of operations is only a guess, as for a search that prunes."""
    return bool(algorithm.cost and algorithm.cost.worst_case)


def _in_turn(algorithms: list[Algorithm], problem: Problem, context: Context) -> Any:
    """Run the `ranked` algorithms until one answers.

    The searches that are guessed to beat the best sure cost share that cost as their budget. They
    take turns, the cheapest first, and each starts again with `_GROWTH` times as much.
    """
    due = {a.name: operations(a, problem, context.question) or 0 for a in algorithms}
    remarks, spent = {}, 0
    while algorithms:
        sure = next((a for a in algorithms if not is_guess(a)), None)
        left = due[sure.name] - spent if sure else UNLIMITED
        searches = sorted(takewhile(is_guess, algorithms), key=lambda a: due[a.name])
        if sure and not (searches and left > 0):
            algorithm, allowed = sure, UNLIMITED
        else:
            algorithm, rival = searches[0], due[searches[1].name] if searches[1:] else left
            allowed = min(left, max(_GROWTH * due[algorithm.name], rival + 1))
        own = replace(context, options=algorithm.default_options, budget=new_budget(allowed))
        try:
            answer = algorithm.run(problem, own)
        except OverBudget:
            due[algorithm.name], spent = allowed, spent + allowed
            remarks[algorithm.name] = f"was stopped after {brief(allowed)} operations"
        except Refused as refusal:  # Memory is known only once a table has been planned.
            algorithms = [a for a in algorithms if a is not algorithm]
            remarks[algorithm.name] = f"was refused: {refusal}"
        else:
            others = [f"{name} {text}" for name, text in remarks.items() if name != algorithm.name]
            return _as_picked(answer, algorithm.name, others)
    refusals = "; ".join(f"{name} {text}" for name, text in remarks.items())
    raise Refused(refusals or "auto expects no algorithm to finish on this instance")


def _priced(
    algorithms: list[Algorithm], encoding: Encoding, context: Context
) -> tuple[list[tuple[int, Algorithm]], list[Refused]]:
    """The algebraic algorithms that take an encoding, cheapest first, and why the others do not."""
    problem, costs, refusals = encoding.problem, [], []
    for algorithm in sorted(algorithms, key=lambda a: not a.default):
        if isinstance(encoding, SumsetEncoding) and algorithm.sumset is not True:
            continue
        assert algorithm.cost
        options = algorithm.default_options
        try:
            algorithm.check_range(encoding)
            algorithm.check_limits(problem, options)
            count = algorithm.cost.operations(problem, options, encoding.size, context.question)
            context.afford(count, algorithm.name)
            context.reserve(algorithm.cost.least_bytes(problem), algorithm.name)
            costs.append((count, algorithm))
        except Refused as refusal:
            refusals.append(refusal)
    return sorted(costs, key=lambda pair: pair[0]), refusals


def _cheapest(algorithms: list[Algorithm], encoding: Encoding, context: Context) -> Any:
    """Run the algebraic algorithm that costs least at this encoded range, and fits the memory."""
    (costs, refusals), remarks = _priced(algorithms, encoding, context), list[str]()
    for _, algorithm in costs:
        own = replace(context, options=algorithm.default_options)
        try:
            result = algorithm.run(encoding.problem, encoding, own)
        except Refused as refusal:
            remarks.append(f"{algorithm.name} was refused: {refusal}")
            continue
        if isinstance(result, Mapping):
            result = Polynomial.of(result, encoding)
        return _as_picked(result, algorithm.name, remarks)
    if remarks or not refusals:
        raise Refused("; ".join(remarks) or "auto has no algorithm that answers under this solver")
    raise refusals[0]


def _as_picked(answer: Any, name: str, remarks: list[str]) -> Any:
    if not isinstance(answer, Answer | Polynomial | Least):  # The solver deals with all else.
        return answer
    message = "; ".join(filter(None, [f"auto picked {name}", *remarks, answer.message]))
    return replace(answer, message=message, details={**answer.details, "picked": name})


def auto_for(problem: str, algorithms: Iterable[Algorithm], kind: Kind) -> Algorithm:
    """Make a problem's `auto`. ``algorithms`` is a live view, so later plug-ins are candidates.

    The weights are encoded before an algebraic one is picked. So it is one that has the same sums
    as the default.
    """
    first = min(candidates(algorithms, OPTIMUM, kind) or algorithms, key=lambda a: not a.default)

    def able(question: str) -> list[Algorithm]:
        found = candidates(algorithms, question, kind)
        return [a for a in found if kind == "combinatorial" or a.sums == first.sums]

    def combinatorial(instance: Problem, context: Context) -> Any:
        return _in_turn(ranked(algorithms, instance, context.question), instance, context)

    def algebraic(_: Problem, encoding: Encoding, context: Context) -> Any:
        return _cheapest(able(context.question), encoding, context)

    class Auto(Algorithm):
        def answers(self, question: str) -> bool:
            return question == OPTIMUM or bool(able(question))

        def prefers_order(self, ordered: Encoding, least: Encoding, context: Context) -> bool:
            own, other = (_priced(able(context.question), e, context)[0] for e in (ordered, least))
            return bool(own) and (not other or own[0][0] < other[0][0])

        def check_range(self, encoding: Encoding) -> None:
            """Each candidate has its own limit."""

    cost, source = (
        "that of its pick",
        "tries the exact algorithms, the cheapest first, and stops a search that takes too long",
    )
    auto = Auto(problem, AUTO, kind, combinatorial, cost, cost, source)
    if kind == "combinatorial":
        return auto
    sumset = first.sumset is True or f"it would pick {first.name}"
    return replace(auto, run=algebraic, sums=first.sums, sumset=sumset, max_sums=first.max_sums)
