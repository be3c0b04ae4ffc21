"""The outputs of a min-plus problem, as a search from the lightest sums on closes them."""

from typing import NamedTuple

from doubling.algebra.jit import inline
from doubling.algebra.vectors import lowest_bit, put
from doubling.algebra.words import add, excess
from doubling.arrays import Array

STEP = 15
"""A step of a walk takes as long as so many operations of a direct, vectorised kernel."""


class Outputs(NamedTuple):
    """For each output, the number of its pair of values, and its entry of the witness."""

    found: Array
    choices: Array
    budget: Array


class Walk(NamedTuple):
    """The distinct ``values`` in words; for each output, its least sum so far and its choice."""

    values: Array
    sums: Array
    choices: Array
    budget: Array


@inline
def close(outputs: Outputs, first: int, hits: int, pair: int, choice: int) -> int:
    """Record the outputs at the set bits of ``hits``, counted from ``first``. Returns how many."""
    count = 0
    while hits:
        put(outputs.found, 0, first + lowest_bit(hits), pair)
        put(outputs.choices, 0, first + lowest_bit(hits), choice)
        hits &= hits - 1
        count += 1
    return count


@inline
def try_pair(
    sums: Array, choices: Array, t: int, values: Array, i: int, j: int, choice: int
) -> None:
    """Lower ``sums[t]`` to ``values[i] + values[j]``, and note the choice. Slot −1 is infinite."""
    if i >= 0 and j >= 0 and excess(values, i, values, j, sums, t) < 0:
        add(sums, t, values, i, values, j)
        put(choices, 0, t, choice)


@inline
def is_hopeless(sums: Array, t: int, values: Array, i: int, j: int) -> bool:
    """Whether no entries from the slots ``i`` and ``j`` upwards can lower ``sums[t]``."""
    return i < 0 or j < 0 or excess(values, i, values, j, sums, t) >= 0
