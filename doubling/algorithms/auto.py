"""The algorithm `auto`, which every problem has: the one that its declared cost ranks first."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from doubling.algebra.words import LIMB_BITS
from doubling.algorithms.interface import MAX_OPERATIONS, Algorithm, Answer, Context, Polynomial
from doubling.algorithms.questions import OPTIMUM
from doubling.errors import Refused
from doubling.problems import Problem

AUTO = "auto"


def operations(algorithm: Algorithm, problem: Problem) -> int | None:
    """What a combinatorial algorithm is expected to take on these weights, if it states a cost."""
    if algorithm.cost is None:
        return None
    count = algorithm.cost.operations(problem, algorithm.default_options)
    largest = max(map(abs, problem.values[:1] + problem.values[-1:]), default=0)
    words = math.ceil((largest * problem.n).bit_length() / LIMB_BITS)
    return count * max(1, words if algorithm.cost.each_word else min(words, 2))


def candidates(algorithms: Iterable[Algorithm], question: str) -> list[Algorithm]:
    """The combinatorial ones with a cost that surely answer. Counting is a last resort."""
    able = [
        a
        for a in algorithms
        if a.kind == "combinatorial" and a.cost and a.answers(question)
        if not (a.monte_carlo or a.is_heuristic(a.default_options))
    ]
    return [a for a in able if not a.counts] or able


def ranked(algorithms: Iterable[Algorithm], problem: Problem, question: str) -> list[Algorithm]:
    """The `candidates` that take the instance and should end, cheapest first."""
    counts = []
    for algorithm in candidates(algorithms, question):
        with suppress(Refused):
            algorithm.check_limits(problem, algorithm.default_options)
            counts.append((operations(algorithm, problem) or 0, algorithm))
    counts.sort(key=lambda pair: pair[0])
    return [algorithm for count, algorithm in counts if count <= MAX_OPERATIONS]


def auto_for(problem: str, algorithms: Iterable[Algorithm]) -> Algorithm:
    """Make a problem's `auto`. ``algorithms`` is a live view, so later plug-ins are candidates."""

    def auto(instance: Problem, context: Context) -> Answer | Polynomial:
        refusals = []
        for algorithm in ranked(algorithms, instance, context.question):
            try:
                answer = algorithm.run(
                    instance, replace(context, options=algorithm.default_options)
                )
            except Refused as refusal:  # Memory is known only once a table has been planned.
                refusals.append(f"{algorithm.name} was refused: {refusal}")
                continue
            if isinstance(answer, Polynomial):
                return replace(answer, details={**answer.details, "picked": algorithm.name})
            if not isinstance(answer, Answer):
                return answer  # type: ignore[no-any-return]  # For the solver to reject.
            remarks = [f"auto picked {algorithm.name}", *refusals, answer.message]
            details = {**answer.details, "picked": algorithm.name}
            return replace(answer, details=details, message="; ".join(filter(None, remarks)))
        raise Refused("; ".join(refusals) or "auto has no algorithm that it expects to end")

    cost, source = (
        "that of its pick",
        "picks the exact algorithm whose cost is least on the instance",
    )

    class Auto(Algorithm):
        def answers(self, question: str) -> bool:
            return question == OPTIMUM or bool(candidates(algorithms, question))

    return Auto(problem, AUTO, "combinatorial", auto, cost, cost, source)
