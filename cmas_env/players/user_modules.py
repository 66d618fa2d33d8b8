"""Objects that are named as `module:object` or `file.py:object`."""

import importlib
import operator
import re
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from ..errors import InputError

IMPORT_WORD = re.compile(r"(?P<module>.+\.py|[^\W\d][\w.]+|\w):(?P<name>[^\W\d][\w.]*)")


def imported(module: str, name: str) -> Any:
    word = f"{module}:{name}"
    try:
        found = _import(module)
    except InputError:
        raise
    except Exception as error:  # the user's own code has run
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = "" if frame.filename.startswith("<") else f" ({frame.filename}:{frame.lineno})"
        raise InputError(f"cannot import {word}: {type(error).__name__}: {error}{place}") from error
    try:
        return operator.attrgetter(name)(found)
    except AttributeError as error:
        raise InputError(f"{word}: {error}") from None


def _import(module: str) -> object:
    """Like `python -m`, it also looks in the current folder. The path stays for later imports."""
    file = Path(module).expanduser().resolve() if module.endswith(".py") else None
    if file and not file.is_file():
        raise InputError(f"cannot import {module}: there is no such file")
    folder = str(file.parent if file else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    importlib.invalidate_caches()
    found = importlib.import_module(file.stem if file else module)
    if file and Path(getattr(found, "__file__", None) or "").resolve() != file:
        raise InputError(f"cannot import {module}: another module has the name {file.stem!r}")
    if is_users_own(found):
        import cloudpickle

        cloudpickle.register_pickle_by_value(found)  # a cluster's workers do not have this file
    return found


def is_users_own(module: ModuleType | None) -> bool:
    """Whether the module is a file of the user's, and no installed package's."""
    file, name = str(getattr(module, "__file__", "")), getattr(module, "__name__", "")
    is_installed = name.startswith("cmas_") or file.startswith(sys.base_prefix)
    return not is_installed and "-packages" not in file and Path(file).is_file()
