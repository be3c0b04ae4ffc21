"""The min-plus matrix product, from the lightest sums on."""

import math
from typing import NamedTuple

import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.jit import kernel
from doubling.algebra.outputs import STEP, Outputs, Walk, close, is_hopeless, try_pair
from doubling.algebra.vectors import LANES, bits, get, load, lowest_bit, padded, put, splat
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
from doubling.problems import MinPlusProduct


def _guess(problem: MinPlusProduct) -> int:
    entries, inner = len(problem.slots), problem.left_shape[1]
    return entries * (30 + inner // 32 if has_few_values(problem) else 300 + 20 * math.isqrt(inner))


@scan_algorithm("minplus-product", "n^3", _guess, lambda a: MinPlusProduct(a[None], a[:, None]))
def scan(problem: MinPlusProduct, context: Context) -> Answer:
    """For a row and a pair of values, OR the right value's bit sets at the left value's places."""
    a, b = problem.halves(problem.slots)
    if not has_few_values(problem):
        order = lightest_first(a)
        rows, columns = np.take_along_axis(a, order, 1), np.array(b.T, order="C")
        return by_walks(
            problem, context, lambda walk: _walk(walk, rows, order, columns, least_slots(b))
        )

    def search(pairs: Array, outputs: Outputs) -> None:
        count, words = len(problem.values), padded(-(-b.shape[1] // 32))
        sets = np.zeros((count * len(b), words), np.uint32)
        members = _Members(np.empty((count, len(b)), np.int32), np.empty(count, np.int64))
        _search(a, b, pairs, outputs, sets, members, np.empty(words, np.uint32))

    return by_pairs(problem, context, search)


class _Members(NamedTuple):
    """For each value, its ``places`` in one row of the left matrix, and how many there are."""

    places: Array
    counts: Array


@kernel
def _search(
    a: Array,
    b: Array,
    pairs: Array,
    outputs: Outputs,
    sets: Array,
    members: _Members,
    pending: Array,
) -> None:
    """Row ``q·inner + k`` of ``sets`` gets the columns in which row k of ``b`` has the value q.

    ``pending`` holds the open outputs of the current row: no earlier pair reaches those.
    """
    (inner, columns), (places, counts) = b.shape, members
    for k in range(inner):
        for j in range(columns):
            if b[k, j] >= 0:
                sets[b[k, j] * inner + k, j >> 5] |= 1 << (j & 31)
    for i in range(len(a)):
        counts[:] = 0
        pending[:] = 0xFFFFFFFF
        for k in range(inner):
            if a[i, k] >= 0:
                places[a[i, k], counts[a[i, k]]] = k
                counts[a[i, k]] += 1
        left = columns
        for pair in range(len(pairs)):
            p, base = pairs[pair, 0], pairs[pair, 1] * inner
            for word in range(0, len(pending), LANES):
                wanted = load(pending, 0, word)
                for member in range(counts[p] if left else 0):
                    k = get(places, p, member)
                    lanes = bits(splat(sets, 0) < (load(sets, base + k, word) & wanted))
                    if not lanes:
                        continue
                    while lanes:
                        at = word + lowest_bit(lanes)
                        lanes &= lanes - 1
                        hits = int(np.int64(get(sets, base + k, at) & get(pending, 0, at)))
                        put(pending, 0, at, get(pending, 0, at) ^ hits)
                        left -= close(outputs, i * columns + 32 * at, hits, pair, k)
                    wanted = load(pending, 0, word)
            if uses_up(outputs.budget, (2 + counts[p]) * len(pending)):
                return
            if not left:
                break


@kernel
def _walk(walk: Walk, rows: Array, order: Array, columns: Array, least: Array) -> None:
    """Try a left row's slots, ``rows``, from the least up. ``order`` has their places."""
    values, sums, choices, budget = walk
    for i in range(len(rows)):
        for j in range(len(columns)):
            t = i * len(columns) + j
            for place in range(rows.shape[1]):
                slot, k = get(rows, i, place), get(order, i, place)
                if is_hopeless(sums, t, values, slot, get(least, 0, j)):
                    break
                try_pair(sums, choices, t, values, slot, get(columns, j, k), k)
            if uses_up(budget, STEP * place):
                return
