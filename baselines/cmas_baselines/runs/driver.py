"""The loop that hands out slices of jobs and stores what comes back."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, NamedTuple, Protocol

from .folder import RunFolder
from .workers import Workers


class Slice(NamedTuple):
    """Where a job stands. Once it is finished, `state` is its result."""

    episodes: int
    is_finished: bool
    state: Any


class Job(Protocol):
    """A job's result depends neither on where it runs nor on how it is sliced."""

    @property
    def name(self) -> str: ...

    @property
    def episodes(self) -> int: ...

    def advance(self, state: Any, seconds: float) -> Slice:
        """Work on from `state`, which at first is None, for about that long."""


class _Sent(NamedTuple):
    """A slice with its state as JSON text, which the driver stores and passes on unread."""

    episodes: int
    is_finished: bool
    text: str


def run_jobs(
    jobs: Sequence[Job],
    workers: Workers,
    folder: RunFolder | None = None,
    slice_seconds: float = 30,
    progress: Callable[[int], None] = lambda episodes: None,
) -> list[Any]:
    """Each job's result. A begun job goes first, so that only a few states are in memory."""
    results: dict[str, Any] = {}
    waiting = deque(sorted(jobs, key=lambda job: -job.episodes))  # short ones fill the last gaps
    running: dict[Future[_Sent], tuple[Job, int]] = {}

    def carry_on(job: Job, last: _Sent | None) -> None:
        if last and last.is_finished:
            results[job.name] = json.loads(last.text)["state"]
        else:
            future = workers.submit(_advance, job, last and last.text, slice_seconds)
            running[future] = job, last.episodes if last else 0

    while waiting or running:
        while waiting and len(running) < workers.slots():
            job = waiting.popleft()
            carry_on(job, _stored(job.name, folder))
        finished, _ = wait(running, timeout=5, return_when=FIRST_COMPLETED)  # workers may join
        for future in sorted(finished, key=lambda each: each.exception() is not None):
            job, before = running.pop(future)
            sent = workers.result(future)
            if folder:
                folder.save(job.name, sent.text)
            progress(sent.episodes - before)
            carry_on(job, sent)
    return [results[job.name] for job in jobs]


def episodes_done(names: Iterable[str], folder: RunFolder) -> int:
    """Reads every checkpoint, so that a damaged one is reported before any work starts."""
    return sum(last.episodes for name in names if (last := _stored(name, folder)))


def _stored(name: str, folder: RunFolder | None) -> _Sent | None:
    text = folder.load(name) if folder else None
    if text is None:
        return None
    content = json.loads(text)
    return _Sent(content["episodes"], content["is_finished"], text)


def _advance(job: Job, text: str | None, seconds: float) -> _Sent:
    done = job.advance(json.loads(text)["state"] if text else None, seconds)
    return _Sent(done.episodes, done.is_finished, json.dumps(done._asdict(), separators=(",", ":")))
