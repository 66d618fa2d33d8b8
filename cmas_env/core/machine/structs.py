"""C-like structs for Numba, laid out in plain byte arrays.

Numba's own containers each lack something that the core needs. A record's size is part of its
type, so every rule setting would compile anew; tuples of arrays are slow to pass; and jitclasses
neither cache nor pickle. Here a struct is one pointer, and a `Span` field holds the distance to
its items. So a world is one run of bytes of any size, and copying the bytes copies the world.

With NUMBA_BOUNDSCHECK=1, an index outside a span raises IndexError.
"""

# mypy: allow-subclassing-any, allow-untyped-decorators

import inspect
import operator
from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Generic, TypeVar, get_args, get_origin

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate

Item = TypeVar("Item", covariant=True)

Byte = Annotated[int, np.int8]
Int16 = Annotated[int, np.int16]
Int32 = Annotated[int, np.int32]
Int64 = Annotated[int, np.int64]
Float32 = Annotated[float, np.float32]
Float64 = Annotated[float, np.float64]
Pointer = Annotated[Item, np.intp]
# An Int32 that a case of a kernel may take for a constant: see linking.py.
Known = Annotated[int, np.int32, "known"]
KNOWN_PREFIX, UNKNOWN = "cmas.known.", -1

SPAN = np.dtype([("distance", np.int64), ("length", np.int64)], align=True)
BYTE, WORD = ir.IntType(8), ir.IntType(64)


class Span(Generic[Item]):
    """A field that stands for a run of numbers or structs. Indices do not wrap around."""

    def __getitem__(self, index: int) -> Item:
        raise TypeError("spans are read by compiled code")

    def __setitem__(self, index: int, value: Any) -> None:
        raise TypeError("spans are written by compiled code")

    def __len__(self) -> int:
        raise TypeError("spans are measured by compiled code")


class Struct:
    """Subclasses declare their fields by annotation. Compiled code reads all integers as int64.

    A subclass of a struct adds its fields at the end. It may narrow a pointer or a span.
    """

    dtype: ClassVar[np.dtype[Any]]
    fields: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        cls.fields = getattr(cls, "fields", {}) | inspect.get_annotations(cls)
        layout = [(name, dtype_of(kind)) for name, kind in cls.fields.items()]
        cls.dtype = np.dtype(layout, align=True)


def is_span(kind: Any) -> bool:
    return get_origin(kind) is Span


def is_struct(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Struct)


def dtype_of(kind: Any) -> np.dtype[Any]:
    if is_span(kind):
        return SPAN
    dtype: np.dtype[Any] = kind.dtype if is_struct(kind) else np.dtype(get_args(kind)[1])
    return dtype


def offset_of(struct: type[Struct], name: str) -> int:
    fields: Any = struct.dtype.fields
    return int(fields[name][1])


class StructType(types.Type):
    """`traits` and `parts` are known while a function is typed, and so choose what it calls."""

    def __init__(
        self, struct: type[Struct], traits: dict[str, int] | None = None, parts: Any = None
    ) -> None:
        self.struct, self.traits, self.parts = struct, traits or {}, parts
        super().__init__(struct.__name__ + "".join(map(str, self.traits.values())))


class SpanType(types.Type):
    def __init__(self, item: Any, field: str) -> None:
        self.item = item
        super().__init__(f"{field}[]")


@extending.register_model(StructType)
@extending.register_model(SpanType)
class _AddressModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, BYTE.as_pointer())


@extending.lower_cast(SpanType, SpanType)
@extending.lower_cast(StructType, StructType)
def _as_other_address(context: Any, builder: Any, given: Any, wanted: Any, address: Any) -> Any:
    return address


def _numba_type(kind: Any, field: str) -> Any:
    if is_span(kind):
        return SpanType(get_args(kind)[0], field)
    if is_struct(kind):
        return StructType(kind)
    if is_struct(get_args(kind)[0]):
        return StructType(get_args(kind)[0])
    dtype = dtype_of(kind)
    return types.int64 if dtype.kind == "i" else numba.from_dtype(dtype)


def tag_access(builder: Any, access: Any, field: str) -> Any:
    """Tell LLVM that different fields never overlap, so that it can keep them in registers."""
    node = builder.module.add_metadata
    name = node([field, node(["cmas"]), WORD(0)])
    access.set_metadata("tbaa", node([name, name, WORD(0)]))
    return access


def _load(context: Any, builder: Any, kind: Any, field: str, address: Any) -> Any:
    if is_span(kind) or is_struct(kind):
        return address
    stored = context.get_value_type(numba.from_dtype(dtype_of(kind)))
    value = tag_access(builder, builder.load(builder.bitcast(address, stored.as_pointer())), field)
    if is_struct(get_args(kind)[0]):
        return builder.inttoptr(value, BYTE.as_pointer())
    return builder.sext(value, WORD) if dtype_of(kind).kind == "i" else value


def _store(
    context: Any, builder: Any, kind: Any, field: str, address: Any, value: Any, given: Any
) -> None:
    if is_span(kind):  # from now on both fields stand for the same items
        start = builder.ptrtoint(first_item(context, builder, value), WORD)
        distance = builder.sub(start, builder.ptrtoint(address, WORD))
        length = span_length(context, builder, value)
        _store(context, builder, Int64, "span", address, distance, types.int64)
        _store(context, builder, Int64, "span", _length_at(builder, address), length, types.int64)
        return
    if isinstance(given, StructType):
        value = builder.ptrtoint(value, WORD)
    else:
        value = context.cast(builder, value, given, numba.from_dtype(dtype_of(kind)))
    target = builder.bitcast(address, value.type.as_pointer())
    tag_access(builder, builder.store(value, target), field)


def first_item(context: Any, builder: Any, span: Any) -> Any:
    return builder.gep(span, [_load(context, builder, Int64, "span", span)])


def _length_at(builder: Any, span: Any) -> Any:
    return builder.gep(span, [WORD(8)])


def span_length(context: Any, builder: Any, span: Any) -> Any:
    return _load(context, builder, Int64, "span", _length_at(builder, span))


def item_address(context: Any, builder: Any, signature: Any, arguments: Any, reach: int = 1) -> Any:
    """Where an item lies, for a call that takes a span and an index and touches `reach` bytes."""
    span, index = arguments[0], context.cast(builder, arguments[1], signature.args[1], types.int64)
    size = dtype_of(signature.args[0].item).itemsize
    if context.enable_boundscheck:
        length = span_length(context, builder, span)
        last = builder.add(index, WORD((reach - 1) // size))
        outside = builder.or_(*(builder.icmp_unsigned(">=", end, length) for end in (index, last)))
        with cgutils.if_unlikely(builder, outside):
            context.call_conv.return_user_exc(builder, IndexError, (signature.args[0].name,))
    return builder.gep(first_item(context, builder, span), [builder.mul(index, WORD(size))])


def _field(builder: Any, owner: StructType, base: Any, name: str) -> tuple[Any, str, Any]:
    address = builder.gep(base, [WORD(offset_of(owner.struct, name))])
    return owner.struct.fields[name], f"{owner.struct.__name__}.{name}", address


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, owner: StructType, name: str) -> Any:
        kind = owner.struct.fields.get(name)
        field = f"{owner.struct.__name__}.{name}"
        return None if kind is None else _numba_type(kind, field)


@extending.lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, owner: StructType, base: Any, name: str) -> Any:
    kind, field, address = _field(builder, owner, base, name)
    value = _load(context, builder, kind, field, address)
    if kind != Known:
        return value
    symbol = KNOWN_PREFIX + name
    constant = builder.module.globals.get(symbol) or ir.GlobalVariable(builder.module, WORD, symbol)
    constant.global_constant = True
    known = builder.load(constant)
    return builder.select(builder.icmp_signed("==", known, WORD(UNKNOWN)), value, known)


@extending.lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    field = _field(builder, signature.args[0], arguments[0], name)
    _store(context, builder, *field, arguments[1], signature.args[1])


@extending.type_callable(operator.getitem)
def _type_get_item(context: Any) -> Any:
    return lambda span, index: (
        _numba_type(span.item, span.name) if isinstance(span, SpanType) else None
    )


@extending.lower_builtin(operator.getitem, SpanType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, address = signature.args[0], item_address(context, builder, signature, arguments)
    return _load(context, builder, span.item, span.name, address)


@extending.type_callable(operator.setitem)
def _type_set_item(context: Any) -> Any:
    return lambda span, index, value: types.none if isinstance(span, SpanType) else None


@extending.lower_builtin(operator.setitem, SpanType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, address = signature.args[0], item_address(context, builder, signature, arguments)
    _store(context, builder, span.item, span.name, address, arguments[2], signature.args[2])
    return context.get_dummy_value()


@extending.type_callable(len)
def _type_len(context: Any) -> Any:
    return lambda span: types.int64 if isinstance(span, SpanType) else None


@extending.lower_builtin(len, SpanType)
def _len(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return span_length(context, builder, arguments[0])


def reader(
    struct: type[Struct], traits: Sequence[dict[str, int]] = ({},), parts: Any = None
) -> Any:
    """A compiled function (rows, row) that takes a row of a 2-D byte array for `struct`.

    A third argument is a tuple, whose length picks the struct's `traits`.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        stride = builder.extract_value(array.strides, 0)
        return builder.gep(array.data, [builder.mul(arguments[1], stride)])

    def read(typing_context: Any, rows: Any, row: Any) -> Any:
        return StructType(struct)(rows, types.int64), generate

    def read_case(typing_context: Any, rows: Any, row: Any, case: Any) -> Any:
        return StructType(struct, traits[len(case)], parts)(rows, types.int64, case), generate

    return extending.intrinsic(read_case if any(traits) else read)
