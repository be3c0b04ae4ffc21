"""The subset sum problem."""

from collections.abc import Sequence
from typing import Any, Self

from doubling.problems.base import Problem, Sums, Witness
from doubling.problems.registry import problem


@problem
class SubsetSum(Problem):
    """Choose weights that add up to a target, or count the subsets by their sum.

    Weights may be negative, and the subset may be empty. A witness lists its indices, from 0. The
    optimum is the greatest sum, which takes no search.

    >>> import doubling
    >>> doubling.solve(SubsetSum([3, 5, 9]), target=12).witness
    [0, 2]
    """

    name = "subset-sum"
    sense = "max"
    witness = Witness("subset", "indices")

    def has_solution(self) -> bool:
        return True

    def sums(self) -> Sums:
        def bounds(column: Sequence[int]) -> tuple[int, int]:
            entries = self.spread(column).tolist()
            return sum(min(entry, 0) for entry in entries), sum(max(entry, 0) for entry in entries)

        return Sums(0, self.n, bounds, once=True)

    def score(self, witness: Any) -> int:
        return sum(self.values[slot] for slot in self.slots[self.indices(witness)].tolist())

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls([1, 2, 2, 3])]
