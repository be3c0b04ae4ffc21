"""What a shape is: an instance that still lacks its weights."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from doubling.problems import Problem
from generators.specs import P
from generators.stream import Stream


@dataclass(frozen=True)
class Skeleton:
    """A number of edges or entries. ``fill`` spreads at most that many weights, using them all."""

    items: int
    fill: Callable[[Sequence[int], Stream], Problem]


@dataclass(frozen=True)
class Shape(Generic[P]):
    """A way to draw an instance without its weights, such as a graph. `shape` makes one.

    ``problem`` names the problem that it draws, if that is not the shape's own name.
    """

    parameters: type[P]
    draw: Callable[[P, Stream], Skeleton]
    problem: str | None = None

    @property
    def summary(self) -> str:
        """One line on what the shape is."""
        return inspect.cleandoc(self.parameters.__doc__ or "").partition("\n")[0]


SHAPES: dict[str, Shape[Any]] = {}


def built_in(
    name: str, parameters: type[P]
) -> Callable[[Callable[[P, Stream], Skeleton]], Shape[P]]:
    """Register the decorated function as the shape of the problem ``name``."""
    return lambda draw: SHAPES.setdefault(name, Shape(parameters, draw))
