"""Four words as one value, with +, &, | and ^. LLVM maps it to whatever vectors the processor has."""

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


def _spread(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], _INDEX(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))

    return _LANES(types.int64), generate


def _load_lanes(typing_context: Any, span: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = item_address(context, builder, signature, arguments)
        load = builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=1)
        return tag_access(builder, load, span.name)

    return _LANES(span, types.int64), generate


def _store_lanes(typing_context: Any, span: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = item_address(context, builder, signature, arguments)
        target = builder.bitcast(address, _VECTOR.as_pointer())
        tag_access(builder, builder.store(arguments[2], target, align=1), span.name)
        return context.get_dummy_value()

    return types.none(span, types.int64, _LANES), generate


def _lane(typing_context: Any, lanes: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.extract_element(*arguments)

    return types.int64(_LANES, types.int64), generate


def _any_bit(typing_context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = ir.IntType(64 * LANES)
        return builder.icmp_unsigned("!=", builder.bitcast(arguments[0], whole), whole(0))

    return types.boolean(_LANES), generate


def _count_bits(typing_context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = builder.bitcast(arguments[0], ir.IntType(64 * LANES))
        return builder.trunc(builder.ctpop(whole), WORD)

    return types.int64(_LANES), generate


spread: Callable[[int], Lanes] = extending.intrinsic(_spread)
load_lanes: Callable[[Any, int], Lanes] = extending.intrinsic(_load_lanes)
store_lanes: Callable[[Any, int, Lanes], None] = extending.intrinsic(_store_lanes)
lane: Callable[[Lanes, int], int] = extending.intrinsic(_lane)
any_bit: Callable[[Lanes], bool] = extending.intrinsic(_any_bit)
count_bits: Callable[[Lanes], int] = extending.intrinsic(_count_bits)
