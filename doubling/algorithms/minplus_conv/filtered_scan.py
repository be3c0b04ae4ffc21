"""A self-convolution with few distinct values. It uses transforms, but no additive structure."""

from typing import NamedTuple

import numpy as np

from doubling.algebra.budget import uses_up
from doubling.algebra.fields import binary_field
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import LAZY_TERMS, Modulus, plus, product, reduce_sum
from doubling.algebra.outputs import Outputs
from doubling.algebra.transform import aligned_rows, backward, forward, twiddles
from doubling.algebra.vectors import LANES, get, load, lowest_bit, padded, put, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Limit
from doubling.algorithms.scans import VERY_FEW, by_pairs
from doubling.arrays import Array
from doubling.problems import MinPlusConvolution

_SAMPLES_A_VALUE = 8


class _Places(NamedTuple):
    """For each value, the bit set of its places: from the first on, and from the last back."""

    forwards: Array
    backwards: Array
    n: int


def _guess(problem: MinPlusConvolution) -> int:
    return problem.n * (1000 + 50 * len(problem.values) + problem.n // 1000)


@algorithm(
    "minplus-conv",
    "filtered-scan",
    "combinatorial",
    cost=Cost("n^2", count=_guess, worst_case=True, each_word=False),
    limits=(VERY_FEW, Limit("self-convolutions", lambda problem: problem.is_self)),
    examples=lambda: [MinPlusConvolution([3, 1, 4, 1, 5, 9, 2, 6] * 8)],
    memory="n for each value",
    source="a scan, told by transforms where to begin",
)
def filtered_scan(problem: MinPlusConvolution, context: Context) -> Answer:
    """A scan of bit sets, which transforms tell where in the sorted pairs of values to begin.

    The pairs at which some random outputs end cut the list into batches. One product for each
    batch shows the outputs that it reaches. The sample affects the time only.
    """
    n, count = problem.n, len(problem.values)
    slots = problem.halves(problem.slots)[0][:n]

    def search(ordered: Array, outputs: Outputs) -> None:
        context.reserve(
            n * (8 * padded(count) + 16 * padded(_SAMPLES_A_VALUE * count)), "transforms"
        )
        kept = np.flatnonzero(ordered[:, 0] <= ordered[:, 1])
        pairs = ordered[kept]
        sets = np.zeros((2, count, n // 64 + 3), np.uint64)
        places = _Places(sets[0], sets[1], n)
        _mark(slots, places)
        sample = np.random.default_rng(context.seed).integers(n, size=_SAMPLES_A_VALUE * count)
        ranks = np.full((count + 1, count + 1), len(pairs), np.int32)
        ranks[pairs[:, 0], pairs[:, 1]] = ranks[pairs[:, 1], pairs[:, 0]] = np.arange(len(pairs))
        _least_pairs((slots % (count + 1)).astype(np.uint8), ranks, sample)
        starts = np.unique(np.append(sample, 0))
        _find(places, pairs, starts[_first_batches(slots, count, pairs, starts)], outputs)
        outputs.found[:] = np.append(kept, -1)[outputs.found]

    return by_pairs(problem, context, search)


def _first_batches(slots: Array, count: int, pairs: Array, starts: Array) -> Array:
    """For each output, the first batch that reaches it. The last batch is taken to reach all."""
    n, batches = len(slots), len(starts) - 1
    if not batches:
        return np.zeros(n, np.int64)
    rows = max(LANES, 1 << (n - 1).bit_length())
    field = binary_field(2 * rows, n)
    there, back = (twiddles(field, 2 * rows, sign) for sign in (1, -1))
    values = aligned_rows(padded(count) // LANES * rows).reshape(-1, rows, LANES)
    parts = aligned_rows(2 * padded(batches) // LANES * rows).reshape(2, -1, rows, LANES)
    scratch, first = aligned_rows(padded(count) + 1), np.full(n, batches)
    for part, products in enumerate(parts):
        _indicate(slots, values)
        for lanes in values:
            forward(lanes, there, field.prime, part)
        _multiply(values, pairs, starts, scratch, products, field.modulus)
        for lanes in products:
            backward(lanes, back, field.prime, part)
    _reached(parts[0], parts[1], field.prime, first)
    return first


@kernel
def _least_pairs(slots: Array, ranks: Array, sample: Array) -> None:
    """Replace each output in the sample by the least rank of a pair of values that reaches it."""
    for at in range(len(sample)):
        k, least = sample[at], ranks[-1, -1]
        for i in range(k // 2 + 1):
            least = min(least, get(ranks, get(slots, 0, i), get(slots, 0, k - i)))
        sample[at] = least


@kernel
def _mark(slots: Array, places: _Places) -> None:
    """Set each finite entry's two bits."""
    for i in range(places.n):
        if slots[i] >= 0:
            back = places.n - 1 - i
            places.forwards[slots[i], i >> 6] |= np.uint64(1) << np.uint64(i & 63)
            places.backwards[slots[i], back >> 6] |= np.uint64(1) << np.uint64(back & 63)


@kernel
def _find(places: _Places, pairs: Array, begin: Array, outputs: Outputs) -> None:
    """Give each output k the first pair from ``begin[k]`` on that reaches it."""
    forwards, backwards, n = places
    for k in range(n):
        offset, shift = (n - 1 - k) >> 6, np.uint64((n - 1 - k) & 63)
        pair = begin[k]
        while outputs.found[k] < 0 and pair < len(pairs):
            p, q = get(pairs, pair, 0), get(pairs, pair, 1)
            for word in range((k >> 6) + 1):
                low, high = get(backwards, q, offset + word), get(backwards, q, offset + word + 1)
                moved = low >> shift | high << np.uint64(1) << np.uint64(63) - shift
                hits = get(forwards, p, word) & moved
                if hits:
                    outputs.found[k], outputs.choices[k] = (
                        pair,
                        64 * word + lowest_bit(np.int64(hits)),
                    )
                    break
            pair += 1
        if uses_up(outputs.budget, (pair - begin[k]) * (k >> 4)):
            return


@kernel
def _indicate(slots: Array, values: Array) -> None:
    """Lane p of row i becomes 1 if entry i has the value p, and else 0."""
    for group in range(len(values)):
        lanes = values[group]
        for row in range(len(lanes)):
            store(lanes, row, 0, splat(lanes, 0))
            if row < len(slots) and slots[row] >> 4 == group:
                put(lanes, row, slots[row] & 15, 1)


@kernel
def _multiply(
    values: Array, pairs: Array, starts: Array, scratch: Array, products: Array, modulus: Modulus
) -> None:
    """Lane b of each row of ``products`` gets the sum of the products of batch b's pairs.

    Sixteen rows at a time are turned, so that a vector holds one value's.
    """
    zero = splat(scratch, 0)
    for first in range(0, values.shape[1], LANES):
        for group in range(len(values)):
            lanes = values[group]
            for row in range(LANES):
                for lane in range(LANES):
                    put(scratch, LANES * group + lane, row, get(lanes, first + row, lane))
        for batch in range(len(starts) - 1):
            total, lanes = zero, products[batch >> 4]
            for some in range(starts[batch], starts[batch + 1], LAZY_TERMS):
                wide = product(zero, zero)
                for pair in range(some, min(some + LAZY_TERMS, starts[batch + 1])):
                    p, q = get(pairs, pair, 0), get(pairs, pair, 1)
                    wide += product(load(scratch, p, 0), load(scratch, q, 0))
                total = plus(total, reduce_sum(wide, zero, modulus), modulus)
            store(scratch, len(scratch) - 1, 0, total)
            for row in range(LANES):
                put(lanes, first + row, batch & 15, get(scratch, len(scratch) - 1, row))


@kernel
def _reached(low: Array, high: Array, prime: int, first: Array) -> None:
    """Lower ``first`` to each batch whose two parts, each below 2p, do not cancel."""
    for group in range(len(low)):
        for k in range(len(first)):
            for lane in range(min(LANES, first[k] - LANES * group)):
                total = np.int64(low[group, k, lane]) + high[group, k, lane]
                if total != 0 and total != prime and total != 2 * prime and total != 3 * prime:
                    first[k] = LANES * group + lane
                    break
