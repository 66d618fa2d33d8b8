"""Digests of the code and the values that a policy is made of, found without calling it."""

import functools
import hashlib
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from cmas_env.players.user_modules import is_users_own
from cmas_env.rules import Rules

_PLAIN = (type(None), bool, int, float, complex, str, bytes, np.generic)
_MOST_OBJECTS = 200_000  # beyond these, a policy's values are data that trial episodes must cover
_DEEPEST = 40


class Contents:
    """`fixed` covers the user's source, arguments that are bound, and networks' weights.

    `held` covers all other values that the policy can reach. Those may be parameters, but also
    counters, caches or times of day. Neither digest depends on where a file lies.
    """

    def __init__(self, policy: Any) -> None:
        self._fixed, self._held, self._sources = hashlib.sha256(), hashlib.sha256(), set[bytes]()
        self._seen: dict[int, Any] = {}
        self._add(policy, 0)
        self._fixed.update(b"".join(sorted(self._sources)))
        self.fixed, self.held = self._fixed.hexdigest(), self._held.hexdigest()

    def _add(self, value: Any, depth: int, is_bound: bool = False) -> None:
        digest = self._fixed if is_bound else self._held
        if isinstance(value, _PLAIN):
            digest.update(f"{value!s};".encode(errors="replace"))
        elif isinstance(value, np.ndarray) and value.dtype != object:
            digest.update(np.ascontiguousarray(value).tobytes())
        elif id(value) not in self._seen and len(self._seen) < _MOST_OBJECTS and depth < _DEEPEST:
            self._seen[id(value)] = value  # kept alive, so that no other object gets its id
            for part, is_fixed in self._parts_of(value, is_bound):
                self._add(part, depth + 1, is_fixed)

    def _parts_of(self, value: Any, is_bound: bool) -> Iterator[tuple[Any, bool]]:
        if isinstance(value, tuple | list):
            yield from ((each, is_bound and isinstance(value, tuple)) for each in value)
        elif isinstance(value, set | frozenset):
            yield sorted(str(each) for each in value if isinstance(each, _PLAIN)), False
        elif isinstance(value, dict):
            yield from ((each, False) for item in list(value.items()) for each in item)
        elif isinstance(value, functools.partial):
            yield (value.func, value.args, *sorted(value.keywords.items())), True
        elif isinstance(value, MethodType):
            yield (value.__func__, value.__self__), False
        elif isinstance(value, FunctionType):
            yield from self._parts_of_function(value)
        elif isinstance(value, type):
            own = [kind for kind in value.__mro__ if self._note_source(kind.__module__)]
            yield [kind.__qualname__ for kind in own], False
            yield [each for kind in own for each in _attributes(kind)], False
        elif isinstance(value, ModuleType):
            if self._note_source(value.__name__):
                yield _attributes(value), False
        elif isinstance(value, np.random.Generator):
            yield getattr(value.bit_generator.seed_seq, "entropy", None), False
        elif not isinstance(value, Rules):
            yield from self._parts_of_object(value)

    def _parts_of_function(self, function: FunctionType) -> Iterator[tuple[Any, bool]]:
        if self._note_source(function.__module__):
            codes = list(_nested(function.__code__))
            if not is_users_own(sys.modules.get(function.__module__)):  # typed at a prompt
                constants = (each for code in codes for each in code.co_consts)
                yield tuple(each for each in constants if isinstance(each, _PLAIN)), True
                yield tuple((code.co_code, code.co_names) for code in codes), True
            yield (function.__qualname__, function.__code__.co_firstlineno), False
            defaults = function.__defaults__, *sorted((function.__kwdefaults__ or {}).items())
            yield defaults, True
            names = sorted({name for code in codes for name in code.co_names})
            yield [function.__globals__.get(name) for name in names], False
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents, False
            except ValueError:  # the variable has no value yet
                continue
        yield _attributes(function), False

    def _parts_of_object(self, value: Any) -> Iterator[tuple[Any, bool]]:
        kinds = {kind.__name__ for kind in type(value).__mro__}
        yield type(value), False
        if "BaseAlgorithm" in kinds:  # the rest of an SB3 model is its training's business
            yield (value.policy, getattr(value.get_vec_normalize_env(), "obs_rms", None)), False
        elif "Module" in kinds and hasattr(type(value), "state_dict"):
            yield tuple(value.state_dict().values()), True
        elif "Tensor" in kinds and hasattr(type(value), "detach"):
            yield np.array(value.detach().cpu().float().numpy()), True
        elif isinstance(getattr(value, "node_evals", None), list):  # a neat-python network
            nodes = value.node_evals
            yield str([[getattr(part, "__name__", part) for part in node] for node in nodes]), True
            yield (
                list(dict.fromkeys(part for node in nodes for part in node if callable(part))),
                False,
            )
        elif "Cppn" in kinds:
            yield (value.nodes, value.links), True
        elif "Perceptron" in kinds and type(value).__module__.startswith("cmas_"):
            yield tuple(value.layers), True
        elif not kinds & {"Logger", "IOBase", "_IOBase", "Thread", "Env"}:
            yield _attributes(value), False

    def _note_source(self, name: str | None) -> bool:
        """Whether code of this module is the user's. If it has a file, that file counts."""
        module = sys.modules.get(name or "")
        if module and is_users_own(module):
            source = Path(str(module.__file__)).read_bytes().replace(b"\r\n", b"\n")
            self._sources.add(hashlib.sha256(source).digest())
            return True
        return name == "__main__" or module is None


def _attributes(owner: Any) -> list[Any]:
    slots = getattr(type(owner), "__slots__", ())
    members = {name: getattr(owner, name, None) for name in slots if isinstance(name, str)}
    members |= dict(getattr(owner, "__dict__", {}))
    named = sorted(name for name in members if isinstance(name, str))
    return [
        getattr(members[name], "__func__", members[name])
        if isinstance(members[name], staticmethod | classmethod)
        else members[name]
        for name in named
        if not name.startswith("__") or isinstance(members[name], FunctionType)
    ]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
