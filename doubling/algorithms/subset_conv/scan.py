"""Min-sum subset convolution, from the lightest sums on."""

import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.jit import kernel
from doubling.algebra.outputs import STEP, Outputs, Walk, close, is_hopeless, try_pair
from doubling.algebra.vectors import (
    get,
    lowest_bit,
    popcount,
)
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.scans import (
    by_pairs,
    by_walks,
    has_few_values,
    least_slots,
    lightest_first,
    scan_algorithm,
)
from doubling.arrays import Array
from doubling.problems import MinSumSubsetConvolution


def _guess(problem: MinSumSubsetConvolution) -> int:
    return 100 * len(problem.slots) + int(3**problem.n) // (30 if has_few_values(problem) else 2)


@scan_algorithm("subset-conv", "3^n", _guess, lambda f: MinSumSubsetConvolution(f, f))
def scan(problem: MinSumSubsetConvolution, context: Context) -> Answer:
    """A word holds the 64 sets that differ in the first six elements, and is closed as a whole."""
    f, g = problem.halves(problem.slots)
    if not has_few_values(problem):
        order, least = lightest_first(f), int(least_slots(g[:, None])[0])
        return by_walks(problem, context, lambda walk: _walk(walk, f, g, order, least))

    def search(pairs: Array, outputs: Outputs) -> None:
        sets = np.zeros((2, len(problem.values), -(-len(f) // 64)), np.int64)
        apart = np.packbits(np.arange(64)[:, None] & np.arange(64) == 0, axis=1, bitorder="little")
        _search(f, g, pairs, outputs, sets[0], sets[1], apart.view(np.int64).ravel())

    return by_pairs(problem, context, search)


@kernel
def _search(
    f: Array, g: Array, pairs: Array, outputs: Outputs, left: Array, right: Array, apart: Array
) -> None:
    """Close each output at the first pair of values that two of its halves have.

    ``left[p]`` and ``right[p]`` get the sets of value p; ``apart[T]`` has those that miss T. For
    disjoint sets, the union is the sum, so a shift by T adds T to each set of a word.
    """
    for subset in range(len(f)):
        if f[subset] >= 0:
            left[f[subset], subset >> 6] |= 1 << (subset & 63)
        if g[subset] >= 0:
            right[g[subset], subset >> 6] |= 1 << (subset & 63)
    for whole in range(left.shape[1]):
        pending = (2 << (min(64, len(f)) - 1)) - 1
        for pair in range(len(pairs)):
            p, q, part = pairs[pair, 0], pairs[pair, 1], whole
            while pending:
                others = get(right, q, whole ^ part)
                members = get(left, p, part) * (others != 0)
                if uses_up(outputs.budget, STEP * (1 + popcount(members))):
                    return
                while members:
                    low = lowest_bit(members)
                    members &= members - 1
                    hits = (others & get(apart, 0, low)) << low & pending
                    if hits:
                        pending ^= hits
                        close(outputs, whole << 6, hits, pair, part << 6 | low)
                if not part:
                    break
                part = (part - 1) & whole


@kernel
def _walk(walk: Walk, f: Array, g: Array, order: Array, least: int) -> None:
    """A set that has not been settled in as many steps as it has subsets tries those instead."""
    values, sums, choices, budget = walk
    for whole in range(len(f)):
        for place in range(1 << popcount(whole)):
            part = get(order, 0, place)
            if is_hopeless(sums, whole, values, get(f, 0, part), least):
                break
            if part & ~whole == 0:
                try_pair(sums, choices, whole, values, f[part], g[whole ^ part], part)
        else:
            part = whole
            for _ in range(1 << popcount(whole)):
                try_pair(sums, choices, whole, values, f[part], g[whole ^ part], part)
                part = (part - 1) & whole
            place *= 2
        if uses_up(budget, STEP * place):
            return
