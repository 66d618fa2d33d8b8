"""A wrapper that is pickled, copied and reloaded as the function inside it would be."""

import contextlib
import copy
import functools
import importlib
import inspect
import logging
import pickle
import sys
from collections.abc import Callable
from types import FunctionType, MethodType
from typing import Any, TypeVar

Wrapper = TypeVar("Wrapper", bound="FunctionWrapper")


class FunctionWrapper:
    """`rule` is a user's function, or any other callable of theirs."""

    def __init__(self, rule: Callable[..., Any], name: str) -> None:
        functools.update_wrapper(self, rule, updated=())  # type: ignore[arg-type]
        self.rule, self.__name__ = rule, name
        _join_autoreload()

    def _asker(self, rules: Any, task: str) -> Any:
        """The policy on batches that plays the function under these rules, or an error."""
        raise NotImplementedError

    def __get__(self: Wrapper, owner: Any, kind: Any = None) -> Wrapper:
        is_method = isinstance(self.rule, FunctionType) and _first_parameter(self.rule) == "self"
        if owner is None or not is_method:
            return self
        return type(self)(MethodType(self.rule, owner), self.__name__)

    def __copy__(self: Wrapper) -> Wrapper:
        return self._around(copy.copy(self.rule))

    def __deepcopy__(self: Wrapper, memo: dict[int, Any]) -> Wrapper:
        try:
            return self._around(copy.deepcopy(self.rule, memo))
        except TypeError as error:  # it holds a lock, a file or the like
            logging.getLogger("cmas_env").warning(
                f"{self!r} cannot be copied ({error}), so the copy shares it with the original."
            )
            return self

    def __reduce__(self) -> tuple[Any, ...]:
        """cloudpickle sends a script's functions whole, with one copy of the script's globals.

        Plain pickle sends a function's name, so that it reads the globals of the process in which
        it arrives. A whole copy goes along there too, for a function that no name leads to.
        """
        if "cloudpickle" in sys._getframe(1).f_globals.get("__name__", ""):
            if (place := self._place()) and not _is_sent_whole(place[0]):
                return _named, place
            return object.__new__, (type(self),), dict(vars(self))
        import cloudpickle

        whole = by_name = None
        with contextlib.suppress(Exception):  # pickling can raise anything
            place = self._place()
            by_name = pickle.dumps(_Call(_named, *place) if place else self._parts())
        try:
            whole = cloudpickle.dumps(self._parts())
        except Exception:
            if by_name is None:
                raise
        return _arrived, (by_name, whole)

    def _around(self: Wrapper, rule: Callable[..., Any]) -> Wrapper:
        if rule is self.rule:
            return self
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), rule=rule, __wrapped__=rule)
        return twin

    def _parts(self) -> "_Call":
        if isinstance(self.rule, MethodType) and hasattr(self.rule.__self__, self.rule.__name__):
            owner, name = self.rule.__self__, self.rule.__name__
            if isinstance(getattr(owner, name), FunctionWrapper):  # bound by `__get__`
                return _Call(getattr, owner, name)
        return _Call(_assembled, type(self), dict(vars(self)))

    def _place(self) -> tuple[str, str] | None:
        """The module and the name that hold this wrapper, if it wraps a plain function."""
        if not isinstance(self.rule, FunctionType):
            return None
        module = self.rule.__module__
        names = [self.rule.__qualname__]
        names += [name for name, value in self.rule.__globals__.items() if value is self]
        for name in names if module in sys.modules else ():
            with contextlib.suppress(AttributeError):
                if _named(module, name) is self:
                    return module, name
        return None


class _Call:
    """Unpickling this object makes the call."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call


def _named(module: str, name: str) -> Any:
    return functools.reduce(getattr, name.split("."), importlib.import_module(module))


def _assembled(kind: type, attributes: dict[str, Any]) -> Any:
    wrapper: Any = object.__new__(kind)
    vars(wrapper).update(attributes)
    return wrapper


def _arrived(by_name: bytes | None, whole: bytes | None) -> Any:
    try:
        if by_name is not None and isinstance(found := pickle.loads(by_name), FunctionWrapper):
            return found
    except (ImportError, AttributeError):
        if whole is None:
            raise
    return pickle.loads(whole or b"")


def _is_sent_whole(module: str) -> bool:
    import cloudpickle

    return module == "__main__" or any(
        f"{module}.".startswith(f"{name}.") for name in cloudpickle.list_registry_pickle_by_value()
    )


def _first_parameter(function: Callable[..., Any]) -> str | None:
    return next(iter(inspect.signature(function).parameters), None)


def _join_autoreload() -> None:
    """IPython's autoreload updates only the kinds of object that its list of rules names."""
    rules = getattr(sys.modules.get("IPython.extensions.autoreload"), "UPDATE_RULES", None)
    if rules is not None and (_are_wrappers, _update) not in rules:
        rules.append((_are_wrappers, _update))


def _are_wrappers(old: Any, new: Any) -> bool:
    return isinstance(old, FunctionWrapper) and isinstance(new, FunctionWrapper)


def _update(old: FunctionWrapper, new: FunctionWrapper) -> None:
    vars(old).update(vars(new))
