"""The min-plus matrix product as a product of polynomial matrices."""

import math

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.matrices import PRODUCTS
from doubling.algebra.minplus import meets
from doubling.algebra.sparse import MAX_APART
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Least
from doubling.algorithms.pairwise import ring_answer
from doubling.algorithms.ring_products import least_products
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import MinPlusProduct


def _products(problem: MinPlusProduct) -> int:
    """The matrices may be far from square; and each output has a transform, of some ten levels."""
    return problem.triples // 4 + 40 * math.prod(problem.shape)


@algorithm(
    "minplus-product",
    "ring-product",
    "algebraic",
    cost=Cost("n^3 R / 4", strassen="n^2.807 R", count=_products),
    default=True,
    memory="n^2 R",
    source="the embedding technique, as in Zwick 2002",
    options={"product": PRODUCTS},
    sumset=True,
    max_sums=MAX_APART,
)
def ring_product(problem: MinPlusProduct, encoding: Encoding, context: Context) -> Least:
    """Multiply the matrices x^a and x^b at each point, and take each entry's best term.

    The witness is a search that ends at an entry's first match, and can take cubic time.
    """
    least = least_products(
        lambda modulus: problem.halves(encoding.residues(modulus)),
        (problem.left_shape[0], problem.left_shape[1], problem.shape[1]),
        encoding.support,
        encoding.ranks,
        context,
    )
    return ring_answer(problem, encoding, least, _search)


def _search(choices: Array, goals: Array, a: Array, b: Array, wrap: int) -> None:
    _scan(choices, goals, a, np.array(b.T, order="C"), wrap)


@kernel
def _scan(choices: Array, goals: Array, a: Array, columns: Array, wrap: int) -> None:
    """Give each finite output the first inner index whose two exponents add up to its goal."""
    for i in range(len(a)):
        for j in range(len(columns)):
            for k in range(a.shape[1] if goals[i, j] >= 0 else 0):
                if meets(a[i, k] + columns[j, k], goals[i, j], wrap):
                    choices[i, j] = k
                    break
