"""`few(count)`: `range(count)` for a loop with so few turns that unrolling would not repay."""

# mypy: allow-subclassing-any, allow-untyped-decorators

from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, imputils

from .structs import WORD


class _FewType(types.SimpleIteratorType):
    def __init__(self) -> None:
        super().__init__("Few", types.int64)


@extending.register_model(_FewType)
class _FewModel(extending.models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [("turn", types.EphemeralPointer(types.int64)), ("count", types.int64)]
        super().__init__(manager, numba_type, members)


def _few(typing_context: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        loop = context.make_helper(builder, signature.return_type)
        loop.turn, loop.count = cgutils.alloca_once_value(builder, WORD(0)), arguments[0]
        return loop._getvalue()

    return _FewType()(types.int64), generate


@extending.lower_builtin("iternext", _FewType)
@imputils.iternext_impl(imputils.RefType.UNTRACKED)
def _next_turn(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    loop = context.make_helper(builder, signature.args[0], arguments[0])
    turn = builder.load(loop.turn)
    goes_on = builder.icmp_signed("<", turn, loop.count)
    result.set_valid(goes_on)
    with builder.if_then(goes_on):
        # LLVM neither unrolls nor vectorises a loop around a call that it cannot see into.
        nothing = ir.InlineAsm(ir.FunctionType(ir.VoidType(), []), "", "", side_effect=True)
        call = builder.call(nothing, [])
        call.attributes = ir.FunctionAttributes(["nounwind", "inaccessiblememonly", "convergent"])
        result.yield_(turn)
        builder.store(builder.add(turn, WORD(1), flags=["nsw"]), loop.turn)


few: Callable[[int], Iterable[int]] = extending.intrinsic(_few)
