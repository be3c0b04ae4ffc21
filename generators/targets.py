"""The target of the question ``exact``, where none is given."""

from doubling.exact import Number
from doubling.problems import Problem
from generators.stream import Stream


def seeded_target(problem: Problem, seed: int) -> Number:
    """A sum of the instance's own weights, of as many items as a middling solution has.

    It lies among the values of solutions, but need not be one.

    >>> from doubling import SubsetSum
    >>> seeded_target(SubsetSum([1, 10, 100, 1000]), seed=0) in (11, 101, 110, 1001, 1010, 1100)
    True
    """
    sums, weights = problem.sums(), [w for w in problem.weights if w is not None]
    terms = min((sums.fewest + sums.most + 1) // 2, len(weights))
    chosen = Stream(f"target {seed}").sample(len(weights), terms)
    target: Number = problem.in_units(sum(weights[i] for i in chosen))
    return target
