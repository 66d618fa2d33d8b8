"""The compile cache, which is only ever a help: if it fails, the kernel is compiled again."""

# mypy: allow-subclassing-any

import contextlib
import functools
import hashlib
import logging
import pickle
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize


class _Checked(caching.CompileResultCacheImpl):
    """Damaged machine code would crash the process, or play wrongly."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        content = serialize.dumps(super().reduce(result))
        return hashlib.sha256(content).digest(), content

    def rebuild(self, context: Any, stored: tuple[bytes, bytes]) -> Any:
        digest, content = stored
        if hashlib.sha256(content).digest() != digest:
            raise ValueError("the checksum differs")
        return super().rebuild(context, pickle.loads(content))


class ForgivingCache(caching.FunctionCache):
    _impl_class = _Checked

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling can raise anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception as error:
            with contextlib.suppress(OSError):
                self.flush()  # its index may now name a file that holds another case
            logging.getLogger("cmas_env").warning(
                f"The compiled code cannot be kept in {self.cache_path} ({error}), so the next run "
                "compiles again. NUMBA_CACHE_DIR names another folder."
            )


@functools.cache
def source_digest(folder: Path) -> str:
    """Of the Python files in a kernel's folder and below, and of this machinery."""
    digest = hashlib.sha256(b"checked" if numba.config.BOUNDSCHECK else b"")
    for path in sorted({*folder.rglob("*.py"), *Path(__file__).parent.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]
