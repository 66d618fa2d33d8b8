"""The versions of what a result depends on."""

import functools
import hashlib
from importlib import metadata
from pathlib import Path
from platform import python_version

import cmas_env

_LIBRARIES = ("numpy", "numba", "scipy", "neat-python", "cmaes")


@functools.cache
def package_version() -> str:
    """With a digest of the source, since two commits may share a version number."""
    digest = hashlib.sha256()
    for root in (Path(cmas_env.__file__).parent, Path(__file__).parents[1]):
        files = (path for path in root.rglob("*") if path.suffix in (".py", ".ini"))
        for path in sorted(files, key=lambda each: each.parts):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{cmas_env.__version__}+{digest.hexdigest()[:10]}"


@functools.cache
def breeding_versions() -> str:
    """What the workers of one study must agree on."""
    libraries = (f"{name} {metadata.version(name)}" for name in ("neat-python", "cmaes"))
    return ", ".join([f"cmas-env {package_version()}", *libraries])


def all_versions() -> str:
    libraries = (f"{name} {metadata.version(name)}" for name in _LIBRARIES)
    return ", ".join([f"cmas-env {package_version()}", f"Python {python_version()}", *libraries])
