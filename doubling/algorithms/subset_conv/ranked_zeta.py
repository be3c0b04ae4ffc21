"""Min-sum subset convolution by ranked zeta and Möbius transforms."""

from doubling.algebra.fields import Monomials, advance
from doubling.algebra.interpolation import value_table
from doubling.algebra.jit import kernel
from doubling.algebra.minplus import meets
from doubling.algebra.montgomery import Modulus
from doubling.algebra.sparse import MAX_APART
from doubling.algebra.subsets import BySize, by_size, convolve_rank, ranked_zeta
from doubling.algebra.transform import aligned_rows
from doubling.algebra.vectors import LANES
from doubling.algorithms import algorithm
from doubling.algorithms.interface import Context, Least
from doubling.algorithms.pairwise import ring_answer
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import MinSumSubsetConvolution


@algorithm(
    "subset-conv",
    "ranked-zeta",
    "algebraic",
    cost="4 * 2^n n^2 R",
    default=True,
    memory="2^n (n + R)",
    source="Björklund, Husfeldt, Kaski and Koivisto 2007",
    sumset=True,
    max_sums=MAX_APART,
)
def ranked(problem: MinSumSubsetConvolution, encoding: Encoding, context: Context) -> Least:
    """Convolve x^f and x^g by fast subset convolution at each point, and interpolate.

    The prime exceeds 2ⁿ, so no coefficient vanishes. The witness is a search that ends at a set's
    first match, and can take O(3ⁿ) time.
    """
    sets = problem.shape[0]
    field = encoding.support.field(sets, LANES)
    context.reserve(
        sets * 64 * (2 * problem.n + 3) + field.points * (4 * sets + 400),
        f"2^{problem.n} polynomials at {field.points:,} points",
    )
    table = value_table(field, sets)
    rows = (problem.n + 1) * sets
    f, g, result = aligned_rows(rows), aligned_rows(rows), aligned_rows(sets)
    monomials, (left, right) = field.monomials(encoding.codes), problem.halves(problem.slots)
    _convolve(table, left, right, by_size(problem.n), monomials, f, g, result, field.modulus)
    least = encoding.support.least(field, table, encoding.ranks)[:sets]
    return ring_answer(problem, encoding, least, _search)


@kernel
def _convolve(
    table: Array,
    left: Array,
    right: Array,
    order: BySize,
    monomials: Monomials,
    f: Array,
    g: Array,
    result: Array,
    modulus: Modulus,
) -> None:
    """Evaluate set S's polynomial at ωᵗ, as ``table[t, S]``, sixteen points at a time.

    ``left`` and ``right`` are the operands' slots; ``f``, ``g`` and ``result`` are scratch.
    """
    n = len(order.stops) - 1
    for point in range(0, len(table), LANES):
        for rank in range(n + 1):
            ranked_zeta(f, monomials.values, left, order, rank, n, modulus)
            ranked_zeta(g, monomials.values, right, order, rank, n, modulus)
            convolve_rank(result, f, g, order, rank, 0, modulus)
            for subset in order.sets[order.starts[rank] : order.starts[rank + 1]]:
                for lane in range(LANES):
                    table[point + lane, subset] = result[subset, lane]
        advance(monomials, modulus)


@kernel
def _search(choices: Array, goals: Array, f: Array, g: Array, wrap: int) -> None:
    """Give each finite set its greatest part that meets its goal. One does, so the empty part needs
    no test.
    """
    for whole in range(len(goals)):
        if goals[whole] >= 0:
            part = whole
            while part and not meets(f[part] + g[whole ^ part], goals[whole], wrap):
                part = (part - 1) & whole
            choices[whole] = part
