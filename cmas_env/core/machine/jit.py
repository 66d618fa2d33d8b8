"""How the core is compiled and cached."""

import functools
import hashlib
import logging
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# The core allocates nothing and never divides by zero, so it needs no runtime and no checks.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_INNER = {**_OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_KERNELS: list[Any] = []


def inlined(function: Function) -> Function:
    """Compile a function into its callers. Python cannot call it."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def compiled(function: Function) -> Function:
    """Compile a function that is too large to copy into each caller. Python cannot call it."""
    return cast(Function, numba.njit(**_INNER)(function))


def kernel(function: Function) -> Function:
    """Compile an entry point for Python. It releases the GIL, and is cached where it can be."""
    # Numba watches only the kernel's own file, so the cache's name must cover all the others.
    function.__qualname__ += "_" + _source_digest(Path(function.__code__.co_filename).parent)
    try:
        dispatcher = numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder for the cache can be written
        dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    _KERNELS.append(dispatcher)
    return cast(Function, dispatcher)


@functools.cache
def _source_digest(folder: Path) -> str:
    """Of the Python files in a kernel's folder and below, and of this machinery."""
    digest = hashlib.sha256(b"checked" if numba.config.BOUNDSCHECK else b"")
    for path in sorted({*folder.rglob("*.py"), *Path(__file__).parent.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Logs the first compilation, which a user would otherwise take for a hang."""

    def __init__(self) -> None:
        self._once = threading.Lock()

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] in _KERNELS and self._once.acquire(blocking=False):
            logging.getLogger("cmas_env").info("Compiling the simulator; later runs reuse it.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
