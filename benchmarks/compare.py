"""This checkout's speed beside another's, such as the last release. They take turns."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from timing import Figure, Rate, Settings, interleave, ratios

# Each is an expression in the public API, which both checkouts have.
WORK = {
    "sparse": "evaluate('exploit-private', 'sparse', 'mixed', 280, threads=1)",
    "sparse explorers": "evaluate('explore-private', 'sparse', 'explore-either', 280, threads=1)",
    "dense": "evaluate('explore-private', 'dense', 'mixed', 700, threads=1)",
    "dense explorers": "evaluate('explore-private', 'dense', 'explore-either', 700, threads=1)",
    "dense exploiters": "evaluate('exploit-private', 'dense', 'exploit-either', 700, threads=1)",
    "sparse batch": "episode_of('CMAS-Sparse-v0')",
    "dense batch": "episode_of('CMAS-Dense-v0')",
}
_SERVER = """
import functools, sys, time
import gymnasium, numpy
from cmas_env import evaluate

batch = functools.cache(lambda name: gymnasium.make_vec(name, 1024, threads=1))
actions = numpy.random.default_rng(0).integers(8, size=(100, 1024))

def episode_of(name):
    batch(name).reset(seed=0)
    for each in actions:
        batch(name).step(each)

for line in sys.stdin:
    start = time.thread_time()
    eval(line)
    print(time.thread_time() - start, flush=True)
"""


def _server(checkout: Path) -> "subprocess.Popen[str]":
    path = os.pathsep.join(map(str, (checkout, checkout / "baselines")))
    return subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _rate(server: "subprocess.Popen[str]", work: str) -> Rate:
    def rate() -> float:
        assert server.stdin and server.stdout
        print(work, file=server.stdin, flush=True)
        return 1 / float(server.stdout.readline())

    return rate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--only", action="append", choices=WORK, help="may be repeated")
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    if not (options.other / "cmas_env").is_dir():
        parser.error(f"{options.other} is no checkout of cmas-env")
    with (
        _server(Path(__file__).resolve().parents[1]) as ours,
        _server(options.other.resolve()) as theirs,
    ):
        for name in options.only or WORK:
            rates = [_rate(server, WORK[name]) for server in (ours, theirs)]
            figure = Figure(name, ratios(*interleave(rates, Settings(options.rounds, 1, {}))))
            spread = f"{min(figure.values):.2f} to {max(figure.values):.2f}"
            print(f"{name}: {figure.value:.2f} times as fast ({spread})", flush=True)


if __name__ == "__main__":
    main()
