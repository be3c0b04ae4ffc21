"""Distances between points, for each pair in the order of ``itertools.combinations``.

TSPLIB defines its own in double precision, and its published lengths depend on how that rounds a
tie. So doubles are used while the coordinates are small, and exact integers beyond.
"""

import math
from collections.abc import Sequence

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError
from doubling.exact import Number, over_one_scale

_KINDS = ("EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "CEIL_2D", "GEO", "ATT")
AXES = {kind: 3 if kind.endswith("3D") else 2 for kind in _KINDS}
"""The number of coordinates that each EDGE_WEIGHT_TYPE takes."""

_DOUBLES_BELOW = 2**24
_PI = 3.141592  # As TSPLIB has it.
_EARTH_RADIUS = 6378.388
_MEAN_RADIUS = 6371.0088
_METRICS = {"MAN": "manhattan", "MAX": "maximum"}

_isqrt = np.frompyfunc(math.isqrt, 1, 1)


def of_tsplib(kind: str, points: Sequence[Sequence[Number]]) -> Array:
    first, second = np.triu_indices(len(points), 1)
    metric = kind.partition("_")[0]
    if all(-_DOUBLES_BELOW < x < _DOUBLES_BELOW for point in points for x in point):
        at = np.array(points, dtype=np.float64)
        if metric == "GEO":
            return _geographical(at[first], at[second]).astype(np.int64)
        return _in_doubles(metric, abs(at[first] - at[second])).astype(np.int64)
    if metric == "GEO":
        raise InputError("a GEO coordinate is far too large to be degrees and minutes")
    rounding = "up" if metric in ("CEIL", "ATT") else "nearest"
    return exactly(
        _METRICS.get(metric, "euclidean"), rounding, points, 10 if metric == "ATT" else 1
    )


def _in_doubles(metric: str, offsets: Array) -> Array:
    if metric in ("MAN", "MAX"):
        lengths = (offsets.sum(axis=1) if metric == "MAN" else offsets.max(axis=1)) + 0.5
    else:
        roots = np.sqrt((offsets * offsets).sum(axis=1) / (10 if metric == "ATT" else 1))
        lengths = roots + 0.5 if metric == "EUC" else np.ceil(roots)
    return np.asarray(lengths)


def exactly(
    metric: str, rounding: str, points: Sequence[Sequence[Number]], divisor: int = 1
) -> Array:
    """Whole numbers, without rounding errors. ``divisor`` divides the square of a distance."""
    first, second = np.triu_indices(len(points), 1)
    coordinates, scale = over_one_scale([x for point in points for x in point])
    at = np.array(coordinates, dtype=object).reshape(len(points), -1)
    offsets = abs(at[first] - at[second])
    if metric == "euclidean":
        squares = (offsets * offsets).sum(axis=1)
    else:
        squares = (offsets.sum(axis=1) if metric == "manhattan" else offsets.max(axis=1)) ** 2
    unit = scale**2 * divisor
    if rounding == "nearest":
        return np.asarray((_isqrt(4 * squares // unit) + 1) // 2)
    roots = _isqrt(squares // unit)
    short = (roots * roots * unit < squares) & (rounding == "up")
    return np.asarray(np.where(short, roots + 1, roots))


def on_globe(points: Sequence[Sequence[Number]], rounding: str, decimals: int) -> Array:
    """Great circles on a sphere, in units of 10^-decimals km, by the haversine in doubles."""
    first, second = np.triu_indices(len(points), 1)
    latitude, longitude = np.radians(np.array(points, dtype=np.float64)).T
    north, east = (
        np.sin((angle[first] - angle[second]) / 2) ** 2 for angle in (latitude, longitude)
    )
    haversine = north + np.cos(latitude[first]) * np.cos(latitude[second]) * east
    lengths = 2 * _MEAN_RADIUS * 10**decimals * np.arcsin(np.sqrt(haversine.clip(0, 1)))
    if rounding == "up":
        lengths = np.ceil(lengths)
    elif rounding == "nearest":
        lengths += 0.5
    return np.asarray(lengths, dtype=np.int64)


def _geographical(here: Array, there: Array) -> Array:
    (latitude, longitude), (other_latitude, other_longitude) = _radians(here).T, _radians(there).T
    across = np.cos(longitude - other_longitude)
    cosine = 0.5 * (
        (1 + across) * np.cos(latitude - other_latitude)
        - (1 - across) * np.cos(latitude + other_latitude)
    )
    lengths: Array = _EARTH_RADIUS * np.arccos(cosine.clip(-1, 1)) + 1
    return lengths


def _radians(coordinates: Array) -> Array:
    """From DDD.MM. The degrees are truncated: rounding them would misplace 30.55."""
    degrees = np.trunc(coordinates)
    radians: Array = _PI * (degrees + 5 * (coordinates - degrees) / 3) / 180
    return radians
