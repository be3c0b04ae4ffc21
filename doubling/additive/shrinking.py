"""Small generators that order a box of coordinates exactly as large ones do.

Given ``x`` and bounds ``B``, `shrink_generators` returns ``y`` with ``sign(y·z) = sign(x·z)`` for
every integer vector ``z`` with ``|zᵢ| ≤ Bᵢ``. Each construction below proves that for its result.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpz_mat

_MAX_DIMENSION = 24
_ATTEMPTS = 6


def shrink_generators(generators: Sequence[int], bounds: Sequence[int]) -> list[int]:
    """Generators that give every vector of the box the same sign, and span no more than these."""
    live = [i for i, bound in enumerate(bounds) if bound and generators[i]]
    result = [0] * len(generators)
    common = math.gcd(*(generators[i] for i in live))
    x, box = [abs(generators[i]) // common for i in live], [bounds[i] for i in live]
    candidates = [x]
    if len(x) == 2:
        candidates.append(_stern_brocot(x, box))
    elif 2 < len(x) <= _MAX_DIMENSION:
        candidates.extend(_approximations(x, box))
    for i, small in zip(live, min(candidates, key=lambda y: _span(y, box)), strict=True):
        result[i] = small if generators[i] > 0 else -small
    return result


def _span(y: Sequence[int], box: Sequence[int]) -> int:
    """The greatest ``|y·z|`` on the box."""
    return sum(abs(entry) * bound for entry, bound in zip(y, box, strict=True))


def _dot(x: Sequence[int], z: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(x, z, strict=True))


def _stern_brocot(x: Sequence[int], box: Sequence[int]) -> list[int]:
    """The smallest answer for two positive generators.

    Signs depend only on where x₀/x₁ lies among the fractions p/q with p ≤ B₁ and q ≤ B₀. Descend
    the Stern–Brocot tree towards x₀/x₁. The first node that is not such a fraction lies between two
    neighbours whose other descendants are larger still, so no such fraction parts it from x₀/x₁.
    """
    top, bottom = x
    before, last = (0, 1), (1, 0)
    while bottom:
        steps, rest = divmod(top, bottom)
        inside = min(
            (limit - start) // stride
            for limit, start, stride in zip(reversed(box), before, last, strict=True)
            if stride
        )
        take = min(steps, inside + 1)
        before, last = last, (before[0] + take * last[0], before[1] + take * last[1])
        if take > inside:
            break
        top, bottom = bottom, rest
    return list(last)


def _approximations(x: list[int], box: list[int]) -> Iterator[list[int]]:
    """Answers from simultaneous Diophantine approximation, after Frank and Tardos.

    Let M be the greatest generator and ``r = q·x − M·p`` with q > 0 and ``span(r) < M``. Then
    ``x·z`` has the sign of ``p·z`` unless that is 0, and otherwise the sign of ``r·z``. So ``p``
    itself is an answer if all its ties in the box are ties of ``x``. In any case ``K·p + r′`` is
    one, where K > span(r′) and ``r′`` is an answer for ``r``, which has a zero and so a lower
    dimension.
    """
    pivot = x.index(max(x))
    recursed = False
    for attempt in range(_ATTEMPTS):
        for p, r in _close_multiples(x, box, pivot, 4**attempt):
            if _ties_are_true(p, x, box):
                yield p
                return
            if not recursed:
                recursed = True
                rest = shrink_generators(r, box)
                scale = _span(rest, box) + 1
                yield [scale * a + b for a, b in zip(p, rest, strict=True)]


def _close_multiples(
    x: list[int], box: list[int], pivot: int, sharpness: int
) -> Iterator[tuple[list[int], list[int]]]:
    """Pairs ``(p, r)`` with ``span(r) < M``, from LLL, by rising q; ``sharpness`` raises q."""
    size, greatest = len(x), x[pivot]
    others = [i for i in range(size) if i != pivot]
    largest_q = math.prod(size * box[i] for i in others) * sharpness**size
    rows = [[greatest, *(largest_q * size * box[i] * x[i] for i in others)]]
    for k, i in enumerate(others):
        rows.append([0] * size)
        rows[-1][k + 1] = largest_q * size * box[i] * greatest
    multiples = {abs(int(row[0])) // greatest for row in fmpz_mat(rows).lll().tolist()}
    for q in sorted(multiples - {0}):
        p = [(2 * q * entry + greatest) // (2 * greatest) for entry in x]
        r = [q * entry - greatest * near for entry, near in zip(x, p, strict=True)]
        if _span(r, box) < greatest:
            yield p, r


def _ties_are_true(p: list[int], x: list[int], box: list[int]) -> bool:
    """Prove, or fail to, that ``p·z = 0`` implies ``x·z = 0`` on the box.

    Scale the box to a cube, and take a reduced basis of the lattice ``p·z = 0``. A vector that uses
    a basis vector is at least as long as the Gram–Schmidt part of the last one it uses. So the box
    meets the lattice only in the span of those up to the last whose part is within its radius.
    """
    size, side = len(p), math.lcm(*box)
    scales = [side // bound for bound in box]
    heavy = (side * sum(map(abs, p))) << size
    rows = [[scales[i] if i == j else 0 for j in range(size)] + [heavy * p[i]] for i in range(size)]
    reduced = [[int(entry) for entry in row] for row in fmpz_mat(rows).lll().tolist()]
    basis = [row[:-1] for row in reduced if row[-1] == 0]
    if len(basis) < size - 1:
        return False
    false_tie, volume = False, 1
    for count, vector in enumerate(basis, 1):
        if _dot(x, [v // scale for v, scale in zip(vector, scales, strict=True)]) != 0:
            false_tie = True
        leading = fmpz_mat(basis[:count])
        volume, previous = int((leading * leading.transpose()).det()), volume
        if false_tie and Fraction(volume, previous) <= size * side**2:
            return False
    return True
