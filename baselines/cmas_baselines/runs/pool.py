"""Opening the workers that a command asks for, by default a process for each core."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection
from typing import Any

from cmas_env.threads import thread_count

from .workers import Value, Workers

_MOST_ON_WINDOWS = 61  # a larger pool is refused there


class _Processes(Workers):
    """Threads would not do: breeding holds the GIL."""

    def __init__(self, pool: ProcessPoolExecutor, count: int) -> None:
        self._pool, self._count = pool, count

    def cores(self) -> int:
        return self._count

    def submit(self, work: Callable[..., Value], *arguments: Any) -> "Future[Value]":
        return self._pool.submit(work, *arguments)


@contextlib.contextmanager
def open_workers(threads: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """A Dask cluster if `scheduler` is its address, or else that many of this machine's cores."""
    count = thread_count(threads)
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    if scheduler is not None:
        from .cluster import open_cluster

        with open_cluster(scheduler) as cluster:
            yield cluster
    elif count == 1:
        yield Workers()
    else:
        with _open_processes(count) as processes:
            yield processes


@contextlib.contextmanager
def _open_processes(count: int) -> Iterator[Workers]:
    context = multiprocessing.get_context("spawn")  # a fork would inherit the folder's lock
    lifeline, held_end = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, _end_with_driver, (lifeline,))
    try:
        yield _Processes(pool, count)
    except BrokenProcessPool:
        raise OSError("a worker process died; the same command goes on from here") from None
    except BaseException:
        held_end.close()  # or the shutdown would wait for slices that nobody will store
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        held_end.close()
        lifeline.close()


def _end_with_driver(lifeline: Connection) -> None:
    """The pipe closes when the driver gives up or is killed."""

    def watch() -> None:
        with contextlib.suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
