"""What every problem states about itself."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any, ClassVar, Literal, Self, TypeAlias

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, InvalidWitness, shown, unknown_name
from doubling.exact import Number, exact, simplest
from doubling.parameters import Parameter

Sense: TypeAlias = Literal["min", "max"]
Value: TypeAlias = Any
"""A number, or a list or matrix of numbers with ``None`` for infinity."""

ABSENT = -1
"""The slot of an item that has no weight: an infinite entry, or a missing edge."""


@dataclass(frozen=True)
class Sums:
    """Tells the solvers which sums of weights can be the value of a solution.

    The fewer such sums there are, the smaller the encoded range is. `of_any` is the simplest way to
    make one.

    Args:
        fewest: the least number of weights in a solution, counted with multiplicity.
        most: the greatest number, which is the paper's λ.
        bounds: a function that is given one integer for each distinct weight. It returns a lower
            and an upper bound on what those integers add up to in any solution.
        fold: 2 for an algorithm that adds two such sums before it compares them.
        once: whether each item counts at most once in a sum.
        groups: groups of indices into ``values``, if each sum has one term from each group.
    """

    fewest: int
    most: int
    bounds: Callable[[Sequence[int]], tuple[int, int]]
    fold: int = 1
    once: bool = False
    groups: tuple[tuple[int, ...], ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.fewest <= self.most:
            raise InputError(f"a sum cannot have from {self.fewest} to {self.most} terms")

    @classmethod
    def of_any(cls, fewest: int, most: int) -> "Sums":
        """Allow any ``fewest`` to ``most`` weights, with repeats. These are the paper's bounds."""

        def bounds(column: Sequence[int]) -> tuple[int, int]:
            low, high = min(column, default=0), max(column, default=0)
            return min(fewest * low, most * low), max(fewest * high, most * high)

        return cls(fewest, most, bounds)


Form: TypeAlias = Literal["vertices", "tour", "side", "edges", "predecessors", "indices"]


@dataclass(frozen=True)
class Witness:
    """Says what a problem's solutions are called, and how to read one from a solution file.

    ``form`` is the name of a built-in parser (see docs/formats.md), or a function. The function is
    given the file's rows as lists of words, with whole numbers as ``int``, and returns the witness.
    """

    name: str
    form: Form | Callable[[list[list[Any]]], Any]


@dataclass(frozen=True)
class Reading:
    """How a file was read: a line that says what it holds, and all that was dropped or assumed.

    It is ``guessed`` if the file is a plain table, and nothing but its shape told its kind.
    ``target`` is the value that the file asks for, which `doubling.solve` takes as it is.
    """

    summary: str
    notes: tuple[str, ...] = ()
    guessed: bool = False
    target: str | None = None


class Problem(ABC):
    """The base class of all problems. An object of a subclass is one instance.

    An instance consists of *items*, such as edges or the entries of a matrix, each with a weight.
    Item ``i`` weighs ``values[slots[i]] / scale``. To add a problem, write a subclass with the
    methods `sums` and `score`, and decorate it with `doubling.problem`.

    Attributes:
        values: the distinct weights, as Python integers in ascending order.
        value_array: the same as an array, of machine words if the sum of any two fits into one.
        slots: for each item, the index of its weight in ``values``.
        scale: the common denominator of the weights. It is 1 unless the input had fractions.
        name: the name that configs and commands use. A subclass sets this and the following.
        sense: ``min`` or ``max``.
        parameters: its `Parameter` objects. Each is a keyword of the constructor and an attribute.
        size_axis: ``n``, or the parameter that running times mostly depend on.
        witness: a `Witness`, which says how solutions are named and read.
        format: the file format in which instances are written.
        single_valued: ``False`` if the answer is a list or a matrix, and not one number.
        item_numbers: the names of further numbers that each item has, such as a knapsack's
            ``sizes``. Each is a keyword of the constructor and an attribute.
    """

    name: ClassVar[str]
    sense: Sense = "min"
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    size_axis: ClassVar[str] = "n"
    witness: ClassVar[Witness] = Witness("witness", "indices")
    format: ClassVar[str] = "json"
    single_valued: ClassVar[bool] = True
    item_numbers: ClassVar[tuple[str, ...]] = ()

    n: int
    slots: Array
    scale: int
    reading: Reading | None = None
    """For an instance from a file."""

    def __init__(self, weights: Iterable[Any], **parameters: Any) -> None:
        """A problem on a plain list of ``n`` weights."""
        further = {name: parameters.pop(name, None) for name in self.item_numbers}
        self._set_parameters(parameters)
        self._set_weights(_exact_weights(weights))
        self.n = len(self.slots)
        for name, given in further.items():
            numbers = [*given] if isinstance(given, Iterable) else None
            if numbers is None or len(numbers) != self.n:
                raise InputError(f"{name} must have a number for each of the {self.n:,} items")
            setattr(self, name, tuple(weight_of(x, f"{name}[{i}]") for i, x in enumerate(numbers)))
        self.validate()

    def _set_parameters(self, given: dict[str, Any]) -> None:
        names = [parameter.name for parameter in self.parameters]
        if unknown := given.keys() - names:
            raise InputError(unknown_name(f"parameter of {self.name}", min(unknown), names))
        for parameter in self.parameters:
            value = given.get(parameter.name, parameter.default)
            setattr(self, parameter.name, parameter.check(value))

    @property
    def arguments(self) -> dict[str, Any]:
        """The value of each parameter."""
        return {parameter.name: getattr(self, parameter.name) for parameter in self.parameters}

    def validate(self) -> None:  # noqa: B027
        """Raise `InputError` if the data are not a valid instance of the problem."""

    @property
    def values(self) -> tuple[int, ...]:
        return self._values

    @values.setter
    def values(self, values: tuple[int, ...]) -> None:
        self._values = values
        fits = not values or max(-values[0], values[-1]) < 2**62
        self.value_array: Array = np.fromiter(values, np.int64 if fits else object, len(values))

    @abstractmethod
    def sums(self) -> Sums:
        """Describe the sums that are values of feasible solutions."""

    @abstractmethod
    def score(self, witness: Any) -> Value:
        """Like `evaluate`, in the integer units of ``values``."""

    def structure(self) -> tuple[Any, ...]:
        """All that defines the instance apart from its weights."""
        return *self.arguments.values(), *(getattr(self, name) for name in self.item_numbers)

    @classmethod
    def examples(cls) -> list[Self]:
        """Tiny instances that `warm_up` solves, so that all of an algorithm gets compiled."""
        return []

    def has_solution(self) -> bool | None:
        """Whether anything is feasible; ``None`` if only a search could tell."""
        return None

    def obstacle(self) -> str | None:
        """An evident reason why nothing is feasible, if there is one."""
        return None

    def check_value(self, value: Value) -> None:
        """Raise `InvalidWitness` if no weights could make this the optimum."""
        exists = self.has_solution()
        if value is None and exists:
            raise InvalidWitness("no solution is given, but there is one")
        if value is not None and exists is False:
            raise InvalidWitness("a value is given, but nothing is feasible")

    def obvious_bound(self) -> int:
        """A bound on the optimum that takes no search, in the units of ``values``."""
        low, high = self.sums().bounds(self.values)
        return low if self.sense == "min" else high

    def trivial_share(self, value: Value) -> float:
        """Given the optimum in the user's units, the share of it that meets `obvious_bound`."""
        entries, bound = np.array(value, dtype=object), self.in_units(self.obvious_bound())
        return float((entries == bound).sum() / max(1, np.not_equal(entries, np.array(None)).sum()))

    def evaluate(self, witness: Any) -> Value:
        """Return the value of a solution in the user's units, or raise `InvalidWitness`."""
        value = self.score(witness)
        self.check_value(value)
        return self.in_units(value)

    def in_units(self, value: Value) -> Value:
        """Convert a value from the integer units of ``values`` to the user's."""
        if self.scale == 1 or value is None:
            return value
        if isinstance(value, list):
            return [self.in_units(entry) for entry in value]
        return simplest(Fraction(value, self.scale))

    @property
    def weights(self) -> list[Any]:
        """The integer weight of each item, ``None`` where it is infinite."""
        weights: list[Any] = self.spread(self.values).tolist()
        return weights

    def spread(self, column: Sequence[int]) -> Array:
        """Give each item the entry of ``column`` that belongs to its weight, as Python objects."""
        return np.array([*column, None], dtype=object)[self.slots]

    def with_values(self, values: Sequence[int]) -> Self:
        """Return a copy with other distinct weights: ``values[j]`` replaces ``self.values[j]``.

        Raises `InputError` if the problem does not allow these weights.
        """
        if len(values) != len(self.values):
            raise InputError(f"expected {len(self.values)} weights, not {len(values)}")
        other = self.with_equivalent_values(_exact_weights(values))
        other.validate()
        return other

    def with_equivalent_values(self, values: Sequence[Number]) -> Self:
        """Like `with_values`, but unchecked. The new weights must order all solutions alike."""
        other = copy.copy(self)
        other._set_weights(values)
        other.slots = np.append(other.slots, ABSENT)[self.slots]
        return other

    def _set_weights(self, weights: Iterable[Number | None]) -> None:
        items = list(weights)
        distinct = sorted(w for w in set(items) if w is not None)
        slot_of: dict[Number | None, int] = {w: j for j, w in enumerate(distinct)}
        slot_of[None] = ABSENT
        self.scale = math.lcm(*{w.denominator for w in distinct})
        self.values = tuple(int(w * self.scale) for w in distinct)
        self.slots = np.fromiter(map(slot_of.__getitem__, items), np.int64, len(items))

    def with_weights(self, weights: Iterable[Any]) -> Self:
        """Return a copy with other weights, one for each edge or finite entry."""
        other, present = copy.copy(self), self.slots != ABSENT
        other._set_weights(_exact_weights(weights))
        if len(other.slots) != present.sum():
            raise InputError(f"expected {present.sum()} weights, not {len(other.slots)}")
        other.slots = np.append(other.slots, ABSENT)[np.where(present, present.cumsum() - 1, -1)]
        other.validate()
        return other

    def indices(self, witness: Any) -> list[int]:
        """The items that a witness lists, which must all exist and differ."""
        if not isinstance(witness, Iterable):
            raise InvalidWitness(f"expected a list of indices, not {shown(witness)}")
        seen: dict[int, None] = {}
        for index in witness:
            if not isinstance(index, Integral) or not 0 <= int(index) < len(self.slots):
                raise InvalidWitness(f"{shown(index)} is no index from 0 to {len(self.slots) - 1}")
            if int(index) in seen:
                raise InvalidWitness(f"index {index} occurs twice")
            seen[int(index)] = None
        return list(seen)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, type(self))
            and (self.values, self.scale) == (other.values, other.scale)
            and np.array_equal(self.slots, other.slots)
            and self.structure() == other.structure()
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: n={self.n}, {len(self.values)} distinct weights>"


def weight_of(value: object, place: str) -> Number:
    """Convert one weight exactly; ``place`` names it in the complaint."""
    try:
        return exact(value)
    except InputError as error:
        raise InputError(f"{place}: {error.cause}") from None


def _exact_weights(weights: Iterable[Any]) -> list[Number]:
    if not isinstance(weights, Iterable):
        raise InputError(f"expected a list of weights, not {shown(weights)}")
    return [w if type(w) is int else weight_of(w, f"weight {i}") for i, w in enumerate(weights)]
