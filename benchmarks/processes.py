"""What takes further processes to measure: the gain from threads, and the time to start."""

import functools
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

from timing import PLAYERS, Figure, Rate, Settings, interleave, ratios

import cmas_env

_FIRST_STEP = """
import gymnasium, cmas_env
env = gymnasium.make("CMAS-{}-v0")
env.reset(seed=0)
env.step(0)
"""


def _evaluate(preset: str, episodes: int, threads: int) -> None:
    cmas_env.evaluate(PLAYERS[preset], preset, episodes=episodes, threads=threads)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _thread_rate(preset: str, episodes: int, threads: int) -> Rate:
    work = functools.partial(_evaluate, preset, threads * episodes, threads)
    return lambda: threads * episodes / _seconds(work)


def _process_rate(preset: str, episodes: int, pool: ProcessPoolExecutor) -> Rate:
    work = functools.partial(_evaluate, preset, episodes)
    return lambda: 2 * episodes / _seconds(lambda: list(pool.map(work, (1, 1))))


def threads(settings: Settings) -> Iterator[Figure]:
    """By the wall clock, so it needs two idle cores."""
    episodes = settings.sized(4000)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for preset in PLAYERS:
            rates = [_thread_rate(preset, episodes, count) for count in (1, 2)]
            one, two, apart = interleave([*rates, _process_rate(preset, episodes, pool)], settings)
            gains = [statistics.median(ratios(each, one)) for each in (two, apart)]
            detail = "{:.2f} against {:.2f} times one thread".format(*gains)
            name = f"{preset}: two threads / two processes"
            yield Figure(name, ratios(two, apart), detail, at_least=0.9)


def _seconds_to_first_step(preset: str, cache: str) -> float:
    command = [sys.executable, "-c", _FIRST_STEP.format(preset.title())]
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    return _seconds(lambda: subprocess.run(command, env=environment, check=True))


def start_up(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        with tempfile.TemporaryDirectory() as cache:
            first, *later = (
                _seconds_to_first_step(preset, cache) for _ in range(settings.rounds + 1)
            )
        yield Figure(f"{preset}: seconds to the first step, compiling", [first], at_most=30)
        yield Figure(f"{preset}: seconds to the first step, compiled", later, at_most=2)
