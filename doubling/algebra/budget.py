"""Counting the work of a search, so that it can be stopped at the same point in every run."""

import numpy as np

from doubling.algebra.jit import inline
from doubling.algebra.vectors import get, put
from doubling.arrays import Array

UNLIMITED = 1 << 62


class OverBudget(Exception):
    """A search has done all the operations that it was allowed."""


def new_budget(operations: int = UNLIMITED) -> Array:
    """The operations that are left, in an array of one, which kernels can count down."""
    return np.full(1, min(operations, UNLIMITED))


@inline
def uses_up(budget: Array, operations: int) -> bool:
    """Count some work. If that was too much, the kernel returns and its caller calls `spend`."""
    put(budget, 0, 0, get(budget, 0, 0) - operations)
    return get(budget, 0, 0) < 0
