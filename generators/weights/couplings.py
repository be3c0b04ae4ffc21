"""Couplings that come with both signs, as in a spin glass."""

from pydantic import Field

from doubling.additive.gap import GAP
from generators.stream import Stream
from generators.weights import uniform
from generators.weights.family import WeightSet


class CouplingWeights(uniform.UniformWeights):
    """A few random numbers, each with both signs: the couplings of a spin glass."""

    size: int = Field(2, ge=1, le=32, description="The number of couplings, apart from the sign.")


def draw(spec: CouplingWeights, stream: Stream, items: int) -> WeightSet:
    """The weights x, −x, y, −y and so on. The first four fill a GAP of 2 × 2 points."""
    x, *others = uniform.draw(spec, stream, spec.size).values
    if not others:
        return WeightSet.at(GAP(-x, (2 * x,), (1,)), [(1,), (0,)])
    y, *rest = others
    # Each further coupling z adds the generator x + z, whose coordinate is 1 in the other weights.
    axes = range(len(rest))
    middle = (1,) * len(rest)
    points = [(*corner, *middle) for corner in [(1, 1), (0, 0), (1, 0), (0, 1)]]
    for own in axes:
        points.append((0, 0, *(2 if i == own else 1 for i in axes)))
        points.append((1, 1, *(0 if i == own else 1 for i in axes)))
    further = [x + z for z in rest]
    box = GAP(-x - sum(further), (x + y, x - y, *further), (1, 1) + (2,) * len(rest))
    return WeightSet.at(box, points)
