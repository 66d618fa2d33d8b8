"""Questions about a run of a span's items, each answered by a few vector instructions."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from .bits import opaque
from .jit import inlined
from .lanes import as_mask, load_vector, splat
from .structs import WORD, dtype_of, first_item, span_length, tag_access

RUN = 32  # the items that each of these looks at
LONG_RUN = 64  # and those of `near_tags`


def _highest(typing_context: Any, span: Any, first: Any) -> Any:
    is_float = dtype_of(span.item).kind == "f"

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.FloatType() if is_float else ir.IntType(32), RUN)
        name = "llvm.vector.reduce." + (f"fmax.v{RUN}f32" if is_float else f"smax.v{RUN}i32")
        kind = ir.FunctionType(vector.element, [vector])
        reduce = cgutils.get_or_insert_function(builder.module, kind, name)
        items = load_vector(context, builder, signature, arguments, vector)
        return builder.call(reduce, [items], fastmath=("nnan", "nsz") if is_float else ())

    return (types.float32 if is_float else types.int32)(span, types.int64), generate


def _equal(typing_context: Any, span: Any, first: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wanted = splat(builder, arguments[2], 8)
        items = load_vector(context, builder, signature, arguments, wanted.type)
        return as_mask(builder, builder.fcmp_ordered("==", items, wanted))

    return types.int64(span, types.int64, value), generate


def _tags_like(typing_context: Any, span: Any, first: Any, tag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wanted = splat(builder, builder.trunc(arguments[2], ir.IntType(16)), RUN)
        items = load_vector(context, builder, signature, arguments, wanted.type)
        return as_mask(builder, builder.icmp_signed("==", items, wanted))

    return types.int64(span, types.int64, types.int64), generate


def _near_tags(typing_context: Any, span: Any, first: Any, tag: Any, reach: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), LONG_RUN)
        kind = ir.FunctionType(vector, [vector])
        count = cgutils.get_or_insert_function(builder.module, kind, f"llvm.ctpop.v{LONG_RUN}i8")

        def spread(word: Any) -> Any:
            return splat(builder, builder.trunc(word, vector.element), LONG_RUN)

        def differing(byte: int) -> Any:
            at = arguments[0], builder.add(arguments[1], WORD(LONG_RUN * byte))
            items = load_vector(context, builder, signature, at, vector)
            wanted = spread(builder.lshr(arguments[2], WORD(8 * byte)))
            return builder.call(count, [builder.xor(items, wanted)])

        distances = builder.add(differing(0), differing(1))
        return as_mask(builder, builder.icmp_signed("<=", distances, spread(arguments[3])))

    return types.int64(span, types.int64, types.int64, types.int64), generate


def _bit_of_eight(typing_context: Any, span: Any, first: Any, bit: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = load_vector(context, builder, signature, arguments, ir.VectorType(WORD, 8))
        signs = builder.shl(words, splat(builder, builder.sub(WORD(63), arguments[2]), 8))
        return as_mask(builder, builder.icmp_signed("<", signs, words.type(None)))

    return types.int64(span, types.int64, types.int64), generate


def _products_above(
    typing_context: Any, span: Any, first: Any, places: Any, start: Any, terms: Any, bar: Any
) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factors, first, places, start, terms, bar = arguments
        word = ir.IntType(32)
        words, floats = (ir.VectorType(kind, 8) for kind in (word, ir.FloatType()))

        def plus(lanes: Any, number: Any) -> Any:
            spread = splat(builder, builder.trunc(number, word), 8)
            return builder.add(builder.bitcast(lanes, words), spread)

        length = builder.trunc(span_length(context, builder, factors), word)
        at, last = plus(places, first), splat(builder, builder.sub(length, word(1)), 8)
        at = builder.select(builder.icmp_unsigned("<", at, last), at, last)
        items = builder.bitcast(first_item(context, builder, factors), floats.element.as_pointer())
        found = floats(None)
        for lane in map(word, range(8)):
            place = builder.zext(builder.extract_element(at, lane), WORD)
            factor = tag_access(builder, builder.load(builder.gep(items, [place])), span.name)
            found = builder.insert_element(found, factor, lane)
        products = builder.fmul(builder.sitofp(plus(terms, start), floats), found)
        return as_mask(builder, builder.fcmp_ordered(">", products, splat(builder, bar, 8)))

    return types.int64(span, types.int64, places, types.int64, terms, types.float32), generate


# (span, first, places, start, terms, bar), with lanes of eight 32-bit numbers: bit i says whether
# (start + term i) × item (first + place i) is above the bar. The last item stands for later ones.
products_above: Callable[..., int] = extending.intrinsic(_products_above)
# (span, first): the highest of a run of 32-bit numbers.
highest: Callable[[Any, int], Any] = extending.intrinsic(_highest)
# (span, first, bit): bit i is that bit of word first + i.
bit_of_eight: Callable[[Any, int, int], int] = extending.intrinsic(_bit_of_eight)
# (span, first, tag): bit i says whether item first + i is that 16-bit number.
tags_like: Callable[[Any, int, int], int] = extending.intrinsic(_tags_like)
# (span, first, tag, reach): bit i says whether tag i differs in so few bits. From `first` on,
# the span holds the low bytes of a long run of tags, and then their high bytes.
near_tags: Callable[[Any, int, int, int], int] = extending.intrinsic(_near_tags)
_equal_of_eight: Callable[[Any, int, float], int] = extending.intrinsic(_equal)


@inlined
def matches(span: Any, first: int, value: float) -> int:
    """Bit i says whether item `first` + i is that number."""
    mask = 0
    for eight in range(RUN // 8):  # LLVM would join these with shuffles, which take longer
        mask |= opaque(_equal_of_eight(span, first + 8 * eight, value)) << 8 * eight
    return mask
