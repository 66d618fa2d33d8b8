"""Ordinary threads for kernels that release the GIL. Unlike Numba's own, they survive a fork."""

import functools
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from .errors import whole_number

Job = TypeVar("Job")
MOST_THREADS = 1024


def thread_count(threads: int | None) -> int:
    """`threads`, or for None the cores that this process may use."""
    if threads is not None:
        return whole_number("threads", threads, 1, MOST_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@functools.cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(MOST_THREADS, "cmas")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def share_out(work: Callable[[Job, int], None], jobs: Iterable[Job], threads: int) -> None:
    """Call `work(job, thread number)` for every job. The caller is thread 0."""
    waiting, stop = iter(list(jobs)), threading.Event()

    def drain(thread: int) -> None:
        try:
            while not stop.is_set() and (job := next(waiting, None)) is not None:
                work(job, thread)
        finally:
            stop.set()

    helpers = [_pool().submit(drain, thread) for thread in range(1, threads)]
    try:
        drain(0)
    finally:
        started = [helper for helper in helpers if not helper.cancel()]
        wait(started)
    for helper in started:
        helper.result()
