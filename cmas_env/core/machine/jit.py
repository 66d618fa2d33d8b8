"""How the core is compiled."""

import contextlib
import logging
import sys
import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from ...errors import InputError
from .cache import ForgivingCache, source_digest
from .linking import Cases, PartCompiler, kernel_compiler

if numba.config.DISABLE_JIT:
    raise InputError("the simulator needs Numba's compiler; unset NUMBA_DISABLE_JIT")

Function = TypeVar("Function", bound=Callable[..., Any])

# The core allocates nothing and never divides by zero, so it needs no runtime and no checks.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": PartCompiler}
_KERNELS: list[Any] = []
_NOTICE = "Compiling the simulator; later runs reuse it."


def inlined(function: Function) -> Function:
    """Compile a function into its callers. Python cannot call it."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def compiled(function: Function) -> Function:
    """Compile a function that is too large to copy into each caller. Python cannot call it."""
    return cast(Function, numba.njit(**_INNER)(function))


def kernel(cases: Cases = (), modules: Iterable[str] = ()) -> Callable[[Function], Function]:
    """Compile an entry point for Python. It releases the GIL, and is cached where it can be.

    With `cases`, its first argument is a tuple whose length picks one. Since that length is part of
    the tuple's type, Numba compiles the kernel once for each case that is used. `modules` hold
    compiled code that the kernel calls without importing it.
    """

    def compile_kernel(function: Function) -> Function:
        # Numba watches only the kernel's own file, so the cache's name must cover all the others.
        function.__qualname__ += "_" + source_digest(function.__module__, *modules, salt=str(cases))
        pipeline = kernel_compiler(cases)
        dispatcher = numba.njit(nogil=True, pipeline_class=pipeline, **_OPTIONS)(function)
        with contextlib.suppress(RuntimeError):  # no folder for the cache can be written
            dispatcher._cache = ForgivingCache(function)
        _KERNELS.append(dispatcher)
        return cast(Function, dispatcher)

    return compile_kernel


def _is_watched() -> bool:
    """Whether a person is likely to be waiting: at a terminal or a prompt, or in a notebook."""
    in_notebook = any(name in sys.modules for name in ("ipykernel", "marimo"))
    return in_notebook or hasattr(sys, "ps1") or bool(sys.stderr and sys.stderr.isatty())


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Announces the first compilation, which a user would otherwise take for a hang."""

    def __init__(self) -> None:
        self._once = threading.Lock()

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] in _KERNELS and self._once.acquire(blocking=False):
            logger = logging.getLogger("cmas_env")
            is_logged = logger.isEnabledFor(logging.INFO) and logger.hasHandlers()
            if is_logged or not _is_watched():
                logger.info(_NOTICE)
            else:
                print(_NOTICE, file=sys.stderr, flush=True)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
