"""An instance is a shape whose items take their weights from a family."""

import operator
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from doubling.additive.gap import GAP
from doubling.errors import InputError, unknown_name
from doubling.exact import format_number
from doubling.problems import PROBLEMS, Problem
from generators.shapes import SHAPES
from generators.specs import parse
from generators.stream import Stream
from generators.weights import WEIGHT_FAMILIES
from generators.weights.family import WeightSet

T = TypeVar("T")


@dataclass(frozen=True)
class Instance:
    """The result of `generate`: the instance as ``problem``, and the structure of its weights."""

    problem: Problem
    weight_set: WeightSet = field(repr=False)

    @cached_property
    def planted(self) -> GAP:
        """A GAP that contains all the weights. The generator knows it, so it takes no search."""
        return self.weight_set.cover(self.problem.sums().most)


def generate(problem: Mapping[str, Any], weights: Mapping[str, Any], seed: int) -> Instance:
    """Generate an instance, as a sweep does. The same arguments always give the same instance.

    ``problem`` and ``weights`` are written like entries of a config. Each has a ``type``, which is
    a key of `SHAPES` or `WEIGHT_FAMILIES`, and that type's parameters (see docs/generators.md). A
    request that cannot be met raises `doubling.InputError`.

    >>> generate({"type": "tsp", "n": 8}, {"type": "gap", "bits": 200}, seed=0).problem
    <TSP: n=8, 16 distinct weights>
    """
    check_has_shape(problem.get("type") if isinstance(problem, Mapping) else None)
    shape = _look_up("problem", problem, SHAPES)
    family = _look_up("weight family", weights, WEIGHT_FAMILIES)
    of_shape, of_family = parse(shape.parameters, problem), parse(family.parameters, weights)
    stream = _root(seed)
    with _blaming(problem["type"]):
        skeleton = shape.draw(of_shape, stream.child("shape"))
    with _blaming(f"{weights['type']} weights"):
        used = family.draw(of_family, stream.child("weights"), skeleton.items)
    used = used.first(skeleton.items)
    with _blaming(f"{problem['type']} with {weights['type']} weights"):
        return Instance(skeleton.fill(used.values, stream.child("layout")), used)


def check_has_shape(name: object) -> None:
    """Raise `InputError` for a problem that is known, but that nothing generates."""
    if isinstance(name, str) and name in PROBLEMS and name not in SHAPES:
        raise InputError(
            f"{name} has no shape to generate instances from; add one with @generators.shape, "
            "or list instance files under `files`"
        )


def _look_up(kind: str, entry: Mapping[str, Any], table: Mapping[str, T]) -> T:
    if not isinstance(entry, Mapping) or "type" not in entry:
        raise InputError(f"a {kind} is a mapping with a 'type': one of {', '.join(table)}")
    if not isinstance(entry["type"], str) or entry["type"] not in table:
        raise InputError(unknown_name(kind, entry["type"], table))
    return table[entry["type"]]


def _root(seed: int) -> Stream:
    try:
        return Stream(format_number(operator.index(seed)))
    except TypeError:
        raise InputError(f"the seed must be a whole number, not {seed!r}") from None


@contextmanager
def _blaming(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
