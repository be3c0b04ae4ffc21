"""Users' own weight families."""

import operator
import random
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from doubling.errors import InputError
from generators.keywords import model_of
from generators.parameters import MAX_SET, Parameters
from generators.stream import Stream
from generators.weights import WEIGHT_FAMILIES
from generators.weights.family import Family, WeightSet

F = TypeVar("F", bound=Callable[..., Iterable[int]])

_BUILT_IN = frozenset(WEIGHT_FAMILIES)


def weight_family(name: str) -> Callable[[F], F]:
    """Add a family of weights, by decorating a function that returns a set of integers.

    The function has the form ``f(rng: random.Random, *, size: int = 16, ...)``. Its keyword
    parameters, with their annotations and defaults, are the keys that a config may give. It must
    take all its randomness from ``rng``.

    >>> from generators import generate
    >>> @weight_family("powers")
    ... def powers(rng, *, size: int = 4):
    ...     return [2**i for i in range(size)]
    >>> generate({"type": "tsp", "n": 5}, {"type": "powers", "size": 3}, seed=0).problem.values
    (1, 2, 4)
    """
    if not isinstance(name, str) or not name:
        raise InputError('a weight family needs a name: write @weight_family("name")')
    if name in _BUILT_IN:
        raise InputError(f"{name!r} is a built-in weight family; choose another name")

    def register(function: F) -> F:
        WEIGHT_FAMILIES[name] = Family(model_of("weight family", name, function), _Draw(function))
        return function

    return register


@dataclass(frozen=True)
class _Draw:
    function: Callable[..., Iterable[int]]

    def __call__(self, spec: Parameters, stream: Stream, items: int) -> WeightSet:
        given = self.function(random.Random(stream.bits(128)), **dict(spec))
        if not isinstance(given, Iterable):
            raise InputError(f"expected a collection of integers, not {type(given).__name__}")
        values = [_integer(value) for value in islice(given, MAX_SET + 1)]
        if not 0 < len(values) <= MAX_SET:
            raise InputError(f"a family must give from 1 to {MAX_SET:,} weights")
        ordered = sorted(values) if isinstance(given, Set) else list(dict.fromkeys(values))
        return WeightSet(stream.child("order").shuffled(ordered))


def _integer(value: Any) -> int:
    try:
        return int(operator.index(value))
    except TypeError:
        raise InputError(f"{value!r} is not an integer") from None
