"""What the min-plus problems share: each output is the least of some sums of two entries."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, InvalidWitness, shown
from doubling.exact import Number
from doubling.problems.base import ABSENT, Problem, Sums, Value, weight_of


class PairwiseProblem(Problem):
    """A problem with two operands, whose items are the left entries and then the right ones.

    ``None`` or ``math.inf`` is an infinite entry. The value and the witness have the shape
    ``shape``, with ``None`` where no finite sum exists.
    """

    format = "operands"
    single_valued = False

    shape: tuple[int, ...]

    def _set_operands(self, left: Array, right: Array) -> None:
        self.left_shape, self.right_shape = left.shape, right.shape
        self._set_weights([*left.flat, *right.flat])
        self.validate()

    @abstractmethod
    def _terms(self, choices: Array) -> tuple[Array, Array, Array]:
        """For a witness: which choices are allowed, and the flat indices of both terms."""

    @abstractmethod
    def _finite(self, left: Array, right: Array) -> Array:
        """Which outputs are finite, given which entries are."""

    def check_value(self, value: Value) -> None:
        given, present = finite_entries(value, self.shape), self.slots != ABSENT
        if given.all() and present.all():
            return
        exists = self._finite(*self.halves(present))
        if (faults := np.argwhere(given != exists)).size:
            place = faults[0].tolist()
            if exists[tuple(place)]:
                raise InvalidWitness(
                    f"no choice is given at {place}, but a finite sum exists there"
                )
            raise InvalidWitness(f"a value is given at {place}, but no finite sum exists there")

    def halves(self, per_item: Array) -> tuple[Array, Array]:
        """Split one entry for each item into the shapes of the two operands."""
        cut = math.prod(self.left_shape)
        return per_item[:cut].reshape(self.left_shape), per_item[cut:].reshape(self.right_shape)

    def operands(self) -> tuple[list[Any], list[Any]]:
        """Both operands as lists, in the user's units."""
        left, right = self.halves(self.spread(self.values))
        return self.in_units(left.tolist()), self.in_units(right.tolist())

    def sums(self) -> Sums:
        used = [
            np.flatnonzero(np.bincount(half.ravel() + 1)[1:]).tolist()
            for half in self.halves(self.slots)
        ]

        def bounds(column: Sequence[int]) -> tuple[int, int]:
            sides = [[column[slot] for slot in side] or [0] for side in used]
            return sum(map(min, sides)), sum(map(max, sides))

        return Sums(2, 2, bounds, groups=tuple(map(tuple, used)))

    def score(self, witness: Any) -> Value:
        given = np.array(witness, dtype=object)
        if given.shape != self.shape:
            raise InvalidWitness(f"expected {' × '.join(map(str, self.shape))} indices")
        if not all(kind is type(None) or issubclass(kind, Integral) for kind in _kinds(given)):
            raise InvalidWitness("each entry must be a whole number or None")
        chosen = np.not_equal(given, np.array(None))
        try:
            allowed, *indices = self._terms(np.where(chosen, given, 0).astype(np.int64))
        except OverflowError:
            raise InvalidWitness("an index is far out of range") from None
        left, right = (
            half.ravel()[np.where(allowed, at, 0)]
            for half, at in zip(self.halves(self.slots), indices, strict=True)
        )
        if (bad := np.argwhere(chosen & ~(allowed & (left != ABSENT) & (right != ABSENT)))).size:
            raise InvalidWitness(
                f"the choice at {bad[0].tolist()} does not name two finite entries"
            )
        values = np.array([*self.values, 0], dtype=object)
        return np.where(chosen, values[left] + values[right], np.array(None)).tolist()

    def structure(self) -> tuple[Any, ...]:
        return self.left_shape, self.right_shape, *super().structure()


def finite_entries(value: Value, shape: tuple[int, ...]) -> Array:
    """Where a list or matrix, which must have this shape, is not ``None``."""
    entries = np.array(value, dtype=object)
    if entries.shape != shape:
        raise InvalidWitness(f"expected {' × '.join(map(str, shape))} values, not {shown(value)}")
    finite: Array = np.not_equal(entries, np.array(None))
    return finite


def _kinds(objects: Array) -> set[type]:
    return set(map(type, objects.flat))


def operand(name: str, given: Any, dimensions: int) -> Array:
    """Check a sequence or matrix, and return it as an array of exact numbers and ``None``."""
    rows: list[Any] = [given] if dimensions == 1 else _listed(name, given)
    rows = [_listed(name, row) for row in rows]
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{name}[{i}] has {len(row)} entries, but {name}[0] has {len(rows[0])}"
            )
        place = name if dimensions == 1 else f"{name}[{i}]"
        rows[i] = [w if type(w) is int else _entry(w, f"{place}[{j}]") for j, w in enumerate(row)]
    return np.array(rows[0] if dimensions == 1 else rows, dtype=object)


def _listed(name: str, given: Any) -> list[Any]:
    if isinstance(given, np.ndarray) and given.ndim and given.dtype.kind in "iu":
        return list(given.tolist())
    if isinstance(given, str | Mapping | Set) or not isinstance(given, Iterable):
        raise InputError(f"{name} has {shown(given)} where a list should be")
    return list(given)


def _entry(value: Any, place: str) -> Number | None:
    if value is None or (isinstance(value, float | np.floating) and value == math.inf):
        return None
    return weight_of(value, place)


def as_witness(choices: Array) -> list[Any]:
    """Turn an array of indices, negative for none, into a witness."""
    if choices.min() < 0:
        choices = np.where(choices < 0, np.array(None), choices)
    witness: list[Any] = choices.tolist()
    return witness
