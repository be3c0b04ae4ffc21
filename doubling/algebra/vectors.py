"""Vectors of 16 integers, as values inside kernels.

They compile to LLVM's generic vectors and name no instruction set: LLVM maps them to AVX-512, AVX2,
SSE2 or NEON, as the machine allows. Vectors take ``+ - * & | ^ >> < <= ==``; a comparison gives a
mask. Memory is addressed as ``array[row, column]`` without bounds checks, and a one-dimensional
array ignores the row.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, Self, cast

from llvmlite import ir
from numba import types
from numba.extending import models, overload, register_model

from doubling.algebra.jit import element_pointer, primitive

LANES = 16


def padded(count: int, multiple: int = LANES) -> int:
    """Round up to whole vectors."""
    return -(-count // multiple) * multiple


class Lanes(Protocol):
    """A vector, or a mask, as a kernel's annotations name it. Arithmetic wraps around."""

    def __add__(self, other: Self | int) -> Self: ...
    def __sub__(self, other: Self | int) -> Self: ...
    def __mul__(self, other: Self | int) -> Self: ...
    def __and__(self, other: Self | int) -> Self: ...
    def __or__(self, other: Self | int) -> Self: ...
    def __xor__(self, other: Self | int) -> Self: ...
    def __rshift__(self, other: Self | int) -> Self: ...
    def __lt__(self, other: Self | int) -> Self: ...
    def __le__(self, other: Self | int) -> Self: ...
    def __eq__(self, other: Self | int) -> Self: ...  # type: ignore[override]


# `primitive`, by what the operation gives.
gives_lanes = cast(Callable[[Any], Callable[..., Lanes]], primitive)
gives_integer = cast(Callable[[Any], Callable[..., int]], primitive)


class Vector(types.Type):  # type: ignore[misc]
    """The Numba type of 16 lanes of ``dtype``."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        lane = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(lane, LANES))


register_model(Vector)(_Model)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The pointer to the element that the first three arguments (array, row, column) name."""
    kinds, values = signature.args, arguments
    indices = [context.cast(builder, values[i], kinds[i], types.intp) for i in (1, 2)]
    return element_pointer(context, builder, kinds[0], values[0], indices[-kinds[0].ndim :])


def _vector_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = context.get_value_type(Vector(signature.args[0].dtype))
    return builder.bitcast(_address(context, builder, signature, arguments), vector.as_pointer())


def shuffle(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    """Pick lanes of two vectors laid end to end."""
    picks = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)
    return builder.shuffle_vector(first, second, picks)


def _repeat(builder: Any, scalar: Any) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, LANES), ir.Undefined)
    return shuffle(
        builder, builder.insert_element(empty, scalar, ir.IntType(32)(0)), empty, [0] * 16
    )


@gives_integer
def get(_: Any, array: Any, row: Any, column: Any) -> Any:
    """One element."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments))

    return array.dtype(array, row, column), code


@primitive
def put(_: Any, array: Any, row: Any, column: Any, value: Any) -> Any:
    """Write one element."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        element = context.cast(builder, arguments[3], signature.args[3], array.dtype)
        builder.store(element, _address(context, builder, signature, arguments))

    return types.void(array, row, column, value), code


@gives_lanes
def load(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Sixteen consecutive elements."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_vector_address(context, builder, signature, arguments), align=1)

    return Vector(array.dtype)(array, row, column), code


@primitive
def store(_: Any, array: Any, row: Any, column: Any, vector: Any) -> Any:
    """Write sixteen consecutive elements."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target = _vector_address(context, builder, signature, arguments)
        builder.store(arguments[3], target, align=1)

    return types.void(array, row, column, Vector(array.dtype)), code


@gives_lanes
def splat(_: Any, like: Any, scalar: Any) -> Any:
    """A scalar in every lane, with the element type of the array or vector ``like``."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeat(builder, context.cast(builder, arguments[1], signature.args[1], like.dtype))

    return Vector(like.dtype)(like, scalar), code


@gives_lanes
def select(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    """Take ``chosen`` in the lanes where the mask is set, and ``other`` elsewhere."""
    return chosen(mask, chosen, chosen), lambda c, builder, s, arguments: builder.select(*arguments)


@gives_lanes
def minimum(_: Any, first: Any, second: Any) -> Any:
    """The lesser in each lane."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(_compare("<")(builder, first.dtype, *arguments), *arguments)

    return first(first, first), code


@gives_integer
def bits(_: Any, mask: Any) -> Any:
    """A mask as an integer, lane 0 in the lowest bit."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.zext(builder.bitcast(arguments[0], ir.IntType(LANES)), ir.IntType(64))

    return types.int64(mask), code


@gives_integer
def popcount(_: Any, word: Any) -> Any:
    """The number of set bits of a 64-bit word."""
    return types.int64(types.int64), lambda c, builder, s, arguments: builder.ctpop(arguments[0])


@gives_integer
def lowest_bit(_: Any, word: Any) -> Any:
    """The index of the lowest set bit of a non-zero 64-bit word."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), code


def _compare(sign: str) -> Callable[..., Any]:
    def emit(builder: Any, dtype: Any, first: Any, second: Any) -> Any:
        return (builder.icmp_signed if dtype.signed else builder.icmp_unsigned)(sign, first, second)

    return emit


def _instruction(signed: str, unsigned: str | None = None) -> Callable[..., Any]:
    def emit(builder: Any, dtype: Any, first: Any, second: Any) -> Any:
        return getattr(builder, unsigned if unsigned and not dtype.signed else signed)(
            first, second
        )

    return emit


def _define(operators: list[Any], emit: Callable[..., Any], gives_mask: bool = False) -> None:
    """Give vectors an operator, whose right side may also be a scalar."""

    def typed(_: Any, first: Any, second: Any) -> Any:
        def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            left, right = arguments
            if not isinstance(second, Vector):
                right = _repeat(builder, context.cast(builder, right, second, first.dtype))
            return emit(builder, first.dtype, left, right)

        return (Vector(types.boolean) if gives_mask else first)(first, second), code

    apply = primitive(typed)

    def implementation(first: Any, second: Any) -> Any:
        if isinstance(first, Vector) and (second == first or isinstance(second, types.Integer)):
            return lambda first, second: apply(first, second)
        return None

    for each in operators:
        overload(each, jit_options={"forceinline": True}, strict=False)(implementation)


_define([operator.add, operator.iadd], _instruction("add"))
_define([operator.sub], _instruction("sub"))
_define([operator.mul], _instruction("mul"))
_define([operator.and_], _instruction("and_"))
_define([operator.or_, operator.ior], _instruction("or_"))
_define([operator.xor, operator.ixor], _instruction("xor"))
_define([operator.rshift], _instruction("ashr", "lshr"))
_define([operator.lt], _compare("<"), gives_mask=True)
_define([operator.le], _compare("<="), gives_mask=True)
_define([operator.eq], _compare("=="), gives_mask=True)
