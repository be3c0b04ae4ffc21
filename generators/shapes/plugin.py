"""Users' own shapes."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from doubling.discovery import NEWER_NAMES, check_name
from doubling.errors import InputError, shown
from doubling.problems import Problem, problem_class
from doubling.problems.base import ABSENT
from generators.keywords import model_of
from generators.parameters import Parameters
from generators.shapes import layouts
from generators.shapes.interface import SHAPES, Shape, Skeleton
from generators.stream import Stream

F = TypeVar("F", bound=Callable[..., Problem])


def shape(name: str, problem: str | None = None) -> Callable[[F], F]:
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
    if name in SHAPES and not isinstance(SHAPES[name].draw, _Draw) and name not in NEWER_NAMES:
        raise InputError(f"{name!r} is a built-in shape; choose another name")

    def register(function: F) -> F:
        model = model_of("shape", name, function)
        if (axis := problem_class(made).size_axis) not in model.model_fields and problem is None:
            raise InputError(f"shape {name!r} needs the key {axis!r}, in which growth is fitted")
        if "shape" in model.model_fields:
            raise InputError(f"shape {name!r}: 'shape' cannot be a key of a config")
        SHAPES[name] = Shape(model, _Draw(function, made), made)
        return function

    return register


@dataclass(frozen=True)
class _Draw:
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
