"""The knapsack problem: a plug-in that is no graph, and whose items have sizes beside weights."""

import random
from typing import Any

import doubling
import generators
from doubling import Context, Encoding, InputError, InvalidWitness, Parameter, Polynomial


@doubling.problem
class Knapsack(doubling.Problem):
    """Choose items of greatest total weight whose sizes add up to at most the capacity."""

    name = "knapsack"
    sense = "max"
    parameters = (Parameter("capacity", int, "the greatest total size", least=0),)
    item_numbers = ("sizes",)
    capacity: int
    sizes: tuple[int, ...]

    def validate(self) -> None:
        if not all(isinstance(size, int) and size >= 0 for size in self.sizes):
            raise InputError("each size must be a whole number of at least 0")

    def sums(self) -> doubling.Sums:
        return doubling.Sums.of_any(0, self.n)

    def score(self, witness: Any) -> int:
        items, weights = self.indices(witness), self.weights
        if sum(self.sizes[i] for i in items) > self.capacity:
            raise InvalidWitness("the items do not fit")
        return sum(weights[i] for i in items)


@generators.shape("knapsack")
def random_sizes(rng: random.Random, *, n: int, largest: int = 9) -> Knapsack:
    """Random sizes, with room for half of their sum."""
    sizes = [rng.randint(1, largest) for _ in range(n)]
    return Knapsack([0] * n, sizes=sizes, capacity=sum(sizes) // 2)


@doubling.algorithm("knapsack", "by-size", "algebraic", counts=True, sumset=True)
def by_size(problem: Knapsack, encoding: Encoding, context: Context) -> Polynomial:
    """For each total size and sum of exponents, keep the number of packings, and one of them."""
    packings: dict[tuple[int, int], tuple[int, list[int]]] = {(0, 0): (1, [])}
    for item, (size, exponent) in enumerate(zip(problem.sizes, encoding.exponents, strict=True)):
        for (used, total), (count, items) in list(packings.items()):
            if used + size <= problem.capacity:
                key = used + size, total + exponent
                others, chosen = packings.get(key, (0, [*items, item]))
                packings[key] = others + count, chosen
    counts: dict[int, int] = {}
    witnesses = {}
    for (_, total), (count, items) in packings.items():
        position = encoding.support.position(total)
        counts[position], witnesses[position] = counts.get(position, 0) + count, items
    return Polynomial([*counts], [*counts.values()], witnesses.__getitem__)
