"""Subset Sum's solution polynomial, which is a product of binomials."""

import numpy as np

from doubling.algebra.fields import Field, Monomials, advance
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus, plus, times
from doubling.algebra.vectors import LANES, get, load, store
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Polynomial
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import SubsetSum


@algorithm(
    "subset-sum",
    "binomials",
    "algebraic",
    cost="n^2 R / 29",
    default=True,
    memory="R log n",
    source="Lokshtanov and Nederlof 2010; Randolph and Węgrzycki 2024",
    counts=True,
    sumset=True,
)
def binomials(problem: SubsetSum, encoding: Encoding, context: Context) -> Polynomial:
    """Evaluate Π(1 + x^exponent), which has a term for each subset.

    Primes are taken until the counts add up to 2ⁿ, so they are exact.
    """
    support, slots = encoding.support, problem.slots

    def multiplied(field: Field, values: Array, chosen: Array, binomial: bool = True) -> Array:
        used, rows = np.unique(chosen, return_inverse=True)
        monomials = field.monomials([encoding.codes[slot] for slot in used.tolist()])
        values = values.astype(np.uint32)
        _multiply(values, monomials, rows, binomial, field.modulus)
        return values

    def evaluate(field: Field) -> Array:
        size = field.points * (support.bytes_per_point + 8 * problem.n.bit_length())
        context.reserve(size, f"{field.points:,} evaluation points")
        return multiplied(field, np.ones(field.points), slots)

    terms = support.count(evaluate, 1 << problem.n, total=1 << problem.n)

    def witness(position: int) -> list[int]:
        field, factors = terms.isolate(position)

        def decide(start: int, end: int, rest: Array) -> list[int]:
            """``rest`` is the factors times all but these items, some of which are decided."""
            if end - start < 2:
                return [] if int(rest.sum(dtype=np.int64)) % field.prime else [start]
            middle = (start + end) // 2
            taken = decide(start, middle, multiplied(field, rest, slots[middle:end]))
            return taken + decide(middle, end, multiplied(field, rest, slots[taken], False))

        return decide(0, problem.n, factors)

    return Polynomial(terms.positions, terms.counts, witness)


@kernel
def _multiply(
    values: Array, monomials: Monomials, rows: Array, binomial: bool, modulus: Modulus
) -> None:
    """Multiply the values at each point by these rows' monomials, or by 1 plus each."""
    for point in range(0, len(values), LANES):
        value = load(values, 0, point)
        for item in range(len(rows)):
            term = times(value, load(monomials.values, get(rows, 0, item), 0), modulus)
            value = plus(value, term, modulus) if binomial else term
        store(values, 0, point, value)
        advance(monomials, modulus)
