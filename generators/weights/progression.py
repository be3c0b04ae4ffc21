"""Arithmetic progressions, down to the one with a single term."""

from pydantic import Field

from doubling.additive.gap import GAP
from generators.specs import MAX_BITS, MAX_SET, Parameters, check_storage
from generators.stream import Stream
from generators.weights import boxes
from generators.weights.family import WeightSet


class ApWeights(Parameters):
    """An arithmetic progression with a random step: the least doubling there is."""

    size: int = Field(16, ge=1, le=MAX_SET, description="The number of terms.")
    bits: int = Field(64, ge=1, le=MAX_BITS, description="The size of the step.")
    offset: boxes.Offset = Field("auto", description=boxes.OFFSET_HELP)


class UnitWeights(Parameters):
    """Every weight is 1: the unweighted problem."""


def draw_ap(spec: ApWeights, stream: Stream, items: int) -> WeightSet:
    check_storage(min(spec.size, items), spec.bits)
    step = stream.child("generators").sized(spec.bits)
    box = boxes.positioned([step], [spec.size - 1], spec.offset, stream)
    terms = stream.child("points").sample(spec.size, items)
    return WeightSet.at(box, [(term,) for term in terms])


def draw_unit(spec: UnitWeights, stream: Stream, items: int) -> WeightSet:
    return WeightSet.at(GAP(1, (1,), (0,)), [(0,)])
