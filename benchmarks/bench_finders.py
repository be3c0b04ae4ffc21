"""The finders, and the measures of additive structure."""

import math
from typing import Any

from threadpoolctl import threadpool_limits

import doubling
from generators import generate

_FAMILIES: dict[str, dict[str, Any]] = {
    "line": {"type": "gap", "dimension": 1, "bound": 20000},
    "plane": {"type": "gap", "dimension": 2, "bound": 150},
    "plane with outliers": {"type": "gap", "dimension": 2, "bound": 150, "outliers": 2},
    "4 dimensions": {"type": "gap", "dimension": 4, "bound": 11},
    "unstructured": {"type": "uniform"},
}


def setup(*_: Any) -> None:
    """asv calls this before each benchmark of the file."""
    threadpool_limits(1)


def _weights(family: dict[str, Any], size: int) -> tuple[int, ...]:
    shape = {"type": "minplus-conv", "n": size}
    return generate(shape, family | {"size": size, "bits": 256}, seed=0).problem.values


class _Find:
    rounds = 1
    finder: str
    weights: tuple[int, ...]

    def time_find(self, *_: Any) -> None:
        doubling.find_gap(self.weights, finder=self.finder)

    def peakmem_find(self, *_: Any) -> None:
        doubling.find_gap(self.weights, finder=self.finder)

    def track_encoded_range(self, *_: Any) -> float:
        return math.log2(doubling.find_gap(self.weights, finder=self.finder).encoded_range(12))

    track_encoded_range.unit = "bits"


class Lattice(_Find):
    params = (tuple(_FAMILIES), (30, 3000))
    param_names = ("family", "size")
    finder = "lattice"

    def setup(self, family: str, size: int) -> None:
        self.weights = _weights(_FAMILIES[family], size)


class Bohr(_Find):
    params = ((8, 64),)
    param_names = ("size",)
    finder = "bohr"

    def setup(self, size: int) -> None:
        self.weights = _weights({"type": "ap"}, size)


class Doubling:
    params = (("plane", "unstructured"), (30, 1000))
    param_names = ("family", "size")
    rounds = 1

    def setup(self, family: str, size: int) -> None:
        self.weights = _weights(_FAMILIES[family], size)
        doubling.doubling_constant(self.weights[:4])

    def time_doubling_constant(self, *_: Any) -> None:
        doubling.doubling_constant(self.weights)
