"""Four words as one value, with +, &, | and ^. LLVM maps it to the processor's vectors."""

# mypy: allow-subclassing-any, allow-untyped-decorators

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

from .structs import WORD, item_address, tag_access

LANES = 4
Lanes = Any

_VECTOR = ir.VectorType(WORD, LANES)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


_LANES = _LanesType()


@extending.register_model(_LanesType)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _define_operator(symbol: Callable[..., Any], emit: Callable[..., Any]) -> None:
    @extending.type_callable(symbol)
    def typer(context: Any) -> Any:
        return lambda left, right: _LANES if left == right == _LANES else None

    @extending.lower_builtin(symbol, _LanesType, _LanesType)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, *arguments)


_define_operator(operator.add, ir.IRBuilder.add)
_define_operator(operator.and_, ir.IRBuilder.and_)
_define_operator(operator.or_, ir.IRBuilder.or_)
_define_operator(operator.xor, ir.IRBuilder.xor)


def splat(builder: Any, value: Any, count: int) -> Any:
    """Emit a vector that holds `value` in every place."""
    first = builder.insert_element(ir.VectorType(value.type, count)(None), value, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, count)(None))


def load_vector(context: Any, builder: Any, signature: Any, arguments: Any, vector: Any) -> Any:
    """Emit a load, for a call whose first arguments are a span and an index."""
    address = item_address(context, builder, signature, arguments, _bytes_of(vector))
    load = builder.load(builder.bitcast(address, vector.as_pointer()), align=1)
    return tag_access(builder, load, signature.args[0].name)


def as_mask(builder: Any, answers: Any) -> Any:
    """Emit a word with one bit for each of a vector's answers."""
    return builder.zext(builder.bitcast(answers, ir.IntType(answers.type.count)), WORD)


def _bytes_of(vector: Any) -> int:
    return int(vector.count * getattr(vector.element, "width", 32) // 8)


def _spread(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return splat(builder, arguments[0], LANES)

    return _LANES(types.int64), generate


def _load_lanes(typing_context: Any, span: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return load_vector(context, builder, signature, arguments, _VECTOR)

    return _LANES(span, types.int64), generate


def _store_lanes(typing_context: Any, span: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = item_address(context, builder, signature, arguments, _bytes_of(_VECTOR))
        target = builder.bitcast(address, _VECTOR.as_pointer())
        tag_access(builder, builder.store(arguments[2], target, align=1), span.name)
        return context.get_dummy_value()

    return types.none(span, types.int64, _LANES), generate


def _nonzero_lanes(typing_context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return as_mask(builder, builder.icmp_unsigned("!=", arguments[0], _VECTOR(None)))

    return types.int64(_LANES), generate


def _count_bits(typing_context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = builder.bitcast(arguments[0], ir.IntType(64 * LANES))
        return builder.trunc(builder.ctpop(whole), WORD)

    return types.int64(_LANES), generate


spread: Callable[[int], Lanes] = extending.intrinsic(_spread)
load_lanes: Callable[[Any, int], Lanes] = extending.intrinsic(_load_lanes)
store_lanes: Callable[[Any, int, Lanes], None] = extending.intrinsic(_store_lanes)
nonzero_lanes: Callable[[Lanes], int] = extending.intrinsic(_nonzero_lanes)  # as a mask
count_bits: Callable[[Lanes], int] = extending.intrinsic(_count_bits)
