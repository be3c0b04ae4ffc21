"""Min-plus products as products of polynomial matrices: for the product itself, and for APSP."""

from collections.abc import Callable, Sequence

from doubling.algebra.interpolation import value_table
from doubling.algebra.jit import kernel
from doubling.algebra.matrices import Multiplier, evaluations, near_residue
from doubling.algebra.support import Support
from doubling.algorithms.interface import Context
from doubling.arrays import Array


def least_products(
    exponents: Callable[[int], Sequence[Array]],
    shape: tuple[int, int, int],
    support: Support,
    ranks: Array,
    context: Context,
) -> Array:
    """The min-plus product of two matrices, as a product of polynomial matrices.

    ``exponents(modulus)`` gives their residues, with −1 for no entry. Each entry of the result is
    the position of least rank, or −1. The prime exceeds every coefficient, so none vanishes.
    """
    rows, inner, columns = shape
    multiplier = Multiplier(shape, context.options["product"])
    field = support.field(inner, preferred=multiplier.preferred_prime)
    context.reserve(
        field.points * (4 * rows * columns + 256) + multiplier.working_bytes,
        f"{rows * columns:,} polynomials at {field.points:,} points",
    )
    table = value_table(field, rows * columns)
    for points, (left, right) in evaluations(field, exponents(field.order)):
        products = multiplier.multiply(left, right, field.prime)
        _enter_residues(table[points], products.reshape(len(products), -1), field.prime)
    return support.least(field, table, ranks)[: rows * columns].reshape(rows, columns)


@kernel
def _enter_residues(table: Array, products: Array, prime: int) -> None:
    """Write integers below 2⁵³, held as doubles, as residues from 0 to p − 1."""
    for layer in range(len(products)):
        for i in range(products.shape[1]):
            residue = near_residue(products[layer, i], prime)
            table[layer, i] = residue + prime if residue < 0 else residue
