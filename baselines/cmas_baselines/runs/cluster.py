"""Workers on an existing Dask cluster. They need the package, but none of the driver's files."""

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from typing import Any

import cloudpickle

from cmas_env import InputError

from .versions import breeding_versions
from .workers import Value, Workers

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 5
_LOG = logging.getLogger("cmas_env")


class _Cluster(Workers):
    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._cores, self._counted_at = 0, -float("inf")
        self._checked = _version_check(breeding_versions())
        for address, problem in client.run(self._checked, None, on_error="return").items():
            if problem:
                raise InputError(f"the worker at {address} is refused: {problem}")
        if not client.nthreads():
            _LOG.warning("The cluster has no workers yet. The work starts when one joins.")

    def cores(self) -> int:
        if time.monotonic() > self._counted_at + _RECOUNT_SECONDS:
            self._cores = sum(self._client.nthreads().values())
            self._counted_at = time.monotonic()
        return max(1, self._cores)

    def slots(self) -> int:
        return 2 * self.cores()  # a worker has its next slice while the last one travels back

    def submit(self, work: Callable[..., Value], *arguments: Any) -> "Future[Value]":
        # Packed apart, so that a worker of another version is refused before it unpacks anything.
        packed = cloudpickle.dumps((work, arguments))
        future: Future[Value] = self._executor.submit(self._checked, packed)
        return future

    def result(self, future: "Future[Value]") -> Value:
        try:
            return future.result()
        except ImportError as error:
            raise InputError(f"a worker is refused: {error}") from None


def _version_check(wanted: str) -> Callable[[bytes | None], Any]:
    """An inner function travels by value, so it runs even where the package is missing."""

    def run_slice(packed: bytes | None) -> Any:
        import importlib
        import pickle

        try:
            found = importlib.import_module("cmas_baselines.runs.versions").breeding_versions()
        except ImportError:
            found = "no cmas-env, or a part of it"
        if found != wanted:
            raise ImportError(f"it has {found}, but the driver has {wanted}")
        if packed is None:
            return None
        work, arguments = pickle.loads(packed)
        return work(*arguments)

    return run_slice


@contextlib.contextmanager
def open_cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; in the cmas-env folder: pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    # Dask would log a traceback for each attempt to reconnect.
    talk = logging.getLogger("distributed")
    loggers = [talk, *(talk.getChild(name) for name in ("client", "core", "batched"))]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield _Cluster(client)
    except Exception as error:
        if client.status != "running" or isinstance(error, distributed.comm.CommClosedError):
            cause = f"the Dask scheduler at {address} was lost"
        elif isinstance(error, distributed.KilledWorker | CancelledError):
            cause = "the cluster failed: " + (
                str(error).partition("\n")[0] or "it cancelled a slice"
            )
        else:
            raise
        raise OSError(f"{cause}; the same command goes on from here") from None
    finally:
        with contextlib.suppress(OSError):
            client.close()
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
