"""The compile cache, which is only ever a help: if it fails, the kernel is compiled again."""

# mypy: allow-subclassing-any

import functools
import hashlib
import importlib.util
import logging
import pickle
import re
import sys
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from ...files import write_atomically

_CHECKSUM_BYTES = 32
_MACHINERY = Path(__file__).parent
_IMPORT = re.compile(r"^from (\S+) import (\([^)]*|\w+(?:, \w+)*)|^import ([\w.]+)", re.MULTILINE)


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
    """The checksum covers the name too, so that one case's file cannot pass for another's."""
    return hashlib.sha256(path.name.encode() + content).digest()


@functools.cache
def source_digest(*modules: str, salt: str = "") -> str:
    """Of all the source that these modules' compiled code can depend on, constants included."""
    digest = hashlib.sha256(f"{salt} {numba.config.BOUNDSCHECK}".encode())
    for path in sorted({*sources_of(*modules), *_MACHINERY.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def sources_of(*modules: str) -> set[Path]:
    """Loaded modules' files, and those of our modules that they import, directly or not."""
    found: dict[str, Path] = {}
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if name in found or file is None or (name not in modules and not name.startswith("cmas_")):
            continue
        found[name] = Path(file)
        if found[name].parent != _MACHINERY:  # the machinery takes no constant from outside
            waiting += _imported_by(name)
    return set(found.values())


@functools.cache
def _imported_by(module: str) -> list[str]:
    """A pattern finds the imports, since parsing the files would slow every start."""
    loaded, names = sys.modules[module], []
    source = Path(str(loaded.__file__)).read_text("utf-8")
    for written, members, whole in _IMPORT.findall(source):
        parent = importlib.util.resolve_name(written or whole, loaded.__package__)
        children = [f"{parent}.{member}" for member in re.findall(r"\w+", members)]
        names += [child if child in sys.modules else parent for child in children] or [parent]
    return names
