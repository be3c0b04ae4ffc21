"""Users' own shapes and weight families."""

import inspect
import operator
import random
from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

from pydantic import create_model

from doubling.discovery import NEWER_NAMES, check_name
from doubling.errors import InputError, shown
from doubling.problems import Problem, problem_class
from doubling.problems.base import ABSENT
from generators.shapes import layouts
from generators.shapes.interface import SHAPES, Shape, Skeleton
from generators.specs import MAX_SET, Parameters
from generators.stream import Stream
from generators.weights import WEIGHT_FAMILIES
from generators.weights.family import Family, WeightSet

S = TypeVar("S", bound=Callable[..., Problem])
W = TypeVar("W", bound=Callable[..., Iterable[int]])

_BUILT_IN_FAMILIES = frozenset(WEIGHT_FAMILIES)


def shape(name: str, problem: str | None = None) -> Callable[[S], S]:
    """Add a shape of instances, such as a kind of graph, by decorating a function.

    The function has the form ``f(rng: random.Random, *, n: int, ...)``. It returns an instance of
    ``problem``, which is ``name`` by default. The instance's weights do not matter, since a weight
    family replaces them. The function's keyword parameters are the keys that a config may give. It
    must take all its randomness from ``rng``.

    >>> import networkx as nx, doubling, generators
    >>> @shape("wheel", problem="tsp")
    ... def wheel(rng, *, n: int):
    ...     return doubling.TSP(nx.wheel_graph(n))
    >>> generators.generate({"type": "wheel", "n": 6}, {"type": "ap", "size": 3}, seed=0).problem
    <TSP: n=6, 3 distinct weights>
    """
    check_name("shape", name)
    made = problem_class(problem or name).name
    if name in SHAPES and not isinstance(SHAPES[name].draw, _DrawShape) and name not in NEWER_NAMES:
        raise InputError(f"{name!r} is a built-in shape; choose another name")

    def register(function: S) -> S:
        model = _model_of("shape", name, function)
        if (axis := problem_class(made).size_axis) not in model.model_fields and problem is None:
            raise InputError(f"shape {name!r} needs the key {axis!r}, in which growth is fitted")
        if "shape" in model.model_fields:
            raise InputError(f"shape {name!r}: 'shape' cannot be a key of a config")
        SHAPES[name] = Shape(model, _DrawShape(function, made), made)
        return function

    return register


@dataclass(frozen=True)
class _DrawShape:
    function: Callable[..., Problem]
    problem: str

    def __call__(self, spec: Parameters, stream: Stream) -> Skeleton:
        blank = self.function(random.Random(stream.bits(128)), **dict(spec))
        if not isinstance(blank, Problem) or blank.name != self.problem:
            raise InputError(f"expected an instance of {self.problem}, not {shown(blank)}")
        items = int((blank.slots != ABSENT).sum())

        def fill(values: Sequence[int], stream: Stream) -> Problem:
            chosen = layouts.at_random(values, items, stream).tolist()
            return blank.with_weights(values[j] for j in chosen)

        return Skeleton(items, fill)


def weight_family(
    name: str, *, depends: str | Path | Sequence[str | Path] | None = None
) -> Callable[[W], W]:
    """Add a family of weights, by decorating a function that returns a set of integers.

    The function has the form ``f(rng: random.Random, *, size: int = 16, ...)``. Its keyword
    parameters, with their annotations and defaults, are the keys that a config may give. It must
    take all its randomness from ``rng``. ``depends`` lists all the files that it reads, relative to
    its own. A resumed sweep then makes its instances again only if one of them has changed.

    >>> from generators import generate
    >>> @weight_family("powers")
    ... def powers(rng, *, size: int = 4):
    ...     return [2**i for i in range(size)]
    >>> generate({"type": "tsp", "n": 5}, {"type": "powers", "size": 3}, seed=0).problem.values
    (1, 2, 4)
    """
    if not isinstance(name, str) or not name:
        raise InputError('a weight family needs a name: write @weight_family("name")')
    if name in _BUILT_IN_FAMILIES:
        raise InputError(f"{name!r} is a built-in weight family; choose another name")

    def register(function: W) -> W:
        model, files = _model_of("weight family", name, function), None
        if depends is not None:
            listed = [depends] if isinstance(depends, str | Path) else depends
            files = [Path(inspect.getfile(function)).absolute().parent / path for path in listed]
        WEIGHT_FAMILIES[name] = Family(model, _DrawWeights(function), files)
        return function

    return register


@dataclass(frozen=True)
class _DrawWeights:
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


def _model_of(kind: str, name: str, function: Callable[..., Any]) -> type[Parameters]:
    """A function as a model: its keywords are the keys of its entry in a config."""
    parameters = list(inspect.signature(function).parameters.values())
    if not parameters or parameters[0].kind is inspect.Parameter.KEYWORD_ONLY:
        raise InputError(f"{kind} {name!r}: its first parameter must be the random generator")
    hints = get_type_hints(function, include_extras=True)
    fields: dict[str, Any] = {}
    for key in parameters[1:]:
        named = key.kind in (key.KEYWORD_ONLY, key.POSITIONAL_OR_KEYWORD)
        if not named or key.name == "type" or key.name.startswith("_"):
            raise InputError(f"{kind} {name!r}: '{key}' cannot be a key of a config")
        default = ... if key.default is key.empty else key.default
        fields[key.name] = hints.get(key.name, Any), default
    return create_model(name, __base__=Parameters, __doc__=inspect.getdoc(function), **fields)
