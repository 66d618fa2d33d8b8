"""Sums over runs of single-precision numbers, eight at a time.

Numba would vectorise them only by reordering, which lets the result depend on the processor.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from cmas_env.core.machine.structs import WORD, item_address, tag_access

VECTOR = 8
_FLOATS = ir.VectorType(ir.FloatType(), VECTOR)


def _vectors(
    context: Any, builder: Any, kind: Any, span: Any, first: Any, stride: Any = None
) -> Callable[[Any], Any]:
    """Emit the start of a run, and give a function from a vector's number to its address."""
    call = types.none(kind, types.int64)
    start = builder.bitcast(
        item_address(context, builder, call, (span, first)), _FLOATS.as_pointer()
    )
    return lambda number: builder.gep(start, [builder.mul(number, stride or WORD(1))])


def _count(builder: Any, size: Any) -> Any:
    return builder.udiv(builder.add(size, WORD(VECTOR - 1)), WORD(VECTOR))


def _dot(typing_context: Any, one: Any, first: Any, other: Any, size: Any, stride: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left = _vectors(context, builder, one, arguments[0], arguments[1], arguments[4])
        right = _vectors(context, builder, other, arguments[2], WORD(0))
        sums = cgutils.alloca_once_value(builder, _FLOATS(None))
        with cgutils.for_range(builder, _count(builder, arguments[3])) as loop:
            factors = (builder.load(side(loop.index), align=4) for side in (left, right))
            builder.store(builder.fadd(builder.load(sums), builder.fmul(*factors)), sums)
        vector = builder.load(sums)
        parts = [builder.extract_element(vector, WORD(place)) for place in range(VECTOR)]
        while (half := len(parts) // 2) > 0:
            parts = list(map(builder.fadd, parts[:half], parts[half:]))
        return parts[0]

    return types.float32(one, types.int64, other, types.int64, types.int64), generate


def _combining(emit: Callable[..., Any]) -> Any:
    def combine(typing_context: Any, out: Any, one: Any, first: Any, size: Any, stride: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            target = _vectors(context, builder, out, arguments[0], WORD(0))
            run = _vectors(context, builder, one, arguments[1], arguments[2], arguments[4])
            with cgutils.for_range(builder, _count(builder, arguments[3])) as loop:
                terms = (builder.load(side(loop.index), align=4) for side in (target, run))
                stored = builder.store(emit(builder, *terms), target(loop.index), align=4)
                tag_access(builder, stored, out.name)
            return context.get_dummy_value()

        return types.none(out, one, types.int64, types.int64, types.int64), generate

    return extending.intrinsic(combine)


# All run on to a whole number of vectors. Those of `one` lie `stride` vectors apart.
# (one, first, other, size, stride): the sum of one[first + i] · other[i].
dot: Callable[[Any, int, Any, int, int], float] = extending.intrinsic(_dot)
# (out, one, first, size, stride): out[i] ± one[first + i], in place.
add_run: Callable[[Any, Any, int, int, int], None] = _combining(ir.IRBuilder.fadd)
subtract_run: Callable[[Any, Any, int, int, int], None] = _combining(ir.IRBuilder.fsub)
