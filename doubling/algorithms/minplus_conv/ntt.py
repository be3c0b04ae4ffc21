"""Min-plus convolution as a product of polynomials in two variables."""

from functools import partial

import numpy as np

from doubling.algebra.fields import Field, move_on
from doubling.algebra.interpolation import add_values, value_table
from doubling.algebra.jit import kernel
from doubling.algebra.montgomery import Modulus, times
from doubling.algebra.sparse import MAX_APART
from doubling.algebra.transform import aligned_rows, backward, forward, twiddles
from doubling.algebra.vectors import LANES, load, splat, store
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Least
from doubling.algorithms.minplus_conv.witnesses import search
from doubling.algorithms.pairwise import ring_answer
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import MinPlusConvolution

_NO_FACTORS = np.zeros(0, np.int64)


@algorithm(
    "minplus-conv",
    "ntt",
    "algebraic",
    cost="12 n R log n + 12 n R log R",
    default=True,
    memory="n R",
    source="Węgrzycki 2019, as the paper's outlook uses it",
    sumset=True,
    max_sums=MAX_APART,
)
def ntt(problem: MinPlusConvolution, encoding: Encoding, context: Context) -> Least:
    """Multiply Σ x^a[i] yⁱ by Σ x^b[j] yʲ, and take the best power of x at each power of y.

    The number-theoretic transform runs along y for sixteen values of x at a time, and then along x.
    The prime exceeds n, so no coefficient vanishes.
    """
    product = _Product(problem, encoding, context)
    least = encoding.support.least(product.along_x, product.values(), encoding.ranks)[: problem.n]
    rng = np.random.default_rng(context.seed)
    isolate = partial(product.isolate, least)
    return ring_answer(problem, encoding, least, partial(search, isolate, encoding.size, rng))


class _Product:
    """The product of the two polynomials, as its values along x at each power of y."""

    def __init__(self, problem: MinPlusConvolution, encoding: Encoding, context: Context) -> None:
        n, self._rows = problem.n, 1 << (problem.n - 1).bit_length()
        self.along_x = encoding.support.field(n, LANES, roots=2 * self._rows)
        self._along_y, points = Field(self.along_x.prime, 2 * self._rows), self.along_x.points
        self._operands = [half[:n] for half in problem.halves(problem.slots)]
        self._encoding, self._is_self = encoding, problem.is_self
        context.reserve(
            points * (4 * n + 400) + self._rows * 160, f"{n:,} polynomials at {points:,} points"
        )

    def values(self, factors: Array = _NO_FACTORS) -> Array:
        """The value table, up to a constant. ``factors`` multiply the left operand's terms."""
        field, n = self._along_y, len(self._operands[0])
        operands = self._operands[: 1 if self._is_self and not len(factors) else 2]
        monomials = self.along_x.monomials(self._encoding.codes)
        there, back = twiddles(field, 2 * self._rows, 1), twiddles(field, 2 * self._rows, -1)
        data, table = [aligned_rows(self._rows) for _ in operands], value_table(self.along_x, n)
        for point in range(0, self.along_x.points, LANES):
            # The products modulo y^rows − 1 and y^rows + 1 add up to twice the part that is wanted.
            for part in range(2):
                for lanes, slots in zip(data, operands, strict=True):
                    own = factors if lanes is data[0] else _NO_FACTORS
                    _spread(lanes, slots, monomials.values, own, field.modulus)
                    forward(lanes, there, field.prime, part)
                _multiply(data[0], data[-1], field.modulus)
                backward(data[0], back, field.prime, part)
                add_values(table, point, data[0], n)
            move_on(monomials, field.modulus)
        return table

    def isolate(self, least: Array, kept: Array, outputs: Array) -> Array:
        """For some outputs, the index that attains ``least``, if just one of those ``kept`` does.

        Left entry i gets the factor i + 1, so that term's coefficient is the sum of those factors.
        """
        field, prime = self.along_x, self.along_x.prime
        table = self.values(field.montgomery((np.arange(len(kept)) + 1) * kept).astype(np.int64))
        goals, which = np.unique(least[outputs], return_inverse=True)
        sums = np.zeros(len(outputs), np.int64)
        for values, factors in zip(
            table, self._encoding.support.factors(field, goals).T, strict=True
        ):
            sums += values[outputs] * factors[which] % prime
        constant = 2 * self._rows << 32
        return sums % prime * pow(constant, -1, prime) % prime - 1


@kernel
def _spread(lanes: Array, slots: Array, monomials: Array, factors: Array, modulus: Modulus) -> None:
    """Row i gets the values of entry i's monomial, or zeros if it is infinite or past the end.

    The first rows are then multiplied by the ``factors``.
    """
    for row in range(len(lanes)):
        present = row < len(slots) and slots[row] >= 0
        store(lanes, row, 0, load(monomials, slots[row], 0) if present else splat(lanes, 0))
    for row in range(len(factors)):
        store(lanes, row, 0, times(load(lanes, row, 0), splat(lanes, factors[row]), modulus))


@kernel
def _multiply(a: Array, b: Array, modulus: Modulus) -> None:
    """Multiply ``a`` by ``b``, value by value, in Montgomery form."""
    for row in range(len(a)):
        store(a, row, 0, times(load(a, row, 0), load(b, row, 0), modulus))
