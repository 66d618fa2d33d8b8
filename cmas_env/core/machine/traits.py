"""Choosing between functions while compiling, so that the others cost nothing, even then."""

# mypy: allow-subclassing-any, allow-untyped-decorators

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import extending, types
from numba.core.typing import templates

Function = TypeVar("Function", bound=Callable[..., Any])


def chosen_by(trait: str, *versions: Function) -> Function:
    """A function that is `versions[i]` where its first argument, a struct, has i for this trait."""
    return cast(Function, _dispatching(lambda struct: versions[struct.traits[trait]]))


def part_named(name: str) -> Callable[..., Any]:
    """A function that is the one of this name among the `parts` of its first argument, a struct."""
    return _dispatching(lambda struct: getattr(struct.parts, name))


def _dispatching(version_of: Callable[[Any], Any]) -> Callable[..., Any]:
    def chosen(*arguments: Any) -> Any:
        raise TypeError("Python cannot call the core's inner functions")

    def version_for(struct: Any) -> Any:
        return types.Dispatcher(version_of(struct))

    class Typing(templates.AbstractTemplate):
        key = chosen

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return self.context.resolve_function_type(version_for(arguments[0]), arguments, {})

    templates.infer_global(chosen, types.Function(Typing))

    @extending.lower_builtin(chosen, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.get_function(version_for(signature.args[0]), signature)(builder, arguments)

    return chosen
