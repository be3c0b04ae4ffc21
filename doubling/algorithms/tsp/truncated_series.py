"""The first term of the tours' polynomial, by Held and Karp's dynamic program modulo x^K."""

from dataclasses import replace

import numpy as np

from doubling.algebra.jit import inline, kernel
from doubling.algebra.vectors import LANES, get, lowest_bit, put
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Polynomial
from doubling.algorithms.questions import OPTIMUM
from doubling.algorithms.tsp.half_tours import FITS_A_WORD, HalfTours, Step, products
from doubling.algorithms.tsp.held_karp_points import held_karp_points
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.encoding.sumset import TRUE_EXPONENTS
from doubling.problems import TSP, EdgeList
from doubling.problems.base import ABSENT

_BITS = 63
_WORD = (1 << _BITS) - 1
_NO_TERM = 1 << 60


@algorithm(
    "tsp",
    "truncated-series",
    "algebraic",
    cost=Cost("2^n n^2 R / 512", count=lambda tsp: products(tsp) // 32),
    limits=(FITS_A_WORD,),
    memory="2^n n^0.5, times the terms kept",
    source="Held and Karp 1961, over truncated power series",
    questions=[OPTIMUM],
    ordered=True,
    sumset=TRUE_EXPONENTS,
    examples=lambda: [TSP(EdgeList(range(3), [(0, 1, 1), (1, 2, 1), (0, 2, 1000)]))],
)
def truncated_series(problem: TSP, encoding: Encoding, context: Context) -> Polynomial:
    """Keep only the first K terms of each polynomial, and double K until a tour has one of them.

    Coefficients are counts, which cannot cancel, so one bit says all that matters about a term.
    Once K is far beyond the encoded range, or the tables outgrow the memory, the whole polynomial
    is cheaper. The message then says that it was computed.
    """
    if problem.n == 1:
        return Polynomial([0], None, lambda _: problem.named([0]))
    whole = HalfTours(problem, context)
    if not whole.pairs.size:
        return Polynomial([])
    exponents, floor = _reduced(problem, encoding)
    words = 1 + max(0, encoding.base - floor) // _BITS

    def first_terms(halves: HalfTours) -> Array:
        """For each pair, its least exponent among the products of the terms that were kept."""
        back, before = _first_terms(halves.back, exponents.T.copy(), halves.widest, words)
        if halves.is_symmetric:
            out = before if problem.n % 2 else back
        else:
            out = _first_terms(halves.out, exponents, halves.widest, words)[0]
        sums: Array = out[halves.pairs[0]] + back[halves.pairs[1]]
        return sums

    def choose(halves: HalfTours) -> int:
        return int(first_terms(halves).argmin())

    while words <= 2 + encoding.size // LANES:
        if whole.size + 16 * (words + 3) * whole.widest > context.memory:
            break
        if (sums := first_terms(whole)).min() < words * _BITS:
            return Polynomial(
                [encoding.support.position(floor + int(sums.min()))],
                witness=lambda _: whole.tour(int(sums.argmin()), choose),
                details={"terms": words * _BITS},
            )
        words *= 2
    context = replace(context, memory=context.memory - whole.size)
    remark = "the first term is far from its bound, so held-karp-points computed all terms"
    return replace(held_karp_points(problem, encoding, context), message=remark)


def _reduced(problem: TSP, encoding: Encoding) -> tuple[Array, int]:
    """Exponents from 0 on, and what they take off each tour, which enters and leaves each vertex.

    A missing arc gets an exponent beyond all terms.
    """
    missing = problem.matrix(problem.slots) == ABSENT
    beyond = 4 * max(map(abs, encoding.codes)) + 1
    exponents = problem.matrix(problem.spread(encoding.codes), missing=beyond)
    if problem.directed:
        leaving = exponents.min(axis=1)
        entering = (exponents - leaving[:, None]).min(axis=0)
    else:
        leaving = entering = exponents.min(axis=1) // 2
    reduced = np.where(missing, _NO_TERM, exponents - leaving[:, None] - entering)
    return np.minimum(reduced, _NO_TERM).astype(np.int64), int(leaving.sum() + entering.sum())


def _first_terms(
    steps: list[Step], exponents: Array, states: int, words: int
) -> tuple[Array, Array]:
    """The least exponent of each state, after the last step and before it."""
    (old, new), least = np.empty((2, states, words), np.int64), np.empty((2, states), np.int64)
    old[0] = [1] + [0] * (words - 1)
    shifts = np.divmod(exponents, _BITS)
    for step in steps:
        least = least[::-1]
        _extend(new, old, least[0], step, *shifts)
        old, new = new, old
    return least[0], least[1]


@inline
def _shifted(series: Array, state: int, word: int, bits: int) -> int:
    """A word of a state's terms, after a shift by some ``bits``."""
    if word < 0:
        return 0
    carried = get(series, state, word - 1) >> (_BITS - bits) if word else 0
    return get(series, state, word) << bits & _WORD | carried


@kernel
def _extend(new: Array, old: Array, least: Array, step: Step, words: Array, bits: Array) -> None:
    """Give each state the terms of its paths, and note the ``least`` of their exponents.

    An arc shifts the terms before it by so many ``words`` and ``bits``.
    """
    for j in range(len(step.targets)):
        head, target, first = get(step.heads, 0, j), get(step.targets, 0, j), _NO_TERM
        for word in range(new.shape[1] - 1, -1, -1):
            terms = 0
            for i in range(get(step.starts, 0, j), get(step.stops, 0, j)):
                tail = get(step.tails, 0, i)
                terms |= _shifted(old, i, word - get(words, tail, head), get(bits, tail, head))
            put(new, target, word, terms)
            if terms:
                first = word * _BITS + lowest_bit(terms)
        put(least, 0, target, first)
