"""The sequences, set functions and matrices of the min-plus problems."""

import math
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
from pydantic import Field

from doubling.arrays import Array
from doubling.problems import MinPlusConvolution, MinPlusProduct, MinSumSubsetConvolution, Problem
from generators.shapes import layouts
from generators.shapes.interface import Skeleton, built_in
from generators.specs import MAX_ENTRIES, Parameters
from generators.stream import Stream

_LAYOUTS = {"random": layouts.at_random, "hard": layouts.small_ones_rare}
_LONGEST = MAX_ENTRIES // 2


class _Operands(Parameters):
    n: int
    layout: Literal["random", "hard", "adversarial"] = Field(
        "random",
        description="With 'hard', small weights are rare, so the least sum is seldom attained. "
        "With 'adversarial', they are plentiful, but most outputs have no light pair.",
    )
    self: bool = Field(False, description="Make both operands the same.")


class SequenceShape(_Operands):
    """Two sequences."""

    n: int = Field(ge=1, le=_LONGEST, description="The length of each sequence.")


class SetFunctionShape(_Operands):
    """Two functions on the subsets of a set."""

    n: int = Field(
        ge=0,
        le=_LONGEST.bit_length() - 1,
        description="The number of elements; each function has 2^n entries.",
    )


class MatrixShape(_Operands):
    """Two square matrices."""

    n: int = Field(ge=1, le=math.isqrt(_LONGEST), description="The side of each matrix.")


@built_in("minplus-conv", SequenceShape)
def sequences(spec: SequenceShape, stream: Stream) -> Skeleton:
    return _skeleton(MinPlusConvolution, spec, (spec.n,), _multiples)


@built_in("subset-conv", SetFunctionShape)
def set_functions(spec: SetFunctionShape, stream: Stream) -> Skeleton:
    return _skeleton(MinSumSubsetConvolution, spec, (1 << spec.n,), _subset_sums)


@built_in("minplus-product", MatrixShape)
def matrices(spec: MatrixShape, stream: Stream) -> Skeleton:
    return _skeleton(MinPlusProduct, spec, (spec.n, spec.n), _differences)


def _multiples(n: int, stream: Stream) -> Array:
    """Phases are modulo 2⁶⁴. The step is near the golden ratio, so they have no short period."""
    step = np.uint64(0x9E3779B97F4A7C15 ^ stream.bits(40))
    return np.arange(n, dtype=np.uint64) * step


def _subset_sums(n: int, stream: Stream) -> Array:
    phases = np.zeros(1, np.uint64)
    for element in stream.words(n):
        phases = np.concatenate([phases, phases + element])
    return phases


def _differences(n: int, stream: Stream) -> Array:
    points = stream.words(n)
    differences: Array = np.subtract.outer(points, points).ravel()
    return differences


def _skeleton(
    build: Callable[..., Problem],
    spec: _Operands,
    shape: tuple[int, ...],
    phases: Callable[[int, Stream], Array],
) -> Skeleton:
    items = math.prod(shape) * (1 if spec.self else 2)

    def fill(values: Sequence[int], stream: Stream) -> Problem:
        if spec.layout == "adversarial":
            # The right operand is turned by a random phase, so that it differs from the left.
            own = phases(spec.n, stream.child("phases"))
            both = own if spec.self else np.concatenate([own, own + stream.words(1)])
            chosen = layouts.by_phase(values, both)
        else:
            chosen = _LAYOUTS[spec.layout](values, items, stream)
        # The layout already says which entries are equal, which the constructor would find out
        # again by hashing millions of them. So it is given zeros, and the weights are set after.
        problem = build(np.zeros(shape, dtype=np.int64))
        problem.values, ranks = layouts.ranked(values)
        problem.slots = np.tile(ranks[chosen], 2 if spec.self else 1)
        return problem

    return Skeleton(items, fill)
