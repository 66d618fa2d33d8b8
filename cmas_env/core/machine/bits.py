"""Machine instructions that Numba does not offer, and plain names for work on 64-bit words."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from .jit import inlined
from .structs import BYTE, WORD, SpanType, first_item

_DOUBLE_WORD = ir.IntType(128)


def _on_words(name: str, emit: Callable[..., Any], arity: int) -> Callable[..., int]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, *arguments)

    def unary(typing_context: Any, word: Any) -> Any:
        return types.int64(types.int64), generate

    def binary(typing_context: Any, left: Any, right: Any) -> Any:
        return types.int64(types.int64, types.int64), generate

    definition = unary if arity == 1 else binary
    definition.__name__ = name
    return cast(Callable[..., int], extending.intrinsic(definition))


def _folded_product(builder: Any, left: Any, right: Any) -> Any:
    product = builder.mul(builder.zext(left, _DOUBLE_WORD), builder.zext(right, _DOUBLE_WORD))
    return builder.trunc(builder.xor(product, builder.lshr(product, _DOUBLE_WORD(64))), WORD)


def _unsigned_less(builder: Any, left: Any, right: Any) -> Any:
    return builder.zext(builder.icmp_unsigned("<", left, right), WORD)


def _lowest_bit(builder: Any, word: Any) -> Any:
    return builder.cttz(word, ir.IntType(1)(0))


def _opaque(builder: Any, word: Any) -> Any:
    call = builder.call(ir.InlineAsm(ir.FunctionType(WORD, [WORD]), "", "=r,0"), [word])
    call.attributes = ir.FunctionAttributes(["nounwind", "readnone"])
    return call


# The word itself, with its origin hidden, so that LLVM cannot rewrite what led to it.
opaque = _on_words("opaque", _opaque, 1)
lowest_bit = _on_words("lowest_bit", _lowest_bit, 1)  # 64 if none is set
popcount = _on_words("popcount", ir.IRBuilder.ctpop, 1)
# Words are unsigned here. Numba's own + and * assume no overflow, and its >> copies the sign.
wrapping_add = _on_words("wrapping_add", ir.IRBuilder.add, 2)
wrapping_multiply = _on_words("wrapping_multiply", ir.IRBuilder.mul, 2)
shift_right = _on_words("shift_right", ir.IRBuilder.lshr, 2)
folded_product = _on_words("folded_product", _folded_product, 2)
unsigned_less = _on_words("unsigned_less", _unsigned_less, 2)


def _either(typing_context: Any, condition: Any, if_so: Any, if_not: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return types.int64(types.boolean, types.int64, types.int64), generate


def _prefetch(typing_context: Any, span: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [BYTE.as_pointer(), flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        start = (
            first_item(context, builder, arguments[0])
            if isinstance(span, SpanType)
            else arguments[0]
        )
        address = builder.gep(start, [arguments[1]])
        builder.call(function, [address, flag(0), flag(3), flag(1)])  # to read, and keep, as data
        return context.get_dummy_value()

    return types.none(span, types.int64), generate


# `if_so if condition else if_not` without a branch, for a condition that is a coin toss.
either: Callable[[bool, int, int], int] = extending.intrinsic(_either)
# (struct or span, offset): start to fetch the byte that lies so far behind its start.
prefetch: Callable[[Any, int], None] = extending.intrinsic(_prefetch)


@inlined
def either_or_item(condition: bool, if_so: int, item: int) -> int:
    """`either` with a value from memory, for which LLVM would bring the branch back."""
    return either(condition, if_so, opaque(item))


@inlined
def flipped(word: int, bit: int) -> int:
    return word ^ 1 << (bit & 63)


@inlined
def with_bit(word: int, bit: int, is_set: bool) -> int:
    return word | is_set << bit


@inlined
def next_bit_round(word: int, bit: int) -> int:
    """The lowest set bit above `bit`, or if there is none, the lowest of all."""
    above = word & -2 << bit
    return lowest_bit(either(above != 0, above, word))


@inlined
def has_flag(word: int, flag: int) -> bool:
    return word & flag != 0


@inlined
def distance(word: int, other: int) -> int:
    """The number of bits in which they differ."""
    return popcount(word ^ other)


@inlined
def halves(word: int) -> tuple[int, int]:
    return shift_right(word, 32), word & 0xFFFFFFFF


@inlined
def write_bits(word: int, bits: int, out: Any, first: int) -> None:
    """out[first + i] becomes bit i."""
    for bit in range(bits):
        out[np.uint64(first + bit)] = np.int32(word >> bit & 1)


@inlined
def bit_of(word: int, bit: int) -> int:
    return word >> bit & 1


def _copy_row(typing_context: Any, rows: Any, source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(rows)(context, builder, arguments[0])
        size = builder.extract_value(array.strides, 0)
        old, new = (builder.gep(array.data, [builder.mul(row, size)]) for row in arguments[1:])
        cgutils.raw_memcpy(builder, new, old, size, 1)
        return context.get_dummy_value()

    return types.none(rows, types.int64, types.int64), generate


# (rows, source, target): copy one row of a 2-D byte array over another.
copy_row: Callable[[Any, int, int], None] = extending.intrinsic(_copy_row)
