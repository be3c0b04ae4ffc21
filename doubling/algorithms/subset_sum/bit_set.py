"""Subset Sum with a bit for each sum in its range."""

import math

from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Limit
from doubling.algorithms.questions import EXACT, OPTIMUM
from doubling.problems import SubsetSum

_MOST_BITS = 34


class Steps:
    """From the ``least`` sum, taking item i or dropping a negative one gains ``gains[i]`` units."""

    def __init__(self, problem: SubsetSum) -> None:
        self._weights = problem.weights
        self.unit = math.gcd(*problem.values) or 1
        self.least = sum(min(0, weight) for weight in self._weights)
        self.gains = [abs(weight) // self.unit for weight in self._weights]
        self.size = sum(self.gains) + 1

    def subset(self, value: int, context: Context) -> list[int] | None:
        """Some items with this sum, or ``None``. Unless a witness is wanted, none are listed."""
        goal, rest = divmod(value - self.least, self.unit)
        kept = len(self.gains) * context.witness
        context.reserve((kept + 5) * goal * 2 // 15, f"sets of {goal:,} bits")
        reached, before, mask = 1, [], (2 << goal) - 1
        for gain in self.gains:
            if context.witness:
                before.append(reached)
            if gain <= goal:
                reached |= reached << gain & mask
        if rest or not reached >> goal:
            return None
        chosen = []
        for item in reversed(range(len(before))):
            gains = not before[item] >> goal & 1
            goal -= self.gains[item] * gains
            if gains != (self._weights[item] < 0):
                chosen.append(item)
        return chosen[::-1]


SMALL_RANGE = Limit(
    f"sums that span up to 2^{_MOST_BITS} times the weights' gcd",
    lambda problem: Steps(problem).size <= 1 << _MOST_BITS,
)


@algorithm(
    "subset-sum",
    "bit-set",
    "combinatorial",
    cost=Cost("2^n", count=lambda problem: problem.n * Steps(problem).size // 16, each_word=False),
    limits=(SMALL_RANGE,),
    memory="the range of the sums, times n for a witness",
    source="Bellman 1957; Pisinger 2003",
    questions=[OPTIMUM, EXACT],
)
def bit_set(problem: SubsetSum, context: Context) -> Answer:
    """Keep the sums so far as the bits of one integer, which each weight shifts."""
    target = problem.obvious_bound() if context.target is None else int(context.target)
    subset = Steps(problem).subset(target, context)
    return Answer(None if subset is None else target, subset)
