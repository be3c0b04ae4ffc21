"""The list of weights of a subset sum problem."""

from collections.abc import Sequence

from pydantic import Field

from doubling.problems import Problem, SubsetSum
from generators.shapes import layouts
from generators.shapes.interface import Skeleton, built_in
from generators.specs import MAX_ENTRIES, Parameters
from generators.stream import Stream


class ListShape(Parameters):
    """A list of weights."""

    n: int = Field(ge=1, le=MAX_ENTRIES, description="The number of weights.")


@built_in("subset-sum", ListShape)
def weight_list(spec: ListShape, stream: Stream) -> Skeleton:
    def fill(values: Sequence[int], stream: Stream) -> Problem:
        return SubsetSum(values[j] for j in layouts.at_random(values, spec.n, stream).tolist())

    return Skeleton(spec.n, fill)
