"""Min-plus convolution from its definition, on weights divided by their common divisor.

Weights in one arithmetic progression become small numbers that way, and a vector instruction
handles four times as many 8-bit numbers as 32-bit ones.
"""

import math
from typing import Any

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import get, padded, put
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Limit
from doubling.arrays import Array
from doubling.problems import MinPlusConvolution
from doubling.problems.pairwise import as_witness

_TILE, _RUN, _STEP = 2048, 256, 8
_MARGIN = _TILE + _RUN


def _divisor(problem: MinPlusConvolution) -> int:
    return math.gcd(*(value - problem.values[0] for value in problem.values)) or 1


def _lane(problem: MinPlusConvolution) -> "np.dtype[Any]":
    """The narrowest type in which half of the largest number can stand for infinity."""
    spread = problem.values[-1] - problem.values[0] if problem.values else 0
    return np.min_scalar_type(4 * (spread // _divisor(problem)) + 3)


@algorithm(
    "minplus-conv",
    "narrow-direct",
    "combinatorial",
    cost=Cost(
        "n^2 / 20",
        count=lambda problem: problem.n * (200 + problem.n * _lane(problem).itemsize // 20),
        each_word=False,
    ),
    limits=(
        Limit(
            "weights that lie within 2^30 steps of one arithmetic progression",
            lambda problem: _lane(problem).itemsize <= 4,
        ),
    ),
    examples=lambda: [MinPlusConvolution([0, 1, last]) for last in (2, 2**8, 2**16)],
    memory="n",
    source="definition, after a division by the greatest common divisor",
)
def narrow_direct(problem: MinPlusConvolution, context: Context) -> Answer:
    """Try every pair, in lanes of 8, 16 or 32 bits; for a self-convolution, each pair once."""
    n, size, lane = problem.n, padded(problem.n, _TILE), _lane(problem)
    context.reserve(size * (24 + 4 * lane.itemsize), f"sequences of {n:,} sums")
    least, divisor = min(problem.values, default=0), _divisor(problem)
    infinity = np.iinfo(lane).max // 2
    table = np.array([*((value - least) // divisor for value in problem.values), infinity], lane)
    a, b = np.full((2, size + 2 * _MARGIN), infinity, lane)
    for row, sequence in zip((a, b), problem.halves(problem.slots), strict=True):
        row[_MARGIN : _MARGIN + min(n, len(sequence))] = table[sequence[:n]]
    sums, runs = np.full(size, infinity, lane), np.zeros(size, np.int32)
    _convolve(sums, runs, a, b, np.empty(_TILE, lane), problem.is_self)
    distinct, places = np.unique(sums[:n], return_inverse=True)
    values = [None if s == infinity else 2 * least + s * divisor for s in distinct.tolist()]

    def witness() -> list[Any]:
        choices = np.full(n, -1)
        _choose(choices, sums, runs, a, b)
        return as_witness(np.where(sums[:n] < infinity, choices, -1))

    return Answer(np.array(values, object)[places].tolist(), witness)


@inline
def _relax(tile: Array, a: Array, i: int, b: Array, j: int) -> None:
    """Lower ``tile[x]`` to ``a[i + s] + b[j + x - s]`` for a few s. The compiler makes vectors."""
    lane = tile.dtype.type
    for x in range(_TILE):
        least = get(tile, 0, x)
        for s in range(_STEP):
            least = min(least, lane(get(a, 0, i + s) + get(b, 0, j + x - s)))
        put(tile, 0, x, least)


@kernel
def _convolve(sums: Array, runs: Array, a: Array, b: Array, tile: Array, symmetric: bool) -> None:
    """Lower ``sums`` to the convolution; ``runs`` gets the run that last lowered each."""
    for k in range(0, len(sums), _TILE):
        for x in range(_TILE):
            put(tile, 0, x, get(sums, 0, k + x))
        for start in range(0, (k + _TILE) >> symmetric, _RUN):
            for i in range(start, start + _RUN, _STEP):
                _relax(tile, a, _MARGIN + i, b, _MARGIN + k - i)
            for x in range(_TILE):
                lowered = get(tile, 0, x) < get(sums, 0, k + x)
                put(runs, 0, k + x, start if lowered else get(runs, 0, k + x))
                put(sums, 0, k + x, get(tile, 0, x))


@kernel
def _choose(choices: Array, sums: Array, runs: Array, a: Array, b: Array) -> None:
    """Find each output's index in the one run that is known to attain it."""
    for k in range(len(choices)):
        for i in range(runs[k], runs[k] + _RUN):
            if get(a, 0, _MARGIN + i) + get(b, 0, _MARGIN + k - i) == sums[k]:
                choices[k] = i
                break
