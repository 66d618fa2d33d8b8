"""The compile cache, which is only ever a help: if it fails, the kernel is compiled again."""

# mypy: allow-subclassing-any

import functools
import hashlib
import logging
import pickle
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from ...files import write_atomically

_CHECKSUM_BYTES = 32


class ForgivingCache(caching.FunctionCache):
    """Keeps each compiled case in a file of its own, named by what it holds.

    Numba numbers its files through an index without a lock, so two jobs that compile at once could
    leave one case's code under the other's key.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            path = self._file(signature, context.codegen())
            stored = path.read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum != _checksum(path, content):  # damaged code would crash, or play wrongly
                return None
            return self._impl.rebuild(context, pickle.loads(content))
        except Exception:  # unpickling can raise anything
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            if self._impl.check_cachable(result):
                path = self._file(signature, result.codegen)
                content = serialize.dumps(self._impl.reduce(result))
                write_atomically(path, _checksum(path, content) + content)
        except Exception as error:
            logging.getLogger("cmas_env").warning(
                f"The compiled code cannot be kept in {self.cache_path} ({error}), so the next run "
                "compiles again. NUMBA_CACHE_DIR names another folder."
            )

    def _file(self, signature: Any, codegen: Any) -> Path:
        key = repr((numba.__version__, [str(each) for each in signature], codegen.magic_tuple()))
        digest = hashlib.sha256(key.encode()).hexdigest()[:20]
        return Path(self.cache_path, f"{self._impl.filename_base}.{digest}.nbc")


def _checksum(path: Path, content: bytes) -> bytes:
    """It covers the name too, so that one case's file cannot pass for another's."""
    return hashlib.sha256(path.name.encode() + content).digest()


@functools.cache
def source_digest(folder: Path) -> str:
    """Of the Python files in a kernel's folder and below, and of this machinery."""
    digest = hashlib.sha256(b"checked" if numba.config.BOUNDSCHECK else b"")
    for path in sorted({*folder.rglob("*.py"), *Path(__file__).parent.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]
