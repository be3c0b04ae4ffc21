"""The algorithm `auto`, which every problem has: the one that its declared cost ranks first."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from doubling.algebra.words import LIMB_BITS
from doubling.algorithms.interface import MAX_OPERATIONS, Algorithm, Answer, Context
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


def ranked(algorithms: Iterable[Algorithm], problem: Problem) -> list[Algorithm]:
    """The exact combinatorial ones that take the instance and should end, cheapest first."""
    counts = []
    for algorithm in algorithms:
        may_miss = algorithm.monte_carlo or algorithm.is_heuristic(algorithm.default_options)
        if algorithm.kind == "combinatorial" and not may_miss and algorithm.cost:
            with suppress(Refused):
                algorithm.check_limits(problem, algorithm.default_options)
                counts.append((operations(algorithm, problem) or 0, algorithm))
    counts.sort(key=lambda pair: pair[0])
    return [algorithm for count, algorithm in counts if count <= MAX_OPERATIONS]


def auto_for(problem: str, algorithms: Iterable[Algorithm]) -> Algorithm:
    """Make a problem's `auto`. ``algorithms`` is a live view, so later plug-ins are candidates."""

    def auto(instance: Problem, context: Context) -> Answer:
        refusals = []
        for algorithm in ranked(algorithms, instance):
            try:
                answer = algorithm.run(
                    instance, replace(context, options=algorithm.default_options)
                )
            except Refused as refusal:  # Memory is known only once a table has been planned.
                refusals.append(f"{algorithm.name} was refused: {refusal}")
                continue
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
    return Algorithm(problem, AUTO, "combinatorial", auto, cost, cost, source)
