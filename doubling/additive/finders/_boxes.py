"""From coordinates to a progression: the change of basis that gives the smallest box."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from doubling.additive._lattices import Matrix, from_flint, identity, inverse, to_flint
from doubling.additive.gap import GAP

_MAX_STEPS = 60
_MAX_MOVES = 1500


def enclose(weights: Sequence[int], generators: Sequence[int], points: Matrix) -> GAP:
    """The least GAP with these generators, made positive, that has ``weights[i]`` at ``points[i]``.

    The points may be shifted by any common vector. Constant coordinates are dropped.
    """
    axes = sorted(
        (abs(generator), (column if generator > 0 else -column).tolist())
        for generator, column in zip(generators, points.T, strict=True)
        if generator and column.min() != column.max()
    )
    steps = tuple(step for step, _ in axes)
    lows = [min(column) for _, column in axes]
    columns = [[c - low for c in column] for (_, column), low in zip(axes, lows, strict=True)]
    offset = weights[0] - sum(step * column[0] for step, column in zip(steps, columns, strict=True))
    placed = dict(zip(weights, zip(*columns, strict=True), strict=True))
    return GAP(offset, steps, tuple(map(max, columns)), placed)


def narrowed(generators: Matrix, points: Matrix) -> tuple[Matrix, Matrix]:
    """Change the basis so that the points' bounding box is small; ``points @ generators`` stays.

    LLL makes the variance of each coordinate small, and a local search then does so for its width.
    """
    if not 1 < len(generators) < len(points):
        return generators, points
    exact = to_flint(points)
    totals = to_flint(points.sum(axis=0, keepdims=True))
    scatter = exact.transpose() * exact * len(points) - totals.transpose() * totals
    if scatter.det() == 0:
        return generators, points
    change = scatter.lll(True, 0.99, 0.51, "gram", "exact")[1].transpose()
    points = from_flint(exact * change)
    steps = _narrowing_steps((points - points[0]).astype(float))
    if steps is not None:
        points, change = points @ steps, change * to_flint(steps)
    return inverse(from_flint(change))[0] @ generators, points


def drawn_to(origin: int, generators: Matrix, points: Matrix) -> tuple[Matrix, Matrix]:
    """Slide each far layer of a two-layer box towards ``points[origin]``, within the same box.

    The box does not say where an outlier or a big-M weight lies in the other coordinates. Near the
    origin, it adds least to their sums.
    """
    generators, points = generators.copy(), points - points[origin]
    low, high = points.min(axis=0), points.max(axis=0)
    wide = high - low > 1
    if not wide.any():
        return generators, points
    for axis in np.flatnonzero(high - low == 1):
        layer = points[points[:, axis] != 0]
        middle = np.sort(layer, axis=0)[len(layer) // 2]
        shift = np.clip(-middle, low - layer.min(axis=0), high - layer.max(axis=0))
        shift[~wide] = 0
        points[points[:, axis] != 0] += shift
        generators[axis] -= layer[0, axis] * (shift @ generators)
    return generators, points


def _narrowing_steps(points: Matrix) -> Matrix | None:
    """The change of basis that the local search finds, if any.

    Unit steps along a narrow coordinate barely move a much wider one, so long steps come first.
    """
    axes = np.ascontiguousarray(points.T)
    change = None
    for shrinkage in (4, 16, 64, 256, 1024, math.inf):
        widths = np.ptp(axes, axis=1)
        scales = np.maximum(1, np.floor(widths.max() / shrinkage / widths))
        if scales.max() == 1 and shrinkage < math.inf:
            continue
        for axis, move in _descent(axes, _moves(len(axes)) * scales):
            change = identity(len(axes)) if change is None else change
            change[:, axis] = change @ np.array([int(entry) for entry in move], dtype=object)
    return change


def _descent(axes: Matrix, moves: Matrix) -> Iterator[tuple[int, Matrix]]:
    """Replace an axis, in place, by a combination that has it once, while that narrows it."""
    unimodular = abs(moves) == 1
    for _ in range(_MAX_STEPS):
        widths = np.maximum(np.ptp(moves @ axes, axis=1, keepdims=True), 1)
        gains = np.where(unimodular, np.ptp(axes, axis=1) / widths, 0)
        move, axis = np.unravel_index(gains.argmax(), gains.shape)
        if gains[move, axis] <= 1.0001:
            return
        axes[axis] = moves[move] @ axes
        yield int(axis), moves[move]


@cache
def _moves(dimension: int) -> Matrix:
    """Vectors of 0 and ±1 up to sign: those with two entries, and with more while they are few."""
    moves: list[Matrix] = []
    for size in range(2, dimension + 1):
        supports = np.array(list(itertools.combinations(range(dimension), size)))
        if moves and (len(supports) << (size - 1)) + sum(map(len, moves)) > _MAX_MOVES:
            break
        for signs in itertools.product((1, -1), repeat=size - 1):
            moves.append(np.zeros((len(supports), dimension)))
            np.put_along_axis(moves[-1], supports, np.array([(1, *signs)]), axis=1)
    return np.concatenate(moves)
