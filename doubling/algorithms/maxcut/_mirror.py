"""Reading a polynomial whose coefficients are the same backwards, from half as many values."""

from dataclasses import replace

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.support import Interval
from doubling.arrays import Array


class Mirrored(Interval):
    """An interval whose first and last terms have equal coefficients, and so on inwards.

    Its `count` needs a shift and an even order, and takes the values at the points of `halved`.
    """

    def _coefficients(self, field: Field, values: Array) -> Array:
        """With M points g·ωᵗ, position j holds c(j) + G c(j + M), where G = g^M.

        The mirror image of j + M is a position k that holds c(j + M) + G c(j), which parts the two.
        """
        if (half := halved(field)) is field:
            return super()._coefficients(field, values)
        found, prime = super()._coefficients(half, values), field.prime
        gain, mixed = pow(half.shift, half.order, prime), found[: max(0, self.size - half.order)]
        mixed[:] = (mixed - gain * mixed[::-1]) % prime * pow(1 - gain**2, -1, prime) % prime
        return np.concatenate([found, mixed[::-1]])


def halved(field: Field) -> Field:
    """The field with half as many points; or itself, in the rare case that these cannot do."""
    if pow(field.shift, field.order, field.prime) == 1:
        return field
    return replace(field, order=field.order // 2)
