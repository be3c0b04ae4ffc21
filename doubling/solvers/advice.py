"""What to run in place of something that is refused, or would take long."""

from doubling.algorithms import algorithm_names, expected_best, get_algorithm
from doubling.algorithms.auto import AUTO, is_guess, operations
from doubling.algorithms.highs import TRUSTED_BITS, is_trusted
from doubling.algorithms.interface import Context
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


def what_would_work(problem: Problem, refused: Choice, context: Context) -> str:
    """A sentence for the end of a refusal. It rests on declared costs, and so is an expectation."""
    own = refused.algorithm.name
    others = [
        other
        for other in expected_best(problem, context.question)
        if own not in (AUTO, other.name)
        if other.cost and other.cost.least_bytes(problem) <= context.memory
    ]
    if others and is_guess(others[0]):
        return (
            f"Try the solver naive with the algorithm {AUTO}. It begins with {others[0].name}, "
            "a search whose time cannot be foretold"
        )
    if others and others[0].counts:
        return f"Try the solver naive with the algorithm {others[0].name}, if few sums are distinct"
    if others:
        return f"The solver naive with the algorithm {others[0].name} is expected to work"
    if own != AUTO and not algorithm_names(problem.name, "combinatorial"):
        return f"{problem.name} has no combinatorial algorithm to turn to"
    return NOTHING_WOULD_WORK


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
