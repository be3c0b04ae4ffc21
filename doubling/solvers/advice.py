"""What to run in place of something that is refused, or would take long."""

from contextlib import suppress

from doubling.algorithms import algorithm_names, expected_best, get_algorithm
from doubling.algorithms.auto import AUTO, candidates, is_guess, operations
from doubling.algorithms.highs import TRUSTED_BITS, is_trusted
from doubling.algorithms.interface import MAX_OPERATIONS, Context
from doubling.algorithms.questions import OPTIMUM
from doubling.encoding.shrunk import shrink
from doubling.errors import Refused
from doubling.exact import brief
from doubling.problems import GraphProblem, Problem
from doubling.solvers.choice import Choice
from doubling.solvers.registry import get_solver

LONG = 3 * 10**9
"""Some seconds' worth of operations."""
MOST_VALUES = 1000
"""With more distinct weights, the search for a GAP is not worth its time."""
NOTHING_WOULD_WORK = (
    "No other algorithm is expected to end; it takes a smaller instance, or more memory"
)


def what_would_work(
    problem: Problem, refused: Choice, context: Context, encoded_range: int | None = None
) -> str:
    """A sentence for the end of a refusal. It rests on declared costs, and so is an expectation."""
    own, question = refused.algorithm.name, context.question
    tried_all = own == AUTO and refused.algorithm.kind == "combinatorial"
    others = [
        other
        for other in expected_best(problem, context.question)
        if not tried_all and other.name != own
        if other.cost and other.cost.least_bytes(problem) <= context.memory
    ]
    plain = operations(others[0], problem, question) or 0 if others else MAX_OPERATIONS
    if plain > LONG and (name := _algebraic(problem, refused, question, encoded_range, plain)):
        return f"The solver {refused.solver.name} with the algorithm {name} is expected to work"
    if others and is_guess(others[0]):
        return (
            f"Try the solver naive with the algorithm {AUTO}. It begins with {others[0].name}, "
            "a search whose time cannot be foretold"
        )
    cost = others[0].cost if others else None
    if cost and others[0].counts and not (cost.counting and context.question == OPTIMUM):
        return f"Try the solver naive with the algorithm {others[0].name}, if few sums are distinct"
    if others:
        return f"The solver naive with the algorithm {others[0].name} is expected to work"
    if own != AUTO and not algorithm_names(problem.name, "combinatorial"):
        return f"{problem.name} has no combinatorial algorithm to turn to"
    return NOTHING_WOULD_WORK


def _algebraic(
    problem: Problem, refused: Choice, question: str, size: int | None, most: int
) -> str | None:
    """Another algorithm for the same solver and encoded range, with under ``most`` operations."""
    if size is None or refused.algorithm.name == AUTO:
        return None
    names, found = refused.solver.algorithms(problem.name, question), None
    others = (get_algorithm(problem.name, name) for name in names)
    for other in candidates(others, question, "algebraic"):
        if other.cost and other is not refused.algorithm and not other.ordered:
            with suppress(Refused):
                other.check_limits(problem, other.default_options)
                count = other.cost.operations(problem, other.default_options, size, question)
                if size <= other.max_range and count < most:
                    found, most = other.name, count
    return found


def reason_for_auto(problem: Problem, question: str = OPTIMUM) -> str | None:
    """Why the default algorithm should give way to another, if it should."""
    names = get_solver("naive").algorithms(problem.name, question)
    if AUTO not in names:
        return None
    default = get_algorithm(problem.name, names[0])
    try:
        default.check_limits(problem, default.default_options)
    except Refused as refusal:
        return str(refusal)
    count = operations(default, problem, question) or 0
    return f"{default.name} would take {brief(count)} operations" if count > LONG else None


def reason_for_shrink(problem: Problem) -> str | None:
    """Why `auto` should run on shrunk weights: they are small enough for every algorithm."""
    if (
        is_trusted(problem)
        or not isinstance(problem, GraphProblem)
        or len(problem.values) > MOST_VALUES
    ):
        return None
    try:
        shrunk = shrink(problem)
    except Refused:
        return None
    if shrunk.bits > TRUSTED_BITS:
        return None
    return f"the weights lie in a GAP, and shrink from {shrunk.original_bits} bits to {shrunk.bits}"
