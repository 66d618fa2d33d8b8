"""How quickly frames are drawn and pages are written, on each preset."""

import os
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import gymnasium

from cmas_baselines.cli.output import print_table
from cmas_env import viz

REPEATS = 3


def cpu_seconds() -> float:
    """Of this process and its children. The work has one thread, and other jobs do not count."""
    return sum(os.times()[:4])


def median_seconds(work: Callable[[], object]) -> float:
    """After one run that compiles and fills caches."""
    work()
    return statistics.median(timeit.repeat(work, timer=cpu_seconds, number=1, repeat=REPEATS))


def measure(preset: str, page: Path) -> list[str]:
    env = gymnasium.make(f"CMAS-{preset.title()}-v0", render_mode="rgb_array")
    env.reset(seed=0)
    env.action_space.seed(0)

    def render_episode() -> None:
        env.reset()
        for _ in range(100):
            env.step(env.action_space.sample())
            env.render()

    watch = [sys.executable, "-m", "cmas_baselines", "watch", "random", "--preset", preset]
    frames = 100 / median_seconds(render_episode)
    saving = median_seconds(lambda: viz.record("random", preset).save(page))
    command = median_seconds(
        lambda: subprocess.run([*watch, "--out", page], check=True, capture_output=True)
    )
    megabytes = page.stat().st_size / 1e6
    return [preset, f"{frames:.0f}", f"{megabytes:.1f}", f"{saving:.1f}", f"{command:.1f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [measure(preset, Path(folder, "replay.html")) for preset in ("sparse", "dense")]
    print_table(("preset", "frames/s", "page MB", "record and save, s", "cmas watch, s"), rows)


if __name__ == "__main__":
    main()
