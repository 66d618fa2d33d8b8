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


def _seconds_to_first_step(preset: str, cache: str) -> tuple[float, float]:
    """By the wall clock, and of processor time."""
    command = [sys.executable, "-c", _FIRST_STEP.format(preset.title())]
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    before = os.times()
    wall = _seconds(lambda: subprocess.run(command, env=environment, check=True))
    after = os.times()
    user = after.children_user - before.children_user
    return wall, user + after.children_system - before.children_system


def start_up(settings: Settings) -> Iterator[Figure]:
    for preset in PLAYERS:
        with tempfile.TemporaryDirectory() as cache:
            runs = [_seconds_to_first_step(preset, cache) for _ in range(settings.rounds + 1)]
        for state, its_runs, limit in (("compiling", runs[:1], 30), ("compiled", runs[1:], 2)):
            wall, processor = zip(*its_runs, strict=True)
            detail = f"{statistics.median(processor):.1f} s of processor time"
            name = f"{preset}: seconds to the first step, {state}"
            yield Figure(name, wall, detail, at_most=limit)
