"""The progressions that an instance's weights can be encoded by."""

from doubling.additive.finders import FINDERS
from doubling.additive.gap import GAP
from doubling.errors import InputError
from doubling.parameters import Parameter
from doubling.problems.base import Problem, Sums

FINDER = Parameter(
    "finder", str, "how the progression is found", "lattice", choices=(*FINDERS, "planted")
)


def find_covers(problem: Problem, sums: Sums, finder: str, planted: GAP | None = None) -> list[GAP]:
    """Progressions that contain the weights; where the number of terms varies, also some with 0."""
    if FINDER.check(finder) == "planted":
        if planted is None:
            raise InputError("the finder 'planted' works only on generated instances")
        return [planted]
    find, terms = FINDERS[finder], max(1, sums.most)
    covers = find(problem.values, terms)
    if sums.fewest < sums.most and 0 not in problem.values:
        covers = [*covers, *find(sorted([0, *problem.values]), terms)]
    return covers
